import { expect, test } from 'vitest';
import { range } from '../../support/layout.js';
import { bookmark, borders, cell, group, item, list, p, row, section, set, table, uses } from './document.js';
import { STYLES } from './showcase.js';
import { linesOf, pagesOf } from './support.js';

const ORDERS = {
  Order: [
    { Id: 'A', Line: [{ N: 1 }, { N: 2 }], Tag: [{ T: 'x' }, { T: 'y' }] },
    { Id: 'B', Line: [{ N: 3 }], Tag: [] },
  ],
};
const [FIRST] = ORDERS.Order;

test.each([
  ['paragraphs', ['«TableStart:Line»', 'n «N»', '«TableEnd:Line»', 'end'], ['n 1', 'n 2', 'end']],
  ['a whole paragraph', ['«BeginGroup:Line»n «N»«EndGroup:Line»', 'end'], ['n 1', 'n 2', 'end']],
  ['a part of a paragraph', ['n «GroupStart:Line»[«N»]«GroupEnd:Line»'], ['n [1][2]']],
  ['text with a separator', ['{{TableStart:Line separator=“, ”}}«N»{{TableEnd:Line}}'], ['1, 2']],
  [
    'a row, across its cells',
    [table([50, 50], [['«TableStart:Line»n', '«N»«TableEnd:Line»']])],
    ['n | 1', 'n | 2'],
  ],
  [
    'a row, from one cell',
    [table([50, 50], [['n', '«TableStart:Line»«N»«TableEnd:Line»']])],
    ['n | 1', 'n | 2'],
  ],
  ['two rows', [table([50], [['«TableStart:Line»n'], ['«N»«TableEnd:Line»']])], ['n', '1', 'n', '2']],
  [
    'lists side by side',
    [table([50, 50], [['«TableStart:Line»«N»«TableEnd:Line»', '«TableStart:Tag»«T»«TableEnd:Tag»']])],
    ['1 | x', '2 | y'],
  ],
  [
    'one after another in a paragraph',
    ['«TableStart:Line»«N»', '«TableEnd:Line»«TableStart:Tag»«T»', '«TableEnd:Tag»'],
    ['1', '2', 'x', 'y'],
  ],
  [
    'rows under a typed condition',
    [
      table(
        [50, 50],
        [
          ['«TableStart:Line»{{#if (gt N 1)}}n', '«N»{{/if}}«TableEnd:Line»'],
          ['end', ''],
        ],
      ),
    ],
    ['n | 2', 'end'],
  ],
  ['a table inside an IF', ['⟦IF «Id» = A "«TableStart:Line»«N»¶«TableEnd:Line»¶"⟧end'], ['1', '2', 'end']],
])('a region repeats %s', async (_, body, expected) => {
  expect(await linesOf(body, FIRST)).toEqual(expected);
});

test('a pair in a cell of a repeated row repeats within the cell, and else prints for no records', async () => {
  const body = table(
    [50, 50, 20],
    [['«TableStart:Order»«Id»', '«TableStart:Tag»«T»¶{{else}}none«TableEnd:Tag»', '«TableEnd:Order»']],
  );
  expect(await linesOf(body, ORDERS)).toEqual(['A | x', 'y', 'B | none']);
});

test.each([
  ['a group', ['«BeginGroup:Order»', '«Id»', '«EndGroup:Order»', '']],
  ['a table with a page break', ['«TableStart:Order»«Id»⤓«TableEnd:Order»', '']],
  ['a table that starts on a new page', [p('«TableStart:Order»', 'pageBreakBefore'), '«Id»«TableEnd:Order»']],
  [
    'a table with a section break',
    ['«TableStart:Order»', p('«Id»', section('', uses('header1'))), '«TableEnd:Order»'],
  ],
])('%s around the whole document gives each record its pages, header and page count', async (_, body) => {
  const parts = { header1: 'Order «Id», ⟦PAGE⟧ of ⟦NUMPAGES⟧' };
  expect((await pagesOf([...body, section('', uses('header1'))], ORDERS, { parts })).lines).toEqual([
    ['Order A, 1 of 1', 'A'],
    ['Order B, 1 of 1', 'B'],
  ]);
});

test('a region may hold sections of different paper between other text', async () => {
  const body = [
    p('Cover', section()),
    '«TableStart:Order»',
    p('«Id»', section()),
    p('wide «Id»', section('pgSz:w=9000,h=6000')),
    '«TableEnd:Order»',
    'End',
  ];
  const { pages } = await pagesOf(body, ORDERS);
  expect(pages.map(({ lines, width }) => `${lines} ${width}`)).toEqual([
    'Cover 400',
    'A 400',
    'wide A 450',
    'B 400',
    'wide B 450',
    'End 400',
  ]);
});

