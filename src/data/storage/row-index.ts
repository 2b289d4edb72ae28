/** The interface of an index of rows by key, and its implementation in memory. */

import type { Batch } from '../rows.js';
import type { Columns, Row, Table } from '../table.js';
import { MemoryTable } from '../tables/basic.js';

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

/** An index that keeps each key's rows in an array. */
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
