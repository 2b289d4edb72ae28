/** The values that a text has under the conventions that allow it, when those disagree. */
export class Readings<V> {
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
  read(text: string, known?: string): V | Readings<V> | undefined;
}
