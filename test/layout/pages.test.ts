import { expect, test } from 'vitest';
import { failure, layout, plainPage, range } from '../support/layout.js';

const lines = (count, prefix = 'l') =>
  range(count)
    .map((number) => `<p>${prefix}${number}</p>`)
    .join('');
const paragraph = (count, attributes = '') =>
  `<p ${attributes}>${range(count)
    .map((number) => `l${number}`)
    .join('<br/>')}</p>`;
const counts = async (xml, data) => (await layout(xml, data)).lines.map((page) => page.length);
const FOLIO = '<footer><p><page-number/>/<page-count/></p></footer>';
const group = (content, attributes = '') =>
  `<document font-size="8" line-height="10pt" size="200 110" margin="40 10">{{GroupStart:R}}<section ${attributes}>${content}</section>{{GroupEnd:R}}</document>`;
const records = (...sizes) => sizes.map((size) => ({ Lines: range(size) }));
const BODY = '{{#each Lines}}<p>l{{this}}</p>{{/each}}';

test.each([
  [99, [9, 1]],
  [100, [10]],
  [101, [10]],
])('ten lines of 10 pt on a page of %i pt', async (height, expected) => {
  expect(await counts(plainPage(100, height, lines(10)))).toEqual(expected);
  expect(
    await counts(
      plainPage(
        100,
        height,
        `<table>${range(10)
          .map((n) => `<row><cell>${n}</cell></row>`)
          .join('')}</table>`,
      ),
    ),
  ).toEqual(expected);
});

test('records of 1, 3 and 2 pages count their own pages', async () => {
  const { lines: pages } = await layout(group(FOLIO + BODY), records(3, 7, 4));
  expect(pages.map((page) => page.at(-1))).toEqual(['1/1', '1/3', '2/3', '3/3', '1/2', '2/2']);
});

test('scope counts the section or the document, and a late count aligns exactly', async () => {
  const footer =
    '<footer text-align="right"><page-number scope="document"/>/<page-count scope="document"/> <page-number scope="section"/>/<page-count scope="section"/> of <page-count/></footer>';
  const xml = group(`${footer}${BODY}</section><section>${footer}x`);
  const { pages } = await layout(xml, records(30, 1));
  expect([0, 9, 10, 11, 12].map((index) => pages[index].lines.at(-1))).toEqual([
    '1/13 1/10 of 11',
    '10/13 10/10 of 11',
    '11/13 1/1 of 11',
    '12/13 1/1 of 2',
    '13/13 1/1 of 2',
  ]);
  for (const { texts } of pages) expect(texts.at(-1).x + texts.at(-1).width).toBeCloseTo(190);
});

test('a break at the start or the end makes no blank page', async () => {
  expect(await counts(group('<page-break/>x<page-break/>'), records(1, 1, 1))).toEqual([1, 1, 1]);
  expect(
    await counts(plainPage(100, 100, '{{#each R}}<box>x<page-break/></box>{{/each}}'), { R: range(3) }),
  ).toEqual([1, 1, 1]);
  expect(
    await counts(
      plainPage(
        100,
        100,
        '<p break-before="page">a</p><box><p break-before="page">b</p></box><p break-after="page">c</p>d',
      ),
    ),
  ).toEqual([1, 2, 1]);
});

test('a block that is kept together moves on, or splits with a warning if no page can hold it', async () => {
  expect(await counts(plainPage(100, 100, `${lines(7)}<box keep-together="true">${lines(4)}</box>`))).toEqual(
    [7, 4],
  );
  const { lines: pages, warnings } = await layout(
    plainPage(100, 100, `x<box keep-together="true">${lines(200)}</box>`),
    undefined,
    { warnings: true },
  );
  expect(pages.flat()).toEqual(['x', ...range(200).map((number) => `l${number}`)]);
  expect(warnings).toMatchObject([{ code: 'split', location: { line: 1 } }]);
});

test('keep-with-next moves a chain, splits a long first block, and gives way on an empty page', async () => {
  const kept = (count) => '<p keep-with-next="true">k</p>'.repeat(count);
  expect(await counts(plainPage(100, 100, `${lines(8)}${kept(2)}<p>x</p>`))).toEqual([8, 3]);
  expect(await counts(plainPage(100, 100, `${paragraph(10, 'keep-with-next="true"')}<p>x</p>`))).toEqual([
    8, 3,
  ]);
  expect(await counts(plainPage(100, 100, `${kept(25)}<p>x</p>`))).toEqual([10, 10, 6]);
});

test('orphans and widows', async () => {
  expect(await counts(plainPage(100, 100, lines(9) + paragraph(4)))).toEqual([9, 4]);
  expect(await counts(plainPage(100, 100, paragraph(11)))).toEqual([9, 2]);
  expect(await counts(plainPage(100, 100, lines(9) + paragraph(2, 'orphans="1" widows="1"')))).toEqual([
    10, 1,
  ]);
  expect(await counts(plainPage(100, 100, paragraph(11, 'widows="4"')))).toEqual([7, 4]);
});

