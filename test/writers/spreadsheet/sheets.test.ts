import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadTemplate, openData, parseTemplate, render } from '../../../src/index.js';
import { PROJECT } from '../../support/command.js';
import { failure, range } from '../../support/layout.js';
import { all, bytesOf, listOf, row, sheetOf, workbookOf } from './support.js';

const numbered = (count) => ({ Rows: range(count).map((N) => ({ N })) });
const LIST = listOf(['{{N}}', 'x'], row('N', 'X'));
const PNG =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8DwHwAFBQIAX8jx0gAAAABJRU5ErkJggg==';

test('fonts, fills, borders, alignment and widths carry over', async () => {
  const { cells, tree } =
    await sheetOf(`<table columns="105 52.5" stripe="#eee" border="2 solid" width="157.5">
    <row font-family="Helvetica" font-size="14" color="rgb(255 0 0 / 50%)" font-weight="bold" border-bottom="0.5 dashed">
      <cell><i>a</i></cell><cell text-align="right" vertical-align="middle" background="cmyk(100% 0% 0% 0%)">b</cell></row>
    <row><cell text-transform="uppercase">c <u>d</u></cell></row></table>`);
  expect(cells.A1).toMatchObject({
    font: { name: 'Arial', sz: '14', b: true, i: true, color: 'FFFF8080' },
    borders: 'left medium,top medium,bottom dashed',
  });
  expect(cells.B1).toMatchObject({ horizontal: 'right', vertical: 'center', fill: 'FF00FFFF' });
  expect([cells.A2.value, cells.B2.fill, cells.B2.borders]).toEqual([
    'C D',
    'FFEEEEEE',
    'right medium,bottom medium',
  ]);
  expect(all(tree, 'u')).toHaveLength(1);
  expect(all(tree, 'col').map(({ width }) => width)).toEqual(['20.00', '10.00']);
});

test('spans are merged cells, and end with their table', async () => {
  const { values, merges } =
    await sheetOf(`<table>${row('<cell rowspan="2">a</cell>', '<cell colspan="2">b</cell>')}
    ${row('c', '<cell rowspan="0">d</cell>')}${row('e', 'f')}</table><p>g</p>`);
  expect([values, merges]).toEqual([
    { A1: 'a', B1: 'b', B2: 'c', C2: 'd', A3: 'e', B3: 'f', A4: 'g' },
    ['B1:C1', 'A1:A2', 'C2:C3'],
  ]);
});

test('boxes and smaller tables take the columns that they lie under', async () => {
  const { values, merges } = await sheetOf(
    `<box layout="row"><box><p>To</p><p>Me</p></box><p text-align="right">Date</p></box>
    <table columns="* 60 60 80">${row('Item', 'Qty', 'Price', 'Amount')}</table>
    <table columns="60 80" width="140" margin-left="auto">${row('Total', '{{X}}')}</table>
    <list numbering="1."><item>one</item><item>two</item></list>`,
    { X: 5 },
  );
  expect([values, merges]).toEqual([
    {
      A1: 'To',
      D1: 'Date',
      A2: 'Me',
      A3: 'Item',
      B3: 'Qty',
      C3: 'Price',
      D3: 'Amount',
      C4: 'Total',
      D4: 5,
      A5: '1. one',
      A6: '2. two',
    },
    [],
  ]);
});

test('a table in a cell keeps its rows and its numbers', async () => {
  const { values, merges } = await sheetOf(
    `<table>${row('a', listOf(['{{N}}', 'x']), 'b')}${row('c', 'd', 'e')}</table>`,
    numbered(2),
  );
  expect([values, merges]).toEqual([
    { A1: 'a', B1: 1, C1: 'x', D1: 'b', B2: 2, C2: 'x', A3: 'c', B3: 'd', D3: 'e' },
    ['A1:A2', 'D1:D2'],
  ]);
});

test('a table that has the sheet to itself gets a frozen header, and a filter without its totals', async () => {
  const totals = LIST.replace('</table>', `<footer>${row('Sum', '6')}</footer></table>`);
  expect(await sheetOf(totals, numbered(3))).toMatchObject({ frozen: '1', filter: 'A1:B4' });
  expect(await sheetOf(`<p>Title</p>${LIST}`, numbered(300))).toMatchObject({
    frozen: '2',
    filter: 'A2:B302',
  });
  expect(await sheetOf(LIST + LIST, numbered(3))).toMatchObject({ frozen: undefined, filter: undefined });
});

