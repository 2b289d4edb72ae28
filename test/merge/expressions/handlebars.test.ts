import { expect, test } from 'vitest';
import { Decimal, parseTemplate } from '../../../src/index.js';
import { typesOf } from '../../../src/tools/check/types.js';
import { handlebarsHelpers as usual } from '../../support/handlebars-templates.js';
import { failure, layout, printed, range } from '../../support/layout.js';

const data = {
  Tags: ['a', 'b'],
  None: [],
  Lines: [{ N: 1 }, { N: 2 }],
  One: [{ N: 7 }],
  Names: { 'A-1': 'exact' },
  'Unit Price': 4,
  Net: Decimal.parse('10.50'),
  Tax: Decimal.parse('2.5'),
  Zero: 0,
  n: ['a list further out'],
  year: 'field',
};
const handlebarsHelpers = {
  ...usual,
  loud(options) {
    return options.fn(this).toUpperCase();
  },
  total: (rows) => rows.reduce((sum, { N }) => sum + N, 0),
  json: (value) => JSON.stringify(value),
  marked: (rows, options) => rows.map((row) => options.fn(Object.assign(row, { mark: '*' }))).join(''),
  doubled: (rows, options) => rows.map((row) => options.fn({ ...row, N: row.N * 2 })).join(''),
  untaxed(options) {
    this.Tax = 0;
    return options.fn(this);
  },
  fail() {
    throw new Error('no');
  },
};
async function* streamed(rows) {
  yield* rows;
}

test.each([
  ['{{#with Tags}}Tags: {{this}}.{{/with}}', 'Tags: a, b.'],
  [
    '{{#with Lines as |all|}}{{length}} {{[1].N}} {{sum all "N"}} {{#each this}}{{N}}{{/each}}{{/with}}',
    '2 2 3 12',
  ],
  ['{{#with One}}{{N}} {{length}}{{/with}}', '7 1'],
  ['{{#with None}}x{{else}}empty{{/with}} {{#with Zero}}{{this}}{{/with}}', 'empty 0'],
  ['{{"Unit Price"}} {{"Unit price:"}}', '4 Unit price:'],
  ['{{lookup Names "A-1"}}[{{lookup Names "a1"}}] {{lookup (lookup Lines 1) "N"}}', 'exact[] 2'],
  ['{{#Lines}}{{N}}{{/Lines}}{{^None}} none{{/None}}{{^Lines}}x{{/Lines}}', '12 none'],
  ['{{#each Lines}}{{#N}}{{this}}{{/N}}{{/each}}', '12'],
  ['{{#if Zero includeZero=true}}yes{{/if}}', 'yes'],
  ['{{&Net}} {{&amp; Net}} <![CDATA[\\{{&Net}}]]>', '10.50 10.50 {{&Net}}'],
  ['{{{{raw}}}}{{a}} <span>{{#if}}</span>{{{{/raw}}}} {{Net}}', '{{a}} {{#if}} 10.50'],
  ['{{plus Net Tax}} {{year}} {{this.year}} {{shout year}}', '13 2026 field FIELD'],
  ['{{json Lines}} {{json Absent}}{{#with One}}{{json this}}{{/with}}', '[{"N":1},{"N":2}] [{"N":7}]'],
  ['{{#loud}}net {{Net}} {{#each Tags}}{{this}}{{/each}}{{/loud}}', 'NET 10.50 AB'],
  ['{{#marked Lines}}{{N}}{{mark}}{{/marked}} {{#doubled Lines}}{{N}}{{/doubled}}', '1*2* 24'],
  ['{{#untaxed}}{{Tax}}{{/untaxed}} {{Tax}}', '0 2.5'],
  ['{{safe "&lt;b>{{Net}}"}}', '*<b>{{Net}}*'],
])('%s prints %s', async (xml, line) => {
  expect(await printed(`<p>${xml}</p>`, data, { handlebarsHelpers })).toEqual([line]);
});

test('the types of a template leave out helpers and hashes, and let a block be a test', () => {
  const xml =
    '{{#*inline "t"}}{{label}}{{/inline}}<p>{{year}} {{> t label=Name}}{{#Paid}}{{Date}}{{/Paid}}</p>';
  const { tree } = parseTemplate(`<document>${xml}</document>`).programs;
  const types = typesOf(tree, 't', { handlebarsHelpers });
  expect(types).toMatch(/Name: Printable[^]*Paid\?: Rows<[^]*\} \| Printable \| null/);
  expect(types).not.toMatch(/year|label/);
});

