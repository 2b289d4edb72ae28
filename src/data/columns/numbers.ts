import { Decimal } from '../../model/decimal.js';
import { Readings, type Notation } from './notation.js';

const MAX_LENGTH = 2100;
const PARTS = /^([^\d.,]*(?:(?<=\p{L})\.\s*-?)?)([.,]?\d(?:[\d.,'’\s]*\d)?)(?:[eE]([+-]?\d{1,3}))?(\D*)$/u;
const FULL_WIDTH = /[０-９]/;
const CURRENCY_SIGN = /^(?:[A-Z]{0,3}\p{Sc}|kr\.?|zł|Kč|Ft|S?Fr\.|Rs\.?|lei|руб\.?|円|元)$/u;
/** How spreadsheets show zero in an accounting format. */
const ACCOUNTING_ZERO = /^(?:\p{Sc}\s*-|-\s*\p{Sc})$/u;
let currencyCodes: ReadonlySet<string> | undefined;

function isCurrencyCode(text: string): boolean {
  return /^[A-Z]{3}$/.test(text) && (currencyCodes ??= new Set(Intl.supportedValuesOf('currency'))).has(text);
}

/** Digits in threes, or in India's twos before the last three. */
function digitsPattern(group: string, mark: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${group}'’\s])(?:\d{3}\2)*\d{3}|[1-9]\d?(?:,\d\d)+,\d{3}`;
  return new RegExp(String.raw`^(\d*|${grouped})(?:[${mark}](\d+))?$`);
}
const DIGITS = { point: digitsPattern(',', '.'), comma: digitsPattern('.', ',') };

/** The common case, without a regular expression: up to 15 digits, with a point if that is allowed. */
function readPlain(text: string, pointAllowed: boolean): Decimal | undefined {
  const start = text.charCodeAt(0) === 0x2d ? 1 : 0;
  if (text.length === start || text.length > 15) return undefined;
  let units = 0;
  let scale = 0;
  for (let at = start; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit >= 0 && digit <= 9) units = units * 10 + digit;
    else if (digit === -2 && pointAllowed && scale === 0 && at < text.length - 1)
      scale = text.length - 1 - at;
    else return undefined;
  }
  return new Decimal(BigInt(start ? -units : units), scale);
}

/** What stands around the digits: a sign or brackets, and a currency or a percent sign. */
function readTrimmings(
  before: string,
  digits: string,
  after: string,
): { negative: boolean; percent: boolean } | undefined {
  const around = `${before}#${after}`.replace(/[\s\u200e\u200f]/g, '').replace(/[−–]/g, '-');
  const signs = around.replace(/[^-+()#]/g, '');
  if (!['#', '+#', '-#', '#-', '(#)'].includes(signs)) return undefined;
  const [prefix = '', suffix = '', extra] = around.replace(/[-+()]/g, '').split('#');
  const unit = prefix + suffix;
  if (extra !== undefined || (prefix !== '' && suffix !== '')) return undefined;
  // "PHP-12" is a product, where "PHP 12" and the Swiss "CHF-12.50" are amounts.
  const isCode = (): boolean => !/[A-Z]-\d+$/.test(before + digits) && isCurrencyCode(unit);
  if (unit !== '' && unit !== '%' && !CURRENCY_SIGN.test(unit) && !isCode()) return undefined;
  return { negative: /[-(]/.test(signs), percent: unit === '%' };
}

function readNumber(text: string, known?: string): Decimal | Readings<Decimal> | undefined {
  const plain = readPlain(text, known === 'point');
  if (plain || text.length > MAX_LENGTH) return plain;
  const parts = PARTS.exec(FULL_WIDTH.test(text) ? text.normalize('NFKC') : text);
  if (!parts) return ACCOUNTING_ZERO.test(text.trim()) ? Decimal.ZERO : undefined;
  const [, before = '', digits = '', exponent = '0', after = ''] = parts;
  const trimmings = readTrimmings(before, digits, after);
  if (!trimmings) return undefined;
  const readings = new Map<string, Decimal>();
  for (const [mark, pattern] of Object.entries(DIGITS)) {
    const match = pattern.exec(digits);
    if (!match || (mark === 'comma' && match[1]!.includes(','))) continue;
    const value = Decimal.parse(
      `${trimmings.negative ? '-' : ''}${match[1]!.replace(/\D/g, '')}.${match[3] ?? ''}`,
    );
    if (value) readings.set(mark, value.shift(Number(exponent) - (trimmings.percent ? 2 : 0)));
  }
  if (readings.size === 0) return undefined;
  return /[.,]/.test(digits) ? new Readings(readings) : readings.get('point');
}

/** Whether a text is a number by some convention. */
export function looksLikeNumber(text: string): boolean {
  return (readPlain(text, true) ?? readNumber(text)) !== undefined;
}

export const NUMBERS: Notation<Decimal> = {
  setting: 'decimal',
  conventions: { point: 'a decimal point', comma: 'a decimal comma' },
  read: readNumber,
};
