import { Temporal } from 'temporal-polyfill';
import { expect, test } from 'vitest';
import { P, TableRegion } from '../../../reconciler/index.js';
import { expectSame } from '../../reconciler/support.js';
import { failure, printed, range } from '../../support/layout.js';
import { randomWith } from '../../support/random.js';

const DATA = {
  Iban: 'DE89370400440532013000',
  Card: '4111 1111 1111 1234',
  Decomposed: 'Rene\u0301e',
  Emoji: 'a👩‍🔧b🇩🇪c',
  Tags: ['x', 2, 'z'],
  Lines: [{ Sku: 'a' }, { Sku: 'b' }],
  None: null,
};
const value = async (expression, options = {}) =>
  (await printed(`<p>[{{${expression}}}]</p>`, DATA, options))[0].slice(1, -1);

test.each([
  ['substring Iban 0 2', 'DE'],
  ['substring Iban -4', '3000'],
  ['substring Iban 20 99', '00'],
  ['substring Decomposed 4', 'e'],
  ['substring Emoji 2 3', 'b'],
  ['substring None 0 2', ''],
  ['replace "a.b.c" "." "$1"', 'a$1b$1c'],
  ['replace "aaa" "aa" "b"', 'ba'],
  ['replace (replace Decomposed "e" "_") "é" "E"', 'R_nE_'],
  ['trim "  a b "', 'a b'],
  ['pad 42 6 "0"', '000042'],
  ['pad -5 4 "0"', '-005'],
  ['pad "ab" 4 "." side="right"', 'ab..'],
  ['pad "long" 2', 'long'],
  ['substring (pad Emoji 7 "_") 0 3', '__a'],
  ['chunk Iban 4', 'DE89 3704 0044 0532 0130 00'],
  ['chunk "DE89 37 04" 4', 'DE89 3704'],
  ['chunk "1234567" 3 "-" from="right"', '1-234-567'],
  ['chunk "123456" 3 from="right"', '123 456'],
  ['mask Card', '**** **** **** 1234'],
  ['mask Iban 2 "x" first=2', 'DExxxxxxxxxxxxxxxxxx00'],
  ['mask Emoji 1', '****c'],
  ['join (split "a;b;;c" ";") "|"', 'a|b||c'],
  ['join (split "abc" "") "-"', 'a-b-c'],
  ['join Tags', 'x, 2, z'],
  ['join Lines "+" field="sku"', 'a+b'],
  ['join None', ''],
  ['mod 10 3', '1'],
  ['mod -7 3', '-1'],
  ['mod 0.3 0.1', '0.0'],
  ['mod 370400440532013000131489 97', '1'],
  ['floor -1.1', '-2'],
  ['floor 1.999 2', '1.99'],
  ['floor 0.99999999999999999999999', '0'],
  ['ceil 1.001 2', '1.01'],
  ['ceil -0.5', '0'],
  ['ceil 101 -2', '200'],
  ['ceil 3', '3'],
  ['addMonths "2026-01-31" 1', '2026-02-28'],
  ['addMonths "2024-03-31 09:30" -1', '2024-02-29 09:30:00'],
  ['endOfMonth "2024-02-10"', '2024-02-29'],
  ['daysBetween "2026-03-01" "2026-02-27"', '-2'],
  ['daysBetween "2026-03-01 23:00" "2026-03-02 01:00"', '1'],
])('{{%s}} is "%s"', async (expression, expected) => {
  expect(await value(expression)).toBe(expected);
});

test.each([
  ['substring Iban 1.5', 'The start must be a whole number'],
  ['replace Iban "" "x"', 'The text to replace is empty'],
  ['pad 1 99999999', 'The width must be a whole number from 0 to 10000'],
  ['pad 1 4 "ab"', 'The filling must be one character'],
  ['chunk Iban 0', 'The size must be a whole number from 1'],
  ['chunk Iban 4 from="top"', 'from must be "left" or "right"'],
  ['replace (pad "" 10000) " " (pad "" 10000)', 'A helper may add'],
  ['join Lines', 'Lines is not a list of plain values'],
  ['join Lines "," field="Name"', 'no field "Name"'],
  ['mod 1 0', 'Cannot divide 1 by zero'],
  ['addMonths "09:30" 1', 'a time without a date'],
  ['daysBetween None "2026-01-01"', 'None is empty'],
])('{{%s}} is an error with its place', async (expression, message) => {
  expect(await failure(value(expression))).toMatchObject({
    message: expect.stringContaining(message),
    location: { line: 1 },
  });
});

test("a user's helper or field of the same name wins", async () => {
  expect(await value('trim "a"', { helpers: { trim: () => 'mine' } })).toBe('mine');
  expect(await printed('<p>{{floor}} {{mask}}</p>', { floor: 3, mask: 'N95' })).toEqual(['3 N95']);
});

test.each(['Europe/Berlin', 'America/Santiago'])(
  'months and days in %s agree with Temporal',
  async (zone) => {
    const { below } = randomWith(zone.length);
    const moment = () =>
      Temporal.Instant.fromEpochMilliseconds(1.6e12 + below(70_000) * 1_800_000).toZonedDateTimeISO(zone);
    const cases = range(120).map(() => [moment(), moment(), below(50) - 25]);
    const T = cases.map(([from, to, Months]) => ({
      From: String(from.toInstant()),
      To: String(to.toInstant()),
      Months,
    }));
    const text = `{{date (addMonths From Months) "yyyy-MM-dd'T'HH:mm:ss"}} {{endOfMonth From}} {{daysBetween From To}}`;
    expect(
      await printed(`<document time-zone="${zone}">{{#each T}}<p>${text}</p>{{/each}}</document>`, { T }),
    ).toEqual(
      cases.map(([from, to, months]) => {
        const day = from.toPlainDate();
        return `${from.add({ months }).toPlainDateTime()} ${day.with({ day: 31 })} ${day.until(to.toPlainDate()).days}`;
      }),
    );
  },
);

test('each has a twin in JSX', async () => {
  const line = ({ Iban, Day }, h) =>
    [
      h.chunk(h.mask(h.trim(Iban)), 4, { from: 'right' }),
      h.pad(h.substring(Iban, 0, 2), 4, '.', { side: 'right' }),
      h.join(h.split(h.replace(Day, '-', '/'), '/'), '|'),
      h.add(h.mod(7, 4), h.floor('1.5'), h.ceil('1.5')),
      h.daysBetween(Day, h.endOfMonth(h.addMonths(Day, 1))),
    ].join(' ');
  await expectSame(
    <TableRegion name="T">{(record, helpers) => <P>{line(record, helpers)}</P>}</TableRegion>,
    '{{TableStart:T}}<p>{{chunk (mask (trim Iban)) 4 from="right"}} {{pad (substring Iban 0 2) 4 "." side="right"}} ' +
      '{{join (split (replace Day "-" "/") "/") "|"}} {{add (mod 7 4) (floor 1.5) (ceil 1.5)}} ' +
      '{{daysBetween Day (endOfMonth (addMonths Day 1))}}</p>{{TableEnd:T}}',
    { T: [{ Iban: DATA.Iban, Day: '2026-01-31' }] },
  );
});
