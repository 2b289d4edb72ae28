/**
 * Formats exact decimals as numbers, amounts of money, or by a picture such as `#,##0.00`. `Intl` supplies the
 * locale's signs, but no value passes through floating point.
 */

import { decimalsOf, minorUnitsOf } from '../../base/currencies.js';
import type { Decimal } from '../../base/decimal.js';
import { FanfoldError, quote } from '../../base/diagnostics.js';
import type { NumberFormat } from '../../model/cell-value.js';

export type { NumberFormat };

/** The most that `Intl` shows on Node 20. */
const INTL_DECIMALS = 20;
const LONGEST_SHAPE = 30;
const PICTURE_HINT =
  'A picture looks like #,##0.00 or 0.0%, with "." and "," whatever the locale. Put other text in quotes.';

/** `Intl` takes a decimal string without going through floating point. */
const exactly = (value: Decimal): Intl.StringNumericLiteral => value.toString() as Intl.StringNumericLiteral;

/**
 * Amounts with the same sign and number of digits differ only in those digits. So `Intl` formats one of each
 * shape, and the others take its signs and separators. Every value has the format's number of decimals.
 */
function byShape(format: Intl.NumberFormat): NumberFormat {
  const { numberingSystem, currencyDisplay, minimumIntegerDigits, style } = format.resolvedOptions();
  const slow: NumberFormat = (value) => format.format(exactly(value));
  // A currency's name has a plural.
  if (
    numberingSystem !== 'latn' ||
    currencyDisplay === 'name' ||
    minimumIntegerDigits > 1 ||
    style === 'percent'
  )
    return slow;
  const shapes: ({ text: string; digits: number }[] | undefined)[] = [];
  const shapeOf = (value: Decimal): { text: string; digits: number }[] => {
    const pieces = [{ text: '', digits: 0 }];
    for (const { type, value: part } of format.formatToParts(exactly(value))) {
      if (type === 'integer' || type === 'fraction') pieces.push({ text: '', digits: part.length });
      else pieces.at(-1)!.text += part;
    }
    return pieces;
  };
  return (value) => {
    const { units, scale } = value;
    const digits = (units < 0n ? -units : units).toString().padStart(scale + 1, '0');
    if (digits.length > LONGEST_SHAPE) return slow(value);
    let [text, at] = ['', 0];
    for (const piece of (shapes[2 * digits.length + (units < 0n ? 1 : 0)] ??= shapeOf(value))) {
      text += digits.slice(at, (at += piece.digits)) + piece.text;
    }
    return text;
  };
}

/** Shows every digit of a value. */
export function exactFormat(locale: string, options: Intl.NumberFormatOptions): NumberFormat {
  const byScale: { format: Intl.NumberFormat; quick: NumberFormat }[] = [];
  const create = (places: number): (typeof byScale)[number] => {
    const format = new Intl.NumberFormat(locale, {
      ...options,
      minimumFractionDigits: places,
      maximumFractionDigits: places,
    });
    return { format, quick: byShape(format) };
  };
  const shift = options.style === 'percent' ? 2 : 0;
  return (value) => {
    const scale = Math.max(0, value.scale - shift);
    const places = Math.min(scale, INTL_DECIMALS);
    const { format, quick } = (byScale[places] ??= create(places));
    if (scale === places) return quick(value);
    const [whole, fraction] = value.shift(shift).toString().split('.') as [string, string];
    const digit = new Intl.NumberFormat(locale);
    const digits = fraction.replace(/\d/g, (ascii) => digit.format(Number(ascii)));
    const parts = format.formatToParts(`${whole}.1e-${shift}` as Intl.StringNumericLiteral);
    return parts.map((part) => (part.type === 'fraction' ? digits : part.value)).join('');
  };
}

export interface CurrencyStyle {
  readonly decimals?: number | undefined;
  readonly display?: 'symbol' | 'narrowSymbol' | 'code' | 'name' | undefined;
  readonly accounting?: boolean | undefined;
}

export function currencyFormat(locale: string, currency: string, style: CurrencyStyle): NumberFormat {
  const units = minorUnitsOf(currency);
  const full = fixedCurrencyFormat(locale, currency, style.decimals ?? units.digits, style);
  if (!units.optional || style.decimals !== undefined) return full;
  const whole = fixedCurrencyFormat(locale, currency, 0, style);
  const fixedFor = (value: Decimal): NumberFormat => (decimalsOf(value, units) === 0 ? whole : full);
  return Object.assign((value: Decimal) => fixedFor(value)(value), { fixedFor });
}

