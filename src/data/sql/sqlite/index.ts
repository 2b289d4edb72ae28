/**
 * Reads SQLite files through the libsql driver, in one read-only transaction. Start at `connect`. Much of this
 * file works around the driver's limits with text, numbers and unfinished statements.
 */

import { isUtf8 } from 'node:buffer';
import type Libsql from 'libsql';
import { FanfoldError, quote } from '../../../base/diagnostics.js';
import type { TableColumns } from '../../columns/index.js';
import type { DataContext } from '../../context.js';
import { BATCH_BYTES, BATCH_ROWS } from '../../limits.js';
import { estimateBytes } from '../../rows.js';
import type { Row } from '../../table.js';
import type { Batches } from '../../tables/basic.js';
import {
  exactInteger,
  plainFloat,
  quoteName,
  readJson,
  resultMaker,
  viewOrder,
  type ColumnKind,
  type Connection,
  type Dialect,
  type Statement,
  type StoredTable,
} from '../connection.js';
import { openSqlite, sqliteError } from './open.js';

const DIALECT: Dialect = {
  name: 'sqlite',
  quote: quoteName,
  placeholder: (_, kind) => (kind === 'decimal' ? 'cast(? as numeric)' : '?'),
  concat: (placeholders) => `(${placeholders.join(' || ')})`,
};
const HEX_MARK = '\x01';

/** The driver ends the process on text that is not UTF-8, so all but plain ASCII comes over in hexadecimal. */
const hexIfNotAscii = (column: string): string =>
  `iif(typeof(${column}) = 'text' and ${column} glob '*[^ -~]*', char(1) || hex(${column}), ${column})`;

/** Any column may hold any value here, so only a rowid alias is sure to hold integers. */
function kindOf(type: string): ColumnKind {
  return /blob/i.test(type)
    ? 'large'
    : /char|clob|text/i.test(type)
      ? 'text'
      : /bool/i.test(type)
        ? 'other'
        : 'untyped';
}

/** The driver binds every number as a float, and knows no booleans. */
function toSqlite(value: unknown): unknown {
  return typeof value === 'boolean' || Number.isSafeInteger(value)
    ? BigInt(value as number | boolean)
    : value;
}

class SqliteConnection implements Connection {
  readonly dialect = DIALECT;
  private readonly isUtf8: boolean;
  private readonly running = new Set<Iterable<unknown[]>>();

  constructor(
    private readonly database: Libsql.Database,
    private readonly file: string,
    private readonly checkUnchanged: () => void,
  ) {
    database.exec('pragma query_only = on; begin');
    // The first read fixes the snapshot.
    this.all('select count(*) from sqlite_master');
    this.isUtf8 = this.all<[string]>('pragma encoding')[0]![0] === 'UTF-8';
  }

  async tables(): Promise<[string][]> {
    return this.all(
      `select name from sqlite_master where type in ('table', 'view') and name not glob 'sqlite_*' order by 1`,
    );
  }

  async describe(table: string): Promise<StoredTable> {
    const columns = this.all<[string, string, number]>(
      'select name, type, pk from pragma_table_xinfo(?) where hidden != 1',
      table,
    );
    const [type, definition] = this.all<[string, string]>(
      `select type, sql from sqlite_master where name = ? and type in ('table', 'view')`,
      table,
    )[0]!;
    const kinds = new Map(columns.map(([name, declared]) => [name, kindOf(declared)]));
    const primary = columns
      .filter(([, , position]) => position > 0)
      .sort((left, right) => left[2] - right[2]);
    if (primary.length === 1 && /^integer$/i.test(primary[0]![1])) kinds.set(primary[0]![0], 'integer');
    const keyOrder = primary.length > 0 ? primary.map(([name]) => quoteName(name)) : ['_rowid_'];
    return {
      sql: quoteName(table),
      kinds,
      order: type === 'view' ? viewOrder(definition, kinds, DIALECT) : keyOrder,
    };
  }

  async *read({ sql, values }: Statement, columns: TableColumns): Batches {
    try {
      let statement = this.database.prepare(sql);
      const fields = statement.columns();
      const make = resultMaker(
        fields.map(({ name }) => name),
        columns,
      );
      const readers = fields.map(({ name, type }) => this.valueReader(name, type ?? ''));
      const names = fields.map((_, index) => `c${index}`);
      if (this.isUtf8) {
        statement = this.database.prepare(
          `with fanfold(${names.join()}) as (${sql}) select ${names.map(hexIfNotAscii).join()} from fanfold`,
        );
      }
      const results = statement.raw(true).safeIntegers(true).iterate(values.map(toSqlite)) as Iterable<
        unknown[]
      >;
      this.running.add(results);
      let rows: Row[] = [];
      let weight = 0;
      for (const cells of results) {
        for (let index = 0; index < cells.length; index++) cells[index] = readers[index]!(cells[index]);
        rows.push(make(cells));
        if (rows.length < BATCH_ROWS && (weight += estimateBytes(cells)) < 4 * BATCH_BYTES) continue;
        this.checkUnchanged();
        yield rows;
        [rows, weight] = [[], 0];
      }
      this.running.delete(results);
      this.checkUnchanged();
      yield rows;
    } catch (cause) {
      this.checkUnchanged();
      throw sqliteError(this.file, cause);
    }
  }

  close(): void {
    // A statement that stopped halfway holds its lock until it ends, and only an interrupt ends it early.
    (this.database as Libsql.Database & { interrupt(): void }).interrupt();
    for (const results of this.running) exhaust(results);
    this.database.exec('rollback');
    this.database.close();
  }

  private all<T>(sql: string, ...values: unknown[]): T[] {
    try {
      return this.database.prepare(sql).raw(true).all(values) as T[];
    } catch (cause) {
      throw sqliteError(this.file, cause);
    }
  }

  private valueReader(column: string, type: string): (value: unknown) => unknown {
    const [isBoolean, isJson] = [/^bool/i.test(type), /^json/i.test(type)];
    return (value) => {
      if (typeof value === 'bigint')
        return isBoolean && (value === 0n || value === 1n) ? value === 1n : exactInteger(value);
      if (typeof value === 'number') return plainFloat(value);
      if (typeof value !== 'string') return value;
      const text = this.isUtf8 && value.startsWith(HEX_MARK) ? this.fromHex(value.slice(1), column) : value;
      return isJson ? jsonOrText(text) : text;
    };
  }

  private fromHex(hex: string, column: string): string {
    const bytes = Buffer.from(hex, 'hex');
    if (isUtf8(bytes)) return bytes.toString();
    throw new FanfoldError(
      'invalid-data',
      `${quote(bytes.toString())} in column "${column}" is not valid UTF-8.`,
      {
        location: { file: this.file },
        hint: 'It was probably imported from a file in another encoding. Import it again as UTF-8.',
      },
    );
  }
}

/** Steps an interrupted statement until it fails, which releases its lock. */
function exhaust(interrupted: Iterable<unknown>): void {
  try {
    Array.from(interrupted);
  } catch {
    return;
  }
}

/** SQLite does not check that a column declared as JSON holds any. */
function jsonOrText(text: string): unknown {
  try {
    return readJson(text);
  } catch (error) {
    if (error instanceof SyntaxError) return text;
    throw error;
  }
}

export async function connect(context: DataContext, path: string, file: string): Promise<Connection> {
  const { database, checkUnchanged } = await openSqlite(path, file);
  try {
    return context.track(new SqliteConnection(database, file, checkUnchanged));
  } catch (cause) {
    throw sqliteError(file, cause);
  }
}
