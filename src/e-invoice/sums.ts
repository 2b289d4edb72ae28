/**
 * Adds up an invoice by the arithmetic of EN 16931, and checks the totals that the template states against
 * the result.
 */
import { Decimal } from '../base/decimal.js';
import {
  invoiceError,
  type Adjustment,
  type Invoice,
  type Line,
  type StatedVat,
  type Term,
} from './terms.js';
import { describeVat, percentOf, vatOf, type Vat } from './vat.js';

export interface SummedAdjustment {
  readonly stated: Adjustment;
  readonly amount: Decimal;
  readonly base: Decimal | undefined;
  /** Before rounding. */
  readonly exact: Decimal;
  /** Of those on the whole invoice. */
  readonly vat?: Vat;
}

export interface SummedLine {
  readonly stated: Line;
  readonly amount: Decimal;
  readonly vat: Vat;
  readonly adjustments: readonly SummedAdjustment[];
}

export interface VatRow {
  readonly vat: Vat;
  readonly taxable: Decimal;
  readonly amount: Decimal;
  readonly stated: StatedVat | undefined;
  /** The first line, allowance or charge that has it. */
  readonly first: Term;
}

export interface Sums {
  readonly lines: readonly SummedLine[];
  readonly adjustments: readonly SummedAdjustment[];
  readonly breakdown: readonly VatRow[];
  readonly totals: Readonly<
    Record<'lines' | 'allowances' | 'charges' | 'net' | 'vat' | 'total' | 'due', Decimal>
  >;
}

const NOTHING = new Decimal(0n, 2);
const HALF_CENT = new Decimal(5n, 3);
const SHOWN_TERMS = 8;

export const sumOf = (amounts: readonly Decimal[]): Decimal =>
  amounts.reduce((sum, amount) => sum.add(amount), NOTHING);

/** A sum written out, for a message. */
export function sumAsText(amounts: readonly Decimal[]): string {
  const terms = amounts
    .slice(0, SHOWN_TERMS)
    .map((amount, index) => (index === 0 ? `${amount}` : ` ${amount.sign < 0 ? '-' : '+'} ${amount.abs()}`));
  const rest = amounts.length - SHOWN_TERMS;
  const sum = sumOf(amounts).toString();
  return amounts.length < 2 ? sum : `${terms.join('')}${rest > 0 ? ` + … (${rest} more)` : ''} = ${sum}`;
}

/** Half a cent may have been rounded either way by the system that the data comes from. */
const roundsTo = (exact: Decimal, stated: Decimal): boolean =>
  stated.subtract(exact).abs().compare(HALF_CENT) <= 0;

const signed = ({ stated }: SummedAdjustment, amount: Decimal): Decimal =>
  stated.isCharge ? amount : amount.negate();
const effectOf = (adjustment: SummedAdjustment): Decimal => signed(adjustment, adjustment.amount);

function cents(term: Term, name: string, amount: Decimal | undefined): Decimal | undefined {
  if (!amount || amount.trim().scale <= 2) return amount?.round(2);
  const hint = 'Round it, as in {{round Amount 2}}.';
  throw invoiceError(term, `${name} is ${amount}, but an amount can have only two decimals`, 'BR-DEC', hint);
}

function sumAdjustment(stated: Adjustment, usualBase: Decimal): SummedAdjustment {
  const { percent, origin } = stated;
  const [given, givenBase] = [cents(stated, 'amount', stated.amount), cents(stated, 'base', stated.base)];
  if (!percent) {
    if (given) return { stated, amount: given, exact: given, base: givenBase };
    const hint = `To leave it out of some invoices, put {{#if …}} around it.`;
    throw invoiceError(stated, `<${origin.element}> has neither an amount nor a percent`, undefined, hint);
  }
  if (percent.abs().compare(Decimal.ONE) > 0)
    throw invoiceError(stated, `percent cannot be ${percentOf(percent)}`, undefined, 'Write 5% or 0.05.');
  const base = givenBase ?? usualBase.round(2);
  const exact = (givenBase ?? usualBase).multiply(percent);
  const shown = base.multiply(percent);
  if (given && !roundsTo(exact, given) && !roundsTo(shown, given))
    throw invoiceError(
      stated,
      `amount is ${given}, but ${percentOf(percent)} of ${base} is ${shown.round(2)}`,
    );
  return { stated, amount: given ?? shown.round(2), exact, base };
}

