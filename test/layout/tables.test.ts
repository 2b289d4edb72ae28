import { expect, test } from 'vitest';
import { failure, layout, plainPage, range } from '../support/layout.js';

const row = (...cells) => `<row>${cells.map((cell) => `<cell>${cell}</cell>`).join('')}</row>`;
const rows = (count) =>
  range(count)
    .map((number) => row(`r${number}`))
    .join('');
const tall = (count, prefix = 'l') =>
  range(count)
    .map((number) => prefix + number)
    .join('<br/>');
const pagesOf = async (content, data, attributes) =>
  (await layout(plainPage(200, 100, content, attributes), data)).pages;
const linesOf = async (content, data) => (await pagesOf(content, data)).map((page) => page.lines);

test('fixed, percent, auto and shared columns', async () => {
  const [page] = await pagesOf(
    `<table columns="20 10% auto * 2*"><style for="cell" background="red"/>${row('a', 'b', 'c', 'd', 'e')}${row('', '', 'the widest')}</table>`,
  );
  const auto = page.find('the widest').width;
  expect(page.fills.slice(0, 5).map(({ width }) => width)).toEqual(
    [20, 20, auto, (160 - auto) / 3, (2 * (160 - auto)) / 3].map((width) => expect.closeTo(width, 1)),
  );
});

test('auto columns wrap text before they break an amount', async () => {
  const [page] = await pagesOf(
    `<table columns="auto auto">${row('some words '.repeat(20), '1,234,567.89')}</table>`,
  );
  expect(page.find('1,234,567.89').x + page.find('1,234,567.89').width).toBeCloseTo(200, 0);
});

test('colspan and rowspan move the cells after them', async () => {
  const table = `<table><row><cell rowspan="2">a</cell><cell colspan="3">b</cell></row>${row('c', 'd', 'e')}${row('f', 'g')}</table>`;
  const [page] = await pagesOf(table);
  expect(page.texts.map(({ text, x }) => text + x)).toEqual([
    'a0',
    'b50',
    'c50',
    'd100',
    'e150',
    'f0',
    'g50',
  ]);
  const [mirrored] = await pagesOf(table, undefined, 'direction="rtl"');
  expect(mirrored.texts.map(({ text, x, width }) => text + Math.round(x + width))).toEqual([
    'a200',
    'b150',
    'c150',
    'd100',
    'e50',
    'f200',
    'g150',
  ]);
});

test('a cell past the last column is an error', async () => {
  expect((await failure(pagesOf(`<table columns="* *">${row('a', 'b', 'c')}</table>`))).message).toContain(
    'the table has 2 columns',
  );
});

test('a two-row header just above the bottom moves on with the first row, and repeats', async () => {
  const pages = await linesOf(
    `<p>${tall(8)}</p><table><header>${row('h1')}${row('h2')}</header>${rows(9)}</table>`,
  );
  expect([pages[0].length, pages[1].slice(0, 3), pages[2]]).toEqual([
    8,
    ['h1', 'h2', 'r1'],
    ['h1', 'h2', 'r9'],
  ]);
});

test('headers and footers have "continued" variants', async () => {
  const table = (
    count,
  ) => `<table><header on="first">${row('top')}</header><header on="not-first">${row('again')}</header>
    <footer on="not-last">${row('more')}</footer><footer on="last">${row('sum')}${row('end')}</footer>${rows(count)}</table>`;
  const ends = async (count) =>
    (await linesOf(table(count))).map((page) => `${page[0]} ${page.length} ${page.at(-1)}`);
  expect(await ends(7)).toEqual(['top 10 end']);
  expect(await ends(8)).toEqual(['top 9 more', 'again 4 end']);
  expect(await ends(17)).toEqual(['top 10 more', 'again 10 more', 'again 4 end']);
  expect(
    await linesOf(`<table><footer on="not-last">${row('more')}</footer>${rows(10)}</table>`),
  ).toHaveLength(1);
});

test('a low row moves on whole, and a tall one splits', async () => {
  const counts = async (attributes, height) =>
    (
      await linesOf(
        `<table>${rows(8)}<row ${attributes}><cell orphans="1" widows="1">${tall(height)}</cell><cell>x</cell></row></table>`,
      )
    ).map((page) => page.length);
  expect(await counts('', 3)).toEqual([8, 3]);
  expect(await counts('', 6)).toEqual([10, 4]);
  expect(await counts('keep-together="false"', 3)).toEqual([10, 1]);
  expect(await counts('keep-together="true"', 6)).toEqual([8, 6]);
});

