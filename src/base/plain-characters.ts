/**
 * Reduces the digits, dashes and full-width punctuation of any script to ASCII, so that numbers and dates can be
 * parsed.
 */

const NOT_ASCII = /[^\0-\x7f]/;
const DIGIT = /\p{Nd}/u;
const DIRECTION_MARKS = /[\u061c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069]/g;
const DASHES = /[\u2010-\u2015\u2212\ufe63]/g;
const FULL_WIDTH = /[\uff01-\uff5e\uffe0-\uffe6]/g;

/** Unicode puts the digits of each script in a run of ten, from zero, and some runs adjoin. */
function digitValue(digit: string): string {
  const code = digit.codePointAt(0)!;
  let first = code;
  while (DIGIT.test(String.fromCodePoint(first - 1))) first--;
  return String((code - first) % 10);
}

/** The text with ASCII digits, dashes and punctuation, and without invisible marks of direction. */
export function plainCharacters(text: string): string {
  if (!NOT_ASCII.test(text)) return text;
  return text
    .replace(DIRECTION_MARKS, '')
    .replace(DASHES, '-')
    .replace(FULL_WIDTH, (character) => character.normalize('NFKC'))
    .replace(/(?![0-9])\p{Nd}/gu, digitValue);
}
