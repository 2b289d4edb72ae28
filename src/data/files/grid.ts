import { FanfoldError, quote, type Location } from '../../model/diagnostics.js';
import { NUMBERS } from '../columns/numbers.js';
import type { TableColumns } from '../columns/table-columns.js';
import type { Context } from '../context.js';
import { MAX_COLUMNS } from '../limits.js';
import { rowMaker } from '../rows.js';
import { settingPhrase, type OpenOptions } from '../settings.js';
import type { OnBadRow, Row } from '../table.js';
import { rowsBetweenFaults } from '../tables/bad-rows.js';
import { inBatches, type Batches } from '../tables/basic.js';
import { peekChunks, type Chunks } from './bytes.js';

/** A line of a CSV file or a row of a sheet. */
export interface GridRow<T = unknown> {
  readonly cells: T[];
  readonly line: number;
}

export interface Grid {
  readonly context: Context;
  readonly file: string;
  readonly settings: OpenOptions;
  readonly columns: TableColumns;
  /** Undefined for a sheet, whose rows end at their last value. */
  readonly delimiter: string | undefined;
}

/** The header is looked for among this many rows. */
export const HEAD_ROWS = 20;
const TOTAL_LABEL = /^\s*(grand total|total(s|e|es)?|totaal|sum(me|ma)?|gesamt(summe)?)\s*:?\s*$/i;

const isEmpty = (cell: unknown): boolean => (typeof cell === 'string' ? cell.trim() === '' : cell == null);
const isBlank = ({ cells }: GridRow): boolean => cells.every(isEmpty);
const filledCount = ({ cells }: GridRow): number => cells.filter((cell) => !isEmpty(cell)).length;
const extentOf = ({ cells }: GridRow): number => cells.findLastIndex((cell) => !isEmpty(cell)) + 1;
const isWord = (cell: unknown): boolean => typeof cell === 'string' && !isEmpty(cell) && !NUMBERS.read(cell);

/** Passes over titles and notes: rows at the top that name far fewer columns than the table has. */
function findHeader(rows: readonly GridRow[]): number {
  const width = Math.max(...rows.map(filledCount));
  const isTitle = (row: GridRow, index: number): boolean => {
    const filled = filledCount(row);
    const gapBelow = rows.slice(index + 1, index + 6).some((next, step) => next.line > row.line + step + 1);
    return filled < width && (filled === 1 || filled <= width / 2 || (gapBelow && filled <= 2));
  };
  const index = rows.findIndex((row, at) => !isTitle(row, at));
  const header = rows[index]!;
  const words = header.cells.filter(isWord).length;
  // Years may head columns, but a row of amounts is data.
  const years = header.cells.filter((cell) => /^(19|20)\d\d$/.test(String(cell).trim())).length;
  return words + years === filledCount(header) || (words > 0 && words >= 0.8 * width) ? index : 0;
}

function placeOf({ context, file, delimiter = ' | ' }: Grid, { cells, line }: GridRow): Location {
  if (context.options.isSecret) return { file, line };
  const shown = cells.slice(0, 100).map((cell) => {
    const text = String(cell ?? '');
    return text.includes(delimiter) || /[\r\n]/.test(text) ? quote(text) : text.slice(0, 100);
  });
  return { file, line, source: shown.join(delimiter) };
}

/** One name for each column, or undefined for a column with neither a name nor values. */
function nameColumns(
  grid: Grid,
  header: GridRow | undefined,
  body: readonly GridRow[],
): (string | undefined)[] {
  const rows = header ? [header, ...body] : body;
  const width = grid.delimiter === undefined ? Math.max(...rows.map(extentOf)) : rows[0]!.cells.length;
  if (width > MAX_COLUMNS) {
    throw new FanfoldError('limit', `The table has more than ${MAX_COLUMNS} columns.`, {
      location: { file: grid.file },
    });
  }
  const names = Array.from({ length: width }, (_, index) => {
    const cell = header?.cells[index];
    if (!isEmpty(cell)) return String(cell).trim().replace(/\s+/g, ' ');
    const used = !header || body.some(({ cells }) => !isEmpty(cells[index]));
    return used ? `Column${index + 1}` : undefined;
  });
  const positions = new Map<string, number>();
  names.forEach((name, index) => {
    if (name === undefined) return;
    if (positions.has(name)) {
      const message = `Columns ${positions.get(name)} and ${index + 1} are both named ${quote(name)}.`;
      throw new FanfoldError('invalid-data', message, {
        location: placeOf(grid, header!),
        hint: `Rename one. If this line is not the header, say which is: ${settingPhrase('header-row', 'N')}.`,
      });
    }
    positions.set(name, index + 1);
  });
  return names;
}

