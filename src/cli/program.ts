/** Lists the subcommands, runs the one that is asked for, and turns its outcome into an exit status. */

import { Command, CommanderError } from 'commander';
import { FanfoldError, messageOf } from '../base/diagnostics.js';
import { addCheckCommand } from './check.js';
import { addImportCommand } from './import.js';
import { addInitCommand } from './init.js';
import { Logger } from './logger.js';
import { addPdfCommand } from './pdf.js';
import { addPreviewCommand } from './preview.js';
import { addRenderCommand } from './render.js';
import { STATUS, type Status } from './status.js';
import { addTableCommand } from './table.js';
import { addWorkerCommand } from './worker.js';

/** Set by the build. */
declare const FANFOLD_VERSION: string | undefined;

/**
 * Runs `fanfold` with these arguments, and gives its exit status. It uses the process's working folder, environment
 * and streams, and never ends the process. To stop it, abort `signal` with the reason "SIGINT" or "SIGTERM".
 */
export async function runCommand(args: readonly string[], signal: AbortSignal): Promise<Status> {
  let status: Status = STATUS.ok;
  const setStatus = (given: Status): void => void (status = given);
  const program = new Command('fanfold')
    .description('Merges templates with data, and streams the result to PDF.')
    .version(typeof FANFOLD_VERSION === 'string' ? FANFOLD_VERSION : 'source')
    .showHelpAfterError('(add --help to see the options)')
    .exitOverride();
  addRenderCommand(program, signal, setStatus);
  addCheckCommand(program, signal, setStatus);
  addPreviewCommand(program, signal);
  addInitCommand(program);
  addImportCommand(program);
  addTableCommand(program, signal);
  addWorkerCommand(program, signal);
  addPdfCommand(program, signal);
  try {
    await program.parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    return report(error, signal);
  }
}

function report(error: unknown, signal: AbortSignal): Status {
  // The argument parser has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? STATUS.ok : STATUS.usage;
  const logger = new Logger();
  if (signal.aborted) {
    logger.write('Stopped. No partial file was left.\n');
    return signal.reason === 'SIGTERM' ? STATUS.SIGTERM : STATUS.SIGINT;
  }
  if (error instanceof FanfoldError) {
    logger.error(error);
    return error.code === 'usage' ? STATUS.usage : STATUS.failed;
  }
  const detail = process.env.FANFOLD_DEBUG && error instanceof Error ? error.stack : messageOf(error);
  logger.write(
    `error: Fanfold met a fault of its own: ${detail}\n  hint: Please report it, with the output of FANFOLD_DEBUG=1.\n`,
  );
  return STATUS.failed;
}
