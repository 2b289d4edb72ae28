/** The business rules of EN 16931 that are neither arithmetic nor kept by the way the XML is built. */
import { quote } from '../base/diagnostics.js';
import { isCountry, isCurrency, isIban } from './codes.js';
import type { Sums, VatRow } from './sums.js';
import {
  attributeName,
  invoiceError,
  type Invoice,
  type Party,
  type Payment,
  type Period,
  type Term,
} from './terms.js';
import { describeVat } from './vat.js';

const TRANSFERS = ['30', '58'];
const MOST_CARD_DIGITS = 10;
/** Each of these is written only as a part of another term. */
const PARTS_OF: Readonly<Record<string, readonly string[]>> = {
  accountName: ['iban', 'account'],
  cardHolder: ['cardNumber'],
};

export const meansOf = ({ means, iban, account }: Payment): string | undefined =>
  means ?? ((iban ?? account) ? '30' : undefined);

export const endpointSchemeOf = ({ endpoint, endpointScheme }: Party): string | undefined =>
  endpointScheme ?? (endpoint?.includes('@') ? 'EM' : undefined);

function checkParts(term: Term): void {
  const { values } = term.origin;
  for (const [part, wholes] of Object.entries(PARTS_OF)) {
    if (values[part] && !wholes.some((whole) => values[whole]))
      throw invoiceError(term, `${attributeName(part)} needs ${wholes.map(attributeName).join(' or ')}`);
  }
}

function checkParty(party: Party | undefined): void {
  if (!party) return;
  const { country, vatId, endpoint, origin } = party;
  if (country && !isCountry(country)) {
    const hint = 'It is the two-letter code of ISO 3166, such as DE, FR, GB or GR.';
    throw invoiceError(
      party,
      `${quote(String(origin.values.country))} is not the code of a country`,
      'BR-CL-14',
      hint,
    );
  }
  if (vatId && !isCountry(vatId.slice(0, 2)) && !vatId.startsWith('EL')) {
    const hint = origin.element === 'seller' ? 'A local tax number goes in tax-id.' : undefined;
    throw invoiceError(
      party,
      `The vat-id ${quote(vatId)} does not start with the code of a country`,
      'BR-CO-09',
      hint,
    );
  }
  if (endpoint && !endpointSchemeOf(party))
    throw invoiceError(
      party,
      'endpoint needs an endpoint-scheme',
      origin.element === 'seller' ? 'BR-62' : 'BR-63',
    );
}

function checkPeriod(period: Period, rule: string): void {
  const { periodStart: start, periodEnd: end } = period;
  if (start && end && end.clock < start.clock)
    throw invoiceError(period, `The period ends on ${end}, before it starts on ${start}`, rule);
}

function checkPayment(payment: Payment, first: Payment): void {
  const { iban, account, cardNumber } = payment;
  const means = meansOf(payment);
  if (!means) throw invoiceError(payment, '<payment> has no means', 'BR-49');
  if (iban && account)
    throw invoiceError(payment, 'A payment has an iban or an account, not both', 'BR-CO-27');
  if (TRANSFERS.includes(means) && !iban && !account)
    throw invoiceError(payment, 'A transfer needs an iban or an account', 'BR-61');
  for (const number of [iban, payment.debtorIban]) {
    if (number && !isIban(number))
      throw invoiceError(payment, `${quote(number)} is not an IBAN: its form or its check digits are wrong`);
  }
  // The number is not repeated in the message, which may end up in a log.
  if (cardNumber && cardNumber.length > MOST_CARD_DIGITS)
    throw invoiceError(
      payment,
      'card-number shows too much of the card',
      'BR-51',
      'Give its last four digits.',
    );
  checkParts(payment);
  const varies = (['mandate', 'creditorId'] as const).find(
    (name) => payment[name] && payment[name] !== first[name],
  );
  if (means !== meansOf(first) || varies) {
    const hint = 'Several <payment> elements may name several accounts.';
    throw invoiceError(
      payment,
      `An e-invoice has one ${varies ? attributeName(varies) : 'means'} of payment`,
      undefined,
      hint,
    );
  }
}

