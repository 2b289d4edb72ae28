import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import {
  failureOf,
  fileWith,
  printed,
  range,
  readFile,
  related,
  rowsOf,
  sessionAt,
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
  [{ value: 1.5, format: '[h]:mm' }, '36:00'],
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
