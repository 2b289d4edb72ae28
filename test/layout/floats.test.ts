import { expect, test } from 'vitest';
import { failure, layout, plainPage, range } from '../support/layout.js';

const lines = (count) =>
  range(count)
    .map((number) => `<p>l${number}</p>`)
    .join('');
const boxOf = ({ x, y, width, height }) => [x, y, width, height];

test('a float takes no room, lies from its place or from the page, and goes behind or in front', async () => {
  const { pages } = await layout(
    plainPage(
      200,
      100,
      `<p margin-bottom="5">a</p><float x="20" y="2" width="30" height="8" background="red"/>
      <float x="7" y="9" x-from="page" y-from="page" layer="background" width="5" height="5" background="blue"/><p margin-top="3">b</p>`,
    ),
  );
  expect(pages[0].items.map(({ kind }) => kind)).toEqual(['fill', 'text', 'text', 'fill']);
  expect(pages[0].fills.map(boxOf)).toEqual([
    [7, 9, 5, 5],
    [20, 17, 30, 8],
  ]);
  expect(pages[0].find('b').y - pages[0].find('a').y).toBeCloseTo(15);
});

test('lines go beside a float or below it, and tables below', async () => {
  const around = (float, after = lines(3)) =>
    layout(plainPage(200, 100, `<float width="50" height="15" margin-right="4" ${float}/>${after}`));
  expect((await around('wrap="around"')).pages[0].texts.map(({ x }) => x)).toEqual([54, 54, 0]);
  const [right] = (await around('wrap="around" x="150"', '<p text-align="right">a</p>')).pages[0].texts;
  expect(right.x + right.width).toBeCloseTo(150);
  const [top] = (await around('')).pages[0].texts;
  expect((await around('wrap="below"')).pages[0].texts[0].y - top.y).toBeCloseTo(15);
  expect(
    (await around('wrap="around"', '<table><row><cell>a</cell></row></table>')).pages[0].texts[0].y - top.y,
  ).toBeCloseTo(15);
});

test('a float moves on with the next block, and with its own height if text wraps at it', async () => {
  const float = (more) => `<float x="100" width="40" height="25" ${more}>f</float><p>next</p>`;
  const pagesWith = async (content) =>
    (await layout(plainPage(200, 50, content))).lines.map((page) => page.at(-1));
  expect(await pagesWith(lines(5) + float(''))).toEqual(['l5', 'next | f']);
  expect(await pagesWith(lines(3) + float('wrap="around"'))).toEqual(['l3', 'next | f']);
  expect(await pagesWith(lines(3) + float(''))).toEqual(['next | f']);
});

test('a cell holds a float that text wraps at, and a footer moves its floats and their links', async () => {
  const { pages } = await layout(
    plainPage(
      200,
      100,
      `<footer><float x="100"><link href="https://example.com/">go</link></float><float y="5" y-from="page" x="150">top</float>foot</footer>
      <table><row><cell><float wrap="around" width="40" height="30"/>a</cell></row><row><cell>b</cell></row></table>`,
      'footer-distance="10"',
    ),
  );
  const { find, links } = pages[0];
  expect(
    [find('b').y - find('a').y, find('go').y - find('foot').y, find('top').y - find('a').y].map(Math.round),
  ).toEqual([30, 0, 5]);
  expect(links).toMatchObject([{ x: 100, y: 80 }]);
});

test('a float that covers the page stops nothing, and one that leaves it or stands in a row says so', async () => {
  const covered = await layout(
    plainPage(200, 50, `<float wrap="around" y-from="page" width="200" height="50"/>${lines(3)}`),
  );
  expect(covered.lines.flat()).toEqual(['l1', 'l2', 'l3']);
  const { warnings } = await layout(plainPage(200, 50, `<float>${lines(7)}</float>`), undefined, {
    warnings: true,
  });
  expect(warnings).toMatchObject([{ code: 'overflow', message: expect.stringContaining('leaves the page') }]);
  expect((await failure(layout('<box layout="row"><float/></box>'))).code).toBe('invalid-structure');
});

test('line heights may follow the font, and tab stops may repeat', async () => {
  const step = async (height) => {
    const [one, two] = (await layout(`<p font-family="Courier" line-height="${height}">a<br/>b</p>`)).pages[0]
      .texts;
    return two.y - one.y;
  };
  const own = await step('normal');
  expect([await step('1.5 lines'), await step('at least 5pt'), await step('at least 30pt')]).toEqual(
    [own * 1.5, own, 30].map((length) => expect.closeTo(length)),
  );
  const { pages } = await layout(plainPage(200, 50, '<p tab-stops="15 every 20">a<tab/>b<tab/>c</p>'));
  expect(pages[0].texts.map(({ x }) => x)).toEqual([0, 15, 35]);
});

test('columns share the width as they are told', async () => {
  const { pages } = await layout(plainPage(100, 10, lines(2), 'column-widths="1 3" column-gap="20"'));
  expect(pages[0].texts.map(({ x }) => x)).toEqual([0, 40]);
  expect(
    (await failure(layout(plainPage(100, 10, 'a', 'column-widths="1 3" column-count="3"')))).message,
  ).toContain('each of the 3 columns');
});
