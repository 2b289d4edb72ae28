/** The basic types of data: a row, a table of rows, a cursor over a table, and what is known of its columns. */

import type { DateTime } from '../base/date-time.js';
import type { Decimal } from '../base/decimal.js';
import type { FanfoldError } from '../base/diagnostics.js';

/**
 * One record. Only own properties count. A value is text, a number, bigint, boolean, null, `Decimal`,
 * `DateTime`, `Date`, bytes, an object, or a list (an array, or a sync or async iterable).
 */
export type Row = Readonly<Record<string, unknown>>;

/** The one field of a row made from a list item that is not an object, read as `{{this}}`. */
export const ITEM_FIELD = 'this';

export interface Cursor {
  /** The next batch, never empty, or undefined at the end. One call at a time. */
  read(): Promise<readonly Row[] | undefined>;
  close(): Promise<void>;
}

/** What is known of a table's fields: from its header, a bounded look-ahead, and the rows read so far. */
export interface Columns {
  names(): readonly string[];
  /** `[name]` if a column has exactly this name, else the columns with the same loose name. Cached. */
  match(name: string): readonly string[];
  /** Notes that `name` was taken from an outer record. A later row that has it is then an error. */
  noteInherited(name: string): void;
  /** The columns of the objects or lists in column `name`, shared by all rows. */
  nested(name: string): Columns;
  /**
   * Text from column `name` as a number or date, by that column's conventions. Undefined when it is none.
   * Throws a `FanfoldError` when the column is ambiguous or the text contradicts it.
   */
  number(name: string, text: string): Decimal | undefined;
  date(name: string, text: string): DateTime | undefined;
  /** For sorting and comparing: a number or date if the column holds those, else the text. */
  parsed(name: string, text: string): Decimal | DateTime | string;
}

/** Called for each malformed row of a file. It throws to fail the pass, or returns to skip the row. */
export type OnBadRow = (error: FanfoldError) => void;

/** Records that can be read from the start any number of times. */
export interface Table {
  readonly columns: Columns;
  /** All rows, when they are in memory. */
  readonly rows: readonly Row[] | undefined;
  /** For rows fetched for one parent: the rows fetched along with them, for other parents too. */
  readonly neighbours?: readonly Row[];
  /** The first rows, where the table has a better way to them than a cursor. For `DataSession.peek`. */
  peek?(): Promise<readonly Row[]>;
  /**
   * Gives one pass that skips malformed rows. Only the outermost region of a bulk run asks for it. Every other
   * pass fails at the first such row, so that no total or relation can miss a row unnoticed.
   */
  withoutBadRows?(onBadRow: OnBadRow): Table;
  /** Opens nothing until the first `read`. */
  open(): Cursor;
}
