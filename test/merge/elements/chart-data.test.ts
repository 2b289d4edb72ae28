import { expect, test } from 'vitest';
import { fixClock } from '../../reconciler/support.js';
import { failure, layout, range } from '../../support/layout.js';
import { pdfOf } from '../../support/pdf.js';

fixClock();

const Sales = [
  { Month: 'Feb', Region: 'South', Amount: 30, Cost: 1 },
  { Month: 'Jan', Region: 'North', Amount: 1, Cost: 1 },
  { Month: 'Jan', Region: 'North', Amount: 2, Cost: 1 },
  { Month: 'Feb', Region: 'North', Amount: 4, Cost: 1 },
];
const chart = (attributes, type = 'bar') => `<chart type="${type}" source="Sales" ${attributes}/>`;
const fileOf = async (attributes, rows = Sales) => pdfOf(chart(attributes), { Sales: rows });

test.each([
  [
    'by="Month" value="Amount"',
    'Amount',
    [
      ['Jan', 3],
      ['Feb', 34],
    ],
  ],
  [
    'by="Month" value="Amount, Cost"',
    'Amount, Cost',
    [
      ['Jan', 3, 2],
      ['Feb', 34, 2],
    ],
  ],
  [
    'by="Month" series-by="Region" value="Amount"',
    'North, South',
    [
      ['Jan', 3, null],
      ['Feb', 4, 30],
    ],
  ],
  [
    'by="Month" series-by="Region" value="Amount" order="data" series-order="largest"',
    'South, North',
    [
      ['Feb', 30, 4],
      ['Jan', null, 3],
    ],
  ],
  [
    'by="Region" label="{{upper Region}}"',
    'N',
    [
      ['NORTH', 3],
      ['SOUTH', 1],
    ],
  ],
  [
    'by="Month" value="Amount" aggregate="avg" where="{{lt Amount 10}}"',
    'Amount',
    [
      ['Jan', 1.5],
      ['Feb', 4],
    ],
  ],
  [
    'label="Month" value="Amount" where="{{gt Amount 2}}"',
    'Amount',
    [
      ['Feb', 30],
      ['Feb', 4],
    ],
  ],
])('%s draws what rows of its totals draw', async (attributes, series, totals) => {
  const names = ['Label', ...series.split(', ')];
  const rows = totals.map((values) => Object.fromEntries(names.map((name, index) => [name, values[index]])));
  expect(await fileOf(attributes)).toEqual(await fileOf(`label="Label" value="${series}"`, rows));
});

test('the limit counts groups, and not rows', async () => {
  const rows = range(10_001).map((N) => ({ N, Half: N % 2 }));
  expect(await fileOf('by="Half"', rows)).toEqual(
    await fileOf('label="Half" value="N"', [
      { Half: 0, N: 5000 },
      { Half: 1, N: 5001 },
    ]),
  );
  expect(await failure(fileOf('by="N"', rows))).toMatchObject({ code: 'limit', location: { line: 1 } });
});

test('groups in different currencies warn, since they share a scale', async () => {
  const rows = [
    { K: 'a', V: '€1' },
    { K: 'b', V: '£2' },
  ];
  const { warnings } = await layout(chart('by="K" value="V"'), { Sales: rows }, { warnings: true });
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/"€" and in "£"/)]);
});

test.each([
  [chart('value="Amount"'), /needs the attribute label/],
  [chart('label="Month"'), /needs the attribute value/],
  [chart('label="Month" value="Amount" series-by="Region"'), /groups its rows/],
  [chart('by="Month" value="Amount, Cost" series-by="Region"'), /not both/],
  [chart('by="Month" series-by="Region" series-names="A, B"'), /series-names/],
  [chart('by="Month" series-by="Region"', 'pie'), /not pie/],
  [
    `<chart type="pie" source="Sales" by="Region" label="{{Region}} {{number (count 'Sales')}}"/>`,
    'would cover the whole table',
  ],
])('%s is refused', async (xml, message) => {
  expect((await failure(layout(xml, { Sales }))).message).toMatch(message);
});
