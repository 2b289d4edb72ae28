/** Reads a `<source>` from a database: a plain query, a query for each parent, or a table with a `where`. */

import { BoundedCache } from '../../base/cache.js';
import { Lazy } from '../../base/pending.js';
import { TableColumns } from '../columns/index.js';
import type { DataContext } from '../context.js';
import { isConstant, isKey, meets, resolveColumn } from '../relations/conditions.js';
import type { ParentValues, RowLookup } from '../relations/lookup.js';
import type { Comparison } from '../relations/where.js';
import { buildIndex } from '../storage/build-index.js';
import type { KeyedBatch } from '../storage/row-index.js';
import type { Table } from '../table.js';
import { batchesOf, MemoryTable, StreamedTable } from '../tables/basic.js';
import { rereadableTable } from '../tables/rereadable.js';
import { BatchedLookup } from './batched-lookup.js';
import { bindable, type Dialect, type Statement, type StoredTable } from './connection.js';
import { selectFrom } from './database-catalog.js';
import { hasIrregularKeys } from './irregular-keys.js';
import type { Query, Slot } from './query-text.js';
import { canFilterInSql, SqlFilter } from './sql-filter.js';
import { readFor, type SqlSource } from './sql-source.js';

const CACHED_QUERIES = 2048;

function statementOf(query: Query, dialect: Dialect, parent: ParentValues): Statement {
  const values: unknown[] = [];
  const placeholder = (slot: Slot): string =>
    dialect.placeholder(values.push(bindable('constant' in slot ? slot.constant : parent[slot.reference])));
  const parts = query.map((part) =>
    typeof part === 'string'
      ? part
      : 'length' in part
        ? dialect.concat(part.map(placeholder))
        : placeholder(part),
  );
  return { sql: parts.join('').trim(), values };
}

function resolveAll(comparisons: readonly Comparison[], columns: TableColumns, table: string): Comparison[] {
  return comparisons.map((each) => ({ ...each, column: resolveColumn(columns, each.column, table) }));
}

/** The result of a query as a table. */
export function queryTable(
  context: DataContext,
  sqlSource: SqlSource,
  query: Query,
  parent: ParentValues,
): Promise<Table> {
  const columns = new TableColumns(`"${sqlSource.source.name}"`, sqlSource.settings);
  const statement = statementOf(query, sqlSource.connection.dialect, parent);
  return rereadableTable(context, columns, () => readFor(sqlSource, statement, columns));
}

/** A query that holds `%Parent.Field%` runs once for each different parent. */
export function correlatedLookup(
  context: DataContext,
  sqlSource: SqlSource,
  query: Query,
  where: readonly Comparison[],
): RowLookup {
  const { name } = sqlSource.source;
  const columns = new TableColumns(`"${name}"`, sqlSource.settings);
  const results = new BoundedCache<string, Lazy<Table>>(CACHED_QUERIES);

  async function run(parent: ParentValues): Promise<Table> {
    const statement = statementOf(query, sqlSource.connection.dialect, parent);
    const result = new StreamedTable(context, columns, () => readFor(sqlSource, statement, columns));
    async function* keyed(): AsyncIterable<KeyedBatch> {
      for await (const rows of batchesOf(result)) {
        columns.observe(rows);
        const comparisons = resolveAll(where, columns, name);
        yield { rows, keys: rows.map((row) => (meets(row, comparisons, columns, parent) ? '' : undefined)) };
      }
    }
    // Reading to the end frees the cursor, and an index of one key moves a long result to disk.
    return (await buildIndex(context, columns, keyed())).find('') ?? new MemoryTable(columns, []);
  }

  return {
    find(parent) {
      const key = JSON.stringify(
        parent.map((value) => (value == null ? null : [typeof value, spell(value)])),
      );
      return (results.get(key) ?? results.set(key, new Lazy(() => run(parent)))).get();
    },
  };
}

function spell(value: unknown): string {
  const bound = bindable(value);
  return bound instanceof Buffer ? bound.toString('hex') : String(bound);
}

/** Whether SQL can fetch the rows of given parents and miss none that would match in a file. */
async function canFetchByKeys(
  sqlSource: SqlSource,
  table: StoredTable,
  keys: readonly Comparison[],
): Promise<boolean> {
  const kinds = keys.map(({ column }) => table.kinds.get(column)!);
  if (!kinds.some(canFilterInSql) || kinds.includes('timestamp')) return false;
  for (const { column } of keys) if (await hasIrregularKeys(sqlSource, table, column)) return false;
  return true;
}

/**
 * A table or view with a `where`: a lookup that fetches by its keys or, when SQL cannot help with those,
 * the table for the caller to filter and index.
 */
export async function storedLookup(
  context: DataContext,
  sqlSource: SqlSource,
  name: string,
  where: readonly Comparison[],
): Promise<{ lookup: RowLookup; comparisons: readonly Comparison[] } | { table: Table }> {
  const stored = await sqlSource.connection.describe(name);
  const columns = new TableColumns(`"${name}"`, sqlSource.settings);
  columns.declare(stored.kinds.keys());
  const comparisons = resolveAll(where, columns, name);
  if (await canFetchByKeys(sqlSource, stored, comparisons.filter(isKey))) {
    return { lookup: new BatchedLookup(context, sqlSource, stored, columns, comparisons), comparisons };
  }
  const { conditions, values } = new SqlFilter(sqlSource.connection.dialect, stored).constants(
    comparisons.filter(isConstant),
  );
  const statement = { sql: selectFrom(stored, conditions), values };
  return { table: await rereadableTable(context, columns, () => readFor(sqlSource, statement, columns)) };
}
