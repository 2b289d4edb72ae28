/**
 * Turns a template and data into files. `render` and `renderEach` are the library's two ways in, and both
 * give jobs whose bytes come from `produce`. To follow the work, start at pipeline.ts; resources.ts decides
 * which files and URLs a template may read.
 */
import type { Warning } from '../base/diagnostics.js';
import type { DataInput, Row } from '../data/index.js';
import type { Scope } from '../merge/index.js';
import { openRenderContext, orAborted, type RenderContext } from './context.js';
import { Reporter } from './events.js';
import { formatFor } from './formats.js';
import { Job } from './job.js';
import type { RenderOptions } from './options.js';
import { dataGuardFor } from './overwrite-guard.js';
import { produce } from './pipeline.js';
import type { Template } from './template.js';

/** All the records as one document. */
export function render(template: Template, data?: DataInput, options: RenderOptions = {}): Job {
  return new Job(options, async function* (reporter) {
    let context: RenderContext | undefined;
    try {
      const format = formatFor(options.format, reporter.destination);
      context = await openRenderContext(
        template,
        data,
        { ...options, format },
        { warn: reporter.warn, filePerRecord: false, onFile: dataGuardFor(reporter.destination) },
      );
      yield* produce(context, reporter);
    } catch (error) {
      // However an abort surfaced, the caller gets the signal's reason.
      options.signal?.throwIfAborted();
      throw error;
    } finally {
      await context?.session.close();
    }
  });
}

export interface RecordJob {
  readonly record: Row;
  /** From 1. */
  readonly number: number;
  readonly key: string | undefined;
  readonly job: Job;
}

export interface EachOptions extends RenderOptions {
  /** Receives the warnings that belong to no one record. */
  readonly onWarning?: (warning: Warning) => void;
}

/** A document for each record of the outermost region. The data stays open until the loop and its started jobs end. */
export async function* renderEach(
  template: Template,
  data?: DataInput,
  options: EachOptions = {},
): AsyncGenerator<RecordJob, void> {
  for await (const { scope, job } of eachRecord(template, data, options)) {
    yield { record: scope.row, number: scope.index + 1, key: scope.describe()?.key, job };
  }
}

/** @internal */
export async function* eachRecord(
  template: Template,
  data: DataInput | undefined,
  options: EachOptions,
): AsyncGenerator<{ scope: Scope; job: Job }, void> {
  const { signal, onWarning } = options;
  const general = new Reporter(options.strict ?? false);
  if (onWarning) general.add('warning', onWarning);
  const context = await openRenderContext(template, data, options, {
    warn: general.warn,
    filePerRecord: true,
    usesRecords: true,
  });
  // The loop and each started job use the data, and the last to end closes it.
  let users = 1;
  const leave = async (): Promise<void> => {
    if (--users === 0) await context.session.close();
  };
  const jobFor = (scope: Scope): Job =>
    new Job(options, async function* (reporter) {
      formatFor(options.format ?? 'pdf', reporter.destination);
      users++;
      try {
        yield* produce(context, reporter, scope);
      } finally {
        await leave();
      }
    });
  try {
    const records = context.merge.records({ warn: general.warn, record() {} });
    for (
      let next = await orAborted(records.next(), signal);
      !next.done;
      next = await orAborted(records.next(), signal)
    ) {
      yield { scope: next.value, job: jobFor(next.value) };
    }
    await context.merge.finish();
  } finally {
    await leave();
  }
}
