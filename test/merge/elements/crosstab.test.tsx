import { describe, expect, test } from 'vitest';
import { Crosstab, Field, GroupRegion, P, useHelpers, useRecord } from '../../../reconciler/index.js';
import { bytesOf, expectSame, pagesIn } from '../../reconciler/support.js';
import { failure, layout, plainPage, printed, range } from '../../support/layout.js';
import { openPdf, pdfOf } from '../../support/pdf.js';
import { randomWith } from '../../support/random.js';
import { sheetOf } from '../../writers/spreadsheet/support.js';

const sale = (Region, City, Quarter, Amount) => ({ Region, City, Quarter, Amount });
const Sales = [
  sale('South', 'Rome', 'Q2', '30.00'),
  sale('North', 'Oslo', 'Q10', '0.10'),
  sale('North', 'Oslo', 'Q10', '0.20'),
  sale('North', 'Bergen', 'Q2', '9.70'),
];
const crosstab = (attributes) => `<crosstab source="Sales" ${attributes}/>`;
const BASIC = 'rows="Region" columns="Quarter" value="Amount"';
const shown = (attributes, rows = Sales) =>
  printed(crosstab(`missing-text="-" ${attributes}`), { Sales: rows });
const keysOf = async (keys, attributes = '', rows = 'K') =>
  (
    await shown(
      `rows='${rows}' rows-label="K" ${attributes}`,
      keys.map((K) => ({ K })),
    )
  )
    .slice(1, -1)
    .map((line) => line.split(' | ')[0]);

describe('cells', () => {
  test('a cell whose values are all empty has none, and spaces around a key do not move it', async () => {
    expect(await shown(BASIC, [sale(' South', '', 'Q1', ''), sale('North', '', 'Q1', '0.00')])).toEqual([
      'Region | Q1 | Total',
      'North | 0.00 | 0.00',
      'South | - | -',
      'Total | 0.00 | 0.00',
    ]);
  });

  test('a missing combination is empty in its place, and totals are exact', async () => {
    const { pages, lines } = await layout(crosstab(BASIC), { Sales });
    expect(lines).toEqual([
      [
        'Region | Q2 | Q10 | Total',
        'North | 9.70 | 0.30 | 10.00',
        'South | 30.00 | 30.00',
        'Total | 39.70 | 0.30 | 40.00',
      ],
    ]);
    const rightOf = (text) => pages[0].find(text).x + pages[0].find(text).width;
    expect(rightOf('30.00')).toBeCloseTo(rightOf('Q2'));
  });

  test.each([
    ['aggregate="avg"', 'Average | 19.85 | 0.15 | 10.00'],
    ['aggregate="min"', 'Minimum | 9.70 | 0.10 | 0.10'],
    ['aggregate="max"', 'Maximum | 30.00 | 0.20 | 30.00'],
    ['aggregate="count"', 'Total | 2 | 2 | 4'],
    ['format="0" total-label="All"', 'All | 40 | 0 | 40'],
    ['format="currency" currency="EUR"', 'Total | €39.70 | €0.30 | €40.00'],
    ['where="{{lt Amount 10}}"', 'Total | 9.70 | 0.30 | 10.00'],
    ['where="{{lt Amount 0}}"', 'No data'],
    ['show-total-row="false" show-total-column="false"', 'South | 30.00 | -'],
  ])('%s ends in %s', async (attributes, last) => {
    expect((await shown(`${BASIC} ${attributes}`)).at(-1)).toBe(last);
  });

  test.each([
    ['share="row"', 'North | 97.0% | 3.0% | 100.0%'],
    ['share="column"', 'North | 24.4% | 100.0% | 25.0%'],
    ['share="total" format="0.00%"', 'North | 24.25% | 0.75% | 25.00%'],
    [
      'share="total" format="0.00%" show-total-row="false" show-total-column="false"',
      'North | 24.25% | 0.75%',
    ],
  ])('%s', async (attributes, north) => {
    expect((await shown(`${BASIC} ${attributes}`))[1]).toBe(north);
  });

  test('a share of nothing has no value', async () => {
    const rows = [sale('A', '', 'Q1', 5), sale('A', '', 'Q2', -5)];
    expect((await shown(`${BASIC} share="row"`, rows))[1]).toBe('A | - | - | -');
  });

  test('outer levels have a heading and a subtotal', async () => {
    expect(await shown('rows="Region, City" value="{{mul Amount 10}}" format="0"')).toEqual([
      'Region / City | Total',
      ...['North', 'Bergen | 97', 'Oslo | 3', 'Total North | 100'],
      ...['South', 'Rome | 300', 'Total South | 300'],
      'Total | 400',
    ]);
  });

  test('levels of columns have a row of headings each', async () => {
    expect(await shown('rows="Quarter" columns="Region, City"')).toEqual([
      'North | South',
      'Quarter | Bergen | Oslo | Total | Rome | Total | Total',
      'Q2 | 1 | - | 1 | 1 | 1 | 2',
      'Q10 | - | 2 | 2 | - | - | 2',
      'Total | 1 | 2 | 3 | 1 | 1 | 4',
    ]);
  });

  test('seeded rows from a stream agree with plain sums', async () => {
    const { below } = randomWith(17);
    const rows = range(1500).map(() => sale(below(120), '', below(3), below(200) - 100));
    const sumOf = (region, quarter) => {
      const own = rows.filter(
        (row) => (region ?? row.Region) === row.Region && (quarter ?? row.Quarter) === row.Quarter,
      );
      return own.length > 0 ? own.reduce((sum, { Amount }) => sum + Amount, 0) : '-';
    };
    async function* stream() {
      yield* rows;
    }
    const lines = await shown(`${BASIC} format="0"`, stream());
    expect(lines.filter((line) => !line.startsWith('Region'))).toEqual(
      [...range(120, 0), undefined].map((region) =>
        [region ?? 'Total', ...[0, 1, 2, undefined].map((quarter) => sumOf(region, quarter))].join(' | '),
      ),
    );
  });
});

