#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { FanfoldError, messageOf } from '../model/diagnostics.js';
import { addCheckCommand } from './check.js';
import { Console } from './console.js';
import { addImportCommand } from './import.js';
import { addInitCommand } from './init.js';
import { addPdfCommand } from './pdf.js';
import { addPreviewCommand } from './preview.js';
import { addRenderCommand } from './render.js';
import { addTableCommand } from './table.js';
import { tuneRuntime } from './tuning.js';
import { addWorkerCommand } from './worker.js';

/** Set by the build. */
declare const FANFOLD_VERSION: string;

const SIGNAL_STATUS = { SIGINT: 130, SIGTERM: 143 } as const;

// React reads this when a JSX template first loads it.
process.env.NODE_ENV = 'production';

tuneRuntime();

const stop = new AbortController();
for (const name of ['SIGINT', 'SIGTERM'] as const) process.once(name, () => stop.abort(name));

const program = new Command('fanfold')
  .description('Merges templates with data, and streams the result to PDF.')
  .version(FANFOLD_VERSION)
  .showHelpAfterError('(add --help to see the options)')
  .exitOverride();
addRenderCommand(program, stop.signal);
addCheckCommand(program, stop.signal);
addPreviewCommand(program, stop.signal);
addInitCommand(program);
addImportCommand(program);
addTableCommand(program, stop.signal);
addWorkerCommand(program, stop.signal);
addPdfCommand(program, stop.signal);

try {
  await program.parseAsync();
} catch (error) {
  const console = new Console();
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (stop.signal.aborted) {
    console.write('Stopped. No partial file was left.\n');
    process.exit(SIGNAL_STATUS[stop.signal.reason as keyof typeof SIGNAL_STATUS]);
  } else if (error instanceof FanfoldError) {
    console.error(error);
    process.exitCode = error.code === 'usage' ? 2 : 1;
  } else {
    const detail = process.env.FANFOLD_DEBUG && error instanceof Error ? error.stack : messageOf(error);
    console.write(
      `error: Fanfold met a fault of its own: ${detail}\n  hint: Please report it, with the output of FANFOLD_DEBUG=1.\n`,
    );
    process.exitCode = 1;
  }
}
