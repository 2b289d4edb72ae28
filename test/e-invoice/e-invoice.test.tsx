import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  Allowance,
  Buyer,
  Document,
  EInvoice,
  InvoiceLine,
  P,
  Seller,
  TableRegion,
  useHelpers,
} from '../../reconciler/index.js';
import { loadTemplate, openData, renderEach } from '../../src/index.js';
import { bytesOf, fixClock } from '../reconciler/support.js';
import {
  BUYER,
  EVERY_TERM,
  faultOf,
  filesIn,
  invoice,
  LINE,
  SELLER,
  valuesOf,
  xmlOf,
} from '../render/attachments/support.js';
import { callFanfold } from '../support/call.js';
import { folderWith, PROJECT } from '../support/command.js';
import { openPdf, pdfOf, textsOf } from '../support/pdf.js';

fixClock();

const line = (attributes, inside = '') => `<invoice-line name="Tea" ${attributes}>${inside}</invoice-line>`;
const untaxed = (category) => ({
  head: 'total="100"',
  lines: line(`quantity="1" price="100" vat-category="${category}"`),
});
const ready = (attributes) =>
  `<document conformance="pdf/a-3b"><e-invoice ${attributes}/><p>x</p></document>`;

test('the starter gives an invoice, an intra-community supply and a credit note, each with its printed total', async () => {
  const template = await loadTemplate(join(PROJECT, 'templates/e-invoice.xml'));
  const found = [];
  for await (const { job } of renderEach(template, await openData(template.sample), { strict: true })) {
    const bytes = await job.toBytes();
    const xml = (await filesIn(bytes))['factur-x.xml'];
    const [total] = valuesOf(xml, 'GrandTotalAmount');
    expect((await textsOf(bytes))[0].replaceAll(',', '')).toContain(`Total €${total}`);
    found.push([
      valuesOf(xml, 'TypeCode')[0],
      total,
      valuesOf(xml, 'CalculatedAmount'),
      valuesOf(xml, 'ExemptionReasonCode'),
    ]);
  }
  expect(found).toEqual([
    ['380', '1265.39', ['59.36', '57.17'], []],
    ['380', '969.10', ['0.00'], ['VATEX-EU-IC']],
    ['381', '41.41', ['2.71'], []],
  ]);
});

test('every value given comes out in the XML', async () => {
  const xml = await xmlOf(EVERY_TERM);
  const spelledOtherwise = /^(conformance|currency|type|means|unit|(vat-)?category|country|iban)$/;
  for (const [, name, value] of EVERY_TERM.matchAll(/([\w-]+)="([^"]+)"/g)) {
    const written = /\bdate|period/.test(name) ? value.replaceAll('-', '') : value.replace('%', '');
    if (!spelledOtherwise.test(name))
      expect(xml, name).toMatch(new RegExp(`[>"]${written.replace('+', '\\+')}(\\.00)?[<"]`));
  }
  expect(valuesOf(xml, 'BasisAmount')).toEqual(['195.00', '179.00', '53.00', '62.50']);
  expect(valuesOf(xml, 'Content')).toEqual(['Thanks', 'Boxed']);
});

test('the XMP names the file and its profile', async () => {
  const { metadata } = await (await openPdf(await pdfOf(invoice()))).getMetadata();
  const names = [
    'fx:documenttype',
    'fx:documentfilename',
    'fx:version',
    'fx:conformancelevel',
    'pdfaid:part',
  ];
  expect(names.map((name) => metadata.get(name))).toEqual([
    'INVOICE',
    'factur-x.xml',
    '1.0',
    'EN 16931',
    '3',
  ]);
});

test('text stays text, and numbers and dates are read as their columns write them', async () => {
  const cwd = folderWith({ 'd.csv': 'Item;Count;Price;Rate;Day\n"<b> & ""]]>";1.000;0,1;5,5;31.01.2026\n' });
  const lines = '<invoice-line name="{{Item}}" quantity="{{Count}}" price="{{Price}}" vat-rate="{{Rate}}%"/>';
  const template = invoice({ head: 'total="105.5"', terms: 'due-date="{{Day}}"', lines });
  const xml = await xmlOf(template, await openData(join(cwd, 'd.csv'), { decimal: 'comma' }));
  expect(
    ['Name', 'BilledQuantity', 'RateApplicablePercent', 'DateTimeString'].map((name) => valuesOf(xml, name)),
  ).toEqual([
    ['&lt;b&gt; &amp; &quot;]]&gt;', 'Smith &amp; Sons', 'Buyer'],
    ['1000'],
    ['5.5', '5.5'],
    ['20260102', '20260131'],
  ]);
});

