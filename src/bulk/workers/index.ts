/**
 * Rendering the records of a bulk run on other threads or machines. Start here: `WorkerPool` decides when to start
 * workers, which are a `ThreadGroup` or, through Redis, a `QueueClient`. `TaskBatcher` sends them snapshots of
 * records, and in each worker a `RecordRenderer` turns those into files.
 */

import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { FanfoldError } from '../../base/diagnostics.js';
import type { Scope } from '../../merge/index.js';
import { VERSION } from '../fingerprint.js';
import type { FilesOptions } from '../options.js';
import type { BulkRun } from '../run.js';
import type { RunSetup, Workers } from './protocol.js';
import { TaskBatcher } from './task-batcher.js';

/** A thread takes about this long to reach its speed, so a shorter run is better off without. */
const WORTH_THREADS_MILLISECONDS = 700;
/** The main thread reads and merges every record, and cannot feed more than these. */
const USEFUL_THREADS = 5;
/** Options that hold functions, which cannot be sent to a worker. */
const CODE_OPTIONS = [
  'helpers',
  'handlebarsHelpers',
  'components',
  'onField',
  'onPageSetup',
  'onLineBreaks',
] as const;

export type TemplateSetup = Pick<RunSetup, 'file' | 'xml' | 'origin' | 'codeHash' | 'pluginHash'>;

/** How many threads a run may have, the main one included. Throws if the options contradict each other. */
export function threadsFor(options: FilesOptions): number {
  const { workers, queue } = options;
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1))
    throw new FanfoldError('usage', `The number of workers must be a whole number above 0, not ${workers}.`);
  if (queue !== undefined && (workers ?? 1) > 1)
    throw new FanfoldError(
      'usage',
      'With a queue, its workers render. Start more of those instead of threads.',
    );
  const code = CODE_OPTIONS.find((name) => options[name] !== undefined);
  if (code && (queue !== undefined || (workers ?? 1) > 1)) {
    throw new FanfoldError('usage', `The option ${code} cannot go to another thread or machine.`, {
      hint: 'Export it from a module, and name that in the option plugins.',
    });
  }
  return workers ?? (code ? 1 : Math.min(USEFUL_THREADS, availableParallelism()));
}

/** Starts a run's workers: at once if they were asked for, and otherwise once the run has lasted long enough. */
export class WorkerPool {
  private workers: Workers | undefined;
  /** When to start the workers, on the clock of `performance.now()`. Infinity for never, or never again. */
  private due: number;
  private first: Scope | undefined;

  constructor(
    private readonly run: BulkRun,
    private readonly template: TemplateSetup,
    private readonly threads: number,
  ) {
    const { queue, workers } = run.options;
    if (queue === undefined && threads === 1) this.due = Infinity;
    else
      this.due =
        queue === undefined && workers === undefined ? performance.now() + WORTH_THREADS_MILLISECONDS : 0;
  }

  /** Called before each record. Gives a batcher once at most: when it starts the workers. */
  readonly startIfDue = (scope: Scope): Promise<TaskBatcher | undefined> | undefined => {
    if (this.due === Infinity) return undefined;
    this.first ??= scope;
    if (performance.now() < this.due) return undefined;
    this.due = Infinity;
    return this.open(this.first);
  };

  async close(): Promise<void> {
    await this.workers?.close();
  }

  private async open(first: Scope): Promise<TaskBatcher | undefined> {
    const { options, recording, context, layout, work, notify } = this.run;
    const { queue, params = {}, locale, missing, strict, plugins = [], sign } = options;
    const { signer } = context;
    const outline = recording.outline(context.merge.plan, first.row, first.frame.columns);
    const values = recording.encode([params, context.now]);
    if (!outline || values === undefined) {
      const message =
        'The data or the parameters hold a stream or an object of a class, which cannot be sent.';
      if (queue !== undefined) throw new FanfoldError('usage', message);
      if (options.workers !== undefined)
        notify({ code: 'bulk', message: `${message} One thread renders them all.` });
      return undefined;
    }
    const place = layout.zip ? undefined : { folder: resolve(layout.folder), workFolder: layout.workFolder };
    const setup = {
      ...this.template,
      version: VERSION,
      values,
      options: { format: this.run.context.options.format, locale, missing, strict },
      signature: signer && { fingerprint: signer.key.fingerprint, details: signer.details },
      outline,
      place,
    };
    this.workers =
      queue === undefined
        ? new (await import('./thread-group.js')).ThreadGroup(
            this.threads - 1,
            { setup, plugins, sign },
            notify,
          )
        : await (await import('./queue-client.js')).QueueClient.open(queue, work.run, setup, notify);
    return new TaskBatcher(this.workers, this.run);
  }
}
