/**
 * Filters, sorts and groups tables. Rows in memory are done at once. Others are done when the result is read, and
 * a large sort or grouping moves to disk.
 */

import { BoundedCache } from '../../base/cache.js';
import { DateTime } from '../../base/date-time.js';
import { Decimal } from '../../base/decimal.js';
import { Pending, settleEach } from '../../base/pending.js';
import type { TimeZone } from '../../base/time-zone.js';
import type { DataContext } from '../context.js';
import { compositeKey } from '../keys.js';
import { BATCH_ROWS } from '../limits.js';
import { estimateBatchBytes, type Batch } from '../rows.js';
import type { CompareKeys, GroupedTable, RowFunction, SortKey, SortKeys } from '../session-types.js';
import { buildIndex } from '../storage/build-index.js';
import type { DiskSort } from '../storage/disk-sort.js';
import { MemoryIndex, type KeyedBatch, type RowIndex } from '../storage/row-index.js';
import type { Row, Table } from '../table.js';
import { batchesOf, deferredTable, MemoryTable, StreamedTable } from './basic.js';

const BATCHES_BETWEEN_YIELDS = 200;
const collators = new BoundedCache<string, Intl.Collator>(16);

/** `compute` for every row, or undefined when the table has to be gone through in batches. */
function computeNow<T>({ rows }: Table, compute: RowFunction<T>): T[] | undefined {
  try {
    return rows?.map((row) => compute(row, rows));
  } catch (thrown) {
    // Starting a long table again after each wait might never end.
    if (thrown instanceof Pending && rows!.length > BATCH_ROWS) return undefined;
    throw thrown;
  }
}

/** Each batch of a table, with `compute` for each of its rows. */
export async function* computeBatches<T>(
  context: DataContext,
  table: Table,
  compute: RowFunction<T>,
): AsyncGenerator<{ rows: Batch; keys: T[] }, void, undefined> {
  let count = 0;
  for await (const rows of batchesOf(table)) {
    // A source that never waits would otherwise keep an abort from arriving.
    if (++count % BATCHES_BETWEEN_YIELDS === 0) await context.yieldToEventLoop();
    const keys: T[] = [];
    await settleEach(rows, (row) => void keys.push(compute(row, rows)));
    yield { rows, keys };
  }
}

export function filterTable(context: DataContext, table: Table, keep: RowFunction<boolean>): Table {
  const kept = computeNow(table, keep);
  if (kept)
    return new MemoryTable(
      table.columns,
      table.rows!.filter((_, index) => kept[index]),
      table.neighbours,
    );
  return new StreamedTable(context, table.columns, async function* () {
    for await (const { rows, keys } of computeBatches(context, table, keep))
      yield rows.filter((_, index) => keys[index]);
  });
}

/** The order of the types, for a column that mixes them. */
function rankOf(key: SortKey): number {
  return key instanceof Decimal ? 0 : key instanceof DateTime ? 1 : typeof key === 'boolean' ? 2 : 3;
}

export function keyComparer(descending: readonly boolean[], locale: string): CompareKeys {
  const collator = (): Intl.Collator =>
    collators.get(locale) ?? collators.set(locale, new Intl.Collator(locale));
  let compareText: Intl.Collator['compare'] | undefined;
  const compare = (left: SortKey, right: SortKey): number => {
    if (typeof left === 'string' && typeof right === 'string')
      return (compareText ??= collator().compare)(left, right);
    if (left instanceof Decimal && right instanceof Decimal) return left.compare(right);
    if (left instanceof DateTime && right instanceof DateTime) return left.instant - right.instant;
    return rankOf(left) - rankOf(right) || Number(left) - Number(right);
  };
  return (lefts, rights) => {
    for (let index = 0; index < lefts.length; index++) {
      const left = lefts[index];
      const right = rights[index];
      if (left === right) continue;
      if (left === undefined || right === undefined) return left === undefined ? 1 : -1;
      const order = compare(left, right);
      if (order !== 0) return descending[index] ? -order : order;
    }
    return 0;
  };
}

function sortRows(rows: Batch, keys: readonly SortKeys[], compare: CompareKeys): Batch {
  const order = rows.map((_, index) => index).sort((left, right) => compare(keys[left]!, keys[right]!));
  return order.map((index) => rows[index]!);
}

export function sortTable(
  context: DataContext,
  table: Table,
  keysOf: RowFunction<SortKeys>,
  compare: CompareKeys,
): Table {
  const { columns } = table;
  const keys = computeNow(table, keysOf);
  if (keys) return new MemoryTable(columns, sortRows(table.rows!, keys, compare), table.neighbours);
  return deferredTable(context, columns, async () => {
    const held: { rows: Batch; keys: SortKeys[] }[] = [];
    let weight = 0;
    let disk: DiskSort | undefined;
    for await (const batch of computeBatches(context, table, keysOf)) {
      held.push(batch);
      if (!disk && (weight += estimateBatchBytes(batch.rows)) > context.spillBytes) {
        const { DiskSort } = await import('../storage/disk-sort.js');
        disk = new DiskSort(context, await context.scratch(), compare);
      }
      if (disk) for (const waiting of held.splice(0)) disk.add(waiting.rows, waiting.keys);
    }
    if (disk) return disk.finish(columns);
    const rows = held.flatMap((batch) => batch.rows);
    return new MemoryTable(
      columns,
      sortRows(
        rows,
        held.flatMap((batch) => batch.keys),
        compare,
      ),
    );
  });
}

export function groupTable(
  context: DataContext,
  table: Table,
  valuesOf: RowFunction<readonly unknown[]>,
  zone?: TimeZone,
): GroupedTable {
  const { columns } = table;
  const keyOfRow: RowFunction<string> = (row, batch) => compositeKey(valuesOf(row, batch), zone);
  const keysOfFirsts = new WeakMap<Row, string>();
  let index: RowIndex;

  const firstRows = (memory: MemoryIndex): Table => {
    index = memory;
    const rows = Array.from(memory.buckets, ([key, { rows: members }]) => {
      keysOfFirsts.set(members[0]!, key);
      return members[0]!;
    });
    return new MemoryTable(columns, rows, table.neighbours);
  };
  const build = async (batches: AsyncIterable<KeyedBatch>): Promise<Table> => {
    const built = await buildIndex(context, columns, batches);
    if (built instanceof MemoryIndex) return firstRows(built);
    index = built;
    return built.firstRows((row, key) => keysOfFirsts.set(row, key));
  };

  const keys = computeNow(table, keyOfRow);
  const groups = keys
    ? firstRows(new MemoryIndex(columns, table.neighbours).add({ rows: table.rows!, keys }))
    : deferredTable(context, columns, () => build(computeBatches(context, table, keyOfRow)));
  // A first row that went through a sort on disk is a copy, whose key has to be worked out again.
  const members = (first: Row): Table => index.find(keysOfFirsts.get(first) ?? keyOfRow(first, [first]))!;
  return Object.assign(groups, { members });
}
