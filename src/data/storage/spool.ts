/** Keeps the rows of a stream that cannot be read again, or cannot wait for its reader. */

import type { Extent, ScratchFile } from '../../platform/scratch-file.js';
import type { DataContext } from '../context.js';
import { estimateBatchBytes, type Batch } from '../rows.js';
import { ValueCodec } from './codec.js';

/** Batches kept for later: the first ones in memory, the rest on disk. */
export class RowSpool {
  private readonly batches: (Batch | Extent)[] = [];
  private readonly codec = new ValueCodec();
  private file: ScratchFile | undefined;
  private weight = 0;

  constructor(private readonly context: DataContext) {}

  get length(): number {
    return this.batches.length;
  }

  async add(batch: Batch): Promise<void> {
    if (!this.file) this.weight += estimateBatchBytes(batch);
    if (this.weight <= this.context.spillBytes) return void this.batches.push(batch);
    this.file ??= await this.context.scratch();
    this.batches.push(this.file.writeText(batch.map((row) => this.codec.encode(row)).join()));
  }

  at(position: number): Batch {
    const batch = this.batches[position]!;
    return 'offset' in batch ? this.codec.decodeRows(this.file!.readText(batch)) : batch;
  }
}