test('margins collapse between blocks, and go away after a break', async () => {
  const { pages } = await layout(
    plainPage(100, 60, '<p margin="5 0 10">a</p><p margin="15 0">b</p><p margin-top="30">c</p>'),
  );
  const top = pages[1].find('c').y;
  expect([pages[0].find('a').y - top, pages[0].find('b').y - top]).toEqual([
    expect.closeTo(5),
    expect.closeTo(30),
  ]);
});

test.each([
  ['margins', '<section size="100 100" margin="50">x</section>', 'The margins (50 50 50 50) leave no room'],
  ['a header', `<section size="200 200"><header>${lines(30)}</header>x</section>`, 'the header (390 pt)'],
  [
    'a table header',
    plainPage(
      100,
      100,
      `<table><header><row><cell>${lines(10)}</cell></row></header><row><cell>x</cell></row></table>`,
    ),
    'header and footer rows',
  ],
  ['columns', plainPage(100, 100, 'x', 'column-count="5" column-gap="24"'), '5 columns'],
])('%s that leave no room are an error', async (_, xml, says) => {
  expect(await failure(layout(xml))).toMatchObject({
    code: 'no-room',
    message: expect.stringContaining(says),
  });
});

test('every header and footer that matches prints, in order', async () => {
  const parts = ['all', 'first', 'last', 'not-first', 'not-last', 'odd', 'even']
    .map((on) => `<header on="${on}">${on}</header>`)
    .join('');
  const { lines: pages } = await layout(`<section>${parts}a<page-break/>b<page-break/>c</section>`);
  expect(pages).toEqual([
    ['all', 'first', 'not-last', 'odd', 'a'],
    ['all', 'not-first', 'not-last', 'even', 'b'],
    ['all', 'last', 'not-first', 'odd', 'c'],
  ]);
});

test('a header sits in the margin, and pushes the body only if it is taller', async () => {
  const bodyTop = async (count) =>
    (
      await layout(`<section margin="60" line-height="10pt"><header>${lines(count)}</header>x</section>`)
    ).pages[0].find('x').y;
  expect(await bodyTop(2)).toBe(await bodyTop(0));
  expect(await bodyTop(10)).toBeGreaterThan((await bodyTop(0)) + 40);
});

test.each([
  [5, [[5, true]]],
  [
    6,
    [
      [5, false],
      [1, true],
    ],
  ],
  [
    10,
    [
      [9, false],
      [1, true],
    ],
  ],
  [
    15,
    [
      [10, false],
      [5, true],
    ],
  ],
])('a tall footer on the last page, with %i lines', async (count, expected) => {
  const { lines: pages } = await layout(
    plainPage(100, 100, `<footer on="last"><box height="50">slip</box></footer>${lines(count)}`),
  );
  expect(pages.map((page) => [page.filter((line) => line !== 'slip').length, page.includes('slip')])).toEqual(
    expected,
  );
});

test('content that fits without the "continued" footer stays on one page', async () => {
  const xml = (count) => plainPage(100, 100, `<footer on="not-last">more</footer>${lines(count)}`);
  expect(await counts(xml(10))).toEqual([10]);
  expect((await layout(xml(11))).lines.map((page) => page.at(-1))).toEqual(['more', 'l11']);
});

test('for duplex, each record starts on the front of a sheet, and the blank back is not its page', async () => {
  const { lines: pages } = await layout(group(FOLIO + BODY, 'start="odd-page"'), records(1, 4, 1));
  expect(pages.map((page) => page.at(-1))).toEqual(['1/1', undefined, '1/2', '2/2', '1/1']);
  expect(await counts(plainPage(100, 100, 'a<p break-before="odd-page">b</p>'))).toEqual([1, 0, 1]);
});

test('columns fill in turn, and are balanced at the end', async () => {
  const columns = async (count, attributes) => {
    const { pages } = await layout(
      plainPage(110, 100, lines(count), `column-count="2" column-gap="10" ${attributes}`),
    );
    return pages.map(({ texts }) => [0, 60].map((x) => texts.filter((text) => text.x === x).length));
  };
  expect(await columns(27, '')).toEqual([
    [10, 10],
    [4, 3],
  ]);
  expect(await columns(27, 'column-fill="auto"')).toEqual([
    [10, 10],
    [7, 0],
  ]);
  const { pages } = await layout(
    plainPage(110, 100, 'a<p break-before="column">b</p><p break-before="page">c</p>', 'column-count="2"'),
  );
  expect(pages.map((page) => page.lines)).toEqual([['a | b'], ['c']]);
});

