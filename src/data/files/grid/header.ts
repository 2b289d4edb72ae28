/** Finds the header among titles and metadata, and warns where the choice is in doubt. */

import { FanfoldError } from '../../../base/diagnostics.js';
import { settingPhrase } from '../../settings.js';
import {
  columnKinds,
  filledCells,
  filledCount,
  firstTableOf,
  isEmpty,
  isFigure,
  isWordRow,
  kindOf,
  textOf,
  type CellKind,
} from './cells.js';
import { FIGURE_HEADING } from './labels.js';
import { spreadNames } from './names.js';
import { placeOf, type GridRow, type GridSource } from './types.js';

/** So many rows tell what a title is, and what the columns below a possible header hold. */
const NEAR_ROWS = 20;

const isYear = (cell: unknown): boolean => /^(19|20)\d\d$/.test(textOf(cell));
/** The kinds of a row's cells, a letter for each: `dtn` for `2026-01-02,Shop,5.00`. */
const shapeOf = ({ cells }: GridRow): string => cells.map((cell) => kindOf(cell)[0]).join('');
const rowsBelow = (rows: readonly GridRow[], index: number): readonly GridRow[] =>
  firstTableOf(rows.slice(index + 1, index + 1 + NEAR_ROWS));
const kindsBelow = (rows: readonly GridRow[], index: number): CellKind[] =>
  columnKinds(rowsBelow(rows, index));

/** Whether a row is metadata such as `Account:,Main`. A header may end all its names with a colon. */
function isLabel(row: GridRow): boolean {
  const [first, ...rest] = filledCells(row).map((cell) => /[:：]$/.test(textOf(cell)));
  return first === true && (rest.length === 0 || rest.includes(false));
}

/** The setting that makes a row the header: by a name in it if possible, since its line may change. */
export function headerPhrase(
  { context, settings }: GridSource,
  row: GridRow,
  above: readonly GridRow[],
): string {
  const taken = new Set(above.flatMap(({ cells }) => cells.map((cell) => textOf(cell).toLowerCase())));
  const name = row.cells
    .map(textOf)
    .find((text) => /^[^|*\n]+$/.test(text) && !taken.has(text.toLowerCase()));
  return name === undefined || context.options.isSecret || settings.headerRow !== undefined
    ? settingPhrase('header-row', String(row.line))
    : settingPhrase('header-text', name);
}

/** The first row that is no title. A title fills far fewer columns than the table has. */
function firstBelowTitles(rows: readonly GridRow[]): number {
  const width = Math.max(...rows.map(filledCount));
  return rows.findIndex((row, index) => {
    const filled = filledCount(row);
    const gapBelow = rows.slice(index + 1, index + 6).some((next) => next.afterGap);
    return !(filled < width && (filled === 1 || filled <= width / 2 || (gapBelow && filled <= 2)));
  });
}

/** Whether a row could be a header: words, or years and dates above amounts, as in `Region,2025,2026`. */
function holdsNames(rows: readonly GridRow[], index: number): boolean {
  const row = rows[index]!;
  if (row.role === 'header' || isWordRow(row)) return true;
  const figures = row.cells.flatMap((cell, column) => (isFigure(kindOf(cell)) ? [column] : []));
  if (
    filledCount(row) < 2 ||
    !figures.every((at) => isYear(row.cells[at]) || kindOf(row.cells[at]) === 'date')
  )
    return false;
  const below = kindsBelow(rows, index);
  if (figures.some((column) => below[column] !== 'number')) return false;
  return figures.length > 1 || figures.every((column) => isYear(row.cells[column]));
}

/** Whether a row of names stands right above numbers or dates. */
function headsFigures(rows: readonly GridRow[], index: number): boolean {
  const row = rows[index]!;
  if (row.role === 'header') return true;
  if (isLabel(row) || !holdsNames(rows, index)) return false;
  const next = rowsBelow(rows, index).find((below) => filledCount(below) > 1);
  if (!next || filledCount(row) <= filledCount(next) / 2) return false;
  const kinds = kindsBelow(rows, index);
  return row.cells.some(
    (cell, column) => !isEmpty(cell) && isFigure(kinds[column]) && isFigure(kindOf(next.cells[column])),
  );
}

