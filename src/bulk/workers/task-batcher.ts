/** Groups records into batches, so that a worker gets few large messages. */

import { hash } from 'node:crypto';
import type { Recording } from '../../data/snapshots/recording.js';
import type { Asset, RunAssets } from '../assets.js';
import type { InputTracker } from '../record-inputs.js';
import type { PackedTable, RecordSnapshot, WorkerOutcome, Workers } from './protocol.js';

const MAX_BATCH_CHARACTERS = 1_000_000;

/** Where the result of a record will be put. `arrived` is set once its batch is sent, and settles with `outcome`. */
export interface ResultSlot {
  outcome?: WorkerOutcome;
  arrived?: Promise<void>;
}

/** Collects record snapshots, and sends them to the workers when there are enough. */
export class TaskBatcher {
  private snapshots: RecordSnapshot[] = [];
  private slots: ResultSlot[] = [];
  /** The assets that the data of the waiting records names. */
  private merged = new Map<string, Asset>();
  private size = 0;
  /** The tables that all records share, encoded. Workers fetch them by hash, as they do assets. */
  private readonly tables = new Map<string, Asset & { readonly columns: number }>();

  constructor(
    readonly workers: Workers,
    private readonly sources: { recording: Recording; tracker: InputTracker; assets: RunAssets },
  ) {}

  /** Whether the next record should go to the workers: a batch has been begun, or they have room for one. */
  get wantsMore(): boolean {
    return this.snapshots.length > 0 || this.workers.hasRoom();
  }

  add(snapshot: RecordSnapshot, assets: ReadonlyMap<string, Asset> = new Map()): ResultSlot {
    const slot: ResultSlot = {};
    this.snapshots.push(snapshot);
    this.slots.push(slot);
    this.size += snapshot.lookups.reduce((sum, [, , text]) => sum + text.length, snapshot.record.length);
    for (const [key, asset] of assets) {
      if (!this.merged.has(key)) this.size += asset.bytes.length / 10;
      this.merged.set(key, asset);
    }
    if (this.snapshots.length >= this.workers.batchSize || this.size > MAX_BATCH_CHARACTERS) this.flush();
    return slot;
  }

  flush(): void {
    const { snapshots, slots, tables } = this;
    if (snapshots.length === 0) return;
    const { recording, tracker } = this.sources;
    for (const [key, copy] of tracker.shared) {
      if (tables.has(key) || copy?.text === undefined) continue;
      const bytes = Buffer.from(copy.text);
      tables.set(key, { bytes, hash: hash('sha256', bytes), columns: copy.columns });
    }
    const assets = [...this.sources.assets.shared, ...this.merged];
    const batch = {
      findings: recording.findings,
      shared: [...tables].map(([key, table]): PackedTable => [key, table.columns, table.hash]),
      assets: assets.map(([key, asset]) => [key, asset.hash] as const),
      snapshots,
    };
    const blobs = new Map([...assets, ...tables].map(([, blob]) => [blob.hash, blob.bytes]));
    const arrived = this.workers
      .send(batch, blobs)
      .then((outcomes) => slots.forEach((slot, index) => (slot.outcome = outcomes[index]!)));
    // The dispatcher awaits this later, in data order. Until then a rejection must not count as unhandled.
    arrived.catch(() => undefined);
    for (const slot of slots) slot.arrived = arrived;
    [this.snapshots, this.slots, this.merged, this.size] = [[], [], new Map(), 0];
  }
}
