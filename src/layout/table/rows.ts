import { ANONYMOUS, Declarations } from '../../model/cascade.js';
import type { Color } from '../../model/color.js';
import type { Block, Cell, Row } from '../../model/nodes.js';
import type { FillItem, Item, LayerItem } from '../../model/page.js';
import type { BreakKind, Style } from '../../model/style.js';
import { EPSILON } from '../../model/units.js';
import type { Checkpoint } from '../canvas.js';
import { fitted, points, unbounded, type Context, type Fit, type Place, type Resume } from '../context.js';
import { drawBorders, reserveFill, topShare } from '../decoration.js';
import { layoutFlow } from '../flow.js';
import { heightOf } from '../frame.js';
import { placeShortLine } from '../inline/paragraph.js';
import { shrinkToFit } from '../shrink.js';
import type { Grid } from './grid.js';
import { Rules } from './rules.js';

/** Where a cell's content goes on: null when it is finished, undefined when it has not started. */
export type CellRest = Resume | null | undefined;

/** A cell that covers more rows than have been placed. */
export interface Spanning {
  readonly cell: Cell;
  readonly column: number;
  readonly span: number;
  readonly style: Style;
  readonly background: Color | undefined;
  /** The rows that it still covers, with the next one. */
  readonly rows: number;
  readonly rest: CellRest;
}

/** A cell on this page. */
interface Slot {
  readonly cell: Cell | undefined;
  readonly column: number;
  readonly span: number;
  readonly style: Style;
  readonly background: Color | undefined;
  rows: number;
  rest: CellRest;
  top: number;
  /** For a cell that spans rows: keeps its content's place in the reading order. */
  layer: (LayerItem & { items: readonly Item[] }) | undefined;
  starts: boolean;
  ends: boolean;
}

/** A cell's content, placed but not yet aligned. */
interface Filled {
  readonly slot: Slot;
  readonly fill: FillItem | undefined;
  readonly from: Checkpoint;
  readonly to: Checkpoint;
  readonly bottom: number;
  readonly fit: Fit;
}

export interface RowRequest {
  readonly row: Row;
  readonly style: Style;
  readonly stripe: Color | undefined;
  /** It is the last of its group, so every span ends with it. */
  readonly last: boolean;
  readonly bottom: number;
  readonly top: boolean;
  readonly must: boolean;
  /** For the rest of a split row, by cell. */
  readonly rests: readonly CellRest[] | undefined;
  /** For a sub-header printed again: the columns that spanning cells covered when it first printed. */
  readonly skips?: readonly number[];
}

export interface RowFit {
  readonly rests: readonly CellRest[] | undefined;
  readonly forced: BreakKind;
}

const WHOLE: RowFit = { rests: undefined, forced: 'auto' };
const NO_CELL = new Declarations({});
/** Unless the template says otherwise, a row splits only if it takes more than this share of a page. */
const SPLITS_ABOVE = 1 / 3;

/** Places the rows of one page of a table, one under another. */
export class RowStack {
  private open: Slot[] = [];
  private readonly rules: Rules | undefined;
  private readonly gap: number;
  private empty = true;
  /** The top of the row that had to be placed, being the first on its page. */
  private forcedTop: number | undefined;

  constructor(
    private readonly context: Context,
    private readonly grid: Grid,
    tableStyle: Style,
    private readonly x: number,
    public y: number,
  ) {
    const { spacing } = grid.table;
    this.gap = spacing?.[1] ?? 0;
    this.rules = spacing ? undefined : new Rules(context.canvas, grid, x, tableStyle.direction === 'rtl');
  }

  get hasSpans(): boolean {
    return this.open.length > 0;
  }

  /** The columns that spanning cells cover in the next row. */
  coveredColumns(): number[] {
    return this.open.flatMap(({ column, span }) =>
      Array.from({ length: span }, (_, index) => column + index),
    );
  }

  /** Takes up the spanning cells of the page before. */
  reopen(spans: readonly Spanning[]): void {
    this.open = spans.map((spanning) => ({
      ...spanning,
      top: NaN,
      layer: undefined,
      starts: true,
      ends: false,
    }));
  }

