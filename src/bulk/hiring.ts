import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import type { Scope } from '../merge/index.js';
import { FanfoldError } from '../base/diagnostics.js';
import type { Brief, Crew } from './workers/protocol.js';
import { VERSION } from './fingerprint.js';
import type { FilesOptions } from './options.js';
import type { Run } from './run.js';
import { Shipping } from './shipping.js';

/** A thread takes about this long to reach its speed, so a shorter run is better off without. */
const WORTH_THREADS_MILLISECONDS = 700;
/** The main thread reads and merges every record, and cannot feed more than these. */
const USEFUL_THREADS = 5;
const CODE_OPTIONS = ['helpers', 'components', 'onField', 'onPageSetup', 'onLineBreaks'] as const;

export type TemplateBrief = Pick<Brief, 'file' | 'xml' | 'origin' | 'codeHash' | 'pluginHash'>;

/** How many threads a run may have. */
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

/** Brings in a crew when its time has come. */
export class Hiring {
  private crew: Crew | undefined;
  private due: number;
  private first: Scope | undefined;

  constructor(
    private readonly run: Run,
    private readonly template: TemplateBrief,
    private readonly threads: number,
  ) {
    const { queue, workers } = run.options;
    if (queue === undefined && threads === 1) this.due = Infinity;
    else
      this.due =
        queue === undefined && workers === undefined ? performance.now() + WORTH_THREADS_MILLISECONDS : 0;
  }

  readonly hire = (scope: Scope): Promise<Shipping | undefined> | undefined => {
    if (this.due === Infinity) return undefined;
    this.first ??= scope;
    if (performance.now() < this.due) return undefined;
    this.due = Infinity;
    return this.open(this.first);
  };

  async close(): Promise<void> {
    await this.crew?.close();
  }

  private async open(first: Scope): Promise<Shipping | undefined> {
    const { options, recording, reading, layout, work, notify } = this.run;
    const { queue, params = {}, locale, missing, strict, plugins = [], sign } = options;
    const { signer } = reading;
    const outline = recording.outline(reading.merge.plan, first.row, first.frame.columns);
    const values = recording.encode([params, reading.now]);
    if (!outline || values === undefined) {
      const message =
        'The data or the parameters hold a stream or an object of a class, which cannot be sent.';
      if (queue !== undefined) throw new FanfoldError('usage', message);
      if (options.workers !== undefined)
        notify({ code: 'bulk', message: `${message} One thread renders them all.` });
      return undefined;
    }
    const place = layout.zip ? undefined : { folder: resolve(layout.folder), workFolder: layout.workFolder };
    const brief = {
      ...this.template,
      version: VERSION,
      values,
      options: { format: this.run.reading.options.format, locale, missing, strict },
      signature: signer && { fingerprint: signer.key.fingerprint, details: signer.details },
      outline,
      place,
    };
    this.crew =
      queue === undefined
        ? new (await import('./workers/threads.js')).Threads(
            this.threads - 1,
            { brief, plugins, sign },
            notify,
          )
        : await (await import('./workers/queue.js')).QueueCrew.open(queue, work.run, brief, notify);
    return new Shipping(this.crew, this.run);
  }
}
