import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  Cell,
  Document,
  Field,
  fromJsx,
  GroupRegion,
  P,
  Row,
  Table,
  TableRegion,
  useHelpers,
} from '../../../reconciler/index.js';
import { Decimal, openData } from '../../../src/index.js';
import { fileWith } from '../../data/support.js';
import { listOf, row, sheetOf, workbookOf } from './support.js';

const spaced = (text) => text.replace(/[\u00a0\u202f]/g, ' ');
const csv = (text, settings = {}) => openData(fileWith('Rows.csv', text), settings);
const serial = (day) => (Date.parse(day) - Date.parse('1899-12-30')) / 86_400_000;

test.each([
  'number X',
  'number X "#,##0.00"',
  'number X "000000"',
  'number X "0.##"',
  'number X "#,##0.0#;(#,##0.0#);–"',
  `number X "'No. 1: '0.0 'kg'"`,
  `number X '¤#,##0 "%"'`,
  `number X '0\\"'`,
  'percent X',
  'percent X "0.0"',
  'currency X',
  'currency X "JPY"',
  'currency X "CHF" accounting=true',
  'currency X decimals=3 display="code"',
  'wordFormat X number="$#,##0.00;($#,##0.00)"',
  'wordFormat X number="0.0%"',
])('{{%s}} is a number that shows as it prints', async (expression) => {
  const numbers = ['1234.5', '-1234.567', '0', '7', '0.075'].filter(
    (X) => X !== '0.075' || !expression.includes('0.#'),
  );
  const { cells } = await sheetOf(
    `<document currency="USD">${listOf([`{{${expression}}}`, `{{concat (${expression})}}`])}</document>`,
    {
      Rows: numbers.map((X) => ({ X })),
    },
  );
  numbers.forEach((X, index) => {
    const [cell, printed] = [cells[`A${index + 1}`], cells[`B${index + 1}`].value];
    expect([cell.value, spaced(cell.shown).replace(',', '')]).toEqual([
      Number(X),
      spaced(printed).replace(',', ''),
    ]);
  });
});

test.each([
  'date X',
  'date X "short"',
  'date X "full"',
  'date X "dd/MM/yy"',
  `date X "EEE d MMMM yyyy 'at' h:mm a"`,
  'date X "HH:mm:ss.SSS"',
  'wordFormat X date="dddd, d MMM yyyy"',
  'X',
])('{{%s}} is a date that shows as it prints', async (expression) => {
  const { cells } = await sheetOf(
    listOf([`{{${expression}}}`, `{{concat ${expression === 'X' ? 'X' : `(${expression})`}}}`]),
    {
      Rows: [{ X: '2026-03-04 18:00:00' }],
    },
  );
  expect([cells.A1.value, spaced(cells.A1.shown)]).toEqual([
    serial('2026-03-04') + 0.75,
    spaced(cells.B1.value),
  ]);
});

test('the locale places the currency and names the months, and the time zone sets the clock', async () => {
  const cells = ['{{currency X}}', '{{percent X}}', '{{date D "long"}}', '{{date D}}', '{{date D "\'Q\'Q"}}'];
  const sheet = await sheetOf(
    `<document locale="de-DE" currency="EUR" time-zone="Asia/Tokyo">${listOf(cells)}</document>`,
    {
      Rows: [{ X: '0.5', D: '2026-03-04T15:00:00Z' }],
    },
  );
  expect(Object.values(sheet.cells).map(({ value, code }) => [value, code])).toEqual([
    [0.5, '#,##0.00" €"'],
    [0.5, '0 %'],
    [serial('2026-03-05'), '[$-407]d". "mmmm yyyy'],
    [serial('2026-03-05'), 'dd\\.mm\\.yyyy'],
    ['Q1', 'General'],
  ]);
});

