import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { settle } from '../../src/base/pending.js';
import { failureOf, fileWith, range, rowsOf, sessionAt, sessionOf, settingsIn, tableIn } from './support.js';

async function columnsOf(texts, { delimiter = ';', ...settings } = {}) {
  const content = ['Id', ...texts.keys()]
    .map((id, line) => `${id}${delimiter}"${texts[line - 1] ?? 'V'}"`)
    .join('\n');
  return (await tableIn(await sessionAt(fileWith('a.csv', content), settings))).columns;
}

async function numbers(texts, settings = {}) {
  const columns = await columnsOf(texts, settings);
  return texts.map((text) => columns.number('V', text)?.toString());
}

async function dates(texts, settings = {}) {
  const columns = await columnsOf(texts, settings);
  return texts.map((text) => columns.date('V', text)?.addDays(0).toString());
}

describe('numbers', () => {
  test.each(
    Object.entries({
      '1,234.56': '1234.56',
      '1.234,56': '1234.56',
      '1 234,56': '1234.56',
      '1\u202f234\u202f567': '1234567',
      "1'234.50": '1234.50',
      '12,34,567.00': '1234567.00',
      '1.234.567': '1234567',
      '0,125': '0.125',
      '-0.': '0',
      '12.': '12',
      '100,': '100',
      "'579,68 USD": '579.68',
      "'-12.50": '-12.50',
      "'100": '100',
      '(12.00)': '-12.00',
      '($1,200.00)': '-1200.00',
      '$ (5)': '-5',
      '-$12': '-12',
      '12,50-': '-12.50',
      '−3': '-3',
      '12,50 €': '12.50',
      'R$ 9,90': '9.90',
      'EUR 12': '12',
      'Fr. 12.50': '12.50',
      ' $-   ': '0',
      '12%': '0.12',
      '75¢': '0.75',
      '- $21.59': '-21.59',
      '$-5': '-5',
      '(€5)': '-5',
      '—5': '-5',
      '△1,234.5': '-1234.5',
      '12,50+': '12.50',
      '5,-': '5.00',
      '-1.250,-- €': '-1250.00',
      'Fr. 5.–': '5.00',
      'kr. 12,50': '12.50',
      '12,50 zł': '12.50',
      'Rs.500': '500',
      'S/ 12.50': '12.50',
      '$12.50 CAD': '12.50',
      '\u061c-١٬٢٣٤٫٥٠٠': '-1234.500',
      '۱۲٪': '0.12',
      '१२.५': '12.5',
      '１，２３４．５０': '1234.50',
      '7,5 %': '0.075',
      '1.5E+3': '1500',
      ' .5 ': '0.5',
      '9007199254740993': '9007199254740993',
    }),
  )('%s is %s', async (text, value) => expect(await numbers([text])).toEqual([value]));

  test.each([
    'N/A',
    '-',
    '1,23,4',
    '12 34',
    '1.2.3',
    '(5',
    '--5',
    'ABC 12',
    'PHP-12',
    '12kg',
    '$5%',
    '2026-03-04',
    '1,234 567',
    '#12',
    '5k',
    '$1.5M',
    '5 M€',
    '5 K€',
    '5 T€',
    'MM$ 5',
    '50p',
    '32 S',
    '1.50 s',
    '18+',
    '-5.00 DR',
    '€5 USD',
    'Fr. -.50',
    '5 €#',
  ])('%s is no number', async (text) => expect(await numbers([text])).toEqual([undefined]));

  test('one clear value decides the whole column', async () => {
    expect(await numbers(['1,234', '5', '12,5'])).toEqual(['1.234', '5', '12.5']);
    expect(await numbers(['1,234', '12.5'])).toEqual(['1234', '12.5']);
    expect(await numbers(['1.234', '12,5'], { delimiter: ',' })).toEqual(['1234', '12.5']);
  });

  test.each(['1,234', '1.234'])('a lone %s between semicolons needs the setting', async (text) => {
    const error = await failureOf(numbers([text]));
    expect(error).toMatchObject({
      code: 'ambiguous-value',
      hint: expect.stringContaining('--decimal point'),
    });
    const both = [
      ...(await numbers([text], { decimal: 'point' })),
      ...(await numbers([text], { decimal: 'comma' })),
    ];
    expect(both).toEqual(text.includes(',') ? ['1234', '1.234'] : ['1.234', '1234']);
  });

  test('between commas the point goes without saying, unless another column has decimal commas', async () => {
    expect(await numbers(['1,234', '1.234'], { delimiter: ',' })).toEqual(['1234', '1.234']);
    const { columns } = await tableIn(await sessionAt(fileWith('a.csv', 'Count,Price\n1.234,"9,50"')));
    expect((await failureOf(() => columns.number('Count', '1.234'))).code).toBe('ambiguous-value');
  });

  test('a contradiction is an error that shows both values', async () => {
    expect((await failureOf(numbers(['12.5', '12,5']))).message).toMatch(/"12,5".*"12\.5"/);
    expect((await failureOf(numbers(['12.5'], { decimal: 'comma' }))).message).toContain('set to "comma"');
    const columns = await columnsOf(['1,5']);
    expect(String(columns.number('V', '1,5'))).toBe('1.5');
    expect((await failureOf(() => columns.number('V', '2.5'))).code).toBe('invalid-value');
  });

  test('what Intl writes in many locales is read back exactly', async () => {
    const locale = fc.constantFrom(
      'en-US',
      'de-DE',
      'fr-FR',
      'de-CH',
      'en-IN',
      'sv-SE',
      'pt-BR',
      'nl-NL',
      'pl-PL',
    );
    const session = await sessionOf({});
    let column = 0;
    fc.assert(
      fc.property(
        locale,
        fc.integer(),
        fc.constantFrom('standard', 'accounting'),
        (name, cents, currencySign) => {
          const text = (cents / 100).toLocaleString(name, {
            style: 'currency',
            currency: 'EUR',
            currencySign,
          });
          const value = session.fieldColumns.number(`c${column++}`, text);
          expect([value.units, value.scale]).toEqual([BigInt(cents), 2]);
        },
      ),
      { seed: 3, numRuns: 300 },
    );
  });
});

