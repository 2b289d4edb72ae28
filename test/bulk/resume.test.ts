import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ProgressEstimator } from '../../src/cli/progress.js';
import { callFanfold } from '../support/call.js';
import { folderWith } from '../support/command.js';
import { textsOf } from '../support/pdf.js';
import {
  argumentsFor,
  call,
  contentsOf,
  entriesOf,
  FIXED_CLOCK,
  MANIFEST,
  nestedList,
  project,
} from './support.js';

const edit = (path, from, to) => writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));

test('the manifest has the key, file, pages, hash and error of each record', async () => {
  const cwd = project(0, { 'people.csv': 'Id,Name,Amount\n1,A,1\n2,B,x\n3,C,3\n' });
  const { status, stderr } = await call(cwd);
  const out = join(cwd, 'out');
  expect([status, stderr]).toEqual([3, expect.stringContaining('record 2 of People (2)')]);
  expect(entriesOf(out, 'record')).toMatchObject([
    { key: '1', file: '1.pdf', pages: 1, hash: contentsOf(out)['1.pdf'] },
    { key: '2', error: { code: 'invalid-value', at: expect.stringMatching(/^t\.xml:6:/) } },
    { key: '3' },
  ]);
});

test('a repeated key fails its record alone', async () => {
  const cwd = project(0, { 'people.csv': 'Id,Name,Amount\n1,A,1\n1,C,2\n3,C,3\n' });
  const { status, stderr } = await callFanfold(
    ['render', 't.xml', '-d', 'people.csv', '-o', 'out/{{Name}}.pdf'],
    {
      cwd,
    },
  );
  expect([status, Object.keys(contentsOf(join(cwd, 'out'))), stderr]).toEqual([
    3,
    ['A.pdf', 'C.pdf'],
    expect.stringContaining('the key "1"'),
  ]);
});

test('resume does what is missing, damaged, failed or changed, and nothing else', async () => {
  const cwd = project(8);
  const [csv, out] = [join(cwd, 'people.csv'), join(cwd, 'out')];
  edit(csv, '1.5', 'oops');
  expect((await call(cwd)).status).toBe(3);
  edit(csv, 'oops', '1.5');
  edit(csv, 'Customer 3', 'Renamed');
  rmSync(join(out, '4.pdf'));
  writeFileSync(join(out, '5.pdf'), '');
  appendFileSync(join(out, MANIFEST), '{"type":"rec');
  expect(await call(cwd, '--resume')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Kept 4 files[^]*Wrote 4 files/),
  });
  expect(
    entriesOf(out, 'record')
      .slice(8)
      .map(({ key }) => key),
  ).toEqual(['2', '3', '4', '5']);
  expect(await textsOf(readFileSync(join(out, '3.pdf')))).toEqual(['Renamed owes 2.5']);
  expect((await call(cwd, '--resume')).stderr).toMatch(/Kept 8 files[^]*Wrote 0 files/);
});

test.each([
  ['{{Name}}', 'Kept 2 files'],
  ['{{@number}}', 'Wrote 2 files'],
])('with a record gone from before it, a file that prints %s gives: %s', async (field, outcome) => {
  const cwd = project(3, { 't.xml': `<document>{{GroupStart:d}}<p>${field}</p>{{GroupEnd:d}}</document>` });
  await call(cwd);
  edit(join(cwd, 'people.csv'), /^1,.*\n/m, '');
  expect((await call(cwd, '--resume')).stderr).toContain(outcome);
});

test('resume notices that a later row now proves another order of day and month', async () => {
  const cwd = project(0, {
    't.xml': '<document><p>{{date Due "long"}}</p></document>',
    'people.csv': 'Id,Due\n1,03/04/2026\n2,04/25/2026\n',
  });
  await call(cwd);
  edit(join(cwd, 'people.csv'), '04/25', '25/04');
  await call(cwd, '--resume');
  expect(await textsOf(readFileSync(join(cwd, 'out/1.pdf')))).toEqual(['April 3, 2026']);
});

const RELATED = {
  't.xml': `<document><data><source name="Lines" from="lines" where="Id = %orders.Id%"/></data>
    {{GroupStart:orders}}<include src="head.xml"/><image src="logo.svg"/>{{#each Lines}}<p>{{Item}}</p>{{/each}}{{GroupEnd:orders}}</document>`,
  'head.xml': '<fragment><p>From {{company.Name}}</p></fragment>',
  'logo.svg':
    '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9" fill="red"/></svg>',
  'data/orders.csv': 'Id\n1\n2\n3\n',
  'data/lines.csv': 'Id,Item\n1,Tea\n2,Jam\n3,Salt\n',
  'data/company.csv': 'Name\nAcme\n',
};

