import { expect, test } from 'vitest';
import { layout, plainPage } from '../../support/layout.js';

const laidOut = (Text, element = 'html', options = {}) =>
  layout(plainPage(300, 400, `<${element} value="{{Text}}"/>`), { Text }, options);
const page = async (...given) => (await laidOut(...given)).pages[0];
/** Each line as its marker and text, whatever the gap between them. */
const linesOf = async (...given) => (await page(...given)).lines.map((line) => line.replace(/ ?\| ?| /g, ''));

const quill = (kind, text, indent = 0) =>
  `<li data-list="${kind}"${indent ? ` class="ql-indent-${indent}"` : ''}><span class="ql-ui"></span>${text}</li>`;
const word = (level, marker, text, font = 'Calibri') =>
  `<p class=MsoListParagraph style='margin-left:${level / 2}in;text-indent:-.25in;mso-list:l0 level${level} lfo1'>` +
  `<![if !supportLists]><span style='font-family:${font}'><span style='mso-list:Ignore'>${marker}` +
  `<span style='font:7.0pt "Times New Roman"'>&nbsp;&nbsp; </span></span></span><![endif]>${text}<o:p></o:p></p>\n`;

test.each([
  [
    'Quill 2',
    `<ol>${quill('ordered', 'A')}${quill('bullet', 'B', 1)}${quill('ordered', 'C')}${quill('checked', 'D')}` +
      `${quill('unchecked', 'E')}${quill('ordered', 'F')}</ol>`,
    '1.A •B 2.C ☑D ☐E 3.F',
  ],
  [
    "Quill 2's levels",
    `<ol>${[0, 1, 2, 2, 1, 2, 3, 0, 1].map((indent) => quill('ordered', 'X', indent)).join('')}</ol>`,
    '1.X a.X i.X ii.X b.X i.X 1.X 2.X a.X',
  ],
  [
    'Quill 1',
    '<ol><li>A</li><li class="ql-indent-1">B</li><li>C</li></ol><ul data-checked="true"><li>D</li></ul>' +
      '<ul data-checked="false"><li>E</li></ul><ul><li class="ql-indent-2">F</li></ul>',
    '1.A a.B 2.C ☑D ☐E •F',
  ],
  [
    'Word',
    `${word(1, '1.', 'A')}${word(2, '(a)', 'B')}${word(2, '·', 'C', 'Symbol')}${word(3, '§', 'D', 'Wingdings')}` +
      `${word(1, '2.', 'E')}<p>F</p>${word(1, '3.', 'G')}`,
    '1.A (a)B •C ▪D 2.E F 3.G',
  ],
  [
    'Google Docs',
    '<ol style="padding-inline-start:48px"><li aria-level="1" style="list-style-type:upper-roman"><p>A</p></li>' +
      '<li aria-level="2" style="list-style-type:lower-alpha"><p>B</p></li>' +
      '<li aria-level="1" style="list-style-type:upper-roman"><p>C</p></li></ol>' +
      '<ul><li role="checkbox" aria-checked="true" aria-level="1" style="list-style-type:none">' +
      '<img src="data:," alt="checked" aria-roledescription="checkbox"><p style="display:inline-block">D</p></li></ul>',
    'I.A a.B II.C ☑D',
  ],
  [
    'TinyMCE',
    '<ul class="tox-checklist"><li class="tox-checklist--checked">A</li><li>B</li></ul>' +
      '<ul><li style="list-style-type: none"><ol><li>C</li></ol></li></ul>',
    '☑A ☐B 1.C',
  ],
  [
    'CKEditor',
    '<ul class="todo-list"><li><label><input type="checkbox" disabled checked><span>A</span></label>' +
      '<ul class="todo-list"><li><label><input type="checkbox" disabled><span>B</span></label></li></ul></li></ul>',
    '☑A ☐B',
  ],
  [
    'TipTap',
    '<ul data-type="taskList"><li data-checked="true"><label><input type="checkbox" checked><span></span></label>' +
      '<div><p>A</p></div></li><li data-checked="false"><p>B</p></li></ul>',
    '☑A ☐B',
  ],
  ['a checkbox after text', '<ul><li>A <input type="checkbox"></li></ul>', '•A☐'],
  [
    'numbers below 1',
    '<ol reversed start="1"><li>A<li>B<li>C</ol><ol start="-2"><li>D<li>E</ol>',
    '1.A 0.B -1.C -2.D -1.E',
  ],
  ['types of items', '<ol><li>A<li type="a">B<li type="square">C<li>D</ol>', '1.A b.B ▪C 4.D'],
  ['a hidden item', '<ol reversed><li>A<li hidden>B<li>C</ol>', '2.A 1.C'],
])('lists: %s', async (_, html, expected) => {
  expect((await linesOf(html)).join(' ')).toBe(expected);
});

test('Markdown has task lists', async () => {
  const text = '- [x] A\n- [ ] B\n- C\n- \\[x] D\n\n1. [X] E';
  expect(await linesOf(text, 'markdown')).toEqual(['☑A', '☐B', '•C', '•[x]D', '1.☑E']);
});

test.each([
  [
    'Quill',
    `<ol>${quill('ordered', 'A')}${quill('bullet', 'B', 1)}${quill('bullet', 'C', 2)}${quill('bullet', 'D')}</ol>`,
  ],
  ['Word', word(1, '1.', 'A') + word(2, 'o', 'B') + word(3, 'i.', 'C') + word(1, '2.', 'D')],
])('each level of %s is indented further', async (_, html) => {
  const { find } = await page(html);
  const [a, b, c, d] = [...'ABCD'].map((text) => find(text).x);
  expect([b - a > 5, c - b > 5, d]).toEqual([true, true, a]);
});

test("Quill's classes align, indent and turn paragraphs and items", async () => {
  const { find } = await page(
    '<p class="ql-align-center">A</p><p class="ql-align-right">B</p><p class="ql-indent-1">C</p>' +
      '<ol><li data-list="bullet" class="ql-direction-rtl ql-align-right">D</li></ol>',
  );
  expect(['A', 'B', '•'].map((text) => Math.round(find(text).x / 50))).toEqual([3, 6, 6]);
  expect(find('C').x).toBe(3 * find('C').size);
});

test.each([
  ['5 <span style="font-family:Symbol">m</span>g', '5μg'],
  ['<font face="Wingdings">ü<b>û</b></font>', '✓✗'],
  ['<span style=\'font:9pt "Wingdings 2", serif\'>R&#xf0a3;</span>', '☑☐'],
  ['<style>.s{font-family:ZapfDingbats}</style><p class="s">4<i style="font-family:Arial">4</i></p>', '✔4'],
  ['<span style="font-family:\'Wingdings 3\'">p</span><span style="font-family:Wingdings">Ÿ</span>', '▲•'],
  ['<span style="font-family:Symbol">£&nbsp;α</span>', '≤\u00a0α'],
  ['<span style="font-family:\'Segoe UI Symbol\', Symbol">m</span>', 'm'],
])('symbol fonts: %s', async (html, expected) => {
  expect(await linesOf(html)).toEqual([expected]);
});

test('a sign that Unicode lacks warns', async () => {
  const { warnings } = await laidOut('<font face="Wingdings">ÿ</font>', 'html', { warnings: true });
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('255 of the font Wingdings'),
  ]);
});
