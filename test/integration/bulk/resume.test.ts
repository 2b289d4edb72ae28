import { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  argumentsFor,
  contentsOf,
  countIn,
  entriesOf,
  project,
  run,
  start,
  until,
} from '../../bulk/support.js';
import { fanfold, folderWith } from '../../support/command.js';
import { textsOf } from '../../support/pdf.js';

const edit = (path, from, to) => writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s stops a run cleanly, which kept a second run out until then', async (signal, status) => {
  const cwd = project(200_000);
  const out = join(cwd, 'out');
  const { child, ended } = start(cwd, argumentsFor('out', '--workers', '2'));
  await until(() => countIn(out) > 200);
  expect(run(cwd)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`Another run (process ${child.pid}`),
  });
  child.kill(signal);
  expect(await ended).toEqual({ status, stderr: expect.stringContaining('add --resume') });
  expect(existsSync(join(out, '.fanfold-work'))).toBe(false);
  expect(contentsOf(out)).toMatchObject(
    Object.fromEntries(entriesOf(out, 'record').map(({ file, hash }) => [file, hash])),
  );
});

test('resume keeps nothing when the fields around the records cannot be compared', async () => {
  const items = Array.from({ length: 30_000 }, (_, Id) => ({ Id, Text: 'x'.repeat(300) }));
  const cwd = folderWith({
    't.xml': '<document>{{GroupStart:data.items}}<p>{{Month}}</p>{{GroupEnd:data.items}}</document>',
    'd.json': JSON.stringify({ Month: 'March', data: { items } }),
  });
  const args = ['render', 't.xml', '-d', 'd.json', '-o', 'out/{{Id}}.pdf', '--limit', '1', '--resume'];
  fanfold(args, { cwd });
  edit(join(cwd, 'd.json'), 'March', 'April');
  fanfold(args, { cwd });
  expect(await textsOf(readFileSync(join(cwd, 'out/0.pdf')))).toEqual(['April']);
});

test('a second run keeps out, even while the first is paused and has another folder', async () => {
  const cwd = project(3000);
  const first = start(cwd, argumentsFor('out', '--manifest', 'm.jsonl', '--workers', '1'));
  await until(() => countIn(join(cwd, 'out')) > 0);
  first.child.kill('SIGSTOP');
  const longAgo = new Date(Date.now() - 3_600_000);
  for (const name of readdirSync(join(cwd, 'm.jsonl.lock')))
    utimesSync(join(cwd, 'm.jsonl.lock', name), longAgo, longAgo);
  const second = fanfold(argumentsFor('other', '--manifest', 'm.jsonl'), { cwd });
  expect([second.status, second.stderr]).toEqual([1, expect.stringContaining(`process ${first.child.pid}`)]);
});