test.each([
  ['data/lines.csv', 'Jam', 1],
  ['data/company.csv', 'Acme', 3],
  ['t.xml', '<p>', 3],
  ['head.xml', 'From', 3],
  ['logo.svg', '<rect ', 3],
])('resume notices a change in %s', async (file, text, count) => {
  const cwd = folderWith(RELATED);
  const resume = async () =>
    (await callFanfold(['render', 't.xml', '-d', 'data', '-o', 'out/{{Id}}.pdf', '--resume'], { cwd }))
      .stderr;
  expect(await resume()).toContain('Wrote 3 files');
  edit(join(cwd, file), text, text === '<rect ' ? '<rect x="1" ' : `${text}!`);
  expect(await resume()).toContain(`Wrote ${count} file`);
  expect(await resume()).toContain('Wrote 0 files');
});

test('a resumed run keeps the date of the run that it finishes', async () => {
  const cwd = project(2);
  await call(cwd);
  const before = contentsOf(join(cwd, 'out'));
  rmSync(join(cwd, 'out/2.pdf'));
  expect(
    (await callFanfold(argumentsFor('out', '--resume'), { cwd, env: { SOURCE_DATE_EPOCH: '' } })).stderr,
  ).toContain('Wrote 1 file');
  expect(contentsOf(join(cwd, 'out'))).toEqual(before);
});

test('a file that is no manifest is not overwritten', async () => {
  const cwd = project(1);
  const before = readFileSync(join(cwd, 'people.csv'));
  expect(await call(cwd, '--manifest', 'people.csv')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('people.csv:1'),
  });
  expect(readFileSync(join(cwd, 'people.csv'))).toEqual(before);
});

test('--only and --limit choose records, and an unknown key is an error', async () => {
  const cwd = project(9);
  expect((await call(cwd, '--limit', '2')).status).toBe(0);
  expect((await call(cwd, '--only', '7', '--only', '5')).status).toBe(0);
  expect(Object.keys(contentsOf(join(cwd, 'out')))).toEqual(['1.pdf', '2.pdf', '5.pdf', '7.pdf']);
  expect((await call(cwd, '--resume')).stderr).toContain('Kept 4 files');
  expect(await call(cwd, '--only', '77')).toMatchObject({
    status: 1,
    stderr: 'error: No record has the key "77".\n',
  });
});

test('flags for bulk runs are refused where they would do nothing', async () => {
  const cwd = project(1);
  for (const more of [['--resume'], ['--workers', '2'], ['--smtp', 'smtp://127.0.0.1:1']])
    expect(
      (await callFanfold(['render', 't.xml', '-o', 'a.pdf', ...more], { cwd, env: FIXED_CLOCK })).status,
    ).toBe(2);
  expect((await call(cwd, '--mail-rate', '2')).status).toBe(2);
  expect((await call(cwd, '--volume-pages', '2')).status).toBe(2);
});

test('progress gives the count, the rate and the time left', () => {
  const progress = new ProgressEstimator();
  progress.stop();
  const later = performance.now() + 10_000;
  expect(progress.describe(500, 0, later)).toBe('500 records, 50 a second');
  progress.total = 200_000;
  expect(progress.describe(500, 2, later)).toBe('500 of 200,000 records, 2 failed, 50 a second, 67 min left');
});

test('a line that a person adds to the manifest counts without its line break', async () => {
  const cwd = project(1);
  const line = { type: 'mail', key: '1', state: 'sent' };
  await call(cwd);
  appendFileSync(join(cwd, 'out', MANIFEST), JSON.stringify(line));
  expect([(await call(cwd, '--resume')).status, entriesOf(join(cwd, 'out'), 'mail')]).toEqual([0, [line]]);
});

test.each([
  ['', 59],
  ['{{count ../data.items}}', 0],
])('resume compares the records of a long list inside an object (%#)', async (total, kept) => {
  const template = `<document>{{GroupStart:data.items}}<p>{{Id}} ${total}</p>{{GroupEnd:data.items}}</document>`;
  const cwd = folderWith({ 't.xml': template, 'd.json': nestedList() });
  const args = ['render', 't.xml', '-d', 'd.json', '-o', 'out/{{Id}}.pdf', '--resume'];
  await callFanfold(args, { cwd });
  edit(join(cwd, 'd.json'), '<7>', '<seven>');
  expect((await callFanfold(args, { cwd })).stderr).toContain(`Wrote ${60 - kept} file`);
});
