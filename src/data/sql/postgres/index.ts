/**
 * Reads PostgreSQL through the pg driver, with cursors in one read-only transaction. Start at `connect`. The other
 * files here make a URL mean what it does to libpq, log in, and convert values.
 */

import type { Client, QueryArrayResult } from 'pg';
import type { TableColumns } from '../../columns/index.js';
import { closeQuietly, type DataContext } from '../../context.js';
import { BATCH_BYTES, BATCH_ROWS } from '../../limits.js';
import { estimateBatchBytes } from '../../rows.js';
import type { Row } from '../../table.js';
import { inBatches, type Batches } from '../../tables/basic.js';
import {
  partlyGranted,
  quoteName,
  resultMaker,
  viewOrder,
  type ColumnKind,
  type Connection,
  type Dialect,
  type Statement,
  type StoredTable,
} from '../connection.js';
import type { ErrorWrapper } from '../database-url.js';
import { openPostgres } from './connect.js';
import { hintFor } from './hints.js';
import { readerFor, type TypeInfo } from './values.js';

type Result = QueryArrayResult<(string | null)[]>;

const CASTS: Partial<Record<ColumnKind, string>> = { integer: '::bigint', decimal: '::numeric' };
const DIALECT: Dialect = {
  name: 'postgres',
  quote: quoteName,
  placeholder: (number, kind) => `$${number}${(kind && CASTS[kind]) ?? ''}`,
  concat: (placeholders) => `(${placeholders.map((placeholder) => `${placeholder}::text`).join(' || ')})`,
};
const KINDS: readonly (readonly [RegExp, ColumnKind])[] = [
  [/^int[248]$/, 'integer'],
  [/^numeric$/, 'decimal'],
  [/^(text|varchar|bpchar|citext)$/, 'text'],
  [/^uuid$/, 'uuid'],
  [/^date$/, 'date'],
  [/^timestamp(tz)?$/, 'timestamp'],
  [/^(bool|float[48]|money|interval|time(tz)?)$/, 'other'],
  [/^(bytea|xml)$/, 'large'],
];
const AS_TEXT = { getTypeParser: () => (text: string) => text };
const FETCH_BYTES = 16 * BATCH_BYTES;
const FIRST_FETCH_ROWS = 100;

// The transaction may idle while the PDF is taken slowly. The text of dates, floats and bytes, and the order of a
// scan, must not depend on the server's setup.
const BEGIN = `begin isolation level repeatable read read only;
  set local idle_in_transaction_session_timeout = 0; set local datestyle = 'ISO'; set local extra_float_digits = 3;
  set local bytea_output = 'hex'; set local standard_conforming_strings = on; set local cursor_tuple_fraction = 1;
  set local synchronize_seqscans = off`;
const TYPES = `select oid, typname, case when typinput = 'array_in'::regproc then typelem else 0 end, typbasetype, typdelim
  from pg_type where typtype != 'c'`;
const TABLES = `select c.oid, n.nspname, c.relname, pg_table_is_visible(c.oid), c.relkind from pg_class c
  join pg_namespace n on n.oid = c.relnamespace where c.relkind in ('r', 'p', 'v', 'm', 'f') and not c.relispartition
  and n.nspname !~ '^(pg_|information_schema$)' order by 2, 3`;
const COLUMNS = `select a.attname, a.atttypid, array_position(i.indkey::int2[], a.attnum), pg_get_viewdef(a.attrelid),
  has_column_privilege(a.attrelid, a.attnum, 'select'), has_table_privilege(a.attrelid, 'select')
  from pg_attribute a left join pg_index i on i.indrelid = a.attrelid and i.indisprimary
  where a.attrelid = $1 and a.attnum > 0 and not a.attisdropped order by a.attnum`;

class PostgresConnection implements Connection {
  readonly dialect = DIALECT;
  private readonly types = new Map<number, TypeInfo>();
  private readonly relations = new Map<string, { oid: string; sql: string; kind: string }>();
  private moneyPlaces = 2;
  private cursors = 0;
  /** The end of the queue of statements, which the server takes one at a time. */
  private queue: Promise<unknown> = Promise.resolve();
  /** The first failure. It aborts the transaction, so later errors would only hide the cause. */
  private failure: unknown;
  private closed = false;

  constructor(
    private readonly client: Client,
    private readonly errors: ErrorWrapper,
  ) {
    client.on('error', (error) => (this.failure ??= error));
  }

