import { expect, test } from 'vitest';
import { parseTemplate, renderEach } from '../../../src/index.js';
import { failure, layout, printed, range } from '../../support/layout.js';
import { pdfOf } from '../../support/pdf.js';

const Line = [
  { A: 'a1', B: 'b1' },
  { A: 'a2', B: 'b2' },
];
const row = (...cells) => `<row>${cells.map((cell) => `<cell>${cell}</cell>`).join('')}</row>`;
async function* streamed(rows) {
  yield* rows;
}

test.each([
  [
    'siblings in text',
    '<p>x {{TableStart:Line separator=", "}} {{A}} {{TableEnd:Line}}y</p>',
    ['x a1, a2 y'],
  ],
  [
    'siblings among blocks',
    '{{TableStart:Line}}<p>{{A}}</p><p>{{B}}</p>{{TableEnd:Line}}',
    ['a1', 'b1', 'a2', 'b2'],
  ],
  [
    'siblings among cells',
    '<table><row>{{#each Line}}<cell>{{A}}</cell>{{/each}}</row></table>',
    ['a1 | a2'],
  ],
  [
    'cells of one row',
    `<table>${row('<p><b>{{TableStart:Line}}</b>{{A}}</p>', '{{B}}{{TableEnd:Line}}')}${row('end')}</table>`,
    ['a1 | b1', 'a2 | b2', 'end'],
  ],
  [
    'cells of two rows',
    `<table>${row('{{TableStart:Line}}{{A}}')}${row('{{B}}{{TableEnd:Line}}')}</table>`,
    ['a1', 'b1', 'a2', 'b2'],
  ],
  [
    'paragraphs',
    '<p>x{{TableStart:Line}}{{A}}</p><p>{{B}}{{TableEnd:Line}}y</p>',
    ['xa1', 'b1y', 'xa2', 'b2y'],
  ],
  [
    'paragraphs of one cell',
    `<table>${row('<p>{{TableStart:Line}}{{A}}</p><p>{{TableEnd:Line}}</p>', 'z')}</table>`,
    ['a1 | z', 'a2'],
  ],
  [
    'a condition in cells',
    `<table>${row('{{#each Line}}{{#if @last}}{{A}}', '{{B}}{{/if}}{{/each}}')}</table>`,
    ['a2 | b2'],
  ],
  [
    'else in a row of its own',
    `<table>${row('{{TableStart:None}}x', 'y')}${row('{{else}}none', '!{{TableEnd:None}}')}</table>`,
    ['none | !'],
  ],
])('markers as %s', async (_, xml, expected) => {
  expect(await printed(xml, { Line, None: [] })).toEqual(expected);
});

test('regions nest to any depth, and an object is a region of one record', async () => {
  const names = range(12).map((level) => `L${level}`);
  const data = names.reduceRight(
    (inner, name, index) => ({ [name]: index % 2 ? inner : [inner], [`V${index}`]: index }),
    { Leaf: 'leaf' },
  );
  const xml = names.reduceRight(
    (inner, name) => `{{TableStart:${name}}}${inner}{{TableEnd:${name}}}`,
    '<p>{{Leaf}} {{V0}} {{V11}}</p>',
  );
  expect(await printed(xml, data)).toEqual(['leaf 0 11']);
});

test('Handlebars blocks and variables', async () => {
  const xml = `<p>{{#each Tags as |tag at|}}{{@index}}{{@number}}{{tag}}{{at}}{{this}}{{#if @first}}F{{else if @last}}L{{else}}M{{/if}} {{/each}}</p>
    <p>{{#each Sizes}}{{@key}}={{this}};{{/each}} {{#with Owner}}{{Name}}{{/with}} {{#with Nobody}}x{{else}}nobody{{/with}}</p>
    <p>{{#each Tags}}{{#each ../Tags}}{{#if @last}}{{@../number}}{{/if}}{{/each}}{{/each}}</p>`;
  const data = { Tags: ['a', 'b', 'c'], Sizes: { S: 1, M: 2 }, Owner: { Name: 'n' } };
  expect(await printed(xml, data)).toEqual(['01a0aF 12b1bM 23c2cL', 'S=1;M=2; n nobody', '123']);
});

const SALES = [
  ['B', '9', 'x'],
  ['A', '10', 'y'],
  ['B', '0', 'z'],
  ['A', '10', 'a'],
  ['B', '2', 'q'],
].map(([Key, Qty, Sku]) => ({ Key, Qty, Sku }));

