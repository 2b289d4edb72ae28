import { expect, test } from 'vitest';
import { callFanfold } from '../../support/call.js';
import { folderWith } from '../../support/command.js';
import { bookmarksIn, existing, pdfWith, renderWith, says, shown, stream } from './support.js';

const file = (catalog) =>
  existing([{ content: '', entries: '/Annots[@field]' }, {}], {
    catalog,
    objects: {
      field: '<</Subtype/Widget/FT/Tx/T(Name)/F 4/Rect[9 9 99 30]>>',
      xmp: stream('<x pdfaid:part="2" pdfaid:conformance="B"/>'),
      first: '<</Title(First)/Dest[@p1/Fit]/Next @site>>',
      site: '<</Title(Site)/A<</S/URI/URI(https://example.com/)>>/First @below>>',
      below: '<</Title(Below)/Parent @site/Dest[@p2/Fit]>>',
    },
  });
const TAGS = '/StructTreeRoot<</K[<</S/P>>]>>';
const LABELS = '/PageLabels<</Nums[0<</S/r>>1<</S/D>>]>>';
const XFA = '/AcroForm<</Fields[@field]/XFA @xmp>>';
const BOOKMARKS = '/Outlines<</First @first>>';
const CLAIM = '/Metadata @xmp';
const FILL = '<fill name="Name" value="Ada"/>';
const inserted = (attributes = '', inside = '') =>
  `<pdf-pages src="a.pdf" ${attributes}>${inside}</pdf-pages>`;

test.each([
  [
    TAGS,
    'is tagged for screen readers, and the new file is not',
    '<section stationery="a.pdf"><p>x</p></section>',
  ],
  [LABELS, 'page labels of "a.pdf" give way', inserted('page-numbering="1"')],
  [XFA, 'is also an XFA form', inserted('flatten="true"')],
  [BOOKMARKS, 'loses 1 bookmark to a URL', inserted('bookmark="false"')],
  ['/OpenAction<</S/JavaScript/JS(go)>>', 'scripts of "a.pdf" as a whole', inserted('flatten="true"')],
  [CLAIM, 'is PDF/A-2b, and the new file is not', inserted()],
  [CLAIM, 'is PDF/A-2b', `<document conformance="pdf/a-2b">${inserted('flatten="true"', FILL)}</document>`],
])('the loss of %s is told, except where it is meant', async (catalog, message, meant) => {
  const files = { 'a.pdf': file(catalog) };
  expect((await renderWith(files, inserted('', FILL))).warnings).toEqual([expect.stringContaining(message)]);
  expect((await renderWith(files, meant)).warnings).toEqual([]);
});

test('labels that only count, and an empty tree of tags, are not missed', async () => {
  const files = { 'a.pdf': file('/PageLabels<</Nums[0<</S/D>>1<</S/D/St 2>>]>>/StructTreeRoot<<>>') };
  expect((await renderWith(files, inserted())).warnings).toEqual([]);
});

test('the bookmarks below one that is lost do not come under a stranger', async () => {
  const { bytes } = await renderWith({ 'a.pdf': file(BOOKMARKS) }, inserted());
  expect(await bookmarksIn(bytes)).toEqual(['First 1', 'Below 2']);
});

test('merge says what it loses, and its copy has nothing more to lose', async () => {
  const cwd = folderWith({ 'a.pdf': file(TAGS + XFA + BOOKMARKS + CLAIM) });
  const { stdout, stderr } = await callFanfold(['pdf', 'merge', 'a.pdf:1', '-q', '-o', '-'], { cwd });
  expect(stderr).toMatch(/XFA form[^]*PDF\/A-2b and tagged[^]*1 bookmark/);
  expect((await renderWith({ 'a.pdf': stdout }, inserted('', FILL))).warnings).toEqual([]);
});

test('a page that is smaller than the usual margins is inserted', async () => {
  const files = { 'a.pdf': existing([{ content: says('Label'), entries: '/MediaBox[0 0 100 70]' }]) };
  expect(await shown(await pdfWith(files, inserted()))).toMatchObject([
    { size: [100, 70], texts: [{ text: 'Label', at: [20, 50] }] },
  ]);
});
