import { BoundedCache } from '../../base/cache.js';
import { Lazy } from '../../base/pending.js';
import { TableColumns } from '../columns/table-columns.js';
import type { Context } from '../context.js';
import { isConstant, isKey, meets, resolveColumn } from '../relations/conditions.js';
import type { Lookup, Values } from '../relations/lookup.js';
import type { Comparison } from '../relations/where.js';
import { buildIndex, type KeyedBatch } from '../storage/row-index.js';
import type { Table } from '../table.js';
import { batchesOf, MemoryTable, StreamedTable } from '../tables/basic.js';
import { replayedTable } from '../tables/replayed.js';
import { BatchedLookup } from './batched-lookup.js';
import { bindable, type Dialect, type Statement, type StoredTable } from './connection.js';
import { hasIrregularKeys } from './irregular-keys.js';
import { canNarrow, Narrowing } from './narrowing.js';
import type { Query, Slot } from './query-text.js';
import { selectFrom } from './tables.js';
import { readFor, type Target } from './target.js';

const CACHED_QUERIES = 2048;

function statementOf(query: Query, dialect: Dialect, parent: Values): Statement {
  const values: unknown[] = [];
  const mark = (slot: Slot): string =>
    dialect.mark(values.push(bindable('constant' in slot ? slot.constant : parent[slot.reference])));
  const parts = query.map((part) =>
    typeof part === 'string' ? part : 'length' in part ? dialect.concat(part.map(mark)) : mark(part),
  );
  return { sql: parts.join('').trim(), values };
}

function resolveAll(comparisons: readonly Comparison[], columns: TableColumns, table: string): Comparison[] {
  return comparisons.map((each) => ({ ...each, column: resolveColumn(columns, each.column, table) }));
}

export function queryTable(context: Context, target: Target, query: Query, parent: Values): Promise<Table> {
  const columns = new TableColumns(`"${target.source.name}"`, target.settings);
  const statement = statementOf(query, target.connection.dialect, parent);
  return replayedTable(context, columns, () => readFor(target, statement, columns));
}

/** A query that holds `%Parent.Field%` runs once for each different parent. */
export function correlatedLookup(
  context: Context,
  target: Target,
  query: Query,
  where: readonly Comparison[],
): Lookup {
  const { name } = target.source;
  const columns = new TableColumns(`"${name}"`, target.settings);
  const results = new BoundedCache<string, Lazy<Table>>(CACHED_QUERIES);

  async function run(parent: Values): Promise<Table> {
    const statement = statementOf(query, target.connection.dialect, parent);
    const result = new StreamedTable(context, columns, () => readFor(target, statement, columns));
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
  target: Target,
  table: StoredTable,
  keys: readonly Comparison[],
): Promise<boolean> {
  const kinds = keys.map(({ column }) => table.kinds.get(column)!);
  if (!kinds.some(canNarrow) || kinds.includes('timestamp')) return false;
  for (const { column } of keys) if (await hasIrregularKeys(target, table, column)) return false;
  return true;
}

/**
 * A table or view with a `where`: a lookup that fetches by its keys or, when SQL cannot help with those,
 * the table for the caller to filter and index.
 */
export async function storedLookup(
  context: Context,
  target: Target,
  name: string,
  where: readonly Comparison[],
): Promise<{ lookup: Lookup; comparisons: readonly Comparison[] } | { table: Table }> {
  const stored = await target.connection.describe(name);
  const columns = new TableColumns(`"${name}"`, target.settings);
  columns.declare(stored.kinds.keys());
  const comparisons = resolveAll(where, columns, name);
  if (await canFetchByKeys(target, stored, comparisons.filter(isKey))) {
    return { lookup: new BatchedLookup(context, target, stored, columns, comparisons), comparisons };
  }
  const { conditions, values } = new Narrowing(target.connection.dialect, stored).constants(
    comparisons.filter(isConstant),
  );
  const statement = { sql: selectFrom(stored, conditions), values };
  return { table: await replayedTable(context, columns, () => readFor(target, statement, columns)) };
}
