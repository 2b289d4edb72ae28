/**
 * Finds child rows in a database table without a query for each parent. When one parent's rows are missing, those
 * of the next parents are fetched along with them, by `where key in (…)`.
 */

import { BoundedCache } from '../../base/cache.js';
import { quote } from '../../base/diagnostics.js';
import { Pending } from '../../base/pending.js';
import type { TableColumns } from '../columns/index.js';
import type { DataContext } from '../context.js';
import { keyOf } from '../keys.js';
import { isConstant, isKey, keyOfParent, keyOfRow, meets, withoutTime } from '../relations/conditions.js';
import { IndexedLookup, type ParentTable, type ParentValues, type RowLookup } from '../relations/lookup.js';
import type { Comparison } from '../relations/where.js';
import { estimateBatchBytes, type Batch } from '../rows.js';
import { buildIndex } from '../storage/build-index.js';
import { MemoryIndex, type KeyedBatch } from '../storage/row-index.js';
import type { Table } from '../table.js';
import { batchesOf, MemoryTable, StreamedTable, type Batches } from '../tables/basic.js';
import type { Statement, StoredTable } from './connection.js';
import { selectFrom } from './database-catalog.js';
import { canFilterInSql, SqlFilter } from './sql-filter.js';
import { readFor, type SqlSource } from './sql-source.js';

const MAX_PARENTS = 2000;
const CACHED_PARENTS = 5000;
/** The cache is meant for small results that many parents share. Each this many bytes count as one more entry. */
const BYTES_PER_PARENT = 400;
/** The rows that one plain query may bring. More than that go through a cursor. */
const SMALL_RESULT = 20_000;
const SMALL_RESULT_OF_LARGE_VALUES = 100;

/** Fetches the rows of many parents with one query. */
export class BatchedLookup implements RowLookup {
  repeats = false;
  private readonly keys: readonly Comparison[];
  private readonly constants: readonly Comparison[];
  private readonly empty: Table;
  private readonly cache = new BoundedCache<string, { table: Table; weight: number }>(
    CACHED_PARENTS,
    ({ weight }) => weight,
  );
  /** The results of the last queries, whatever their size, newest first. */
  private readonly latest: Map<string, Table>[] = [];
  /** How many results `latest` keeps. */
  private latestCount = 1;
  /** How often each key has lately been the reason for a query. */
  private readonly misses = new BoundedCache<string, number>(64);
  private smallResult: number;
  private fetching: Pending | undefined;

  constructor(
    private readonly context: DataContext,
    private readonly sqlSource: SqlSource,
    private readonly table: StoredTable,
    private readonly columns: TableColumns,
    comparisons: readonly Comparison[],
  ) {
    this.keys = comparisons.filter(isKey);
    this.constants = comparisons.filter(isConstant);
    this.empty = new MemoryTable(columns, []);
    this.smallResult = [...table.kinds.values()].includes('large')
      ? SMALL_RESULT_OF_LARGE_VALUES
      : SMALL_RESULT;
  }

  find(values: ParentValues, upcoming: () => Iterable<ParentValues>): Table {
    const key = keyOfParent(values, this.keys);
    if (key === undefined) return this.empty;
    const cached = this.cache.get(key);
    if (cached) return cached.table;
    const table = this.latest.find((result) => result.has(key))?.get(key);
    if (table)
      return this.cache.set(key, {
        table,
        weight: 1 + estimateBatchBytes(table.rows ?? []) / BYTES_PER_PARENT,
      }).table;
    if (this.fetching) throw this.fetching;
    // The merge repeats a step after each wait. If the step needs rows from several queries, and each query evicts
    // the one before, it would never end. So keep more results when one key misses again and again.
    if (this.misses.set(key, (this.misses.get(key) ?? 0) + 1) > 2) this.latestCount++;
    const parents = new Map([[key, values]]);
    for (const next of upcoming()) {
      const nextKey = keyOfParent(next, this.keys);
      if (
        nextKey !== undefined &&
        !this.cache.get(nextKey) &&
        !this.latest.slice(0, this.latestCount - 1).some((result) => result.has(nextKey))
      )
        parents.set(nextKey, next);
      if (parents.size * this.keys.length >= MAX_PARENTS) break;
    }
    // A failure stays in `fetching`, and so reaches every later caller too.
    throw (this.fetching = new Pending(this.fetch(parents).then(() => (this.fetching = undefined))));
  }