test('an instant has the day of the time zone in force', async () => {
  const template = invoice({ terms: 'due-date="2026-01-31T23:30:00Z"' }).replace(
    'currency=',
    'time-zone="Europe/Berlin" currency=',
  );
  expect(valuesOf(await xmlOf(template), 'DateTimeString')[1]).toBe('20260201');
});

test('a line may be rounded once or after each step, and no further', async () => {
  const lines = (amount) =>
    line(
      `quantity="1" price="10.05" amount="${amount}" vat-category="zero"`,
      '<allowance percent="10%" reason="D"/>',
    );
  for (const [amount, allowance] of [
    ['9.04', '1.01'],
    ['9.05', '1.00'],
  ]) {
    const xml = await xmlOf(invoice({ head: `total="${amount}"`, lines: lines(amount) }));
    expect(['GrandTotalAmount', 'ActualAmount'].flatMap((name) => valuesOf(xml, name))).toEqual([
      amount,
      allowance,
    ]);
  }
  expect((await faultOf(invoice({ lines: lines('9.06') }))).message).toBe(
    'amount is 9.06, but 1 × 10.05 comes to 10.05 - 1.01 = 9.04.',
  );
});

test('VAT that was rounded line by line is an error that shows the sums', async () => {
  const lines = line('quantity="1" price="0.13" vat-rate="19%"').repeat(3);
  expect(await faultOf(invoice({ head: 'total="0.45"', lines }))).toMatchObject({
    code: 'invalid-invoice',
    message: 'total is 0.45, but the net total and the VAT come to 0.39 + 0.07 = 0.46 (EN 16931, BR-CO-15).',
    hint: expect.stringContaining('0.13 + 0.13 + 0.13 = 0.39; 19% of 0.39 is 0.07'),
  });
});

test.each([
  ['BR-CO-10', { head: 'total="119" line-total="99"' }],
  ['BR-CO-13', { head: 'total="119" net-total="100"', more: '<charge amount="1" reason="Post"/>' }],
  ['BR-CO-14', { head: 'total="119" vat-total="19.01"' }],
  ['BR-CO-16', { head: 'total="119" paid="19" amount-due="119"' }],
  ['BR-CO-17', { more: '<vat rate="19%" amount="19.01"/>' }],
  ['BR-S-08', { more: '<vat rate="19%" taxable="99"/>' }],
  ['BR-S-08', { more: '<vat rate="7%" taxable="1"/>' }],
  ['BR-DEC', { head: 'total="119" paid="0.005"' }],
  ['BR-14', { head: '' }],
  ['BR-06', { seller: '' }],
  ['BR-11', { buyer: '<buyer name="B" country=""/>' }],
  ['BR-16', { lines: '' }],
  ['BR-17', { more: '<payee name="Smith &amp; Sons"/>' }],
  ['BR-27', { lines: line('quantity="1" price="-1" vat-rate="19%"') }],
  ['BR-29', { head: 'total="119" period-start="2026-01-02" period-end="2026-01-01"' }],
  ['BR-33', { more: '<allowance amount="0"/>' }],
  ['BR-44', { lines: line('quantity="2" price="50" vat-rate="19%"', '<charge amount="0"/>') }],
  [
    'BR-37',
    {
      lines: LINE + line('quantity="1" price="0" vat-rate="7%"'),
      more: '<charge amount="1" reason="Post"/>',
    },
  ],
  ['BR-49', { more: '<payment/>' }],
  ['BR-51', { more: '<payment means="card" card-number="4111 1111 1111 1111"/>' }],
  ['BR-53', { head: 'total="119" vat-currency="SEK"' }],
  ['BR-61', { more: '<payment means="transfer"/>' }],
  ['BR-63', { buyer: '<buyer name="B" country="FR" endpoint="123"/>' }],
  ['BR-CL-04', { head: 'total="119" currency="EUX"' }],
  ['BR-CL-14', { buyer: '<buyer name="B" country="UK"/>' }],
  ['BR-CO-04', { lines: line('quantity="1" price="1" vat-rate="0%"') }],
  ['BR-CO-09', { seller: '<seller name="S" country="DE" vat-id="123"/>' }],
  ['BR-CO-25', { terms: '' }],
  ['BR-CO-26', { seller: '<seller name="S" country="DE" tax-id="1"/>' }],
  ['BR-S-02', { seller: '<seller name="S" country="DE" id="1"/>' }],
  ['BR-S-05', untaxed('standard')],
  ['BR-Z-05', { lines: line('quantity="1" price="1" vat-rate="7%" vat-category="zero"') }],
  ['BR-S-10', { more: '<vat rate="19%" exemption-reason="None"/>' }],
  ['BR-E-10', untaxed('exempt')],
  ['BR-AE-02', untaxed('reverse-charge')],
  ['BR-G-02', { ...untaxed('export'), seller: '<seller name="S" country="DE" id="1" tax-id="1"/>' }],
  ['BR-IC-11', { ...untaxed('K'), buyer: '<buyer name="B" country="FR" vat-id="FR1"/>' }],
  [
    'BR-IC-12',
    {
      ...untaxed('K'),
      terms: 'payment-terms="Now" delivery-date="2026-01-01"',
      buyer: '<buyer name="B" country="FR" vat-id="FR1"/>',
    },
  ],
  ['BR-O-02', untaxed('not-subject')],
  ['1900%', { lines: line('quantity="1" price="1" vat-rate="19"') }],
  ['check digits', { more: '<payment iban="DE53000000000012345678"/>' }],
  ['only one <seller>', { seller: SELLER + SELLER }],
  [
    'has the VAT of that line',
    {
      lines: line('quantity="2" price="50" vat-rate="19%"', '<charge amount="0" reason="R" vat-rate="7%"/>'),
    },
  ],
  ['account-name needs iban or account', { more: '<payment means="cash" account-name="S"/>' }],
])('%s', async (rule, parts) => {
  const { code, message, location } = await faultOf(invoice(parts));
  expect([code, message, location.line]).toEqual([
    'invalid-invoice',
    expect.stringContaining(rule),
    expect.any(Number),
  ]);
});

