import type { Context } from '../context.js';
import { weighBatch, type Batch } from '../rows.js';
import type { Columns, Row, Table } from '../table.js';
import { MemoryTable } from '../tables/basic.js';
import type { DiskIndex } from './disk-index.js';

/** Rows by key. Each key's rows stay in their order. */
export interface RowIndex {
  readonly rowCount: number;
  readonly keyCount: number;
  /** How many rows belong to keys that `find` was asked for. */
  readonly foundCount: number;
  find(key: string): Table | undefined;
}

export interface KeyedBatch {
  readonly rows: Batch;
  /** A row without a key is left out. */
  readonly keys: readonly (string | undefined)[];
}

interface Bucket {
  readonly rows: Row[];
  table: Table | undefined;
}

export class MemoryIndex implements RowIndex {
  readonly buckets = new Map<string, Bucket>();
  rowCount = 0;
  foundCount = 0;

  constructor(
    private readonly columns: Columns,
    private readonly neighbours?: Batch,
  ) {}

  get keyCount(): number {
    return this.buckets.size;
  }

  add({ rows, keys }: KeyedBatch): this {
    keys.forEach((key, index) => {
      if (key === undefined) return;
      const bucket = this.buckets.get(key);
      if (bucket) bucket.rows.push(rows[index]!);
      else this.buckets.set(key, { rows: [rows[index]!], table: undefined });
      this.rowCount++;
    });
    return this;
  }

  find(key: string): Table | undefined {
    const bucket = this.buckets.get(key);
    if (bucket && !bucket.table) {
      bucket.table = new MemoryTable(this.columns, bucket.rows, this.neighbours);
      this.foundCount += bucket.rows.length;
    }
    return bucket?.table;
  }
}

/** Indexes rows in memory, or on disk once they pass the session's threshold. */
export async function buildIndex(
  context: Context,
  columns: Columns,
  batches: AsyncIterable<KeyedBatch>,
): Promise<MemoryIndex | DiskIndex> {
  const held: KeyedBatch[] = [];
  let weight = 0;
  let disk: DiskIndex | undefined;
  for await (const batch of batches) {
    held.push(batch);
    if (!disk && (weight += weighBatch(batch.rows)) > context.spillBytes) {
      const { DiskIndex } = await import('./disk-index.js');
      disk = new DiskIndex(context, columns, await context.scratch());
    }
    if (disk) for (const waiting of held.splice(0)) disk.add(waiting);
  }
  return disk ? disk.finish() : held.reduce((index, batch) => index.add(batch), new MemoryIndex(columns));
}
