/**
 * Chooses the parts of a text whose direction must not affect their neighbours (isolates, UAX #9, 2.4): merged
 * values, and amounts whose sign or digit groups would change places. The control characters for that are never
 * part of the printed text.
 */

import { amountsIn, type TextRange } from '../base/amounts.js';
import { RIGHT_TO_LEFT, type Direction, type Isolate } from './bidi.js';

/** A character with a direction of its own: a letter or a direction mark. */
const STRONG = /[\p{L}\u061c\u200e\u200f]/u;
const LAST_STRONG = /([\p{L}\u061c\u200e\u200f])[^\p{L}\u061c\u200e\u200f\n]*$/u;
const STRONG_IN_LINE = /^[^\p{L}\u061c\u200e\u200f\n]*([\p{L}\u061c\u200e\u200f])/u;
/** The Unicode algorithm already keeps this whole, and lets it take a "%" or "/" that is typed beside it. */
const PLAIN_NUMBER = /^\p{Nd}+([.,٫٬]\p{Nd}+)*$/u;
/** What joins values into one code or address. */
const JOINER = /^[\w@./:+#&=-]*$/;
const MARKS = { ltr: '\u200e', rtl: '\u200f' } as const;

const directionOf = (strong: string | undefined): Direction | undefined =>
  strong === undefined ? undefined : strong === '\u061c' || RIGHT_TO_LEFT.test(strong) ? 'rtl' : 'ltr';
const hasRightToLeftLetter = (text: string): boolean =>
  RIGHT_TO_LEFT.test(text) && [...text].some((one) => STRONG.test(one) && directionOf(one) === 'rtl');

/** A minus stands to the right of Arabic-Indic digits, and to the left of all others. */
function numberIsolate(text: string, { start, end }: TextRange): Isolate {
  const isArabic = /^[^\p{Nd}]*[\u0660-\u0669]/u.test(text.slice(start, end));
  return { start, end, direction: isArabic ? 'rtl' : 'ltr', standIn: '0' };
}

/**
 * The amounts that right-to-left text would reorder: those with a sign, or with groups of digits that could part. A
 * currency after a space is left out, to stay on the side where it is for a positive amount.
 */
function reorderableAmounts(text: string): TextRange[] {
  return amountsIn(text).flatMap(({ start, end, digits, sign }) => {
    const number = text.slice(digits.start, digits.end);
    const isSigned = sign >= 0 && !/\s/.test(text.charAt(sign + 1));
    const isAlone = text.trim().length === end - start;
    if (!isSigned && !(/['’\u2007\u2009]/.test(number) || (isAlone && number.includes(' ')))) return [];
    const head = text.slice(start, digits.start);
    // Intl has put marks into those that it spelled for a right-to-left locale.
    if (/[\u061c\u200e\u200f]/.test(head)) return [];
    if (head.includes('(')) return [{ start, end }];
    const from = !isSigned ? digits.start : hasRightToLeftLetter(head) ? sign : start;
    return [{ start: from, end: digits.end + text.slice(digits.end, end).search(/[\s\p{L}]|$/u) }];
  });
}

/**
 * The range of each line of each value, without the spaces around it. Values that together make one code, such as
 * "AB-12", are joined.
 */
function trimmedValues(text: string, values: readonly TextRange[]): TextRange[] {
  const ranges: TextRange[] = [];
  for (const value of values) {
    for (const { 0: line, index } of text.slice(value.start, value.end).matchAll(/\S(?:[^\n]*\S)?/g)) {
      if (!/[\p{L}\p{Nd}]/u.test(line)) continue;
      const [start, last] = [value.start + index, ranges.at(-1)];
      const joins =
        last &&
        JOINER.test(text.slice(last.end, start)) &&
        !RIGHT_TO_LEFT.test(text.charAt(last.end - 1) + line) &&
        !RIGHT_TO_LEFT.test(text.charAt(last.start));
      ranges.push({ start: joins ? ranges.pop()!.start : start, end: start + line.length });
    }
  }
  return ranges;
}

/**
 * Widens each of `values` to the sign or symbol typed beside it. Returns the amounts that still need an isolate of
 * their own.
 */
function takeSigns(values: TextRange[], amounts: readonly TextRange[]): TextRange[] {
  let next = 0;
  return amounts.filter(({ start, end }) => {
    while (next < values.length && values[next]!.end <= start) next++;
    const value = values[next];
    if (!value || value.start >= end || (value.start <= start && value.end >= end)) return true;
    if (!((values[next + 1]?.start ?? end) < end))
      values[next] = { start: Math.min(start, value.start), end: Math.max(end, value.end) };
    return false;
  });
}

/**
 * The isolates of a text whose direction is `base`, in the order of their starts, the outer first. `merged` are the
 * ranges of its merged values.
 */
export function isolatesIn(text: string, merged: readonly TextRange[], base: Direction): Isolate[] {
  const tidy = trimmedValues(text, merged);
  // A value that is all of the text has no neighbours, and takes the direction that the template gives it.
  const values = tidy.length === 1 && tidy[0]!.end - tidy[0]!.start === text.trim().length ? [] : tidy;
  const amounts = takeSigns(values, reorderableAmounts(text));
  let context: Direction | undefined;
  const isolates = values.flatMap(({ start, end }, index): Isolate[] => {
    const [value, before] = [text.slice(start, end), text.slice(values[index - 1]?.end ?? 0, start)];
    context = directionOf(LAST_STRONG.exec(before)?.[1]) ?? (before.includes('\n') ? undefined : context);
    const first = directionOf(STRONG.exec(value)?.[0]);
    if (!first) return PLAIN_NUMBER.test(value) ? [] : [numberIsolate(text, { start, end })];
    const direction = base === 'rtl' && hasRightToLeftLetter(value) ? base : first;
    const following = directionOf(STRONG_IN_LINE.exec(text.slice(end, values[index + 1]?.start))?.[1]);
    // A phrase in the other direction, such as an English label in an Arabic letter, keeps its values.
    const continues = direction !== base && (context === direction || following === direction);
    context = continues ? direction : undefined;
    return [{ start, end, direction, standIn: continues ? MARKS[direction] : '' }];
  });
  return [...isolates, ...amounts.map((amount) => numberIsolate(text, amount))].sort(
    (a, b) => a.start - b.start || b.end - a.end,
  );
}
