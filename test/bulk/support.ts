import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { callFanfold } from '../support/call.js';
import { CLI, fanfold, folderWith } from '../support/command.js';

export const MANIFEST = '.fanfold-manifest.jsonl';
export const FIXED_CLOCK = { SOURCE_DATE_EPOCH: '1700000000' };

export const LETTER = `<document>{{GroupStart:People key="Id"}}
  <email to="{{Email}}" from="Billing &lt;billing@example.com>" subject="Statement for {{Name}}">
    <p>Dear {{Name}},</p>
    <p>You owe {{number Amount}}.<br/>Billing</p>
  </email>
  <p>{{Name}} owes {{number Amount}}</p>
{{GroupEnd:People}}</document>`;

export const people = (count) =>
  `Id,Name,Email,Amount\n${Array.from({ length: count }, (_, i) => `${i + 1},Customer ${i + 1},c${i + 1}@example.com,${i}.5\n`).join('')}`;

export const project = (count, files = {}) =>
  folderWith({ 't.xml': LETTER, 'people.csv': people(count), ...files });

export const argumentsFor = (folder, ...more) => [
  'render',
  't.xml',
  '-d',
  'people.csv',
  '-o',
  `${folder}/{{Id}}.pdf`,
  ...more,
];

export const call = (cwd, ...more) => callFanfold(argumentsFor('out', ...more), { cwd, env: FIXED_CLOCK });

/** Runs the command as a process, which unlike `call` can start worker threads. */
export const run = (cwd, ...more) => fanfold(argumentsFor('out', ...more), { cwd, env: FIXED_CLOCK });

/** The command as a process that the test can stop. */
export function start(cwd, args, env = FIXED_CLOCK) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd, env: { ...process.env, ...env } });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const ended = once(child, 'close').then(([status]) => ({ status, stderr }));
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, ended, said: () => stderr };
}

export async function until(condition) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries > 20_000) throw new Error(`Never true: ${condition}`);
    await pause(5);
  }
}

export const countIn = (folder) =>
  existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.pdf')).length : 0;

/** Everything in a folder but the manifest, with the hash of each file. */
export function contentsOf(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name !== MANIFEST);
  const hashOf = (path) =>
    statSync(path).isFile() ? createHash('sha256').update(readFileSync(path)).digest('hex') : 'folder';
  return Object.fromEntries(names.map((name) => [name, hashOf(join(folder, name))]));
}

export const entriesOf = (folder, type) =>
  readFileSync(join(folder, MANIFEST), 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line))
    .filter((entry) => entry.type === type);

/** JSON whose 60 records lie inside an object, and are too long to be held in memory. */
export const nestedList = () =>
  JSON.stringify({
    data: {
      title: 'March',
      items: Array.from({ length: 60 }, (_, Id) => ({ Id, Note: `<${Id}>`.padEnd(12_000) })),
    },
  });
