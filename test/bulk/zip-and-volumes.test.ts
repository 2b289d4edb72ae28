import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { callFanfold } from '../support/call.js';
import { folderWith } from '../support/command.js';
import { textsOf } from '../support/pdf.js';
import { argumentsFor, project } from './support.js';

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
  const result = await callFanfold(
    ['render', 't.xml', '-d', 'd.json', '-o', 'print.pdf', '--volume-pages', '4'],
    {
      cwd,
    },
  );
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
  const { status } = await callFanfold(
    ['render', 't.xml', '-d', 'people.csv', '-o', 'v.pdf', '--volume-pages', '9'],
    {
      cwd,
    },
  );
  expect([status, await textsOf(readFileSync(join(cwd, 'v-001.pdf')))]).toEqual([
    3,
    ['A owes 1', 'C owes 3'],
  ]);
});

test('a trial run does not replace a finished zip', async () => {
  const cwd = project(3);
  await callFanfold(argumentsFor('all.zip'), { cwd });
  expect((await callFanfold(argumentsFor('all.zip', '--only', '2'), { cwd })).status).toBe(2);
  expect(Object.keys(unzipSync(readFileSync(join(cwd, 'all.zip'))))).toHaveLength(3);
});