test.each([
  ['an array', (rows) => rows],
  ['a stream', streamed],
])('where, sort and by over %s', async (_, source) => {
  const sorted =
    '{{TableStart:Rows where=(gt Qty 0) sort="Qty desc, Sku"}}<p>{{Sku}}{{#if @last}}.{{/if}}</p>{{TableEnd:Rows}}';
  expect(await printed(sorted, source(SALES))).toEqual(['a', 'y', 'x', 'q.']);
  const grouped =
    '{{GroupStart:Rows by="Key"}}<p>{{Key}} {{sum "Rows" "Qty"}}: {{TableStart:Rows}}{{Sku}}{{TableEnd:Rows}}</p>{{GroupEnd:Rows}}';
  expect((await layout(grouped, source(SALES))).lines).toEqual([['B 11: xzq'], ['A 20: ya']]);
});

test('a single table binds by name, by repeating the whole template, or to the one outermost name', async () => {
  const data = [1, 2].map((Id) => ({ Id, Lines: [{ N: `${Id}a` }, { N: `${Id}b` }] }));
  const pages = async (xml) => (await layout(xml, data)).lines;
  expect(await pages('<p>{{Id}}</p>')).toEqual([['1'], ['2']]);
  expect(await pages('<p>{{Id}}</p>{{TableStart:Lines}}<p>{{N}}</p>{{TableEnd:Lines}}')).toEqual([
    ['1', '1a', '1b'],
    ['2', '2a', '2b'],
  ]);
  expect(await pages('{{TableStart:Any}}<p>{{Id}}</p>{{TableEnd:Any}}<p>{{count "Any"}}</p>')).toEqual([
    ['1', '2', '2'],
  ]);
  expect(await pages('{{GroupStart:Any}}<p>{{Id}}</p>{{GroupEnd:Any}}')).toEqual([['1'], ['2']]);
  expect((await failure(pages('{{#each A}}a{{/each}}{{#each B}}b{{/each}}'))).code).toBe('unknown-table');
});

test('a table that the data lacks is an error with the nearest name', async () => {
  expect(await failure(printed('{{TableStart:Lnes}}x{{TableEnd:Lnes}}', { Lines: [] }))).toMatchObject({
    code: 'unknown-table',
    hint: 'Did you mean "Lines"?',
  });
});

test('no records is an error, unless the region has an else', async () => {
  for (const xml of [
    '{{GroupStart:A}}<p>x</p>{{GroupEnd:A}}',
    '<p>{{Name}}</p>',
    '<p>x</p>{{TableStart:A}}<p>x</p>{{TableEnd:A}}',
  ]) {
    expect((await failure(pdfOf(xml, []))).code).toBe('no-records');
  }
  expect(await printed('{{GroupStart:A}}<p>x</p>{{else}}<p>none</p>{{GroupEnd:A}}', [])).toEqual(['none']);
});

test('two records with one key are an error', async () => {
  const data = [...range(3000), 1500].map((Id) => ({ Id }));
  const error = await failure(
    printed('{{TableStart:A key="Id"}}{{#if false}}<p/>{{/if}}{{TableEnd:A}}', data),
  );
  expect(error).toMatchObject({ code: 'duplicate-key', record: { number: 3001, key: '1500' } });
});

const SHOP = {
  orders: [
    { Id: 1, Rate: 2 },
    { Id: '2', Rate: 3 },
  ],
  lines: [
    { Order: '2', Sku: 'b', Qty: 1 },
    { Order: 1, Sku: 'a', Qty: 2 },
    { Order: 1, Sku: 'b', Qty: 3 },
  ],
  products: [
    { Sku: 'a', Price: '1.10' },
    { Sku: 'b', Price: '0.25' },
  ],
};
const SOURCES = `<data><source name="Order" from="orders"><computed name="Total" value="{{sum 'Line' 'Amount'}}"/><computed name="Loop" value="{{add Loop2 1}}"/><computed name="Loop2" value="{{Loop}}"/></source>
  <source name="Line" from="lines" where="Order = %Order.Id%"><computed name="Amount" value="{{mul Qty Product.Price Rate}}"/><computed name="Sku" value="{{Sku}}"/></source>
  <source name="Product" from="products" where="Sku = %Line.Sku%"/></data>`;

test('relations and computed fields', async () => {
  const xml = `${SOURCES}{{TableStart:Order}}<p>{{Total}} {{Line.Product.Price}}: {{TableStart:Line sort="Amount" separator=" "}}{{Sku}}={{Amount}}{{TableEnd:Line}}</p>{{TableEnd:Order}}`;
  expect(await printed(xml, SHOP)).toEqual(['5.90 1.10: b=1.50 a=4.40', '0.75 0.25: b=0.75']);
});

