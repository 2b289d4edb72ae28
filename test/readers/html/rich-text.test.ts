import { expect, test } from 'vitest';
import { folderWith } from '../../support/command.js';
import { failure, layout, plainPage, printed, range } from '../../support/layout.js';
import { openPdf, pdfOf } from '../../support/pdf.js';

const HTML = '<html value="{{Text}}"/>';
const MARKDOWN = '<markdown value="{{Text}}"/>';
const SQUARE =
  '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><rect width="40" height="20"/></svg>';
const page = async (Text, template = HTML, options = {}) =>
  (await layout(plainPage(300, 400, template), { Text }, options)).pages[0];

test.each([
  ['  one\n  <b> two </b> three ', ['one two three']],
  ['<p>a<p>b</p>c', ['a', 'b', 'c']],
  ['a<br>\n b<br>', ['a', 'b']],
  ['<b>a<p>b</p>c</b>', ['a', 'b', 'c']],
  ['<pre>a\n  b\n</pre>', ['a', '  b']],
  ['&lt;p&gt; &euro;5 {{Text}} {{#if', ['<p> €5 {{Text}} {{#if']],
  ['<title>t</title><script>alert(1)</script><p onclick="x()">a<!-- b --></p>', ['a']],
  ['<p hidden>a</p><p style="display:none">b</p><made-up>c</made-up>', ['c']],
  ['<ol start="3" type="i"><li>a<li value="9">b<li>c</ol>', ['iii. | a', 'ix. | b', 'x. | c']],
  ['<ol reversed><li>a<li>b</ol>', ['2. | a', '1. | b']],
  ['<ol>x<li>a</li><ul><li>b</ul><li>c</ol>', ['x', '1. | a', '◦ | b', '2. | c']],
  ['<table>x<caption>c</caption><tfoot><td>f</tfoot><tr><td>a<td>b</table>', ['x', 'c', 'ab', 'f']],
  ['<table><tr><td colspan="99">a<tr><td rowspan="9">b<td>c<tr><td>d</table>', ['a', 'bc', 'd']],
  ['<img alt="no picture"> <q>q</q>', ['no picture “q”']],
])('HTML %j', async (text, lines) => {
  expect((await page(text)).lines).toEqual(lines);
});

test.each([
  ['# Title\n\n*a* **b**\nc  \nd', ['Title', 'a b c', 'd']],
  ['2. a\n3. b\n   - c', ['2. | a', '3. | b', '◦ | c']],
  ['| A | B |\n|--|--|\n| 1 \\| 2 | 3<br>4 |', ['A | B', '1 | 2 | 3', '4']],
  ['A List<String> of {{Text}}\n\n<Name>\n', ['A List<String> of {{Text}}', '<Name>']],
  ['<script>\nalert(1)\n</script>\n\n`<b>`', ['<b>']],
])('Markdown %j', async (text, lines) => {
  expect((await page(text, MARKDOWN)).lines).toEqual(lines);
});

test('an empty value takes no space, and there are no margins at the edges', async () => {
  const around = `<p>top</p><html value="{{Text}}" padding="0"/><p>end</p>`;
  const gap = async (text) => {
    const { find } = await page(text, around);
    return Math.round(find('end').y - find('top').y);
  };
  expect([await gap(null), await gap('<p> </p>'), await gap('<div><p>a</p></div>')]).toEqual([10, 10, 20]);
});

test("styles cascade from the template's rules and classes to selectors and the style attribute", async () => {
  const template = `<html value="{{Text}}"><style for="p" margin-left="1"/><style name="note" margin-left="2"/></html>`;
  const { texts } = await page(
    `<style>#d, div > .e { margin-left: 4pt } p.note + p { margin-left: 3pt } .g { margin-left: 6pt !important }
     @media print { div :nth-child(2n + 2) { margin-left: 7pt } }</style>
     <p>a<p class="note">b<p>c<p id="d">d</p><div><p class="e" style="MARGIN-LEFT: 8px">e<p>f</div><p class="g" style="margin:0">g`,
    template,
  );
  expect(texts.map(({ x }) => x)).toEqual([1, 2, 3, 4, 6, 7, 6]);
});

test('it flows across pages, and a table repeats its header', async () => {
  const Text = `<table><thead><tr><th>N</thead>${range(7)
    .map((n) => `<tr><td>${n}`)
    .join('')}</table>`;
  const { lines } = await layout(plainPage(100, 50, HTML), { Text });
  expect(lines).toEqual([
    ['N', '1', '2', '3', '4'],
    ['N', '5', '6', '7'],
  ]);
});

