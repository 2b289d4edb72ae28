import { describe, expect, test } from 'vitest';
import { layout, plainPage, printed } from '../support/layout.js';

describe('start and end', () => {
  /** The left and right edges of the first fill, on a page 100 wide. */
  async function edgesOf(content, attributes) {
    const [{ x, width }] = (await layout(plainPage(100, 100, content, attributes))).pages[0].fills;
    return [x, x + width];
  }
  const INK = '<box height="5" background="red"/>';

  test.each([
    [`<box margin-start="10">${INK}</box>`, [10, 100], [0, 90]],
    [`<box padding-inline-end="10%">${INK}</box>`, [0, 90], [10, 100]],
    [`<box width="20" margin-start="auto">${INK}</box>`, [80, 100], [0, 20]],
    [`<box padding="5" padding-start="10">${INK}</box>`, [10, 95], [5, 90]],
    [
      `<style name="s" padding="1" padding-start="10"/><box class="s" padding="5">${INK}</box>`,
      [5, 95],
      [5, 95],
    ],
    [`<style name="s" padding-start="10"/><box class="s" padding-left="5">${INK}</box>`, [5, 100], [5, 90]],
    [`<box direction="rtl" margin-start="10">${INK}</box>`, [0, 90], [0, 90]],
    [`<table><column padding-start="10"/><row><cell>${INK}</cell></row></table>`, [10, 100], [0, 90]],
    [
      `<table><column padding-start="10"/><row padding="2"><cell>${INK}</cell></row></table>`,
      [2, 98],
      [2, 98],
    ],
    [`<float side="end" x="5" width="20">${INK}</float><p>a</p>`, [75, 95], [5, 25]],
    [
      `<box margin="0 30"><float side="start" x-from="page" width="20">${INK}</float><p>a</p></box>`,
      [0, 20],
      [80, 100],
    ],
    [`<area side="start" x="5" width="20">${INK}</area>`, [5, 25], [75, 95]],
  ])('%s', async (content, ltr, rtl) => {
    expect([await edgesOf(content, ''), await edgesOf(content, 'direction="rtl"')]).toEqual([ltr, rtl]);
  });

  test.each([
    ['en', 4],
    ['ar-EG', 0],
    ['he', 0],
    ['az-Arab', 0],
    ['ku-Latn', 4],
  ])('direction="locale" with %s', async (locale, x) => {
    const xml = plainPage(
      100,
      100,
      '<p border-start="4 solid" text-align="left">a</p>',
      `locale="${locale}" direction="locale"`,
    );
    expect((await layout(xml)).pages[0].find('a').x).toBe(x);
  });

  test('what stands before a leader is at the start, whatever its script', async () => {
    const xml = plainPage(100, 100, '<p>Acme<leader pattern=" "/><page-number/></p>', 'direction="rtl"');
    expect((await layout(xml)).lines).toEqual([['1 | Acme']]);
  });

  test('a locale alone leaves the direction as it is', async () => {
    expect((await layout(plainPage(100, 100, '<p>a</p>', 'locale="ar-EG"'))).pages[0].find('a').x).toBe(0);
  });
});

describe('digits', () => {
  const FONT = '<font family="A" src="templates/fonts/IBMPlexSansArabic-Regular.woff2"/>';
  async function digitsOf(content, attributes = 'locale="ar-EG"', options = {}) {
    const xml = `<document font-family="sans-serif, A" ${attributes}>${FONT}${content}</document>`;
    return (await printed(xml, { L: 'fa' }, options))
      .join(' ')
      .match(/\p{Nd}+/gu)
      .join(' ');
  }

  test.each([
    ['<section page-start="12"><p><page-number/> of <page-count/></p></section>', '١٢ ١٢'],
    ['<section page-prefix="A1-"><p><page-number/></p></section>', '1 ١'],
    ['<p><ref to="b"/></p><p id="b" break-before="page">b</p>', '٢'],
    ['<list numbering="1." start="9"><item>a</item><item>b</item></list>', '٩ ١٠'],
    ['<heading numbering="1" id="h">a</heading><p><ref to="h" show="number"/></p>', '١ ١'],
    ['<caption>a</caption>', '١'],
    ['<p><counter format="%01"/></p>', '٠١'],
    ['<p><page-number locale="en"/></p><list locale="en" numbering="1"><item>a</item></list>', '1 1'],
    ['<list locale="{{L}}" numbering="1" start="4"><item>a</item></list>', '۴'],
    ['<p>{{date "2026-03-04" "MMM yyyy"}}</p>', '٢٠٢٦'],
    ['<p>{{date "2026-03-04" "ddMMyyyy"}} {{date "2026-03-04" "dd-MM"}}</p>', '04032026 04 03'],
  ])('%s', async (content, digits) => expect(await digitsOf(content)).toBe(digits));

  test('come from the option, or from a numbering system in the tag', async () => {
    expect(await digitsOf('<p><page-number/></p>', '', { locale: 'ar-EG' })).toBe('١');
    expect(await digitsOf('<p><page-number/></p>', 'locale="ar-EG-u-nu-latn"')).toBe('1');
  });
});
