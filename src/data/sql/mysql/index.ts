/**
 * Reads MySQL and MariaDB through the mysql2 driver, in one read-only transaction on one connection. Start at
 * `connect`. The other files here read the URL's options, log in, and stream and convert results.
 */

import type { Connection as Client } from 'mysql2';
import { TableColumns } from '../../columns/index.js';
import type { DataContext } from '../../context.js';
import type { Row } from '../../table.js';
import type { Batches } from '../../tables/basic.js';
import {
  partlyGranted,
  viewOrder,
  type ColumnKind,
  type Connection,
  type Dialect,
  type Statement,
  type StoredTable,
} from '../connection.js';
import type { ErrorWrapper } from '../database-url.js';
import { hintFor, openMysql } from './connect.js';
import { MysqlResult } from './result.js';

const DIALECT: Dialect = {
  name: 'mysql',
  quote: (identifier) => `\`${identifier.replaceAll('`', '``')}\``,
  placeholder: (_, kind) =>
    kind === 'decimal' ? 'cast(? as decimal(65, 30))' : kind === 'integer' ? 'cast(? as signed)' : '?',
  concat: (placeholders) => `concat(${placeholders.join(', ')})`,
};
const KINDS: readonly (readonly [RegExp, ColumnKind])[] = [
  [/^(tiny|small|medium|big)?int$/, 'integer'],
  [/^decimal$/, 'decimal'],
  [/char$|text$|^enum$/, 'text'],
  [/^uuid$/, 'uuid'],
  [/^date$/, 'date'],
  [/^(datetime|timestamp)$/, 'timestamp'],
  [/blob$|^json$|^geometry$/, 'large'],
];
/** Whoever takes the PDF may be slow, and the server must not close the connection meanwhile. */
const IDLE_TIMEOUT_SECONDS = 7 * 24 * 3600;
const BEGIN = [
  `set session net_write_timeout = ${IDLE_TIMEOUT_SECONDS}, wait_timeout = ${IDLE_TIMEOUT_SECONDS}, sql_select_limit = 18446744073709551615`,
  'set session transaction isolation level repeatable read, read only',
  'start transaction with consistent snapshot',
];
const OF_TABLE = 'table_schema = database() and table_name = ?';

class MysqlConnection implements Connection {
  readonly dialect = DIALECT;
  private current: MysqlResult | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private failure: { readonly cause: unknown } | undefined;

  constructor(
    private readonly context: DataContext,
    private readonly client: Client,
    private readonly errors: ErrorWrapper,
  ) {
    client.on('error', (cause) => this.fail(cause));
  }

  async begin(): Promise<void> {
    for (const sql of BEGIN) await this.client.promise().query(sql);
  }

  async tables(): Promise<[string][]> {
    const rows = await this.all(
      'select table_name as name from information_schema.tables where table_schema = database() order by 1',
    );
    return rows.map(({ name }) => [name!]);
  }

  async describe(table: string): Promise<StoredTable> {
    const columns = await this.all(
      `select column_name as name, data_type as type, privileges as rights from information_schema.columns where ${OF_TABLE} order by ordinal_position`,
      table,
    );
    const primary = await this.all(
      `select column_name as name from information_schema.statistics where ${OF_TABLE} and index_name = 'PRIMARY' order by seq_in_index`,
      table,
    );
    const [view] = await this.all(
      `select view_definition as definition from information_schema.views where ${OF_TABLE}`,
      table,
    );
    const sql = DIALECT.quote(table);
    const granted = columns.filter(({ rights }) => rights!.includes('select'));
    // The catalog hides the columns that have no grant, so only a trial shows whether there are any.
    const isPartial = granted.length > 0 && !(await this.canRun(`select * from ${sql} limit 0`));
    const kinds = new Map(
      (isPartial ? granted : columns).map(({ name, type }) => [
        name!,
        KINDS.find(([pattern]) => pattern.test(type!))?.[1] ?? 'other',
      ]),
    );
    // A table without a key comes in the order of its hidden row ids.
    const order = view
      ? viewOrder(view.definition!, kinds, DIALECT)
      : primary.map(({ name }) => DIALECT.quote(name!));
    return isPartial
      ? partlyGranted({ sql, kinds, order }, DIALECT, view !== undefined)
      : { sql, kinds, order };
  }

  async *read(statement: Statement, columns: TableColumns): Batches {
    const result = new MysqlResult(this.client);
    try {
      // A second connection would see another snapshot, so the previous statement is read to its end first.
      await (this.queue = this.queue.then(async () => {
        await this.current?.finish(this.context);
        this.current = result;
        if (this.failure) result.end(this.failure);
        else result.start(statement, columns);
      }));
      for (let batch = await result.next(); batch; batch = await result.next()) yield batch;
    } catch (cause) {
      throw this.errors.wrap('Cannot read', cause, hintFor(cause));
    } finally {
      result.abandon();
    }
  }

  async close(): Promise<void> {
    const busy = this.failure !== undefined || !this.current?.ended;
    this.fail(new Error('the connection is closed'));
    if (!busy) return this.client.promise().end();
    this.client.destroy();
    // That only ends our half of the socket, and the server would go on sending.
    (this.client as Client & { stream?: { destroy(): void } }).stream?.destroy();
  }

  private fail(cause: unknown): void {
    this.failure ??= { cause };
    this.current?.end(this.failure);
  }

  private canRun(sql: string): Promise<boolean> {
    return this.all(sql).then(
      () => true,
      () => false,
    );
  }

  private async all(sql: string, ...values: string[]): Promise<Partial<Record<string, string>>[]> {
    const rows: Row[] = [];
    for await (const batch of this.read({ sql, values }, new TableColumns(''))) rows.push(...batch);
    // Some versions of MySQL give these columns as bytes.
    return rows.map((row) =>
      Object.fromEntries(Object.entries(row).map(([name, value]) => [name, String(value)])),
    );
  }
}

export async function connect(context: DataContext, url: string): Promise<Connection> {
  const { client, errors } = await openMysql(context, url);
  const connection = context.track(new MysqlConnection(context, client, errors));
  try {
    await connection.begin();
    return connection;
  } catch (cause) {
    throw errors.wrap('Cannot connect to', cause, hintFor(cause));
  }
}