/** Whether a row holds what the rows below it hold, so that it seems to be a record itself. */
function resemblesRecords(rows: readonly GridRow[], index: number): boolean {
  const { cells, role } = rows[index]!;
  if (role === 'header') return false;
  // No column is named with an email address.
  if (cells.some((cell) => /^[^\s@]+@[^\s@.]+\.\w[\w.]*$/.test(textOf(cell).slice(0, 100)))) return true;
  const own = cells.map(kindOf);
  const figures = cells.filter((_, column) => isFigure(own[column]));
  if (figures.length === 0) return false;
  const below = rowsBelow(rows, index);
  const isExact = (cell: unknown): boolean => kindOf(cell) === 'date' || /\d[.,]\d/.test(textOf(cell));
  if (below.length === 0) return own.includes('number') && !figures.every(isYear);
  const kinds = columnKinds(below);
  // `Region,2026` is a header, unless the column holds more such numbers, or it is a round amount such as 2000.
  if (figures.every(isYear)) {
    const column = cells.findIndex(isYear);
    const fourDigits = below.every((row) => /^\d{4}$/.test(textOf(row.cells[column])));
    const isRound = /[05]0$/.test(textOf(cells[column]));
    if (figures.length > 1 || !(fourDigits || isRound)) return false;
  }
  // Days, weeks and months head the columns of a cross table.
  const counts = figures.every((cell, at) => Number(cell) === Number(figures[0]) + at);
  if (counts && figures.length > 2) return false;
  // Each name above a column of figures must be outweighed by a date or a decimal above its like.
  const alike = cells.filter((_, column) => isFigure(own[column]) && own[column] === kinds[column]);
  const unlike = own.filter((kind, at) => kind !== 'empty' && isFigure(kinds[at]) && kind !== kinds[at]);
  return alike.length > 0 && alike.filter(isExact).length >= unlike.length;
}

/**
 * The index of the header. It is the first row below the titles, unless that row is metadata such as
 * `Account,Main` and a better header follows.
 */
function locateHeader(grid: GridSource, rows: readonly GridRow[]): number {
  const near = rows.slice(0, NEAR_ROWS);
  const first = firstBelowTitles(near);
  if (headsFigures(rows, first)) return first;
  const row = rows[first]!;
  const isNamed = holdsNames(rows, first) && !isLabel(row);
  // In a table of words alone, only a change in the number of fields shows where it starts.
  const startsNewWidth = (index: number): boolean => {
    const [before, own, next] = [index - 1, index, index + 1].map((at) => rows[at]?.cells.length);
    return grid.delimiter !== undefined && own !== before && own === next && isWordRow(rows[index]!);
  };
  const later = rows.findIndex(
    (_, index) => index > first && (headsFigures(rows, index) || (!isNamed && startsNewWidth(index))),
  );
  if (later >= 0) {
    const header = rows[later]!;
    const isWider = filledCount(header) > filledCount(row);
    const isPair = filledCount(row) <= 2 && header.afterGap;
    // A row of names gives way only to a wider header that is set apart. Any other gives way unless it is like the records.
    const isMetadata = isNamed
      ? isWider && (later > first + 1 || header.afterGap || row.cells.length < header.cells.length)
      : isWider || isPair || isLabel(row) || shapeOf(row) !== shapeOf(rows[later + 1] ?? header);
    const isComment = textOf(row.cells[0]).startsWith('# ') && !textOf(header.cells[0]).startsWith('#');
    if (isMetadata || isComment) return later;
  }
  const words = row.cells.filter((cell) => kindOf(cell) === 'text').length;
  const mostlyWords = words > 0 && words >= 0.8 * Math.max(...near.map(filledCount));
  return holdsNames(rows, first) || words === filledCount(row) || mostlyWords ? first : 0;
}

/** Warns if what is passed over as metadata holds several rows of one shape, as a table does. */
function checkPassedOver(grid: GridSource, rows: readonly GridRow[], header: number): void {
  const above = rows.slice(0, header);
  const start = above.findIndex((row, index) => {
    const heading = above[index - 1];
    const least = heading?.cells.some((cell) => FIGURE_HEADING.test(textOf(cell))) ? 2 : 3;
    const run = above.slice(index, index + least);
    if (run.length < least || filledCount(row) < 2 || run.some(isLabel)) return false;
    if (run.some((next) => shapeOf(next) !== shapeOf(row))) return false;
    if (filledCount(row) > 2) return true;
    // Pairs are how metadata is written, unless their figures have a heading.
    const startsBlock = heading !== undefined && (index === 1 || heading.afterGap === true);
    return startsBlock && isWordRow(heading) && !isWordRow(row);
  });
  if (start < 0) return;
  const own = above[start - 1] && isWordRow(above[start - 1]!) ? start - 1 : start;
  const upper = isWordRow(above[own]!)
    ? headerPhrase(grid, above[own]!, above.slice(0, own))
    : settingPhrase('header-row', '0');
  grid.context.warn({
    code: 'data',
    message: `These rows look like a table, but are passed over for the one in line ${rows[header]!.line}.`,
    location: placeOf(grid, above[own]!),
    hint: `To read the lower table, pass ${headerPhrase(grid, rows[header]!, above)}. To read this one, pass ${upper} and ${settingPhrase('end-at', 'blank')}.`,
  });
}

/** Adds the row above or below where a name such as "Q1" spans several such as "Units" and "Sales". */
function withSecondRow(rows: readonly GridRow[], index: number): GridRow[] {
  const [above, row, below] = [rows[index - 1], rows[index]!, rows[index + 1]];
  if (above && !row.afterGap && above.cells.some((cell, column) => column > 0 && !isEmpty(cell))) {
    const isUnique = (names: readonly string[]): boolean =>
      new Set(names.filter(Boolean)).size === names.filter(Boolean).length;
    if (!isUnique(row.cells.map(textOf)) && isUnique(spreadNames([above, row]))) return [above, row];
  }
  if (!below || below.afterGap || !headsFigures(rows, index + 1)) return [row];
  const kinds = kindsBelow(rows, index + 1);
  const namesMore = below.cells.some(
    (cell, column) => column > 0 && !isEmpty(cell) && isEmpty(row.cells[column]) && isFigure(kinds[column]),
  );
  return namesMore || below.mergedFromAbove ? [row, below] : [row];
}