test('a continuous section goes on below the last, with its footer', async () => {
  const xml = `<document font-size="8" line-height="10pt"><section size="200 200" margin="40 10">${FOLIO}top</section>
    <section start="continuous" column-count="2">${lines(4)}</section><section start="continuous">${lines(12, 'm')}</section></document>`;
  const { lines: pages } = await layout(xml);
  expect([pages[0].slice(0, 4), pages[0].at(-1), pages[1]]).toEqual([
    ['top', 'l1 | l3', 'l2 | l4', 'm1'],
    '1/2',
    ['m10', 'm11', 'm12', '2/2'],
  ]);
});

test('records in continuous sections share pages', async () => {
  const { lines: pages } = await layout(group(FOLIO + BODY, 'start="continuous"'), records(2, 2));
  expect(pages).toEqual([
    ['l1', 'l2', 'l1', '1/2'],
    ['l2', '2/2'],
  ]);
});

test('sections have their own paper and numbering', async () => {
  const xml = `<document size="Letter">${FOLIO}<section page-numbering="i" orientation="landscape">a<page-break/>b</section><section size="100mm 50mm" margin="30" page-start="1" page-prefix="A-">c</section></document>`;
  const { pages } = await layout(xml);
  expect(pages.map(({ width, lines: text }) => [Math.round(width), text.at(-1)])).toEqual([
    [792, 'i/ii'],
    [792, 'ii/ii'],
    [283, 'A-1/A-1'],
  ]);
});

test('onPageSetup changes pages one by one, and text wraps to each', async () => {
  const onPageSetup = ({ number }) => (number === 2 ? { width: 300, margin: { left: 50 } } : undefined);
  const { pages } = await layout(plainPage(40, 30, `<p>${'word '.repeat(20)}</p>`), undefined, {
    onPageSetup,
  });
  expect(pages.map(({ width, texts }) => [width, texts[0].x, texts.length])).toEqual([
    [40, 0, 3],
    [300, 50, 2],
  ]);
});

test('areas lie behind and in front of the body, and one that leaves the page gives a warning', async () => {
  const xml = plainPage(
    200,
    200,
    '<area x="50%" y="20">front</area><area layer="background" on="last" x="0" y="90" width="100%" text-align="center" rotate="-45">draft</area>a<page-break/>b',
  );
  const { pages } = await layout(xml);
  expect(pages.map(({ texts }) => texts.map(({ text }) => text))).toEqual([
    ['a', 'front'],
    ['draft', 'b', 'front'],
  ]);
  expect(pages[0].find('front').x).toBe(100);
  const { warnings } = await layout(
    plainPage(200, 200, '<area x="190" y="20" width="100">far out</area>'),
    undefined,
    { warnings: true },
  );
  expect(warnings).toMatchObject([{ code: 'overflow', message: expect.stringContaining('leaves the page') }]);
});

test('a group of nothing but areas makes a page for each record', async () => {
  expect(
    (await layout('{{GroupStart:R}}<area x="9" y="9">{{N}}</area>{{GroupEnd:R}}', [{ N: 1 }, { N: 2 }]))
      .lines,
  ).toEqual([['1'], ['2']]);
});

test('the background reaches into the bleed, and crop marks stay outside it', async () => {
  const [page] = (await layout(plainPage(100, 50, 'x', 'bleed="9" crop-marks="true" background="red"')))
    .pages;
  expect(page.fills).toMatchObject([{ x: -9, y: -9, width: 118, height: 68 }]);
  expect(
    page.strokes.filter(({ x, y, width, height }) => x + width < -9 || x > 109 || y + height < -9 || y > 59),
  ).toHaveLength(8);
});

test('a page count is spelled like the page that prints it', async () => {
  const { lines: pages } = await layout(
    `${FOLIO}<section>a</section><section page-numbering="A">b</section>`,
  );
  expect(pages.map((page) => page.at(-1))).toEqual(['1/2', 'B/B']);
});

test('counts restart for a record whose continuous section is left out', async () => {
  const xml = `${FOLIO}{{GroupStart:R}}{{#if A}}<section start="continuous">a</section>{{/if}}<section>b</section>{{GroupEnd:R}}`;
  expect((await layout(xml, [{ A: false }, { A: false }])).lines.map((page) => page.at(-1))).toEqual([
    '1/1',
    '1/1',
  ]);
});

test('a footer of its own in a continuous section gives a warning where it cannot print', async () => {
  const { warnings } = await layout(
    '<section>a</section>\n<section start="continuous"><footer>slip</footer>b</section>',
    undefined,
    { warnings: true },
  );
  expect(warnings).toMatchObject([{ code: 'unsupported', location: { line: 2 } }]);
});

test.each([
  'margin-left="-200"',
  'margin-top="-200"',
  'text-indent="-300"',
  'margin-right="-200" text-align="right"',
])('text that leaves the page by %s gives a warning', async (style) => {
  const { warnings } = await layout(`<p ${style}>abc</p>`, undefined, { warnings: true });
  expect(warnings).toMatchObject([{ code: 'overflow', message: 'The text "abc" leaves the page.' }]);
});
