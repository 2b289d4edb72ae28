/** The table for data that can be read again from its start, such as a file or a query. */

import type { TableColumns } from '../columns/index.js';
import type { DataContext } from '../context.js';
import type { Batch } from '../rows.js';
import type { OnBadRow, Table } from '../table.js';
import { HeldBadRows, refuseBadRow } from './bad-rows.js';
import { BatchCursor, drain, MemoryTable, StreamedTable, type Batches } from './basic.js';

/**
 * A table over a file or query, which `read` runs again for each pass. The look-ahead is read here and
 * handed on to the first pass. A table that ends within it stays in memory.
 */
export async function rereadableTable(
  context: DataContext,
  columns: TableColumns,
  read: (onBadRow: OnBadRow) => Batches,
): Promise<Table> {
  async function* observed(onBadRow: OnBadRow): Batches {
    for await (const batch of read(onBadRow)) {
      columns.observe(batch);
      yield batch;
    }
  }

  const badRows = new HeldBadRows(context.options.holdsBadRows);
  const cursor = new BatchCursor(context, () => observed(badRows.onBadRow));
  let head: Batch[] | undefined = [];
  do {
    const batch = await cursor.read();
    if (badRows.first && head.length === 0) throw badRows.first;
    if (batch) head.push(batch);
    else if (badRows.first) break;
    else return new MemoryTable(columns, head.flat());
  } while (!columns.sampleIsFull);

  const tableWith = (onBadRow: OnBadRow): Table =>
    new StreamedTable(context, columns, async function* () {
      if (!head) return yield* observed(onBadRow);
      const ahead = head;
      head = undefined;
      try {
        badRows.passTo(onBadRow);
        yield* ahead;
        yield* drain(cursor);
      } finally {
        await cursor.close();
      }
    });
  const first = head[0]!;
  return Object.assign(tableWith(refuseBadRow), { peek: async () => first, withoutBadRows: tableWith });
}
