/**
 * Writes an invoice as UN/CEFACT Cross Industry Invoice (CII) XML. The schema fixes the order of the
 * elements.
 */
import type { DateTime } from '../base/date-time.js';
import type { Decimal } from '../base/decimal.js';
import { escapeXml } from '../base/xml-text.js';
import { EN_16931, INVOICE_NAMESPACE } from './profiles.js';
import { endpointSchemeOf, meansOf } from './rules.js';
import type { SummedAdjustment, SummedLine, Sums, VatRow } from './sums.js';
import type { Invoice, Party, Payment, Period } from './terms.js';
import type { Vat } from './vat.js';

/** Lines of XML. An element that would be empty gives none. */
type Xml = readonly string[];
type Value = string | Decimal | undefined;

const STANDARD = 'urn:un:unece:uncefact:data:standard';
const NAMESPACES = {
  rsm: INVOICE_NAMESPACE,
  ram: `${STANDARD}:ReusableAggregateBusinessInformationEntity:100`,
  udt: `${STANDARD}:UnqualifiedDataType:100`,
  qdt: `${STANDARD}:QualifiedDataType:100`,
};
const GTIN_SCHEME = '0160';

const qualified = (name: string): string => (name.includes(':') ? name : `ram:${name}`);

function leaf(name: string, value: Value, attribute?: string, setting?: string): Xml {
  if (value === undefined) return [];
  const more = setting === undefined ? '' : ` ${attribute}="${escapeXml(setting)}"`;
  return [`<${qualified(name)}${more}>${escapeXml(value.toString())}</${qualified(name)}>`];
}

function group(name: string, ...content: (Xml | undefined)[]): Xml {
  const lines = content.flatMap((part) => part ?? []).map((line) => `  ${line}`);
  return lines.length === 0 ? [] : [`<${qualified(name)}>`, ...lines, `</${qualified(name)}>`];
}

function date(name: string, value: DateTime | undefined, inner = 'udt:DateTimeString'): Xml {
  const day = value && new Date(value.clock).toISOString().slice(0, 10).replaceAll('-', '');
  return group(name, leaf(inner, day, 'format', '102'));
}

const percentage = (rate: Decimal | undefined): Value => rate?.shift(2).trim();
const rateOf = ({ category, rate }: Vat): Xml =>
  leaf('RateApplicablePercent', category.rate === 'none' ? undefined : percentage(rate));
const tax = (name: string, vat: Vat): Xml =>
  group(name, leaf('TypeCode', 'VAT'), leaf('CategoryCode', vat.category.code), rateOf(vat));
const reference = (name: string, id: Value): Xml => group(name, leaf('IssuerAssignedID', id));
const account = (id: Value): Xml => group('ReceivableSpecifiedTradeAccountingAccount', leaf('ID', id));
const period = ({ periodStart, periodEnd }: Period): Xml =>
  group('BillingSpecifiedPeriod', date('StartDateTime', periodStart), date('EndDateTime', periodEnd));

function party(name: string, of: Party | undefined): Xml {
  if (!of) return [];
  return group(
    name,
    leaf(of.idScheme ? 'GlobalID' : 'ID', of.id, 'schemeID', of.idScheme),
    leaf('Name', of.name),
    leaf('Description', of.legalInfo),
    group(
      'SpecifiedLegalOrganization',
      leaf('ID', of.legalId, 'schemeID', of.legalIdScheme),
      leaf('TradingBusinessName', of.tradingName),
    ),
    group(
      'DefinedTradeContact',
      leaf('PersonName', of.contact),
      group('TelephoneUniversalCommunication', leaf('CompleteNumber', of.phone)),
      group('EmailURIUniversalCommunication', leaf('URIID', of.email)),
    ),
    group(
      'PostalTradeAddress',
      leaf('PostcodeCode', of.postcode),
      leaf('LineOne', of.address),
      leaf('LineTwo', of.address2),
      leaf('LineThree', of.address3),
      leaf('CityName', of.city),
      leaf('CountryID', of.country),
      leaf('CountrySubDivisionName', of.region),
    ),
    group('URIUniversalCommunication', leaf('URIID', of.endpoint, 'schemeID', endpointSchemeOf(of))),
    group('SpecifiedTaxRegistration', leaf('ID', of.vatId, 'schemeID', 'VA')),
    group('SpecifiedTaxRegistration', leaf('ID', of.taxId, 'schemeID', 'FC')),
  );
}

