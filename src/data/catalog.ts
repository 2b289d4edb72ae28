/**
 * The form in which every kind of data presents itself to a session: a catalog of top-level fields and named
 * tables.
 */

import type { DataContext } from './context.js';
import type { AnyIterable } from './rows.js';
import type { OpenOptions } from './settings.js';
import type { Connection } from './sql/connection.js';
import type { Row, Table } from './table.js';
import type { Batches } from './tables/basic.js';

/** A table that a session can load by name. */
export interface CatalogEntry {
  /** Undefined for the one table of an array or of standard input. */
  readonly name: string | undefined;
  /** Other names that `from` may use, such as the file's whole name. */
  readonly aliases?: readonly string[];
  /** Set for a hidden or empty worksheet. It is left out of the table names, but `from` can name it. */
  readonly unlisted?: boolean;
  /** Set for a table or view of a database. */
  readonly stored?: {
    readonly connection: Connection;
    readonly table: string;
    readonly settings: OpenOptions;
  };
  /** Opens the table. `settings` are those of the `<source>` that reads it. */
  load(settings: OpenOptions): Table | Promise<Table>;
}

/** The fields and tables of a file, a folder, an object or a database, as one session sees them. */
export interface Catalog {
  readonly fields: Row;
  readonly entries: readonly CatalogEntry[];
  /** Whether the data is nothing but one list of records. */
  readonly single: boolean;
  /** Whether the data is one object, such as a JSON or XML document, whose tables are its lists. */
  readonly isDocument: boolean;
  readonly connections: readonly Connection[];
  readonly settings: OpenOptions;
}

/** A catalog that is empty apart from `parts`. */
export function catalogOf(parts: Partial<Catalog>): Catalog {
  return {
    fields: {},
    entries: [],
    single: false,
    isDocument: false,
    connections: [],
    settings: {},
    ...parts,
  };
}

/** Files and databases, from `openData`. It holds nothing open, and any number of renders may share it. */
export class DataSet {
  /** @internal */
  readonly open: (context: DataContext) => Promise<Catalog>;

  /** @internal */
  constructor(
    /** @internal The absolute folders of its files. */
    readonly folders: readonly string[],
    open: (context: DataContext) => Promise<Catalog>,
  ) {
    this.open = open;
  }
}

/** A data set, a list of records, or an object of fields and such tables. */
export type DataInput = DataSet | AnyIterable | object;

/** A list inside a JSON or XML file that is too long to hold, and is read from the file on each pass. */
export class StoredList implements AsyncIterable<Row> {
  constructor(readonly batches: () => Batches) {}

  async *[Symbol.asyncIterator](): AsyncIterator<Row> {
    for await (const batch of this.batches()) yield* batch;
  }
}
