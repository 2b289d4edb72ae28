import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import {
  borders,
  cell,
  group,
  item,
  list,
  p,
  picture,
  r,
  raw,
  row,
  section,
  set,
  style,
  table,
  textBox,
  uses,
} from './document.js';
import { STYLES } from './showcase.js';
import { convert, pagesOf, PNG } from './support.js';

const media = { png1: PNG };
const pageOf = async (...given) => (await pagesOf(given[0], undefined, given[1])).pages[0];
const rightOf = ({ x, width }) => x + width;
const boxOf = ({ x, y, width, height }) => [x, y, width, height];

test('styles inherit, and become classes under their own names', async () => {
  const styles =
    STYLES + style('Loop', { on: 'Loop', run: 'b' }) + style('Strong', { type: 'character', run: 'b' });
  const body = [
    p('Top', 'pStyle=Heading1'),
    p('Below', 'pStyle=Heading2 jc=center'),
    p(`bold ${r('rStyle=Strong', 'not')}`, 'pStyle=Loop'),
    `a ${r('i', 'b')}`,
  ];
  const { xml, bookmarks } = await pagesOf(body, undefined, { parts: { styles } });
  expect(xml).toMatch(/<style name="Heading2" font-size="13" color="#2f5496" .*margin-top="2"/);
  expect(xml).toContain('<heading level="2" class="Heading2" text-align="center">Below</heading>');
  expect(xml).toContain('<p class="Loop">bold <span class="Strong" font-weight="normal">not</span></p>');
  expect(xml).toContain('<p>a <i>b</i></p>');
  expect(bookmarks.map(({ title, level }) => [title, level])).toEqual([
    ['Top', 1],
    ['Below', 2],
  ]);
});

test('theme fonts are followed by those with the same widths, and a font with none gives a warning', async () => {
  const theme =
    '<a:themeElements><a:fontScheme><a:majorFont><a:latin typeface="Arial"/></a:majorFont></a:fontScheme></a:themeElements>';
  const body = [
    r('rFonts:asciiTheme=majorHAnsi', 'a'),
    r('rFonts:ascii=Nowhere', 'b'),
    p('', group('rPr', 'rFonts:ascii=Unused')),
    'c',
  ];
  const { xml, warnings } = await pagesOf(body, undefined, { parts: { theme }, warnings: true });
  expect(xml).toContain('"Arial, Liberation Sans, Helvetica"');
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('The font "Nowhere" is not installed'),
  ]);
});

test('an embedded font is used', async () => {
  const path = createRequire(import.meta.url).resolve(
    '@expo-google-fonts/source-sans-3/900Black/SourceSans3_900Black.ttf',
  );
  const font = readFileSync(path).map((byte, index) => (index < 32 ? byte ^ (15 - (index % 16)) : byte));
  const fontTable =
    '<w:font w:name="Brand"><w:embedRegular r:id="odttf1" w:fontKey="{00010203-0405-0607-0809-0A0B0C0D0E0F}"/></w:font>';
  const page = await pageOf(r('rFonts:ascii=Brand', 'a'), { parts: { fontTable }, media: { odttf1: font } });
  expect(page.find('a').font.face.postScriptName ?? page.find('a').font.face.name).toContain('Black');
});

test('indents and tab stops are measured from the margin', async () => {
  const stops = group('tabs', 'tab:val=center,pos=3000 tab:val=right,leader=dot,pos=6000');
  const page = await pageOf([
    p('a\tb\tc', stops + set('ind:left=400')),
    p('d\te\nf', 'ind:left=1000,hanging=600'),
    p('g\th', 'ind:left=300'),
  ]);
  expect(['a', 'd', 'e', 'f', 'h'].map((text) => page.find(text).x)).toEqual([70, 70, 100, 100, 86]);
  expect(page.find('b').x + page.find('b').width / 2).toBeCloseTo(200);
  expect(rightOf(page.find('c'))).toBeCloseTo(350);
  expect(page.lines[0]).toMatch(/b \| \.{10,} \| c/);
});

test('the larger space between paragraphs counts, none between those that ask for it, and both in old documents', async () => {
  const spaced = (text, more = '') => p(text, `spacing:before=100,after=200 ${more}`);
  const gaps = async (options) => {
    const { texts } = await pageOf(
      [spaced('a'), spaced('b', 'contextualSpacing'), spaced('c', 'contextualSpacing')],
      options,
    );
    return [texts[1].y - texts[0].y, texts[2].y - texts[1].y].map(Math.round);
  };
  expect(await gaps()).toEqual([20, 10]);
  const old = [spaced('a'), spaced('b')];
  const { texts } = await pageOf(old, {
    parts: { settings: group('compat', 'doNotUseHTMLParagraphAutoSpacing') },
  });
  expect(texts[1].y - texts[0].y).toBeCloseTo(25);
});

