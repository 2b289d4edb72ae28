/** The state that everything in one data session shares, and the clean-up at its end. */

import { FanfoldError, type Warning } from '../base/diagnostics.js';
import type { ScratchFile } from '../platform/scratch-file.js';
import { SPILL_BYTES } from './limits.js';
import type { SessionOptions } from './session-types.js';

export interface Resource {
  close(): Promise<void> | void;
}

/** Holds a data session's options, warnings and temporary file, and everything that must be closed at its end. */
export class DataContext {
  readonly spillBytes: number;
  private readonly resources = new Set<Resource>();
  private readonly warned = new Set<string>();
  private scratchFile: Promise<ScratchFile> | undefined;
  private closed = false;

  constructor(readonly options: SessionOptions) {
    this.spillBytes = options.spillBytes ?? SPILL_BYTES;
  }

  /** Has a resource closed when the session ends, or at once if it has ended already. */
  track<T extends Resource>(resource: T): T {
    if (this.closed) void closeQuietly(resource);
    else this.resources.add(resource);
    return resource;
  }

  /** Forgets a resource that has closed itself. */
  release(resource: Resource): void {
    this.resources.delete(resource);
  }

  /** If the data is secret, removes the quoted line of the file from an error. Returns the error for rethrowing. */
  redact<T>(error: T): T {
    if (this.options.isSecret && error instanceof FanfoldError && error.location)
      error.location = { ...error.location, source: undefined };
    return error;
  }

  /** Warns once, however often a file is read. */
  warn(warning: Warning): void {
    const identity = `${warning.location?.file}:${warning.message}`;
    if (this.warned.has(identity)) return;
    this.warned.add(identity);
    this.options.warn(warning);
  }

  /** The session's one temporary file. */
  scratch(): Promise<ScratchFile> {
    return (this.scratchFile ??= import('../platform/scratch-file.js').then(({ ScratchFile }) =>
      this.track(new ScratchFile()),
    ));
  }

  checkRunning(): void {
    if (this.closed || this.options.signal?.aborted) throw this.abortError();
  }

  /** Stops waiting for `work` when the run is aborted. */
  unlessAborted<T>(work: Promise<T>): Promise<T> {
    const { signal } = this.options;
    if (!signal) return work;
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(this.abortError());
      if (signal.aborted) abort();
      signal.addEventListener('abort', abort, { once: true });
      void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    });
  }

  /** Lets timers and abort signals through during long synchronous work. */
  async yieldToEventLoop(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
    this.checkRunning();
  }

  async close(): Promise<void> {
    this.closed = true;
    // Last in, first out: cursors close before their connection.
    for (const resource of [...this.resources].reverse()) await closeQuietly(resource);
    this.resources.clear();
  }

  private abortError(): FanfoldError {
    return new FanfoldError('aborted', 'The run was stopped.', { cause: this.options.signal?.reason });
  }
}

/** A failure to clean up must not hide the result of the run. */
export async function closeQuietly(resource: Resource): Promise<void> {
  try {
    await resource.close();
  } catch {
    return;
  }
}
