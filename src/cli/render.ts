import { InvalidArgumentError, type Command } from 'commander';
import { isPattern } from '../batch/file-names.js';
import { renderFiles } from '../batch/files.js';
import { openData } from '../data/index.js';
import { render } from '../render/render.js';
import { loadTemplate } from '../load.js';
import { Console } from './console.js';
import {
  addCommonFlags,
  addTemplateFlags,
  readSettingsOf,
  renderOptionsOf,
  type TemplateFlags,
} from './flags.js';
import { counted } from './messages.js';
import { checkOutput, writeJob } from './output.js';

interface Flags extends TemplateFlags {
  readonly output: string;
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
    .requiredOption(
      '-o, --output <OUT>',
      "a file, - for standard output, or a pattern such as 'out/{{OrderID}}.pdf'",
    )
    .option('--workers <N>', 'the number of threads', oneWorker);
  addCommonFlags(addTemplateFlags(command)).action((path: string, flags: Flags) => run(path, flags, signal));
}

async function run(path: string, flags: Flags, signal: AbortSignal): Promise<void> {
  const { output } = flags;
  checkOutput(output);
  const console = new Console(flags.quiet);
  const options = await renderOptionsOf(flags, signal);
  try {
    const template = await loadTemplate(path, options);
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