  async begin(settings: ReadonlyMap<string, string>): Promise<void> {
    await this.client.query(BEGIN);
    // Set for the transaction only, since a pooler may hand the session to someone else.
    for (const setting of settings) await this.client.query('select set_config($1, $2, true)', setting);
    for (const [oid, name, element, base, delimiter] of (await this.run(TYPES)).rows) {
      this.types.set(Number(oid), {
        name: name!,
        element: Number(element),
        base: Number(base),
        delimiter: delimiter!,
      });
    }
    this.moneyPlaces = Number((await this.run('select scale(1::money::numeric)')).rows[0]![0]);
  }

  async tables(): Promise<[string, string][]> {
    return (await this.run(TABLES)).rows.map(([oid, schema, table, visible, kind]) => {
      const qualified = `${schema}.${table}`;
      const name = visible === 't' ? table! : qualified;
      this.relations.set(name, { oid: oid!, sql: `${quoteName(schema!)}.${quoteName(table!)}`, kind: kind! });
      return [name, qualified];
    });
  }

  async describe(table: string): Promise<StoredTable> {
    const { oid, sql, kind } = this.relations.get(table)!;
    const { rows } = await this.run(COLUMNS, [oid]);
    const granted = rows.filter((row) => row[4] === 't');
    // With no grant at all, the server is left to refuse the read.
    const isPartial = granted.length > 0 && granted[0]![5] !== 't';
    const kinds = new Map(
      (isPartial ? granted : rows).map(([name, type]) => [name!, this.kindOf(Number(type))]),
    );
    const primary = rows
      .filter((row) => row[2] !== null)
      .sort((left, right) => Number(left[2]) - Number(right[2]));
    const isView = kind === 'v' || kind === 'f';
    let order = kind === 'p' ? ['tableoid', 'ctid'] : ['ctid'];
    if (primary.length > 0) order = primary.map(([name]) => quoteName(name!));
    else if (isView) order = viewOrder(rows[0]?.[3] ?? '', kinds, DIALECT);
    return isPartial ? partlyGranted({ sql, kinds, order }, DIALECT, isView) : { sql, kinds, order };
  }

  async *read({ sql, values, small }: Statement, columns: TableColumns): Batches {
    if (small) return yield* inBatches(this.recordsOf(await this.run(sql, values), columns));
    const cursor = `fanfold_${++this.cursors}`;
    await this.run(`declare ${cursor} no scroll cursor for ${sql}`, values);
    try {
      for (let count = FIRST_FETCH_ROWS; ;) {
        const rows = this.recordsOf(await this.run(`fetch ${count} from ${cursor}`), columns);
        yield* inBatches(rows);
        if (rows.length < count) return;
        count = Math.min(2 * BATCH_ROWS, Math.ceil((FETCH_BYTES * rows.length) / estimateBatchBytes(rows)));
      }
    } finally {
      // Not waited for: a stopped run must not queue behind a slow statement.
      void closeQuietly({ close: async () => void (await this.run(`close ${cursor}`)) });
    }
  }

  /** Ending the connection ends the transaction and its cursors, and cuts off a running statement. */
  async close(): Promise<void> {
    this.closed = true;
    await this.client.end();
  }

  private kindOf(oid: number): ColumnKind {
    const { name = '', base = 0 } = this.types.get(oid) ?? {};
    return base ? this.kindOf(base) : (KINDS.find(([pattern]) => pattern.test(name))?.[1] ?? 'unsorted');
  }

  private recordsOf({ fields, rows }: Result, columns: TableColumns): Row[] {
    const make = resultMaker(
      fields.map(({ name }) => name),
      columns,
    );
    const readers = fields.map(({ dataTypeID }) => readerFor(dataTypeID, this.types, this.moneyPlaces));
    return rows.map((cells) =>
      make(cells.map((text, index) => (text === null ? null : readers[index]!(text)))),
    );
  }

  private run(text: string, values: readonly unknown[] = []): Promise<Result> {
    const result = this.queue.then(async () => {
      try {
        if (this.failure) throw this.failure;
        if (this.closed) throw new Error('the connection is closed');
        // The extended protocol takes one statement and no more.
        const query = {
          text,
          values: [...values],
          rowMode: 'array' as const,
          types: AS_TEXT,
          queryMode: 'extended',
        };
        return await this.client.query<(string | null)[]>(query);
      } catch (cause) {
        throw this.errors.wrap('Cannot read', (this.failure ??= cause), hintFor(this.failure));
      }
    });
    this.queue = result.catch(() => undefined);
    return result;
  }
}

export async function connect(context: DataContext, url: string): Promise<Connection> {
  const { client, errors, settings } = await openPostgres(context, url);
  const connection = context.track(new PostgresConnection(client, errors));
  try {
    await connection.begin(settings);
    return connection;
  } catch (cause) {
    throw errors.wrap('Cannot connect to', cause, hintFor(cause));
  }
}
