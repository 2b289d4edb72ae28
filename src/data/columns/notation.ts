/** The types that numbers and dates share, as values that can be written by several conventions. */

/** The values that a text has under the conventions that allow it, when those disagree. */
export class Candidates<V> {
  constructor(readonly byConvention: ReadonlyMap<string, V>) {}

  /** The convention that this text proves, if only one allows it. */
  get proof(): string | undefined {
    return this.byConvention.size === 1 ? this.byConvention.keys().next().value : undefined;
  }
}

/** A kind of value that people write in more than one way. */
export interface Notation<V> {
  /** The setting that names the convention. */
  readonly setting: string;
  /** Each convention as the end of "has …". */
  readonly conventions: Readonly<Record<string, string>>;
  /** `known` is the column's convention, once that is settled. */
  read(text: string, known?: string): V | Candidates<V> | undefined;
  /** A quick test of whether a text may tell something that `witness` did not. */
  isUnlike(text: string, witness: string): boolean;
}

/** A column, as far as the look-ahead shows it. */
export interface ColumnSample {
  readonly name: string;
  /** In the order of the rows, without the empty ones. */
  readonly texts: readonly string[];
}

/** What surrounds a column, and may tell how it is written. */
export interface Surroundings {
  /** Whether the table is a CSV file, which people also write, and not JSON or a database. */
  readonly isCsv: boolean;
  readonly delimiter: string | undefined;
  readonly locale: string | undefined;
  /** The table's other columns. */
  neighbours(): readonly ColumnSample[];
}
