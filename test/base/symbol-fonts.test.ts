import { expect, test } from 'vitest';
import { layout } from '../support/layout.js';

const joined = (lines) => lines.flat().join().replaceAll(' | ', '');

test.each([
  ['<p>5 <span font-family="Symbol">m</span>g</p>', '5 μg'],
  ['<p font-family="Wingdings">{{Tick}}\uf0a8</p>', '✓☐'],
  ['<table><row><cell font-family="Wingdings 2, serif">R</cell></row></table>', '☑'],
  ['<p font-family="ZapfDingbats">4</p>', '✔'],
  ['<p font-family="Symbol">α × b</p>', 'α × b'],
  ['<p font-family="Times, Symbol">m</p>', 'm'],
])('%s prints %s', async (xml, expected) => {
  expect(joined((await layout(xml, { Tick: 'ü' })).lines)).toBe(expected);
});

test('a code without a sign warns', async () => {
  const { warnings } = await layout('<p font-family="Wingdings">ÿ</p>', {}, { warnings: true });
  expect(warnings.map(({ code }) => code)).toEqual(['missing-glyph']);
});
