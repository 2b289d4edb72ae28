/** Builds a record from a row, after checking its width and filling its merged and `fill-down` cells. */

import { FanfoldError, quote, suggest } from '../../../base/diagnostics.js';
import { looseName } from '../../../base/names.js';
import { rowMaker } from '../../rows.js';
import { settingPhrase, splitNames } from '../../settings.js';
import type { Row } from '../../table.js';
import { columnKinds, extentOf, isCodeName, isEmpty, kindOf, textOf, type CellKind } from './cells.js';
import { placeOf, type ColumnNames, type GridRow, type GridSource } from './types.js';

const TEXT_COLUMN = /note|memo|comment|remark|descr/i;
const CODE_COLUMN = /^ref|code|category|status|type/i;

/**
 * Whether two fields are the halves of an unquoted `1,250.00` or `12,50`, of which the second has moved
 * into a column that is not for numbers.
 */
function hasSplitAmount(cells: readonly unknown[], names: ColumnNames, kinds: readonly CellKind[]): boolean {
  return cells.some((cell, column) => {
    const [next, name = ''] = [textOf(cells[column + 1]), names[column + 1]];
    if (!/^\D{0,4}[1-9]\d{0,2}$/.test(textOf(cell)) || !/^\d\d(\d(\.\d+)?)?\)?$/.test(next)) return false;
    if (next.includes('.') && (next.startsWith('0') || CODE_COLUMN.test(name))) return true;
    return kinds[column + 1] === 'text' || (TEXT_COLUMN.test(name) && kindOf(cell) === 'number');
  });
}

/**
 * Tests a row whose surplus fields are empty. They are harmless if delimiters end the lines, but if the
 * last column may be empty, they may as well come from a delimiter inside a value.
 */
function shiftTest(
  grid: GridSource,
  names: ColumnNames,
  body: readonly GridRow[],
): (row: GridRow) => boolean {
  if (grid.settings.longRows === 'trim') return () => false;
  const even = body.filter(({ cells }) => cells.length === names.length);
  const long = body.filter(({ cells }) => cells.length > names.length);
  const mayEndEmpty = even.some(({ cells }) => isEmpty(cells.at(-1)));
  const usual = even.length > 0 ? names.length : Math.min(...long.map(({ cells }) => cells.length));
  const longEndEmpty = long.some(({ cells }) => cells.length === usual && isEmpty(cells[names.length - 1]));
  let kinds: CellKind[] | undefined;
  return ({ cells }) =>
    (cells.length > usual && (mayEndEmpty || longEndEmpty)) ||
    (grid.delimiter === ',' && hasSplitAmount(cells, names, (kinds ??= columnKinds(even))));
}

/** The setting that names this column, and leaves the names before it as they are. */
const lastColumnPhrase = (position: number): string =>
  settingPhrase('column-names', `${','.repeat(position - 1)}Extra`);

/** The error for a CSV row with too few or too many fields. */
function raggedError(grid: GridSource, row: GridRow, width: number, headerLine: number): FanfoldError {
  const count = row.cells.length;
  const message = `This row has ${count} field${count === 1 ? '' : 's'}, but line ${headerLine} has ${width}.`;
  const quotes = `Put quotes around a value that holds ${quote(grid.delimiter!)}.`;
  const cure =
    count < width
      ? `If its last fields are just empty, pass ${settingPhrase('short-rows', 'pad')}.`
      : extentOf(row) <= width
        ? `${quotes} If the line just ends with a spare one, pass ${settingPhrase('long-rows', 'trim')}.`
        : `${quotes} If the header lacks names, add them with ${lastColumnPhrase(extentOf(row))} and ${settingPhrase('short-rows', 'pad')}.`;
  const skip = row.afterGap
    ? `If the table ends above it, pass ${settingPhrase('end-at', 'blank')}.`
    : `If it is no record, pass ${settingPhrase('skip-rows', String(row.line))}.`;
  return new FanfoldError('invalid-data', message, { location: placeOf(grid, row), hint: `${cure} ${skip}` });
}