describe('keys', () => {
  test.each([
    [['-3', '2.5', '9', '10']],
    [['2025-12-31', '2026-01-02', '2026-02-01']],
    [['January', 'February', 'April']],
    [['Nov 2025', 'Dec 2025', 'Jan 2026']],
    [['Dec-25', 'Jan-26', 'Feb-26']],
    [['Q4 2025', 'Q1 2026', 'Q2 2026']],
    [['12/2025', '01/2026', '02/2026']],
    [['Mon', 'Tue', 'Fri']],
    [['April', 'Bob', 'Jan', 'June', 'Kim']],
  ])('sort as %j', async (keys) => {
    expect(await keysOf(keys.toReversed())).toEqual(keys);
    expect(await keysOf(keys, 'row-order="descending"')).toEqual(keys.toReversed());
  });

  test('one key among months may be none', async () => {
    expect(await keysOf(['Mar', 'Other', 'Feb', 'Jan'])).toEqual(['Jan', 'Feb', 'Mar', 'Other']);
  });

  test('days that could be years keep the order of the data', async () => {
    expect(await keysOf(['Jan 12', 'Jan 26', 'Feb 16'])).toEqual(['Jan 12', 'Jan 26', 'Feb 16']);
  });

  test("month names may be the locale's", async () => {
    expect(await keysOf(['Dezember', 'März', 'Mai'], 'locale="de"')).toEqual(['März', 'Mai', 'Dezember']);
  });

  test.each([
    ['yyyy', ['2025', '2026']],
    ['d MMM', ['20 Dec', '5 Jan', '1 Feb']],
    ['MMM', ['Jan', 'Feb', 'Dec']],
    ['dddd', ['Monday', 'Saturday', 'Sunday']],
  ])('a date as %s sorts by time', async (picture, keys) => {
    expect(await keysOf(['2026-02-01', '2025-12-20', '2026-01-05'], '', `{{date K "${picture}"}}`)).toEqual(
      keys,
    );
  });

  test.each([
    ['data', ['b', 'c', 'a']],
    ['largest', ['c', 'a', 'b']],
    ['smallest', ['a', 'b', 'c']],
  ])('row-order="%s"', async (order, keys) => {
    expect(await keysOf(['b', 'c', 'a', 'c'], `row-order="${order}"`)).toEqual(keys);
  });

  test('match as they do for by, and an empty one comes last', async () => {
    expect(await keysOf([null, 7, '7', '7.0', ' ', '007'])).toHaveLength(3);
    expect(await keysOf(['', 'b', null, 'a '], 'blank-label="None"')).toEqual(['a', 'b', 'None']);
    const days = ['2026-03-01', '2026-02-28T23:00:00Z'];
    expect(await keysOf(days, 'time-zone="Europe/Berlin"')).toEqual(['2026-03-01']);
    expect(await keysOf(days)).toHaveLength(2);
  });
});

