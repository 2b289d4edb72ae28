/** Checks the `-o` argument, and writes one document to a file or to standard output. */

import { extname } from 'node:path';
import { Option } from 'commander';
import { FanfoldError } from '../base/diagnostics.js';
import { outputError } from '../platform/output-file.js';
import { formatFor, FORMATS, type Format } from '../render/formats.js';
import type { Job } from '../render/job.js';
import type { Logger } from './logger.js';

export const formatOption = (): Option =>
  new Option('--format <FORMAT>', 'what to write, where the name of the output does not say').choices(
    FORMATS,
  );

/** Gives the format to write. Throws if the output's name, or a terminal, does not suit that format. */
export function checkOutput(output: string, given?: Format): Format {
  const format = formatFor(given, output);
  const extension = extname(output.replace(/\{\{.*?\}\}/g, 'x')).toLowerCase();
  if (output === '-' && process.stdout.isTTY && format !== 'csv') {
    throw new FanfoldError(
      'usage',
      `${format === 'pdf' ? 'A PDF' : 'A workbook'} cannot be written to a terminal.`,
      {
        hint: 'Name a file with -o, or pipe the output.',
      },
    );
  }
  if (extension !== '' && extension !== `.${format}`) {
    throw new FanfoldError('usage', `Cannot write "${extension}" files.`, {
      hint:
        extension === '.zip'
          ? "Name the files in it too, as in 'out.zip/{{OrderID}}.pdf'."
          : 'End the name of the output with .pdf, .xlsx, .csv or .png.',
    });
  }
  return format;
}

export async function writeToStandardOutput(
  job: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<void> {
  // Each write reports its own failure; without a listener the same error would also end the process.
  process.stdout.on('error', () => undefined);
  for await (const chunk of job) {
    await new Promise<void>((resolve, reject) => {
      process.stdout.write(chunk, (error) =>
        error ? reject(outputError('to standard output', error)) : resolve(),
      );
    });
  }
}

/** Runs a job into one file, or into standard output for `-`, with its warnings, progress and closing line. */
export async function writeJob(job: Job, output: string, logger: Logger): Promise<void> {
  job.on('warning', logger.warning).on('pageEnd', () => logger.progress(() => job.summary));
  // A worksheet may hold all the records, so progress by pages would not move.
  if (process.stderr.isTTY && /\.(xlsx|csv)$/i.test(output))
    job.on('recordEnd', () => logger.progress(() => job.summary));
  await (output === '-' ? writeToStandardOutput(job) : job.toFile(output));
  logger.finish(output === '-' ? 'standard output' : output, job.summary);
}
