import { expect, test } from 'vitest';
import { layout, plainPage, range } from '../support/layout.js';

const lines = (count, prefix) =>
  range(count)
    .map((number) => `<p>${prefix}${number}</p>`)
    .join('');
const firstPage = async (content, attributes) =>
  (await layout(plainPage(200, 100, content, attributes))).pages[0];

test('padding and border lie inside the width, and auto margins centre', async () => {
  const page = await firstPage(
    '<box width="100" margin="0 auto" padding="5" border="2 solid" background="red">x</box>',
  );
  expect(page.fills).toMatchObject([{ x: 50, y: 0, width: 100, height: 24 }]);
  expect(page.strokes).toMatchObject([{ x: 51, y: 1, width: 98, height: 22 }]);
  expect(page.find('x').x).toBe(57);
});

test('boxes side by side share the width and stretch to one height', async () => {
  const content = `<box layout="row" gap="10"><box width="30" background="red">a</box><box background="red">${lines(3, 'b')}</box><box width="2*" background="red" vertical-align="bottom">c</box></box>`;
  const page = await firstPage(content);
  expect(page.fills.map(({ x, width, height }) => [x, width, height])).toEqual([
    [0, 30, 30],
    [40, 50, 30],
    [100, 100, 30],
  ]);
  expect(page.lines).toEqual(['a | b1', 'b2', 'b3 | c']);
  expect((await firstPage(content, 'direction="rtl"')).fills.map(({ x }) => x)).toEqual([170, 110, 0]);
});

test('vertical-align on the row aligns its boxes, and width="auto" fits the content', async () => {
  const page = await firstPage(
    `<box layout="row" vertical-align="middle"><p width="auto" background="red">a</p><box>${lines(3, 'b')}</box></box>`,
  );
  expect(page.fills).toMatchObject([{ y: 10, height: 10, width: expect.closeTo(page.find('a').width, 1) }]);
});

test('boxes side by side split across pages together', async () => {
  const { pages } = await layout(
    plainPage(
      200,
      100,
      `<box layout="row"><box>${lines(12, 'a')}</box><box border="1 solid">${lines(17, 'b')}</box></box>end`,
    ),
  );
  expect(pages.map(({ texts }) => texts.length)).toEqual([19, 11]);
  expect(pages.map(({ strokes }) => strokes.length)).toEqual([1, 1]);
});

test('content taller than its box is printed, with a warning that names the line and the record', async () => {
  const xml = `{{GroupStart:R key="Id"}}\n<box height="20">{{Text}}</box>{{GroupEnd:R}}`;
  const { lines: pages, warnings } = await layout(
    xml,
    [
      { Id: 'a', Text: '1' },
      { Id: 'b', Text: '1\n2\n3' },
    ],
    { warnings: true },
  );
  expect(pages[1]).toEqual(['1', '2', '3']);
  expect(warnings).toMatchObject([{ code: 'overflow', location: { line: 2 }, record: { key: 'b' } }]);
});

test.each([
  '<p white-space="nowrap" width="20">far too long</p>',
  '<box width="300">x</box>',
  '<table columns="150 150"><row><cell>x</cell></row></table>',
  '<box layout="row"><p width="150">x</p><p width="150">y</p></box>',
  '<box height="150">x</box>',
  '<p line-height="150pt">x</p>',
  '<p width="20">1,234,567.89</p>',
])('%s gives a warning', async (content) => {
  const { warnings, pages } = await layout(plainPage(200, 100, content), undefined, { warnings: true });
  expect(warnings).toMatchObject([{ code: 'overflow' }]);
  expect(pages[0].texts.length).toBeGreaterThan(0);
});

test('text-fit shrinks text to the largest size that fits, and leaves text that fits alone', async () => {
  const sizeOf = async (text, attributes) => {
    const page = await firstPage(
      `<box width="60" text-fit="shrink" ${attributes}><p font-size="12">${text}</p></box>`,
    );
    expect(Math.max(...page.texts.map(({ x, width }) => x + width))).toBeLessThan(60.8);
    return page.texts[0];
  };
  expect((await sizeOf('short', 'height="20"')).size).toBe(12);
  expect((await sizeOf('many words '.repeat(6), 'height="20"')).size).toBeLessThan(8);
  expect((await sizeOf('Unbreakablelongword', '')).width).toBeGreaterThan(56);
  expect((await sizeOf('kept on one line', 'white-space="nowrap"')).width).toBeGreaterThan(56);
});

test('a rule is one line, and gap spaces stacked blocks', async () => {
  const page = await firstPage(
    '<box gap="5"><p>a</p><p>b</p></box><rule border="2 dashed red" width="50%"/>',
  );
  expect(page.find('b').y - page.find('a').y).toBeCloseTo(15);
  expect(page.strokes).toMatchObject([
    { y: 32, width: 100, height: 0, border: { width: 2, style: 'dashed' } },
  ]);
});

test('an image keeps its shape, follows text-align, and shrinks to fit a page', async () => {
  const src = `data:image/svg+xml,${encodeURIComponent('<svg xmlns="http://www.w3.org/2000/svg" width="40pt" height="200pt"><rect width="9" height="9"/></svg>')}`;
  const { pages } = await layout(
    plainPage(
      200,
      100,
      `<image src="${src}" height="50" text-align="right"/><p>a <image src="${src}" width="4"/> {{Image:None}}</p><image src="${src}"/>`,
    ),
    { None: null },
  );
  expect(
    pages.map(({ pictures }) => pictures.map(({ width, height }) => [Math.round(width), Math.round(height)])),
  ).toEqual([
    [
      [10, 50],
      [4, 20],
    ],
    [[20, 100]],
  ]);
  expect(pages[0].pictures[0].x).toBeCloseTo(190);
  expect(pages[0].find('a ').y).toBeCloseTo(70);
});

test('an empty paragraph keeps its place beside others', async () => {
  const { pages } = await layout(plainPage(200, 100, '<box layout="row"><p>{{None}}</p><p>b</p></box>'), {
    None: '',
  });
  expect(pages[0].find('b').x).toBe(100);
});