test('at the row limit, a new sheet starts with the header', async () => {
  const { sheets } = await workbookOf(`<document sheet-name="Ledger">${LIST}</document>`, numbered(700), {
    sheetRows: 301,
  });
  expect(
    sheets.map(({ name, rows, filter, frozen }) => [
      name,
      rows[0][0],
      rows[1][0],
      rows.at(-1)[0],
      filter,
      frozen,
    ]),
  ).toEqual([
    ['Ledger', 'N', 1, 300, 'A1:B301', '1'],
    ['Ledger (2)', 'N', 301, 600, 'A1:B301', '1'],
    ['Ledger (3)', 'N', 601, 700, 'A1:B101', '1'],
  ]);
  expect((await workbookOf(LIST, numbered(300), { sheetRows: 301 })).sheets).toHaveLength(1);
});

test('sheets are named by their headings, legally and uniquely', async () => {
  const names = [
    'a/b:[c]?*',
    "'A-B-(C)'",
    'History',
    'x'.repeat(40),
    'X'.repeat(41),
    `${'y'.repeat(30)}😀`,
    '?',
    "O'Neil & <Co>",
  ];
  const { sheets, parts } = await workbookOf(
    `{{GroupStart:Sheets}}<heading>{{Name}}</heading>${LIST}{{GroupEnd:Sheets}}`,
    {
      Sheets: names.map((Name) => ({ Name, ...numbered(1) })),
    },
  );
  expect(sheets.map(({ name }) => name)).toEqual([
    'a-b-(c)',
    'A-B-(C) (2)',
    'History (2)',
    'x'.repeat(31),
    `${'X'.repeat(27)} (2)`,
    'y'.repeat(30),
    'Sheet',
    "O'Neil & <Co>",
  ]);
  expect(all(parts['xl/workbook.xml'], 'definedName').at(-1).text).toMatch(/^'O''Neil & <Co>'!\$/);
});

test('sections in a row share the sheet that they name, and keep their own footers', async () => {
  const xml =
    '{{GroupStart:Rows}}<section sheet-name="{{Land}}"><footer>No. {{N}}</footer>{{N}}</section>{{GroupEnd:Rows}}';
  const { sheets } = await workbookOf(xml, { Rows: ['DE', 'DE', 'FR'].map((Land, N) => ({ Land, N })) });
  expect(sheets.map(({ name, rows }) => [name, rows.flat()])).toEqual([
    ['DE', [0, 'No. 0', 1, 'No. 1']],
    ['FR', [2, 'No. 2']],
  ]);
});

test('short furniture prints on each page, and the rest goes into cells once', async () => {
  const { tree, rows } = await sheetOf(
    `<header>1 &amp; {{Name}}<leader/>Page <page-number/> of <page-count/></header><header on="not-first">Continued</header>
    <footer on="last">Slip</footer><footer>${'long '.repeat(60)}</footer><area x="0" y="0">Address</area><p>Body</p>`,
    { Name: '&F' },
  );
  expect(all(tree, 'oddHeader')[0].text).toBe('&L&8&"-,Regular"1 && &&F&R&8&"-,Regular"Page &P of &N');
  expect(rows.flat().map((text) => text.slice(0, 7))).toEqual(['Address', 'Body', 'Slip', 'long lo']);
});

test('an image is stored once as it is, and other graphics are drawn', async () => {
  const { files, parts } = await workbookOf(
    `${listOf([`<image src="${PNG}" width="30" alt="A &quot;dot&quot;"/>`])}<barcode type="qrcode" value="x" width="60"/>`,
    numbered(3),
  );
  const drawing = parts['xl/drawings/drawing1.xml'];
  expect(all(drawing, 'xdr:row').map(({ text }) => text)).toEqual(['0', '1', '2', '3']);
  expect([all(drawing, 'xdr:ext')[0].cx, all(drawing, 'xdr:cNvPr')[0].descr]).toEqual([
    String(30 * 12_700),
    'A "dot"',
  ]);
  expect(Object.keys(files).filter((name) => name.includes('media'))).toEqual([
    'xl/media/image1.png',
    'xl/media/image2.png',
  ]);
  expect(Buffer.from(files['xl/media/image1.png']).toString('base64')).toBe(PNG);
  expect(Buffer.from(files['xl/media/image2.png']).readUInt32BE(16)).toBe(160);
});

