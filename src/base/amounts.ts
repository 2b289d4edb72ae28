/**
 * Finds numbers with their signs, currencies and brackets in printed text, so that an amount such as "-1 234,50 €"
 * can be treated as one unit. The text may come from a helper, the data or the template.
 */

import { isCurrencyCode } from './currencies.js';

export interface TextRange {
  readonly start: number;
  readonly end: number;
}

/** A number with its sign, currency and brackets. */
export interface Amount extends TextRange {
  readonly digits: TextRange;
  /** The index of a sign before the digits, or -1. */
  readonly sign: number;
  /** Whether the amount has a currency or a percent sign. */
  readonly hasUnit: boolean;
}

/** Intl puts these invisible characters around the parts of an amount. */
const MARK = /[\u061c\u200b\u200e\u200f]/;
const MARKS = `${MARK.source}*`;
const SPACE = String.raw`[ \u00a0\u2007\u2009\u202f]`;
const GAP = `${MARKS}${SPACE}?${MARKS}`;
/** The letters of scripts that put spaces between words, roughly. `\p{L}` takes milliseconds to compile. */
const LETTERS = String.raw`A-Za-z\u00c0-\u05ff\u0620-\u065f\u066e-\u0dff\u1e00-\u1fff`;
const IS_LETTER = new RegExp(`[${LETTERS}]`);
const SIGN = '[-+±−‐‑‒–]';
/** Currency symbols that are written as words. */
const CURRENCY_WORDS = String.raw`[Kk]r|S?Fr|Rs|Rp|RM?|Ksh|[TU]Sh|Br|Bs|Gs|S/|zł|Kč|Ft|lei|Lekë|KM|kn|TL|F${SPACE}?CFA|[Ee]uros?|лв|руб|грн|ден|дин|сом|soʻm|ש["״]ח|[دجرل]\.[ء-ي]|ریال|ريال|درهم|دينار|جنيه|تومان|บาท|đ`;
const UNIT = String.raw`(?:[A-Z]{0,3}\p{Sc}(?:[A-Z]{1,3}(?![${LETTERS}]))?|[%‰٪円元원]|(?<![A-Za-z])(?:[A-Z]{3}|(?<![${LETTERS}])(?:${CURRENCY_WORDS})\.?)(?![${LETTERS}]))`;

