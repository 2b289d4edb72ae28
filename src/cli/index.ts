#!/usr/bin/env node
/**
 * The `fanfold` command: arguments in, messages and an exit status out. This file only sets up the process. Start at
 * `program.ts`, which lists the subcommands. Each has a file of its name, and a `NAME-run.ts` holds work that loads
 * only when that subcommand runs.
 */

import { runCommand } from './program.js';
import { STATUS } from './status.js';
import { tuneRuntime } from './v8-flags.js';

// React reads this when a JSX template first loads it.
process.env.NODE_ENV = 'production';

tuneRuntime();

const stop = new AbortController();
for (const name of ['SIGINT', 'SIGTERM'] as const) process.once(name, () => stop.abort(name));

const status = await runCommand(process.argv.slice(2), stop.signal);
// A stopped run does not wait for what it had started, such as a read from a pipe.
if (status === STATUS.SIGINT || status === STATUS.SIGTERM) process.exit(status);
if (status !== STATUS.ok) process.exitCode = status;