test('a relation outside its parent, and a field that depends on itself, are errors', async () => {
  expect((await failure(printed(`${SOURCES}{{#each Line}}{{Qty}}{{/each}}`, SHOP))).message).toContain(
    'no current Order',
  );
  expect((await failure(printed(`${SOURCES}{{#each Order}}{{Loop}}{{/each}}`, SHOP))).message).toContain(
    'depends on itself',
  );
});

test('a source gives computed fields to a list inside the records', async () => {
  const xml = `<data><source name="Lines"><computed name="Double" value="{{mul N 2}}"/></source></data><p>{{#each Lines}}{{Double}} {{/each}}= {{sum "Lines" "Double"}}</p>`;
  expect(await printed(xml, [{ Lines: [{ N: 1 }, { N: 2 }] }, { Lines: null }])).toEqual(['2 4 = 6', '= 0']);
});

test('limit applies to the outermost region only', async () => {
  const data = range(5).map(() => ({ Lines: range(4) }));
  expect(await printed('{{#each Lines}}{{this}}{{/each}}', data, { limit: 2 })).toEqual(['1234', '1234']);
});

test.each([
  ['an array', (rows) => rows],
  ['a stream', streamed],
])('under by, a total in where or sort is that of the group, over %s', async (_, source) => {
  const rows = [
    ['a', 9],
    ['b', 1],
    ['c', 2],
    ['c', 3],
    ['d', 4],
  ].map(([K, A]) => ({ K, A }));
  const xml =
    '<p>{{TableStart:L by="K" where=(gt (sum "L" "A") 1) sort=(sum "L" "A")}}{{K}}{{count "L"}} {{TableEnd:L}}</p>';
  expect(await printed(xml, source(rows))).toEqual(['d1 c2 a1']);
});

test.each(['where=(lt @index 2)', 'sort=@param.Order'])(
  '%s would do nothing, and is refused',
  async (option) => {
    expect((await failure(printed(`{{#each L ${option}}}x{{/each}}`, { L: [1] }))).code).toBe(
      'invalid-region',
    );
  },
);

test('a list that turns up too late to decide the binding is an error', async () => {
  const data = streamed([...range(5000).map(() => ({ Name: 'a' })), { Name: 'b', Lines: [{ Name: 'c' }] }]);
  expect((await failure(printed('{{TableStart:Lines}}<p>{{Name}}</p>{{TableEnd:Lines}}', data))).code).toBe(
    'ambiguous-field',
  );
});

test('a record whose content is all left out gets no page', async () => {
  expect(
    (await layout('{{#if (ne Id 2)}}<p>{{Id}}</p>{{/if}}', [{ Id: 1 }, { Id: 2 }, { Id: 3 }])).lines,
  ).toEqual([['1'], ['3']]);
});

test('a long region in one paragraph keeps every item and separator', async () => {
  const lines = await printed('<p>{{#each L separator=", "}} {{this}} {{/each}}</p>', { L: range(2000) });
  expect(lines.join(' ')).toBe(range(2000).join(', '));
});

test.each([
  [
    'paragraphs',
    '<p>Dear. {{#if X}}You owe.</p><p>mid</p><p>Pay.{{/if}} Bye.</p>',
    ['Dear. You owe.', 'mid', 'Pay. Bye.'],
    ['Dear.', 'Bye.'],
  ],
  [
    'cells',
    `<table>${row('n', '{{#if X}}a', 'b', 'c{{else}}d{{/if}}!')}</table>`,
    ['n | a | b | c!'],
    ['n | d!'],
  ],
  ['spans', '<p>a{{#unless X}}b<b>c{{else if Y}}y{{else}}d{{/unless}}e</b></p>', ['ade'], ['abce']],
])('a condition across %s leaves out only what lies between its markers', async (_, xml, shown, hidden) => {
  expect([await printed(xml, { X: true }), await printed(xml, { X: false })]).toEqual([shown, hidden]);
});

test('@number counts the records of a template that repeats whole, and @root reaches the top in a total', async () => {
  expect(await printed('{{@number}}', [{}, {}])).toEqual(['1', '2']);
  expect((await failure(printed('{{@number}}', {}))).message).toContain('outside a region');
  expect(
    await printed('{{#each A}}{{sum "@root.L" "N"}}{{/each}}', { A: [{ L: [] }], L: [{ N: 4 }] }),
  ).toEqual(['4']);
});

test('a file for each record is refused when regions choose their records differently', async () => {
  const template = parseTemplate(
    '<document>{{GroupStart:R where=Paid}}a{{GroupEnd:R}}{{GroupStart:R where=(not Paid)}}b{{GroupEnd:R}}</document>',
  );
  expect((await failure(renderEach(template, [{ Paid: true }]).next())).message).toContain(
    'R where=Paid and R where=(not Paid)',
  );
});
