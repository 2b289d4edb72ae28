/**
 * The interfaces through which the merge reads data: the session, its options, and the relations of `<source>`s.
 * A `Pending` is thrown when rows have not been read yet: the caller awaits it, and calls again.
 */

import type { DateTime } from '../base/date-time.js';
import type { Decimal } from '../base/decimal.js';
import type { Warning } from '../base/diagnostics.js';
import type { TimeZone } from '../base/time-zone.js';
import type { SourceDeclaration } from '../model/data-source.js';
import type { Columns, Row, Table } from './table.js';

export interface SessionOptions {
  readonly params: Readonly<Record<string, unknown>>;
  readonly signal: AbortSignal | undefined;
  readonly warn: (warning: Warning) => void;
  /** Whether the template may read the table or list of this name twice, so that a one-shot stream must be kept. */
  readonly readsTwice: (name: string) => boolean;
  /** The locale that the template or the options state. A JSX template tells its own only once it has run. */
  readonly locale?: (() => string | undefined) | undefined;
  /** Called with each file's path before it is read. It can refuse the file by throwing. */
  readonly onFile?: ((path: string) => void) | undefined;
  /** The data may hold passwords, so messages quote none of its lines. */
  readonly isSecret?: boolean;
  /**
   * Set in bulk runs. A malformed row among a table's first rows does not fail the opening of the table, but is
   * held for the pass that reads it, which may skip it (see `Table.withoutBadRows`).
   */
  readonly holdsBadRows?: boolean;
  /** About how many bytes of rows one index, sort or kept stream holds in memory before it moves to disk. */
  readonly spillBytes?: number;
}

/** The rows of a declared `<source>`. */
export interface Relation {
  /** The `%Order.OrderID%` references that it needs, each once, as `['Order', 'OrderID']`. */
  readonly references: readonly (readonly string[])[];
  /** For each reference, whether it is compared with `<` or `>`, and so wants its parsed value. */
  readonly ordered: readonly boolean[];
  /** For each reference, the column that has to equal it, if there is one. */
  readonly keyColumns: readonly (string | undefined)[];
  /**
   * The rows for these values of `references`. May throw a `Pending`. `upcoming` gives the values of the
   * parents that come next, so that they can be fetched in one go. The same values give the same `Table`
   * object for at least the next few thousand other keys, or from a database, the next few megabytes of rows.
   * A plain date in `where` stands for that day in `zone`.
   */
  rowsFor(values: readonly unknown[], upcoming: () => Iterable<readonly unknown[]>, zone?: TimeZone): Table;
}

/** Text compares by locale; empty values (undefined) come last in either direction. */
export type SortKey = Decimal | DateTime | string | boolean | undefined;

export type SortKeys = readonly SortKey[];
export type CompareKeys = (left: SortKeys, right: SortKeys) => number;

/** Called with each row and the batch that it came in. May throw a `Pending`, and is then called again. */
export type RowFunction<T> = (row: Row, batch: readonly Row[]) => T;

/**
 * How a template reads data that is a single table: the name that it gives the table, and the name
 * of the table for whose rows the whole document repeats, if it does.
 */
export interface SingleTablePlan {
  readonly alias?: string | undefined;
  readonly repeatFor?: string | undefined;
}

/** One row for each key: the key's first row. */
export interface GroupedTable extends Table {
  /** All rows of the key whose first row this is. */
  members(first: Row): Table;
}

/**
 * The data of one render: one snapshot, its cursors and its temporary files.
 * Methods are synchronous, and quick for rows in memory, whose results are in memory too.
 */
export interface DataSession {
  /** The top-level fields of an object or a JSON file. Tables are not among them, but objects are. */
  readonly fields: Row;
  readonly fieldColumns: Columns;
  readonly tableNames: readonly string[];
  /** Set when the data is just one table: an array, a stream or a single file of records. */
  readonly single: { readonly name: string | undefined } | undefined;
  /** Whether the data is one object, such as a JSON or XML document, whose tables are just its lists. */
  readonly isDocument: boolean;
  /** Set in a worker, which has only a part of the data: how the template was bound to the whole. */
  readonly plan?: SingleTablePlan;
  /** A table of `tableNames`, or the single table for undefined. Always the same object. May throw a `Pending`. */
  table(name: string | undefined): Table;
  /** The first rows of a table, without using up a one-shot stream. Its `columns` are known afterwards. */
  peek(table: Table): Promise<readonly Row[]>;
  /** A list or an object from field `name` as a table, else undefined. An iterable always gives the same table. */
  tableOf(value: unknown, name: string, owner: Columns): Table | undefined;
  relation(source: SourceDeclaration): Relation;
  filter(table: Table, keep: RowFunction<boolean>): Table;
  /** A stable sort. */
  sort(
    table: Table,
    keys: RowFunction<readonly SortKey[]>,
    descending: readonly boolean[],
    locale: string,
  ): Table;
  /** Groups stand in the order in which their keys first appear. */
  group(table: Table, key: RowFunction<readonly unknown[]>, zone?: TimeZone): GroupedTable;
  /**
   * Warns of child rows that matched no parent. Called at the end of a whole run with the names of the
   * sources whose every row the template visited.
   */
  reportOrphans(visited: ReadonlySet<string>): Promise<void>;
  /** Closes every cursor that is still open and removes temporary files. Never throws. */
  close(): Promise<void>;
}