test('a block helper chooses and repeats rows, and works in an attribute', async () => {
  const xml = `<table>{{#backwards Lines}}<row><cell>{{N}}</cell><cell>{{../Net}}</cell></row>{{/backwards}}</table>
    {{#above Net 20}}<p>big</p>{{else}}<p color="{{#above Net 1}}red{{/above}}">small</p>{{/above}}`;
  expect(await printed(xml, data, { handlebarsHelpers })).toEqual(['2 | 10.50', '1 | 10.50', 'small']);
});

test('helpers and blocks wait for a streamed table', async () => {
  const xml = `<p>{{total Rows}} {{#with Rows}}{{length}}{{/with}} {{#wrap}}{{sum "Rows" "N"}}{{/wrap}}</p>
    <p>{{#doubled Lines}}<span>{{count "Rows" where=(gt N ../N)}};</span>{{/doubled}}</p>
    <p>{{#each (upTo 2) as |n|}}{{count "Rows" where=(gt N n)}};{{/each}}</p>`;
  const Rows = streamed(range(3000).map((N) => ({ N })));
  expect(await printed(xml, { Rows, Lines: data.Lines }, { handlebarsHelpers })).toEqual([
    '4501500 3000 (4501500)',
    '2998;2996;',
    '2999;2998;',
  ]);
});

test.each([
  '{{#with Rows}}{{length}} {{sum this "N"}}{{/with}}',
  '{{#*inline "t"}}{{rows.length}} {{sum rows "N"}}{{/inline}}{{> t rows=Rows}}',
])('%s reads a stream twice under another name', async (xml) => {
  const Rows = streamed(range(3000).map((N) => ({ N })));
  expect(await printed(`<p>${xml}</p>`, { Rows })).toEqual(['3000 4501500']);
});

test.each([
  ['<p>{{#Paid}}{{N}} paid{{/Paid}}{{^Paid}}{{N}} open{{/Paid}}</p>', [['1 paid'], ['2 open']]],
  ['<p>{{#each (upTo N)}}{{this}}{{/each}}</p>', [['1'], ['12']]],
  ['<p>{{#wrap}}{{N}}{{/wrap}}</p>', [['(1)'], ['(2)']]],
  ['<p>{{#each (upTo 2)}}{{@root.N}}{{/each}}</p>', [['11'], ['22']]],
  ['<p>x{{#Late}}a{{/Late}}{{#Void}}b{{/Void}}</p>', [['x'], ['x']]],
  ['{{#Rows}}<p>{{N}}</p>{{/Rows}}', [['1', '2']]],
])('with data that is one table, %s makes these pages', async (xml, pages) => {
  const rows = [
    { N: 1, Paid: 'true' },
    { N: 2, Paid: 'false' },
  ];
  expect((await layout(xml, rows, { handlebarsHelpers })).lines).toEqual(pages);
});

test.each([
  ['<p>{{#loud}}<b>x</b>{{/loud}}</p>', 'changes the text of content that holds elements'],
  ['{{#wrap}}<p>x</p>{{/wrap}}', 'puts the text "(" where only elements can stand'],
  ['<p>{{fail}}</p>', 'The helper fail failed: no'],
  ['<p>{{#wrap}}{{Absent}}{{/wrap}}</p>', 'There is no field "Absent"'],
  ['<p>{{#iff Net}}x{{/iff}}</p>', 'There is no block "#iff"'],
  ['<p>{{#each (plus 1 2)}}x{{/each}}</p>', 'is a plain value'],
  ['<p>{{#with Lines}}{{N}}{{/with}}</p>', '"N" is a field of each row'],
  ['<p>{{{{raw}}}}x</p>', 'never closed'],
])('%s is refused', async (xml, message) => {
  const error = await failure(printed(xml, data, { handlebarsHelpers }));
  expect(error.message).toContain(message);
  expect(error.location.line).toBe(1);
});

test.each([
  ['Net Tax', (a, b) => a + b, 1],
  ['Zero 1', (a, b) => `${a + b} kg`, 1],
  ['Zero 0', (a, b) => a === b, 1],
  ['Net 9', (a, b) => a > b, 1],
  ['Net by=2', (a, { by }) => (a + by) * 2, 1],
  ['Net Tax', (a, b) => a * b, 0],
  ['Net Tax', (a, b) => a.add(b).toString(), 0],
  ['Net', (a) => `EUR ${a}`, 0],
  ['Net', (a) => String(a).padStart(8, '*'), 0],
  ['Net', (a) => String(a).length, 0],
  ['Net', (a) => (a instanceof Decimal ? 'exact' : 'float'), 0],
])('one of `helpers` that is given %s and does %s gets %i warnings', async (args, f, count) => {
  const { warnings } = await layout(`<p>{{f ${args}}}</p>`, data, { helpers: { f }, warnings: true });
  expect(warnings.map(({ hint }) => hint)).toEqual(
    Array(count).fill(expect.stringContaining('handlebarsHelpers')),
  );
});