function adjustment({ stated, amount, base, vat }: SummedAdjustment): Xml {
  return group(
    'SpecifiedTradeAllowanceCharge',
    group('ChargeIndicator', leaf('udt:Indicator', String(stated.isCharge))),
    leaf('CalculationPercent', percentage(stated.percent)),
    leaf('BasisAmount', base),
    leaf('ActualAmount', amount),
    leaf('ReasonCode', stated.reasonCode),
    leaf('Reason', stated.reason),
    vat && tax('CategoryTradeTax', vat),
  );
}

function line({ stated, amount, vat, adjustments }: SummedLine, index: number): Xml {
  const { id = String(index + 1), unit = 'C62' } = stated;
  return group(
    'IncludedSupplyChainTradeLineItem',
    group(
      'AssociatedDocumentLineDocument',
      leaf('LineID', id),
      group('IncludedNote', leaf('Content', stated.note)),
    ),
    group(
      'SpecifiedTradeProduct',
      leaf('GlobalID', stated.gtin, 'schemeID', GTIN_SCHEME),
      leaf('SellerAssignedID', stated.sku),
      leaf('BuyerAssignedID', stated.buyerSku),
      leaf('Name', stated.name),
      leaf('Description', stated.description),
    ),
    group(
      'SpecifiedLineTradeAgreement',
      group('BuyerOrderReferencedDocument', leaf('LineID', stated.orderLine)),
      group(
        'NetPriceProductTradePrice',
        leaf('ChargeAmount', stated.price),
        leaf('BasisQuantity', stated.per, 'unitCode', unit),
      ),
    ),
    group('SpecifiedLineTradeDelivery', leaf('BilledQuantity', stated.quantity, 'unitCode', unit)),
    group(
      'SpecifiedLineTradeSettlement',
      tax('ApplicableTradeTax', vat),
      period(stated),
      adjustments.flatMap(adjustment),
      group('SpecifiedTradeSettlementLineMonetarySummation', leaf('LineTotalAmount', amount)),
      account(stated.accountingReference),
    ),
  );
}

function payment(of: Payment): Xml {
  return group(
    'SpecifiedTradeSettlementPaymentMeans',
    leaf('TypeCode', meansOf(of)),
    leaf('Information', of.description),
    group(
      'ApplicableTradeSettlementFinancialCard',
      leaf('ID', of.cardNumber),
      leaf('CardholderName', of.cardHolder),
    ),
    group('PayerPartyDebtorFinancialAccount', leaf('IBANID', of.debtorIban)),
    group(
      'PayeePartyCreditorFinancialAccount',
      leaf('IBANID', of.iban),
      leaf('AccountName', of.accountName),
      leaf('ProprietaryID', of.account),
    ),
    group('PayeeSpecifiedCreditorFinancialInstitution', leaf('BICID', of.bic)),
  );
}

function vatRow({ vat, taxable, amount, stated }: VatRow, taxPoint: DateTime | undefined): Xml {
  return group(
    'ApplicableTradeTax',
    leaf('CalculatedAmount', amount),
    leaf('TypeCode', 'VAT'),
    leaf('ExemptionReason', stated?.exemptionReason),
    leaf('BasisAmount', taxable),
    leaf('CategoryCode', vat.category.code),
    leaf('ExemptionReasonCode', stated?.exemptionCode?.toUpperCase() ?? vat.category.exemptionCode),
    date('TaxPointDate', taxPoint, 'udt:DateString'),
    rateOf(vat),
  );
}

