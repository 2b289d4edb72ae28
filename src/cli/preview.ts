/** `fanfold preview`: its flags. */

import type { Command } from 'commander';
import { integerFrom } from '../model/vocabulary/types.js';
import { addCommonFlags, addTemplateFlags, parsedAs } from './flags.js';
import type { PreviewFlags } from './preview-run.js';

export function addPreviewCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command('preview')
    .description('show the pages in a browser, and refresh them on every change')
    .argument('<TEMPLATE>', 'a template; without --data, its sample data is used, or made-up records')
    .option(
      '--port <N>',
      'the port on this computer, or 0 for any (default: the first free one from 4780)',
      parsedAs(integerFrom(0, 65_535)),
    )
    .option('--no-open', 'print the address without opening a browser');
  addCommonFlags(addTemplateFlags(command)).action(async (path: string, flags: PreviewFlags) =>
    (await import('./preview-run.js')).runPreview(path, flags, signal),
  );
}