function raggedError(grid: Grid, row: GridRow, width: number, headerLine: number): FanfoldError {
  const count = row.cells.length;
  const message = `This row has ${count} field${count === 1 ? '' : 's'}, but line ${headerLine} has ${width}.`;
  const hint =
    count < width
      ? `If its last fields are just empty, pass ${settingPhrase('short-rows', 'pad')}.`
      : `Put quotes around a value that holds ${quote(grid.delimiter!)}, or check --delimiter and --header-row.`;
  return new FanfoldError('invalid-data', message, { location: placeOf(grid, row), hint });
}

/** Checks a row against the header, and makes a record of it. */
function recordMaker(
  grid: Grid,
  names: readonly (string | undefined)[],
  headerLine: number,
): (row: GridRow) => Row {
  const isText = grid.delimiter !== undefined;
  const make = rowMaker(
    names.flatMap((name) => name ?? []),
    isText ? '' : null,
  );
  const named = names.findLastIndex((name) => name !== undefined) + 1;
  const least = isText && grid.settings.shortRows !== 'pad' ? named : 0;
  const hasGaps = names.includes(undefined);
  return (row) => {
    const { cells } = row;
    if (cells.length === names.length && !hasGaps) return make(cells);
    if (cells.length < least || (isText && extentOf(row) > names.length)) {
      throw raggedError(grid, row, names.length, headerLine);
    }
    const stray = cells.findIndex((cell, index) => names[index] === undefined && !isEmpty(cell));
    if (stray >= 0) {
      const message = `${quote(String(cells[stray]))} stands in column ${stray + 1}, which has no name.`;
      throw new FanfoldError('invalid-data', message, {
        location: placeOf(grid, row),
        hint: `Name the column in line ${headerLine}, or remove the value.`,
      });
    }
    return make(hasGaps ? cells.filter((_, index) => names[index] !== undefined) : cells);
  };
}

/** A spreadsheet's row of totals would be merged as a record, and would double every sum. */
function warnOfTotals(grid: Grid, last: GridRow): void {
  const [label, ...rest] = last.cells.filter((cell) => !isEmpty(cell));
  if (typeof label !== 'string' || !TOTAL_LABEL.test(label) || rest.length === 0 || rest.some(isWord)) return;
  grid.context.warn({
    code: 'data',
    message: 'The last row looks like a total, but is read as a record like any other.',
    location: placeOf(grid, last),
    hint: 'Delete the row, or leave it out with "where".',
  });
}

/** Finds the header, and makes records of the rows below it. Empty rows are dropped. */
export async function* gridBatches(grid: Grid, chunks: Chunks<GridRow[]>, onBadRow: OnBadRow): Batches {
  const { headerRow } = grid.settings;
  const counts = (row: GridRow): boolean => row.line >= (headerRow ?? 0) && !isBlank(row);
  async function* filled(): Chunks<GridRow[]> {
    for await (const chunk of chunks) yield chunk.filter(counts);
  }
  const source = filled();
  try {
    const { head, all } = await peekChunks(source, (read) => read.flat().length >= HEAD_ROWS);
    const rows = head.flat();
    if (headerRow && rows[0]?.line !== headerRow) {
      throw new FanfoldError('invalid-data', `header-row is ${headerRow}, but that row is empty.`, {
        location: { file: grid.file, line: headerRow },
      });
    }
    if (rows.length === 0) return;
    const index = headerRow === undefined ? findHeader(rows.slice(0, HEAD_ROWS)) : headerRow === 0 ? -1 : 0;
    const header = rows[index];
    const names = nameColumns(grid, header, rows.slice(index + 1, index + 1001));
    grid.columns.declare(names.flatMap((name) => name ?? []));
    const make = recordMaker(grid, names, (header ?? rows[0]!).line);
    // A header written as "a, b, c" shows that the spaces are layout.
    const padded =
      grid.delimiter !== undefined && header?.cells.slice(1).some((cell) => /^ +\S/.test(cell as string));
    const tidy = (row: GridRow): GridRow => ({
      ...row,
      cells: row.cells.map((cell) => (cell as string).trim()),
    });
    const firstLine = (header?.line ?? 0) + 1;
    let last: GridRow | undefined;
    for await (const chunk of all) {
      const body =
        chunk[0] && chunk[0].line < firstLine ? chunk.filter(({ line }) => line >= firstLine) : chunk;
      for (const some of inBatches(padded ? body.map(tidy) : body))
        yield* rowsBetweenFaults(some, make, onBadRow);
      last = body.at(-1) ?? last;
    }
    if (last) warnOfTotals(grid, last);
  } finally {
    await source.return();
  }
}
