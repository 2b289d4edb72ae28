import { describe, expect, test } from 'vitest';
import { openPdf } from '../support/pdf.js';
import { artifactsOf, elementsIn, listOf, treeOf } from './read-back.js';
import { BOTH, claiming, conforming } from './support.js';

const DOT = '<rect width="8" height="8"/>';
const drawing = (attributes) => `<drawing width="8" height="8" ${attributes}>${DOT}</drawing>`;
const tagged = (content, lines = undefined, data = undefined) =>
  conforming(claiming(BOTH, content, lines), data);
const tree = async (...args) => treeOf(await tagged(...args));
const linesOf = (...words) => `<p orphans="1" widows="1">${words.join('<br/>')}</p>`;
const row = (...cells) =>
  `<row>${cells.map((cell) => (cell.startsWith('<cell') ? cell : `<cell>${cell}</cell>`)).join('')}</row>`;
const ofType = (file, type) => elementsIn(file.catalog.StructTreeRoot).filter(({ S }) => S === `/${type}`);

describe('text', () => {
  test.each([
    [
      'headings, paragraphs and captions',
      '<heading>A</heading><box><heading level="2" numbering="1.">B</heading><p bookmark="x">C</p></box><caption>D</caption>',
      'H1("A") H2("1. B") P("C") Caption("Figure 1: D")',
    ],
    ['blank lines and rules are no elements', '<p/><rule/><heading level="3"/><p>A</p>', 'P("A")'],
    ['a space ends each line', '<p width="20">one two<br/>six</p>', 'P("one two six")'],
    ['a tab or leader is a space', '<p>a<tab/>b<leader/>c</p>', 'P("a b c")'],
    [
      'a hyphenated word is whole',
      '<p width="30" hyphens="auto">international co-op</p>',
      'P("international co-op")',
    ],
    [
      'languages',
      '<p>a <span lang="fr">b <b>c</b></span> d</p><box lang="de"><p>e <i lang="en">f</i></p></box>',
      'P("a " Span{fr}("b c") " d") P{de}("e " Span{en}("f"))',
    ],
    [
      'roles',
      '<box role="blockquote"><p>a</p></box><p role="blockquote">b</p><p role="code">c</p><heading role="presentation" level="3">d</heading>' +
        '<p role="caption">e</p><p>f <span role="code">g</span><span role="artifact">*</span></p><list role="artifact"><item>h</item></list>',
      'BlockQuote(P("a")) BlockQuote(P("b")) P(Code("c")) P("d") Caption("e") P("f " Code("g"))',
    ],
    [
      'lists',
      '<list numbering="I."><item>a<list numbering="1.a"><item><p>b</p></item></list></item></list><list><item>c</item></list><list marker="-"><item>d</item></list>',
      'L{UpperRoman}(LI(Lbl("I.") LBody("a" L{LowerAlpha}(LI(Lbl("1.a") LBody(P("b"))))))) L{Disc}(LI(Lbl("•") LBody("c"))) L{None}(LI(Lbl("-") LBody("d")))',
    ],
    [
      'figures',
      `${drawing('alt="A &amp; (B)"')}<p>a ${drawing('alt="C"')} b</p>${drawing('alt=""')}${drawing('role="artifact"')}<barcode type="qrcode" value="1" alt="D"/>`,
      'Figure{A & (B)} P("a " Figure{C} " b") Figure{D}',
    ],
  ])('%s', async (_, content, expected) => {
    expect(await tree(content)).toBe(`Sect(${expected})`);
  });

  test('a paragraph or item that splits is one element', async () => {
    const file = await tagged(
      `${linesOf('a', 'b', 'c')}<list><item>${linesOf('d', 'e', 'f')}</item></list>`,
      2,
    );
    expect([file.pages.length, treeOf(file)]).toEqual([
      3,
      'Sect(P("a b c") L{Disc}(LI(Lbl("•") LBody(P("d e f")))))',
    ]);
  });

  test('boxes side by side, and columns, are each read to their end', async () => {
    const boxes = `<box layout="row"><box>${'<p>a</p>'.repeat(3)}</box><box>${'<p>b</p>'.repeat(3)}</box></box>`;
    expect(await tree(boxes, 2)).toBe('Sect(Div(P("a") P("a") P("a")) Div(P("b") P("b") P("b")))');
    const columns = `<section column-count="2">${linesOf('a', 'b', 'c', 'd', 'e')}<p>f</p></section>`;
    expect(await tree(columns, 2)).toBe('Sect(P("a b c d e") P("f"))');
  });

  test('a figure states where it lies, on a turned area and past a bleed too', async () => {
    const file = await tagged(
      `<section bleed="5">${drawing('alt="a"')}<area x="100" y="400" width="40" height="8" rotate="90">${drawing('alt="b"')}</area></section>`,
    );
    expect(ofType(file, 'Figure').map(({ A }) => [A.BBox, A.Placement])).toEqual([
      [[35, 427, 43, 435], '/Block'],
      [[121, 73, 129, 81], '/Block'],
    ]);
  });

  test('rich text keeps its meaning', async () => {
    const Markdown = '# A\n\n> b\n\n1. [c](https://example.com/)\n\n| d | e |\n|---|---|\n| f | g |';
    const Html =
      '<table><caption>h</caption><tr><td></td><th>i</th></tr><tr><th>j</th><td lang="de">k</td></tr></table>' +
      '<table role="presentation"><tr><td>l</td></tr></table><pre><code style="font-family: sans-serif">m</code></pre>';
    const content = '<markdown value="{{Markdown}}"/><html value="{{Html}}"/>';
    expect(await tree(content, 40, { Markdown, Html })).toBe(
      'Sect(H1("A") BlockQuote(P("b")) L{Decimal}(LI(Lbl("1.") LBody(Link("c" @Link)))) ' +
        'Table(THead(TR(TH{Column}("d") TH{Column}("e"))) TBody(TR(TD("f") TD("g")))) ' +
        'Caption(P("h")) Table(TBody(TR(TD TH{Column}("i")) TR(TH{Row}("j") TD{de}("k")))) Div(Div(P("l"))) P(Code("m")))',
    );
  });
});