  /** Adds a row, or as much of it as may go on this page. Undefined when it has to move on whole. */
  add(request: RowRequest): RowFit | undefined {
    const { context } = this;
    const { canvas } = context;
    const { row, style, rests, must } = request;
    const outerRecord = context.record;
    context.record = row.record ?? outerRecord;
    const top = this.empty ? this.y : this.y + this.gap;
    const start = canvas.checkpoint();
    if (!rests) {
      context.anchor(row.id, top);
      if (row.tallies) for (const tally of row.tallies) context.tally(tally);
    }
    const slots = this.slotsOf(request, top);
    const plain = this.rules && slots.every(({ rows, starts }) => rows === 1 && starts);
    const fill = plain
      ? reserveFill(canvas, style.background ?? request.stripe, this.x, top, this.grid.width)
      : undefined;
    const filled = this.fillCells(
      slots,
      request,
      request.bottom,
      plain ? (style.background ?? request.stripe) : undefined,
    );

    let bottom = top + (rests ? 0 : Math.max(heightOf(context, style) ?? 0, style.minHeight));
    let [split, stuck] = [false, false];
    let forced: BreakKind = 'auto';
    for (const slot of plain || filled.some(({ slot }) => slot.cell) ? [] : slots) {
      // A row with no cell of its own has room for the first line of those that start in it.
      const firstLine = (): Filled => this.fillCell(slot, top, { top: true, must: true }, undefined);
      if (slot.starts) bottom = Math.max(bottom, canvas.trial(firstLine).bottom);
    }
    if (must) bottom = Math.min(bottom, Math.max(top, request.bottom));
    for (const { fit, bottom: end } of filled) {
      bottom = Math.max(bottom, end);
      split ||= fit.rest !== undefined || !fit.placed;
      stuck ||= !fit.placed;
      if (fit.forced !== 'auto') forced = fit.forced;
    }
    const movesOn =
      !must &&
      (stuck ||
        bottom > request.bottom + EPSILON ||
        (split && forced === 'auto' && !this.maySplit(slots, request, top)));
    if (movesOn) canvas.rollBack(start);
    else {
      if (split && style.keepTogether && !rests && forced === 'auto') {
        canvas.warn(
          'split',
          'This row is to be kept together, but is taller than the page, so it splits.',
          context.originOf(row),
        );
      }
      if (fill) fill.height = bottom - top;
      this.settle(slots, filled, request, top, bottom, split);
    }
    context.record = outerRecord;
    if (movesOn) return undefined;
    return split || forced !== 'auto' ? { rests: split ? restsOf(row, slots) : undefined, forced } : WHOLE;
  }

  /** Ends the spanning cells on this page, and returns what is left of them. */
  cutSpans(): Spanning[] {
    const { open } = this;
    this.open = [];
    for (const slot of open.filter(({ layer, ends }) => layer && !ends)) {
      const start = this.context.canvas.checkpoint();
      let filled = this.fillCell(slot, this.y, { top: false, must: false }, undefined);
      if (!filled.fit.placed && slot.top === this.forcedTop) {
        // It may be all that the page holds, so keep rules give way if that lets a line in.
        this.context.canvas.rollBack(start);
        const fits =
          this.context.canvas.trial(() => this.fillCell(slot, this.y, { top: true, must: true }, undefined))
            .fit.y <= this.y;
        filled = this.fillCell(slot, this.y, { top: fits, must: fits }, undefined);
      }
      slot.rest = filled.fit.placed ? (filled.fit.rest ?? null) : slot.rest;
      this.finishCell(filled, this.y, slot.rest === null);
      this.lift(filled);
    }
    this.rules?.cut(open.filter(({ layer }) => layer));
    return open.map(({ cell, column, span, style, background, rows, rest }) => ({
      cell: cell!,
      column,
      span,
      style,
      background,
      rows,
      rest,
    }));
  }

  finish(): void {
    this.rules?.finish(this.y);
  }

