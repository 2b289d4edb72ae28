/** Runs `fanfold render` into PNG files, by rendering a PDF and rasterising its pages. */

import { setImmediate as pause } from 'node:timers/promises';
import { counted, FanfoldError, locate } from '../base/diagnostics.js';
import { settle } from '../base/pending.js';
import { FileNames } from '../bulk/file-names.js';
import { openData } from '../data/index.js';
import { loadTemplate } from '../load/index.js';
import { helpersOf } from '../merge/index.js';
import { writeWhole } from '../platform/output-file.js';
import { Rasteriser } from '../platform/rasteriser.js';
import { eachRecord, render } from '../render/index.js';
import type { Job } from '../render/job.js';
import { OverwriteGuard } from '../render/overwrite-guard.js';
import type { RenderFlags } from './bulk-flags.js';
import { readSettingsOf, renderOptionsOf } from './flags.js';
import type { Logger } from './logger.js';
import { statusOfRecords, type Status } from './status.js';

const DEFAULT_DPI = 150;
const FOR_PDF_ONLY = /^(format|resume|only|manifest|queue|volumePages|smtp|mail[A-Z]\w*|resend|sign\w*)$/;

function checkFlags(flags: RenderFlags): void {
  const name = Object.keys(flags).find(
    (key) => FOR_PDF_ONLY.test(key) || (key === 'workers' && flags.workers !== 1),
  );
  const flag = name?.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  if (flag) throw new FanfoldError('usage', `--${flag} works with PDF output, and not with PNG.`);
  if (/\.zip[\\/]/i.test(flags.output))
    throw new FanfoldError('usage', 'PNG files cannot be written into a ZIP file.');
}

async function* once(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  yield bytes;
}

/** A picture for each page: `page.png` for a document of one, and otherwise `page-1.png`, `page-2.png`… */
export async function writePngFiles(
  path: string,
  flags: RenderFlags,
  logger: Logger,
  signal: AbortSignal,
): Promise<Status> {
  checkFlags(flags);
  const { output, dpi = DEFAULT_DPI } = flags;
  const overwriteGuard = new OverwriteGuard();
  const options = { ...(await renderOptionsOf(flags, signal)), forPictures: true, overwriteGuard };
  const template = await loadTemplate(path, options);
  const data = flags.data && (await openData(flags.data, readSettingsOf(flags)));
  const rasteriser = await Rasteriser.load();
  const totals = { records: 0, pages: 0, bytes: 0 };
  const written = new Map<string, string>();

  const write = async (job: Job, name: string): Promise<void> => {
    const pdf = await job.on('warning', logger.warning).toBytes();
    for await (const { number, pageCount, png } of rasteriser.pagesOf(pdf, dpi)) {
      const file = pageCount === 1 ? name : name.replace(/(?=\.png$)/i, `-${number}`);
      if (written.has(file.toLowerCase()))
        throw new FanfoldError('duplicate-key', `An earlier record has already been written to "${file}".`);
      overwriteGuard.checkOutput(file);
      await writeWhole(file, once(png));
      written.set(file.toLowerCase(), file);
      totals.pages++;
      totals.bytes += png.length;
      logger.progress(() => totals);
      await pause();
      signal.throwIfAborted();
    }
    totals.records += job.summary.records;
  };

  let failed = 0;
  if (!output.includes('{{')) await write(render(template, data, options), output);
  else {
    const names = new FileNames(output, helpersOf(options), '');
    for await (const { scope, job } of eachRecord(template, data, {
      ...options,
      onWarning: logger.warning,
    })) {
      try {
        await write(job, await settle(() => names.nameFor(scope)));
      } catch (error) {
        if (!(error instanceof FanfoldError) || ['output', 'database'].includes(error.code)) throw error;
        // A record that prints nothing gets no file.
        if (error.code === 'no-records') continue;
        logger.error(locate(error, undefined, scope.describe()) as FanfoldError);
        failed++;
      }
    }
  }
  const files = [...written.values()];
  const range = files.length > 1 ? `${files[0]} to ${files.at(-1)}` : files[0];
  logger.finish(range ?? counted(0, 'file'), totals, failed);
  return statusOfRecords(written.size, failed);
}
