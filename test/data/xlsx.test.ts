import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { ValueCodec } from '../../src/data/storage/codec.js';
import { numberIn, print } from '../../src/merge/expressions/values.js';
import {
  failureOf,
  fileWith,
  outcomeOf,
  printed,
  range,
  readFile,
  related,
  rowsOf,
  sessionAt,
  settingsIn,
  source,
  tableIn,
} from './support.js';
import { workbook } from './workbook.js';

const cellText = async (cell, options = {}) =>
  printed(await readFile('a.xlsx', workbook({ Sheet1: [['V'], [cell]] }, options)))[0].V;

test.each([
  [{ value: 46085, format: 14 }, '2026-03-04'],
  [{ value: 46085.6041666667, format: 'dd/mm/yyyy\\ hh:mm' }, '2026-03-04 14:30:00'],
  [{ value: 46085, format: '[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy' }, '2026-03-04'],
  [{ value: 1, format: 14 }, '1900-01-01'],
  [{ value: 0.5, format: 20 }, '12:00:00'],
  [{ value: 1.5, format: '[h]:mm' }, '1.5'],
  [{ value: 0.3125, format: 46 }, '0.3125'],
  [{ value: 1250, format: '0\\.000' }, '1250'],
  [{ value: 1250, format: '00\\,00' }, '1250'],
  [{ value: 12, format: '00"000"' }, '12'],
  [{ value: 12, format: '\\-00' }, '12'],
  [{ value: 12, format: '(00)' }, '12'],
  [{ value: 19, format: '00"%"' }, '19'],
  [{ value: 7, format: '00" kg"' }, '7'],
  [{ value: 1250000, format: '#,##0,,"M"' }, '1250000'],
  [{ value: 7, format: '"No. "0000' }, 'No. 0007'],
  [{ value: 1234, format: '000\\ 00' }, '012 34'],
  [{ type: 'inlineStr', xml: '<v>12</v><is><t>12</t></is>' }, '12'],
  [{ type: 'inlineStr', xml: '<is><t>12</t></is><v>12</v>' }, '12'],
  [{ value: 1234, format: '00000' }, '01234'],
  [{ value: 12345678, format: '000\\-00\\-0000' }, '012-34-5678'],
  [{ value: 12.5, format: '#,##0.00\\ "days"' }, '12.50'],
  [{ value: 12.5, format: '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)' }, '12.50'],
  [{ value: 1.005, format: 2 }, '1.005'],
  [{ value: 0.075, format: 10 }, '0.075'],
  [{ xml: '<f>0.1+0.2</f><v>0.30000000000000004</v>' }, '0.3'],
  [{ xml: '<v>1.2E-7</v>' }, '0.00000012'],
  [{ type: 'str', xml: '<f>A1</f><v>a_x000D_b</v>' }, 'a\rb'],
  [{ type: 'inlineStr', xml: '<is><r><t>東</t></r><r><t>京</t></r><rPh><t>トウ</t></rPh></is>' }, '東京'],
  [{ type: 'b', xml: '<v>0</v>' }, 'false'],
  [{ type: 'd', xml: '<v>2026-03-04T00:00:00Z</v>' }, '2026-03-04'],
])('%j is %s', async (cell, text) => expect(await cellText(cell)).toBe(text));

test('a duration prints as its cell shows it, also after a stay on disk', async () => {
  const [{ V }] = await readFile('a.xlsx', workbook({ S: [['V'], [{ value: 1.5625, format: '[h]:mm' }]] }));
  const codec = new ValueCodec();
  for (const value of [V, codec.decode(codec.encode(V))])
    expect([print(value, 'V'), String(numberIn(value))]).toEqual(['37:30', '1.5625']);
});

test('dates may count from 1904', async () => {
  expect(await cellText({ value: 44623, format: 14 }, { from1904: true })).toBe('2026-03-04');
});

test('a formula with no result is an error, and an error value a warning', async () => {
  expect((await failureOf(cellText({ xml: '<f>1+1</f><v></v>' }))).message).toContain(
    'A2 has no saved result',
  );
  const session = await sessionAt(
    fileWith('a.xlsx', workbook({ S: [['V'], [{ type: 'e', xml: '<v>#N/A</v>' }]] })),
  );
  expect((await tableIn(session)).rows).toEqual([{ V: '#N/A' }]);
  expect(session.warnings.splice(0)).toMatchObject([{ location: { line: 2 } }]);
});

test('titles, margins, gaps and empty sheets change nothing', async () => {
  const rows = [[null, 'Sales'], [], [null, 'Id', 'Name', 'Total'], [null, 1, null, 5], [], [null, 2, 'B']];
  const bytes = workbook({ Sheet1: [], Data: rows, Lists: [['x']] }, { hidden: ['Lists'] });
  for (const content of [bytes, gzipSync(bytes)]) {
    expect(await readFile('a.xlsx', content)).toEqual([
      { Id: 1, Name: null, Total: 5 },
      { Id: 2, Name: 'B', Total: null },
    ]);
  }
});

test('each sheet is a table, and a named workbook needs its sheet', async () => {
  const path = fileWith(
    'a.xlsx',
    workbook({ Orders: [['Id'], ...range(5000, (id) => [id])], Lines: [['Id'], [2]] }),
  );
  const session = await sessionAt(path);
  expect(session.tableNames).toEqual(['Orders', 'Lines']);
  expect(await rowsOf(await tableIn(session, 'Orders'))).toEqual(range(5000, (Id) => ({ Id })));
  const named = await sessionAt(`Book=${path}`);
  expect((await failureOf(tableIn(named))).hint).toContain('--sheet');
  expect(await related(named.relation(source('Book', { settings: { sheet: 'lines' } })))).toEqual([
    { Id: 2 },
  ]);
});