test('a character that XML cannot hold is refused, with its record', async () => {
  const lines = `{{TableStart:Lines}}${line('note="{{Note}}" quantity="2" price="50" vat-rate="19%"')}{{TableEnd:Lines}}`;
  expect(await faultOf(invoice({ lines }), { Lines: [{ Note: 'a\u0007' }] })).toMatchObject({
    message: expect.stringContaining('U+0007'),
    record: { region: 'Lines', number: 1 },
  });
});

test('what is not subject to VAT has no rate', async () => {
  const xml = await xmlOf(
    invoice({ ...untaxed('not-subject'), seller: '<seller name="S" country="DE" id="1"/>' }),
  );
  expect([valuesOf(xml, 'RateApplicablePercent'), valuesOf(xml, 'ExemptionReasonCode')]).toEqual([
    [],
    ['VATEX-EU-O'],
  ]);
});

test('a file holds one e-invoice, which may stand outside the group of its record', async () => {
  const template = `<document conformance="pdf/a-3b" currency="EUR">
    <e-invoice number="{{No}}" date="2026-01-02" payment-terms="Now" total="119">${SELLER}${BUYER}
      {{TableStart:Lines}}${LINE}{{TableEnd:Lines}}</e-invoice>
    {{GroupStart:Order}}<section>{{No}}</section><section>Terms</section>{{GroupEnd:Order}}</document>`;
  const orders = ['A', 'B'].map((No) => ({ No, Lines: [{ Sku: 1 }] }));
  expect(valuesOf(await xmlOf(template, orders.slice(1)), 'ID')[1]).toBe('B');
  expect(await faultOf(template, orders)).toMatchObject({
    record: { number: 2 },
    hint: expect.stringContaining('-o'),
  });
});

test('it needs PDF/A-3', async () => {
  expect(await faultOf(invoice().replace('a-3b', 'a-2b'))).toMatchObject({ code: 'conformance' });
});

test.each([
  ['urn:factur-x.eu:1p0:minimum', 'MINIMUM', 'factur-x.xml', '1.0'],
  ['urn:factur-x.eu:1p0:basicwl', 'BASIC WL', 'factur-x.xml', '1.0'],
  ['urn:cen.eu:en16931:2017#compliant#urn:factur-x.eu:1p0:basic', 'BASIC', 'factur-x.xml', '1.0'],
  ['urn:cen.eu:en16931:2017#conformant#urn:factur-x.eu:1p0:extended', 'EXTENDED', 'factur-x.xml', '1.0'],
  [
    'urn:cen.eu:en16931:2017#compliant#urn:xeinkauf.de:kosit:xrechnung_3.0',
    'XRECHNUNG',
    'xrechnung.xml',
    '3.0',
  ],
])('ready XML that follows %s is embedded unchanged', async (guideline, level, name, version) => {
  const Xml = (await xmlOf(EVERY_TERM)).replace('urn:cen.eu:en16931:2017', guideline);
  const bytes = await pdfOf(ready('xml="{{Xml}}"'), { Xml });
  const { metadata } = await (await openPdf(bytes)).getMetadata();
  expect(await filesIn(bytes)).toEqual({ [name]: Xml });
  expect(['conformancelevel', 'documentfilename', 'version'].map((key) => metadata.get(`fx:${key}`))).toEqual(
    [level, name, version],
  );
});

