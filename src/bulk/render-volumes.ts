/**
 * Writes many records into numbered PDF files of limited length. Each record is laid out twice: alone, to count
 * its pages and catch its errors, and then as a part of its volume.
 */

import { existsSync } from 'node:fs';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { FanfoldError } from '../base/diagnostics.js';
import { settle } from '../base/pending.js';
import type { DataInput } from '../data/index.js';
import type { Scope } from '../merge/index.js';
import { openRenderContext, orAborted, type RenderContext } from '../render/context.js';
import { Reporter } from '../render/events.js';
import { formatFor } from '../render/formats.js';
import { Job } from '../render/job.js';
import { layOut, produce } from '../render/pipeline.js';
import type { Template } from '../render/template.js';
import { FailureCounter } from './failures.js';
import type { VolumeOptions, VolumesSummary } from './options.js';
import { RecordKeys } from './record-keys.js';

/** Lays a record out alone, to learn its length before it joins a volume. */
async function measure(
  context: RenderContext,
  scope: Scope,
): Promise<{ pages: number; startsOnOddPage: boolean }> {
  const reporter = new Reporter(context.options.strict ?? false);
  reporter.add('warning', () => undefined);
  const { document, outputs } = layOut(context, reporter, scope);
  const startsOnOddPage = await settle(() => {
    let index = 0;
    while (document.parts.at(index)?.kind.startsWith('record-')) index++;
    const first = document.parts.at(index);
    return first?.kind === 'section' && first.start === 'odd-page';
  });
  let pages = 0;
  for (const output of outputs) {
    if (output instanceof Promise) await orAborted(output, context.options.signal);
    else if (output.kind === 'page') pages++;
  }
  context.merge.checkRecords(1, pages);
  return { pages, startsOnOddPage };
}

export async function renderVolumes(
  template: Template,
  data: DataInput | undefined,
  options: VolumeOptions,
): Promise<VolumesSummary> {
  const { output, pages: maxPages, signal, onWarning } = options;
  if (!Number.isInteger(maxPages) || maxPages < 1)
    throw new FanfoldError('usage', `The pages of a volume must be a whole number above 0, not ${maxPages}.`);
  if (typeof output !== 'string' || output === '-' || output.includes('{{'))
    throw new FanfoldError('usage', 'Volumes are numbered after one file name, such as print.pdf.');
  if (formatFor(options.format, output) !== 'pdf')
    throw new FanfoldError('usage', 'Volumes are PDF files. A spreadsheet has no pages to count.');
  const nameOf = (number: number): string =>
    `${output.replace(/\.pdf$/i, '')}-${String(number).padStart(3, '0')}.pdf`;
  const runReporter = new Reporter(options.strict ?? false);
  if (onWarning) runReporter.add('warning', onWarning);
  const { warn } = runReporter;
  const summary: VolumesSummary = {
    records: 0,
    pages: 0,
    bytes: 0,
    warnings: 0,
    failed: 0,
    skipped: 0,
    volumes: 0,
  };
  const failures = new FailureCounter(summary, options);
  const context = await openRenderContext(template, data, options, {
    warn,
    filePerRecord: true,
    holdsBadRows: true,
  });

  const write = async (records: Scope[]): Promise<void> => {
    const file = nameOf(++summary.volumes);
    const job = new Job(options, (reporter) => produce(context, reporter, records));
    const { pages, bytes } = await job.on('warning', warn).toFile(file);
    summary.pages += pages;
    summary.bytes += bytes;
    options.onVolume?.({ file, records: records.length, pages });
    if (pages > maxPages)
      warn({
        code: 'bulk',
        message: `"${file}" has ${pages} pages, since a record is never split.`,
        record: records.at(-1)!.describe(),
      });
  };

  try {
    let records: Scope[] = [];
    let used = 0;
    const keys = new RecordKeys();
    for await (const scope of context.merge.records({ warn, record() {} }, (error, row) =>
      failures.note(error, row),
    )) {
      const size = await settle(() => keys.claim(scope))
        .then(() => measure(context, scope))
        .catch((error: unknown) => void failures.note(error, scope));
      if (scope.index % 16 === 0) await yieldToEventLoop();
      signal?.throwIfAborted();
      if (!size) continue;
      if (size.startsOnOddPage) used += used % 2;
      if (used > 0 && used + size.pages > maxPages) {
        await write(records);
        [records, used] = [[], 0];
      }
      records.push(scope);
      used += size.pages;
      summary.records++;
    }
    if (records.length > 0) await write(records);
    await context.merge.finish();
    const stale = nameOf(summary.volumes + 1);
    if (existsSync(stale))
      warn({ code: 'bulk', message: `"${stale}" is from an earlier run, and no part of this one.` });
    return { ...summary, warnings: runReporter.summary.warnings };
  } finally {
    await context.session.close();
  }
}
