/**
 * The terms of an e-invoice (parties, lines, payment) as its template states them. The vocabulary says what
 * each means.
 */
import type { DateTime } from '../base/date-time.js';
import type { Decimal } from '../base/decimal.js';
import { FanfoldError } from '../base/diagnostics.js';
import type { InvoiceElement } from '../model/attachment.js';

export interface Term {
  readonly origin: InvoiceElement;
}

type Optional<Names extends string, Value> = { readonly [Name in Names]?: Value };
type Texts<Names extends string> = Optional<Names, string>;

export type Period = Term & Optional<'periodStart' | 'periodEnd', DateTime>;

export type Party = Term &
  Texts<'name' | 'tradingName' | 'id' | 'idScheme' | 'legalId' | 'legalIdScheme' | 'legalInfo'> &
  Texts<'vatId' | 'taxId' | 'contact' | 'phone' | 'email' | 'endpoint' | 'endpointScheme'> &
  Texts<'address' | 'address2' | 'address3' | 'postcode' | 'city' | 'region' | 'country'>;

export type Taxed = Term & { readonly vatRate?: Decimal; readonly vatCategory?: string };

export type Adjustment = Taxed &
  Optional<'amount' | 'percent' | 'base', Decimal> &
  Texts<'reason' | 'reasonCode'> & { readonly isCharge: boolean };

export type Line = Taxed &
  Period &
  Texts<'id' | 'description' | 'note' | 'sku' | 'buyerSku' | 'gtin' | 'unit'> &
  Texts<'orderLine' | 'accountingReference'> &
  Optional<'per' | 'amount', Decimal> & {
    readonly name: string;
    readonly quantity: Decimal;
    readonly price: Decimal;
    readonly adjustments: readonly Adjustment[];
  };

export type StatedVat = Term &
  Optional<'rate' | 'taxable' | 'amount', Decimal> &
  Texts<'category' | 'exemptionReason' | 'exemptionCode'>;

export type Payment = Term &
  Texts<'means' | 'description' | 'iban' | 'account' | 'accountName' | 'bic'> &
  Texts<'debtorIban' | 'mandate' | 'creditorId' | 'cardNumber' | 'cardHolder'>;

export type Invoice = Period &
  Optional<'lineTotal' | 'netTotal' | 'vatTotal' | 'amountDue', Decimal> &
  Optional<'paid' | 'rounding' | 'vatCurrencyTotal', Decimal> &
  Optional<'dueDate' | 'deliveryDate' | 'taxPointDate', DateTime> &
  Texts<'type' | 'paymentTerms' | 'paymentReference' | 'vatCurrency' | 'businessProcess'> &
  Texts<'buyerReference' | 'orderReference' | 'salesOrderReference' | 'contractReference'> &
  Texts<'despatchReference' | 'accountingReference'> & {
    readonly number: string;
    readonly date: DateTime;
    readonly currency: string;
    readonly total: Decimal;
    readonly seller: Party;
    readonly buyer: Party;
    readonly shipTo: Party | undefined;
    readonly payee: Party | undefined;
    readonly taxRepresentative: Party | undefined;
    readonly lines: readonly Line[];
    readonly adjustments: readonly Adjustment[];
    readonly vats: readonly StatedVat[];
    readonly payments: readonly Payment[];
    readonly preceding: readonly { readonly number: string; readonly date?: DateTime }[];
    readonly notes: readonly Texts<'value' | 'subject'>[];
  };

/** `rule` is the number that EN 16931 gives it, under which a recipient's validator would report it. */
export function invoiceError({ origin }: Term, message: string, rule?: string, hint?: string): FanfoldError {
  return new FanfoldError('invalid-invoice', `${message}${rule ? ` (EN 16931, ${rule})` : ''}.`, {
    location: origin.location,
    record: origin.record?.describe(),
    hint,
  });
}

const PARTY = ['name', 'country'];
/** By element: the attributes that must not be empty, and the rules that say so. */
const NEEDED: Readonly<Record<string, readonly [names: readonly string[], rules: readonly string[]]>> = {
  'e-invoice': [
    ['number', 'date', 'currency', 'total'],
    ['BR-02', 'BR-03', 'BR-05', 'BR-14'],
  ],
  seller: [PARTY, ['BR-06', 'BR-09']],
  buyer: [PARTY, ['BR-07', 'BR-11']],
  'ship-to': [['country'], ['BR-57']],
  payee: [['name'], ['BR-17']],
  'tax-representative': [
    [...PARTY, 'vatId'],
    ['BR-18', 'BR-20', 'BR-56'],
  ],
  'invoice-line': [
    ['quantity', 'name', 'price'],
    ['BR-22', 'BR-25', 'BR-26'],
  ],
  'preceding-invoice': [['number'], ['BR-55']],
};
/** People print these in groups, and in either case. */
const COMPACT = ['vatId', 'iban', 'debtorIban', 'bic', 'creditorId', 'country', 'cardNumber'];
const NOT_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

export const attributeName = (name: string): string =>
  name.replace(/[A-Z\d]/g, (letter) => `-${letter.toLowerCase()}`);

function termOf<T>(origin: InvoiceElement, more: object = {}): T {
  const values = { ...origin.values };
  const [names, rules] = NEEDED[origin.element] ?? [[], []];
  names.forEach((name, index) => {
    if (values[name] !== undefined) return;
    const hint =
      name === 'total' ? 'Give it the total as printed, which is checked against the lines.' : undefined;
    throw invoiceError({ origin }, `<${origin.element}> has no ${attributeName(name)}`, rules[index], hint);
  });
  for (const [name, value] of Object.entries(values)) {
    if (typeof value !== 'string') continue;
    const stray = NOT_XML.exec(value)?.[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    if (stray)
      throw invoiceError(
        { origin },
        `${attributeName(name)} holds the character U+${stray}, which XML cannot hold`,
      );
    values[name] = COMPACT.includes(name) ? value.replace(/\s/g, '').toUpperCase() : value.trim();
  }
  return { ...values, ...more, origin } as T;
}

function adjustmentsOf({ children }: InvoiceElement): Adjustment[] {
  return children
    .filter(({ element }) => element === 'allowance' || element === 'charge')
    .map((child) => termOf(child, { isCharge: child.element === 'charge' }));
}

export function invoiceOf(origin: InvoiceElement): Invoice {
  const named = (name: string): InvoiceElement[] => origin.children.filter(({ element }) => element === name);
  const all = (name: string): unknown[] => named(name).map((child) => termOf(child));
  const party = (name: string, rule?: string): Party | undefined => {
    const [first, second] = all(name) as Party[];
    if (second) throw invoiceError(second, `An e-invoice can have only one <${name}>`);
    if (!first && rule) throw invoiceError({ origin }, `The e-invoice has no <${name}>`, rule);
    return first;
  };
  const own = termOf<Invoice>(origin);
  const lines = named('invoice-line').map((line) => termOf(line, { adjustments: adjustmentsOf(line) }));
  const parts = {
    seller: party('seller', 'BR-06'),
    buyer: party('buyer', 'BR-07'),
    shipTo: party('ship-to'),
    payee: party('payee'),
    taxRepresentative: party('tax-representative'),
    lines,
    adjustments: adjustmentsOf(origin),
    vats: all('vat'),
    payments: all('payment'),
    preceding: all('preceding-invoice'),
    notes: all('invoice-note'),
  };
  if (lines.length === 0) throw invoiceError(own, 'The e-invoice has no <invoice-line>', 'BR-16');
  return { ...own, ...parts } as Invoice;
}