test('an unbreakable row of 200 lines splits, with a warning', async () => {
  const { lines, warnings } = await layout(
    plainPage(200, 100, `<table><row keep-together="true"><cell>${tall(200)}</cell></row></table>`),
    undefined,
    { warnings: true },
  );
  expect(lines.flat()).toEqual(range(200).map((number) => `l${number}`));
  expect(warnings).toMatchObject([{ code: 'split' }]);
});

test('rows that are kept with the next move on together, also past the end of the table', async () => {
  const kept = '<row keep-with-next="true"><cell>k</cell></row>';
  expect((await linesOf(`<table>${rows(8)}${kept}${kept}${row('x')}</table>`))[1]).toEqual(['k', 'k', 'x']);
  expect((await linesOf(`<table>${rows(9)}${kept}</table><p>x</p>`))[1]).toEqual(['k', 'x']);
});

test('a cell spanning 300 rows goes on with its borders and fill on each page', async () => {
  const table = `<table>{{#each R}}<row>{{#if @first}}<cell rowspan="{{count 'R'}}" background="red" border="1 solid">${tall(15, 's')}</cell>{{/if}}<cell>r{{this}}</cell></row>{{/each}}</table>`;
  const pages = await pagesOf(table, { R: range(300) });
  const texts = pages.flatMap((page) => page.texts);
  expect(texts.filter(({ x }) => x === 100).map(({ text }) => text)).toEqual(
    range(300).map((number) => `r${number}`),
  );
  expect(texts.filter(({ x }) => x < 100).map(({ text }) => text)).toEqual(
    range(15).map((number) => `s${number}`),
  );
  for (const { fills, strokes, texts: own } of pages) {
    expect(fills).toMatchObject([
      { x: 0, y: 0, width: 100, height: expect.closeTo(10 * own.filter(({ x }) => x === 100).length, -0.5) },
    ]);
    expect(strokes.map(({ width }) => width > 0).sort()).toEqual([false, false, true, true]);
  }
});

test('a spanning cell with more content than its rows makes the last one grow', async () => {
  expect(
    await linesOf(
      `<table><row><cell rowspan="2">${tall(13)}</cell><cell>a</cell></row>${row('b')}${row('c', 'd')}</table>`,
    ),
  ).toEqual([
    ['l1 | a', 'l2 | b', ...range(8, 3).map((number) => `l${number}`)],
    ['l11', 'l12', 'l13', 'c | d'],
  ]);
});

test('a word of 300 characters breaks inside its cell', async () => {
  const pages = await pagesOf(`<table columns="40 *">${row('W'.repeat(300), 'x')}</table>`);
  const parts = pages.flatMap(({ texts }) => texts.filter(({ text }) => text !== 'x'));
  expect(parts.map(({ text }) => text).join('')).toBe('W'.repeat(300));
  expect(Math.max(...parts.map(({ x, width }) => x + width))).toBeLessThanOrEqual(40);
});

test('a nested table splits with its own header', async () => {
  const pages = await linesOf(
    `<table>${row('out', `<table><header>${row('h')}</header>${rows(12)}</table>`)}</table>`,
  );
  expect([pages[0][0], pages[1]]).toEqual(['out | h', ['h', 'r10', 'r11', 'r12']]);
});

test('collapsed borders are drawn once, and the wider wins', async () => {
  const [page] = await pagesOf(
    `<table><style for="cell" border="1 solid"/>${row('a', 'b')}<row><cell border-top="3 solid">c</cell><cell>d</cell></row></table>`,
  );
  const across = page.strokes.filter(({ width }) => width > 0);
  expect(across.map(({ border, x }) => [border.width, Math.round(x + 0.5)])).toEqual([
    [1, 0],
    [3, 0],
    [1, 100],
    [1, 0],
  ]);
  expect(page.strokes.filter(({ height }) => height > 0).map(({ x }) => x)).toEqual([0, 100, 200]);
});

test('separate borders give each cell a box, with spacing between', async () => {
  const [page] = await pagesOf(
    `<table border-spacing="10 4"><style for="cell" background="red" border-radius="2"/>${row('a', 'b')}${row('c', 'd')}</table>`,
  );
  expect(page.fills.map(({ x, y, width, radius }) => [x, y, width, radius])).toEqual([
    [0, 0, 95, 2],
    [105, 0, 95, 2],
    [0, 14, 95, 2],
    [105, 14, 95, 2],
  ]);
});

test('vertical alignment, and stripes that go on across pages', async () => {
  expect(
    await linesOf(
      `<table><row><cell>${tall(3)}</cell><cell vertical-align="middle">m</cell><cell vertical-align="bottom">b</cell></row></table>`,
    ),
  ).toEqual([['l1', 'l2 | m', 'l3 | b']]);
  const pages = await pagesOf(`<table stripe="red"><header>${row('h')}</header>${rows(12)}</table>`);
  expect(pages.map(({ fills }) => fills.map(({ y }) => Math.round(y)))).toEqual([
    [20, 40, 60, 80],
    [10, 30],
  ]);
});

