import { describe, expect, test } from 'vitest';
import { FanfoldError } from '../../src/base/diagnostics.js';
import { TableColumns } from '../../src/data/columns/index.js';
import { fileWith, range, rowsOf, sessionAt, sessionOf, tableIn } from './support.js';

const REFUSED = 'ambiguous-value';

/** A table whose first column has `texts`, between bars. `beside` is the value of a second column. */
async function columnsOf(
  texts,
  { name = 'V', beside = 'x', delimiter = ',', locale = undefined, ...settings },
) {
  const rows = texts.split('|').map((text) => ({ [name]: text, Other: beside }));
  const options = { locale: () => locale };
  if (delimiter === 'json') return (await sessionOf(rows, options)).table(undefined).columns;
  const lines = [[name, 'Other'], ...rows.map(Object.values)].map(
    (cells) => `"${cells.join(`"${delimiter}"`)}"`,
  );
  const file = fileWith('a.csv', lines.join('\n'));
  return (await tableIn(await sessionAt(file, { headerRow: 1, ...settings }, options))).columns;
}

/** The first value, or the code of the error. */
async function first(kind, texts, options) {
  const columns = await columnsOf(texts, options);
  try {
    const value = columns[kind](options.name ?? 'V', texts.split('|')[0]);
    return String(kind === 'date' ? value?.addDays(0) : value);
  } catch (error) {
    if (!(error instanceof FanfoldError)) throw error;
    return error.code;
  }
}

describe('three digits after the only separator', () => {
  test.each([
    ['1.250 €|980 €|12.000 €', {}, '1250'],
    ['1.250|980|12.000', {}, REFUSED],
    ['1.250|980|12.000', { locale: 'de-DE' }, '1250'],
    ['1.250|980|12.000', { decimal: 'comma' }, '1250'],
    ['1.234|980', {}, REFUSED],
    ['1.250|12.000', { locale: 'de-DE' }, REFUSED],
    ['1.250|12.000', { delimiter: ';', locale: 'de-DE' }, '1250'],
    ['1.250|12.000', { delimiter: ';', beside: '9,50' }, '1250'],
    ['1.250|12.000', { name: 'Amount (EUR)' }, REFUSED],
    ['1.234 €|5.678 €', {}, REFUSED],
    ['$1.250|$12.000', {}, REFUSED],
    ['$1.250|$980', { locale: 'es-CL' }, '1250'],
    ['Rp 15.500', {}, '15500'],
    ['15.500', { name: 'Amount', beside: 'CLP' }, '15500'],
    ['1,250|980', { delimiter: '\t' }, '1250'],
    ['$1,234', { delimiter: 'json' }, '1234'],
    ['1,799 €|1,659 €', {}, REFUSED],
    ['1,799 €|1,659 €', { delimiter: ';' }, '1.799'],
    ['1.085', { name: 'Kurs', delimiter: ';', beside: '9,50' }, REFUSED],
    ['1.234|2.5|0.125', { locale: 'de-DE' }, '1.234'],
    ['1.250|2|3.500', { name: 'Weight' }, '1.250'],
    ['1.234|2|3.125', {}, '1.234'],
    ['1.250|2.000|0', {}, '1.250'],
    ['1.250|2.000', { delimiter: 'json', locale: 'de-DE' }, '1.250'],
    ['1.250|2.000', { beside: '9.50', locale: 'de-DE' }, '1.250'],
    ['1.250|2.000', { name: 'Weight', locale: 'de-DE' }, '1.250'],
    ['KWD 1.250|KWD 12.000', {}, '1.250'],
    ['1.250|12', { name: 'Amount', beside: 'BHD' }, '1.250'],
    ['$3.459|$3.599', {}, '3.459'],
    ['€1.799|€1.659', {}, '1.799'],
    ['1.799 €', { name: 'Price per litre' }, '1.799'],
    ['4.250%|5%', {}, '0.04250'],
    ['1,250|1500', {}, '1250'],
  ])('%s with %j is %s', async (texts, options, value) =>
    expect(await first('number', texts, options)).toBe(value),
  );
});

describe('debits and credits', () => {
  test.each([
    ['100.00 DR|50.00 CR', '-100.00'],
    ['50.00Cr|100.00Dr', '50.00'],
    ['DR $100.00|50.00', '-100.00'],
    ['1.250,00 S|50,00 H', '-1250.00'],
    ['50,00 H|0,00', '50.00'],
    ['50.00 CR|100.00', REFUSED],
    ['₹2.50 Cr|₹1.20 Cr', REFUSED],
  ])('%s starts with %s', async (texts, value) => expect(await first('number', texts, {})).toBe(value));
});