function fixedCurrencyFormat(
  locale: string,
  currency: string,
  places: number,
  { display, accounting }: CurrencyStyle,
): NumberFormat {
  const format = new Intl.NumberFormat(locale, {
    style: 'currency',
    currency,
    currencyDisplay: display,
    currencySign: accounting ? 'accounting' : 'standard',
    minimumFractionDigits: places,
    maximumFractionDigits: places,
  });
  // Rounding first keeps the sign off an amount that rounds to zero.
  const quick = byShape(format);
  return (value) => quick(value.scale === places ? value : value.round(places));
}

/** One of a picture's parts between semicolons. */
interface PictureSection {
  readonly before: string;
  readonly after: string;
  readonly percent: boolean;
  readonly places: number;
  readonly digits: NumberFormat | undefined;
}

/** A picture as in Excel: `#,##0.00`, with sections after `;` for negative values and zero. `¤` is the currency's sign. */
export function pictureFormat(picture: string, locale: string, currencySign: () => string): NumberFormat {
  const tokens = picture.match(/"[^"]*"|'[^']*'|\\.|[#0][#0,]*(?:\.[#0]*)?|\.[#0]+|./gs) ?? [];
  const groups: string[][] = [[]];
  for (const token of tokens) {
    if (token === ';') groups.push([]);
    else groups.at(-1)!.push(token);
  }
  const [positive, negative, zero, extra] = groups.map((group) => readSection(group, locale, currencySign));
  if (
    !positive?.digits ||
    extra ||
    groups.some((group) => group.filter(isDigits).length > 1 || group.some(isMalformed))
  ) {
    throw new FanfoldError('invalid-value', `${quote(picture)} is not a number picture.`, {
      hint: PICTURE_HINT,
    });
  }
  const belowZero = negative ?? withMinus(positive, groups[0]!, locale);
  const rounded = (value: Decimal, { percent, places }: PictureSection): Decimal =>
    (percent ? value.shift(2) : value).abs().round(places);
  const show = (value: Decimal, section: PictureSection): string =>
    section.before + (section.digits?.(rounded(value, section)) ?? '') + section.after;
  return (value) => {
    const section = (value.sign < 0 && negative?.digits && negative) || positive;
    if (rounded(value, section).sign === 0) return show(value, zero ?? positive);
    return show(value, value.sign > 0 ? positive : belowZero);
  };
}

/** The minus comes first, unless a currency sign leads and the locale puts it after that, as in "€ -5,00". */
function withMinus(section: PictureSection, tokens: readonly string[], locale: string): PictureSection {
  const signLeads = tokens.slice(0, tokens.findIndex(isDigits)).includes('¤');
  const options = signLeads ? ({ style: 'currency', currency: 'EUR' } as const) : {};
  const parts = new Intl.NumberFormat(locale, options).formatToParts(-1);
  const placeOf = (type: string): number => parts.findIndex((part) => part.type === type);
  const at = placeOf('minusSign');
  const minus = parts[at]!.value;
  if (at > placeOf('integer')) return { ...section, after: minus + section.after };
  const followsSign = signLeads && at > placeOf('currency');
  return { ...section, before: followsSign ? section.before + minus : minus + section.before };
}

const isDigits = (token: string): boolean => /^(\.?[#0])/.test(token);
/** A lone quote, or a comma that is not a thousands separator, as in the German-looking "0,00". */
const isMalformed = (token: string): boolean =>
  /^["']$/.test(token) ||
  token.length > 100 ||
  (isDigits(token) && token.includes(',') && !/,[#0]{3}(\.|$)/.test(token));

function readSection(tokens: readonly string[], locale: string, currencySign: () => string): PictureSection {
  const at = tokens.findIndex(isDigits);
  const literal = (token: string): string =>
    token === '¤'
      ? currencySign()
      : token.length === 1
        ? token
        : token.startsWith('\\')
          ? token.slice(1)
          : token.slice(1, -1);
  const percent = tokens.includes('%');
  if (at < 0)
    return { before: tokens.map(literal).join(''), after: '', percent, places: 0, digits: undefined };

  const [whole = '', fraction = ''] = tokens[at]!.split('.');
  const least = fraction.lastIndexOf('0') + 1;
  const format = exactFormat(locale, {
    useGrouping: whole.includes(','),
    minimumIntegerDigits: Math.min(21, Math.max(1, whole.replace(/[^0]/g, '').length)),
  });
  return {
    before: tokens.slice(0, at).map(literal).join(''),
    after: tokens
      .slice(at + 1)
      .map(literal)
      .join(''),
    percent,
    places: fraction.length,
    digits: (value) =>
      format(least === fraction.length ? value : value.round(Math.max(least, value.trim().scale))),
  };
}