test('a link is a hyperlink', async () => {
  const { parts, sheets } = await workbookOf(
    '<p><link href="https://example.com/?a=1&amp;b=2">Pay</link></p>',
  );
  expect(all(sheets[0].tree, 'hyperlink')).toMatchObject([{ ref: 'A1' }]);
  expect(all(parts['xl/worksheets/_rels/sheet1.xml.rels'], 'Relationship')).toMatchObject([
    { Target: 'https://example.com/?a=1&b=2' },
  ]);
});

test('styles from the data stay within what Excel opens', async () => {
  const Rows = range(700).map((N) => ({
    N,
    Color: `#${N.toString(16).padStart(6, '0')}`,
    Picture: `0' of ${N}'`,
  }));
  const cells = ['<cell color="{{Color}}">{{number N Picture}}</cell>'];
  const { parts, sheets } = await workbookOf(
    listOf(cells),
    { Rows },
    { expected: ['200 number formats', '500 fonts'] },
  );
  expect(['font', 'numFmt'].map((tag) => all(parts['xl/styles.xml'], tag).length)).toEqual([500, 200]);
  expect(sheets[0].rows.flat()).toEqual(range(700));
});

test.each([
  ['<toc/>', '<toc> is left out'],
  ['<p id="a">a <ref to="a"/></p>', 'shows "?"'],
  ['<attachment name="a" value="b"/>', 'no attachment'],
  ['<area layer="background">DRAFT</area>', 'in the background'],
  ['<input name="a" value="b"/>', 'no form fields'],
  ['<p><link href="https://a.example">a</link><link href="https://b.example">b</link></p>', 'one link'],
])('%s is warned of', async (xml, message) => {
  await bytesOf(`<p>x</p>${xml}`, {}, { expected: [message] });
});

test('the pages of a PDF file are left out, and cannot be all that there is', async () => {
  await bytesOf('<p>x</p><pdf-pages src="a.pdf"/>', {}, { expected: ['pages of a PDF file'] });
  expect((await failure(bytesOf('<pdf-pages src="a.pdf"/>'))).message).toContain('only the pages of a PDF');
});

test('<security> is refused, unless its condition leaves it out', async () => {
  const xml =
    '{{#unless @param.Open}}<security user-password="pw"/>{{/unless}}<table><row><cell>x</cell></row></table>';
  for (const format of ['xlsx', 'csv'])
    expect((await failure(bytesOf(xml, {}, { format }))).message).toContain('cannot be encrypted');
  expect((await sheetOf(xml, {}, { params: { Open: true } })).rows).toEqual([['x']]);
});

test('rows are written while their stream is still being read', async () => {
  let read = 0;
  async function* Rows() {
    while (++read < 200_000) yield { N: Math.sin(read) };
  }
  for await (const chunk of render(
    parseTemplate(`<document>${LIST}</document>`),
    { Rows: Rows() },
    { format: 'xlsx' },
  )) {
    expect(chunk.length).toBeGreaterThan(0);
    break;
  }
  expect(read).toBeLessThan(50_000);
});

test.each(['invoice', 'statement'])('the %s starter has the same cells in XML and JSX', async (name) => {
  const books = [];
  for (const type of ['xml', 'tsx']) {
    const path = join(PROJECT, `templates/${name}.${type}`);
    const sample = /sample="([^"]+)"/.exec(readFileSync(path, 'utf8'))[1];
    const expected = /conformance=/.test(readFileSync(path, 'utf8')) ? ['conformance'] : [];
    const { sheets } = await workbookOf(
      await loadTemplate(path),
      await openData(join(PROJECT, 'templates', sample)),
      { expected },
    );
    books.push(sheets.map(({ values }) => values));
  }
  expect(books[1]).toEqual(books[0]);
  expect(Object.values(books[0][0])).toContain(name === 'invoice' ? 1278.24 : 609.5);
});
