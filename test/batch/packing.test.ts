import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Zip } from '../../src/batch/zip.js';
import { fanfold, folderWith } from '../support/command.js';
import { textsOf } from '../support/pdf.js';
import { argumentsFor, FIXED_CLOCK, project, run } from './support.js';

test('a zip holds the same files as a folder, with any number of threads', () => {
  const cwd = project(80);
  run(cwd);
  const [one, two] = ['1', '2'].map((workers) => {
    expect(
      fanfold(argumentsFor(`${workers}.zip/März`, '--workers', workers), { cwd, env: FIXED_CLOCK }).status,
    ).toBe(0);
    return readFileSync(join(cwd, `${workers}.zip`));
  });
  expect(one.equals(two)).toBe(true);
  const entries = Object.entries(unzipSync(one));
  expect(entries.map(([name]) => name)).toEqual(Array.from({ length: 80 }, (_, i) => `März/${i + 1}.pdf`));
  for (const [name, bytes] of entries)
    expect(readFileSync(join(cwd, 'out', name.slice(5))).equals(bytes)).toBe(true);
  expect(readdirSync(cwd).filter((name) => /^[.1]/.test(name))).toEqual(['1.manifest.jsonl', '1.zip']);
});

test('a zip may hold more than 65,535 files', async () => {
  const folder = folderWith();
  const zip = new Zip(join(folder, 'a.zip'), folder, new Date(0));
  for (let number = 0; number < 66_000; number++) zip.add(`f${number}`, Buffer.from(String(number)));
  zip.finish();
  const files = unzipSync(readFileSync(join(folder, 'a.zip')));
  expect([Object.keys(files).length, Buffer.from(files.f65999).toString()]).toEqual([66_000, '65999']);
});

const volumesOf = async (start, lengths) => {
  const cwd = folderWith({
    't.xml': `<document>{{GroupStart:d}}<section start="${start}">
      {{#each Pages}}<p break-before="page">{{Name}} <page-number/>/<page-count/></p>{{/each}}
      </section>{{GroupEnd:d}}</document>`,
    'd.json': JSON.stringify(
      lengths.map((length, i) => ({
        ...(length > 0 && { Name: 'ABCDEF'[i] }),
        Pages: Array(length || 1).fill(1),
      })),
    ),
  });
  const result = fanfold(['render', 't.xml', '-d', 'd.json', '-o', 'print.pdf', '--volume-pages', '4'], {
    cwd,
  });
  const names = readdirSync(cwd).filter((name) => name.endsWith('.pdf'));
  const texts = await Promise.all(
    names.map(async (name) => (await textsOf(readFileSync(join(cwd, name)))).join('|')),
  );
  return { ...result, names, texts };
};

test('volumes break only between records, and go on past a bad one', async () => {
  expect(await volumesOf('page', [2, 1, 2, 0, 5, 1])).toMatchObject({
    status: 3,
    names: ['print-001.pdf', 'print-002.pdf', 'print-003.pdf', 'print-004.pdf'],
    texts: ['A 1/2|A 2/2|B 1/1', 'C 1/2|C 2/2', 'E 1/5|E 2/5|E 3/5|E 4/5|E 5/5', 'F 1/1'],
    stderr: expect.stringContaining('"print-003.pdf" has 5 pages'),
  });
});

test('the blank backs of duplex sheets count towards a volume', async () => {
  expect((await volumesOf('odd-page', [1, 1, 1])).texts).toEqual(['A 1/1||B 1/1', 'C 1/1']);
});

test('a repeated key is left out of the volumes, and the rest go on', async () => {
  const cwd = project(0, { 'people.csv': 'Id,Name,Amount\n1,A,1\n1,B,2\n2,C,3\n' });
  const { status } = fanfold(['render', 't.xml', '-d', 'people.csv', '-o', 'v.pdf', '--volume-pages', '9'], {
    cwd,
  });
  expect([status, await textsOf(readFileSync(join(cwd, 'v-001.pdf')))]).toEqual([
    3,
    ['A owes 1', 'C owes 3'],
  ]);
});

test('a trial run does not replace a finished zip', () => {
  const cwd = project(3);
  fanfold(argumentsFor('all.zip'), { cwd });
  expect(fanfold(argumentsFor('all.zip', '--only', '2'), { cwd }).status).toBe(2);
  expect(Object.keys(unzipSync(readFileSync(join(cwd, 'all.zip'))))).toHaveLength(3);
});
