import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openData, renderFiles } from '../../src/index.js';
import { callFanfold } from '../support/call.js';
import { folderWith } from '../support/command.js';
import { entriesOf } from './support.js';

const region = (options, body = '<p>{{Id}}</p>', data = '') =>
  `<document>${data}{{GroupStart:d ${options}}}${body}{{GroupEnd:d}}</document>`;
const rows = (count, changes, line = (id) => `${id},T${id % 3},${id}`) =>
  Array.from({ length: count }, (_, index) => `${changes[index + 1] ?? line(index + 1)}\n`).join('');
const csv = (count, changes) => `Id,Team,Amount\n${rows(count, changes)}`;
const pdfsIn = (folder) => readdirSync(folder).flatMap((name) => /^(.*)\.pdf$/.exec(name)?.[1] ?? []);

async function run(template, files, { name = 'Id', ...options } = {}) {
  const folder = folderWith({ 't.xml': template, ...files });
  const [out, failures] = [join(folder, 'out'), []];
  const sources = Object.keys(files).map((file) => join(folder, file));
  const again = async (more) =>
    renderFiles(join(folder, 't.xml'), await openData(sources), {
      output: join(out, `{{${name}}}.pdf`),
      workers: 1,
      onFailure: (error) => failures.push(error),
      ...options,
      ...more,
    });
  const summary = await again().catch((error) => error);
  return { summary, failures, out, again, source: sources[0], files: pdfsIn(out).sort() };
}

const DOUBLED = '<data><source name="d"><computed name="Twice" value="{{mul Amount 2}}"/></source></data>';

test.each([
  ['where', region('where=(gt (mul Amount 2) 2)'), ['2', '4']],
  ['sort', region('sort="Twice desc"', undefined, DOUBLED), ['1', '2', '4']],
])('a bad value in %s fails its record alone', async (_, template, expected) => {
  const { files, summary, out } = await run(template, { 'd.csv': csv(4, { 3: '3,T0,lots' }) });
  expect([files, summary.failed]).toEqual([expected, 1]);
  expect(entriesOf(out, 'record').filter(({ error }) => error)).toMatchObject([
    { key: '3.pdf', error: { code: 'invalid-value', message: expect.stringContaining('lots') } },
  ]);
});

test('a group with a bad row fails whole, and once', async () => {
  const template = region('by="Team" where=(gt (mul Amount 2) 0)', '<p>{{sum d "Amount"}}</p>');
  const data = csv(12, { 4: '4,T1,lots', 7: '7,T1,more' });
  const { files, failures } = await run(template, { 'd.csv': data }, { name: 'Team' });
  expect([files, failures.map(({ record }) => record.key)]).toEqual([['T0', 'T2'], ['T1']]);
});

test.each([
  ['d.csv', csv(5, { 3: '3,T0,1,5' }), 4],
  ['d.jsonl', rows(5, { 3: '{"Id": 3' }, (id) => `{"Id": ${id}}`), 3],
])(
  'a malformed line of %s fails alone, and a resumed run makes it once it is mended',
  async (name, text, line) => {
    const { files, failures, again, source } = await run(region(''), { [name]: text });
    expect([files, failures.map(({ location }) => location.line)]).toEqual([['1', '2', '4', '5'], [line]]);
    writeFileSync(source, readFileSync(source, 'utf8').replace('1,5', '1').replace(': 3\n', ': 3}\n'));
    expect(await again({ resume: true })).toMatchObject({ records: 1, kept: 4, failed: 0 });
  },
);

test('so does one far beyond the look-ahead, in a sorted table', async () => {
  const template = region('where=(gt Amount 29997) sort="Amount desc"');
  const { files, failures } = await run(template, { 'd.csv': csv(30_000, { 29_999: '29999' }) });
  expect([files, failures.map(({ location }) => location.line)]).toEqual([['29998', '30000'], [30_000]]);
});

test('so does one in a pipe, and the exit status is 3', async () => {
  const cwd = folderWith({ 't.xml': '<document><p>{{Id}}</p></document>' });
  const { status, stderr } = await callFanfold(['render', 't.xml', '-d', '-', '-o', 'out/{{Id}}.pdf'], {
    cwd,
    input: csv(3, { 2: '2,T2' }),
  });
  expect([status, pdfsIn(join(cwd, 'out')).sort()]).toEqual([3, ['1', '3']]);
  expect(stderr).toContain('This row has 2 fields');
});

const LINES = '<data><source name="Lines" from="lines" where="Id = %d.Id%"/></data>';

test.each([
  ['a group', region('by="Team"'), { 'd.csv': csv(5, { 3: '3,T0' }) }],
  ['a total', region('', '<p>{{sum ../d "Amount"}}</p>'), { 'd.csv': csv(5, { 3: '3,T0' }) }],
  ['a running total', region('', '<p>{{running "Amount"}}</p>'), { 'd.csv': csv(5, { 3: '3,T0' }) }],
  [
    'a relation',
    region('', '<p>{{count Lines}}</p>', LINES),
    { 'd.csv': csv(5, {}), 'lines.csv': csv(5, { 3: '3,T0' }) },
  ],
])('no document is made from %s that lacks a malformed row', async (_, template, data) => {
  const { files, summary, failures } = await run(template, data);
  expect([files, (failures.at(-1) ?? summary).message]).toEqual([
    [],
    expect.stringContaining('has 2 fields'),
  ]);
});

test('an error of the template in where still ends the run', async () => {
  const { summary, failures } = await run(region('where=(gt Amuont 0)'), { 'd.csv': csv(3, {}) });
  expect([summary.code, failures]).toEqual(['unknown-field', []]);
});

test('--only reports the bad rows among the chosen, and no others', async () => {
  const data = { 'd.csv': csv(5, { 2: '2,T2,lots', 3: '3,T0,lots', 4: '4' }) };
  const { files, failures } = await run(region('key="Id" where=(mul Amount 2)'), data, { only: ['1', '2'] });
  expect([files, failures.map(({ record }) => record.key)]).toEqual([['1'], ['2']]);
});
