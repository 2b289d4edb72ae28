import { Worker } from 'node:worker_threads';
import { messageOf, type Warning } from '../../base/diagnostics.js';
import type { SignOptions } from '../../model/signing.js';
import type { Brief, Crew, Outcome, Shipment } from './protocol.js';

export interface ThreadData {
  readonly brief: Brief;
  readonly plugins: readonly string[];
  readonly sign: SignOptions | undefined;
}
export type ToThread = Shipment | { readonly hash: string; readonly blob: Uint8Array };
export type FromThread = { readonly wants: string } | { readonly outcomes: readonly Outcome[] };

/** Enough that a thread never waits for the main one. */
const SHIPMENTS_AHEAD = 3;

interface Errand {
  readonly size: number;
  readonly blobs: ReadonlyMap<string, Uint8Array>;
  finish(outcomes: readonly Outcome[]): void;
}

class Thread {
  readonly errands: Errand[] = [];
  failure: string | undefined;
  readonly worker: Worker;

  constructor(workerData: ThreadData, onFailure: (reason: string) => void) {
    // The build puts this module into a folder of chunks, below the thread's entry.
    this.worker = new Worker(new URL('../thread.js', import.meta.url), { workerData, execArgv: [] });
    this.worker.on('message', (message: FromThread) => {
      if ('outcomes' in message) this.errands.shift()!.finish(message.outcomes);
      else this.post({ hash: message.wants, blob: this.errands[0]!.blobs.get(message.wants)! });
    });
    this.worker.on('error', (error) => onFailure((this.failure = messageOf(error))));
    this.worker.on('exit', () => {
      this.failure ??= 'The thread has ended.';
      this.refuseAll();
    });
  }

  send(shipment: Shipment, blobs: Errand['blobs']): Promise<readonly Outcome[]> {
    return new Promise((finish) => {
      this.errands.push({ size: shipment.parcels.length, blobs, finish });
      if (this.failure === undefined) this.post(shipment);
      else this.refuseAll();
    });
  }

  private post(message: ToThread): void {
    this.worker.postMessage(message);
  }

  private refuseAll(): void {
    for (const { size, finish } of this.errands.splice(0))
      finish(Array.from({ length: size }, () => ({ refused: this.failure! })));
  }
}

/** Threads beside the main one, which renders too whenever they have enough to do. */
export class Threads implements Crew {
  readonly shipmentSize = 24;
  readonly window: number;
  private readonly threads: Thread[];

  constructor(count: number, data: ThreadData, warn: (warning: Warning) => void) {
    const onFailure = (reason: string): void =>
      warn({ code: 'bulk', message: `A thread stopped, and the others took over its records: ${reason}` });
    this.threads = Array.from({ length: count }, () => new Thread(data, onFailure));
    this.window = 300 * count;
  }

  hasRoom(): boolean {
    return this.threads.some(
      ({ errands, failure }) => failure === undefined && errands.length < SHIPMENTS_AHEAD,
    );
  }

  send(shipment: Shipment, blobs: Errand['blobs']): Promise<readonly Outcome[]> {
    const load = ({ errands, failure }: Thread): number =>
      failure === undefined ? errands.length : Infinity;
    return this.threads
      .reduce((best, other) => (load(other) < load(best) ? other : best))
      .send(shipment, blobs);
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }
}
