/** `fanfold import`: its flags. */

import type { Command } from 'commander';
import { addBookmarksFlag } from './flags.js';
import type { ImportFlags } from './import-run.js';

export function addImportCommand(program: Command): void {
  const command = program
    .command('import')
    .description('write a Word template as an XML template that renders the same pages')
    .argument('<FILE>', 'a .docx file')
    .requiredOption(
      '-o, --output <OUT>',
      'an .xml file, with a folder for its pictures beside it, or - for standard output',
    );
  addBookmarksFlag(command)
    .option('--strict', 'treat warnings as errors')
    .option('-q, --quiet', 'print only errors and warnings')
    .action(async (path: string, flags: ImportFlags) =>
      (await import('./import-run.js')).runImport(path, flags),
    );
}