test.each([
  [
    '>119.00</ram:Grand',
    '>120.00</ram:Grand',
    'GrandTotalAmount of 120.00, but the net total and the VAT come to 100.00 + 19.00 = 119.00',
  ],
  ['>100.00</ram:LineTotal', '>90.00</ram:LineTotal', 'BR-CO-10'],
  ['>19.00</ram:Calc', '>18.00</ram:Calc', 'BR-CO-14'],
  ['>19.00</ram:Calc', '>19,00</ram:Calc', 'not a number'],
  ['en16931:2017', 'other', 'no profile of Factur-X'],
  ['CrossIndustryInvoice:100', 'ubl', 'not a Cross Industry Invoice'],
  ['</rsm:CrossIndustryInvoice>', '', 'not well-formed'],
  ['UTF-8"?>', 'ISO-8859-1"?>', 'is UTF-8'],
  ['?>', '?><!DOCTYPE x>', 'DOCTYPE'],
])('ready XML with %s as %s is refused', async (from, to, message) => {
  const Xml = (await xmlOf(invoice())).replace(from, to);
  expect((await faultOf(ready('xml="{{Xml}}"'), { Xml })).message).toContain(message);
});

test('JSX gives the same XML, with a region or a list', async () => {
  const cwd = folderWith({ 'Lines.csv': 'Item;Count;Price;Off\nTea;1.000;0,10;10%\nCups;2;5,00;0%\n' });
  const data = await openData(cwd, { decimal: 'comma' });
  const lines = `{{TableStart:Lines}}<invoice-line name="{{Item}}" quantity="{{Count}}" price="{{Price}}" vat-rate="19%">
    <allowance percent="{{Off}}" reason="Discount"/></invoice-line>{{TableEnd:Lines}}`;
  const lineOf = ({ Item, Count, Price, Off }) => (
    <InvoiceLine key={Item} name={Item} quantity={Count} price={Price} vatRate="19%">
      <Allowance percent={Off} reason="Discount" />
    </InvoiceLine>
  );
  const Listed = () => useHelpers().records('Lines').map(lineOf);
  const jsx = (content) => (
    <Document conformance="pdf/a-3b" currency="EUR">
      <EInvoice number={7} date={new Date('2026-01-02')} dueDate="2026-02-01" total={119}>
        <Seller name="Smith & Sons" country="DE" vatId="DE000000001" />
        <Buyer name="Buyer" country="FR" />
        {content}
      </EInvoice>
      <P>Invoice</P>
    </Document>
  );
  const expected = { 'factur-x.xml': await xmlOf(invoice({ lines }), data) };
  const Lines = [
    { Item: 'Tea', Count: 1000, Price: '0.10', Off: '10%' },
    { Item: 'Cups', Count: 2, Price: '5.00', Off: '0%' },
  ];
  expect(await filesIn(await bytesOf(jsx(<TableRegion name="Lines">{lineOf}</TableRegion>), data))).toEqual(
    expected,
  );
  expect(await filesIn(await bytesOf(jsx(<Listed />), { Lines }))).toEqual(expected);
});

test('check reports each record whose totals are wrong, and a missing file', async () => {
  const template = invoice({ head: 'total="{{Total}}"' }).replace('<p>', '<attachment src="{{File}}"/><p>');
  const cwd = folderWith({ 't.xml': template, 'd.csv': 'Total,File\n118,\n119,gone.txt\n120,\n' });
  const { status, stderr } = await callFanfold(['check', 't.xml', '-d', 'd.csv'], { cwd });
  expect(status).toBe(1);
  for (const text of ['total is 118.00', 'gone.txt']) expect(stderr).toContain(text);
});

test.each(['{{number Net}}', '{{default (number Net) 0}}', '{{#if Net}}{{currency Net}}{{/if}}'])(
  'an amount that is formatted for print, and so could be misread, is refused: %s',
  async (price) => {
    const lines = `<invoice-line name="Tea" quantity="1" price="${price}" vat-category="zero"/>`;
    const error = await faultOf(invoice({ head: 'total="1"', lines }), [{ Net: 1000 }], { locale: 'de-DE' });
    expect(error.message).toBe('price takes a number, and not one formatted for print.');
  },
);
