import { expect, test } from 'vitest';
import { openData } from '../../../src/index.js';
import { failureOf, fileWith } from '../../data/support.js';
import { printed } from '../../support/layout.js';

const region = (body, attributes = '') =>
  `<document>{{TableStart:R ${attributes}}}<p>${body}</p>{{TableEnd:R}}</document>`;

test.each([
  ['{{date [My value] "yyyy"}}', '2026-01-31', 'Pending', '2026'],
  ['{{date [My value] "yyyy"}}', '2026-01-31', '-', '2026'],
  ['{{date [My value] "yyyy"}}', '2026-01-31', '07/15/2024 as of 07/12/2024', '2026'],
  ['{{number [My value] "0.0"}}', '5', '-0.25 BTC', '5.0'],
  ['{{number [My value] "0.0"}}', '5', '131.77(refund 89.84)', '5.0'],
])('%s beside %s: both hints work for %s', async (tag, good, bad, shown) => {
  const data = await openData(`R=${fileWith('a.csv', `Id,Name,My value\n1,A,${good}\n2,B,${bad}\n`)}`);
  const { hint } = await failureOf(printed(region(tag), data));
  const [, choice, where] = /write (.*\{\{\/if\}\}).* add (where=.*\)) to/.exec(hint);
  expect(await printed(region(choice.replace('…', tag)), data)).toEqual([shown, bad]);
  expect(await printed(region(tag, where), data)).toEqual([shown]);
});

test('a whole number such as 20220119 is a date where one is needed', async () => {
  const template = region('{{date Day "yyyy-MM-dd"}} {{Day}}');
  expect(await printed(template, { R: [{ Day: 20220119 }, { Day: 19991231n }] })).toEqual([
    '2022-01-19 20220119',
    '1999-12-31 19991231',
  ]);
  for (const Day of [20221319, 44580, 20220119.5])
    expect((await failureOf(printed(template, { R: [{ Day }] }))).message).toMatch(/not a date/);
});
