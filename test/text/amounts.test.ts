import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { amountsIn, splitAtSpaces } from '../../src/base/amounts.js';
import { currencyCodes } from '../../src/base/currencies.js';
import { layout, plainPage, printed, range } from '../support/layout.js';

const found = (text) => amountsIn(text).map(({ start, end }) => text.slice(start, end));
const plain = (text) => text.replace(/[\u00a0\u202f]/g, ' ');

test.each([
  '-$950.00',
  '–950.00',
  '- $21.59',
  '-1 234,50 €',
  '(USD 950.00)',
  'USD (950.00)',
  '(950.00) €',
  '$ -5',
  'AED-1’234.50',
  'EUR - 5,00',
  '-R$ 1.234,50',
  '-kr. 1 234',
  '1 234 567',
  '950.00-',
  '950.00 CR',
  '-$950.00 MXN',
  'USD $950.00',
  'Fr. 12.–',
  '1 200 zł',
  '-7,5 %',
  '-%7,5',
  '-1,234円',
  '-١٬٢٣٤٫٥٠ د.إ.',
  '₹ 12,34,567.00',
])('%s is one amount', (amount) => {
  expect([found(amount), found(`Now due: ${amount}, thanks`)]).toEqual([[amount], [amount]]);
});

test.each([
  ['INV-2026 of 2026-03-04, pages 10-20', []],
  ['+34 612 345 678 or 020 123 456', []],
  ['DE89 3704 0044 0532 0130 00', []],
  ['100 200 300 400 500 600', []],
  ['- 3 apples (12 in all) THE 5', []],
  ['10.00 - 20.00', ['10.00', '20.00']],
  ['$10-$20', ['$10', '$20']],
  ['10 € 20 € 30 €', ['10 €', '20 €', '30 €']],
  ['2026 USD 950.00', ['USD 950.00']],
  ['USD 10 EUR 20', ['USD 10', 'EUR 20']],
  ['950,00 € 3 items', ['950,00 €']],
])('the amounts in %s', (text, amounts) => expect(found(text)).toEqual(amounts));

test('a label of a chart is not split inside an amount', () => {
  expect(splitAtSpaces('Up to 1 000,00 € net')).toEqual(['Up', 'to', '1 000,00 €', 'net']);
});

describe('an amount is on one line at every width, and warns only where it cannot fit', () => {
  const TALLY = '<tally name="x" value="{{Credit}}"/>';
  const data = { Debit: '-1234.5', Credit: '1234.5', French: '-1 234,50 €', Bracketed: '(USD 950.00)' };
  test.each([
    ['{{currency Debit}}', '-$1,234.50'],
    ['{{currency Debit display="name"}}', '-1,234.50 US dollars'],
    ['{{percent Debit "0 %"}}', '-123450 %'],
    [`{{number Credit "0.00 'im Haben'"}}`, '1234.50 im Haben'],
    ['{{number Debit "¤ #,##0"}}', '-$ 1,235'],
    [`{{wordFormat Credit number="0.00 'to pay'"}}`, '1234.50 to pay'],
    ['{{French}}', '-1 234,50 €'],
    ['{{Bracketed}}', '(USD 950.00)'],
    ['-<b>{{currency Credit}}</b>', '-$1,234.50'],
    ['EUR {{Credit}}', 'EUR 1234.5'],
    ['{{concat (number Debit) " CHF"}}', '-1,234.5 CHF'],
    ['- <total of="x" start="5" format="currency"/>', '- $5.00'],
    [`<total of="x" start="5" format="0.00 'carried over'"/> €`, '5.00 carried over €'],
  ])('%s', async (written, amount) => {
    const paragraphs = (widths) =>
      plainPage(
        200,
        2000,
        widths.map((width) => `<p width="${width}" hyphens="auto">we owe ${written} today</p>`).join('') +
          TALLY,
        'currency="USD"',
      );
    const { texts } = (await layout(plainPage(200, 50, `<p>${written}</p>${TALLY}`, 'currency="USD"'), data))
      .pages[0];
    const needed = Math.ceil(texts.reduce((sum, { width }) => sum + width, 0));
    const lines = await printed(paragraphs(range(40, needed)), data);
    expect(lines.filter((line) => plain(line).includes(amount))).toHaveLength(40);

    const narrow = await layout(paragraphs([needed - 3]), data, { warnings: true });
    expect(narrow.lines[0].map(plain)).toContain(amount);
    expect(narrow.warnings.map(({ message }) => plain(message))).toEqual([expect.stringContaining(amount)]);
    for (const { x, width } of narrow.pages[0].texts) expect(x + width).toBeLessThan(needed - 2.99);
  });
});

