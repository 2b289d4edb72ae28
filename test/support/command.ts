import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(PROJECT, 'dist/cli.js');

/** A temporary folder with these files, removed when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'fanfold-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs the built command as a process. That takes ten times as long as `callFanfold`, which serves most tests. */
export function fanfold(args, { env = {}, ...options } = {}) {
  const result = spawnSync(process.execPath, [CLI, ...args], {
    maxBuffer: 1e9,
    env: { ...process.env, ...env },
    ...options,
  });
  return { status: result.status, stdout: result.stdout, stderr: result.stderr.toString() };
}

/** Runs a system tool, and fails if it is missing or unhappy. */
export function tool(name, args, options = {}) {
  const result = spawnSync(name, args, { encoding: 'utf8', maxBuffer: 1e9, ...options });
  if (result.error || result.status !== 0)
    throw new Error(`${name} failed: ${result.error ?? result.stderr + result.stdout}`);
  return result.stdout;
}
