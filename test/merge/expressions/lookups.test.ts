import { expect, test } from 'vitest';
import { loadTemplate, openData, parseTemplate, render } from '../../../src/index.js';
import { folderWith, sqliteWith } from '../../data/support.js';
import { layout, printed, range } from '../../support/layout.js';

const DATA = {
  invoices: [
    { No: 1, Cust: 'A' },
    { No: 2, Cust: 'ZZ' },
    { No: 3, Cust: null },
  ],
  customers: [{ Id: 'A', Name: 'Acme', Land: 'DE', Note: null }],
  lands: [{ Code: 'DE', Name: 'Germany' }],
  lines: [{ Invoice: 1, Amount: 5 }],
};
const invoices = (content) => `<document><data>
  <source name="Inv" from="invoices"><computed name="Who" value="{{C.Name}}"/></source>
  <source name="C" from="customers" where="Id = %Inv.Cust%"/>
  <source name="Land" from="lands" where="Code = %C.Land%"/>
  <source name="Line" from="lines" where="Invoice = %Inv.No%"/>
  </data>{{GroupStart:Inv key="No"}}<p>{{No}}: ${content}</p>{{GroupEnd:Inv}}</document>`;

test.each([
  '{{C.Name}}',
  '{{Who}}',
  '{{upper C.Name}}',
  '{{#if C.Note}}note{{/if}}{{C.Name}}',
  '{{TableStart:C}}{{Name}}{{TableEnd:C}}',
  '{{#each C}}{{Name}}{{/each}}',
  '{{TableStart:Land}}{{Name}}{{TableEnd:Land}}',
  '{{TableStart:C}}{{TableEnd:C}}{{default C.Name "?"}}',
])('%s warns of the key that found nothing, with its record', async (content) => {
  const { warnings } = await layout(invoices(content), DATA, { warnings: true });
  expect(warnings).toMatchObject([
    { message: '"C" has no row with Id "ZZ", so its fields are left blank.', record: { key: '2' } },
  ]);
});

test.each([
  '{{default C.Name ""}}',
  '{{default Who "?"}}',
  '{{#if C}}{{C.Name}} {{Land.Name}}{{/if}}',
  '{{#unless C}}unknown{{/unless}}{{C.Name}}',
  '{{#if C.Name}}{{C.Land}}{{/if}}',
  '{{#with C}}{{Name}}{{/with}}',
  '{{TableStart:C}}{{Name}}{{else}}nobody{{TableEnd:C}}',
  '{{count "C"}}',
  '{{TableStart:Line}}{{Amount}}{{TableEnd:Line}} {{sum "Line" "Amount"}}',
])('%s provides for no row, and is silent', async (content) => {
  expect(await printed(invoices(content), DATA)).toHaveLength(3);
});

test('a total warns of a row whose lookup found nothing, since it skips that row', async () => {
  const xml = `<data><source name="P" from="products" where="Sku = %lines.Sku%"/></data><p>{{sum "lines" "P.Price"}}</p>`;
  const data = { lines: [{ Sku: 'a' }, { Sku: 'b' }], products: [{ Sku: 'a', Price: 2 }] };
  expect((await layout(xml, data, { warnings: true })).warnings).toMatchObject([
    { message: expect.stringContaining('Sku "b"') },
  ]);
});

test('the invoice starter warns of a customer that does not exist', async () => {
  const data = {
    invoices: [{ Number: 'N1', CustomerID: 'ZZ', Date: '2026-01-01', TermsDays: 1, Note: '' }],
    customers: [{ CustomerID: 'A', Name: 'Acme' }],
    lines: [],
    products: [],
  };
  await expect(
    render(await loadTemplate('templates/invoice.xml'), data, { strict: true }).toBytes(),
  ).rejects.toThrow(/CustomerID "ZZ"/);
});