test('spaces, a last line break, hidden text and tracked changes are as Word prints them', async () => {
  const changes = raw(
    '<w:ins><w:r><w:t>new</w:t></w:r></w:ins><w:del><w:r><w:delText>old</w:delText></w:r></w:del>',
  );
  const { pages, lines } = await pagesOf(['  a   b\n', `c${r('vanish', 'hidden')}${changes}`], undefined, {
    warnings: true,
  });
  expect(lines).toEqual([['  a   b', 'cnew']]);
  expect(pages[0].texts[1].y - pages[0].texts[0].y).toBeCloseTo(20);
});

test('neighbouring paragraphs share one frame, outside their text', async () => {
  const framed =
    borders('pBdr', 'top left bottom right', 'val=single,sz=8,space=4') +
    set('shd:val=clear,fill=000000 spacing:after=200');
  const { fills, strokes, find } = await pageOf(p('a¶b', framed));
  expect(fills.map(boxOf)).toEqual([
    [45, 50, 310, 25],
    [45, 75, 310, 15],
  ]);
  expect(strokes.filter(({ width }) => width > 0)).toHaveLength(2);
  expect([find('a').x, find('a').color.components]).toEqual([50, [1, 1, 1]]);
});

test('bullets of symbol fonts become Unicode, and a number may end at its place', async () => {
  const numbering =
    list(1, ['bullet', '\uf0b7', 'Symbol']) +
    list(2, ['lowerRoman', '%1.']).replace('<w:lvlText', '<w:lvlJc w:val="right"/>$&');
  const page = await pageOf([item(1, 0, 'a'), item(2, 0, 'b'), item(2, 0, `c ${'word '.repeat(40)}`)], {
    parts: { numbering },
  });
  expect(page.lines.slice(0, 2)).toEqual(['• | a', 'i. | b']);
  expect([rightOf(page.find('i.')), rightOf(page.find('ii.')), page.find('b').x].map(Math.round)).toEqual([
    68, 68, 86,
  ]);
  expect(Math.max(...page.texts.map(rightOf))).toBeLessThan(350.5);
});

test('tables keep their grid, merged cells, heights and borders', async () => {
  const body = table(
    [50, 100, 60],
    [
      [cell('tall', 'vMerge=restart shd:val=clear,fill=FFFF00'), cell('wide', 'gridSpan=2')],
      row([cell('', 'vMerge'), cell('low', 'vAlign=bottom'), 'last'], 'trHeight:val=800'),
      row(['after'], 'gridBefore=2'),
    ],
    'jc=center',
  );
  const { find, fills } = await pageOf(body);
  expect(['tall', 'wide', 'last', 'after'].map((text) => find(text).x)).toEqual([100.4, 150.4, 250.4, 250.4]);
  expect(find('low').y - find('last').y).toBeCloseTo(30);
  expect(fills.map(boxOf)).toEqual([[95, 50, 50, 50]]);
  const open = cell('a', borders('tcBorders', 'right', 'val=nil'));
  const { strokes } = await pageOf(table([50, 50, 50], [[open, 'b', 'c']], borders('tblBorders', 'insideV')));
  expect(strokes.map(({ x }) => x)).toEqual([150]);
});

test('a row of exact height keeps it, as labels need', async () => {
  const label = (text) => row([text], 'trHeight:val=500,hRule=exact');
  const { find } = await pageOf(table([100], [label('a¶b¶c¶d'), label(''), label('e')]));
  expect(find('e').y - find('e').size).toBeCloseTo(100, 0);
});

test('headers and footers are chosen by page, inherited, and set at their distance', async () => {
  const references = uses('header1') + uses('header2', 'first') + uses('header3', 'even') + uses('footer1');
  const parts = {
    header1: 'odd',
    header2: 'first',
    header3: 'even',
    footer1: 'p ⟦PAGE⟧',
    settings: set('evenAndOddHeaders'),
  };
  const body = [p('a⤓b⤓c', section('titlePg', references)), 'd', section('pgNumType:fmt=lowerRoman,start=5')];
  const { lines, pages } = await pagesOf(body, undefined, { parts });
  expect(lines).toEqual([
    ['first', 'a'],
    ['even', 'b'],
    ['odd', 'c', 'p 3'],
    ['odd', 'd', 'p v'],
  ]);
  expect(pages[2].find('c').y - pages[2].find('odd').y).toBeCloseTo(30);
  expect(pages[2].find('p ').y - pages[2].find('c').y).toBeCloseTo(220);
});