describe('dates', () => {
  test.each([
    ...[
      '2026-03-24',
      '2026/3/24',
      '20260324',
      '24/03/2026',
      '3/24/26',
      '24.3.2026',
      '24-03-2026',
      '24-Mar-26',
    ],
    ...[
      '24 March 2026',
      'March 24th, 2026',
      'Tue, 24 Mar 2026',
      '24. März 2026',
      '24 de marzo de 2026',
      '2026年3月24日',
      '24032026',
      '03242026',
      'Tue 24/03/2026',
      'Di., 24.03.2026',
      '2026-03-24 Tuesday',
      '2026/03/24(火)',
      '2026年3月24日 星期二',
      'mar, 24 mar 2026',
      '٢٤/٠٣/٢٠٢٦',
      '24/03/2569',
      '令和8年3月24日',
      'R8.3.24',
      '115/03/24',
      '2026–03–24',
    ],
  ])('%s', async (text) => expect(await dates([text])).toEqual(['2026-03-24']));

  test('times and zones are kept as written', async () => {
    expect(
      await dates(['3/24/2026 12:05 AM', '3/24/2026 2:05:09 PM', '9:30', 'Tue, 24 Mar 2026 10:00:00 +0100']),
    ).toEqual(['2026-03-24 00:05:00', '2026-03-24 14:05:09', '09:30:00', '2026-03-24T10:00:00+01:00']);
  });

  test.each(
    Object.entries({
      '3/24/2026 10:00 AM PDT': '2026-03-24T10:00:00-07:00',
      'Tue Mar 24 10:00:00 CET 2026': '2026-03-24T10:00:00+01:00',
      'Tue Mar 24 2026 10:00:00 GMT+0530 (India Standard Time)': '2026-03-24T10:00:00+05:30',
      '24.03.2026 10:00:00,25 GMT-3': '2026-03-24T10:00:00.250-03:00',
      '24.03.2026, 10:00 Uhr': '2026-03-24 10:00:00',
      '20260324T100000Z': '2026-03-24T10:00:00Z',
    }),
  )('%s is %s', async (text, value) => expect(await dates([text])).toEqual([value]));

  test.each([
    '31/02/2026',
    '13/13/2026',
    'March 2026',
    '12 Main Street 2026',
    '1.2.3',
    '25:00',
    'March 1-15',
    '9:00-5:00',
    '1-15 March',
    'Jan 5 - Feb 10',
    '1404/12/29',
    '05/09/1447',
    '3/24/2026 10:00 CST',
  ])('%s is no date', async (text) => expect(await dates([text])).toEqual([undefined]));

  test('the order is decided for the column', async () => {
    expect((await dates(['03/04/2026', '25/04/2026']))[0]).toBe('2026-04-03');
    expect((await dates(['03/04/2026', '04/25/2026']))[0]).toBe('2026-03-04');
    expect(await dates(['03.04.2026'])).toEqual(['2026-04-03']);
    expect((await failureOf(dates(['25/04/2026', '04/25/2026']))).code).toBe('invalid-value');
  });

  test('03/04/2026 throughout needs the setting', async () => {
    const error = await failureOf(dates(['01/01/2026', '03/04/2026']));
    expect(error.message).toContain('may be 2026-04-03 or 2026-03-04');
    expect(error.hint).toContain('date-order="dmy"');
    expect(await dates(['03/04/2026'], { dateOrder: 'mdy' })).toEqual(['2026-03-04']);
    expect(await dates(['03/04/05'], { dateOrder: 'ymd' })).toEqual(['2003-04-05']);
  });

  test('a stream is read further to settle a doubt, and loses no row by it', async () => {
    const days = range(300, (index) => ({ Day: index < 299 ? '03/04/2026' : '25/04/2026' }));
    const session = await sessionOf(days.values());
    const table = session.table(undefined);
    expect((await session.peek(table)).length).toBeLessThan(299);
    expect((await settle(() => table.columns.date('Day', '03/04/2026'))).addDays(0).toString()).toBe(
      '2026-04-03',
    );
    expect(await rowsOf(table)).toEqual(days);
  });
});