describe('the order of a date', () => {
  test.each([
    ['26/03/04|26/03/25|26/04/30', {}, '2026-03-04'],
    ['25-12-30|26-01-05|26-01-19', {}, '2025-12-30'],
    ['26.03.04|26.03.25|26.04.30', {}, '2026-03-04'],
    ['26-Mar-04|26-Mar-25|26-Apr-30', {}, '2026-03-04'],
    ['260304|260325|260430', {}, '2026-03-04'],
    ['99/03/04|00/01/05', {}, '1999-03-04'],
    ['26/03/04|26/03/05|26/03/06', {}, REFUSED],
    ['26/03/04|26/03/05|26/03/06', { locale: 'ja-JP' }, '2026-03-04'],
    ['26/03/04|26/03/05|26/03/06', { dateOrder: 'ymd' }, '2026-03-04'],
    ['26/03/04|26/03/25', {}, REFUSED],
    ['26/03/04', { locale: 'ja-JP' }, REFUSED],
    ['260304', {}, REFUSED],
    ['26/03/04|26/03/25|26/04/30', { beside: '25/04/1999' }, REFUSED],
    ['26/03/04|26/07/19|26/01/11', {}, REFUSED],
    ['20.03.25|20.03.26', { locale: 'de-DE' }, '2025-03-20'],
    ['24/03/26|25/03/26|02/04/26', {}, '2026-03-24'],
    ['24/03/26|32/03/26', {}, '2026-03-24'],
    ['15/11/25|15/12/25|15/01/26', {}, '2025-11-15'],
    ['31/12/23|31/12/24|31/12/25', {}, '2023-12-31'],
    ['15/03/85|02/07/04|28/11/12', {}, '1985-03-15'],
    ['24-Mar-26|02-Apr-26', {}, '2026-03-24'],
    ['05/05/26|03/04/26', {}, '2026-05-05'],
    ['03/04/26|05/05/26', {}, REFUSED],
    ['03/04/2026', { beside: '25/04/2026' }, '2026-04-03'],
    ['03/04/2026', { beside: '04/25/2026', locale: 'en-GB' }, '2026-03-04'],
    ['03/04/2026', { beside: '25.04.2026' }, REFUSED],
    ['03/04/2026', { locale: 'en-GB' }, '2026-04-03'],
    ['03/04/2026', { locale: 'en-US' }, '2026-03-04'],
    ['03/04/2026', { locale: 'en-US', beside: '£5.00' }, REFUSED],
    ['03/04/2026', { locale: 'en' }, REFUSED],
    ['03/04/2026', { locale: 'de-DE' }, REFUSED],
    ['10/01/2026|11/01/2026|12/01/2026|02/02/2026|05/02/2026', {}, '2026-01-10'],
    ['10/01/2026|12/01/2026|02/02/2026', { locale: 'en-US' }, REFUSED],
    ['01/02/2026|01/03/2026|01/04/2026|01/05/2026|01/06/2026', {}, REFUSED],
  ])('%s with %j is %s', async (texts, options, value) =>
    expect(await first('date', texts, options)).toBe(value),
  );

  test('a date that every likely order agrees on settles nothing for the others', async () => {
    const columns = await columnsOf('24-Mar-26|03/04/2026', {});
    expect(String(columns.date('V', '24-Mar-26').addDays(0))).toBe('2026-03-24');
    expect(() => columns.date('V', '03/04/2026')).toThrow('may be 2026-04-03 or 2026-03-04');
  });
});

test.each([
  ['10-12-14|12-14-16', 'V', 'string'],
  ['14-10-12|20-11-18', 'Sort code', 'string'],
  ['10:00-12:00|13:00-14:00', 'V', 'string'],
  ['1.2.10|2.1.13', 'V', 'string'],
  ['40-11-18|20-11-18', 'V', 'string'],
  ['10-12-14|12-14-16', 'Due date', 'object'],
  ['24-03-26|02-04-26', 'V', 'object'],
  ['24.3.26|2.4.26', 'V', 'object'],
])('%s under %s is parsed to a %s', async (texts, name, type) => {
  expect(typeof (await columnsOf(texts, { name })).parsed(name, texts.split('|')[0])).toBe(type);
});

test.each([
  ['number', '1.250', '980', '--decimal comma'],
  ['date', '26/03/04', '26/03/25', '--date-order ymd'],
])('a %s that rows after the look-ahead put in doubt gets a warning', async (kind, early, late, hint) => {
  const lines = range(3000, (index) => `${index < 2900 ? early : late},x`);
  const session = await sessionAt(fileWith('a.csv', ['V,Other', ...lines].join('\n')));
  const table = await tableIn(session);
  table.columns[kind]('V', early);
  await rowsOf(table);
  expect(session.warnings.splice(0)).toMatchObject([
    { message: expect.stringContaining(`"${late}" further down`), hint: expect.stringContaining(hint) },
  ]);
});

test.each([
  ['number', '1.250 €|980 €'],
  ['number', '50.00 CR|100.00 DR'],
  ['date', '26/03/04|26/03/25|26/04/30'],
  ['date', '24-Mar-26|02-Apr-26'],
])('a thread reads the %s column %s from the findings alone', async (kind, texts) => {
  const columns = await columnsOf(texts, {});
  const values = texts.split('|').map((text) => columns[kind]('V', text));
  const copy = new TableColumns('copy', {}, () => expect.unreachable('It had to decide.'));
  copy.adopt(structuredClone(columns.findings));
  expect(texts.split('|').map((text) => copy[kind]('V', text))).toEqual(values);
});
