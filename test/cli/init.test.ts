import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { callFanfold } from '../support/call.js';
import { folderWith, PROJECT } from '../support/command.js';

const STARTERS = readdirSync(join(PROJECT, 'templates')).filter((name) => /\.(xml|tsx)$/.test(name));

test('with no name, it lists every starter with a summary', async () => {
  const { status, stdout } = await callFanfold(['init']);
  expect(status).toBe(0);
  for (const file of STARTERS)
    expect(stdout.toString()).toMatch(new RegExp(`^  ${file.replace('.xml', '')} +\\w`, 'm'));
});

test.each(STARTERS)('%s works where it is copied to', async (file) => {
  const cwd = folderWith();
  const advice = (await callFanfold(['init', file, 'my work'], { cwd })).stdout.toString();
  expect(advice).toContain(`preview "${join('my work', file)}"`);
  const words = /fanfold (render .*)/.exec(advice)[1].match(/"[^"]*"|\S+/g);
  const advised = words.map((word) => word.replaceAll('"', ''));
  expect(await callFanfold(advised, { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^Wrote /m),
  });
  expect(readFileSync(join(cwd, 'my work', file), 'utf8')).not.toContain('="../');
  expect((await callFanfold(['check', join('my work', file)], { cwd })).stderr).toMatch(
    /no problems in \d+ record/,
  );
});

test('the folder is named after the starter, and starters can share one', async () => {
  const cwd = folderWith();
  expect((await callFanfold(['init', 'invoice'], { cwd })).status).toBe(0);
  expect((await callFanfold(['init', 'letter', 'invoice'], { cwd })).status).toBe(0);
  expect(readdirSync(join(cwd, 'invoice')).sort()).toEqual([
    'fanfold.xsd',
    'invoice.xml',
    'letter.xml',
    'logo.svg',
    'samples',
  ]);
  expect((await callFanfold(['init', 'invoice'], { cwd })).status).toBe(1);
});

test('it copies nothing if it would overwrite anything', async () => {
  const cwd = folderWith({ 'invoice/logo.svg': 'mine' });
  const { status, stderr } = await callFanfold(['init', 'invoice'], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining('logo.svg')]);
  expect(readdirSync(join(cwd, 'invoice'))).toEqual(['logo.svg']);
  expect(readFileSync(join(cwd, 'invoice/logo.svg'), 'utf8')).toBe('mine');
});

test('an unknown starter gets the nearest name', async () => {
  const { status, stderr } = await callFanfold(['init', 'invoce'], { cwd: folderWith() });
  expect([status, stderr]).toEqual([2, expect.stringContaining('Did you mean "invoice"?')]);
});