test('a name that only ends like an identifier keeps its amounts, and a code with a point stays text', async () => {
  const names = [
    'Paid on account',
    'Fee per PIN',
    'Total number',
    'Item No',
    'Version',
    'Ship to zip',
    'Mobile',
  ];
  const values = ['1500', '5', '12', '10.10', '1.25', '12345', '45.5'];
  const template = listOf(names.map((name) => `{{[${name}]}}`));
  const { rows } = await sheetOf(template, await csv(`${names}\n${values}\n`));
  expect(rows).toEqual([[1500, 5, 12, '10.10', '1.25', '12345', 45.5]]);
  const typed = [Object.fromEntries(names.map((name, index) => [name, Number(values[index])]))];
  expect((await sheetOf(template, { Rows: typed })).rows).toEqual([
    [1500, 5, 12, '10.1', '1.25', '12345', 45.5],
  ]);
});

test('a date stays text where Excel would take its month for minutes, or its minutes for a month', async () => {
  const cells = ['HH MM/dd', 'mm', 'HH:mm dd.MM.'].map((picture) => `{{wordFormat At date="${picture}"}}`);
  const { rows } = await sheetOf(listOf(cells), { Rows: [{ At: '2026-03-04 15:07' }] });
  expect(rows).toEqual([['15 03/04', '07', expect.any(Number)]]);
});

test('the target of a link is a valid URI', async () => {
  const Rows = [{ To: 'https://example.com/?a={1}|5%&b=%20' }];
  const { files } = await workbookOf(listOf(['<link href="{{To}}">a</link>']), { Rows });
  expect(Buffer.from(files['xl/worksheets/_rels/sheet1.xml.rels']).toString()).toContain(
    '"https://example.com/?a=%7B1%7D%7C5%25&amp;b=%20"',
  );
});

test('a column that comes out as both codes and amounts gets a warning', async () => {
  const { rows } = await sheetOf(listOf(['{{Account}}']), await csv('Account,B\n1500,a\n250.75,b\n'), {
    expected: ['"Account" is named like an identifier'],
  });
  expect(rows).toEqual([['1500'], [250.75]]);
  const phones = ['88.60.15.31', '(171) 555-7788', '5551234'];
  const Rows = phones.map((Phone) => ({ Phone }));
  expect((await sheetOf(listOf(['{{Phone}}']), { Rows })).rows.flat()).toEqual(phones);
});

test('a bare field has the type of its column, and identifiers stay text', async () => {
  const data = await csv(
    'OrderID;Post code;Zone;Call;Batch;Count;Price;Share;Day;Note\n' +
      '10248;12209;01;+4930123;12E3;1.200;1.234,50 €;12,5%;31.01.2026;5 boxes\n' +
      '10249;1010;12;+4930124;14E3;7;(3,00 €);7%;01.02.2026;7\n',
  );
  const names = [
    'OrderID',
    '[Post code]',
    'Zone',
    'Call',
    'Batch',
    'Count',
    'Price',
    'Share',
    'Day',
    'number OrderID "0"',
    'concat Count',
    '@number',
  ];
  const { rows, cells } = await sheetOf(listOf(names.map((name) => `{{${name}}}`)), data);
  expect(rows[0]).toEqual([
    '10248',
    '12209',
    '01',
    '+4930123',
    '12E3',
    1200,
    1234.5,
    0.125,
    serial('2026-01-31'),
    10248,
    '1.200',
    1,
  ]);
  expect([cells.G1.shown, cells.G2.shown, cells.H1.shown, cells.I1.shown]).toEqual([
    '1,234.50 €',
    '(3.00 €)',
    '12.5%',
    '2026-01-31',
  ]);
});

test('a leading zero is kept wherever it first comes', async () => {
  const { values } = await sheetOf(listOf(['{{Size}}']), await csv(`Size\n${'1\n'.repeat(12_000)}007\n`));
  expect([values.A12000, values.A12001]).toEqual([1, '007']);
});

test('values from a program keep their types', async () => {
  const Rows = [
    { Id: 5, N: 0.1 + 0.2, B: true, Big: 5n, D: new Date('2026-03-04'), Money: Decimal.parse('1.50') },
  ];
  const { rows, cells } = await sheetOf(listOf(Object.keys(Rows[0]).map((name) => `{{${name}}}`)), { Rows });
  expect([rows, cells.F1.shown]).toEqual([[['5', 0.1 + 0.2, true, 5, serial('2026-03-04'), 1.5]], '1.50']);
});