test('headings make bookmarks, and a font that is not here gives way', async () => {
  const { bookmarks } = await layout(HTML, { Text: '<h1 style="font-family: No Such Font">A <i>b</i></h1>' });
  expect(JSON.stringify(bookmarks)).toContain('"A b"');
});

test('everything unsupported in a value is named in one warning', async () => {
  const Text =
    '<style>p::after{color:red}</style><p style="float:left;color:rot">a<p style="float:left">b<video>c</video>';
  const { warnings, lines } = await layout(HTML, [{ Text }], { warnings: true });
  expect(lines).toEqual([['a', 'bc']]);
  expect(warnings).toMatchObject([{ code: 'unsupported', record: { number: 1 }, location: { line: 1 } }]);
  expect(warnings[0].message).toMatch(/p::after.*property float.*color: rot.*<video>/);
  const cells = await layout(MARKDOWN, { Text: '| A |\n|--|\n| 1 | 2 |' }, { warnings: true });
  expect(cells.warnings[0].message).toContain('the cells on line 3');
});

test('links take ordinary schemes, and lead within the value', async () => {
  const Text = '<a href="https://example.com/a b"><p>a</p></a><a href="#x">b</a><p><a name="x"></a><p>c';
  const annotations = await (await (await openPdf(await pdfOf(HTML, { Text }))).getPage(1)).getAnnotations();
  expect(annotations.map(({ url, dest }) => url ?? Boolean(dest))).toEqual([
    'https://example.com/a%20b',
    true,
  ]);
  const bad = await layout(
    MARKDOWN,
    { Text: '[a](javascript:x) [b](file:///c) [c](#none)' },
    { warnings: true },
  );
  expect(bad.lines).toEqual([['a b c']]);
  expect(bad.pages[0].links).toEqual([]);
  expect(bad.warnings.map(({ code }) => code)).toEqual(['unsafe-link', 'unsupported']);
});

test('images follow the rules for merged paths, and are sized in pixels', async () => {
  const folder = folderWith({ 'in/a.svg': SQUARE, 'out.svg': SQUARE });
  const file = `${folder}/in/template.xml`;
  const { pictures } = await page(`<p><img src="a.svg" width="80"></p>${SQUARE}`, HTML, { file });
  expect(pictures.map(({ width }) => width)).toEqual([60, 30]);
  for (const Text of ['![](../out.svg)', '![](http://127.0.0.1:9/a.png)'])
    expect((await failure(printed(MARKDOWN, { Text }, { file }))).code).toBe('not-allowed');
});

test.each([
  [HTML, '<div>'.repeat(100_000), 'nest 80 deep'],
  [HTML, '<br>'.repeat(100_001), '100000 elements'],
  [
    HTML,
    `<p ${range(100_000)
      .map((n) => `a${n}`)
      .join(' ')}>`,
    '200 attributes',
  ],
  [HTML, `<table><tr>${'<td>'.repeat(1002)}`, '1000 columns'],
  [HTML, `<style>${'b i{color:red}'.repeat(3000)}</style>${'<b></b>'.repeat(3000)}`, 'too many style rules'],
  [MARKDOWN, `${'> '.repeat(200)}deep`, 'nest 80 deep'],
])('limit %#', async (template, Text, message) => {
  const error = await failure(printed(template, [{ Text }]));
  expect(error).toMatchObject({ code: 'limit', record: { number: 1 }, location: { line: 1 } });
  expect(error.message).toContain(message);
});

test('a link may name a heading', async () => {
  const { links } = await page('[a](#gebühren--tax)\n\n# Gebühren & *tax*', MARKDOWN);
  expect(links).toHaveLength(1);
});

test('an image that asks for more width than there is keeps its shape', async () => {
  const src = `data:image/svg+xml,${encodeURIComponent(SQUARE)}`;
  const { pictures } = await page(
    `<p><img src="${src}" width="800" height="400"></p><p>a <img src="${src}" width="800">`,
  );
  expect(pictures.map(({ width, height }) => [width, height])).toEqual([
    [300, 150],
    [300, 150],
  ]);
});

test('tables nested as deep as those of e-mails are laid out', async () => {
  expect((await page(`${'<table><tr><td>'.repeat(19)}deep`)).lines).toEqual(['deep']);
});

test.each([
  ['<table><tr><td>a<td width="100%">b<td>c</table>', 'c', 296],
  ['<table width="100%"><tr><td width="900">a<td width="1800">b</table>', 'b', 100],
])('column widths give way to the page in %s', async (text, cell, x) => {
  expect(Math.round((await page(text)).find(cell).x)).toBe(x);
});
