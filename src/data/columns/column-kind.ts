/** Decides whether a column of text holds numbers, dates or neither, for sorting and comparing. */

import { namesCode, namesDate } from './column-names.js';
import { isCredit } from './credit-markers.js';
import { DATES } from './dates.js';
import type { ColumnSample } from './notation.js';
import { looksLikeNumber } from './numbers.js';

export type Kind = 'number' | 'date' | 'text';

const LEADING_ZERO = /^\s*0\d+\s*$/;
/** How many texts tell whether a column holds numbers, dates or neither. */
const KIND_SAMPLE = 200;
/** A date with a short year, or else a size, a version or a code. */
const TRIPLE = /^\s*(\d{1,2})([-./])(\d{1,2})\2(\d{1,2})\s*$/;

/** Opening hours, which ISO 8601 would read as a time and its zone. */
const TIME_RANGE = /^\s*\d\d?:\d\d ?- ?\d\d?:\d\d\s*$/;

export function kindOf(text: string): Kind {
  if (looksLikeNumber(text)) return 'number';
  return /\p{Nd}/u.test(text) && !TIME_RANGE.test(text) && DATES.read(text) ? 'date' : 'text';
}

/** Whether values such as `10-12-14` or `1.2.10` are something other than dates. */
function holdsCodes(name: string, texts: readonly string[]): boolean {
  const matches = texts.map((text) => TRIPLE.exec(text)).filter((match) => match !== null);
  if (matches.length <= texts.length / 2 || namesDate(name)) return false;
  if (namesCode(name)) return true;
  if (matches.some(([, , separator]) => separator === '/')) return false;
  const parts = matches.map(
    ([, first, , second, third]) => [first, second, third].map(Number) as [number, number, number],
  );
  const areSteps = parts.every(
    ([first, second, third]) => second - first === third - second && second >= first,
  );
  const areVersions =
    matches.some(([, , separator, second]) => separator === '.' && second!.length === 1) &&
    parts.every(([first]) => first < 10);
  const misfits = matches.filter(([text], index) => parts[index]![0] > 31 || !DATES.read(text));
  return areSteps || areVersions || misfits.length > matches.length / 5;
}

/** What most of its texts are. One leading zero makes it a column of codes. Undefined if it has no texts. */
export function kindOfColumn({ name, texts }: ColumnSample): Kind | undefined {
  if (texts.length === 0) return undefined;
  if (texts.some((text) => LEADING_ZERO.test(text))) return 'text';
  const sample = texts.slice(0, KIND_SAMPLE);
  const counts = { number: 0, date: 0, text: 0 };
  for (const text of sample) counts[kindOf(text)]++;
  if (counts.text > counts.number + counts.date) return 'text';
  if (counts.date <= counts.number) return sample.every(isCredit) ? 'text' : 'number';
  return holdsCodes(name, sample) ? 'text' : 'date';
}