test('what Excel would change is text, with a warning', async () => {
  const cells = ['{{Long}}', '{{number Long}}', '{{number (div 1 3) "0.00"}}', '{{Old}}', '{{First}}'];
  const data = { Rows: [{ Long: '9007199254740993', Old: '1899-12-31', First: '1900-03-01' }] };
  const { rows } = await sheetOf(listOf(cells), data, {
    expected: ['15 digits', '15 digits', 'before March 1900'],
  });
  expect(rows).toEqual([['9007199254740993', '9,007,199,254,740,993', 0.333333333333333, '1899-12-31', 61]]);
});

test('a value is typed through spans, conditions and components, but not beside other text', async () => {
  const { rows } = await sheetOf(
    `<document currency="USD"><component name="money"><b>{{@props.of}}</b></component>
    ${listOf(['<b>{{X}}</b>', ' {{#if X}} {{currency X}} {{/if}} ', '<money of="{{currency X}}"/>', '{{X}} kg', '<p>{{X}}</p><p>{{X}}</p>', '<link href="https://example.com/{{Y}}">{{X}}</link>'])}
    </document>`,
    { Rows: [{ X: '2', Y: '3' }] },
  );
  expect(rows).toEqual([[2, 2, 2, '2 kg', '2\n2', 2]]);
});

test('a unit that the template writes beside a number becomes its format', async () => {
  const cells = [
    '${{X}}',
    '{{number X "0.0;(0.0)"}} €',
    '<b>{{X}}</b>%',
    'CHF {{X}}',
    'INV {{X}}',
    '${{Day}}',
  ];
  const sheet = await sheetOf(listOf(cells), { Rows: [{ X: '6.50', Day: '2026-01-01' }] });
  expect(Object.values(sheet.cells).map(({ value, shown }) => [value, shown])).toEqual([
    [6.5, '$6.50'],
    [6.5, '6.5 €'],
    [6.5, '6.50%'],
    [6.5, 'CHF 6.50'],
    ['INV 6.50', 'INV 6.50'],
    ['$2026-01-01', '$2026-01-01'],
  ]);
});

test('totals count in order, and start again with each record', async () => {
  const { sheets } = await workbookOf(
    `<document currency="USD">{{GroupStart:Accounts}}<table>
      <footer on="not-last">${row('Carried', '<total of="n"/>')}</footer><footer on="last">${row('Closing', '<total of="n" start="10" format="currency"/>')}</footer>
      {{TableStart:Rows}}${row('<tally name="n" value="{{X}}"/>{{X}}', '<total of="n"/>')}{{TableEnd:Rows}}
    </table>{{GroupEnd:Accounts}}</document>`,
    { Accounts: [{ Rows: [{ X: '0.1' }, { X: '0.2' }] }, { Rows: [{ X: 5 }] }] },
  );
  expect(sheets.map(({ rows }) => rows)).toEqual([
    [
      [0.1, 0.1],
      [0.2, 0.3],
      ['Closing', 10.3],
    ],
    [
      [5, 5],
      ['Closing', 15],
    ],
  ]);
  expect(sheets[0].cells.B3.shown).toBe('$10.30');
});

test('any text comes back as it was, and is never a formula', async () => {
  const pieces = fc.constantFrom(
    '=1+1',
    '@',
    '_x0041_',
    '_x005F',
    '_',
    'x000D_',
    '\0',
    '\x07',
    '\t',
    '\n',
    ' ',
    '<&">',
    '\ud83d',
    '😀',
    '\uffff',
    'é',
  );
  const texts = fc
    .sample(fc.array(pieces, { minLength: 1, maxLength: 5 }), { seed: 1, numRuns: 500 })
    .map((parts) => parts.join(''))
    .filter((text) => text.trim());
  const { files, sheets } = await workbookOf(listOf(['{{Text}}']), { Rows: texts.map((Text) => ({ Text })) });
  expect(sheets[0].rows.flat()).toEqual(texts);
  expect(Buffer.from(files['xl/worksheets/sheet1.xml']).toString()).not.toContain('<f>');
});