test('numbers go on through the repeats of a region, and restart with the record around their list', async () => {
  const numbering = list(1, ['decimal', '%1.'], ['lowerLetter', '%1%2)']) + list(2, ['upperRoman', '%1']);
  const body = [
    '«TableStart:Order»',
    item(2, 0, '«Id»'),
    item(1, 0, 'Lines'),
    '«TableStart:Line»',
    item(1, 1, '«N»'),
    '«TableEnd:Line»',
    item(1, 0, 'Terms'),
    '«TableEnd:Order»',
  ];
  expect(await linesOf(body, ORDERS, { parts: { numbering } })).toEqual([
    ...['I | A', '1. | Lines', '1a) | 1', '1b) | 2', '2. | Terms'],
    ...['II | B', '1. | Lines', '1a) | 3', '2. | Terms'],
  ]);
  const letters = [item(1, 0, 'a'), p('⟦IF «Id» = B "b¶"⟧c', group('numPr', 'ilvl=0 numId=1'))];
  expect((await pagesOf(letters, ORDERS.Order, { parts: { numbering } })).lines).toEqual([
    ['1. | a', '2. | c'],
    ['1. | a', '2. | b', '3. | c'],
  ]);
});

test('SUM(ABOVE) adds the rows that a region repeats and the cells that stand still', async () => {
  const rows = [
    ['Item', 'Amount'],
    ['«TableStart:Line»n', '«N \\# 0.00»«TableEnd:Line»'],
    ['Postage', '$2.50'],
    ['Total', '⟦=SUM(ABOVE)*2 \\# 0.00¦0⟧'],
  ];
  expect((await linesOf(table([50, 50], rows), FIRST)).at(-1)).toBe('Total | 11.00');
});

test('SUM(ABOVE) adds the amounts as they print, with the signs that are typed beside them', async () => {
  const rows = [
    ['«TableStart:Line»«N \\# $0.00»«TableEnd:Line»'],
    ['-$«Discount»'],
    ['(0.25)'],
    ['1,50 EUR'],
    ['⟦=SUM(ABOVE) \\# 0.00¦0⟧'],
  ];
  const data = { Line: [{ N: 1.005 }, { N: null }, { N: 2.005 }], Discount: 1 };
  expect((await linesOf(table([80], rows), data)).at(-1)).toBe('3.27');
});

test('a SUM(ABOVE) outside a table warns', async () => {
  const { warnings } = await pagesOf(['Total ⟦=SUM(ABOVE)¦0⟧'], {}, { warnings: true });
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining('is left blank')]);
});

test('a reference to a SUM(ABOVE) warns that it is not worked out', async () => {
  const sum = table([80], [['«N»'], [bookmark('Net', '⟦=SUM(ABOVE)¦0⟧')]]);
  const { warnings } = await pagesOf([sum, '⟦REF Net¦0⟧'], { N: 1 }, { warnings: true });
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('REF field is not worked'),
  ]);
});

test('repeated rows take the bands of the table style in turn, under a header on every page', async () => {
  const rows = [row(['Head'], 'tblHeader'), ['«TableStart:Line»«N»«TableEnd:Line»'], ['Total']];
  const body = table([100], rows, 'tblStyle=Banded tblLook:val=0460');
  const { pages } = await pagesOf(
    body,
    { Line: range(30).map((N) => ({ N })) },
    { parts: { styles: STYLES } },
  );
  const isShaded = ({ fills, find }, text) =>
    fills.findLast(({ y, height }) => y < find(text).y && find(text).y < y + height)?.color.components[0] <
    0.99;
  expect(pages.map(({ lines }) => lines[0])).toEqual(['Head', 'Head']);
  expect(['Head', '1', '2', '3', '4'].map((text) => isShaded(pages[0], text))).toEqual([
    true,
    true,
    false,
    true,
    false,
  ]);
  expect(isShaded(pages[1], 'Total')).toBe(false);
});

test("only the first and the last repeat get the table's outer border", async () => {
  const look = borders('tblBorders', 'top bottom', 'val=single,sz=24');
  const { pages } = await pagesOf(table([100], [['«TableStart:L»«N»«TableEnd:L»']], look), {
    L: range(3).map((N) => ({ N })),
  });
  expect(pages[0].strokes.map(({ border }) => border.width)).toEqual([3, 3]);
});

test('a cell that is merged across repeated rows keeps the columns in place', async () => {
  const rows = [
    [cell('Side', 'vMerge=restart'), 'Head'],
    [cell('', 'vMerge'), '«TableStart:Line»«N»«TableEnd:Line»'],
  ];
  const { pages, lines } = await pagesOf(table([50, 50], rows, set('tblLayout:type=fixed')), FIRST);
  expect([lines, pages[0].find('2').x]).toEqual([[['Side | Head', '1', '2']], pages[0].find('Head').x]);
});
