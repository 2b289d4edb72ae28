import { afterEach, expect, test, vi } from 'vitest';
import { failure, layout, printed } from '../../support/layout.js';

const DATA = {
  Half: '1.005',
  Rate: '12%',
  Empty: '',
  None: null,
  Word: 'n/a',
  Day: '2026-03-04',
  Local: '2026-03-29 02:30',
  Instant: '2026-03-04T23:30:00Z',
  Code: '007',
};
const value = async (expression, attributes = 'currency="USD"') =>
  (await printed(`<document ${attributes}><p>[{{${expression}}}]</p></document>`, DATA))[0]
    .slice(1, -1)
    .replace(/\p{Zs}/gu, ' ');

afterEach(() => vi.unstubAllEnvs());

test.each([
  ['round Half 2', '1.01'],
  ['currency Half', '$1.01'],
  ['currency -0.001', '$0.00'],
  ['add 0.1 0.2', '0.3'],
  ['add 9007199254740993 1', '9007199254740994'],
  ['currency 12345678901234567890.125', '$12,345,678,901,234,567,890.13'],
  ['mul 200 Rate', '24.00'],
  ['sub 10 1 2', '7'],
  ['div 1 3', '0.33333333333333333333'],
  ['abs -2.50', '2.50'],
  ['number 1234567.8910', '1,234,567.8910'],
  ['number (div 1 300)', '0.0033333333333333333333'],
  ['number 1234.5 "#,##0.00"', '1,234.50'],
  ['number 1234.5 "0.##"', '1234.5'],
  ['number 7 "000"', '007'],
  ['number -5 "0.0"', '-5.0'],
  ['number -0.01 "0.0"', '0.0'],
  ['number -5 "#,##0.00;(#,##0.00)"', '(5.00)'],
  ['number 0 "0;(0);nil"', 'nil'],
  ['number 5 "¤0 \'each #\'"', '$5 each #'],
  ['percent 0.075', '7.5%'],
  ['percent Rate', '12%'],
  ['percent 0.12345 "0.0"', '12.3%'],
  ['currency 1234.5 "JPY"', '¥1,235'],
  ['currency -5 accounting=true decimals=0', '($5)'],
  ['currency 5 display="code"', 'USD 5.00'],
  ['currency Empty', ''],
  ['date None', ''],
  ['date Day', 'Mar 4, 2026'],
  ['date Day "EEEE, dd MMMM yyyy"', 'Wednesday, 04 March 2026'],
  ['date Day "\'Q\'Q yy"', 'Q1 26'],
  ['date Local "h:mm a"', '2:30 AM'],
  ['date (addDays Day -4) "iso"', '2026-02-28'],
  ['words 1234.5', 'one thousand two hundred thirty-four and 50/100'],
  ['words 21', 'twenty-one'],
  ['gt "10" "9"', 'true'],
  ['lt Day "2026-12-01"', 'true'],
  ['gt Empty 0', 'false'],
  ['eq Code 7', 'true'],
  ['eq Code "7"', 'false'],
  ['eq "1.50" 1.5', 'true'],
  ['ne Word 0', 'true'],
  ['eq None Empty', 'true'],
  ['and Half (not Empty) (or None (le 1 1) (ge 1 2))', 'true'],
  ['default Nope Empty 0', '0'],
  ['upper (concat "stra" "ße" 1)', 'STRASSE1'],
  ['lower "ÀB"', 'àb'],
])('{{%s}} is %j', async (expression, expected) => {
  expect(await value(expression)).toBe(expected);
});

test.each([
  ['currency 1234.5', 'locale="de-DE" currency="EUR"', '1.234,50 €'],
  ['number 1234.5 "#,##0.00"', 'locale="de-DE"', '1.234,50'],
  ['number 12345678', 'locale="en-IN"', '1,23,45,678'],
  ['date Day "d MMMM"', 'locale="ru"', '4 марта'],
  ['date Day "MMMM"', 'locale="ru"', 'март'],
  ['words 21', 'locale="de-AT"', 'einundzwanzig'],
  ['date Instant "d MMM HH:mm XXX"', 'time-zone="Asia/Kolkata"', '5 Mar 05:00 +05:30'],
  ['date Instant "d MMM HH:mm"', '', '4 Mar 23:30'],
  ['date Local "d MMM HH:mm"', 'time-zone="Europe/Paris"', '29 Mar 02:30'],
])('{{%s}} under %s is %j', async (expression, attributes, expected) => {
  expect(await value(expression, attributes)).toBe(expected);
});

test.each(['Pacific/Kiritimati', 'America/Adak', 'Europe/Paris'])(
  'a date or time without a zone is unchanged under TZ=%s',
  async (zone) => {
    vi.stubEnv('TZ', zone);
    expect([await value('date Day "short"'), await value('date Local "yyyy-MM-dd HH:mm"')]).toEqual([
      '3/4/26',
      '2026-03-29 02:30',
    ]);
  },
);

test('the locale is the nearest attribute, then the option', async () => {
  const xml = '<p>{{number 1.5}} <span locale="{{Locale}}" currency="{{Code}}">{{currency 1.5}}</span></p>';
  expect(await printed(xml, { Locale: 'en-GB', Code: 'gbp' }, { locale: 'de' })).toEqual(['1,5 £1.50']);
});