function checkVat(invoice: Invoice, { vat, stated, first }: VatRow, rows: number): void {
  const { seller, buyer, taxRepresentative, shipTo } = invoice;
  const { code, rules, exempt, exemptionCode } = vat.category;
  const what = `An invoice with ${describeVat(vat)}`;
  const reason = stated?.exemptionReason ?? stated?.exemptionCode;
  if (!exempt && reason)
    throw invoiceError(stated!, `There is no exemption from ${describeVat(vat)}`, `${rules}-10`);
  if (exempt && !reason && !exemptionCode) {
    const hint = 'Add <vat category="exempt" exemption-reason="…"/> to the e-invoice.';
    throw invoiceError(stated ?? first, `${what} needs the reason`, `${rules}-10`, hint);
  }
  if (stated?.exemptionCode && !/^VATEX-[A-Z]{2}-[A-Z\d-]+$/i.test(stated.exemptionCode))
    throw invoiceError(stated, `${quote(stated.exemptionCode)} is not a code of the VATEX list`, 'BR-CL-22');

  if (code === 'O') {
    const registered = [seller, taxRepresentative, buyer].find((party) => party?.vatId);
    if (registered) throw invoiceError(registered, `${what} must not show a vat-id`, 'BR-O-02');
    if (rows > 1) throw invoiceError(first, `${what} can have no other category`, 'BR-O-11');
    return;
  }
  const crossesBorder = code === 'K' || code === 'G';
  if (!seller.vatId && !taxRepresentative && (crossesBorder || !seller.taxId))
    throw invoiceError(
      seller,
      `${what} needs the seller's vat-id${crossesBorder ? '' : ' or tax-id'}`,
      `${rules}-02`,
    );
  if ((code === 'K' || (code === 'AE' && !buyer.legalId)) && !buyer.vatId)
    throw invoiceError(
      buyer,
      `${what} needs the buyer's vat-id${code === 'K' ? '' : ' or legal-id'}`,
      `${rules}-02`,
    );
  if (code !== 'K') return;
  if (!(invoice.deliveryDate ?? invoice.periodStart ?? invoice.periodEnd))
    throw invoiceError(invoice, `${what} needs a delivery-date or a period`, 'BR-IC-11');
  if (!shipTo) throw invoiceError(invoice, `${what} needs <ship-to> with its country`, 'BR-IC-12');
}

export function checkRules(invoice: Invoice, { breakdown, totals }: Sums): void {
  const { seller, buyer, shipTo, payee, taxRepresentative, currency, vatCurrency, payments } = invoice;
  [seller, buyer, shipTo, payee, taxRepresentative].forEach(checkParty);
  if (!(seller.id ?? seller.legalId ?? seller.vatId))
    throw invoiceError(seller, 'The seller needs a vat-id, a legal-id or an id', 'BR-CO-26');
  if (payee?.name === seller.name)
    throw invoiceError(payee!, 'A payee is named only if it is not the seller', 'BR-17');
  if (!isCurrency(currency)) throw invoiceError(invoice, `There is no currency ${currency}`, 'BR-CL-04');
  if (vatCurrency && !isCurrency(vatCurrency))
    throw invoiceError(invoice, `There is no currency ${vatCurrency}`, 'BR-CL-05');
  if (vatCurrency === currency || !vatCurrency !== !invoice.vatCurrencyTotal)
    throw invoiceError(
      invoice,
      'vat-currency is a second currency, and goes with vat-currency-total',
      'BR-53',
    );
  if (totals.due.sign > 0 && !invoice.dueDate && !invoice.paymentTerms)
    throw invoiceError(invoice, `${totals.due} is due, so it needs a due-date or payment-terms`, 'BR-CO-25');
  checkPeriod(invoice, 'BR-29');

  const checkReasons = ({ adjustments }: Pick<Invoice, 'adjustments'>, rules: readonly string[]): void => {
    const bare = adjustments.find(({ reason, reasonCode }) => !reason && !reasonCode);
    if (bare)
      throw invoiceError(bare, `<${bare.origin.element}> has no reason`, rules[Number(bare.isCharge)]);
  };
  checkReasons(invoice, ['BR-33', 'BR-38']);
  for (const line of invoice.lines) {
    checkPeriod(line, 'BR-30');
    checkReasons(line, ['BR-42', 'BR-44']);
  }
  for (const payment of payments) checkPayment(payment, payments[0]!);
  for (const row of breakdown) checkVat(invoice, row, breakdown.length);
}