test('on a new page, the header and the open group print again, and the total only at the end', async () => {
  const rows = range(12).map((number) => sale('North', `C${number}`, 'Q1', 1));
  const { lines } = await layout(plainPage(300, 120, crosstab('rows="Region, City" columns="Quarter"')), {
    Sales: rows,
  });
  expect(lines).toHaveLength(2);
  expect(lines[1].slice(0, 2)).toEqual(['Region / City | Q1 | Total', 'North']);
  expect(lines.flat().filter((line) => line.startsWith('Total'))).toEqual([
    'Total North | 12 | 12',
    'Total | 12 | 12',
  ]);
});

test('in a region, it reads the rows of that record, in its locale', async () => {
  const rows = range(30).map((number) => ({ Shop: number % 3 ? 'a' : 'b', Day: '2026-03-01' }));
  const Shops = [
    { Shop: 'a', Locale: 'en' },
    { Shop: 'b', Locale: 'de' },
  ];
  const inShops = async (attributes) =>
    (
      await printed(
        `{{#each Shops}}${crosstab(`rows='{{date Day "MMMM"}}' locale="{{Locale}}" show-total-row="false" ${attributes}`)}{{/each}}`,
        { Shops, Sales: rows },
      )
    ).filter((line) => line !== 'Total');
  expect(await inShops('')).toEqual(['March | 30', 'März | 30']);
  expect(await inShops('where="{{eq Shop ../Shop}}"')).toEqual(['March | 20', 'März | 10']);
});

test('each part takes its classes', async () => {
  const styles = '<style name="big" font-size="20"/>';
  const { pages } = await layout(styles + crosstab(`${BASIC} total-class="big"`), { Sales });
  const plain = (await layout(crosstab(BASIC), { Sales })).pages[0];
  expect(pages[0].find('39.70').width).toBeGreaterThan(1.5 * plain.find('39.70').width);
  expect(pages[0].find('9.70').width).toBe(plain.find('9.70').width);
});

test('numbers that are too wide warn, with a hint that works', async () => {
  const narrow = `${BASIC} value-width="25"`;
  const { warnings } = await layout(crosstab(narrow), { Sales }, { warnings: true });
  expect(warnings.map(({ hint }) => hint).join()).toContain('text-fit="shrink"');
  expect((await shown(`${narrow} text-fit="shrink"`)).join()).toContain('39.70');
});

test('a workbook gets the unrounded numbers', async () => {
  const { rows } = await sheetOf(crosstab(`${BASIC} format="0"`), { Sales });
  expect(rows[1]).toEqual(['North', 9.7, 0.3, 10]);
});

test('under PDF/UA, the headings of rows and columns are header cells', async () => {
  const xml = `<document conformance="pdf/ua-1" title="Sales" lang="en">${crosstab(BASIC)}</document>`;
  const tree = await (await (await openPdf(await pdfOf(xml, { Sales }))).getPage(1)).getStructTree();
  const rowsIn = ({ role, children = [] }) =>
    role === 'TR' ? [children.map((cell) => cell.role).join(' ')] : children.flatMap(rowsIn);
  expect(rowsIn(tree)).toEqual(['TH TH TH TH', 'TH TD TD TD', 'TH TD TD TD', 'TH TD TD TD']);
});

