/** Runs `fanfold render` into many files, and reports the progress and the outcome. */

import { counted } from '../base/diagnostics.js';
import { countRecords } from '../bulk/count-records.js';
import { renderVolumes, type BulkSummary, type FilesSummary, type MailOptions } from '../bulk/index.js';
import { renderFiles } from '../bulk/render-files.js';
import { openData } from '../data/index.js';
import { loadTemplate } from '../load/index.js';
import type { RenderFlags } from './bulk-flags.js';
import { readSettingsOf, renderOptionsOf } from './flags.js';
import type { Logger } from './logger.js';
import { withoutControls } from './messages.js';
import { canBeCounted, ProgressEstimator } from './progress.js';
import { signOptionsOf } from './sign-flags.js';
import { STATUS, statusOfRecords, type Status } from './status.js';
import { tuneForThreads } from './v8-flags.js';

const SHOWN_FAILURES = 100;

function mailOptionsOf({
  smtp,
  mailDryRun: dryRun,
  mailFrom: from,
  mailRate: rate,
  resend,
}: RenderFlags): MailOptions | undefined {
  return smtp !== undefined || dryRun ? { smtp, dryRun, from, rate, resend } : undefined;
}

function reportOutcome(
  destination: string,
  summary: BulkSummary & { kept?: number },
  logger: Logger,
): Status {
  const { skipped, kept = 0, failed, records } = summary;
  if (skipped > 0) logger.write(`${counted(skipped, 'record')} printed nothing, and got no file.\n`);
  if (kept > 0) logger.note(`Kept ${counted(kept, 'file')} from the earlier run.`);
  logger.finish(destination, summary, failed);
  return statusOfRecords(records + kept, failed);
}

function reportMail(
  { sent, earlier, outdated, failed, without, inDoubt }: FilesSummary['mail'],
  dryRun: boolean,
  logger: Logger,
): Status {
  logger.note(
    dryRun
      ? `Wrote ${counted(sent, 'message')} as .eml, and sent none.`
      : `Sent ${counted(sent, 'message')}.`,
  );
  if (earlier > 0) logger.note(`An earlier run mailed ${counted(earlier, 'record')}.`);
  if (outdated > 0) {
    logger.write(`${counted(outdated, 'record')} got another document then, and no message now.\n`);
    logger.write('  hint: A new mailing needs a --manifest of its own.\n');
  }
  if (without > 0) logger.write(`${counted(without, 'record')} had no <email>. The manifest lists them.\n`);
  if (failed > 0) logger.write(`${counted(failed, 'message')} failed.\n`);
  for (const { key, to } of inDoubt)
    logger.write(withoutControls(`In doubt: the message for ${key} to ${to}\n`));
  if (inDoubt.length > 0)
    logger.write("  hint: Look in the mail server's log. To send one again, add --resume --resend KEY.\n");
  return failed + outdated + inDoubt.length > 0 ? STATUS.partlyFailed : STATUS.ok;
}

/** Writes a file for each record, and mails it if asked. */
export async function writeFiles(
  path: string,
  flags: RenderFlags,
  logger: Logger,
  signal: AbortSignal,
): Promise<Status> {
  const { output, param: params, locale, limit, strict, missing, allow, plugin: plugins } = flags;
  const { workers, resume, only, manifest, queue } = flags;
  const data = flags.data && (await openData(flags.data, readSettingsOf(flags)));
  const count = async (stop: AbortSignal): Promise<number> => {
    const options = await renderOptionsOf(flags, stop);
    return countRecords(await loadTemplate(path, options), data, options);
  };
  const progress = new ProgressEstimator(
    !flags.quiet && !only && flags.data?.every(canBeCounted) ? count : undefined,
  );
  const mail = mailOptionsOf(flags);
  let [failures, threaded] = [0, false];
  try {
    const summary = await renderFiles(path, data, {
      ...{ output, params, locale, limit, strict, missing, allow, plugins, signal },
      ...{ workers, resume, only, manifest, queue, mail },
      format: flags.format,
      flatten: flags.flatten,
      bookmarks: flags.bookmarks,
      sign: signOptionsOf(flags),
      onWarning: logger.warning,
      onFailure(error) {
        if (++failures <= SHOWN_FAILURES) logger.error(error);
        else if (failures === SHOWN_FAILURES + 1)
          logger.write('Further failures are in the manifest only.\n');
      },
      onProgress({ records, kept, failed, skipped, delegated }) {
        if (delegated > 0 && !threaded) {
          threaded = true;
          tuneForThreads();
        }
        logger.status(() => progress.describe(records + kept + failed + skipped, failed));
      },
    });
    const ofFiles = reportOutcome(counted(summary.records, 'file'), summary, logger);
    const ofMail = mail ? reportMail(summary.mail, mail.dryRun ?? false, logger) : STATUS.ok;
    return ofFiles === STATUS.ok ? ofMail : ofFiles;
  } catch (error) {
    if (signal.aborted && !/\.zip[/\\]/i.test(output)) logger.write('To go on from here, add --resume.\n');
    throw error;
  } finally {
    progress.stop();
  }
}

/** Writes one document as several files of at most `--volume-pages` pages. */
export async function writeVolumes(
  path: string,
  flags: RenderFlags,
  logger: Logger,
  signal: AbortSignal,
): Promise<Status> {
  const options = await renderOptionsOf(flags, signal);
  const template = await loadTemplate(path, options);
  const data = flags.data && (await openData(flags.data, readSettingsOf(flags)));
  const summary = await renderVolumes(template, data, {
    ...options,
    format: flags.format,
    output: flags.output,
    pages: flags.volumePages!,
    onWarning: logger.warning,
    onFailure: logger.error,
    onVolume: ({ file, records, pages }) =>
      logger.note(`${file}: ${counted(records, 'record')}, ${counted(pages, 'page')}`),
  });
  return reportOutcome(counted(summary.volumes, 'volume'), summary, logger);
}
