import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { workbook } from '../data/workbook.js';
import { existing } from '../readers/pdf/support.js';
import { docx, p } from '../readers/word/document.js';
import { CLI, folderWith, PROJECT } from '../support/command.js';
import { blocksOf } from './pages.js';

// What the examples take for granted: the files that they name, and the fields that they print.

const LOGO = readFileSync(join(PROJECT, 'templates/logo.svg'));
const FONT = readFileSync(
  join(PROJECT, 'node_modules/@fontsource-variable/inter/files/inter-latin-wght-normal.woff2'),
);
const LINES = [
  {
    Sku: 'A17',
    Item: 'Tea',
    Product: 'Tea',
    Date: '2026-03-02',
    Quantity: 2,
    Qty: 2,
    Price: 5,
    UnitPrice: 5,
    Amount: 10,
  },
];

const FIELDS = {
  ...{
    Id: 7,
    Number: 1042,
    OrderID: 1042,
    CustomerID: 'C1',
    Account: 'C1',
    Name: 'Acme',
    FirstName: 'A',
    LastName: 'B',
  },
  ...{
    Email: 'acme@example.com',
    Contact: 'Accounts',
    City: 'Perth',
    Country: 'DE',
    Born: '1990-01-31',
    Pin: '4821',
  },
  ...{ Date: '2026-03-02', Due: '2026-04-01', Total: '11.90', Balance: 5, Limit: 9, Angle: 90, Size: 'M' },
  ...{
    Overdue: true,
    Subscribed: true,
    Terms: '**Net** 30',
    Notes: '<p>Thanks</p>',
    PaymentLink: 'https://example.com/pay',
  },
  ...{ Photo: 'logo.svg', Scan: 'logo.svg', Customer: { Name: 'Acme', Country: 'DE' } },
  ...{
    Lines: LINES,
    Line: LINES,
    Tags: [{ Name: 'New' }],
    Entry: [{ Date: '2026-03-02', Memo: 'Rent', Amount: 950 }],
  },
  ...{ Countries: [{ Code: 'DE', Name: 'Germany' }], Sizes: [{ Code: 'M', Label: 'Medium' }] },
  Sales: [{ Region: 'North', Month: 'March', Amount: 5 }],
  Month: [{ Name: 'March', Income: 5, Spending: 3 }],
};

/** A record for any XML example. */
export const RECORD = { ...FIELDS, entries: FIELDS.Entry };

const pages = (count) =>
  existing(
    Array.from({ length: count }, (_, index) => `Page ${index + 1}`),
    { tree: '/MediaBox[0 0 595 842]' },
  );
const field = (name, y) => `<</Type/Annot/Subtype/Widget/F 4/Rect[20 ${y} 180 ${y + 20}]/FT/Tx/T(${name})>>`;
const table = (name, field) =>
  `<document><table>{{TableStart:${name}}}<row><cell>${field}</cell></row>{{TableEnd:${name}}}</table></document>`;

const FILES = {
  ...Object.fromEntries(blocksOf('README.md').flatMap(({ file, code }) => (file ? [[file, code]] : []))),
  'statement.xml': '<document>{{GroupStart:accounts}}<p>{{CustomerID}}</p>{{GroupEnd:accounts}}</document>',
  'ledger.xml': table('entries', '{{Amount}}'),
  'report.xml': table('sales', '{{initials Name}} <badge>new</badge> <stars count="{{Stars}}"/>'),
  'parts/letterhead.xml': '<p>Acme</p>',
  'letter.docx': docx(p('Dear «Name»,')),
  'accounts.csv': 'CustomerID,Year\nC1,2026\n',
  'sales.csv': 'Name,Stars\nAcme Ltd,0\n',
  'staff.csv': 'Id,Name,Born,Pin\n7,Acme,1990-01-31,4821\n',
  'people.csv': 'Id,City\n7,Perth\n',
  'people.xlsx': workbook({
    People: [
      ['Id', 'Name'],
      [7, 'Acme'],
    ],
  }),
  'entries.jsonl': '{"Amount":950}\n',
  'orders.json': '[{"id":1,"customer":{"name":"Acme"},"total":11.9}]',
  'logo.svg': LOGO,
  'photos/7.jpg': LOGO,
  'fonts/Brand-Regular.woff2': FONT,
  'fonts/Brand-Bold.woff2': FONT,
  ...Object.fromEntries(
    ['letterhead', 'plans', 'terms', 'application', 'cover', 'report', 'offer'].map((name) => [
      `${name}.pdf`,
      pages(3),
    ]),
  ),
  'book.pdf': existing(['One'], {
    catalog: '/Outlines @outlines',
    objects: {
      outlines: '<</First @one/Last @one/Count 1>>',
      one: '<</Title(One)/Parent @outlines/Dest[@p1/Fit]>>',
    },
  }),
  'form.pdf': existing([{ entries: '/Annots[@city @name @total]' }], {
    catalog: '/AcroForm<</Fields[@city @name @total]/DA(/Helv 0 Tf 0 g)>>',
    objects: { city: field('City', 20), name: field('page1[0].f1_01[0]', 50), total: field('Total', 80) },
  }),
  // The names that a short program uses without saying where they come from.
  'given.mjs': `import { readFileSync } from 'node:fs';
    import { loadTemplate, render } from 'fanfold';
    const orders = [${JSON.stringify(RECORD)}];
    const [xml, logoBytes, fontBytes] = ['invoice.xml', 'logo.svg', 'fonts/Brand-Bold.woff2'].map((name) => readFileSync(name));
    Object.assign(globalThis, { render, orders, order: orders[0], data: orders, xml: String(xml), logoBytes, fontBytes });
    Object.assign(globalThis, { template: await loadTemplate('invoice.xml'), window: { open() {} } });`,
};

/** A user's project, with the package installed and the files above. */
export function projectFolder() {
  const folder = folderWith(FILES);
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(PROJECT, join(folder, 'node_modules/fanfold'));
  symlinkSync(CLI, join(folder, 'node_modules/.bin/fanfold'));
  const database = new Database(join(folder, 'shop.db'));
  database.exec(`create table accounts (CustomerID, Year); insert into accounts values ('C1', 2026);
    create table orders (id, year integer); insert into orders values (1, 2026)`);
  database.close();
  return folder;
}
