/**
 * The main thread's side of worker threads: starts them, gives each batch to the least busy, and serves their
 * blobs.
 */

import { Worker } from 'node:worker_threads';
import { messageOf, type Warning } from '../../base/diagnostics.js';
import type { SignOptions } from '../../model/signing.js';
import type { RunSetup, TaskBatch, WorkerOutcome, Workers } from './protocol.js';

export interface ThreadData {
  readonly setup: RunSetup;
  readonly plugins: readonly string[];
  readonly sign: SignOptions | undefined;
}
export type ToThread = TaskBatch | { readonly hash: string; readonly blob: Uint8Array };
export type FromThread = { readonly wants: string } | { readonly outcomes: readonly WorkerOutcome[] };

/** The batches queued for each thread: enough that it never waits for the main one. */
const BATCHES_AHEAD = 3;

/** A batch that has been sent and not yet answered. */
interface OpenBatch {
  readonly size: number;
  readonly blobs: ReadonlyMap<string, Uint8Array>;
  finish(outcomes: readonly WorkerOutcome[]): void;
}

/** One thread, which answers its batches in order. Once it has stopped, all of them count as refused. */
class WorkerThread {
  readonly openBatches: OpenBatch[] = [];
  failure: string | undefined;
  readonly worker: Worker;

  constructor(workerData: ThreadData, onFailure: (reason: string) => void) {
    // The build puts this module into a folder of chunks, below the thread's entry.
    this.worker = new Worker(new URL('../thread.js', import.meta.url), { workerData, execArgv: [] });
    this.worker.on('message', (message: FromThread) => {
      if ('outcomes' in message) this.openBatches.shift()!.finish(message.outcomes);
      else this.post({ hash: message.wants, blob: this.openBatches[0]!.blobs.get(message.wants)! });
    });
    this.worker.on('error', (error) => onFailure((this.failure = messageOf(error))));
    this.worker.on('exit', () => {
      this.failure ??= 'The thread has ended.';
      this.refuseAll();
    });
  }

  send(batch: TaskBatch, blobs: OpenBatch['blobs']): Promise<readonly WorkerOutcome[]> {
    return new Promise((finish) => {
      this.openBatches.push({ size: batch.snapshots.length, blobs, finish });
      if (this.failure === undefined) this.post(batch);
      else this.refuseAll();
    });
  }

  private post(message: ToThread): void {
    this.worker.postMessage(message);
  }

  private refuseAll(): void {
    for (const { size, finish } of this.openBatches.splice(0))
      finish(Array.from({ length: size }, () => ({ refused: this.failure! })));
  }
}

/** The worker threads of a run. The main thread renders too, whenever they all have enough to do. */
export class ThreadGroup implements Workers {
  readonly batchSize = 24;
  readonly maxInFlight: number;
  private readonly threads: WorkerThread[];

  constructor(count: number, data: ThreadData, warn: (warning: Warning) => void) {
    const onFailure = (reason: string): void =>
      warn({ code: 'bulk', message: `A thread stopped, and the others took over its records: ${reason}` });
    this.threads = Array.from({ length: count }, () => new WorkerThread(data, onFailure));
    this.maxInFlight = 300 * count;
  }

  hasRoom(): boolean {
    return this.threads.some(
      ({ openBatches, failure }) => failure === undefined && openBatches.length < BATCHES_AHEAD,
    );
  }

  send(batch: TaskBatch, blobs: OpenBatch['blobs']): Promise<readonly WorkerOutcome[]> {
    const load = ({ openBatches, failure }: WorkerThread): number =>
      failure === undefined ? openBatches.length : Infinity;
    return this.threads.reduce((best, other) => (load(other) < load(best) ? other : best)).send(batch, blobs);
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }
}
