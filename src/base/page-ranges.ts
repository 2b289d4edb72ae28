/** Reads a choice of pages such as "1-3, 7, 10-last", and turns it into page numbers. */

import { FanfoldError } from './diagnostics.js';

/** Both ends count from 1, and `Infinity` is the last page. It runs backwards if `from` is the greater. */
export type PageRange = readonly [from: number, to: number] | 'odd' | 'even';

/** Completes "must be …" in a message. */
export const PAGE_RANGES_EXPECTED = 'pages such as "1-3, 7, 10-last", "odd" or "even"';

export function parsePageRanges(text: string): PageRange[] | undefined {
  const numberOf = (word: string): number => (word === 'last' || word === '' ? Infinity : Number(word));
  const ranges: PageRange[] = [];
  for (const part of text.toLowerCase().split(',')) {
    const [, side, from, to] =
      /^(?:(odd|even)|([1-9]\d{0,8}|last)(?:\s*[-–]\s*([1-9]\d{0,8}|last|))?)$/.exec(part.trim()) ?? [];
    if (side) ranges.push(side as 'odd' | 'even');
    else if (from) ranges.push([numberOf(from), numberOf(to ?? from)]);
    else return undefined;
  }
  return ranges;
}

/** The numbers, from 1, of the chosen pages of a file with `count` pages. Without ranges, all are chosen. */
export function choosePages(ranges: readonly PageRange[] | undefined, count: number, file: string): number[] {
  const has = `"${file}" has ${count} page${count === 1 ? '' : 's'}`;
  const chosen = new Set<number>();
  for (const range of ranges ?? [[1, count]]) {
    const [from, to] =
      typeof range === 'string'
        ? [range === 'odd' ? 1 : 2, count]
        : (range.map((end) => (end === Infinity ? count : end)) as [number, number]);
    if (Math.max(from, to) > count)
      throw new FanfoldError('invalid-value', `There is no page ${Math.max(from, to)}: ${has}.`);
    const step = typeof range === 'string' ? 2 : from > to ? -1 : 1;
    for (let page = from; (to - page) * step >= 0; page += step) {
      if (chosen.has(page))
        throw new FanfoldError('invalid-value', `Page ${page} of "${file}" is chosen twice.`, {
          hint: 'For a second copy, name the file again.',
        });
      chosen.add(page);
    }
  }
  return [...chosen];
}