test('parsed goes by what the column holds', async () => {
  const kinds = async (texts) => {
    const columns = await columnsOf(texts);
    return texts.map((text) => columns.parsed('V', text).constructor.name);
  };
  expect(await kinds(['10', '9', 'n/a'])).toEqual(['Decimal', 'Decimal', 'String']);
  expect(await kinds(['12209', '05021'])).toEqual(['String', 'String']);
  expect(await kinds(['Paris', 'Rome', '1,234'])).toEqual(['String', 'String', 'String']);
  expect(await kinds(['25/04/2026', ''])).toEqual(['DateTime', 'String']);
});

test('names match exactly, else loosely, over all rows and nested lists', async () => {
  const { columns } = (
    await sessionOf([
      { unit_price: 1, L: [] },
      { 'Unit Price': 2, L: [{ Sku: 1 }] },
    ])
  ).table(undefined);
  expect(columns.match('unit_price')).toEqual(['unit_price']);
  expect(columns.match('UnitPrice')).toEqual(['unit_price', 'Unit Price']);
  expect(columns.nested('L').match('sku')).toEqual(['Sku']);
});

test('a field that was taken from the parent may not turn up later', async () => {
  const session = await sessionOf([...range(100, (Id) => ({ Id })), { Id: 0, discount: 5 }].values());
  const table = session.table(undefined);
  await session.peek(table);
  table.columns.noteInherited('Discount');
  expect((await failureOf(rowsOf(table))).code).toBe('ambiguous-field');
});

test.each([
  ['20091224120000[0:GMT]', '2009-12-24T12:00:00Z'],
  ['20091224120000.250[-5:EST]', '2009-12-24T17:00:00.250Z'],
  ['200912241200[+5.5:IST]', '2009-12-24T06:30:00Z'],
  ['20091224120000[5.45]', '2009-12-24T06:15:00Z'],
  ['20091224[0:GMT]', '2009-12-24'],
  ['2019 10 11', '2019-10-11'],
  ['25 10 2019', '2019-10-25'],
  ["'25/10/2019", '2019-10-25'],
  ['25/12/2025 - 22:14:40', '2025-12-25T22:14:40Z'],
])('%s is the date %s', async (text, iso) => {
  expect((await columnsOf([text])).date('V', text).instant).toBe(Date.parse(iso));
});

test('a code behind an apostrophe stays text, and a day and month is no number', async () => {
  expect((await columnsOf(["'0123", "'120304"])).parsed('V', "'0123")).toBe("'0123");
  expect(await numbers(['24.03.'])).toEqual([undefined]);
});

test('a contradiction names a setting only where one can help', async () => {
  expect(settingsIn((await failureOf(numbers(['1.83', '419,22']))).hint)).toEqual([]);
  const { hint } = await failureOf(numbers(['419,22'], { decimal: 'point' }));
  expect(await numbers(['419,22'], settingsIn(hint)[0])).toEqual(['419.22']);
});
