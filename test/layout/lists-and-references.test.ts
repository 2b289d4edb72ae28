import { expect, test } from 'vitest';
import { failure, layout, plainPage, printed, range } from '../support/layout.js';

const spaced = (lines) => lines.map((line) => line.replace(/\s/g, ' ').replace(/ \| \.+ \| /, ' … '));
const FOLIO = '<footer>page <page-number/> of <page-count/></footer>';

test('lists nest, with bullets or numbers', async () => {
  const xml = `<list numbering="1." start="2"><item>a<list numbering="1.1"><item>b</item><item>c<list numbering="(i)"><item>d</item></list></item></list></item>
    <item>e<list><item>f</item></list></item></list><list marker="–"><item>g</item></list>`;
  expect(await printed(xml)).toEqual(['2. | a', '2.1 | b', '2.2 | c', '(i) | d', '3. | e', '◦ | f', '– | g']);
});

test('a long list keeps its numbers and its indent across pages', async () => {
  const { pages } = await layout(
    plainPage(200, 100, '<list numbering="A">{{#each R}}<item>x</item>{{/each}}</list>'),
    { R: range(28) },
  );
  expect(pages[2].lines.slice(-3)).toEqual(['Z | x', 'AA | x', 'AB | x']);
  expect(new Set(pages.map((page) => page.find('x').x)).size).toBe(1);
});

test('headings and captions are numbered, and restart with each record', async () => {
  const xml = `<style for="heading" numbering="1.1"/><heading>a</heading><caption>f</caption><heading level="2">b</heading><heading numbering="none">c</heading>
    <heading>d</heading><heading level="2">e</heading><caption label="Table" numbering="1-1" separator=". ">t</caption><caption>g</caption>`;
  const { lines, bookmarks } = await layout(xml, [{}, {}]);
  expect(spaced(lines[0])).toEqual([
    '1 a',
    'Figure 1: f',
    '1.1 b',
    'c',
    '2 d',
    '2.1 e',
    'Table 2-1. t',
    'Figure 2: g',
  ]);
  expect(lines[1]).toEqual(lines[0]);
  expect(bookmarks.slice(0, 3).map(({ title, level }) => [title, level])).toEqual([
    ['1 a', 1],
    ['1.1 b', 2],
    ['c', 1],
  ]);
});

test('references point backward and forward, within their own record', async () => {
  const refs =
    '<p><ref to="f" show="label"/>, <ref to="f" show="number"/>, <ref to="f" show="caption"/>, p. <ref to="f"/>; <ref to="i" show="number"/></p>';
  const xml = `${refs}{{#each Gap}}<page-break/>x{{/each}}<caption id="f">{{Name}}</caption><list numbering="a)"><item>x</item><item id="i">y</item></list><page-break/>${refs}`;
  const lines = spaced(
    await printed(xml, [
      { Name: 'One', Gap: [1] },
      { Name: 'Two', Gap: [1, 2] },
    ]),
  ).filter((line) => line.includes('p. '));
  expect(lines).toEqual([
    ...Array(2).fill('Figure 1, 1, One, p. 2; b'),
    ...Array(2).fill('Figure 1, 1, Two, p. 3; b'),
  ]);
});

test('a summary refers into the records after it by the page of the document', async () => {
  const xml =
    '<section>{{#each R}}<p><ref to="r{{this}}"/></p>{{/each}}</section>{{GroupStart:R}}<p id="r{{this}}">x</p>{{GroupEnd:R}}';
  expect((await layout(xml, { R: [1, 2] })).lines[0]).toEqual(['2', '3']);
});

test.each([
  ['<p id="intro">x</p><ref to="itnro"/>', 'Did you mean "intro"?'],
  ['<link href="#nowhere">x</link>', 'No element has the id "nowhere"'],
  ['<p id="a">x</p><p><ref to="a" show="number"/></p>', 'has no number'],
])('%s is an error', async (xml, says) => {
  const error = await failure(layout(xml));
  expect([error.code, `${error.message} ${error.hint}`]).toEqual([
    'unknown-reference',
    expect.stringContaining(says),
  ]);
});