const bookWith = (rows, options = {}) => fileWith('a.xlsx', workbook({ S: rows }, options));
const formula = (text, result = '') => ({ xml: `<f>${text}</f><v>${result}</v>` });
const valuesOf = async (path, settings = {}) => {
  const { rows, problems } = await outcomeOf(path, settings);
  expect(problems).toEqual([]);
  return rows.map((row) => Object.values(row).join());
};

test('results that a writer left as placeholders warn, and real zeros do not', async () => {
  const rows = (second) => [
    ['Item', 'Net', 'Tax'],
    ['A', 0, formula('B2/5', '0')],
    ['B', 5, formula('B3/5', second)],
  ];
  const calculation = 'fullCalcOnLoad="1"';
  const path = bookWith(rows('0'), { calculation });
  const { problems } = await outcomeOf(path);
  expect(problems).toMatchObject([{ message: expect.stringContaining('column C'), location: { line: 2 } }]);
  expect(await valuesOf(path, settingsIn(problems[0].hint)[0])).toEqual(['A,0,0', 'B,5,0']);
  expect(await valuesOf(bookWith(rows('1'), { calculation }))).toEqual(['A,0,0', 'B,5,1']);
  expect(await valuesOf(bookWith(rows('0').slice(0, 2)))).toEqual(['A,0,0']);
  // Even with no request to calculate, a fifth of 5 is not zero.
  expect((await outcomeOf(bookWith(rows('0')))).problems).toMatchObject([{ location: { line: 3 } }]);
});

const SALES = [
  ['Name', 'Amount'],
  ['A', 10],
  ['B', 20],
];

test.each([
  ['SUM(B2:B3)', '30'],
  ['SUBTOTAL(9,$B$2:$B$3)', '10'],
  ['B2+B3', '30'],
  ['SUM(B2:B3)', ''],
])('a row with =%s and the result "%s" is a total, whatever its label', async (text, result) => {
  const path = bookWith([...SALES, ['Both', formula(text, result)]]);
  const { problems } = await outcomeOf(path);
  expect(problems[0].location.line).toBe(4);
  expect(await valuesOf(path, settingsIn(problems[0].hint)[0])).toEqual(['A,10', 'B,20']);
});

test('sums across a row and running sums are no totals', async () => {
  const row = (line) => ['A', 1, formula(`SUM(A${line}:B${line})`, '1'), formula(`SUM(B$2:B${line})`, '1')];
  expect(await valuesOf(bookWith([['Name', 'Net', 'All', 'So far'], row(2), row(3)]))).toHaveLength(2);
});

test('the totals row of an Excel table is left out, unless it is asked for', async () => {
  const path = bookWith([...SALES, ['Both', 30]], { table: 'ref="A1:B4" totalsRowCount="1"' });
  expect(await valuesOf(path)).toEqual(['A,10', 'B,20']);
  expect(await valuesOf(path, { totals: 'keep' })).toEqual(['A,10', 'B,20', 'Both,30']);
});

test('a merged name or code holds for each of its rows, and a merged amount asks', async () => {
  const rows = [
    ['Order', 'Name', 'Item', 'Freight'],
    [1001, 'A', 'x', 5],
    [null, null, 'y'],
    [1002, 'B', 'z', 7],
  ];
  const path = bookWith(rows, { merges: ['A2:A3', 'B2:B3', 'D2:D3'] });
  const { problems } = await outcomeOf(path);
  expect(problems).toMatchObject([{ message: expect.stringContaining('"Freight"'), location: { line: 3 } }]);
  const [once, repeat] = settingsIn(problems[0].hint);
  expect(await valuesOf(path, once)).toEqual(['1001,A,x,5', '1001,A,y,', '1002,B,z,7']);
  expect(await valuesOf(path, repeat)).toEqual(['1001,A,x,5', '1001,A,y,5', '1002,B,z,7']);
});

test('a merged header gives one name to each column', async () => {
  const rows = [
    ['Sales'],
    ['Name', 'Q1', null, 'Q2'],
    [null, 'Units', 'Net', 'Units', 'Net'],
    ['A', 1, 20, 3, 40],
  ];
  const path = bookWith(rows, { merges: ['A1:E1', 'A2:A3', 'B2:C2', 'D2:E2'] });
  expect(await outcomeOf(path)).toEqual({
    names: ['Name', 'Q1 Units', 'Q1 Net', 'Q2 Units', 'Q2 Net'],
    rows: [{ Name: 'A', 'Q1 Units': '1', 'Q1 Net': '20', 'Q2 Units': '3', 'Q2 Net': '40' }],
    problems: [],
  });
});

test('a bomb, another zip file and a cut file are refused', async () => {
  expect((await failureOf(readFile('a.xlsx', zipSync({ 'a.xml': new Uint8Array(20 << 20) })))).code).toBe(
    'limit',
  );
  expect((await failureOf(readFile('a.xlsx', zipSync({ 'a.txt': new Uint8Array(1) })))).message).toContain(
    'not an .xlsx',
  );
  expect((await failureOf(readFile('a.xlsx', workbook({ S: [['V']] }).subarray(0, 500)))).message).toContain(
    'damaged',
  );
});