function settlement(invoice: Invoice, { adjustments, breakdown, totals }: Sums): Xml {
  const { payments, currency, vatCurrency } = invoice;
  const has = (isCharge: boolean): boolean => adjustments.some(({ stated }) => stated.isCharge === isCharge);
  return group(
    'ApplicableHeaderTradeSettlement',
    leaf('CreditorReferenceID', payments[0]?.creditorId),
    leaf('PaymentReference', invoice.paymentReference),
    leaf('TaxCurrencyCode', vatCurrency),
    leaf('InvoiceCurrencyCode', currency),
    party('PayeeTradeParty', invoice.payee),
    payments.flatMap(payment),
    breakdown.flatMap((row, index) => vatRow(row, index === 0 ? invoice.taxPointDate : undefined)),
    period(invoice),
    adjustments.flatMap(adjustment),
    group(
      'SpecifiedTradePaymentTerms',
      leaf('Description', invoice.paymentTerms),
      date('DueDateDateTime', invoice.dueDate),
      leaf('DirectDebitMandateID', payments[0]?.mandate),
    ),
    group(
      'SpecifiedTradeSettlementHeaderMonetarySummation',
      leaf('LineTotalAmount', totals.lines),
      leaf('ChargeTotalAmount', has(true) ? totals.charges : undefined),
      leaf('AllowanceTotalAmount', has(false) ? totals.allowances : undefined),
      leaf('TaxBasisTotalAmount', totals.net),
      leaf('TaxTotalAmount', totals.vat, 'currencyID', currency),
      leaf('TaxTotalAmount', invoice.vatCurrencyTotal?.round(2), 'currencyID', vatCurrency),
      leaf('RoundingAmount', invoice.rounding?.round(2)),
      leaf('GrandTotalAmount', totals.total),
      leaf('TotalPrepaidAmount', invoice.paid?.round(2)),
      leaf('DuePayableAmount', totals.due),
    ),
    invoice.preceding.flatMap((earlier) =>
      group(
        'InvoiceReferencedDocument',
        leaf('IssuerAssignedID', earlier.number),
        date('FormattedIssueDateTime', earlier.date, 'qdt:DateTimeString'),
      ),
    ),
    account(invoice.accountingReference),
  );
}

function transaction(invoice: Invoice, sums: Sums): Xml {
  const delivery = group(
    'ApplicableHeaderTradeDelivery',
    party('ShipToTradeParty', invoice.shipTo),
    group('ActualDeliverySupplyChainEvent', date('OccurrenceDateTime', invoice.deliveryDate)),
    reference('DespatchAdviceReferencedDocument', invoice.despatchReference),
  );
  return group(
    'rsm:SupplyChainTradeTransaction',
    sums.lines.flatMap(line),
    group(
      'ApplicableHeaderTradeAgreement',
      leaf('BuyerReference', invoice.buyerReference),
      party('SellerTradeParty', invoice.seller),
      party('BuyerTradeParty', invoice.buyer),
      party('SellerTaxRepresentativeTradeParty', invoice.taxRepresentative),
      reference('SellerOrderReferencedDocument', invoice.salesOrderReference),
      reference('BuyerOrderReferencedDocument', invoice.orderReference),
      reference('ContractReferencedDocument', invoice.contractReference),
    ),
    // The schema wants this one even when it is empty.
    delivery.length > 0 ? delivery : ['<ram:ApplicableHeaderTradeDelivery/>'],
    settlement(invoice, sums),
  );
}

export function ciiOf(invoice: Invoice, sums: Sums): string {
  const lines = group(
    'rsm:CrossIndustryInvoice',
    group(
      'rsm:ExchangedDocumentContext',
      group('BusinessProcessSpecifiedDocumentContextParameter', leaf('ID', invoice.businessProcess)),
      group('GuidelineSpecifiedDocumentContextParameter', leaf('ID', EN_16931)),
    ),
    group(
      'rsm:ExchangedDocument',
      leaf('ID', invoice.number),
      leaf('TypeCode', invoice.type ?? '380'),
      date('IssueDateTime', invoice.date),
      invoice.notes.flatMap(({ value, subject }) =>
        value ? group('IncludedNote', leaf('Content', value), leaf('SubjectCode', subject)) : [],
      ),
    ),
    transaction(invoice, sums),
  );
  const namespaces = Object.entries(NAMESPACES).map(([prefix, name]) => ` xmlns:${prefix}="${name}"`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${lines.join('\n').replace('>', `${namespaces.join('')}>`)}\n`;
}
