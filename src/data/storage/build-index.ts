import type { DataContext } from '../context.js';
import { estimateBatchBytes } from '../rows.js';
import type { Columns } from '../table.js';
import type { DiskIndex } from './disk-index.js';
import { MemoryIndex, type KeyedBatch } from './row-index.js';

/** Indexes rows in memory, or on disk once they pass the session's threshold. */
export async function buildIndex(
  context: DataContext,
  columns: Columns,
  batches: AsyncIterable<KeyedBatch>,
): Promise<MemoryIndex | DiskIndex> {
  const held: KeyedBatch[] = [];
  let weight = 0;
  let disk: DiskIndex | undefined;
  for await (const batch of batches) {
    held.push(batch);
    if (!disk && (weight += estimateBatchBytes(batch.rows)) > context.spillBytes) {
      const { DiskIndex } = await import('./disk-index.js');
      disk = new DiskIndex(context, columns, await context.scratch());
    }
    if (disk) for (const waiting of held.splice(0)) disk.add(waiting);
  }
  return disk ? disk.finish() : held.reduce((index, batch) => index.add(batch), new MemoryIndex(columns));
}