function compilePatterns() {
  const before = (part: string): RegExp => new RegExp(`(?<=((${part})${GAP}))`, 'uy');
  const after = (part: string, gap = GAP): RegExp => new RegExp(`(${gap}(${part})${MARKS})`, 'uy');
  return {
    // A plain space counts only where it could separate thousands.
    number:
      /\p{Nd}+(?:(?:[.,'’٫٬$\u00a0\u2007\u2009\u202f]|(?<=(?<![\p{Nd}.,])\p{Nd}{1,3}) (?=\p{Nd}{3}(?!\p{Nd})))\p{Nd}+)*/gu,
    unitBefore: before(UNIT),
    signBefore: before(SIGN),
    bracketBefore: before(String.raw`\(`),
    unitAfter: after(String.raw`${UNIT}(?!\p{Nd})`),
    codeBefore: before(`(?<![${LETTERS}])[A-Z]{3}`),
    codeAfter: after(String.raw`[A-Z]{3}(?![${LETTERS}]|${GAP}${SIGN}?\p{Nd})`),
    bracketAfter: after(String.raw`\)`),
    signAfter: after(
      String.raw`(?:[.,][-–—]{1,2}|${SIGN}|${SPACE}${SIGN}$|${SPACE}?(?:CR|DR|Cr|Dr|DB))(?![${LETTERS}\p{Nd}\p{Sc}])`,
      '',
    ),
    nextAmount: new RegExp(String.raw`${GAP}(?:[(]|${SIGN})?\p{Nd}+[.,'’]\p{Nd}|${GAP}${SIGN}\p{Nd}`, 'uy'),
  };
}

let compiled: ReturnType<typeof compilePatterns> | undefined;

/**
 * The most characters in a number that stands alone, and in one with a sign or unit. Longer ones are codes or lists.
 */
const [LONGEST_BARE, LONGEST] = [30, 60];
/** The shape of thousands that spaces separate. Other groups of three digits are a telephone number or a list. */
const SPACED_THOUSANDS = /^[^0]\S*( \S+){0,3}$/;

/** The length of what `pattern` finds beside `at`, or 0. */
function lengthAt(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  const found = pattern.exec(text);
  return !found || (/^[A-Z]{3}$/.test(found[2]!) && !isCurrencyCode(found[2]!)) ? 0 : found[1]!.length;
}

/** Whether the dash at index `at` joins words or makes a range, and so is no minus sign. */
function isHyphen(text: string, at: number, spaced: boolean, previousEnd: number): boolean {
  const edge = spaced && text[at - 1] === ' ' ? at - 1 : at;
  if (edge === 0) return false;
  const previous = text.charAt(edge - 1);
  if (edge === previousEnd || /\p{Nd}/u.test(previous)) return true;
  return edge === at && (previous === '-' || IS_LETTER.test(previous));
}

/**
 * Extends a number outward over its currency, sign and brackets. `isPlain` says that it has only digits, and
 * `previousEnd` is where the amount before it ends.
 */
function extend(text: string, digits: TextRange, isPlain: boolean, previousEnd: number): Amount {
  const patterns = (compiled ??= compilePatterns());
  let { start, end } = digits;
  let [sign, bracket, hasUnit, isClosed, signFollows] = [-1, -1, false, false, false];
  /** Whether a currency code stands beside the symbol, as in "$950.00 MXN". */
  let hasCode = false;
  const before = (pattern: RegExp, at = start): number => {
    const length = lengthAt(pattern, text, at);
    return at - length < previousEnd ? 0 : length;
  };
  for (let length; ; start -= length) {
    if (!hasUnit && (length = before(patterns.unitBefore))) hasUnit = true;
    else if (hasUnit && !hasCode && (length = before(patterns.codeBefore))) hasCode = true;
    else if (bracket < 0 && (length = before(patterns.bracketBefore))) bracket = start;
    else if (sign < 0 && (length = before(patterns.signBefore))) {
      const [at, spaced] = [start - length, /\s/.test(text.slice(start - length, start))];
      const followsUnit = !hasUnit && before(patterns.unitBefore, at) > 0;
      if (!followsUnit && isHyphen(text, at, spaced, previousEnd)) break;
      // Before a count, a dash and a space are a bullet.
      if (spaced && isPlain && !hasUnit && !followsUnit && !lengthAt(patterns.unitAfter, text, end)) break;
      sign = at;
    } else break;
  }
  for (let length; ; end += length) {
    if (!hasUnit && (length = lengthAt(patterns.unitAfter, text, end))) {
      // In "2026 USD 950.00", the currency belongs to the second number.
      patterns.nextAmount.lastIndex = end + length;
      if (isPlain && sign < 0 && patterns.nextAmount.test(text)) break;
      hasUnit = true;
    } else if (hasUnit && !hasCode && (length = lengthAt(patterns.codeAfter, text, end))) hasCode = true;
    else if (bracket >= 0 && !isClosed && (length = lengthAt(patterns.bracketAfter, text, end)))
      isClosed = true;
    else if (!signFollows && (length = lengthAt(patterns.signAfter, text, end))) signFollows = true;
    else break;
  }
  if (bracket >= 0 && !isClosed) [start, sign] = [bracket, sign < bracket ? -1 : sign];
  while (start > previousEnd && MARK.test(text.charAt(start - 1))) start--;
  return { start, end, digits, sign, hasUnit };
}

/** Text that is known to be an amount, with any sign, currency or brackets that are typed beside it. */
export const amountAround = (text: string, known: TextRange): Amount => extend(text, known, false, 0);

/** The amount around some digits, or undefined if they are more likely a code, a list or a telephone number. */
function amountAt(text: string, digits: TextRange, previousEnd: number): Amount | undefined {
  const number = text.slice(digits.start, digits.end);
  const isPlain = !/\P{Nd}/u.test(number);
  const amount = extend(text, digits, isPlain, previousEnd);
  const { start, end, sign, hasUnit } = amount;
  const isBare = start === digits.start && end === digits.end;
  if (isBare ? isPlain || number.length > LONGEST_BARE : number.length > LONGEST) return undefined;
  const onlySpaced = !hasUnit && number.includes(' ') && !/[.,]/.test(number);
  if (onlySpaced && (text[sign] === '+' || !SPACED_THOUSANDS.test(number))) return undefined;
  return amount;
}

/**
 * The amounts in a text, in order. Bare digits without a separator, sign or unit are left out: they may be a code.
 */
export function amountsIn(text: string): Amount[] {
  const amounts: Amount[] = [];
  if (!/\p{Nd}/u.test(text)) return amounts;
  for (const { 0: number, index } of text.matchAll((compiled ??= compilePatterns()).number)) {
    const amount = amountAt(text, { start: index, end: index + number.length }, amounts.at(-1)?.end ?? 0);
    if (amount) amounts.push(amount);
  }
  return amounts;
}

/** Splits a text at its spaces, except those inside an amount. */
export function splitAtSpaces(text: string): string[] {
  const amounts = text.includes(' ') ? amountsIn(text) : [];
  const parts: string[] = [];
  let from = 0;
  for (const { index } of text.matchAll(/ /g)) {
    if (amounts.some(({ start, end }) => start < index && index < end)) continue;
    parts.push(text.slice(from, index));
    from = index + 1;
  }
  return [...parts, text.slice(from)];
}