/**
 * Warns that `rows[first]` looks like a record. `asRecord` says whether it is read as one, or as the header.
 */
function warnOfNoHeader(grid: GridSource, rows: readonly GridRow[], first: number, asRecord: boolean): void {
  const titles = first > 0 ? ` and ${settingPhrase('skip-rows', `1-${rows[first]!.line - 1}`)}` : '';
  const found = rows.findIndex((_, index) => index > first && headsFigures(rows, index));
  const otherwise =
    found < 0
      ? `If it is the header, pass ${settingPhrase('header-row', String(rows[first]!.line))}.`
      : `If the header is line ${rows[found]!.line}, pass ${headerPhrase(grid, rows[found]!, rows.slice(0, found))}.`;
  grid.context.warn({
    code: 'data',
    message: asRecord
      ? 'The table seems to have no header, so its columns are named Column1, Column2 and so on.'
      : 'This row looks like a record, but is read as the header.',
    location: placeOf(grid, rows[first]!),
    hint: `If there is no header, pass ${settingPhrase('header-row', '0')}${titles}, and name the columns with --column-names. ${otherwise}`,
  });
}

/** Warns if the header that was found names only the first of several columns, as a title would. */
export function checkTitleAsHeader(
  grid: GridSource,
  header: readonly GridRow[],
  body: readonly GridRow[],
): void {
  const { headerRow, headerText, columnNames } = grid.settings;
  const [row, second] = header;
  if (!row || second || (headerRow ?? headerText ?? columnNames) !== undefined) return;
  const wide = filledCount(row) === 1 ? body.find((below) => filledCount(below) > 2) : undefined;
  if (!wide || isEmpty(row.cells[0]) || (row.cells.length === 1 && grid.delimiter !== undefined)) return;
  grid.context.warn({
    code: 'data',
    message: 'This row looks like a title, but is read as the header.',
    location: placeOf(grid, row),
    hint: `If the header is line ${wide.line}, pass ${settingPhrase('header-row', String(wide.line))}. If this is the header, pass ${settingPhrase('header-row', String(row.line))}.`,
  });
}

export interface Header {
  /** The rows that hold the names. None in a table with no header. */
  readonly rows: readonly GridRow[];
  /** The records start at or after this line. */
  readonly bodyLine: number;
}

const headerOf = (rows: readonly GridRow[]): Header => ({ rows, bodyLine: rows.at(-1)!.line + 1 });

/** `rows` are the first of the file. Where the settings name the header, they start with it. */
export function findHeader(grid: GridSource, rows: readonly GridRow[]): Header {
  const { headerRow, headerText, headerDepth, columnNames } = grid.settings;
  const from = (index: number): Header =>
    headerOf(headerDepth ? rows.slice(index, index + headerDepth) : withSecondRow(rows, index));
  if (headerRow === 0) return { rows: [], bodyLine: 0 };
  if (headerRow !== undefined || headerText !== undefined) return from(0);
  const index = locateHeader(grid, rows);
  if (headerDepth) {
    // Of several rows of names, the one that is found may be the last.
    let top = index;
    const isUpper = (at: number): boolean => at >= 0 && !rows[at + 1]!.afterGap && index - at < headerDepth;
    const isName = (at: number): boolean => at < rows.length && holdsNames(rows, at);
    while (!isName(top + headerDepth - 1) && isUpper(top - 1)) top--;
    return from(top);
  }
  // Where only titles of one cell stand above a wide row, the table starts at that row.
  const untitled = Math.max(index, firstBelowTitles(rows.slice(0, NEAR_ROWS)));
  const isTitled = rows.slice(0, untitled).every((row) => filledCount(row) === 1 && !isEmpty(row.cells[0]));
  const first = isTitled && filledCount(rows[untitled]!) > 2 ? untitled : index;
  if (resemblesRecords(rows, first)) {
    // No template can have used a date as the name of a column of dates.
    const asRecord = columnNames !== undefined || rows[first]!.cells.some((cell) => kindOf(cell) === 'date');
    if (columnNames === undefined) warnOfNoHeader(grid, rows, first, asRecord);
    return asRecord ? { rows: [], bodyLine: rows[first]!.line } : from(first);
  }
  if (columnNames !== undefined && rows.length > 1 && !headsFigures(rows, index)) {
    throw new FanfoldError('ambiguous-value', 'This row may be a header or a record.', {
      location: placeOf(grid, rows[index]!),
      hint: `Pass ${settingPhrase('header-row', '0')} if it is a record, or ${settingPhrase('header-row', String(rows[index]!.line))} if column-names replaces it.`,
    });
  }
  checkPassedOver(grid, rows, first);
  return from(first);
}
