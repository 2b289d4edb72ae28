import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import * as hb from 'harfbuzzjs';
import { expect, test, vi } from 'vitest';
import { compress } from 'woff2-encoder';
import { settle } from '../../src/base/pending.js';
import { parseTemplate, renderEach } from '../../src/index.js';
import { ROOT_STYLE } from '../../src/model/style.js';
import { FontLibrary } from '../../src/text/index.js';
import { OpenTypeFont } from '../../src/text/opentype.js';
import { scriptOf } from '../../src/text/scripts.js';
import { directoriesOf } from '../../src/text/sfnt.js';
import { folderWith } from '../support/command.js';
import { failure, layout } from '../support/layout.js';
import { pdfOf, textsOf } from '../support/pdf.js';

// No installed fonts, so that the results are the same on every machine.
vi.stubEnv('FANFOLD_FONT_PATH', '');

const BLACK = readFileSync(
  createRequire(import.meta.url).resolve(
    '@expo-google-fonts/source-sans-3/900Black/SourceSans3_900Black.ttf',
  ),
);
const facesOf = async (xml, options) =>
  (await layout(xml, undefined, options)).pages[0].texts.map(({ font }) => font.face.name);

function woffOf(ttf) {
  const tables = [...directoriesOf((offset, length) => ttf.subarray(offset, offset + length))[0]];
  const header = Buffer.alloc(44 + 20 * tables.length);
  header.write('wOFF');
  header.writeUInt32BE(0x10000, 4);
  header.writeUInt16BE(tables.length, 12);
  header.writeUInt32BE(ttf.length, 16);
  let at = header.length;
  const bodies = tables.map(([tag, { offset, length }], index) => {
    const plain = ttf.subarray(offset, offset + length);
    const body = deflateSync(plain).length < length ? deflateSync(plain) : plain;
    header.write(tag, 44 + 20 * index);
    [at, body.length, length].forEach((value, field) =>
      header.writeUInt32BE(value, 48 + 20 * index + 4 * field),
    );
    at += body.length;
    return body;
  });
  return Buffer.concat([header, ...bodies]);
}

test('the default family has four styles in Latin, Greek and Cyrillic', async () => {
  const text = 'Việt Ωμέγα Жук';
  const xml = `<p>${text}</p><p><b>${text}</b></p><p><i>${text}</i></p><p><b><i>${text}</i></b></p>`;
  expect(await facesOf(xml)).toEqual(
    ['Regular', 'Bold', 'Italic', 'BoldItalic'].map((style) => `SourceSans3-${style}`),
  );
  expect(await textsOf(await pdfOf(xml))).toEqual([Array(4).fill(text).join(' ')]);
});

test('the 14 standard fonts are used by name and not embedded', async () => {
  const styled = (family) =>
    ['', 'font-weight="bold"', 'font-style="italic"', 'font-weight="bold" font-style="italic"']
      .map((style) => `<p font-family="${family}" ${style}>é€(</p>`)
      .join('');
  const xml = `${['Helvetica', 'Times', 'monospace'].map(styled).join('')}<p font-family="Symbol">α</p><p font-family="ZapfDingbats">✓</p>`;
  expect(new Set(await facesOf(xml)).size).toBe(14);
  const bytes = await pdfOf(xml);
  expect(await textsOf(bytes)).toEqual([`${'é€( '.repeat(12)}α ✓`]);
  expect(bytes.length).toBeLessThan(8000);
});

test.each(['sans-serif', 'Helvetica'])(
  'the narrow spaces of French amounts are spaces in %s',
  async (family) => {
    const xml = `<p font-family="${family}" locale="fr-FR" currency="EUR">{{currency 1234.50}}</p>`;
    expect(await textsOf(await pdfOf(xml))).toEqual(['1 234,50 €']);
    expect(await facesOf(xml)).toHaveLength(1);
  },
);

test('fonts fall back cluster by cluster, and a character that none has gives a warning', async () => {
  const xml = '{{GroupStart:R key="Id"}}<p font-family="Helvetica">{{Name}}</p>{{GroupEnd:R}}';
  const { pages, warnings } = await layout(xml, [{ Id: 7, Name: 'Vie\u0323\u0302t 中' }], { warnings: true });
  expect(pages[0].texts.map(({ text, font }) => [text, font.face.name])).toEqual([
    ['Vi', 'Helvetica'],
    ['e\u0323\u0302', 'SourceSans3-Regular'],
    ['t ', 'Helvetica'],
    ['中', 'Helvetica'],
  ]);
  expect(warnings).toMatchObject([
    { code: 'missing-glyph', message: expect.stringContaining('U+4E2D'), record: { key: '7' } },
  ]);
});