/** Gives a row the values of its merged cells. An amount in every row would be counted several times. */
function fillMerged(grid: GridSource, row: GridRow, names: ColumnNames): void {
  const { mergedAmounts } = grid.settings;
  for (const [column, value] of row.mergedFromAbove!) {
    if (names[column] === undefined) continue;
    const isFirst = column === names.findIndex((name) => name !== undefined);
    const isCode = /^\d+$/.test(textOf(value)) && (isFirst || isCodeName(names[column]));
    if (kindOf(value) !== 'number' || isCode || mergedAmounts === 'repeat') continue;
    row.cells[column] = null;
    if (mergedAmounts === 'once') continue;
    grid.context.warn({
      code: 'data',
      message: `A number in column ${quote(names[column])} is merged over several rows, and is read only in the first.`,
      location: placeOf(grid, row),
      hint: `Pass ${settingPhrase('merged-amounts', 'once')} if it counts once, or ${settingPhrase('merged-amounts', 'repeat')} if it holds for each row.`,
    });
  }
}

/** Gives the empty cells of the `fill-down` columns the last value above them. */
function downFiller(grid: GridSource, names: ColumnNames, list: string): (row: GridRow) => void {
  const columns = splitNames(list).map((name) => {
    const exact = names.indexOf(name);
    const column = exact >= 0 ? exact : names.findIndex((own) => own && looseName(own) === looseName(name));
    if (column >= 0) return column;
    throw new FanfoldError('unknown-field', `fill-down names ${quote(name)}, which is no column.`, {
      location: { file: grid.file },
      hint: suggest(
        name,
        names.flatMap((own) => own ?? []),
      ),
    });
  });
  const above = new Map<number, unknown>();
  return ({ cells }) => {
    for (const column of columns) {
      if (!isEmpty(cells[column])) above.set(column, cells[column]);
      else if (above.has(column)) {
        while (cells.length < column) cells.push(grid.delimiter === undefined ? null : '');
        cells[column] = above.get(column);
      }
    }
  };
}

/** Throws the error, or gives the warnings, that a row's cells have collected. */
export function reportProblems({ context }: GridSource, { problems = [] }: GridRow): void {
  for (const problem of problems) {
    if (problem instanceof FanfoldError) throw problem;
    context.warn(problem);
  }
}

/** Checks a row against the header, and makes a record of it. `body` is the table's first rows. */
export function recordMaker(
  grid: GridSource,
  names: ColumnNames,
  headerLine: number,
  body: readonly GridRow[],
): (row: GridRow) => Row {
  const { shortRows, fillDown } = grid.settings;
  const isText = grid.delimiter !== undefined;
  const make = rowMaker(
    names.flatMap((name) => name ?? []),
    isText ? '' : null,
  );
  const named = names.findLastIndex((name) => name !== undefined) + 1;
  const least = isText && shortRows !== 'pad' ? named : 0;
  const hasGaps = names.includes(undefined);
  const isShifted = shiftTest(grid, names, body);
  const fill = fillDown === undefined ? undefined : downFiller(grid, names, fillDown);
  return (row) => {
    const { cells } = row;
    if (row.problems) reportProblems(grid, row);
    const isLong = isText && cells.length > names.length;
    if (cells.length < least || (isLong && (extentOf(row) > names.length || isShifted(row))))
      throw raggedError(grid, row, names.length, headerLine);
    if (row.mergedFromAbove) fillMerged(grid, row, names);
    fill?.(row);
    if (cells.length === names.length && !hasGaps) return make(cells);
    const stray = cells.findIndex((cell, index) => names[index] === undefined && !isEmpty(cell));
    if (stray >= 0) {
      const message = `${quote(String(cells[stray]))} stands in column ${stray + 1}, which has no name.`;
      throw new FanfoldError('invalid-data', message, {
        location: placeOf(grid, row),
        hint: `Name the column in line ${headerLine}, or with ${lastColumnPhrase(stray + 1)}.`,
      });
    }
    return make(hasGaps ? cells.filter((_, index) => names[index] !== undefined) : cells);
  };
}