test.each([
  ['add Word 1', 'Word is "n/a", which is not a number'],
  ['add Empty 1', '(default Empty 0)'],
  ['gt Word 0', 'not a number'],
  ['div 1 0', 'by zero'],
  ['date Word', 'not a date'],
  ['date "2026-02-30"', 'not a date'],
  ['date Day "dd/mm/yyyy"', 'the month is MM'],
  ['date Day "d o"', 'unknown part "o"'],
  ['number 1 "0,00"', 'not a number picture'],
  ['currency 1', 'No currency is set'],
  ['currency 1 Empty', 'not a currency code'],
  ['round 1 2 3', 'takes 1 or 2 values'],
  ['currency 1 decimal=2', 'Did you mean "decimals"?'],
])('{{%s}} is an error', async (expression, says) => {
  const error = await failure(value(expression, ''));
  expect(`${error.message} ${error.hint}`).toContain(says);
  expect(error.location.line).toBe(1);
});

test.each(['locale="xx-YY"', 'time-zone="Mars/Olympus"'])('%s is an error', async (attribute) => {
  expect((await failure(value('Day', attribute))).message).toMatch(/^There is no/);
});

const LINES = [
  { Amount: '10', Day: '2026-03-01' },
  { Amount: '' },
  { Amount: '9.5', Day: '2025-12-31' },
  {},
  { Amount: '-2' },
];
async function* streamed(rows) {
  yield* rows;
}

test.each([
  ['an array', () => LINES],
  ['a one-shot stream', () => streamed(LINES)],
])('aggregates over %s skip empty values, before and after the region', async (_, lines) => {
  const totals =
    '<p>{{sum "Line" "Amount"}} {{count "Line"}} {{count "Line" "Amount"}} {{min "Line" "Amount"}} {{max "Line" "Amount"}} {{min "Line" "Day"}} {{round (avg "Line" "Amount") 2}}</p>';
  const xml = `${totals}<p>{{TableStart:Line separator=" "}}{{running "Amount" start=Opening}}{{TableEnd:Line}}</p>${totals}`;
  const line = '17.5 5 3 -2 10 2025-12-31 5.83';
  expect(await printed(xml, { Amount: 1000, Opening: 100, Line: lines() })).toEqual([
    line,
    '110 110 119.5 119.5 117.5',
    line,
  ]);
});

test('an empty sum is 0, and a sum never takes the field of a parent', async () => {
  expect(await printed('{{sum "Line" "Amount"}} [{{avg "Line" "Amount"}}]', { Line: [] })).toEqual(['0 []']);
  expect((await failure(printed('{{sum "Line" "Amount"}}', { Amount: 5, Line: [{ Price: 1 }] }))).code).toBe(
    'unknown-field',
  );
});

test('a filtered total follows the record around it, also over a stream', async () => {
  const sales = Array.from({ length: 60 }, (_, index) => ({ Area: index % 3 ? 'N' : 'S', Amount: 1 }));
  const xml =
    '{{#each Areas}}<p>{{Name}} {{sum "Sale" "Amount" where=(eq Area Name)}} of {{sum "Sale" (mul Amount 2)}}</p>{{/each}}';
  for (const Sale of [sales, streamed(sales)]) {
    expect(await printed(xml, { Areas: [{ Name: 'N' }, { Name: 'S' }], Sale })).toEqual([
      'N 40 of 120',
      'S 20 of 120',
    ]);
  }
});

test('running follows the printed order, and counts rows that do not print it', async () => {
  const xml =
    '{{TableStart:Line sort="N desc" where=(gt N 1)}}{{#unless @first}}<p>{{running "N"}}</p>{{/unless}}{{TableEnd:Line}}';
  expect(await printed(xml, { Line: [1, 2, 3, 4].map((N) => ({ N })) })).toEqual(['7', '9']);
});

test('a total that covers other rows than the region prints gives a warning', async () => {
  const xml = (where) =>
    `{{TableStart:Line where=(gt N 1)}}<p>{{N}}</p>{{TableEnd:Line}}<p>{{sum "Line" "N" ${where}}}</p>`;
  const data = { Line: [{ N: 1 }, { N: 2 }] };
  expect((await layout(xml(''), data, { warnings: true })).warnings).toMatchObject([
    { code: 'filter-mismatch' },
  ]);
  expect(await printed(xml('where=(gt N 1)'), data)).toEqual(['2', '2']);
});

test('a field equals quoted text only as it is spelled, and a number by its value', async () => {
  const xml = '{{#each L}}{{#if (eq V "1.1")}}T{{/if}}{{#if (eq V 1.1)}}N{{/if}};{{/each}}';
  expect(await printed(xml, { L: [{ V: '1.1' }, { V: '1.10' }] })).toEqual(['TN;N;']);
});

test('a Date at midnight UTC is a plain date, printed bare or formatted', async () => {
  expect(
    await printed('<p time-zone="America/New_York">{{D}} {{date D "d"}}</p>', { D: new Date('2026-03-04') }),
  ).toEqual(['2026-03-04 4']);
});

test('a row of a stream can be reached by position', async () => {
  expect(await printed('{{L.[2].Amount}}', { L: streamed(LINES) })).toEqual(['9.5']);
});