test.each([
  ['ttf', () => BLACK],
  ['woff', () => woffOf(BLACK)],
  ['woff2', () => compress(BLACK)],
])('a declared %s font is embedded as a subset', async (format, make) => {
  const file = `${folderWith({ [`f.${format}`]: await make() })}/t.xml`;
  const xml = `<font family="Own" src="f.${format}"/><p font-family="Own">Grüße <i>ff</i></p>`;
  const { texts } = (await layout(xml, undefined, { file })).pages[0];
  expect(texts.map(({ font }) => [font.face.name, font.slant])).toEqual([
    ['SourceSans3-Black', false],
    ['SourceSans3-Black', true],
  ]);
  const bytes = await pdfOf(xml, undefined, { file });
  expect([await textsOf(bytes), bytes.length < 6000]).toEqual([['Grüße ff'], true]);
});

test.each([
  ['cut short', BLACK.subarray(0, 5000), 'invalid-font'],
  ['not a font', Buffer.from('<html>Not found</html>'), 'invalid-font'],
  ['a damaged WOFF2', Buffer.from(`wOF2${'\0'.repeat(60)}`), 'invalid-font'],
  ['missing', undefined, 'file-not-found'],
])('a font that is %s gives an error naming it', async (_, bytes, code) => {
  const file = `${folderWith(bytes && { 'f.ttf': bytes })}/t.xml`;
  const error = await failure(pdfOf('\n<font family="Own" src="f.ttf"/>x', undefined, { file }));
  expect(error).toMatchObject({ code, message: expect.stringContaining('"f.ttf"'), location: { line: 2 } });
});

test('a family that is not there is an error, unless another follows it', async () => {
  expect(await failure(layout('<p font-family="Helvetika">x</p>'))).toMatchObject({
    code: 'invalid-font',
    hint: expect.stringContaining('"Helvetica"'),
  });
  expect(await facesOf('<p font-family="Nope, serif">x</p>')).toEqual(['Times-Roman']);
});

test('the tables for simple text agree with full shaping', async () => {
  const library = await FontLibrary.load([], () => {});
  const alphabets = ['AVWTYLPfaveyor .,-/()01147éÅß€', 'ΑΥΤΓαυτο .,1', 'АУТГаудо .,1'].map((letters) =>
    fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 30 }),
  );
  for (const fontFamily of [[], ['Times']]) {
    const { primary: font } = await settle(() => library.stackFor({ ...ROOT_STYLE, fontFamily }));
    const property = fc.property(fontFamily.length ? alphabets[0] : fc.oneof(...alphabets), (text) => {
      const glyphs = font.shape(text, 0, text.length, false, [...text].map(scriptOf).find(Boolean));
      expect(font.measure(text)).toBe(glyphs.reduce((sum, { advance }) => sum + advance, 0));
      expect([...text].map((character) => font.glyphOf(character.charCodeAt(0)))).toEqual(
        glyphs.map(({ id }) => id),
      );
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  }
});

test('a TrueType subset has the outlines and advances of the font, and nothing of other glyphs', () => {
  const read = (bytes) => new hb.Font(new hb.Face(new hb.Blob(bytes)));
  const [whole, face] = [read(BLACK), OpenTypeFont.open(BLACK, { name: '' }).open(400)];
  const plainLetter = face.glyphFor(0x416);
  const property = fc.property(
    fc.uniqueArray(fc.integer({ min: 1, max: face.glyphCount - 1 }), { maxLength: 40 }),
    (glyphs) => {
      const subset = read(face.subset(glyphs));
      const shapes = (font) => glyphs.map((glyph) => [font.glyphToPath(glyph), font.glyphHAdvance(glyph)]);
      expect(shapes(subset)).toEqual(shapes(whole));
    },
  );
  fc.assert(property, { seed: 4 });
  expect(read(face.subset([plainLetter + 1])).glyphToPath(plainLetter)).toBe('');
});

test('the file of one record is the same whatever records came before it', async () => {
  vi.stubEnv('SOURCE_DATE_EPOCH', '1');
  const text = fc.string({
    unit: fc.constantFrom(...'abcdefghijklmnopqrstuvwxyzABC019 .-éñЖ€\u00a0'),
    minLength: 1,
    maxLength: 90,
    size: 'max',
  });
  const filesOf = async (records) => {
    // A font that is declared anew has nothing remembered about it.
    const template = parseTemplate(
      '<document font-family="F"><font family="F" src="f"/>[{{Text}}]</document>',
    );
    const files = [];
    for await (const { job } of renderEach(template, records, { resolve: () => BLACK }))
      files.push(Buffer.from(await job.toBytes()));
    return files;
  };
  const records = fc.sample(text, { seed: 5, numRuns: 40 }).map((Text) => ({ Text }));
  const [forward, backward] = [await filesOf(records), await filesOf(records.toReversed())];
  expect(forward.map((file, index) => file.equals(backward.at(-1 - index)))).not.toContain(false);
  for (const [index, { Text }] of records.entries()) {
    expect((await textsOf(forward[index]))[0].replace(/\s/g, '')).toBe(`[${Text.replace(/\s/g, '')}]`);
  }
});