test('text too long for a cell goes on below, with no character cut in two', async () => {
  const Text = `${'a'.repeat(32_766)}😀${'b'.repeat(40_000)}`;
  const { rows } = await sheetOf(
    listOf(['{{X}}', '{{Text}}']),
    {
      Rows: [
        { X: 1, Text },
        { X: 2, Text: 'z' },
      ],
    },
    { expected: ['32,767'] },
  );
  expect(rows.map((cells) => cells.map((cell) => cell.length ?? cell))).toEqual([
    [1, 32_766],
    [32_767],
    [7235],
    [2, 1],
  ]);
  expect(
    rows
      .slice(0, 3)
      .map((cells) => cells.at(-1))
      .join(''),
  ).toBe(Text);
});

test('JSX gives the cells that XML gives', async () => {
  const data = () =>
    csv('OrderID;Zone;Count;Price;Day\n10248;01;1.200;0,50;31.01.2026\n10249;12;3;1.000,25;31.01.2025\n', {
      decimal: 'comma',
    });
  const cells = [
    'OrderID',
    'Zone',
    'Count',
    'currency Price',
    'mul Price Count',
    'date Day "d MMM"',
    'number Price "0.0"',
  ];
  const xml = `<document currency="EUR">${listOf(cells.map((cell) => `{{${cell}}}`))}<p>{{currency (sum "Rows" "Price")}}</p></document>`;
  const Sum = () => <P>{useHelpers().currency(useHelpers().sum('Rows', 'Price'))}</P>;
  const jsx = (
    <Document currency="EUR">
      <Table>
        <TableRegion name="Rows">
          {({ OrderID, Zone, Count, Price, Day }, { currency, mul, date }) => (
            <Row>
              {[
                OrderID,
                Zone,
                Count,
                currency(Price),
                mul(Price, Count),
                date(Day, 'd MMM'),
                <Field name="Price" format="0.0" />,
              ].map((content, index) => (
                <Cell key={index}>{content}</Cell>
              ))}
            </Row>
          )}
        </TableRegion>
      </Table>
      <Sum />
    </Document>
  );
  const [ours, theirs] = [await sheetOf(fromJsx(jsx), await data()), await sheetOf(xml, await data())];
  expect(ours.cells).toEqual(theirs.cells);
  expect(ours.rows).toEqual([
    ['10248', '01', 1200, 0.5, 600, serial('2026-01-31'), 0.5],
    ['10249', '12', 3, 1000.25, 3000.75, serial('2025-01-31'), 1000.25],
    [1000.75],
  ]);
});

test('in JSX, text is looked for in nested records, and one that two values share takes neither', async () => {
  const jsx = (
    <Document currency="USD">
      <GroupRegion name="Orders">
        {({ Customer, Lines }, { currency, date }) => (
          <Table>
            {Lines.map(({ Price, Day, Weight }, index) => (
              <Row key={index}>
                {[Customer.Zip, index + 1, Weight, currency(Price), date(Day, 'd MMM')].map(
                  (content, key) => (
                    <Cell key={key}>{content}</Cell>
                  ),
                )}
              </Row>
            ))}
          </Table>
        )}
      </GroupRegion>
    </Document>
  );
  const Lines = [
    { Price: '1.004', Day: '2025-03-04', Weight: '1,5' },
    { Price: '0.996', Day: '2026-03-04', Weight: '1.250' },
  ].map((line) => ({ ...line, Price: Decimal.parse(line.Price) }));
  const { rows } = await sheetOf(fromJsx(jsx), { Orders: [{ Customer: { Zip: '12209' }, Lines }] });
  expect(rows).toEqual([
    ['12209', 1, 1.5, 1, '4 Mar'],
    ['12209', 2, 1250, 1, '4 Mar'],
  ]);
});
