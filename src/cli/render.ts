import { InvalidArgumentError, Option, type Command } from 'commander';
import { isPattern } from '../batch/file-names.js';
import { renderFiles } from '../batch/files.js';
import { openData } from '../data/index.js';
import { render } from '../render/render.js';
import { loadTemplate } from '../load.js';
import { Console } from './console.js';
import { addCommonFlags, readSettingsOf, repeatable, type CommonFlags } from './flags.js';
import { counted } from './messages.js';
import { checkOutput, writeJob } from './output.js';

interface Flags extends CommonFlags {
  readonly output: string;
  readonly data?: string[];
  readonly allow?: string[];
  readonly missing?: 'error' | 'blank';
}

function oneWorker(text: string): number {
  if (text !== '1') throw new InvalidArgumentError('Rendering runs on one thread, so it must be 1.');
  return 1;
}

export function addRenderCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command('render')
    .description('merge a template with data into one PDF, or into a file for each record')
    .argument('<TEMPLATE>', 'an XML, TSX or JSX template')
    .option(
      '-d, --data <SOURCE>',
      'a file, a folder, NAME=FILE, a database URL, or - for standard input (repeatable)',
      repeatable,
    )
    .requiredOption(
      '-o, --output <OUT>',
      "a file, - for standard output, or a pattern such as 'out/{{OrderID}}.pdf'",
    )
    .option(
      '--allow <PATH_OR_ORIGIN>',
      'a further folder for merged paths, or an origin to fetch from (repeatable)',
      repeatable,
    )
    .addOption(
      new Option('--missing <RULE>', 'what printing a field that does not exist does').choices([
        'error',
        'blank',
      ]),
    )
    .option('--workers <N>', 'the number of threads', oneWorker);
  addCommonFlags(command).action((path: string, flags: Flags) => run(path, flags, signal));
}

async function run(path: string, flags: Flags, signal: AbortSignal): Promise<void> {
  const { output, param: params, locale, limit, strict, missing, allow } = flags;
  checkOutput(output);
  const console = new Console(flags.quiet);
  const options = { params, locale, limit, strict, missing, allow, signal };
  try {
    const template = await loadTemplate(path);
    const data = flags.data && (await openData(flags.data, readSettingsOf(flags)));
    if (!isPattern(output)) return await writeJob(render(template, data, options), output, console);
    const summary = await renderFiles(template, data, output, {
      ...options,
      onWarning: console.warning,
      onFailure: console.error,
      onProgress: (totals) => console.progress(() => totals),
    });
    if (summary.skipped > 0)
      console.write(`${counted(summary.skipped, 'record')} printed nothing, and got no file.\n`);
    console.finish(counted(summary.records, 'file'), summary, summary.failed);
    if (summary.failed > 0) process.exitCode = summary.records > 0 ? 3 : 1;
  } finally {
    console.write('');
  }
}
