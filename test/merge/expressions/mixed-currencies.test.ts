import { expect, test } from 'vitest';
import { csvOf, row } from '../../writers/spreadsheet/support.js';

/** What the cell prints, unless the warnings differ from those expected. */
async function printed(cell, amounts, expected = []) {
  const R = amounts.map((Amount) => ({ Amount, Quantity: '2', Rate: '1.1' }));
  const xml = `<document currency="USD"><section><table>${row(cell)}</table></section></document>`;
  return (await csvOf(xml, { R }, { expected })).replaceAll('"', '').trim();
}

const each = (text) => `<cell>{{#each R}}${text} {{/each}}</cell>`;

test.each([
  '{{sum "R" "Amount"}}',
  '{{avg "R" "Amount"}}',
  '{{max "R" "Amount"}}',
  '{{sum "R" (mul Quantity Amount)}}',
  each('{{running Amount}}'),
  each('<tally name="t" value="{{Amount}}"/>x'),
  '{{add (sum "R" "Amount" where=(like Amount "*€*")) (sum "R" "Amount" where=(like Amount "*£*"))}}',
])('%s warns of euros beside pounds', async (cell) => {
  expect(await printed(cell, ['€100.00', '£50.00'], ['in "€" and in "£"'])).not.toBe('');
});

test('the hint gives the total of one currency', async () => {
  const cell = '{{sum "R" "Amount" where=(like Amount "*€*")}}';
  expect(await printed(cell, ['€100.00', '£50.00', '1.50 €'])).toBe('101.50');
});

test.each([
  [['$1.50', '75¢'], '2.25'],
  [['$1.50', 'USD 2.00', '3'], '6.50'],
  [['1,50 €', '2,00 EUR', '£0,00'], '3.50'],
  [['5 kr', 'kr. 6'], '11'],
])('%j are one currency', async (amounts, total) => {
  expect(await printed('{{sum "R" "Amount"}}', amounts)).toBe(total);
});

test('dollars of two countries are two currencies', async () => {
  expect(await printed('{{sum "R" "Amount"}}', ['$1', 'USD 2', 'CAD 3'], ['"USD" and in "CAD"'])).toBe('6');
});

test('amounts that are listed or converted may differ in currency', async () => {
  expect(await printed(each('{{number Amount}}'), ['€100', '£50'])).toBe('100 50');
  expect(await printed('{{currency (sum "R" (mul Amount Rate))}}', ['€100', '£50'])).toBe('$165.00');
});

test('an amount that prints with another currency than its own warns', async () => {
  expect(await printed('{{currency (sum "R" "Amount")}}', ['€1'], ['"€", but prints as USD'])).toBe('$1.00');
  expect(await printed(each('{{currency Amount}}'), ['$1', '£2'], ['"£", but prints as USD'])).toBe(
    '$1.00 $2.00',
  );
  expect(await printed(each('{{currency Amount "EUR"}}'), ['1 €'])).toBe('€1.00');
});
