import { deflateSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { srgbProfile } from '../../src/writers/pdf/standards/srgb.js';
import { jpeg, png } from '../graphics/support.js';
import { openPdf, pdfOf } from '../support/pdf.js';
import { elementsIn, readBack } from './read-back.js';
import { BOTH, claiming, conforming, faultsOf, refusal } from './support.js';
import { xmpOf } from './xmp.js';

vi.stubEnv('SOURCE_DATE_EPOCH', '1767225600');
const ARCHIVE = 'pdf/a-2b';
const profileWith = (at, text) =>
  Object.assign(
    Buffer.from(srgbProfile()),
    Object.fromEntries([...Buffer.from(text)].map((byte, index) => [at + index, byte])),
  );
const pixel = (profile) =>
  png({
    width: 1,
    height: 1,
    type: 2,
    rows: [0, 1, 2, 3],
    chunks: { iCCP: [0x61, 0, 0, ...deflateSync(profile)] },
  });

describe('metadata', () => {
  const described =
    '<document conformance="pdf/a-3b pdf/ua-1" lang="en" title="{{Title}}" author="O\'Neil, &lt;Ann&gt;" subject="Größe 😀" keywords="a, ]]&gt;"><p>x</p></document>';

  test('the XMP says what the document information says', async () => {
    const file = await conforming(described, { Title: 'Smith & Sons' });
    expect(xmpOf(file)).toMatchObject({
      'dc:title': ['Smith & Sons'],
      'dc:creator': ["O'Neil, <Ann>"],
      'dc:description': ['Größe 😀'],
      'pdf:Keywords': 'a, ]]>',
      'xmp:CreateDate': '2026-01-01T00:00:00Z',
      'pdfaid:part': '3',
      'pdfaid:conformance': 'B',
      'pdfuaid:part': '1',
    });
    const { metadata, info } = await (await openPdf(file.bytes)).getMetadata();
    expect([metadata.get('dc:title'), info.Title, info.Language]).toEqual([
      'Smith & Sons',
      'Smith & Sons',
      'en',
    ]);
  });

  test.each([
    ['a\r\nb\t"c"', 'a\r\nb\t"c"'],
    ['a\0b\x1bc\uffffd\ud800e', 'a b c d e'],
    ['<?xpacket end="w"?>', '<?xpacket end="w"?>'],
  ])('the title %j is the same in both', async (Title, written) => {
    expect(xmpOf(await conforming(described, { Title }))['dc:title']).toEqual([written]);
  });

  test('each standard alone claims only itself, and PDF/A needs no title or tags', async () => {
    const archival = await conforming(
      `<document conformance="${ARCHIVE}"><heading level="3">x</heading></document>`,
    );
    const accessible = await conforming(claiming('pdf/ua-1', '<p color="cmyk(0 1 1 0)">x</p>'));
    const names = (file) =>
      [...Object.keys(xmpOf(file)), ...Object.keys(file.catalog)].filter((name) =>
        /pdf(a|ua)|Struct|Intent/.test(name),
      );
    expect([names(archival), names(accessible)]).toEqual([
      ['pdfaid:part', 'pdfaid:conformance', 'OutputIntents'],
      ['pdfuaid:part', 'StructTreeRoot'],
    ]);
  });

  test.each(['pdf/a-1b', 'pdf/a-2b pdf/a-3b', '', '{{Level}}'])(
    'conformance="%s" is refused',
    async (value) => {
      await expect(pdfOf(`<document conformance="${value}"><p>x</p></document>`)).rejects.toMatchObject({
        code: 'invalid-attribute',
      });
    },
  );
});

test('transparency, gradients, profiles, links and crop marks conform', async () => {
  const drawing =
    '<drawing width="20" height="20" alt="d"><linearGradient id="g"><stop offset="0" stop-color="red" stop-opacity="0.5"/><stop offset="1" stop-color="blue"/></linearGradient>' +
    '<g opacity="0.5"><rect width="20" height="20" fill="url(#g)"/></g></drawing>';
  const content = `<section bleed="3" crop-marks="true"><p opacity="0.4" background="gray(90%)"><link href="https://example.com/">a</link></p>${drawing}<image src="{{Pixel}}" alt="p"/></section>`;
  const file = await conforming(claiming(BOTH, content), { Pixel: pixel(srgbProfile()) });
  expect(file.pages[0].Contents.data.toString('latin1').match(/ l\n/g)).toHaveLength(8);
});

describe('a template that cannot conform is refused at the element', () => {
  const inks = 'is cmyk(0% 60% 100% 0%), but the colours of this PDF/A-2b file are sRGB.';
  const INK = 'cmyk(0% 60% 100% 0%)';
  test.each([
    [`<p color="${INK}">a</p>`, `The text here ${inks}`],
    [`<box background="${INK}">a</box><p>\nb</p>`, `The background here ${inks}`],
    [`<table><row><cell border="1 solid ${INK}">a</cell></row></table>`, `The line here ${inks}`],
    [
      `<drawing width="9" height="9"><rect width="9" height="9" fill="${INK}"/></drawing>`,
      `A shape here ${inks}`,
    ],
    [`<barcode type="qrcode" value="a" color="${INK}"/>`, `A shape here ${inks}`],
    [`<footer color="${INK}"><page-count/></footer><p>\na</p><page-break/><p>b</p>`, `The text here ${inks}`],
    ['<image src="{{Inks}}"/>', 'PDF/A-2b does not allow a CMYK image without a colour profile.'],
    ['<image src="{{Linked}}"/>', 'PDF/A-2b does not allow the kind of colour profile that this image has.'],
    [
      '<p font-family="Helvetica">a</p>',
      'PDF/A-2b needs every font embedded, and "Helvetica" is one that readers supply.',
    ],
    [
      '<markdown value="`a`"/>',
      'PDF/A-2b needs every font embedded, and "Courier" is one that readers supply.',
    ],
    [
      '<drawing width="9" height="9"><text y="8" font-family="serif">a</text></drawing>',
      'PDF/A-2b needs every font embedded, and "Times-Roman" is one that readers supply.',
    ],
    [
      '<p>a\u{10fffd}</p>',
      'No font has the character "\u{10fffd}" (U+10FFFD), and PDF/A-2b allows no stand-in.',
    ],
    [
      `<drawing width="9" height="9">${'<g transform="translate(0.1)"><circle r="1"/>'.repeat(30)}<rect width="5" height="5"/>${'</g>'.repeat(30)}</drawing>`,
      'This picture has groups more than 27 deep, which PDF/A-2b does not allow.',
    ],
    [
      '<section size="14400 200" bleed="5"><p>a</p></section>',
      'With its bleed and crop marks, this page is larger than the 14400 points that PDF/A-2b allows.',
    ],
    [
      '<p bookmark="{{Long}}">a</p>',
      `"${'x'.repeat(57)}..." has 20000 characters, too many for one value in PDF/A-2b.`,
    ],
  ])('PDF/A: %s', async (content, message) => {
    const data = {
      Inks: jpeg({ width: 1, height: 1, channels: 4 }),
      Linked: pixel(profileWith(12, 'link')),
      Long: 'x'.repeat(20_000),
    };
    expect(await refusal(claiming(ARCHIVE, content), data)).toBe(`2: ${message}`);
  });

  const skips = (level, before) =>
    `This heading of level ${level} follows one of level ${before}, but PDF/UA-1 allows no level to be skipped.`;
  test.each([
    ['<p>a</p>\n<image src="{{Pixel}}"/>', '3: This image has no alternative text, which PDF/UA-1 needs.'],
    [
      '<image src="{{Pixel}}" alt="{{None}}"/>',
      '2: This image has no alternative text, which PDF/UA-1 needs.',
    ],
    ['<html value="{{Html}}"/>', '2: This image has no alternative text, which PDF/UA-1 needs.'],
    [
      '<footer on="last"><barcode type="qrcode" value="a"/></footer>',
      '2: This barcode has no alternative text, which PDF/UA-1 needs.',
    ],
    [
      '<heading level="2">a</heading>',
      '2: The first heading has level 2, but PDF/UA-1 needs it to have level 1.',
    ],
    ['<heading>a</heading>\n<heading level="3">b</heading>', `3: ${skips(3, 1)}`],
    [
      '<heading>a</heading><header><heading level="2">h</heading></header><page-break/>\n<heading level="3">b</heading>',
      `3: ${skips(3, 1)}`,
    ],
    [
      '<section><heading>a</heading><heading level="2">b</heading></section><section><heading>Contents</heading><toc/></section>\n<section><heading level="3">c</heading></section>',
      `3: ${skips(3, 1)}`,
    ],
    [
      '<p font-family="Symbol">α</p>',
      '2: PDF/UA-1 needs every font embedded, and "Symbol" is one that readers supply.',
    ],
    [
      '<table><header on="not-first" role="content"><row><cell>h</cell></row></header><row><cell>a</cell></row><row break-before="page"><cell>b</cell></row></table>',
      '2: These rows cannot be read, since they only join the pages of their table.',
    ],
    ['<p role="rowheader">a</p>', '2: The role rowheader does not suit this element.'],
    ['<p><b role="blockquote">a</b></p>', '2: The role blockquote does not suit this element.'],
  ])('PDF/UA: %s', async (content, message) => {
    const Pixel = pixel(srgbProfile());
    const Html = `<img src="data:image/png;base64,${Buffer.from(Pixel).toString('base64')}">`;
    expect(await refusal(claiming('pdf/ua-1', content), { Pixel, Html, None: '' })).toBe(message);
  });

  test.each([
    ['lang="en"', 'title, but PDF/UA-1 needs a title'],
    ['lang="en" title="{{None}}"', 'title, but PDF/UA-1 needs a title'],
    ['title="T"', 'lang, but PDF/UA-1 needs a language'],
    ['title="T" lang="{{None}}"', 'lang, but PDF/UA-1 needs a language'],
  ])('PDF/UA: a document with only %s', async (attributes, lack) => {
    const xml = `<document conformance="pdf/ua-1" ${attributes}>\n<p>a</p></document>`;
    expect(await refusal(xml, { None: ' ' })).toBe(`1: The document has no ${lack}.`);
  });

  test('headings are judged in the order of reading, in which contents in front come first', async () => {
    const file = await conforming(
      claiming(
        BOTH,
        '<section><heading>Contents</heading><toc/></section><section><heading level="2">a</heading></section>',
      ),
    );
    expect(file.pages).toHaveLength(2);
  });
});

describe('the rules of these tests can fail', () => {
  test('an ordinary file breaks them', async () => {
    const xml =
      '<p font-family="Helvetica" color="cmyk(0 1 1 0)"><link href="https://example.com/">a</link></p>';
    const clauses = faultsOf(await readBack(await pdfOf(xml)), BOTH).map((fault) => fault.split(':')[0]);
    expect([...new Set(clauses)].join(' ')).toBe(
      '6.2.3 6.2.4.3 6.2.11 6.6.4 6.6.2.1 6.6.3 5 7.1 7.2 7.18.3 7.18 7.21',
    );
  });

  const first = (file, type) => elementsIn(file.catalog.StructTreeRoot).find(({ S }) => S === type);
  test.each([
    [(file) => (file.trailer.Info.Title = 'u:Other'), '6.6.3'],
    [(file) => (file.xmp = file.xmp.replace('>Integer<', '>Date<')), '6.6.2.3'],
    [(file) => (file.pages[0].Annots[0].F = 6), '6.3.2'],
    [(file) => delete file.pages[0].Resources.Font.F0, '6.2.2'],
    [(file) => delete first(file, '/TH').A.Scope, '7.5'],
    [(file) => first(file, '/TBody').K[0].K.pop(), '7.2'],
    [(file) => (first(file, '/H1').S = '/H2'), '7.4.2'],
    [(file) => (first(file, '/TD').K = []), '7.1'],
    [(file) => (first(file, '/H1').P = first(file, '/TD')), '7.1'],
    [(file) => delete file.pages[0].Annots[0].Contents, '7.18'],
  ])('%s breaks %s', async (damage, clause) => {
    const table =
      '<table><header><row><cell>a</cell><cell>b</cell></row></header><row><cell>c</cell></row></table>';
    const file = await conforming(
      claiming(BOTH, `<heading><link href="https://example.com/">h</link></heading>${table}`),
    );
    damage(file);
    expect(faultsOf(file, BOTH).map((fault) => fault.split(':')[0])).toEqual([clause]);
  });
});
