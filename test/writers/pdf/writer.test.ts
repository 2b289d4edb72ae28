import { inflateSync } from 'node:zlib';
import { afterEach, expect, test, vi } from 'vitest';
import { PdfFile } from '../../../src/writers/pdf/file.js';
import { fanfold, folderWith } from '../../support/command.js';
import { layout, range } from '../../support/layout.js';
import { openPdf, pdfOf, textsOf } from '../../support/pdf.js';

afterEach(() => vi.unstubAllEnvs());

const latin1 = (bytes) => Buffer.from(bytes).toString('latin1');

/** The objects in the object streams of a file, by number. */
function packedObjects(bytes) {
  const objects = new Map();
  for (const match of latin1(bytes).matchAll(
    /\/Type\/ObjStm\/N \d+\/First (\d+)\/Filter\/FlateDecode\/Length (\d+)>>stream\n/g,
  )) {
    const start = match.index + match[0].length;
    const text = latin1(inflateSync(bytes.subarray(start, start + Number(match[2]))));
    const ids = text
      .slice(0, Number(match[1]))
      .match(/\d+/g)
      .filter((_, index) => index % 2 === 0);
    text
      .slice(Number(match[1]))
      .trimEnd()
      .split('\n')
      .forEach((body, index) => objects.set(ids[index], body));
  }
  return objects;
}

test('a reader finds text where layout put it', async () => {
  const xml =
    '<p text-align="justify" width="150">AVATAR Toy, ff 1\u202f000 kerned and justified words <b letter-spacing="1">end</b><i>x</i></p>';
  const { texts, height } = (await layout(xml)).pages[0];
  const { items } = await (await (await openPdf(await pdfOf(xml))).getPage(1)).getTextContent();
  const [first, last] = [items[0], items.at(-1)];
  expect([first.transform[4], height - first.transform[5], last.transform[4]]).toEqual(
    [texts[0].x, texts[0].y, texts.at(-1).x].map((value) => expect.closeTo(value, 1)),
  );
  const line = items.filter(({ transform }) => transform[5] === first.transform[5]);
  expect(
    Math.max(...line.map(({ transform, width }) => transform[4] + width)) - first.transform[4],
  ).toBeCloseTo(150, 0);
});

test('text copies out as typed, also where two characters share a glyph or one has several', async () => {
  const Text = 'a)b(c\\ \u03a9 \u2126 x\u0301 e\u0301 ‐ - \u00ad!';
  const bytes = await pdfOf('<p>{{Text}}</p><p font-variant-ligatures="common-ligatures">offer</p>', {
    Text,
  });
  expect((await textsOf(bytes))[0].normalize('NFKC')).toBe(
    `${Text.replace('\u00ad', '')} offer`.normalize('NFKC'),
  );
});

test('late page counts reach the page', async () => {
  const texts = await textsOf(
    await pdfOf(
      '<footer>Page <page-number/> of <page-count/></footer>{{#each R}}<p break-before="page">x</p>{{/each}}',
      { R: range(3) },
    ),
  );
  expect(texts.map((text) => text.slice(-11))).toEqual(['Page 1 of 3', 'Page 2 of 3', 'Page 3 of 3']);
});

test('metadata, bookmarks, links and labels', async () => {
  vi.stubEnv('SOURCE_DATE_EPOCH', '86400');
  const xml = `<document title="Smith &amp; Söns ({{N}})" author="A" subject="S" keywords="K" lang="de"><toc/><heading>One</heading><link href="#end">on</link>
    <heading level="3">Deep</heading><heading level="2" bookmark="Short">Two</heading><page-break/><heading id="end">Ωμέγα</heading><link href="https://example.com/a b">out</link></document>`;
  const pdf = await openPdf(await pdfOf(xml, { N: 1 }));
  expect((await pdf.getMetadata()).info).toMatchObject({
    Title: 'Smith & Söns (1)',
    Author: 'A',
    Subject: 'S',
    Keywords: 'K',
    Language: 'de',
    CreationDate: 'D:19700102000000Z',
  });
  expect(await pdf.getPageLabels()).toEqual(['i', '1', '2']);
  const outline = await pdf.getOutline();
  expect(outline.map(({ title, items }) => [title, ...items.map((item) => item.title)])).toEqual([
    ['One', 'Deep', 'Short'],
    ['Ωμέγα'],
  ]);
  const [[forward], [outward]] = await Promise.all(
    [2, 3].map(async (number) => (await pdf.getPage(number)).getAnnotations()),
  );
  expect([
    await pdf.getPageIndex(outline[1].dest[0]),
    await pdf.getPageIndex(forward.dest[0]),
    outward.url,
  ]).toEqual([2, 2, 'https://example.com/a%20b']);
});

test('the page tree is balanced, and keeps the order of contents in front', async () => {
  const bytes = await pdfOf(
    '<document size="100 100" margin="5"><toc/>{{#each R}}<p break-before="page">{{this}}</p>{{/each}}<heading>z</heading></document>',
    { R: range(5000) },
  );
  const objects = packedObjects(bytes);
  const depthOf = (body) =>
    /\/Parent (\d+)/.test(body) ? 1 + depthOf(objects.get(/\/Parent (\d+)/.exec(body)[1])) : 0;
  expect(
    new Set([...objects.values()].filter((body) => body.startsWith('<</Type/Page/')).map(depthOf)),
  ).toEqual(new Set([3]));
  const pdf = await openPdf(bytes);
  const firstText = async (number) => (await (await pdf.getPage(number)).getTextContent()).items[0].str;
  expect([pdf.numPages, await firstText(1), await firstText(2), await firstText(4321)]).toEqual([
    5001,
    expect.stringMatching(/^z[. ]+5000$/),
    '1',
    '4320',
  ]);
});

test('bleed and crop marks get their page boxes', async () => {
  const objects = packedObjects(
    await pdfOf('<section size="100 50" margin="5" bleed="9" crop-marks="true">x</section>'),
  );
  expect([...objects.values()].join()).toContain(
    '/MediaBox[0 0 152 102]/TrimBox[26 26 126 76]/BleedBox[17 17 135 85]',
  );
});

test('offsets past 4 GB are written in full', () => {
  const before = 2 ** 32 + 5;
  const file = new PdfFile(before);
  file.encodedStream('', new Uint8Array(1));
  file.finish('');
  const bytes = file.take();
  const text = latin1(bytes);
  expect(text).toContain(`/W[1 5 1]`);
  expect(text).toContain(`startxref\n${before + text.indexOf('2 0 obj')}\n`);
  // Object 0 is all zeros there, so the predictor leaves the offset of object 1 as it is.
  const table = inflateSync(
    bytes.subarray(text.lastIndexOf('>>stream\n') + 9, text.lastIndexOf('\nendstream')),
  );
  expect(table.readUIntBE(10, 5)).toBe(before + text.indexOf('1 0 obj'));
});

test('a document has the same bytes after others as in a fresh process', async () => {
  vi.stubEnv('SOURCE_DATE_EPOCH', '1');
  const xml = '<document><p>plain Tokyo <page-count/></p></document>';
  await pdfOf('<p>pläin T\u0301okyo ﬁ Ώ</p>');
  const fresh = fanfold(['render', `${folderWith({ 't.xml': xml })}/t.xml`, '-o', '-']).stdout;
  expect(Buffer.from(await pdfOf(xml)).equals(fresh)).toBe(true);
});