test('columns may be of different widths, between sections on one page', async () => {
  const columns =
    '<w:cols w:num="2" w:equalWidth="0"><w:col w:w="1600" w:space="400"/><w:col w:w="4000"/></w:cols>';
  const body = [
    p('top', section()),
    p(`left${raw('<w:r><w:br w:type="column"/></w:r>')}right`, section('type=continuous', columns)),
    'end',
    section('type=continuous'),
  ];
  const { lines, find } = await pageOf(body);
  expect([lines, find('right').x]).toEqual([['top', 'left | right', 'end'], 150]);
});

test('a page break before a paragraph takes its number along, and two make a blank page', async () => {
  const { lines } = await pagesOf(['a', item(1, 0, '⤓b'), '⤓', '⤓', 'c', '', ''], undefined, {
    parts: { numbering: list(1, ['decimal', '%1']) },
  });
  expect(lines).toEqual([['a'], ['1 | b'], [], ['c']]);
});

test('pictures stand in the line, beside the text, or at their place on the page', async () => {
  const body = [
    `a${picture('png1', 8, 6)}`,
    picture('png1', 40, 15, { x: 0, wrap: 'Square' }) + 'b\nc\nd',
    picture('png1', 30, 30, { x: 'right', y: 10, from: ['page', 'page'], behind: 1 }) +
      textBox('boxed', 80, 30, { x: 200, y: 5 }) +
      'e',
  ];
  const { find, pictures, fills, items } = await pageOf(body, { media });
  expect(['b', 'c', 'd'].map((text) => find(text).x)).toEqual([99, 99, 50]);
  expect(pictures.map(({ width }) => width)).toEqual([30, 8, 40]);
  expect([boxOf(items[0]), boxOf(pictures[2]), boxOf(fills[0])]).toEqual([
    [370, 10, 30, 30],
    [50, 60, 40, 15],
    [250, 95, 80, 30],
  ]);
  expect(find('boxed').x).toBeCloseTo(258.2);
});

test('a text box merges fields, and a picture in an IF prints only with it', async () => {
  const body = `${textBox('«A»', 80, 30, { x: 100 })}⟦IF «A» = b "${picture('png1', 10, 10, { x: 0 })}"⟧text`;
  const { pages } = await pagesOf(body, [{ A: 'a' }, { A: 'b' }], { media });
  expect(pages.map(({ texts, pictures }) => [texts.at(-1).text, pictures.length])).toEqual([
    ['a', 0],
    ['b', 1],
  ]);
});

test('older documents have frames, floating tables and VML', async () => {
  const vml =
    '<v:shape type="#_x0000_t75" style="position:absolute;margin-left:1in;margin-top:10pt;width:20pt;height:20pt;mso-position-vertical-relative:page"><v:imagedata r:id="png1"/></v:shape>';
  const body = [
    p('framed', 'framePr:w=2000,hAnchor=page,vAnchor=page,x=4000,y=4000'),
    table([50], [['floating']], 'tblpPr:vertAnchor=page,horzAnchor=page,tblpX=2000,tblpY=3000'),
    `${raw(`<w:r><w:pict>${vml}</w:pict></w:r>`)}text`,
  ];
  const { find, pictures } = await pageOf(body, { media });
  expect([find('framed').x, find('floating').x, find('text').x]).toEqual([200, 105.4, 50]);
  expect([find('framed').y - find('text').y, find('floating').y - find('text').y].map(Math.round)).toEqual([
    150, 100,
  ]);
  expect(boxOf(pictures[0])).toEqual([122, 10, 20, 20]);
});

test('a VML text box is white with a black line, unless it says otherwise', async () => {
  const box = `<v:rect style="position:absolute;width:80pt;height:30pt"><v:textbox><w:txbxContent>${p('boxed')}</w:txbxContent></v:textbox></v:rect>`;
  const { xml, lines } = await pagesOf(raw(`<w:r><w:pict>${box}</w:pict></w:r>`));
  expect([xml, lines]).toEqual([
    expect.stringContaining('background="#ffffff" border="0.75 solid #000000"'),
    [['boxed']],
  ]);
});

test('text runs beside a dropped capital', async () => {
  const { find } = await pageOf([
    p('T', 'framePr:dropCap=drop,wrap=around,vAnchor=text,hAnchor=text'),
    'ext',
  ]);
  expect([find('ext').x, find('ext').y]).toEqual([expect.closeTo(rightOf(find('T')), 1), find('T').y]);
});

test('formatting that repeats gets a style, and a plain cell holds its text directly', async () => {
  const shaded = (text) => cell(p(text, 'jc=right'), 'shd:val=clear,fill=EEEEEE');
  const { xml } = await convert(table([50, 50], [[shaded('«A»'), shaded('b')]]));
  expect(xml).toContain('<style name="cell-1" padding="0 5.4" background="#eeeeee" text-align="end"/>');
  expect(xml).toContain('<cell class="cell-1">{{A}}</cell>');
});
