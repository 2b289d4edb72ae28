/** Assigns the cells of a row to columns, allowing for `colspan` and for cells that span down from earlier rows. */

import { FanfoldError } from '../../base/diagnostics.js';
import { Declarations } from '../../model/cascade.js';
import type { Color } from '../../model/color.js';
import type { Item, LayerItem } from '../../model/items.js';
import type { Cell, Row } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import type { LayoutContext } from '../context.js';
import type { Resume } from '../fit.js';
import { LOOK_AHEAD, type TableGrid } from './grid.js';

/** Where a cell's content goes on: null when it is finished, undefined when it has not started. */
export type CellRest = Resume | null | undefined;

/** A row to be placed, and the space offered to it. `bottom`, `top` and `must` are as in a `Place`. */
export interface RowRequest {
  readonly row: Row;
  readonly style: Style;
  readonly stripe: Color | undefined;
  /** The row is the last of the body, header or footer, so every `rowspan` ends with it. */
  readonly last: boolean;
  readonly bottom: number;
  readonly top: boolean;
  readonly must: boolean;
  /** For the rest of a split row, by cell. */
  readonly rests: readonly CellRest[] | undefined;
  /** For a sub-header printed again: the columns that spanning cells covered when it first printed. */
  readonly skips: readonly number[] | undefined;
}

/** A cell in its columns, or a blank where a row has none. */
export interface CellSlot {
  readonly cell: Cell | undefined;
  readonly column: number;
  readonly span: number;
  readonly style: Style;
  readonly background: Color | undefined;
  /** The rows that it still covers, with the current one. */
  rows: number;
  rest: CellRest;
  top: number;
  /** For a cell that spans rows, once it is on this page: keeps its content's place in the reading order. */
  layer: (LayerItem & { items: readonly Item[] }) | undefined;
  /** Whether the cell starts on this page in the current row, and whether it ends in that row. */
  starts: boolean;
  ends: boolean;
}

const NO_CELL = new Declarations({});

/** The indexes of the columns that these cells cover. */
export function columnsOf(slots: readonly CellSlot[]): number[] {
  return slots.flatMap(({ column, span }) => Array.from({ length: span }, (_, index) => column + index));
}

/** A row's cells in column order, with the `open` cells that span into it and a blank for each column left over. */
export function slotsOf(
  context: LayoutContext,
  grid: TableGrid,
  open: readonly CellSlot[],
  request: RowRequest,
  top: number,
): CellSlot[] {
  const { row, style: rowStyle, stripe, rests, skips, last } = request;
  const slots: CellSlot[] = [];
  const count = grid.columns.length;
  let next = 0;
  const upcoming = (): Cell | undefined => {
    // The spanning cells of a split row are among the open ones.
    while (rests && (row.cells[next]?.rowspan ?? 1) > 1) next++;
    return row.cells[next++];
  };
  for (let column = 0; column < count; column += slots[slots.length - 1]!.span) {
    const above = open.find((slot) => slot.column === column);
    if (above) {
      const ends = !skips && (above.rows === 1 || last);
      slots.push({ ...above, top: above.layer ? above.top : top, starts: !above.layer, ends });
      continue;
    }
    const cell = skips?.includes(column) ? undefined : upcoming();
    const span = cell?.colspan ?? 1;
    const collides = open.some((slot) => slot.column > column && slot.column < column + span);
    if (cell && (collides || column + span > count)) throw tooManyCells(context, grid, row, cell);
    const style = (cell?.declared ?? NO_CELL)
      .within(grid.columns[column]!, row.declared)
      .resolve(rowStyle, grid.width);
    const rows = skips || !cell ? 1 : cell.rowspan;
    const background = style.background ?? rowStyle.background ?? stripe;
    const rest = cell ? rests?.[next - 1] : null;
    slots.push({
      cell,
      column,
      span,
      style,
      background,
      rows,
      rest,
      top,
      layer: undefined,
      starts: true,
      ends: rows === 1 || last,
    });
  }
  const extra = upcoming();
  if (extra) throw tooManyCells(context, grid, row, extra);
  return slots;
}

/** What is left of a split row, by cell. */
export function restsOf(row: Row, slots: readonly CellSlot[]): CellRest[] {
  const own = slots.filter(({ cell }) => cell?.rowspan === 1);
  let next = 0;
  return row.cells.map((cell) => (cell.rowspan === 1 ? own[next++]!.rest : null));
}

function tooManyCells(context: LayoutContext, grid: TableGrid, row: Row, cell: Cell): FanfoldError {
  const count = grid.columns.length;
  const counted = grid.counted ? ` They were counted in its first ${LOOK_AHEAD} rows.` : '';
  return new FanfoldError(
    'invalid-structure',
    `This cell does not fit in its row: the table has ${count} column${count === 1 ? '' : 's'}.${counted}`,
    {
      location: cell.location,
      record: context.originOf(row).record?.describe(),
      hint: 'Check the columns, and each colspan and rowspan.',
    },
  );
}
