/** Parses one text as a number or amount. A text such as `1.250` gives a candidate for each decimal mark. */

import { isCurrencyCode } from '../../base/currencies.js';
import { Decimal } from '../../base/decimal.js';
import { plainCharacters } from '../../base/plain-characters.js';
import { readAffixes, type Affixes } from './affixes.js';
import { Candidates, type Notation } from './notation.js';

const MAX_LENGTH = 2100;
/** A point after a letter belongs to the currency, as in `Rs.500`. */
const PARTS = /^(\D*?)((?:(?<!\p{L})[.,٫])?\d(?:[\d.,٫٬'’\s]*\d)?)(?:[eE]([+-]?\d{1,3}))?(\D*)$/u;
/** `5,-` and `5.--` are whole amounts. */
const NO_CENTS = /^([.,])--?/;
/** `5.` and `5,` are whole too. After `24.03.` the point is no decimal mark. */
const BARE_MARK = /^(\s*[-+]?\d+)[.,]\s*$/;
/** A leading apostrophe keeps a spreadsheet from converting the text. Before digits alone, it marks a code. */
const QUOTED_CODE = /^'\d+$/;
/** How spreadsheets show zero in an accounting format. */
const ACCOUNTING_ZERO = /^(?:\p{Sc}\s*-|-\s*\p{Sc})$/u;
const [POINT, COMMA] = [0x2e, 0x2c];

/** Digits in threes, or in India's twos before the last three. */
function digitsPattern(group: string, mark: string, indian = ''): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${group}'’\s])(?:\d{3}\2)*\d{3}${indian}`;
  return new RegExp(String.raw`^(\d*|${grouped})(?:[${mark}](\d+))?$`);
}
const DIGITS: Readonly<Record<string, RegExp>> = {
  point: digitsPattern(',٬', '.٫', String.raw`|[1-9]\d?(?:,\d\d)+,\d{3}`),
  comma: digitsPattern('.', ','),
};

/** The common case, without a regular expression: up to 15 digits, with the column's decimal mark if it is known. */
function readPlain(text: string, mark: number | undefined): Decimal | undefined {
  const start = text.charCodeAt(0) === 0x2d ? 1 : 0;
  if (text.length === start || text.length > 15) return undefined;
  let units = 0;
  let scale = 0;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x30 && code <= 0x39) units = units * 10 + code - 0x30;
    else if (code === mark && scale === 0 && at < text.length - 1) scale = text.length - 1 - at;
    else return undefined;
  }
  return new Decimal(BigInt(start ? -units : units), scale);
}

/** A number's text, taken apart. */
export interface NumberParts {
  readonly before: string;
  /** With their separators. */
  readonly digits: string;
  readonly exponent: number;
  readonly affixes: Affixes;
}

export function splitNumber(text: string): NumberParts | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const plain = plainCharacters(text.startsWith("'") ? text.slice(1) : text);
  const parts = PARTS.exec(isBare(plain) ? plain : plain.replace(BARE_MARK, '$1'));
  if (!parts) return undefined;
  const before = parts[1]!;
  const noCents = parts[4] ? NO_CENTS.exec(parts[4]) : null;
  const digits = noCents ? `${parts[2]}${noCents[1]}00` : parts[2]!;
  const affixes = readAffixes(before, noCents ? parts[4]!.slice(noCents[0].length) : parts[4]!);
  if (!affixes || (affixes.needsCents && !/[.,]\d\d$/.test(digits))) return undefined;
  if (affixes.currency && before.endsWith('-')) {
    // "PHP-12" is a product, where "PHP 12" and the Swiss "CHF-12.50" are amounts.
    if (/[A-Z]-\d+$/.test(before + digits) && isCurrencyCode(affixes.currency)) return undefined;
    // The Swiss write half a franc as "Fr. -.50", which others read as negative.
    if (digits.startsWith('.') && /^(s?Fr|CHF)/i.test(affixes.currency)) return undefined;
  }
  return { before, digits, exponent: Number(parts[3] ?? 0), affixes };
}

function valueWith(mark: string, { digits, exponent, affixes }: NumberParts): Decimal | undefined {
  const match = DIGITS[mark]!.exec(digits);
  if (!match) return undefined;
  const value = Decimal.parse(
    `${affixes.negative ? '-' : ''}${match[1]!.replace(/\D/g, '')}.${match[3] ?? ''}`,
  );
  return value?.shift(exponent + affixes.shift);
}

function readNumber(text: string, known?: string): Decimal | Candidates<Decimal> | undefined {
  const plain = readPlain(text, known === 'point' ? POINT : known === 'comma' ? COMMA : undefined);
  if (plain) return plain;
  const parts = splitNumber(text);
  if (!parts) return ACCOUNTING_ZERO.test(plainCharacters(text).trim()) ? Decimal.ZERO : undefined;
  if (!/[.,]/.test(parts.digits)) return valueWith('point', parts);
  const expected = known && valueWith(known, parts);
  if (expected) return expected;
  const candidates = new Map<string, Decimal>();
  for (const mark in DIGITS) {
    const value = valueWith(mark, parts);
    if (value) candidates.set(mark, value);
  }
  return candidates.size > 0 ? new Candidates(candidates) : undefined;
}

/** Whether a text is a number by some convention. */
export function looksLikeNumber(text: string): boolean {
  return readNumber(text, 'point') !== undefined && !QUOTED_CODE.test(text);
}

/** Whether a text starts and ends with a digit, but for a minus, and so has no currency or marker. */
export function isBare(text: string): boolean {
  const first = text.charCodeAt(text.charCodeAt(0) === 0x2d ? 1 : 0);
  const last = text.charCodeAt(text.length - 1);
  return first >= 0x30 && first <= 0x39 && last >= 0x30 && last <= 0x39;
}

/** The currency sign or code that an amount is written with. */
export function currencyIn(text: string): string | undefined {
  return isBare(text) ? undefined : splitNumber(text)?.affixes.currency;
}

export const NUMBERS: Notation<Decimal> = {
  setting: 'decimal',
  conventions: { point: 'a decimal point', comma: 'a decimal comma' },
  read: readNumber,
  isUnlike: (text) => !/^\D*[1-9]\d{0,2}[.,]\d{3}\D*$/.test(text) && /[1-9]/.test(text),
};
