/** Calls the preview's engine in a worker thread, and replaces a thread that has died or hung. */

import { setTimeout as delay } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../base/diagnostics.js';
import type { CallMessage, Calls, ReplyMessage } from '../calls.js';
import type { Problem } from '../protocol.js';

/** A thread that does not answer a ping within this time is taken to be in an endless loop. */
const PING_TIMEOUT_MILLISECONDS = 3000;

export interface ThreadSettings {
  readonly entry: URL;
  readonly data: unknown;
}

/** A call that failed in the thread, or whose thread ended. */
export class CallFailure extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

interface Waiting {
  resolve(output: never): void;
  reject(failure: CallFailure): void;
  onProgress?(progress: never): void;
}

/** A worker thread that starts on first use. A template that crashes, exits or never returns costs only this thread. */
export class EngineThread {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, Waiting>();
  private calls = 0;

  constructor(private readonly settings: ThreadSettings) {}

  call<Name extends keyof Calls>(
    name: Name,
    input: Calls[Name]['input'],
    signal?: AbortSignal,
    onProgress?: (progress: Calls[Name]['progress']) => void,
  ): Promise<Calls[Name]['output']> {
    const worker = (this.worker ??= this.start());
    const send = (message: CallMessage): void => worker.postMessage(message);
    const id = ++this.calls;
    send({ id, name, input });
    signal?.addEventListener('abort', () => send({ id, cancel: true }), { once: true });
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject, onProgress }));
  }

  /** Ends the thread if it is stuck. The next call starts another. */
  async stopIfStuck(): Promise<void> {
    const { worker } = this;
    if (!worker || this.waiting.size === 0) return;
    const answer = this.call('ping', undefined).catch(() => undefined);
    const outcome = await Promise.race([answer, delay(PING_TIMEOUT_MILLISECONDS, 'stuck', { ref: false })]);
    if (outcome === 'stuck') this.end(worker, 'The template did not finish, and was stopped.');
  }

  stop(): void {
    if (this.worker) this.end(this.worker, 'The render was stopped.');
  }

  private start(): Worker {
    const worker = new Worker(this.settings.entry, { workerData: this.settings.data });
    return worker
      .on('message', (message: ReplyMessage) => {
        const waiting = this.waiting.get(message.id);
        if ('progress' in message) return waiting?.onProgress?.(message.progress as never);
        this.waiting.delete(message.id);
        if ('failure' in message) waiting?.reject(new CallFailure(message.failure));
        else waiting?.resolve(message.output as never);
      })
      .on('error', (error) => this.end(worker, `The template's code failed: ${messageOf(error)}`))
      .on('exit', (status) => this.end(worker, `The template's code exited with status ${status}.`));
  }

  private end(worker: Worker, message: string): void {
    if (worker !== this.worker) return;
    this.worker = undefined;
    void worker.terminate();
    for (const { reject } of this.waiting.values()) reject(new CallFailure({ severity: 'error', message }));
    this.waiting.clear();
  }
}