  /** The row's cells in column order, with the spanning cells from above and a blank for each column left over. */
  private slotsOf({ row, style: rowStyle, stripe, rests, skips, last }: RowRequest, top: number): Slot[] {
    const { grid, open } = this;
    const slots: Slot[] = [];
    const count = grid.columns.length;
    let next = 0;
    for (let column = 0; column < count;) {
      const above = open.length > 0 ? open.find((slot) => slot.column === column) : undefined;
      // The spanning cells of a split row are among the open ones.
      while (rests && row.cells[next] && row.cells[next]!.rowspan > 1) next++;
      const cell = above || skips?.includes(column) ? undefined : row.cells[next++];
      if (above) {
        slots.push({
          ...above,
          top: above.layer ? above.top : top,
          starts: !above.layer,
          ends: !skips && (above.rows === 1 || last),
        });
      } else {
        const span = cell?.colspan ?? 1;
        if (
          cell &&
          (column + span > count ||
            (span > 1 && open.some((slot) => slot.column > column && slot.column < column + span)))
        ) {
          throw grid.tooManyCells(this.context, row, cell);
        }
        const style = (cell?.declared ?? NO_CELL)
          .within(grid.columns[column]!, row.declared)
          .resolve(rowStyle, grid.width);
        const rows = skips || !cell ? 1 : cell.rowspan;
        const background = style.background ?? rowStyle.background ?? stripe;
        slots.push({
          cell,
          column,
          span,
          style,
          background,
          rows,
          rest: cell ? rests?.[next - 1] : null,
          top,
          layer: undefined,
          starts: true,
          ends: rows === 1 || last,
        });
      }
      column += slots[slots.length - 1]!.span;
    }
    const extra = row.cells[next];
    if (extra && !(rests && extra.rowspan > 1)) throw grid.tooManyCells(this.context, row, extra);
    return slots;
  }

  /** Places the content of the cells that end in this row. `under` is the colour already behind them. */
  private fillCells(
    slots: readonly Slot[],
    request: RowRequest,
    bottom: number,
    under: Color | undefined,
  ): Filled[] {
    const filled: Filled[] = [];
    const rowHeight = request.style.height && heightOf(this.context, request.style);
    for (const slot of slots) {
      if (slot.starts && !slot.layer && (slot.rows > 1 || !slot.ends) && bottom === request.bottom) {
        this.context.canvas.items.push(
          (slot.layer = { kind: 'layer', x: 0, y: 0, transform: undefined, items: [] }),
        );
      }
      if (slot.ends) filled.push(this.fillCell(slot, bottom, request, under, rowHeight));
    }
    return filled;
  }

  private fillCell(
    slot: Slot,
    limit: number,
    { top: leads, must }: Pick<Place, 'top' | 'must'>,
    under: Color | undefined,
    rowHeight?: number,
  ): Filled {
    const { context, grid, rules } = this;
    const { canvas } = context;
    const { cell, column, span, style, top, rest } = slot;
    const share = rules ? 0.5 : 1;
    const left = this.x + grid.left(column, span);
    const outer = grid.spanWidth(column, span);
    const fill =
      slot.background === under
        ? undefined
        : reserveFill(canvas, slot.background, left, top, outer, rules ? 0 : style.borderRadius);
    const from = canvas.checkpoint();
    const x = left + style.paddingLeft + (style.borderLeft?.width ?? 0) * share;
    const width = Math.max(
      0,
      left + outer - x - style.paddingRight - (style.borderRight?.width ?? 0) * share,
    );
    const y =
      top +
      style.paddingTop +
      Math.max(style.borderTop?.width ?? 0, slot.starts && rules ? rules.widthAbove(column) : 0) * share;
    const below = style.paddingBottom + (style.borderBottom?.width ?? 0) * share;
    if (!cell || rest === null) return { slot, fill, from, to: from, bottom: top, fit: fitted(top) };

    const height = style.height && heightOf(context, style);
    const fit = this.layoutContent(
      cell,
      style,
      { x, y, width, bottom: limit - below, top: leads, must },
      rest,
      top + (height ?? rowHeight ?? Infinity) - below,
    );
    if (fit.placed && !rest) context.anchor(cell.id, top);
    const least = rest ? top : top + Math.max(height ?? 0, style.minHeight);
    const bottom = fit.placed ? Math.max(fit.y + below, must ? Math.min(least, limit) : least) : top;
    if (must && fit.placed && y > limit + EPSILON)
      context.overflow(`The padding of this cell is ${points(y - limit)} too tall for the page.`, cell);
    return { slot, fill, from, to: canvas.checkpoint(), bottom: fit.placed ? bottom : top, fit };
  }