test('a sub-header repeats until the next one, and never ends a page', async () => {
  const table =
    '<table>{{#each G}}<row repeat="true"><cell>g{{@number}}</cell></row>{{#each this}}<row><cell>r{{this}}</cell></row>{{/each}}{{/each}}</table>';
  const pages = await linesOf(table, { G: [range(17), range(2)] });
  expect(pages.map((page) => [page[0], page.at(-1), page.length])).toEqual([
    ['g1', 'r9', 10],
    ['g1', 'r17', 9],
    ['g2', 'r2', 3],
  ]);
});

test('a sub-header repeats beside a cell that spans the whole table', async () => {
  const table = `<table><row><cell rowspan="0">side</cell><cell>first</cell></row><row repeat="true"><cell>sub</cell></row>${rows(10)}</table>`;
  const pages = await pagesOf(table);
  expect(pages[1].texts.map(({ text, x }) => text + x)).toEqual(['sub100', 'r9100', 'r10100']);
});

test('what one page carries, the next brings, and a moved or split row counts once', async () => {
  const R = range(120).map((N) => ({
    N: `${N}.01`,
    Text: range(N % 17 === 0 ? 12 : 1 + (N % 3)).join('\n'),
  }));
  const xml = plainPage(
    200,
    150,
    `<header>H <total of="n"/></header><footer>F <total of="n"/> <total of="n" scope="page"/></footer><table>
    <header on="not-first">${row('in <total of="n" start="1000"/>')}</header><footer on="not-last">${row('out <total of="n" start="1000"/>')}</footer>
    {{#each R}}${row('#{{N}}', '{{Text}}<tally name="n" value="{{N}}"/>')}{{/each}}</table>`,
  );
  const { lines } = await layout(xml, { R });
  let cents = 0;
  for (const [index, page] of lines.entries()) {
    const before = cents;
    for (const line of page) cents += Math.round(100 * Number(/^#([\d.]+)/.exec(line)?.[1] ?? 0));
    const amount = (value) => (value === 0 ? '0' : (value / 100).toFixed(2));
    expect([page[0], page.at(-1)]).toEqual([
      `H ${amount(before)}`,
      `F ${amount(cents)} ${amount(cents - before)}`,
    ]);
    if (index > 0) expect(page[1]).toBe(`in ${amount(100_000 + before)}`);
    if (index < lines.length - 1) expect(page.at(-2)).toBe(`out ${amount(100_000 + cents)}`);
  }
  expect([cents, lines.length > 20]).toEqual([726_120, true]);
});

test('totals restart with each record', async () => {
  const xml =
    '<document currency="USD">{{#each Lines}}<p>x<tally name="n" value="{{this}}"/></p>{{/each}}<p><total of="n" format="currency"/></p></document>';
  expect((await layout(xml, [{ Lines: [1, 2] }, { Lines: [5] }])).lines.map((page) => page.at(-1))).toEqual([
    '$3.00',
    '$5.00',
  ]);
});

test('rows flow into columns to make a sheet of labels', async () => {
  const pages = await pagesOf(
    '<table>{{#each R}}<row height="25"><cell>{{this}}</cell></row>{{/each}}</table>',
    { R: range(10) },
    'column-count="2" column-fill="auto"',
  );
  expect(pages.map((page) => page.lines)).toEqual([
    ['1 | 5', '2 | 6', '3 | 7', '4 | 8'],
    ['9', '10'],
  ]);
});

test('a total counts the tallies before it in its own paragraph, and those that print nothing', async () => {
  expect(
    await linesOf(
      '{{#each R}}<p><total of="n"/> <tally name="n" value="{{this}}"/><total of="n"/></p>{{/each}}',
      { R: range(3) },
    ),
  ).toEqual([['0 1', '1 3', '3 6']]);
  expect(
    await linesOf('{{#each R}}<tally name="n" value="{{this}}"/>{{/each}}<p><total of="n"/></p>', {
      R: range(1000),
    }),
  ).toEqual([['500500']]);
});

test('cells and boxes align on their baselines', async () => {
  const big = 'font-size="24" line-height="1"';
  const content = `<table><row vertical-align="baseline"><cell>a</cell><cell ${big}>B</cell></row></table><box layout="row" vertical-align="baseline"><p>c</p><p ${big}>D</p></box>`;
  expect(await linesOf(content)).toEqual([['a | B', 'c | D']]);
});
