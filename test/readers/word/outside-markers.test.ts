import { expect, test } from 'vitest';
import { cell, p, r, raw, section, table, textBox, uses } from './document.js';
import { linesOf, pagesOf } from './support.js';

const DATA = { Id: 'order', L: [{ Id: 1 }, { Id: 2 }], None: [] };
const [START, END] = ['«TableStart:L»', '«TableEnd:L»'];
const row = (...cells) =>
  table(
    cells.map(() => 90),
    [cells],
  );
const box = (content, x = 0, y = 0) => textBox(content, 60, 30, { x, y });
const FRAME = 'framePr:w=2000,x=1000,y=2000,hAnchor=page,vAnchor=page';

test.each([
  ['a field in another cell', row('«Id»', `To: ${START}«Id»${END}`), ['order | To: 12']],
  ['a field in a later cell', row(`${START}«Id»${END}`, '«Id»'), ['1 | order', '2']],
  ['a field in its own cell', row(`«Id»¶${START}«Id»${END}`), ['order', '1', '2']],
  [
    'a condition in another cell',
    row('⟦IF «Id» = order "yes" "no"⟧', `${START}«Id»${END}`),
    ['yes | 1', '2'],
  ],
  ['a label in another cell', row('Phones', '«TableStart:None»«Id»«TableEnd:None»'), ['Phones']],
  ['a row of a nested table', row(cell(row('«Id»', `${START}«Id»${END}`) + p())), ['order | 1', '2']],
  ['only signs beside it', row('•', `$${START}«Id»${END}`), ['• | $1', '• | $2']],
  ['nothing beside it', row(`${START}«Id»${END}`, ''), ['1', '2']],
])('a region in one cell, with %s', async (_, body, expected) => {
  expect(await linesOf(body, DATA)).toEqual(expected);
});

test.each([
  [row('«Id»', `${START}a`, `b${END}`), 'This field', 'cell 1'],
  [row(`${START}a`, `b${END}`, 'Signature'), 'The text "Signature"', 'cell 3'],
  [row(`We ship to ${START}«Id»${END} today`), 'The text "We ship to today"', 'cell 1'],
  [[`Order «Id» ${START}`, `a${END}`], 'This field', 'paragraph 1'],
  [[`${START}a`, `b${END} Thank you`], 'The text "Thank you"', 'paragraph 2'],
  [[`${box('«Id»')}${START}a`, `b${END}`], 'This field', 'text box'],
  [box(`«Id» ${START}a¶b${END}`), 'This field', 'text box'],
  [[`${START}a`, `b${END}«TableStart:None»c`, '«TableEnd:None»'], 'The region None does not', 'paragraph 2'],
])('what a region takes in from outside its markers warns (%#)', async (body, start, place) => {
  const { warnings } = await pagesOf(body, DATA, { warnings: true });
  const [{ message, location }] = warnings;
  expect(message.slice(0, start.length)).toBe(start);
  expect(location.place).toContain(place);
});

test('a region in a header is checked too', async () => {
  const parts = { header1: p(`«Id» ${START}a¶b${END}`) };
  const { warnings } = await pagesOf(['a', section('', uses('header1'))], DATA, { parts, warnings: true });
  expect(warnings.map(({ location }) => location.place)).toEqual([expect.stringContaining('header')]);
});

test('a region in a frame repeats inside it', async () => {
  expect(await linesOf([p(`Lines¶${START}«Id»${END}`, FRAME), ''], DATA)).toEqual(['Lines', '1', '2']);
});

const PEOPLE = ['Ann', 'Bob', 'Cy', 'Di'].map((Name) => ({ Name }));

test.each([
  ['before text boxes', row(box('«Name»'), `⟦NEXT⟧${box('«Name»')}`, `⟦NEXT⟧${box('«Name»')}`)],
  ['in text boxes', row(box('«Name»'), box('⟦NEXT⟧«Name»'), box('⟦NEXT⟧¶«Name»'))],
  ['at the end of text boxes', row(box('«Name»⟦NEXT⟧'), box('«Name»¶⟦NEXT⟧'), box('«Name»'))],
  [
    'between the boxes of a paragraph',
    `${box('«Name»')}⟦NEXT⟧${box('«Name»', 90)}⟦NEXT⟧${box('«Name»', 180)}`,
  ],
  ['in the boxes of a paragraph', box('«Name»') + box('⟦NEXT⟧«Name»', 90) + box('⟦NEXT⟧«Name»', 180)],
  ['in a table in a text box', textBox(row('«Name»', '⟦NEXT⟧«Name»', '⟦NEXT⟧«Name»') + p(), 290, 40, {})],
  ['in one frame', [p('«Name»¶⟦NEXT⟧«Name»¶⟦NEXT⟧«Name»', FRAME), '']],
  [
    'between frames',
    [1, 2, 3].map((n) => p(`${n > 1 ? '⟦NEXT⟧' : ''}«Name»`, FRAME.replace('y=2', `y=${n}`))),
  ],
])('NEXT %s moves to the next record', async (_, body) => {
  const { pages } = await pagesOf(body, PEOPLE);
  expect(pages.map(({ lines }) => lines.join(' ').replaceAll(' | ', ' '))).toEqual(['Ann Bob Cy', 'Di']);
});

test('SKIPIF works in a text box', async () => {
  expect(await linesOf(box('⟦SKIPIF «Name» = Bob⟧«Name»'), PEOPLE)).toEqual(['Ann', 'Cy', 'Di']);
});

test.each([
  [r('rFonts:ascii=Symbol,hAnsi=Symbol', 'm\u00a0£'), 'μ\u00a0≤'],
  [r('rFonts:ascii=Times,hAnsi=Wingdings', 'aü'), 'a✓'],
  [r('rFonts:ascii=ZapfDingbats', '4'), '✔'],
  [raw('<w:r><w:sym w:font="Wingdings 3" w:char="F070"/></w:r>'), '▲'],
])('the letters of a symbol font print as its signs (%#)', async (text, expected) => {
  expect((await linesOf(text)).join().replaceAll(' | ', '')).toBe(expected);
});