test('a merged link keeps its value in one piece, and takes only an ordinary scheme', async () => {
  const xml =
    '<p><link href="https://example.com/?q={{Q}}">a <b>b</b></link> <link href="{{Bad}}">c</link> <link href="mailto:{{To}}">d</link></p>';
  const { pages, warnings } = await layout(
    xml,
    { Q: 'x&y=ü', Bad: 'javascript:alert(1)', To: 'a@example.com' },
    { warnings: true },
  );
  expect(pages[0].links.map(({ target }) => target)).toEqual([
    'https://example.com/?q=x%26y%3D%C3%BC',
    'mailto:a@example.com',
  ]);
  expect([pages[0].lines, warnings]).toMatchObject([['a b c d'], [{ code: 'unsafe-link' }]]);
});

const CHAPTERS =
  '{{#each R}}<heading break-before="page">c{{this}}</heading><heading level="2">s</heading><caption>f{{this}}</caption>{{/each}}';

test('contents in front are numbered apart, and list the true pages', async () => {
  const { lines, pages, bookmarks } = await layout(
    `${FOLIO}<heading>Contents</heading><toc depth="1"/><toc of="Figure"/>${CHAPTERS}`,
    { R: [1, 2] },
  );
  expect(spaced(lines[0])).toEqual([
    'Contents',
    'c1 … 1',
    'c2 … 2',
    'Figure 1: f1 … 1',
    'Figure 2: f2 … 2',
    'page i of i',
  ]);
  expect(lines.slice(1).map((page) => page.at(-1))).toEqual(['page 1 of 2', 'page 2 of 2']);
  expect(pages[0].links.map(({ target }) => target.page)).toEqual([0, 1, 0, 1]);
  expect(bookmarks.map(({ title }) => title)).toEqual(['Contents', 'c1', 's', 'c2', 's']);
});

test('contents at the back follow the content', async () => {
  const { lines } = await layout(`${FOLIO}${CHAPTERS}<toc/>`, { R: [1, 2] });
  expect(spaced(lines[2])).toEqual(['c1 … 1', 's … 1', 'c2 … 2', 's … 2', 'page 3 of 3']);
});

test('contents in front are padded to an even length where sides matter', async () => {
  const xml = (start) => `<section><toc/></section><section start="${start}"><heading>a</heading></section>`;
  expect((await layout(xml('odd-page'))).lines.map((page) => page.length)).toEqual([1, 0, 1]);
  expect((await layout(xml('page'))).lines).toHaveLength(2);
});

test('each record has its own contents, which may take several pages', async () => {
  const xml = `<document size="200 120" margin="30">${FOLIO}<toc depth="1"/>{{#each R}}<heading font-size="8">h{{this}}</heading>x{{/each}}</document>`;
  const { lines } = await layout(xml, [{ R: range(5) }, { R: range(1) }]);
  expect(lines.map((page) => page.at(-1).slice(5))).toEqual([
    'i of ii',
    'ii of ii',
    '1 of 3',
    '2 of 3',
    '3 of 3',
    'i of i',
    '1 of 1',
  ]);
});

test('contents do not end their section, nor list their own heading', async () => {
  const { lines } = await layout(
    `<footer on="last">slip</footer><toc/>${CHAPTERS}<heading>Index</heading><toc depth="1"/>`,
    { R: range(2) },
  );
  expect(lines.map((page) => page.includes('slip'))).toEqual([false, false, false, true]);
  expect(spaced(lines[3])).toEqual(['Index', 'c1 … 1', 'c2 … 2', 'slip']);
});

test('contents over records warn unless the pages print the numbers that they list', async () => {
  const xml = (scope) =>
    `<footer><page-number scope="${scope}"/></footer><toc/>{{GroupStart:R}}<heading>h</heading>{{GroupEnd:R}}`;
  expect((await layout(xml('record'), { R: range(2) }, { warnings: true })).warnings).toMatchObject([
    { code: 'reference' },
  ]);
  expect((await layout(xml('document'), { R: range(2) })).pages.map(({ label }) => label.number)).toEqual([
    1, 1, 2,
  ]);
});

test('a reference to an id that repeats gives a warning', async () => {
  const { warnings } = await layout(
    '<section>{{#each R}}<p><ref to="t"/></p><p id="t">x</p>{{/each}}</section>',
    { R: range(2) },
    { warnings: true },
  );
  expect(warnings).toMatchObject([{ code: 'reference', hint: expect.stringContaining('{{@number}}') }]);
});

test('a marker has room for the size of its own item', async () => {
  expect(
    await printed('<list numbering="I." start="37"><item>a</item><item font-size="18">b</item></list>'),
  ).toEqual(['XXXVII. | a', 'XXXVIII. | b']);
});
