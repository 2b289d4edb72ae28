import { copyFileSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { showcase } from '../readers/word/showcase.js';
import { PNG } from '../readers/word/support.js';
import { fanfold, folderWith, tool } from '../support/command.js';
import { corpusPath } from '../support/corpus.js';

const run = (cwd, ...args) => fanfold(args, { cwd, env: { SOURCE_DATE_EPOCH: '1772629500' } });
const pagesOf = (pdf) =>
  tool('pdftotext', ['-layout', '-', '-'], { input: pdf })
    .split('\f')
    .slice(0, -1)
    .map((page) => page.replace(/\s+/g, ' ').trim());

const pair = (name) => ({ Field1: `${name}a`, Field2: `${name}b` });
const region = (name) => [
  { ...pair(name), NestedRegion1: [pair(`${name}1`)], NestedRegion2: [pair(`${name}2`)] },
];
const named = (names) => [Object.fromEntries(names.split(',').map((name) => [name, `(${name})`]))];

/** Data, and some of what it must print. */
const CASES = {
  'aspose/customers-orders': [
    {
      Customers: [
        {
          CustomerName: 'Ann',
          Orders: [
            { ItemName: 'Cap', Quantity: 2 },
            { ItemName: 'Ball', Quantity: 1 },
          ],
        },
        { CustomerName: 'Bo', Orders: [] },
      ],
    },
    'Orders for Ann: Item Quantity Cap 2 Ball 1 Orders for Bo: Item Quantity',
  ],
  'aspose/fax': [
    named('SenderName,RecipientName,FaxNumber,PhoneNumber,Subject,Urgent,ForReview,PleaseComment,Body'),
    'Fax: (FaxNumber) Date: March 4, 2026',
  ],
  'aspose/invoice': [
    'aspose/invoice.xml',
    'Invoice 03/01/2010 To: 23 Nelson Street Howick Auckland 543 1234 Items Ordered: Item Name Price Quantity Sub Total BBQ Chicken Pizza $6.00 x1 $6.00 ' +
      '1.5 Litre Coke $4.00 x2 $8.00 Total Cost: $14.00 Thank you for your purchase\fInvoice 05/03/2010 To: 10 Parkville Avenue Pakuranga Auckland 548 7342 ' +
      'Items Ordered: Item Name Price Quantity Sub Total Hawaiian Pizza $4.00 x1 $4.00 Fries $1.00 x2 $2.00 Total Cost: $6.00',
  ],
  'aspose/nested-if': [[{ NetIncome: 18000 }, { NetIncome: 0 }], /\(surplus of 18000\$\)\f[^(]*$/],
  'aspose/nested-regions': [
    { ...pair('top'), Region1: region('r'), Region2: region('s') },
    'topa topb Inside region: ra rb Inside nested region: r1a r1b Inside region: ra rb Inside nested region: r2a r2b Inside region: sa sb',
  ],
  'aspose/northwind-employees': [
    {
      Employees: [
        {
          ...named('FirstName,LastName,Title,Address,City,Region,Country')[0],
          PhotoBLOB: Buffer.from(PNG).toString('base64'),
        },
      ],
    },
    'First Name: (FirstName) Last Name: (LastName)',
  ],
  'aspose/region-tables': [
    { A: [{ Value: 'a1' }, { Value: 'a2' }], B: [{ Value: 'b1' }] },
    'Table1 a1 a2 a1 a2 b1 b1 Table2 a1 a2 b1',
  ],
  'aspose/registration': ['aspose/registration.xml', 'Name: Sara Careira Santy ID: 4 Area: IT City: Miami'],
  'docx-mailmerge/merge_table_rows': [
    named('student_name,study_name,class_code,class_name,class_grade,thesis_grade'),
    '(class_grade) THESIS Final thesis (thesis_grade)',
  ],
  'docx-mailmerge/spaces': [
    named('Singleword,Hello world,More than one space'),
    '(Singleword) (Hello world) (More than one space)',
  ],
  'docx-mailmerge/winword2010': [
    named('Titel,Voornaam,Achternaam,Adresregel 1,Postcode,Plaats,Provincie,Land of regio'),
    '(Land of regio) Groningen, Dear (Voornaam),',
  ],
};

test('every document of the corpus has a case', () => {
  const all = readdirSync(corpusPath('docx'), { recursive: true }).filter((name) => name.endsWith('.docx'));
  expect(all.sort()).toEqual(
    [...Object.keys(CASES), 'aspose/northwind-orders'].map((name) => `${name}.docx`).sort(),
  );
});

test.each(Object.entries(CASES))(
  '%s prints its data and no field code, and its import the same file',
  (name, [data, expected]) => {
    const cwd = folderWith({ 'data.json': JSON.stringify(data) });
    const [path, source] = [
      corpusPath('docx', `${name}.docx`),
      typeof data === 'string' ? corpusPath('docx', data) : 'data.json',
    ];
    const { status, stdout, stderr } = run(cwd, 'render', path, '-d', source, '-o', '-', '-q');
    expect([status, stderr.match(/warning: (?!The font "Arial Black").*/g)]).toEqual([0, null]);
    const text = pagesOf(stdout).join('\f');
    expect(text).toMatch(expected);
    expect(text.replaceAll('a MERGEFIELD inside', '').replace('TableStart and TableEnd', '')).not.toMatch(
      /[«»{}]|MERGEF|Table(Start|End)/,
    );
    expect(run(cwd, 'import', path, '-o', 'out.xml').status).toBe(0);
    expect(run(cwd, 'render', 'out.xml', '-d', source, '-o', '-').stdout.equals(stdout)).toBe(true);
  },
);

test('northwind-orders prints every order from queries on Northwind', () => {
  const cwd = folderWith({
    'order.fanfold.xml': `<data>
      <source name="Records" from="orders" key="OrderID"/>
      <source name="Orders" where="OrderID = %Records.OrderID%" query="select o.*, c.CompanyName as Customers_CompanyName, c.Address, c.City,
          c.PostalCode, c.Country, e.FirstName || ' ' || e.LastName as SalesPerson, s.CompanyName as Shippers_CompanyName
        from orders o join customers c using (CustomerID) join employees e using (EmployeeID) join shippers s on s.ShipperID = o.ShipVia"/>
      <source name="OrderDetails" where="OrderID = %Records.OrderID%" query="select d.OrderID, d.ProductID, p.ProductName, d.Quantity, d.UnitPrice,
          d.Discount as Rate from order_details d join products p using (ProductID)">
        <computed name="Discount" value="{{mul Rate 100}}"/>
        <computed name="ExtendedPrice" value="{{round (mul UnitPrice Quantity (sub 1 Rate)) 2}}"/>
      </source>
    </data>`,
  });
  copyFileSync(corpusPath('docx/aspose/northwind-orders.docx'), join(cwd, 'order.docx'));
  const tables = readdirSync(corpusPath('northwind')).filter((name) => name.endsWith('.csv'));
  tool('sqlite3', [
    join(cwd, 'northwind.db'),
    ...tables.map((name) => `.import --csv "${corpusPath('northwind', name)}" ${name.slice(0, -4)}`),
  ]);
  const { stdout, stderr } = run(
    cwd,
    'render',
    'order.docx',
    '-d',
    'northwind.db',
    '-o',
    '-',
    '--strict',
    '-q',
  );
  expect(stderr).toBe('');
  const pages = pagesOf(stdout);
  const cents = [...pages.join(' ').matchAll(/% \$([\d,]+)\.(\d\d)/g)].map(([, whole, part]) =>
    Number(whole.replaceAll(',', '') + part),
  );
  expect([pages.length, cents.length, cents.reduce((sum, amount) => sum + amount)]).toEqual([
    830, 2155, 126_579_329,
  ]);
  expect(pages[2]).toMatch(
    /Hanari Carnes.*10250 HANAR Margaret.* 08-Jul-1996 05-Aug-1996 12-Jul-1996 United/,
  );
  expect(pages[2]).toContain('51 Manjimup Dried Apples 35 $42.40 15.00% $1,261.40');
});

/** The words that start with a capital, each with its page and its place. */
function landmarksOf(path) {
  const pages = tool('pdftotext', ['-bbox', path, '-']).split('<page ').slice(1);
  const words = pages.flatMap((page, number) =>
    [...page.matchAll(/xMin="(.*?)" yMin=".*?" xMax=".*?" yMax="(.*?)">([A-Z][a-z]+)</g)].map(
      ([, x, y, word]) => [`${number + 1} ${word}`, [Number(x), Number(y)]],
    ),
  );
  return new Map(words);
}

test('words lie where LibreOffice puts them, within a few points', () => {
  const documents = Object.entries(showcase(PNG));
  const cwd = folderWith();
  for (const [name, bytes] of documents) writeFileSync(join(cwd, `${name}.docx`), bytes);
  const files = documents.map(([name]) => `${name}.docx`);
  tool(
    'soffice',
    [
      `-env:UserInstallation=${pathToFileURL(join(cwd, 'profile'))}`,
      '--headless',
      '--convert-to',
      'pdf',
      ...files,
    ],
    { cwd },
  );
  for (const file of files) {
    expect(run(cwd, 'render', file, '-o', 'ours.pdf', '--strict').status).toBe(0);
    const [ours, theirs] = ['ours.pdf', `${basename(file, '.docx')}.pdf`].map((name) =>
      landmarksOf(join(cwd, name)),
    );
    const apart = [...theirs].filter(([word, [x, y]]) => {
      const [ourX, ourY] = ours.get(word) ?? [];
      return !(Math.abs(ourX - x) < 5 && Math.abs(ourY - y) < 5);
    });
    expect(theirs.size).toBeGreaterThan(5);
    expect(apart.map(([word, place]) => `${file} ${word} ${place} ${ours.get(word)}`)).toEqual([]);
  }
});
