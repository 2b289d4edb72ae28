import { failure } from '../../support/layout.js';
import { openPdf, pdfOf } from '../../support/pdf.js';

/** The files in a PDF as pdf.js finds them, as text by name. */
export async function filesIn(bytes) {
  const files = Object.values((await (await openPdf(bytes)).getAttachments()) ?? {});
  return Object.fromEntries(
    files.map(({ filename, content }) => [filename, Buffer.from(content).toString()]),
  );
}

export const SELLER = '<seller name="Smith &amp; Sons" country="DE" vat-id="DE 000 000 001"/>';
export const BUYER = '<buyer name="Buyer" country="FR"/>';
export const LINE = '<invoice-line name="Tea" quantity="2" price="50" vat-rate="19%"/>';

/** A template whose e-invoice is valid unless the parts given make it otherwise. */
export function invoice({
  head = 'total="119"',
  terms = 'due-date="2026-02-01"',
  seller = SELLER,
  buyer = BUYER,
  lines = LINE,
  more = '',
} = {}) {
  return `<document conformance="pdf/a-3b" currency="EUR"><e-invoice number="7" date="2026-01-02" ${terms} ${head}>
    ${seller}${buyer}${lines}${more}</e-invoice><p>Invoice</p></document>`;
}

export const xmlOf = async (...given) => (await filesIn(await pdfOf(...given)))['factur-x.xml'];
export const faultOf = (...given) => failure(pdfOf(...given));

/** The texts of the elements with this name. */
export const valuesOf = (xml, name) =>
  [...xml.matchAll(new RegExp(`<\\w+:${name}(?: [^>]*)?>([^<]*)</`, 'g'))].map(([, text]) => text);

/** Every attribute that an e-invoice takes, in one that is valid. */
export const EVERY_TERM = invoice({
  head: `type="corrected" currency="SEK" line-total="244.50" net-total="232.00" vat-total="44.75" total="276.75" paid="100"
    rounding="0.25" amount-due="177" payment-terms="30 days" payment-reference="RF7" buyer-reference="04011000-12345-03"
    order-reference="PO-1" sales-order-reference="SO-1" contract-reference="C-1" despatch-reference="D-1"
    accounting-reference="4400" delivery-date="2025-12-30" period-start="2025-12-01" period-end="2025-12-31"
    tax-point-date="2025-12-31" vat-currency="EUR" vat-currency-total="4.10" business-process="S1"`,
  seller: `<seller name="Seller" trading-name="Shop" id="4000001000005" id-scheme="0088" legal-id="000000000" legal-id-scheme="0002"
    vat-id="SE000000000001" tax-id="12/345" legal-info="Capital 1" address="A1" address-2="A2" address-3="A3" postcode="01234"
    city="Town" region="Shire" country="se" contact="Sales" phone="+46 0" email="s@example.com" endpoint="4000001000005"
    endpoint-scheme="0088"/>`,
  buyer: '<buyer name="Buyer" id="C-1" country="SE" endpoint="b@example.com"/>',
  lines: `<invoice-line id="A" name="Screws" description="M4" note="Boxed" sku="S-1" buyer-sku="B-1" gtin="4012345678901"
      quantity="2500" unit="piece" price="7.80" per="100" amount="179.50" vat-rate="25%" order-line="3" accounting-reference="4410"
      period-start="2025-12-01" period-end="2025-12-15">
      <allowance percent="10%" reason="Volume" reason-code="95"/><charge amount="4" reason="Packing"/>
    </invoice-line>
    <invoice-line name="Course" quantity="1" price="65" vat-category="exempt"/>`,
  more: `<ship-to name="Depot" country="SE"/><payee name="Factor" id="F-1" legal-id="1"/>
    <tax-representative name="Agent" vat-id="SE000000000002" country="SE"/>
    <allowance percent="20%" base="62.50" amount="12.50" reason="Loyalty" vat-rate="25%"/>
    <charge amount="12" reason="Freight" reason-code="FC" vat-rate="25%"/><allowance amount="12" reason="Grant" vat-category="exempt"/>
    <vat rate="25%" taxable="179" amount="44.75"/><vat category="exempt" exemption-reason="Education" exemption-code="VATEX-EU-132"/>
    <payment means="sepa-direct-debit" description="Debit" iban="DE52 0000 0000 0012 3456 78" account-name="Seller" bic="AAAADEFF"
      debtor-iban="DE52000000000012345678" mandate="M-1" creditor-id="DE98ZZZ09999999999" card-number="1234" card-holder="Buyer"/>
    <payment means="59" account="12345"/>
    <preceding-invoice number="6" date="2025-12-02"/><invoice-note value="Thanks" subject="AAI"/><invoice-note value=""/>`,
});
