/** The VAT categories of EN 16931, and what each demands of a rate and an exemption reason. */
import { Decimal } from '../base/decimal.js';
import { invoiceError, type Term } from './terms.js';

/** What EN 16931 says about one category of VAT. */
export interface Category {
  readonly code: string;
  readonly name: string;
  /** Its rules are numbered BR-S-01 and so on. */
  readonly rules: string;
  readonly rate: 'above-zero' | 'zero' | 'any' | 'none';
  /** Whether it needs an exemption reason, or must have none. */
  readonly exempt: boolean;
  /** The reason, where the category leaves no choice. */
  readonly exemptionCode?: string | undefined;
}

const CATEGORIES: readonly Category[] = (
  [
    ['S', 'standard', 'S', 'above-zero', false],
    ['Z', 'zero', 'Z', 'zero', false],
    ['E', 'exempt', 'E', 'zero', true],
    ['AE', 'reverse-charge', 'AE', 'zero', true, 'VATEX-EU-AE'],
    ['K', 'intra-community', 'IC', 'zero', true, 'VATEX-EU-IC'],
    ['G', 'export', 'G', 'zero', true, 'VATEX-EU-G'],
    ['O', 'not-subject', 'O', 'none', true, 'VATEX-EU-O'],
    ['L', 'L (IGIC)', 'AF', 'any', false],
    ['M', 'M (IPSI)', 'AG', 'any', false],
  ] as const
).map(([code, name, rules, rate, exempt, exemptionCode]) => ({
  code,
  name,
  rules: `BR-${rules}`,
  rate,
  exempt,
  exemptionCode,
}));

export interface Vat {
  readonly category: Category;
  /** A fraction. */
  readonly rate: Decimal;
  /** The same for all that belong in one row of the breakdown. */
  readonly key: string;
}

/** A rule about rates has one number for lines, and others for allowances and charges. */
const RATE_RULES: Readonly<Record<string, string>> = { allowance: '06', charge: '07' };

export const percentOf = (rate: Decimal): string => `${rate.shift(2).trim()}%`;

export function describeVat({ category, rate }: Vat): string {
  return category.code === 'S' ? `VAT at ${percentOf(rate)}` : `the VAT category ${category.name}`;
}

export function vatOf(term: Term, given: Decimal | undefined, code: string | undefined): Vat {
  const { element } = term.origin;
  const rate = given ?? Decimal.ZERO;
  if (rate.sign < 0 || rate.compare(Decimal.ONE) >= 0) {
    const hint = 'Write 19% or 0.19. For a field that holds 19, write "{{Rate}}%".';
    throw invoiceError(term, `A VAT rate cannot be ${percentOf(rate)}`, undefined, hint);
  }
  if (code === undefined && rate.sign === 0) {
    const hint = `Without VAT, say why: ${element === 'vat' ? '' : 'vat-'}category is zero, exempt, reverse-charge, intra-community, export or not-subject.`;
    const rule = { 'invoice-line': 'BR-CO-04', allowance: 'BR-32', charge: 'BR-37' }[element] ?? 'BR-47';
    throw invoiceError(term, `<${element}> has neither a VAT rate above 0 nor a VAT category`, rule, hint);
  }
  const category = CATEGORIES.find((known) => known.code === (code ?? 'S'))!;
  const fits = category.rate === 'any' || (category.rate === 'above-zero') === rate.sign > 0;
  if (!fits) {
    const needs = rate.sign > 0 ? `cannot have a rate of ${percentOf(rate)}` : 'needs a rate above 0';
    throw invoiceError(
      term,
      `The VAT category ${category.name} ${needs}`,
      `${category.rules}-${RATE_RULES[element] ?? '05'}`,
    );
  }
  return { category, rate, key: `${category.code} ${rate.trim()}` };
}