test('the comma after an amount stays on its line', async () => {
  const { lines, warnings } = await layout(plainPage(35.5, 100, '<p>-$1,234.50, paid</p>'), undefined, {
    warnings: true,
  });
  expect([lines[0], warnings.length]).toEqual([['-$1,234.50,', 'paid'], 1]);
});

test('text-fit="shrink" makes an amount fit without a warning', async () => {
  const box = '<box width="25" text-fit="shrink"><p>{{currency -1234.5 "USD"}}</p></box>';
  expect(await printed(plainPage(100, 100, box))).toEqual(['-$1,234.50']);
});

test('a dash before an amount does not start a line while it can help it', async () => {
  expect(await printed(plainPage(40, 100, '<p>A late fee - $5.00</p>'))).toEqual(['A late', 'fee - $5.00']);
  expect(await printed(plainPage(40, 100, '<p>Surcharge - $5.00</p>'))).toEqual(['Surcharge', '- $5.00']);
});

test('an amount that is too wide for a form field of several lines warns', async () => {
  const input = '<input name="a" multiline="true" width="40" value="Pay -1 234 567,50 € now"/>';
  const { warnings } = await layout(plainPage(100, 100, input), undefined, { warnings: true });
  expect(warnings).toMatchObject([{ code: 'overflow', message: expect.stringContaining('A number in') }]);
});

/** Reads an amount by the parts that Intl names, without the product's own rules for finding one. */
function readBack(line, locale, currency) {
  const format = new Intl.NumberFormat(locale, { style: 'currency', currency, minimumFractionDigits: 2 });
  const part = (type) => format.formatToParts(1).find((one) => one.type === type).value;
  const digits = range(10, 0).map((digit) => digit.toLocaleString(locale));
  const figures = [...line].map((one) => (digits.includes(one) ? digits.indexOf(one) : one)).join('');
  const [whole, fraction = ''] = (/\d(.*\d)?/.exec(figures)?.[0] ?? '').split(part('decimal'));
  return Number(`${/[-−(]/.test(line) ? '-' : ''}${whole.replace(/\D/g, '')}.${fraction}`);
}

test('for every currency, a printed amount reads back as its value on one line, or warns', async () => {
  const LOCALES = 'en-US en-IN de-DE de-CH fr-FR nl sv pt-BR es-CO hu id tr sw ja he ar-EG ar-AE fa';
  // Stated apart from the product's table.
  const [NONE, THREE] = [
    /BIF|CLP|DJF|GNF|ISK|JPY|KMF|KRW|PYG|RWF|UGX|UYI|VND|VUV|X[AOP]F|ADP|BYR|ESP|ITL|LUF|MGF|TRL/,
    /BHD|IQD|JOD|KWD|LYD|OMR|TND|CLF|UYW/,
  ];
  const codes = currencyCodes();
  const samples = fc.sample(
    fc.record({
      locale: fc.constantFrom(...LOCALES.split(' ')),
      units: fc
        .integer({ min: 1, max: 11 })
        .chain((size) => fc.integer({ min: -(10 ** size), max: 10 ** size })),
      display: fc.constantFrom('symbol', 'narrow', 'code'),
      accounting: fc.boolean(),
      width: fc.integer({ min: 20, max: 130 }),
    }),
    { seed: 15, numRuns: 3 * codes.length },
  );
  const Row = samples.map((sample, index) => {
    const code = codes[index % codes.length];
    return { ...sample, code, value: sample.units / (NONE.test(code) ? 1 : THREE.test(code) ? 1000 : 100) };
  });
  const paragraph =
    '<p locale="{{locale}}" width="{{width}}" break-before="page">so {{currency value code display=display accounting=accounting}} ok</p>';
  const { pages, warnings } = await layout(
    plainPage(140, 100, `{{TableStart:Row}}${paragraph}{{TableEnd:Row}}`),
    { Row },
    { warnings: true },
  );
  const warned = new Set(
    warnings.filter(({ code }) => code === 'overflow').map(({ record }) => record.number),
  );
  expect(pages).toHaveLength(Row.length);
  Row.forEach(({ locale, code, value, width }, index) => {
    const { texts } = pages[index];
    const lines = [...new Set(texts.map(({ y }) => y))]
      .map((line) => texts.flatMap(({ y, text }) => (y === line ? text : [])).join(''))
      .map((line) => line.replace(/^so ?| ?ok$/g, ''))
      .filter(Boolean);
    expect(
      lines.map((line) => readBack(line, locale, code)),
      `${lines}`,
    ).toEqual([value]);
    const isIntact = texts.every((text) => text.size > 7.7 && text.x + text.width < width + 0.8);
    if (!warned.has(index + 1)) expect(isIntact, `${lines}`).toBe(true);
    else expect(texts.some(({ size }) => size < 8)).toBe(true);
  });
  expect(warned.size).toBeLessThan(Row.length / 3);
});
