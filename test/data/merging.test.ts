import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { loadTemplate, openData, parseTemplate, render } from '../../src/index.js';
import { callFanfold } from '../support/call.js';
import { failure, printed } from '../support/layout.js';
import { textsOf } from '../support/pdf.js';
import { fileWith, folderWith, jsonLines, range, sqliteWith } from './support.js';
import { workbook } from './workbook.js';

const SALES = range(3000, (index) => ({
  Region: ['North', 'South', 'East'][index % 3],
  Amount: index + 0.5,
}));
const CSV = `Region;Amount\n${SALES.map(({ Region, Amount }) => `${Region};${Amount.toLocaleString('de')}\n`).join('')}`;
const BY_REGION = `<document><p>All {{sum "Sales" "Amount"}}</p>
  <p>{{TableStart:Sales by="Region" sort="Amount desc" separator=", "}}{{Region}} {{count "Sales"}}{{TableEnd:Sales}}</p></document>`;
const EXPECTED = ['All 4500000.0', 'East 1000, South 1000, North 1000'];
const FILES = {
  'sales.csv': CSV,
  'sales.csv.gz': gzipSync(CSV),
  'sales.json': JSON.stringify(SALES),
  'wrapped.json': JSON.stringify({ Sales: SALES }, null, 1),
  'sales.jsonl': jsonLines(SALES),
  'sales.xml': `<Data>${SALES.map(({ Region, Amount }) => `<Sale Region="${Region}" Amount="${Amount}"/>`).join('')}</Data>`,
  'sales.xlsx': workbook({ Sheet1: [['Region', 'Amount'], ...SALES.map(Object.values)] }),
};

test.each(Object.entries(FILES))(
  '%s gives the same totals as a file and from standard input',
  async (name, content) => {
    expect(await printed(BY_REGION, await openData(fileWith(name, content)))).toEqual(EXPECTED);
    const args = ['render', fileWith('t.xml', BY_REGION), '--data', '-', '-o', '-', '--quiet'];
    const { stdout, stderr } = await callFanfold(args, { input: content });
    expect(stderr).toBe('');
    expect(await textsOf(stdout)).toEqual([EXPECTED.join(' ')]);
  },
);

test('so do a database, an array and a generator', async () => {
  const values = SALES.map(({ Region, Amount }) => `('${Region}', ${Amount})`);
  const database = sqliteWith(`create table sales (region, amount); insert into sales values ${values}`);
  for (const data of [await openData(database), SALES, SALES.values(), { Sales: SALES.values() }]) {
    expect(await printed(BY_REGION, data)).toEqual(EXPECTED);
  }
});

test('the settings of a <source> apply to a single file and to standard input', async () => {
  const xml = `<document><data><source name="Bill" encoding="windows-1251" date-order="mdy" decimal="comma"/></data>
    {{TableStart:Bill}}<p>{{Name}} {{date Due "d MMM"}} {{add Sum 1}}</p>{{TableEnd:Bill}}</document>`;
  const content = iconv.encode('Name;Due;Sum\nИванов;03/04/2026;1,234\n', 'windows-1251');
  expect(await printed(xml, await openData(fileWith('march.csv', content)))).toEqual(['Иванов 4 Mar 2.234']);
  const { stdout } = await callFanfold(['render', fileWith('t.xml', xml), '--data', '-', '-o', '-'], {
    input: content,
  });
  expect(await textsOf(stdout)).toEqual(['Иванов 4 Mar 2.234']);
});

test('an ambiguous column prints as it is, and stops the run only as a date', async () => {
  const data = await openData(fileWith('a.csv', 'Due\n03/04/2026\n'));
  expect(await printed('<p>{{#if Due}}{{Due}}{{/if}}</p>', data)).toEqual(['03/04/2026']);
  expect(await failure(printed('<p>{{date Due}}</p>', data))).toMatchObject({
    code: 'ambiguous-value',
    record: { number: 1 },
  });
});

test('a range takes the value of its parent by the conventions of the parent', async () => {
  const xml = `<data><source name="Hit" from="hits" where="Day &lt; %periods.End%"/></data>
    {{TableStart:periods}}<p>{{count "Hit"}}</p>{{TableEnd:periods}}`;
  const folder = folderWith({
    'periods.csv': 'End\n02/04/2026\n25/04/2026',
    'hits.csv': 'Day\n03/20/2026\n04/10/2026',
  });
  expect(await printed(xml, await openData(folder))).toEqual(['1', '2']);
});

test.each([
  ['', '', ['orphan-rows']],
  ['<source name="Order"/>', '', ['orphan-rows']],
  ['<source name="Order" where="Id = 1"/>', '', []],
  ['', 'where=(eq Id 1)', []],
])('orphans are reported only for an unfiltered parent (%#)', async (parent, filter, codes) => {
  const template =
    parseTemplate(`<document><data>${parent}<source name="Line" where="Of = %Order.Id%"/></data>
    {{TableStart:Order ${filter}}}<p>{{count "Line"}}</p>{{TableEnd:Order}}</document>`);
  const warnings = [];
  const data = { Order: [{ Id: 1 }, { Id: 2 }], Line: [{ Of: 1 }, { Of: 2 }, { Of: 9 }] };
  await render(template, data)
    .on('warning', ({ code }) => warnings.push(code))
    .toBytes();
  expect(warnings).toEqual(codes);
});

test('a template may be saved as UTF-16 or in a declared encoding', async () => {
  const xml = '<?xml version="1.0" encoding="windows-1250"?><document><p>Łódź</p></document>';
  const folder = folderWith({
    a: iconv.encode(xml, 'windows-1250'),
    b: iconv.encode(xml, 'utf-16'),
    c: `\ufeff${xml}`,
  });
  for (const name of 'abc') {
    expect(await textsOf(await render(await loadTemplate(join(folder, name))).toBytes())).toEqual(['Łódź']);
  }
});
