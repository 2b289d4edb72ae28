import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, tool } from '../support/command.js';
import { layout, plainPage } from '../support/layout.js';
import { pdfOf, textsOf } from '../support/pdf.js';

// These need the Noto and Liberation fonts installed, and Poppler, MuPDF and qpdf.

async function fileOf(xml, data) {
  const path = join(folderWith(), 'out.pdf');
  writeFileSync(path, await pdfOf(xml, data));
  tool('qpdf', ['--check', path]);
  return path;
}

const poppler = (path) =>
  tool('pdftotext', [path, '-'])
    .replace(/[\u202a-\u202e]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
const letters = (text) => text.replace(/\s/g, '');

test.each([
  [
    'Arabic',
    'صدرت الفاتورة في عام 2026 لشركة Acme Trading (الفرع الأول) ولا يلزم أي إجراء آخر شكرًا لتعاونكم معنا والسلام عليكم ورحمة الله',
  ],
  [
    'Hebrew',
    'החשבונית הופקה בשנת 2026 עבור Acme Trading (הסניף הראשון) ואין צורך בפעולה נוספת תודה רבה על שיתוף הפעולה',
  ],
])('three lines of %s with a year, Latin words and brackets', async (_, Text) => {
  const xml = plainPage(180, 100, '<p direction="rtl" padding="10">{{Text}}</p>');
  const [{ texts }] = (await layout(xml, { Text })).pages;
  expect(
    texts
      .map(({ text }) => text)
      .join(' ')
      .replace(/\s/g, ''),
  ).toBe(letters(Text));
  expect(texts.map(({ y }) => y)).toEqual(texts.map(({ y }) => y).sort((a, b) => a - b));
  expect(new Set(texts.map(({ y }) => y)).size).toBe(3);
  const [first, year, latin] = [
    texts[0],
    ...['2026', 'Acme'].map((text) => texts.find((item) => item.text.startsWith(text))),
  ];
  expect([first.x + first.width, year.x < first.x, latin.x < year.x, year.glyphs]).toEqual([
    expect.closeTo(170),
    true,
    true,
    undefined,
  ]);

  const path = await fileOf(xml, { Text });
  // Poppler guesses the order from positions, and gives a bracket beside a Latin word to that word.
  expect(letters(poppler(path)).replace('(', '')).toBe(letters(Text).replace('(', ''));
  expect(letters((await textsOf(readFileSync(path)))[0])).toBe(letters(Text));
});

test('Arabic letters join, also across a change of colour', async () => {
  const glyphsOf = async (content) =>
    (await layout(`<p>${content}</p>`)).pages[0].texts
      .flatMap(({ glyphs }) => glyphs.map(({ id }) => id))
      .sort();
  expect(await glyphsOf('سع<span color="red">ر</span>')).toEqual(await glyphsOf('سعر'));
  expect(await glyphsOf('س\u200cع\u200cر')).not.toEqual(await glyphsOf('سعر'));
});

test.each([
  'हिन्दी में किताब क्षत्रिय श्री',
  'বাংলা ভাষা কিন্তু',
  'தமிழ் மொழி',
  'ไม่มีการเว้นวรรค น้ำ',
  'こんにちは 한국어',
])('%s copies out as typed', async (Text) => {
  const path = await fileOf('<p>{{Text}}</p>', { Text });
  expect(poppler(path)).toBe(Text);
  expect(letters((await textsOf(readFileSync(path)))[0])).toBe(letters(Text));
});

test('a Devanagari vowel sign goes before its consonant', async () => {
  const [alone, withSign] = (await layout('<p>क</p><p>कि</p>')).pages[0].texts;
  expect(withSign.glyphs.map(({ id }) => id === alone.glyphs[0].id)).toEqual([false, true]);
});

test('Thai wraps between words, and Chinese between characters with no hyphen', async () => {
  expect((await layout(plainPage(40, 400, '<p>ภาษาไทยไม่มีการเว้นวรรค</p>'))).lines[0]).toEqual([
    'ภาษาไทย',
    'ไม่มีการเว้น',
    'วรรค',
  ]);
  const Text = '请在三十天内付款。如有疑问，请联系我们。'.repeat(5);
  const [lines] = (
    await layout(plainPage(41, 400, '<table><row><cell hyphens="auto">{{Text}}</cell></row></table>'), {
      Text,
    })
  ).lines;
  expect(lines.join('')).toBe(Text);
  expect(lines.filter((line) => line.length > 5 || /^[。，]/.test(line))).toEqual([]);
});

test('Vietnamese and Chinese in one address fall back cluster by cluster, by the language', async () => {
  const faces = async (lang) =>
    (await layout(`<p font-family="Helvetica" lang="${lang}">Lê Lợi 北京</p>`)).pages[0].texts.map(
      ({ font }) => font.face.name,
    );
  expect(await faces('en')).toEqual([
    'Helvetica',
    'SourceSans3-Regular',
    'Helvetica',
    'NotoSansCJKsc-Regular',
  ]);
  expect((await faces('ja')).at(-1)).toBe('NotoSansCJKjp-Regular');
});

test('an installed family is usable by name', async () => {
  const path = await fileOf('<p font-family="liberation serif">a <b>b</b></p>');
  expect(tool('pdffonts', [path]).match(/\+\S+/g)).toEqual(['+LiberationSerif', '+LiberationSerif-Bold']);
});

/** The dark pixels of a page, by two renderers. */
function inkOf(path) {
  const options = { encoding: 'buffer' };
  const images = [
    tool('pdftoppm', ['-gray', '-r', '144', path], options),
    tool('mutool', ['draw', '-q', '-F', 'pgm', '-r', '144', '-o', '-', path], options),
  ];
  return images.map((pixels) => pixels.subarray(20).filter((value) => value < 128).length);
}

test('a CFF font from a collection is subset, and draws the right glyphs', async () => {
  const collection = tool('fc-match', ['-f', '%{file}', 'Noto Sans CJK JP']);
  const page = (text) =>
    fileOf(
      `<document size="120 120" margin="0"><font family="C" src="${collection}" face="NotoSansCJKtc-Regular"/><p font-family="C" font-size="80">${text}</p></document>`,
    );
  const [one, three] = [await page('一'), await page('三')];
  expect(tool('pdffonts', [one])).toMatch(/\+NotoSansCJKtc-Regular +CID Type 0C +Identity-H +yes yes yes/);
  expect(readFileSync(three).length).toBeLessThan(6000);
  const [single, triple] = [inkOf(one), inkOf(three)];
  for (const renderer of [0, 1]) expect(triple[renderer] / single[renderer]).toBeCloseTo(2.5, 0);
});

test('a variable font is embedded at each weight that is used', async () => {
  const font = 'node_modules/@fontsource-variable/inter/files/inter-latin-wght-normal.woff2';
  const page = (weight) =>
    fileOf(
      `<document size="200 120" margin="0"><font family="V" src="${font}"/><p font-family="V" font-size="80" font-weight="${weight}">Hn</p></document>`,
    );
  const [thin, medium, black] = [inkOf(await page(150)), inkOf(await page(450)), inkOf(await page(900))];
  for (const renderer of [0, 1])
    expect([medium[renderer] > 2 * thin[renderer], black[renderer] > 1.5 * medium[renderer]]).toEqual([
      true,
      true,
    ]);
});
