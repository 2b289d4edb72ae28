/**
 * This folder makes records of the rows of a CSV file or a sheet. `gridBatches` runs the steps in order:
 * select rows by the settings, find the header, name the columns, set aside totals and notes, and build the
 * records. Throughout, a "figure" is a number or a date, and a "gap" is an empty row.
 */

import { FanfoldError } from '../../../base/diagnostics.js';
import type { OnBadRow } from '../../table.js';
import { batchesAroundBadRows } from '../../tables/bad-rows.js';
import { inBatches, type Batches } from '../../tables/basic.js';
import { peekChunks, type Chunks } from '../bytes.js';
import { checkTitleAsHeader, findHeader } from './header.js';
import { nameColumns } from './names.js';
import { NonRecordFilter } from './non-records.js';
import { recordMaker, reportProblems } from './records.js';
import { bodyRows, selectedRows } from './selection.js';
import { HEAD_ROWS, type GridRow, type GridSource } from './types.js';

/** A column with no name is kept if it has a value within this many rows. */
const NAMING_ROWS = 1000;

/** The first rows, and all the chunks. Those rows come as one chunk, however the input was cut. */
async function peekRows(chunks: Chunks<GridRow[]>): Promise<[GridRow[], Chunks<GridRow[]>]> {
  const { head } = await peekChunks(chunks, (read) => read.flat().length >= HEAD_ROWS);
  const rows = head.flat();
  async function* all(): Chunks<GridRow[]> {
    yield rows;
    yield* chunks;
  }
  return [rows, all()];
}

function checkHeaderSettings({ file, settings }: GridSource, first: GridRow | undefined): void {
  const { headerRow, headerText, headerDepth } = settings;
  if (headerRow === 0 && (headerText ?? headerDepth) !== undefined) {
    const other = headerText === undefined ? 'header-depth' : 'header-text';
    throw new FanfoldError('usage', `header-row is 0, so there is no header for ${other} to describe.`, {
      location: { file },
      hint: 'Leave out one of the two.',
    });
  }
  if (headerRow && headerText === undefined && first?.line !== headerRow) {
    throw new FanfoldError('invalid-data', `header-row is ${headerRow}, but that row is empty.`, {
      location: { file, line: headerRow },
    });
  }
}

/** Makes records of the rows of a CSV file or a sheet: finds the header, and sets aside what is no record. */
export async function* gridBatches(grid: GridSource, chunks: Chunks<GridRow[]>, onBadRow: OnBadRow): Batches {
  const source = selectedRows(grid, chunks);
  try {
    const [top, selected] = await peekRows(source);
    checkHeaderSettings(grid, top[0]);
    if (top.length === 0) return;
    const header = findHeader(grid, top.slice(0, HEAD_ROWS));
    for (const row of header.rows) reportProblems(grid, row);
    const [start, body] = await peekRows(bodyRows(grid, selected, header.bodyLine));
    const sample = start.slice(0, NAMING_ROWS);
    checkTitleAsHeader(grid, header.rows, sample);
    const names = nameColumns(grid, header.rows, sample);
    grid.columns.declare(names.flatMap((name) => name ?? []));
    const make = recordMaker(grid, names, (header.rows[0] ?? start[0] ?? top[0]!).line, sample);
    const nonRecords = new NonRecordFilter(grid, header.rows, names, sample);
    // A header written as "a, b, c" shows that the spaces are layout.
    const padded =
      grid.delimiter !== undefined &&
      header.rows[0]?.cells.slice(1).some((cell) => /^ +\S/.test(cell as string));
    const tidy = (row: GridRow): GridRow => ({
      ...row,
      cells: row.cells.map((cell) => (cell as string).trim()),
    });
    function* records(rows: readonly GridRow[]): ReturnType<typeof batchesAroundBadRows> {
      for (const some of inBatches(rows)) yield* batchesAroundBadRows(some, make, onBadRow);
    }
    for await (const chunk of body) yield* records(nonRecords.filter(padded ? chunk.map(tidy) : chunk));
    yield* records(nonRecords.finish());
  } finally {
    await source.return();
  }
}