describe('tables', () => {
  test('one over three pages is one table, and what repeats is an artifact', async () => {
    const file = await tagged(
      `<footer>page <page-number/> of <page-count/></footer><table><header>${row('N', 'V')}</header>` +
        `<footer>${row('end', '')}</footer>${[1, 2, 3, 4, 5].map((n) => row(`n${n}`, `v${n}`)).join('')}</table>`,
      4,
    );
    const body = [1, 2, 3, 4, 5].map((n) => `TR(TD("n${n}") TD("v${n}"))`).join(' ');
    expect(treeOf(file)).toBe(
      `Sect(Table(THead(TR(TH{Column}("N") TH{Column}("V"))) TBody(${body}) TFoot(TR(TD("end") TD))))`,
    );
    expect(artifactsOf(file)).toEqual(['end|page |1| of |3', 'N|V|end|page |2| of |3', 'N|V|page |3| of |3']);
  });

  test('carried totals are artifacts, and opening and closing ones are read', async () => {
    const part = (name, on, text) => `<${name} on="${on}">${row(text)}</${name}>`;
    const parts =
      part('header', 'all', 'H') +
      part('header', 'first', 'opening') +
      part('header', 'not-first', 'brought') +
      part('footer', 'not-last', 'carried') +
      part('footer', 'last', 'closing');
    const file = await tagged(`<table>${parts}${row('a')}${row('b')}</table>`, 4);
    expect([treeOf(file), artifactsOf(file)]).toEqual([
      'Sect(Table(THead(TR(TH{Column}("H")) TR(TD("opening"))) TBody(TR(TD("a")) TR(TD("b"))) TFoot(TR(TD("closing")))))',
      ['carried', 'H|brought'],
    ]);
  });

  test('spans count the rows that there are, and short rows are filled up', async () => {
    const rows =
      row(`<cell rowspan="0">${linesOf('a', 'b', 'c')}</cell>`, '<cell colspan="2">d</cell>') +
      row('e') +
      row('<cell rowspan="9">f</cell>', 'g') +
      row();
    const file = await tagged(`<table columns="* * *">${rows}</table>`, 2);
    expect([file.pages.length, treeOf(file)]).toEqual([
      2,
      'Sect(Table(TBody(TR(TD{4 high}(P("a b c")) TD{2 wide}("d")) TR(TD("e") TD) TR(TD{2 high}("f") TD("g")) TR(TD))))',
    ]);
  });

  test('a row that splits is one row, and a sub-header is read once', async () => {
    const file = await tagged(
      `<table><row repeat="true"><cell colspan="2">S</cell></row>${row(linesOf('a', 'b', 'c'), linesOf('d', 'e', 'f'))}</table>`,
      3,
    );
    expect([treeOf(file), artifactsOf(file)]).toEqual([
      'Sect(Table(TBody(TR(TH{Row, 2 wide}("S")) TR(TD(P("a b c")) TD(P("d e f"))))))',
      ['', 'S'],
    ]);
  });

  test('a cell that spans rows goes on beside a sub-header that prints again', async () => {
    const beside =
      row(`<cell rowspan="5">${linesOf('a', 'b', 'c', 'd', 'e')}</cell>`, 'x') +
      `<row repeat="true"><cell>S</cell></row>${row('f')}${row('g')}${row('h')}`;
    expect(await tree(`<table columns="* *">${beside}</table>`, 3)).toBe(
      'Sect(Table(TBody(TR(TD{5 high}(P("a b c d e")) TD("x")) TR(TH{Row}("S")) TR(TD("f")) TR(TD("g")) TR(TD("h")))))',
    );
  });

  test('a header of the last page and a footer of the first are read with the others', async () => {
    const parts = `<header on="last">${row('L')}</header><footer on="first">${row('F')}</footer>`;
    expect(await tree(`<table>${parts}${row('a')}${row('b')}${row('c')}</table>`, 3)).toBe(
      'Sect(Table(THead(TR(TH{Column}("L"))) TBody(TR(TD("a")) TR(TD("b")) TR(TD("c"))) TFoot(TR(TD("F")))))',
    );
  });

  test('roles come from the cell, its row or its column', async () => {
    const rows = `<header>${row('a', '<cell role="cell">b</cell>')}</header>${row('c', 'd')}<row role="columnheader"><cell>e</cell><cell/></row><row role="artifact"><cell>f</cell></row>`;
    expect(await tree(`<table><column role="rowheader"/><column/>${rows}</table>`)).toBe(
      'Sect(Table(THead(TR(TH{Column}("a") TD("b"))) TBody(TR(TH{Row}("c") TD("d")) TR(TH{Column}("e") TD) TR(TD TD))))',
    );
  });

  test('a table with no rows still has a body', async () => {
    expect(await tree(`<table><header>${row('a')}</header></table>`)).toBe(
      'Sect(Table(TBody(TR(TH{Column}("a")))))',
    );
  });
});