test.each([
  ['spaces in the child', `'CD'`, `'CD '`, 'text'],
  ['spaces in the parent', `' CD'`, `'CD'`, 'text'],
  ['a tab and a no-break space', `'CD'`, `char(9) || 'CD' || char(160)`, 'text'],
  ['a whole number with a fraction', `'7'`, `'7.0'`, 'text'],
  ['a column without a type', `7`, `' 7'`, ''],
  ['an instant in another zone', `'2026-01-01T12:00:00Z'`, `'2026-01-01 13:00+01:00'`, 'text'],
])('a key matches in a database as it does in a file: %s', async (_, parent, child, type) => {
  const database = sqliteWith(`create table Customer (Code ${type} primary key, Name text);
    create table Balance (id integer primary key, Code ${type}, Amount numeric);
    insert into Customer values ('AB', 'Ann'), (${parent}, 'Bob');
    insert into Balance values (1, 'AB', 10), (2, ${child}, 15), (3, ${child}, 25)`);
  const xml = `<data><source name="C" from="Customer"/><source name="L" from="Balance" where="Code = %C.Code%"/></data>
    {{TableStart:C sort="Name"}}<p>{{Name}} {{sum "L" "Amount"}}</p>{{TableEnd:C}}`;
  expect(await printed(xml, await openData(database))).toEqual(['Ann 10', 'Bob 40']);
  // Orphans are counted when a render ends.
  await render(parseTemplate(`<document>${xml}</document>`), await openData(database), {
    strict: true,
  }).toBytes();
});

test('a constant finds its other spellings in a database too', async () => {
  const rows = [`'CD'`, `'CD '`, `'7'`, `'7.00'`, `'+7'`, `'8'`];
  const database = sqliteWith(
    `create table t (Code text); insert into t values ${rows.map((code) => `(${code})`)}`,
  );
  const count = async (where) =>
    printed(
      `<data><source name="S" from="t" where="${where}"/></data><p>{{count "S"}}</p>`,
      await openData(database),
    );
  expect([await count(`Code = 'CD'`), await count('Code = 7')]).toEqual([['2'], ['3']]);
});

test('length counts a list, a table or a text, unless the rows have such a field', async () => {
  async function* stream() {
    yield* range(1200).map((N) => ({ N }));
  }
  const data = {
    Lines: [{ A: 1 }, { A: 2 }],
    None: [],
    Tags: ['a'],
    Grid: [[1, 2, 3]],
    Word: 'é😀',
    S: stream(),
  };
  const xml = `<p>{{#if Lines.length}}has lines{{/if}}{{#unless Lines.length}}NOTHING DUE{{/unless}}</p>
    <p>{{Lines.length}} {{None.length}} {{Tags.length}} {{Word.length}} {{S.length}} {{sum "S" "N"}}</p>
    <p>{{#each Grid}}{{this.length}}{{/each}} {{#if (gt Lines.length 1)}}many{{/if}}{{#if Absent.length}}?{{/if}}</p>
    <p>{{Pipes.length}} {{Box.length}}</p>`;
  expect(await printed(xml, { ...data, Pipes: [{ Length: 9 }], Box: { length: 8 } })).toEqual([
    'has lines',
    '2 0 1 2 1200 720600',
    '3 many',
    '9 8',
  ]);
});

test('a name in quotes may hold dots', async () => {
  const folder = folderWith({
    'R.csv': 'No.,Amount,Amount incl. VAT,Amount.net,buyer.name\n2,1,10.00,3,x\n1,1,5.00,4,x',
  });
  const xml = `<p>{{sum "R" "Amount incl. VAT"}} {{sum "R" "Amount.net"}} {{max "R" "No."}}</p>
    {{TableStart:R sort="Amount incl. VAT" key="No."}}<p>{{running "Amount incl. VAT"}} {{buyer.name}}</p>{{TableEnd:R}}`;
  expect(await printed(xml, await openData(folder))).toEqual(['15.00 7 2', '5.00 x', '15.00 x']);
});
