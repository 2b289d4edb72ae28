import { expect, test } from 'vitest';
import { layout, plainPage, range } from '../support/layout.js';

const Entry = [...range(230).map(() => ({ Amount: '120.00' })), { Amount: '-1234950.00' }, { Amount: '1' }];
const table = (attributes, cell) =>
  plainPage(
    200,
    400,
    `<table ${attributes}>{{TableStart:Entry}}<row><tally name="net" value="{{Amount}}"/>` +
      `<cell>Memo</cell><cell text-align="right">${cell}</cell></row>{{TableEnd:Entry}}</table>`,
    'currency="USD"',
  );

test.each(['columns="* auto"', 'columns="auto auto" margin="0 auto" background="yellow"'])(
  'with %s, a wide amount after the measured rows widens its column',
  async (attributes) => {
    const { pages } = await layout(table(attributes, '{{currency Amount}}'), { Entry });
    const { texts, fills, find } = pages.at(-1);
    const [memo, wide, small] = ['Memo', '-$1,234,950.00', '$1.00'].map(find);
    expect([wide.size, wide.x + wide.width]).toEqual([8, expect.closeTo(small.x + small.width)]);
    expect(wide.x).toBeGreaterThanOrEqual(memo.x + memo.width);
    for (const { x, width } of fills) expect(x + width).toBeCloseTo(wide.x + wide.width, 1);
    expect(texts).toHaveLength(2 * (Entry.length % 40));
  },
);

test('an auto column grows with a running total', async () => {
  const { lines } = await layout(table('columns="* auto"', '<total of="net" format="currency"/>'), { Entry });
  expect([lines[0].at(-1), lines.at(-1).at(-1)]).toEqual(['Memo | $4,800.00', 'Memo | -$1,207,349.00']);
});

test('a fixed column that is too narrow warns of the record', async () => {
  const { warnings } = await layout(
    table('columns="* 30"', '{{currency Amount}}'),
    { Entry },
    { warnings: true },
  );
  expect(warnings).toMatchObject([{ code: 'overflow', record: { number: 231 } }]);
});

test('a paragraph that is one formatted amount does not break at the words of its picture', async () => {
  const xml = plainPage(40, 100, `<p>{{number 950 "0.00 'im Haben'"}}</p>`);
  const { lines, warnings } = await layout(xml, undefined, { warnings: true });
  expect([lines, warnings.length]).toEqual([[['950.00 im Haben']], 1]);
});
