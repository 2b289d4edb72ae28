/** The rows of a CSV file or a sheet before they become records, and how messages show one. */

import { quote, type FanfoldError, type Location, type Warning } from '../../../base/diagnostics.js';
import type { TableColumns } from '../../columns/index.js';
import type { DataContext } from '../../context.js';
import type { OpenOptions } from '../../settings.js';

/** A line of a CSV file or a row of a sheet. */
export interface GridRow<T = unknown> {
  readonly cells: T[];
  readonly line: number;
  /** An empty row stands above it. */
  afterGap?: boolean;
  /** What a workbook says it is: the header or totals row of an Excel table, or a sum of its own column. */
  role?: 'header' | 'totals' | 'sum';
  /** The last column of each cell that is merged across, by its first. */
  spans?: Map<number, number>;
  /** The values of cells that are merged down from a row above, by column. */
  mergedFromAbove?: Map<number, unknown>;
  /** Errors and warnings about its cells, which matter only if the row is used. */
  problems?: (FanfoldError | Warning)[];
}

/** The CSV file or sheet that is being read. */
export interface GridSource {
  readonly context: DataContext;
  readonly file: string;
  readonly settings: OpenOptions;
  readonly columns: TableColumns;
  /** Undefined for a sheet, whose rows end at their last value. */
  readonly delimiter: string | undefined;
}

/** The name of each column, or undefined for one with neither a name nor values. */
export type ColumnNames = readonly (string | undefined)[];

/** The header is looked for among this many rows. */
export const HEAD_ROWS = 200;

/** Where a row is, with its cells as the excerpt unless the data is secret. */
export function placeOf(
  { context, file, delimiter = ' | ' }: GridSource,
  { cells, line }: GridRow,
): Location {
  if (context.options.isSecret) return { file, line };
  const shown = cells.slice(0, 100).map((cell) => {
    const text = String(cell ?? '');
    return text.includes(delimiter) || /[\r\n]/.test(text) ? quote(text) : text.slice(0, 100);
  });
  return { file, line, source: shown.join(delimiter) };
}
