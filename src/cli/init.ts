/** `fanfold init`: its arguments. */

import type { Command } from 'commander';

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('copy a starter template with its sample data, or list the starters')
    .argument('[NAME]', 'a starter, such as invoice or invoice.tsx')
    .argument('[FOLDER]', "where to put it (default: the starter's name)")
    .action(async (name: string | undefined, folder: string | undefined) => {
      const { copyStarter, describeStarters } = await import('./init-run.js');
      process.stdout.write(name === undefined ? describeStarters() : copyStarter(name, folder));
    });
}