describe('links and late text', () => {
  const descriptions = ({ pages }) =>
    pages.flatMap(({ Annots }) => listOf(Annots).map(({ Contents }) => Contents.slice(2)));

  test('a link that wraps is one element with an annotation for each line', async () => {
    const file = await tagged(
      `<p width="30">a <link href="https://example.com/">one <b>two</b> six</link></p><p><link href="https://example.com/a">${drawing('alt="Home"')}</link><link href="https://example.com/b">${drawing('alt=""')}</link></p>`,
    );
    expect(treeOf(file)).toBe(
      'Sect(P("a " Link("one two six" @Link @Link)) P(Link(Figure{Home} @Link) Link(@Link)))',
    );
    expect(descriptions(file)).toEqual(['one two six', 'one two six', 'Home', 'https://example.com/b']);
  });

  test('a line that waits for a reference is read in its place', async () => {
    const file = await tagged(
      `<p>See <ref to="x" show="label"/> on<leader/><u><ref to="x"/></u>, <i lang="la">et</i> ${drawing('alt="c"')} of <page-count/></p><p>b</p><page-break/><caption id="x">c</caption>`,
    );
    expect(treeOf(file)).toBe(
      'Sect(P("See " Link("Figure 1" @Link) " on " Link("2" @Link) ", " Span{la}("et") " " Figure{c} " of 2") P("b") Caption("Figure 1: c"))',
    );
    expect(descriptions(file)).toEqual(['Figure\u00a01', '2']);
  });

  test('a link in a footer is an element of its own, after the section', async () => {
    const file = await tagged(
      '<footer><link href="https://example.com/">web</link> <ref to="x"/></footer><p>a</p><page-break/><p id="x">b</p>',
    );
    expect(treeOf(file)).toBe(`Sect(P("a") P("b"))${' P{en}(Link(@Link))'.repeat(4)}`);
    expect(descriptions(file)).toEqual(['web', '2', 'web', '2']);
  });

  test('contents in front are read in front', async () => {
    const file = await tagged(
      '<section><p>cover</p></section><section><heading>Contents</heading><toc/><heading>A</heading><heading level="2">B</heading></section>',
    );
    expect(treeOf(file)).toBe(
      'Sect(P("cover")) Sect(H1("Contents") TOC(TOCI(Reference(Link("A 2" @Link))) TOCI(Reference(Link("B 2" @Link))))) Sect(H1("A") H2("B"))',
    );
  });
});

