import { expect, test } from 'vitest';
import { layout, plainPage, printed } from '../support/layout.js';

const pageOf = async (width, content, data) => (await layout(plainPage(width, 400, content), data)).pages[0];
const right = ({ x, width }) => x + width;
const PROSE = 'The quick brown fox jumps over the lazy dog and then runs far away from home.';

test('text is kerned', async () => {
  const page = await pageOf(200, '<p>AV</p><p>A</p><p>V</p>');
  expect(page.find('AV').width).toBeLessThan(page.find('A').width + page.find('V').width - 0.05);
});

test('lines break where Unicode allows', async () => {
  expect((await pageOf(34, '<p>well-known (word) 10&nbsp;000&nbsp;km one/two</p>')).lines).toEqual([
    'well-',
    'known',
    '(word)',
    '10\u00a0000\u00a0km',
    'one/two',
  ]);
});

test('justified lines end at the edge, except the last', async () => {
  const { texts } = await pageOf(100, `<p text-align="justify">${PROSE}</p>`);
  expect(texts.slice(0, -1).map(right)).toEqual(texts.slice(0, -1).map(() => expect.closeTo(100)));
  expect([texts.length, texts.at(-1).wordSpacing]).toEqual([3, 0]);
});

test('hyphenation follows lang and soft hyphens', async () => {
  const lines = async (attributes, text) =>
    (await pageOf(50, `<p ${attributes}>${text}</p>`)).lines.map((line) => line.replaceAll('\u00ad', ''));
  expect(await lines('hyphens="auto" lang="de"', 'die Donaudampfschifffahrt hier')).toEqual([
    'die Donau-',
    'dampfschiff-',
    'fahrt hier',
  ]);

  expect(await lines('', 'a longer won&shy;derful day')).toEqual(['a longer won-', 'derful day']);
  expect(await lines('hyphens="none"', 'a longer won&shy;derful day')).toEqual(['a longer', 'wonderful day']);
  const { warnings } = await layout(
    plainPage(50, 400, `<p hyphens="auto" lang="tlh">${PROSE}</p>`),
    undefined,
    {
      warnings: true,
    },
  );
  expect(warnings).toMatchObject([{ code: 'unsupported' }]);
});

test('first-line and hanging indents', async () => {
  const starts = async (indent) =>
    (await pageOf(120, `<p text-indent="${indent}">${PROSE}</p>`)).texts.map(({ x }) => x);
  expect(await starts('12')).toEqual([12, 0, 0]);
  expect(await starts('12 hanging')).toEqual([0, 12, 12]);
});

test('tabs go to their stops', async () => {
  const page = await pageOf(
    300,
    '<p white-space="pre">a\tb\tc</p><p tab-stops="50 center, 120 right ., 200 decimal">d<tab/>mid<tab/>end<tab/>12.5</p><p>.5</p>',
  );
  expect([page.find('b').x, page.find('c').x]).toEqual([36, 72]);
  expect([
    page.find('mid').x + page.find('mid').width / 2,
    right(page.find('end')),
    right(page.find('12.5')) - page.find('.5').width,
  ]).toEqual([50, 120, 200].map((x) => expect.closeTo(x)));
  expect(page.lines[1]).toMatch(/mid \| \.{5,} \| end/);
});

test('a leader fills its line', async () => {
  const page = await pageOf(200, '<p>a<leader/>b</p>');
  expect(right(page.find('b'))).toBeCloseTo(200);
  expect(page.texts[1].width).toBeGreaterThan(180);
});

test('decorations and backgrounds cover just their text', async () => {
  const page = await pageOf(
    200,
    '<p>a <u>b<s>c</s></u> <span text-decoration="underline double red" background="yellow">d</span></p>',
  );
  const [b, c, d] = ['b', 'c', 'd'].map(page.find);
  expect(page.strokes.map(({ x, y, border }) => [x, y > b.y, border.style])).toEqual([
    [b.x, true, 'solid'],
    [c.x, true, 'solid'],
    [c.x, false, 'solid'],
    [d.x, true, 'double'],
  ]);
  expect(page.fills).toMatchObject([{ x: d.x, width: d.width }]);
});

test('sub- and superscripts leave the line spacing alone, and larger text widens it', async () => {
  const page = await pageOf(
    200,
    '<p>a<sup>2</sup><sub>3</sub></p><p>b</p><p line-height="1.25">c<span font-size="24">D</span></p>',
  );
  const [a, up, down, b, c] = ['a', '2', '3', 'b', 'c'].map(page.find);
  expect([up.y < a.y, down.y > a.y, up.size < a.size, b.y - a.y, c.y - b.y > 20]).toEqual([
    true,
    true,
    true,
    expect.closeTo(10),
    true,
  ]);
});

test('figures are tabular unless proportional ones are asked for', async () => {
  const widths = async (variant) =>
    (await pageOf(200, `<box font-variant-numeric="${variant}"><p>111</p><p>000</p></box>`)).texts.map(
      ({ width }) => width,
    );
  const [tabular, proportional] = [await widths('tabular-nums'), await widths('proportional-nums')];
  expect([tabular[0] === tabular[1], proportional[0] < proportional[1]]).toEqual([true, true]);
});

test('letter-spacing, text-transform and ligatures', async () => {
  const page = await pageOf(
    200,
    '<p>ab</p><p letter-spacing="2">ab</p><p font-variant-ligatures="common-ligatures">ff</p>',
  );
  expect(page.texts[1].width - page.texts[0].width).toBeCloseTo(4);
  expect(page.find('ff').glyphs).toHaveLength(1);
  expect(await printed('<p text-transform="uppercase" lang="tr">iß</p>')).toEqual(['İSS']);
});

test('a right-to-left paragraph starts at the right, and keeps Latin words and digits in order', async () => {
  const page = await pageOf(200, '<p direction="rtl">ab 12 <b>cd</b>!</p>');
  expect([page.lines, Math.max(...page.texts.map(right))]).toEqual([['!ab 12 cd'], expect.closeTo(200)]);
});
