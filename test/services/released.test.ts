import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { argumentsFor, countIn, start } from '../bulk/support.js';
import { folderWith, PROJECT } from '../support/command.js';
import { textsOf } from '../support/pdf.js';
import { startSmtp } from './smtp.js';

// The fixture is what a released version left behind. It is never made again.
test('a run with a manifest of format 1 can be resumed', async () => {
  const cwd = folderWith();
  cpSync(join(PROJECT, 'test/release/run-format-1'), cwd, { recursive: true });
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  const before = read('manifest.jsonl');
  writeFileSync(join(cwd, 'people.csv'), read('people.csv').replace('lots', '2'));
  const smtp = await startSmtp();
  const flags = ['--smtp', smtp.url, '--manifest', 'manifest.jsonl', '--resume'];
  expect(await start(cwd, argumentsFor('out', ...flags), {}).ended).toEqual({
    status: 3,
    stderr: expect.stringContaining('In doubt: the message for 3 to c3@example.com'),
  });
  expect(smtp.received.flatMap(({ recipients }) => recipients).sort()).toEqual([
    'c2@example.com',
    'c4@example.com',
  ]);
  expect([countIn(join(cwd, 'out')), read('manifest.jsonl').startsWith(before)]).toEqual([4, true]);
  expect(await textsOf(readFileSync(join(cwd, 'out/2.pdf')))).toEqual(['Failed owes 2 on Nov 14, 2023']);
});