  private layoutContent(cell: Cell, style: Style, place: Place, rest: Resume | undefined, room: number): Fit {
    const { context } = this;
    const { children } = cell;
    const blocks = Array.isArray(children) ? (children as Block[]) : undefined;
    const only = blocks?.length === 1 ? blocks[0] : undefined;
    if (
      !rest &&
      style.textFit === 'none' &&
      (blocks?.length === 0 || (only?.kind === 'paragraph' && only.declared === ANONYMOUS))
    ) {
      const look = context.lookOf(style, cell);
      const end = place.y + look.above + look.below;
      // An empty cell is as tall as one line, unless its row has a height.
      if (!only) return fitted(room === Infinity && (end <= place.bottom || !place.must) ? end : place.y);
      if (
        end <= place.bottom + EPSILON &&
        placeShortLine(context, only as Block & { kind: 'paragraph' }, look, place.x, place.y, place.width) >=
          0
      )
        return fitted(end);
    }
    const whole = (text: Style): Fit =>
      layoutFlow(context, { children, style: text }, unbounded(place.x, place.y, place.width), undefined);
    const text = style.textFit === 'shrink' ? shrinkToFit(context, style, room, whole) : style;
    return layoutFlow(context, { children, style: text }, place, rest);
  }

  private maySplit(slots: readonly Slot[], request: RowRequest, top: number): boolean {
    const { keepTogether } = request.style;
    if (keepTogether === false || request.rests) return true;
    const room = this.context.columnHeight * (keepTogether ? 1 : SPLITS_ABOVE);
    if (top + room <= request.bottom) return true;
    return this.context.canvas
      .trial(() => this.fillCells(slots, request, top + room, undefined))
      .some(({ fit }) => fit.rest !== undefined || !fit.placed);
  }

  private settle(
    slots: Slot[],
    filled: readonly Filled[],
    request: RowRequest,
    top: number,
    bottom: number,
    split: boolean,
  ): void {
    for (const part of filled) {
      const { slot, fit } = part;
      const whole = slot.rest === undefined && !split;
      if (fit.placed) slot.rest = fit.rest ?? null;
      this.finishCell(part, bottom, whole);
    }
    for (let index = filled.length - 1; index >= 0; index--) this.lift(filled[index]!);
    this.rules?.addRow(slots, request.style, top, bottom);
    const spanning = (slot: Slot): boolean => (split ? (slot.cell?.rowspan ?? 1) > 1 : !slot.ends);
    this.open = this.open.length > 0 || slots.some(spanning) ? slots.filter(spanning) : this.open;
    if (!split && !request.skips) for (const slot of this.open) slot.rows--;
    if (request.must) this.forcedTop = top;
    this.y = bottom;
    this.empty = false;
  }

  private finishCell({ slot, fill, from, to, fit }: Filled, bottom: number, align: boolean): void {
    const { canvas } = this.context;
    const { style, column, span, top } = slot;
    if (fill) fill.height = bottom - top;
    if (align && fit.placed && style.verticalAlign) {
      const free =
        bottom - fit.y - style.paddingBottom - (style.borderBottom?.width ?? 0) * (this.rules ? 0.5 : 1);
      canvas.moveDown(Math.max(0, free) * topShare(style), from, to);
    }
    if (!this.rules && slot.cell) {
      drawBorders(canvas, style, {
        x: this.x + this.grid.left(column, span),
        y: top,
        width: this.grid.spanWidth(column, span),
        height: bottom - top,
      });
    }
  }

  /** Moves a spanning cell's content back to where the cell started. */
  private lift({ slot, fill, from, to }: Filled): void {
    const start = from.items - (fill ? 1 : 0);
    if (slot.layer) slot.layer.items = this.context.canvas.items.splice(start, to.items - start);
  }
}

function restsOf(row: Row, slots: readonly Slot[]): CellRest[] {
  const own = slots.filter(({ cell }) => cell?.rowspan === 1);
  let next = 0;
  return row.cells.map((cell) => (cell.rowspan === 1 ? own[next++]!.rest : null));
}
