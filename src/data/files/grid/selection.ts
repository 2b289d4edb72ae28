/** Applies the settings that choose rows by their position or text, such as `skip-rows` and `end-at`. */

import { FanfoldError, quote } from '../../../base/diagnostics.js';
import type { Chunks } from '../bytes.js';
import { isEmpty, textOf } from './cells.js';
import type { GridRow, GridSource } from './types.js';

type RowTest = (row: GridRow) => boolean;

const plainText = (cell: unknown): string => textOf(cell).replace(/\s+/g, ' ').toLowerCase();

/** `parts` are the pieces of a pattern between its stars. */
function fitsPattern(text: string, parts: readonly string[]): boolean {
  if (parts.length === 1) return text === parts[0];
  if (!text.startsWith(parts[0]!)) return false;
  let at = parts[0]!.length;
  for (const part of parts.slice(1, -1)) {
    at = text.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return text.slice(at).endsWith(parts.at(-1)!);
}

/** Tests for a cell with one of these texts. `|` separates them, and `*` stands for anything. */
export function hasText(patterns: string): RowTest {
  const choices = patterns.split('|').map((pattern) => plainText(pattern).split('*'));
  return ({ cells }) =>
    cells.some((cell) => {
      const text = plainText(cell);
      return text !== '' && choices.some((parts) => fitsPattern(text, parts));
    });
}

/** Tests for the lines of a list such as `2,7-9,40-`. */
function isAmong(list: string): RowTest {
  const ranges = list.split(',').map((range) => {
    const [first = '', last = first] = range.split('-');
    return [Number(first), last.trim() === '' ? Infinity : Number(last)] as const;
  });
  return ({ line }) => ranges.some(([first, last]) => line >= first && line <= last);
}

/** Drops empty rows, those that the settings skip, and those above a header that the settings name. */
export async function* selectedRows(grid: GridSource, chunks: Chunks<GridRow[]>): Chunks<GridRow[]> {
  const { headerRow, headerText, skipRows, skipText } = grid.settings;
  const skips = [
    ...(skipRows === undefined ? [] : [isAmong(skipRows)]),
    ...(skipText === undefined ? [] : [hasText(skipText)]),
  ];
  let startsTable = headerText === undefined ? undefined : hasText(headerText);
  let [afterGap, lastLine] = [false, Infinity];
  const isWanted: RowTest = (row) => {
    // A sheet does not store its empty rows.
    if (grid.delimiter === undefined && row.line > lastLine + 1) afterGap = true;
    lastLine = row.line;
    if (row.cells.every(isEmpty)) {
      afterGap = true;
      return false;
    }
    if (row.line < (headerRow ?? 0) || (startsTable && !startsTable(row))) return false;
    startsTable = undefined;
    if (skips.length > 0 && skips.some((skip) => skip(row))) return false;
    if (afterGap) row.afterGap = true;
    afterGap = false;
    return true;
  };
  for await (const chunk of chunks) yield chunk.filter(isWanted);
  if (startsTable) {
    throw new FanfoldError('invalid-data', `header-text is ${quote(headerText!)}, but no row holds that.`, {
      location: { file: grid.file },
      hint: 'Give the whole name of one column, or use * for the rest of it.',
    });
  }
}

/** The rows below the header, as far as `end-at` and `skip-last` let them go. */
export async function* bodyRows(
  { settings: { endAt, skipLast = 0 } }: GridSource,
  chunks: Chunks<GridRow[]>,
  firstLine: number,
): Chunks<GridRow[]> {
  const endsTable: RowTest | undefined =
    endAt === undefined ? undefined : endAt === 'blank' ? (row) => row.afterGap === true : hasText(endAt);
  let held: GridRow[] = [];
  let started = false;
  for await (const chunk of chunks) {
    let rows = chunk[0] && chunk[0].line < firstLine ? chunk.filter(({ line }) => line >= firstLine) : chunk;
    if (!started && rows[0]) {
      // An empty row between the header and the records divides nothing.
      rows[0].afterGap = false;
      started = true;
    }
    const end = endsTable ? rows.findIndex(endsTable) : -1;
    if (end >= 0) rows = rows.slice(0, end);
    if (skipLast > 0) {
      rows = [...held, ...rows];
      held = rows.splice(-skipLast);
    }
    yield rows;
    if (end >= 0) return;
  }
}
