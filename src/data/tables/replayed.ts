import type { TableColumns } from '../columns/table-columns.js';
import type { Context } from '../context.js';
import type { Batch } from '../rows.js';
import type { Table } from '../table.js';
import { BatchCursor, drain, MemoryTable, StreamedTable, type Batches } from './basic.js';

/**
 * A table over a file or query, which `read` runs again for each pass. The look-ahead is read here and
 * handed on to the first pass. A table that ends within it stays in memory.
 */
export async function replayedTable(
  context: Context,
  columns: TableColumns,
  read: () => Batches,
): Promise<Table> {
  async function* observed(): Batches {
    for await (const batch of read()) {
      columns.observe(batch);
      yield batch;
    }
  }

  const cursor = new BatchCursor(context, observed);
  let head: Batch[] | undefined = [];
  do {
    const batch = await cursor.read();
    if (!batch) return new MemoryTable(columns, head.flat());
    head.push(batch);
  } while (!columns.sampleIsFull);

  const table = new StreamedTable(context, columns, async function* () {
    if (!head) return yield* observed();
    const ahead = head;
    head = undefined;
    try {
      yield* ahead;
      yield* drain(cursor);
    } finally {
      await cursor.close();
    }
  });
  const first = head[0]!;
  return Object.assign(table, { peek: async () => first });
}
