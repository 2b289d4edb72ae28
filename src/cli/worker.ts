/** `fanfold worker`: a process that renders the records of bulk runs from a Redis queue. */

import type { Command } from 'commander';
import { counted } from '../base/diagnostics.js';
import { runWorker } from '../bulk/index.js';
import { numberFrom } from '../model/vocabulary/types.js';
import { parsedAs, repeatable } from './flags.js';
import { Logger } from './logger.js';

interface Flags {
  readonly queue: string;
  readonly folder?: string;
  readonly template?: string[];
  readonly plugin?: string[];
  readonly sign?: string;
  readonly stallSeconds?: number;
  readonly quiet?: boolean;
}

export function addWorkerCommand(program: Command, signal: AbortSignal): void {
  program
    .command('worker')
    .description('render the records that "render --queue" sends, until stopped')
    .requiredOption('--queue <REDIS_URL>', 'the queue to take work from')
    .option('--folder <PATH>', 'where this machine has the output folder, if at another path')
    .option('--template <FILE>', 'a JSX template that runs may use (repeatable)', repeatable)
    .option('--plugin <FILE>', 'the same plugins as the run has (repeatable)', repeatable)
    .option(
      '--sign <KEY>',
      'a copy of the key of runs that sign, whose passphrase is in FANFOLD_SIGN_PASSPHRASE',
    )
    .option(
      '--stall-seconds <N>',
      'when the job of a silent worker goes to another (default: 30)',
      parsedAs(numberFrom(1, 3600)),
    )
    .option('-q, --quiet', 'print only errors')
    .action((flags: Flags) => run(flags, signal));
}

async function run(
  { template: templates, plugin: plugins, quiet, sign, ...flags }: Flags,
  signal: AbortSignal,
): Promise<void> {
  const logger = new Logger(quiet);
  let files = 0;
  await runWorker({
    ...flags,
    templates,
    plugins,
    sign: sign === undefined ? undefined : { key: sign },
    signal,
    onReady: () => logger.note('Waiting for work.'),
    onBatch(count) {
      files += count;
      logger.status(() => `Wrote ${counted(files, 'file')}.`);
    },
    onFailure: logger.error,
  });
  logger.note(`Stopped after ${counted(files, 'file')}.`);
}
