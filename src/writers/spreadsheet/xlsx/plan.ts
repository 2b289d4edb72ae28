/** Chooses a worksheet's column widths and frozen header from its first rows. */
import { soleValueOf, textOf, type SheetLine } from '../lines.js';
import { widthOfText } from '../measure.js';

/** In points: what a cell needs beside its text, and a header for its filter's button. */
export const [PADDING, FILTER_BUTTON] = [6, 14];
export const USUAL_WIDTH = 60;
const [NARROWEST, WIDEST, WIDEST_WORD] = [12, 480, 160];
/** A header below more rows than this is not frozen, since they would be frozen with it. */
const MOST_ABOVE = 5;

/** What a worksheet has to state before its rows. It is worked out from the first of them. */
export interface SheetPlan {
  readonly widths: readonly number[];
  /** For a table that has the sheet to itself but for a title: the first and last rows of its header, from 1. */
  readonly header: readonly [first: number, last: number] | undefined;
}

function headerOf(lines: readonly SheetLine[]): SheetPlan['header'] {
  const first = lines.findIndex(({ table }) => table !== undefined);
  const table = lines[first]?.table;
  if (first > MOST_ABOVE || lines[first]?.part !== 'header') return undefined;
  const stray = (line: SheetLine, index: number): boolean =>
    line.table ? line.table !== table : index < first && line.slots.length > 1;
  const count = lines.filter(({ part }) => part === 'header').length;
  return lines.some(stray) ? undefined : [first + 1, first + count];
}

/** Columns are as wide as on the page, or wider where a number or a word would not fit. */
export function planOf(lines: readonly SheetLine[], given: readonly number[]): SheetPlan {
  const header = headerOf(lines);
  const widths = given.map((width) => Math.min(WIDEST, Math.max(NARROWEST, width)));
  lines.forEach(({ slots }, index) => {
    for (const { from, to, content, look } of slots) {
      while (widths.length < to) widths.push(USUAL_WIDTH);
      if (!content || to - from > 1) continue;
      const text = textOf(content);
      const words =
        soleValueOf(content) || index + 1 === header?.[1] ? [text] : text.slice(0, 500).split(/\s/);
      const widest = Math.min(WIDEST_WORD, Math.max(...words.map((word) => widthOfText(word, look.text))));
      const pictures = content.pictures?.reduce((sum, { width }) => sum + width, 0) ?? 0;
      const needed = Math.max(
        widest + PADDING + (index + 1 === header?.[1] ? FILTER_BUTTON : 0),
        Math.min(WIDEST, pictures),
      );
      widths[from] = Math.max(widths[from]!, Math.ceil(needed));
    }
  });
  return { widths, header };
}