function sumLine(stated: Line): SummedLine {
  const { quantity, price, per = Decimal.ONE } = stated;
  if (price.sign < 0)
    throw invoiceError(
      stated,
      `The price ${price} is negative`,
      'BR-27',
      'Make the quantity negative instead.',
    );
  if (per.sign <= 0) throw invoiceError(stated, `per must be above 0, not ${per}`);
  const gross = stated.per ? quantity.multiply(price).divide(per) : quantity.multiply(price);
  const adjustments = stated.adjustments.map((adjustment) => {
    if (adjustment.vatRate ?? adjustment.vatCategory)
      throw invoiceError(adjustment, `An <${adjustment.origin.element}> in a line has the VAT of that line`);
    return sumAdjustment(adjustment, gross);
  });
  const terms = [gross.round(2), ...adjustments.map(effectOf)];
  const exact = adjustments.reduce((sum, one) => sum.add(signed(one, one.exact)), gross);
  const amount = stated.amount?.round(2) ?? sumOf(terms);
  // The standard leaves open whether a line is rounded once, or after each step.
  if (amount.compare(sumOf(terms)) !== 0 && !roundsTo(exact, amount)) {
    const product = `${quantity} × ${price}${stated.per ? ` / ${per}` : ''}`;
    const hint = adjustments.length === 0 ? 'A discount is an <allowance> inside the line.' : undefined;
    throw invoiceError(
      stated,
      `amount is ${amount}, but ${product} comes to ${sumAsText(terms)}`,
      undefined,
      hint,
    );
  }
  // An allowance that is worked out here takes up the cent, so that the line adds up as it is written.
  const last = adjustments.findLast((one) => !one.stated.amount);
  if (last) {
    const cent = signed(last, amount.subtract(sumOf(terms)));
    adjustments[adjustments.indexOf(last)] = { ...last, amount: last.amount.add(cent) };
  }
  return { stated, amount, adjustments, vat: vatOf(stated, stated.vatRate, stated.vatCategory) };
}

function compare(term: Term, name: string, stated: Decimal | undefined, sum: Summation): Decimal {
  const { what, terms, rule, hint } = sum;
  const result = sumOf(terms);
  // It is compared as the currency helper would print it.
  if (!stated || stated.round(2).compare(result) === 0) return result;
  throw invoiceError(term, `${name} is ${stated.round(2)}, but ${what} to ${sumAsText(terms)}`, rule, hint);
}

interface Summation {
  /** The subject of the message, with its verb, such as "the lines come to". */
  readonly what: string;
  readonly terms: readonly Decimal[];
  readonly rule: string;
  readonly hint?: string;
}

function breakDown(
  invoice: Invoice,
  parts: readonly { vat: Vat; amount: Decimal; stated: Term }[],
): VatRow[] {
  const groups = new Map<string, { vat: Vat; first: Term; terms: Decimal[]; stated?: StatedVat }>();
  for (const { vat, amount, stated } of parts) {
    if (!groups.has(vat.key)) groups.set(vat.key, { vat, first: stated, terms: [] });
    groups.get(vat.key)!.terms.push(amount);
  }
  for (const stated of invoice.vats) {
    const vat = vatOf(stated, stated.rate, stated.category);
    const group = groups.get(vat.key);
    if (group?.stated) throw invoiceError(stated, `There is already a <vat> for ${describeVat(vat)}`);
    if (group) group.stated = stated;
    // One that only gives a reason may wait in the template for the invoices that need it.
    else if (stated.taxable?.sign || stated.amount?.sign)
      throw invoiceError(stated, `No line has ${describeVat(vat)}`, `${vat.category.rules}-08`);
  }
  return [...groups.values()].map(({ vat, first, terms, stated }) => {
    const what = `the amounts with ${describeVat(vat)} come`;
    const rule = `${vat.category.rules}-08`;
    const taxable = compare(stated ?? first, 'taxable', stated?.taxable, { what, terms, rule });
    const exact = taxable.multiply(vat.rate);
    const amount = (stated?.amount ?? exact).round(2);
    if (!roundsTo(exact, amount)) {
      const message = `amount is ${amount}, but ${percentOf(vat.rate)} of ${taxable} is ${exact.round(2)}`;
      throw invoiceError(stated!, message, 'BR-CO-17', ROUND_ONCE);
    }
    return { vat, taxable, amount, stated, first };
  });
}

