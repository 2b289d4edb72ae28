/** Writes numbers as digits, letters or Roman numerals, and fills numbering patterns such as `1.1` or `(a)`. */

import { DEFAULT_LOCALE, inDigitsOf } from './locale.js';

export type NumberStyle = '1' | 'a' | 'A' | 'i' | 'I';

/** A counter in a pattern: 1, a, A, i or I as a word of its own. So the "a" in "Chapter 1" is plain text. */
const COUNTER = /(?<![\p{L}\d])([1aAiI])(?![\p{L}\d])/u;
const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});

export function hasCounter(pattern: string): boolean {
  return COUNTER.test(pattern);
}

export function spellNumber(number: number, style: NumberStyle, locale = DEFAULT_LOCALE): string {
  const roman = style === 'i' || style === 'I';
  if (style === '1' || number < 1 || (roman && number > 3999)) return inDigitsOf(locale, String(number));
  let [text, rest] = ['', number];
  if (roman) {
    for (const [letters, value] of ROMAN) for (; rest >= value; rest -= value) text += letters;
  } else {
    for (; rest > 0; rest = Math.floor((rest - 1) / 26))
      text = String.fromCharCode(97 + ((rest - 1) % 26)) + text;
  }
  return style === 'A' || style === 'I' ? text.toUpperCase() : text;
}

/**
 * Spells the counters of an item and those above it, outermost first. A pattern with one counter shows the
 * item's own; one with several shows every level, and repeats its last part. `bare` leaves out what surrounds them.
 */
export function applyNumbering(
  pattern: string,
  counters: readonly number[],
  locale = DEFAULT_LOCALE,
): { full: string; bare: string } {
  const parts = pattern.split(COUNTER);
  const count = (parts.length - 1) / 2;
  const bare = (count === 1 ? counters.slice(-1) : counters)
    .map((counter, level) => {
      const at = 2 * Math.min(level, count - 1);
      return (level === 0 ? '' : parts[at]) + spellNumber(counter, parts[at + 1] as NumberStyle, locale);
    })
    .join('');
  return { full: parts[0] + bare + parts.at(-1), bare };
}
