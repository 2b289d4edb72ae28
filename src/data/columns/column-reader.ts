/**
 * Settles a column's convention (its decimal mark or date order) at the first text that depends on it, and
 * holds all later texts to it. A text such as `12,5` proves a convention. Without proof, other evidence is
 * weighed.
 */

import { DateTime } from '../../base/date-time.js';
import { FanfoldError, quote, type Warning } from '../../base/diagnostics.js';
import { settingPhrase } from '../settings.js';
import { Candidates, type ColumnSample, type Notation } from './notation.js';

/** What a `ColumnReader` needs to know of its column and table. */
export interface ColumnEvidence {
  /** The column as messages name it. */
  readonly label: string;
  /** The convention that the user has set. */
  readonly setting: string | undefined;
  /** The same object until the look-ahead changes. */
  sample(): ColumnSample;
  /** Of the conventions that all its texts allow, those that the other evidence leaves. */
  weigh(allowed: readonly string[], column: ColumnSample): readonly string[];
  /** Throws a `Pending` if the look-ahead can still grow. */
  lookFurther(): void;
}

/** A convention, and the text that settled it. */
export type Verdict = [convention: string, witness: string];

/** What the look-ahead says of a column. */
interface Assessment {
  readonly conventions: readonly string[];
  /** The text that ruled out the last of the others. Undefined if they were only less likely. */
  readonly proof: string | undefined;
}

/** How often a convention that was only likely is weighed again, as rows of another shape come in. */
const REVIEWS = 3;
const OR = '|';

const show = (value: unknown): string =>
  String(value instanceof DateTime ? new DateTime(value.clock, 'date') : value);

/** The value of a text, if all these conventions give it the same one. */
function agreed<V>({ byConvention }: Candidates<V>, conventions: readonly string[]): V | undefined {
  const values = conventions.map((name) => byConvention.get(name));
  return values.every((value) => show(value) === show(values[0])) ? values[0] : undefined;
}

/** Reads all the texts of one column by one convention. */
export class ColumnReader<V> {
  /** Several, joined by `OR`, while the column has had no text on which they differ. */
  private convention: string | undefined;
  /** The text that settled the convention. */
  private witness: string | undefined;
  private reviewsLeft = 0;
  private assessed: [ColumnSample, Assessment] | undefined;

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
    if (!(result instanceof Candidates)) return result;
    if (this.convention === undefined) return this.decide(text, result);
    const value = result.byConvention.get(this.convention);
    if (value !== undefined) return value;
    if (!this.convention.includes(OR))
      throw this.contradiction(text, result, [this.convention], this.witness);
    return agreed(result, this.convention.split(OR)) ?? this.decide(text, result);
  }

  /** Checks a convention that was only likely against rows that came after the look-ahead. */
  review(latest: () => readonly string[]): Warning | undefined {
    if (this.reviewsLeft === 0) return undefined;
    const { notation, convention, witness } = this;
    const news = latest().find((text) => notation.isUnlike(text, witness!));
    if (news === undefined) return undefined;
    this.reviewsLeft--;
    let found: Assessment;
    try {
      found = this.assess(this.column.sample());
    } catch (error) {
      if (!(error instanceof FanfoldError)) throw error;
      // The values that contradict the convention are errors of their own.
      this.reviewsLeft = 0;
      return undefined;
    }
    const chosen = convention!.split(OR);
    const other = found.conventions.find((name) => !chosen.includes(name));
    if (other !== undefined || found.proof !== undefined) this.reviewsLeft = 0;
    if (other === undefined) return undefined;
    return {
      code: 'data',
      message: `${quote(witness!)} in ${this.column.label} was read with ${notation.conventions[chosen[0]!]}, but ${quote(found.proof ?? news)} further down suggests ${notation.conventions[other]}.`,
      hint: this.hintFor([other, ...chosen]),
    };
  }

  /** Settles the convention from the look-ahead, or throws if `text` stays ambiguous. */
  private decide(text: string, candidates: Candidates<V>): V {
    const sample = this.column.sample();
    const { conventions, proof } = this.assess(
      sample.texts.includes(text) ? sample : { ...sample, texts: [...sample.texts, text] },
    );
    const value = agreed(candidates, conventions);
    if (value !== undefined) {
      this.adopt([conventions.join(OR), proof ?? text]);
      this.reviewsLeft = proof === undefined ? REVIEWS : 0;
      this.assessed = undefined;
      return value;
    }
    const shown = new Set(conventions.map((name) => show(candidates.byConvention.get(name))));
    this.column.lookFurther();
    throw new FanfoldError(
      'ambiguous-value',
      `${quote(text)} in ${this.column.label} may be ${[...shown].join(' or ')}.`,
      { hint: this.hintFor(conventions) },
    );
  }

  /** Rules out the conventions that some text does not allow, and weighs the rest. */
  private assess(sample: ColumnSample): Assessment {
    if (this.assessed?.[0] === sample) return this.assessed[1];
    let allowed = Object.keys(this.notation.conventions);
    let witness: string | undefined;
    for (const text of new Set(sample.texts)) {
      const result = this.notation.read(text, allowed.length === 1 ? allowed[0] : undefined);
      if (!(result instanceof Candidates)) continue;
      const left = allowed.filter((name) => result.byConvention.has(name));
      if (left.length === 0) throw this.contradiction(text, result, allowed, witness);
      if (left.length < allowed.length) [allowed, witness] = [left, text];
    }
    const assessment =
      allowed.length === 1
        ? { conventions: allowed, proof: witness }
        : { conventions: this.column.weigh(allowed, sample), proof: undefined };
    this.assessed = [sample, assessment];
    return assessment;
  }

  private hintFor([first, ...others]: readonly string[]): string {
    const { setting, conventions } = this.notation;
    const choices = others.map((name) => `, or "${name}" for ${conventions[name]}`);
    return `Pass ${settingPhrase(setting, first!)} if it has ${conventions[first!]}${choices.join('')}.`;
  }

  private contradiction(
    text: string,
    candidates: Candidates<V>,
    expected: readonly string[],
    witness?: string,
  ): FanfoldError {
    const { setting, conventions } = this.notation;
    const describe = (names: Iterable<string>): string =>
      [...names].map((name) => conventions[name]).join(' or ');
    const reason =
      witness === undefined
        ? `${setting} is set to "${expected[0]}"`
        : `${quote(witness)} before it was read with ${describe(expected)}`;
    // A setting helps only if it suits the earlier text too.
    const earlier = witness === undefined ? undefined : this.notation.read(witness);
    const cure = [...candidates.byConvention.keys()].find(
      (name) => !(earlier instanceof Candidates) || earlier.byConvention.has(name),
    );
    const mixed =
      'No setting reads a column that is written in both ways: correct the values that differ, or put them in a file of their own.';
    return new FanfoldError(
      'invalid-value',
      `${quote(text)} in ${this.column.label} has ${describe(candidates.byConvention.keys())}, but ${reason}.`,
      {
        hint:
          cure === undefined
            ? mixed
            : `If the whole column has ${conventions[cure]}, pass ${settingPhrase(setting, cure)}. ${mixed}`,
      },
    );
  }
}