const ROUND_ONCE = 'VAT is worked out on the sum for each rate, and rounded once for each rate.';

export function sumUp(invoice: Invoice): Sums {
  const lines = invoice.lines.map(sumLine);
  const adjustments = invoice.adjustments.map((stated) => {
    const unsaid = !stated.vatRate && !stated.vatCategory;
    const shared = unsaid && lines.every((line) => line.vat.key === lines[0]!.vat.key);
    const vat = shared ? lines[0]!.vat : vatOf(stated, stated.vatRate, stated.vatCategory);
    const base = sumOf(lines.filter((line) => line.vat.key === vat.key).map(({ amount }) => amount));
    return { ...sumAdjustment(stated, base), vat };
  });
  const breakdown = breakDown(invoice, [
    ...lines,
    ...adjustments.map((adjustment) => ({ ...adjustment, amount: effectOf(adjustment) })),
  ]);
  const amountsOf = (list: readonly { amount: Decimal }[]): Decimal[] => list.map(({ amount }) => amount);
  const paid = cents(invoice, 'paid', invoice.paid);
  const rounding = cents(invoice, 'rounding', invoice.rounding);
  cents(invoice, 'vat-currency-total', invoice.vatCurrencyTotal);

  const ofLines = compare(invoice, 'line-total', invoice.lineTotal, {
    what: 'the lines come',
    terms: amountsOf(lines),
    rule: 'BR-CO-10',
  });
  const net = compare(invoice, 'net-total', invoice.netTotal, {
    what: adjustments.length > 0 ? 'the lines, allowances and charges come' : 'the lines come',
    terms: adjustments.length > 0 ? [ofLines, ...adjustments.map(effectOf)] : amountsOf(lines),
    rule: 'BR-CO-13',
  });
  const rates = breakdown.map((row) => `${percentOf(row.vat.rate)} of ${row.taxable} is ${row.amount}`);
  const hint = `${rates.join(', and ')}. ${ROUND_ONCE}`;
  const vat = compare(invoice, 'vat-total', invoice.vatTotal, {
    what: 'the VAT comes',
    terms: amountsOf(breakdown),
    rule: 'BR-CO-14',
    hint,
  });
  const total = compare(invoice, 'total', invoice.total, {
    what: 'the net total and the VAT come',
    terms: [net, vat],
    rule: 'BR-CO-15',
    hint: `The net total is ${sumAsText([...amountsOf(lines), ...adjustments.map(effectOf)])}; ${hint}`,
  });
  const due = compare(invoice, 'amount-due', invoice.amountDue, {
    what: 'the total, less paid and with rounding, comes',
    terms: [total, ...(paid ? [paid.negate()] : []), ...(rounding ? [rounding] : [])],
    rule: 'BR-CO-16',
  });
  const [charges, allowances] = [true, false].map((isCharge) =>
    sumOf(amountsOf(adjustments.filter(({ stated }) => stated.isCharge === isCharge))),
  ) as [Decimal, Decimal];
  const totals = { lines: ofLines, allowances, charges, net, vat, total, due };
  return { lines, adjustments, breakdown, totals };
}
