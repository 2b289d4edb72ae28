import { DateTime } from '../../model/date-time.js';
import { FanfoldError, quote } from '../../model/diagnostics.js';
import { settingPhrase } from '../settings.js';
import { Readings, type Notation } from './notation.js';

export interface ColumnEvidence {
  /** The column as messages name it. */
  readonly label: string;
  /** The convention that the user has set. */
  readonly setting: string | undefined;
  /** The column's texts in the look-ahead. */
  texts(): Iterable<string>;
  /** The convention that goes without saying for this text, where the column proves none. */
  presume(text: string): string | undefined;
  /** Throws a `Pending` if the look-ahead can still grow. */
  lookFurther(): void;
}

export type Verdict = [convention: string, witness: string];

/** Reads all the texts of one column by one convention. */
export class ColumnReader<V> {
  private convention: string | undefined;
  /** The text that settled the convention. */
  private witness: string | undefined;

  constructor(
    private readonly notation: Notation<V>,
    private readonly column: ColumnEvidence,
  ) {
    this.convention = column.setting;
  }

  /** What the texts have settled, if they have. */
  get verdict(): Verdict | undefined {
    return this.witness === undefined ? undefined : [this.convention!, this.witness];
  }

  adopt(verdict: Verdict): void {
    [this.convention, this.witness] = verdict;
  }

  read(text: string): V | undefined {
    const result = this.notation.read(text, this.convention);
    if (!(result instanceof Readings)) return result;
    if (this.convention === undefined) [this.convention, this.witness] = this.decide(text, result);
    const value = result.byConvention.get(this.convention);
    if (value === undefined) throw this.contradiction(text, result, this.convention, this.witness);
    return value;
  }

  private decide(text: string, readings: Readings<V>): Verdict {
    let found: [string, string] | undefined;
    for (const other of [...this.column.texts(), text]) {
      const result = this.notation.read(other);
      if (!(result instanceof Readings) || result.proof === undefined) continue;
      found ??= [result.proof, other];
      if (result.proof !== found[0]) throw this.contradiction(other, result, ...found);
    }
    if (found) return found;
    const presumed = this.column.presume(text);
    if (presumed !== undefined) return [presumed, text];
    this.column.lookFurther();
    const values = [...readings.byConvention.values()].map((value) =>
      value instanceof DateTime ? String(new DateTime(value.clock, 'date')) : String(value),
    );
    const [first, second] = [...readings.byConvention.keys()] as [string, string];
    const { setting, conventions } = this.notation;
    throw new FanfoldError(
      'ambiguous-value',
      `${quote(text)} in ${this.column.label} may be ${values.join(' or ')}.`,
      {
        hint: `Pass ${settingPhrase(setting, first)} if it has ${conventions[first]}, or "${second}" for ${conventions[second]}.`,
      },
    );
  }

  private contradiction(
    text: string,
    readings: Readings<V>,
    convention: string,
    witness?: string,
  ): FanfoldError {
    const { setting, conventions } = this.notation;
    const has = [...readings.byConvention.keys()].map((name) => conventions[name]).join(' or ');
    const reason =
      witness === undefined
        ? `${setting} is set to "${convention}"`
        : `${quote(witness)} before it was read with ${conventions[convention]}`;
    return new FanfoldError(
      'invalid-value',
      `${quote(text)} in ${this.column.label} has ${has}, but ${reason}.`,
      {
        hint: `A column keeps to one way of writing. Correct the value, or name the right way with --${setting} (${setting} on <source>).`,
      },
    );
  }
}
