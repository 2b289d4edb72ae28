import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';
import { Readable, Writable } from 'node:stream';
import { vi } from 'vitest';
import { runCommand } from '../../src/cli/program.js';

let isRunning = false;

function collector() {
  const chunks = [];
  const stream = new Writable({ write: (chunk, _, done) => (chunks.push(Buffer.from(chunk)), done()) });
  return { stream, bytes: () => Buffer.concat(chunks) };
}

/**
 * Runs the command from its source, in this process, and answers as `fanfold` does. A thread can start only from
 * the build, so the command is shown one core. A test of threads, signals or start-up needs `fanfold`.
 */
export async function callFanfold(args, { cwd = process.cwd(), env = {}, input = '' } = {}) {
  if (isRunning) throw new Error('A process has one working folder: await each call before the next.');
  const before = { cwd: process.cwd(), env: { ...process.env } };
  const [stdout, stderr] = [collector(), collector()];
  const stdin = Readable.from([Buffer.from(input)], { objectMode: false });
  process.chdir(cwd);
  isRunning = true;
  Object.assign(process.env, env);
  const spies = [
    vi.spyOn(process, 'stdin', 'get').mockReturnValue(stdin),
    vi.spyOn(process, 'stdout', 'get').mockReturnValue(stdout.stream),
    vi.spyOn(process, 'stderr', 'get').mockReturnValue(stderr.stream),
    vi.spyOn(os, 'availableParallelism').mockReturnValue(1),
  ];
  syncBuiltinESMExports();
  try {
    const status = await runCommand(args, new AbortController().signal);
    return { status, stdout: stdout.bytes(), stderr: stderr.bytes().toString() };
  } finally {
    for (const spy of spies) spy.mockRestore();
    syncBuiltinESMExports();
    for (const name of Object.keys(env)) {
      if (name in before.env) process.env[name] = before.env[name];
      else Reflect.deleteProperty(process.env, name);
    }
    process.chdir(before.cwd);
    isRunning = false;
  }
}