  async countOrphans(parent: ParentTable): Promise<number> {
    const { connection } = this.sqlSource;
    const { dialect } = connection;
    const { conditions, values } = new SqlFilter(dialect, this.table).constants(this.constants);
    const other =
      parent.stored?.connection === connection ? await connection.describe(parent.stored.table) : undefined;
    const comparable = this.keys.every(
      ({ column }, index) =>
        other?.kinds.get(parent.columns[index]!) === this.table.kinds.get(column) &&
        canFilterInSql(this.table.kinds.get(column)!),
    );
    if (!other || !comparable) {
      if (!parent.values) return 0;
      const all = this.streamed({ sql: selectFrom({ ...this.table, order: [] }, conditions), values });
      return new IndexedLookup(this.context, all, this.keys).countOrphans(parent);
    }
    const aliases = parent.columns.map((column, index) => `${dialect.quote(column)} as fanfold_key${index}`);
    const joins = this.keys.map(({ column }, index) => `p.fanfold_key${index} = c.${dialect.quote(column)}`);
    const selected = (this.table.granted ?? ['*']).map((name) => `c.${name}`).join(', ');
    const sql =
      `select ${selected} from ${this.table.sql} c left join (select distinct ${aliases.join(', ')} from ${other.sql}) p ` +
      `on ${joins.join(' and ')} where ${['p.fanfold_key0 is null', ...conditions].join(' and ')}`;
    // These rows have no parent by the database's rules, but may have one whose key is spelled another way.
    return new IndexedLookup(this.context, this.streamed({ sql, values }), this.keys).countOrphans(parent);
  }

  /** The rows of a statement that meet the constant comparisons. */
  private streamed(statement: Statement): Table {
    return new StreamedTable(this.context, this.columns, () =>
      this.passing(readFor(this.sqlSource, statement, this.columns)),
    );
  }

  /** Lets the columns observe each batch, and keeps the rows that meet the constant comparisons. */
  private async *passing(batches: AsyncIterable<Batch> | Iterable<Batch>): Batches {
    const { columns, constants } = this;
    for await (const batch of batches) {
      columns.observe(batch);
      yield constants.length === 0 ? batch : batch.filter((row) => meets(row, constants, columns));
    }
  }

  private async fetch(parents: ReadonlyMap<string, ParentValues>): Promise<void> {
    this.latest.splice(this.latestCount - 1);
    const filter = new SqlFilter(this.sqlSource.connection.dialect, this.table).constants(this.constants);
    for (const key of this.keys) {
      filter.among(
        key.column,
        Array.from(parents.values(), (values) => withoutTime(values[key.reference!], key)),
      );
    }
    const statement = { sql: selectFrom(this.table, filter.conditions), values: filter.values };
    const index = await buildIndex(
      this.context,
      this.columns,
      this.keyed(await this.rowsOf(statement), parents),
    );
    this.repeats ||= index.keyCount < index.rowCount;
    const inMemory = index instanceof MemoryIndex;
    const neighbours = inMemory
      ? [...parents.keys()].flatMap((key) => index.buckets.get(key)?.rows ?? [])
      : [];
    const result = new Map<string, Table>();
    for (const key of parents.keys()) {
      const found = index.find(key) ?? this.empty;
      result.set(key, inMemory ? new MemoryTable(this.columns, found.rows!, neighbours) : found);
    }
    this.latest.unshift(result);
  }

  /** Tries one plain query, where a cursor would cost a server several round trips. */
  private async rowsOf(statement: Statement): Promise<Batches> {
    const limit = this.smallResult;
    if (limit > 0 && this.sqlSource.connection.dialect.name === 'postgres') {
      const limited = { ...statement, sql: `${statement.sql} limit ${limit + 1}`, small: true };
      const batches: Batch[] = [];
      for await (const batch of readFor(this.sqlSource, limited, this.columns)) batches.push(batch);
      if (batches.reduce((sum, { length }) => sum + length, 0) <= limit) return this.passing(batches);
      this.smallResult = 0;
    }
    return batchesOf(this.streamed(statement));
  }

  /** With several key columns, the query also brings rows of combinations that no parent has. */
  private async *keyed(
    batches: Batches,
    parents: ReadonlyMap<string, ParentValues>,
  ): AsyncIterable<KeyedBatch> {
    for await (const rows of batches) {
      const keys = rows.map((row) => keyOfRow(row, this.keys, this.columns));
      const stray = keys.findIndex((key) => key === undefined || !parents.has(key));
      if (stray >= 0 && this.keys.length === 1)
        this.warnOfLooseMatch(keyOf(rows[stray]![this.keys[0]!.column]));
      yield {
        rows,
        keys: stray < 0 ? keys : keys.map((key) => (key !== undefined && parents.has(key) ? key : undefined)),
      };
    }
  }

  private warnOfLooseMatch(example: string): void {
    const { name, location } = this.sqlSource.source;
    this.context.warn({
      code: 'orphan-rows',
      message: `Some rows of "${name}" match their parent only by the database's looser rules, and were left out.`,
      location,
      hint: `Keys must agree in case and accents, and ${quote(example)} does not. A "query" compares by the database's rules.`,
    });
  }
}
