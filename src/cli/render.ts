/** `fanfold render`: its flags, and the choice between one file, a bulk run and PNG files. */

import type { Command } from 'commander';
import { FanfoldError } from '../base/diagnostics.js';
import { openData } from '../data/index.js';
import { loadTemplate } from '../load/index.js';
import { integerFrom } from '../model/vocabulary/types.js';
import { render } from '../render/index.js';
import { addBulkFlags, checkBulkFlags, type RenderFlags } from './bulk-flags.js';
import { addCommonFlags, addTemplateFlags, parsedAs, readSettingsOf, renderOptionsOf } from './flags.js';
import { Logger } from './logger.js';
import { checkOutput, formatOption, writeJob } from './output.js';
import { addSignFlags } from './sign-flags.js';
import { STATUS, type Status } from './status.js';

export function addRenderCommand(
  program: Command,
  signal: AbortSignal,
  setStatus: (status: Status) => void,
): void {
  const command = program
    .command('render')
    .description('merge a template with data into one file, or into a file for each record')
    .argument('<TEMPLATE>', 'an XML, TSX or JSX template, a Word document, or a PDF form')
    .requiredOption(
      '-o, --output <OUT>',
      "a file, - for standard output, or a pattern such as 'out/{{OrderID}}.pdf'; .xlsx and .csv give a spreadsheet, .png a picture of each page",
    )
    .addOption(formatOption())
    .option('--dpi <N>', 'the resolution of PNG output (default: 150)', parsedAs(integerFrom(10, 2400)));
  addSignFlags(addBulkFlags(addCommonFlags(addTemplateFlags(command)))).action(
    async (path: string, flags: RenderFlags) => setStatus(await run(path, flags, signal)),
  );
}

async function run(path: string, flags: RenderFlags, signal: AbortSignal): Promise<Status> {
  const { output } = flags;
  const isPng = /\.png$/i.test(output);
  const format = isPng ? 'pdf' : checkOutput(output, flags.format);
  if (!isPng && flags.dpi !== undefined)
    throw new FanfoldError('usage', '--dpi needs an output that ends with .png.');
  const isPattern = output.includes('{{');
  checkBulkFlags(flags, isPattern);
  const logger = new Logger(flags.quiet, format);
  try {
    if (isPng) return await (await import('./png-output.js')).writePngFiles(path, flags, logger, signal);
    if (isPattern || flags.volumePages !== undefined) {
      const bulk = await import('./bulk.js');
      return await (isPattern ? bulk.writeFiles : bulk.writeVolumes)(path, flags, logger, signal);
    }
    const options = await renderOptionsOf(flags, signal);
    const template = await loadTemplate(path, options);
    const data = flags.data && (await openData(flags.data, readSettingsOf(flags)));
    await writeJob(render(template, data, { ...options, format }), output, logger);
    return STATUS.ok;
  } finally {
    logger.write('');
  }
}