describe('what lies around the body', () => {
  const body = '<p>one</p><page-break/><p>two</p>';

  test('running headers and footers are artifacts of their kind', async () => {
    const file = await tagged(`<header>H${drawing('')}</header><footer on="not-first">F</footer>${body}`);
    expect([treeOf(file), artifactsOf(file)]).toEqual(['Sect(P("one") P("two"))', ['H', 'H|F']]);
    expect(
      file.pages[1].Contents.data
        .toString('latin1')
        .match(/(?<=\/Artifact<<\/Type\/Pagination\/Subtype\/)\w+/g),
    ).toEqual(['Header', 'Header', 'Footer']);
  });

  test('what prints once is read, and so is what asks for it', async () => {
    const parts =
      '<header on="first">a</header><footer on="last">b</footer><footer role="content" on="not-first">c</footer><header on="first" role="artifact">d</header>';
    const file = await tagged(`${parts}${body}<page-break/><p>six</p>`);
    expect([treeOf(file), artifactsOf(file)]).toEqual([
      'Sect(P("a")) Sect(P("one") P("two") P("six")) Sect(P("c")) Sect(P("b"))',
      ['d', '', 'c'],
    ]);
  });

  test('an area is read once, before the body if it is high on the page, and is painted in its layer', async () => {
    const file = await tagged(
      `<area y="400" layer="background">low</area><area y="5">high</area><area y="99" role="artifact">DRAFT</area>${body}`,
    );
    expect([treeOf(file), artifactsOf(file)]).toEqual([
      'Sect(P("high")) Sect(P("one") P("two")) Sect(P("low"))',
      ['DRAFT', 'low|high|DRAFT'],
    ]);
    expect(file.contentOf.get(file.pages[0]).drawn.map(({ text }) => text)).toEqual([
      'low',
      'one',
      'high',
      'DRAFT',
    ]);
  });

  test('a float is read where it stands in the flow, and painted in its layer', async () => {
    const float = (attributes, content) => `<float width="40" ${attributes}>${content}</float>`;
    const inner = float('x="200" layer="background"', '<p>c</p>');
    const content =
      `<header>${float('', 'h')}H</header><heading>a</heading>` +
      float('', `<heading level="2"><link href="https://example.com/">b</link></heading>${inner}`) +
      `<heading level="3">d</heading>${float('role="artifact"', 'e')}<page-break/><p>f</p>`;
    const file = await tagged(content);
    expect([treeOf(file), artifactsOf(file)]).toEqual([
      'Sect(H1("a") H2(Link("b" @Link)) P("c") H3("d") P("f"))',
      ['H|h|e', 'H|h'],
    ]);
    expect(
      file.contentOf
        .get(file.pages[0])
        .drawn.map(({ text }) => text)
        .join(''),
    ).toBe('cHadhbe');
  });

  test('each record has its own language, and the first gives that of the file', async () => {
    const xml = claiming(BOTH, '<p>{{Text}}</p>').replace('lang="en"', 'lang="{{Lang}}"');
    const file = await conforming(xml, [
      { Lang: 'de', Text: 'a' },
      { Lang: 'fr', Text: 'b' },
    ]);
    expect([file.catalog.Lang, treeOf(file)]).toEqual(['u:de', 'Sect(P("a")) Sect{fr}(P("b"))']);
  });

  test('pdf.js finds its way from a later page to the elements', async () => {
    const pdf = await openPdf((await tagged(`<p>a</p>${linesOf('b', 'c')}<p role="caption">d</p>`, 2)).bytes);
    const path = (node) => (node.role ? [node.role, ...node.children.flatMap(path)] : [node.type]);
    expect(path(await (await pdf.getPage(2)).getStructTree()).join(' ')).toBe(
      'Root Document Sect P content Caption content',
    );
  });
});
