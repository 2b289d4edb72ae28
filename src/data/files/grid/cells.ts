/** Rough tests of what a cell, a row or a column holds. They serve as evidence, and never change a value. */

import { DateTime } from '../../../base/date-time.js';
import { looksLikeNumber } from '../../columns/numbers.js';
import type { GridRow } from './types.js';

export type CellKind = 'empty' | 'number' | 'date' | 'text';

/** What exports write where there is no value. */
const PLACEHOLDER = /^(?:[-–—_.*=/?]*|n\/?a|null|none|nan|tb[acd]|unknown|pending|#n\/a)$/i;
/** Only the shape of a date counts here, so it need not be valid, and its month may be in any language. */
const DATE_SHAPES = [
  /^\d{1,4}([-/.]) ?\d\d?\1 ?\d{1,4}(?![\d/-])/,
  /^(?:19|20)\d\d(?: [01]\d [0-3]\d$|[01]\d[0-3]\d[\d.]*\[)/,
  /^\d{4}[年년] ?\d/,
  /^\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?$/i,
  /^(?:\d\d?\/\d\d(?:\d\d)?|\d{4}-\d\d)$/,
];
/** `Tue, 24 Mar 26` and `March 24th, 2026`. They are written for ASCII, since `\p{L}` takes milliseconds to compile. */
const NAMED_MONTH_SHAPES = [
  /^(?:[A-Za-z]+,? )?\d\d?(?:st|nd|rd|th|\.)?[- /]?[A-Za-z]{3,9}\.?[- /,]*(?:19|20)?\d\d(?:$|,? \d\d?:)/,
  /^(?:[A-Za-z]+,? )?[A-Za-z]{3,9}\.? \d\d?(?:st|nd|rd|th)?,? \d{4}(?:$|,? \d\d?:)/,
];

export function isEmpty(cell: unknown): boolean {
  if (typeof cell !== 'string') return cell == null;
  // Most cells start with a visible ASCII character, and need no trimming.
  const first = cell === '' ? 0 : cell.charCodeAt(0);
  return (first <= 0x20 || first >= 0x7f) && cell.trim() === '';
}

export const textOf = (cell: unknown): string => String(cell ?? '').trim();
export const filledCells = ({ cells }: GridRow): unknown[] => cells.filter((cell) => !isEmpty(cell));
/** The number of columns up to a row's last value. */
export const extentOf = ({ cells }: GridRow): number => cells.findLastIndex((cell) => !isEmpty(cell)) + 1;
export const isFigure = (kind: CellKind | undefined): boolean => kind === 'number' || kind === 'date';

export function filledCount({ cells }: GridRow): number {
  let count = 0;
  for (const cell of cells) if (!isEmpty(cell)) count++;
  return count;
}

/** A placeholder such as `-` or `n/a` counts as empty. */
export function kindOf(cell: unknown): CellKind {
  if (cell == null) return 'empty';
  if (cell instanceof DateTime) return 'date';
  if (typeof cell !== 'string') return typeof cell === 'boolean' ? 'text' : 'number';
  const text = cell.trim();
  if (!/\d/.test(text)) return PLACEHOLDER.test(text) ? 'empty' : 'text';
  if (/^-?\d+(?:\.\d+)?$/.test(text)) return 'number';
  if (/^\d{4}-\d\d-\d\d\b/.test(text)) return 'date';
  if (text.length > 40) return 'text';
  // No currency has six letters, so addresses and names need not be parsed.
  if (!/[A-Za-z]{6}/.test(text) && looksLikeNumber(text)) return 'number';
  return DATE_SHAPES.some((shape) => shape.test(text)) || hasNamedMonthShape(text) ? 'date' : 'text';
}

function hasNamedMonthShape(text: string): boolean {
  if (!/\d\D+\d\d/.test(text)) return false;
  const ascii = /[^\0-\x7f]/.test(text) ? text.replace(/(?![A-Za-z])\p{L}/gu, 'a') : text;
  return NAMED_MONTH_SHAPES.some((shape) => shape.test(ascii));
}

/** Whether a row is two or more words and nothing else, as a header is. */
export function isWordRow({ cells }: GridRow): boolean {
  let words = 0;
  for (const cell of cells) {
    const kind = kindOf(cell);
    if (isFigure(kind)) return false;
    if (kind === 'text') words++;
  }
  return words >= 2;
}

/** The rows before the next table, which starts with a row of words after an empty row. */
export function firstTableOf(rows: readonly GridRow[]): readonly GridRow[] {
  let afterGap = false;
  const end = rows.findIndex((row, index) => {
    afterGap ||= index > 0 && row.afterGap === true;
    if (!afterGap || filledCount(row) < 2) return false;
    afterGap = false;
    return isWordRow(row);
  });
  return end < 0 ? rows : rows.slice(0, end);
}

/** What each column mostly holds. Rows of one cell have no say, since they may be notes. */
export function columnKinds(rows: readonly GridRow[]): CellKind[] {
  const several = rows.filter((row) => filledCount(row) > 1);
  const voters = several.length > 0 ? several : rows;
  const width = voters.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  return Array.from({ length: width }, (_, column) => kindOfColumn(voters, column));
}

function kindOfColumn(rows: readonly GridRow[], column: number): CellKind {
  const counts = { empty: 0, number: 0, date: 0, text: 0 };
  for (const { cells } of rows) {
    const kind = kindOf(cells[column]);
    // The remaining rows could not outvote it.
    if (++counts[kind] * 2 > rows.length && kind !== 'empty') return kind;
  }
  const { number, date, text } = counts;
  if (number + date + text === 0) return 'empty';
  return text > number + date ? 'text' : date >= number ? 'date' : 'number';
}

/** A column name that stands for a code, which nobody adds up. */
export const isCodeName = (name: string | undefined): boolean =>
  /(?:^|[\s_-])(?:id|no|nr|num|number|code|ref|sku|zip|year|order|invoice|account)\.?$|#|nummer$/i.test(
    name?.replace(/(?<=[a-z])(?=[A-Z])/g, ' ') ?? '',
  );