describe('in JSX', () => {
  test('names and functions give the file that XML gives', async () => {
    await expectSame(
      <Crosstab
        source="Sales"
        rows="Region, City"
        columns={(row) => row.Quarter}
        value="Amount"
        where={(row) => row.City !== 'Bergen'}
      />,
      crosstab(`rows="Region, City" columns="Quarter" value="Amount" where='{{ne City "Bergen"}}'`),
      { Sales },
    );
  });

  test('a function may use the record around it', async () => {
    const data = {
      Shops: [{ Id: 0 }, { Id: 1 }],
      Sales: range(30).map((N) => ({ Shop: N % 3 ? 0 : 1, K: 'k' })),
    };
    const pages = await pagesIn(
      await bytesOf(
        <GroupRegion name="Shops">
          {(shop) => <Crosstab source="Sales" rows="K" where={(row) => row.Shop === shop.Id} />}
        </GroupRegion>,
        data,
      ),
    );
    expect(pages.map((page) => page.at(-1))).toEqual(['20', '10']);
  });

  const Region = () => <P>{useRecord().Region}</P>;
  const Year = () => <P>{useHelpers().number(2026)}</P>;
  test.each([
    [1, <Year />],
    [4, <Region />],
    [
      4,
      <P>
        <Field name="Region" />
      </P>,
    ],
    [4, <P color={(row) => (row.Region ? 'red' : 'blue')}>Sales</P>],
  ])('a single table gives %i pages, by whether a record is read', async (count, content) => {
    const bytes = await bytesOf(
      <>
        {content}
        <Crosstab source="data" rows={(row) => row.Region} />
      </>,
      Sales,
    );
    expect(await pagesIn(bytes)).toHaveLength(count);
  });
});

test('mixed currencies warn only where they are added up', async () => {
  const rows = [sale('A', '', 'EUR', '€100'), sale('A', '', 'GBP', '£50')];
  const { warnings } = await layout(crosstab(BASIC), { Sales: rows }, { warnings: true });
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/"€" and in "£"/)]);
  expect((await shown(`${BASIC} show-total-column="false"`, rows))[1]).toBe('A | 100 | 50');
});

test.each([
  ['rows="Regoin"', 'unknown-field', /Regoin/],
  ['rows=" "', 'invalid-attribute', /names no field/],
  ['rows="Region" value="City"', 'invalid-value', /City is "Rome", which is not a number/],
  ['rows="Region" value="Amount, City"', 'invalid-attribute', /one value/],
  [`rows="Region" value='{{sum "Sales" "Amount"}}'`, 'invalid-attribute', /for each row/],
  ['rows="Region" aggregate="avg"', 'invalid-attribute', /needs a value/],
  [`${BASIC} aggregate="max" share="row"`, 'invalid-attribute', /sum and count/],
  [`${BASIC} where="Amount = 1"`, 'invalid-attribute', /one expression/],
  [`${BASIC} row-order="data data"`, 'invalid-attribute', /more orders/],
  [`${BASIC} total-class="nope"`, 'invalid-attribute', /no style named "nope"/],
])('%s is refused', async (attributes, code, message) => {
  const error = await failure(() => shown(attributes));
  expect(error).toMatchObject({ code, message: expect.stringMatching(message), location: { line: 1 } });
});

test.each([
  [(number) => sale('A', '', number, 1), /1000 columns/],
  [(number) => sale(number, '', number, 1), /200000 cells/],
])('too large a crosstab is refused', async (rowOf, message) => {
  const error = await failure(() => shown(BASIC, range(1001).map(rowOf)));
  expect(error).toMatchObject({
    code: 'limit',
    message: expect.stringMatching(message),
    location: { line: 1 },
  });
});
