import type { Client, QueryArrayResult } from 'pg';
import { systemCodeOf } from '../../model/diagnostics.js';
import type { TableColumns } from '../columns/table-columns.js';
import { closeQuietly, type Context } from '../context.js';
import { BATCH_BYTES, BATCH_ROWS } from '../limits.js';
import { weighBatch } from '../rows.js';
import type { Row } from '../table.js';
import { inBatches, type Batches } from '../tables/basic.js';
import {
  loadDriver,
  parseAddress,
  quoteName,
  resultMaker,
  viewOrder,
  type Address,
  type ColumnKind,
  type Connection,
  type Dialect,
  type Statement,
  type StoredTable,
} from './connection.js';
import { readerFor, type TypeInfo } from './postgres-values.js';

type Result = QueryArrayResult<(string | null)[]>;

const CASTS: Partial<Record<ColumnKind, string>> = { integer: '::bigint', decimal: '::numeric' };
const DIALECT: Dialect = {
  name: 'postgres',
  quote: quoteName,
  mark: (number, kind) => `$${number}${(kind && CASTS[kind]) ?? ''}`,
  concat: (marks) => `(${marks.map((mark) => `${mark}::text`).join(' || ')})`,
};
const KINDS: readonly (readonly [RegExp, ColumnKind])[] = [
  [/^int[248]$/, 'integer'],
  [/^numeric$/, 'decimal'],
  [/^(text|varchar|bpchar|citext)$/, 'text'],
  [/^uuid$/, 'uuid'],
  [/^date$/, 'date'],
  [/^(bool|float[48]|money|interval|time(stamp)?(tz)?)$/, 'other'],
  [/^(bytea|xml)$/, 'large'],
];
const AS_TEXT = { getTypeParser: () => (text: string) => text };
const CONNECT_SECONDS = 30;
const FETCH_BYTES = 16 * BATCH_BYTES;
const FIRST_FETCH_ROWS = 100;
const HINTS: Readonly<Record<string, string>> = {
  '28P01': 'Check the user and the password, which PGPASSWORD or ~/.pgpass can hold.',
  ECONNREFUSED: 'Check the host and port, and that the server is running.',
  DEPTH_ZERO_SELF_SIGNED_CERT: 'Name the certificate to trust with ?sslmode=verify-full&sslrootcert=FILE.',
  '25006': 'Data is only ever read.',
};

// Idle time is the reader's doing, and the text of dates, floats and bytes must not depend on the server's setup.
const BEGIN = `begin isolation level repeatable read read only;
  set local idle_in_transaction_session_timeout = 0; set local datestyle = 'ISO'; set local extra_float_digits = 3;
  set local bytea_output = 'hex'; set local standard_conforming_strings = on; set local cursor_tuple_fraction = 1;
  set local synchronize_seqscans = off`;
const TYPES = `select oid, typname, case when typinput = 'array_in'::regproc then typelem else 0 end, typbasetype, typdelim
  from pg_type where typtype != 'c'`;
const TABLES = `select c.oid, n.nspname, c.relname, pg_table_is_visible(c.oid), c.relkind from pg_class c
  join pg_namespace n on n.oid = c.relnamespace where c.relkind in ('r', 'p', 'v', 'm', 'f') and not c.relispartition
  and n.nspname !~ '^(pg_|information_schema$)' order by 2, 3`;
const COLUMNS = `select a.attname, a.atttypid, array_position(i.indkey::int2[], a.attnum), pg_get_viewdef(a.attrelid)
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
  /** The first failure, of which all later ones are only echoes. */
  private failure: unknown;
  private closed = false;

  constructor(
    private readonly client: Client,
    private readonly address: Address,
  ) {
    client.on('error', (error) => (this.failure ??= error));
  }

  async begin(): Promise<void> {
    await this.client.connect();
    await this.client.query(BEGIN);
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
    const kinds = new Map(rows.map(([name, type]) => [name!, this.kindOf(Number(type))]));
    const primary = rows
      .filter((row) => row[2] !== null)
      .sort((left, right) => Number(left[2]) - Number(right[2]));
    if (primary.length > 0) return { sql, kinds, order: primary.map(([name]) => quoteName(name!)) };
    if (kind === 'v' || kind === 'f')
      return { sql, kinds, order: viewOrder(rows[0]?.[3] ?? '', kinds, DIALECT) };
    return { sql, kinds, order: kind === 'p' ? ['tableoid', 'ctid'] : ['ctid'] };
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
        count = Math.min(2 * BATCH_ROWS, Math.ceil((FETCH_BYTES * rows.length) / weighBatch(rows)));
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
        throw this.address.fault('Cannot read', (this.failure ??= cause), hintFor(this.failure));
      }
    });
    this.queue = result.catch(() => undefined);
    return result;
  }
}

function hintFor(cause: unknown): string | undefined {
  const own =
    cause instanceof Error && 'hint' in cause && typeof cause.hint === 'string' ? cause.hint : undefined;
  return own ?? HINTS[systemCodeOf(cause) ?? ''];
}

export async function connect(context: Context, url: string): Promise<Connection> {
  const address = parseAddress(url, 'PGPASSWORD');
  const { default: pg } = await loadDriver('pg', () => import('pg'));
  const options = address.url.searchParams;
  const seconds = Number(options.get('connect_timeout') ?? process.env.PGCONNECT_TIMEOUT ?? CONNECT_SECONDS);
  try {
    const client = new pg.Client({
      connectionString: withTlsOptions(url, options),
      fallback_application_name: 'fanfold',
      connectionTimeoutMillis: seconds * 1000,
      keepAlive: true,
    });
    const connection = context.track(new PostgresConnection(client, address));
    await connection.begin();
    return connection;
  } catch (cause) {
    throw address.fault('Cannot connect to', cause, hintFor(cause));
  }
}

/** The driver reads the certificate variables of libpq only as URL options, and its `sslmode` only on request. */
function withTlsOptions(url: string, options: URLSearchParams): string {
  const added = new URLSearchParams();
  for (const name of ['sslmode', 'sslrootcert', 'sslcert', 'sslkey']) {
    const value = process.env[`PG${name.toUpperCase()}`];
    if (value && !options.has(name)) added.set(name, value);
  }
  const mode = options.get('sslmode') ?? added.get('sslmode');
  if (mode !== 'no-verify' && !options.has('uselibpqcompat')) added.set('uselibpqcompat', 'true');
  return added.size === 0 ? url : `${url}${url.includes('?') ? '&' : '?'}${added}`;
}
