/**
 * Places table rows: decides each row's height, whether it may split across pages, and which cells span on into the
 * next.
 */

import type { BreakKind, Style } from '../../model/style.js';
import { EPSILON } from '../../model/units.js';
import type { LayoutContext } from '../context.js';
import { reserveFill } from '../decoration.js';
import { declaredHeightOf } from '../frame.js';
import { CellLayout, type CellRoom, type PlacedCell } from './cells.js';
import { CollapsedBorders } from './collapsed-borders.js';
import type { TableGrid } from './grid.js';
import { PlainRows } from './plain-rows.js';
import { restsOf, slotsOf, type CellRest, type CellSlot, type RowRequest } from './slots.js';

/** The result of placing a row. If it split, `rests` says where each cell continues. */
export interface RowFit {
  readonly rests: readonly CellRest[] | undefined;
  readonly forced: BreakKind;
}

const WHOLE: RowFit = { rests: undefined, forced: 'auto' };
/** Unless the template says otherwise, a row splits only if it takes more than this share of a page. */
const SPLITS_ABOVE = 1 / 3;

/** Places the rows of one page of a table, one under another. */
export class RowStack {
  /** The cells that span into the next row. */
  open: readonly CellSlot[] = [];
  private readonly borders: CollapsedBorders | undefined;
  private readonly cells: CellLayout;
  private readonly plain: PlainRows | undefined;
  private empty = true;
  /** The top of the row that had to be placed, being the first on its page. */
  private forcedTop: number | undefined;

  constructor(
    private readonly context: LayoutContext,
    private readonly grid: TableGrid,
    tableStyle: Style,
    private readonly x: number,
    public y: number,
  ) {
    this.borders = grid.spacing
      ? undefined
      : new CollapsedBorders(context.canvas, grid, x, tableStyle.direction === 'rtl');
    this.cells = new CellLayout(context, grid, this.borders, x);
    this.plain =
      this.borders && context.typesetter.shortcuts
        ? new PlainRows(context, grid, this.borders, x)
        : undefined;
  }

  /** Adds a row, or as much of it as may go on this page. Undefined when it has to move on whole. */
  add(request: RowRequest): RowFit | undefined {
    const { context } = this;
    const { row, rests } = request;
    const top = this.empty ? this.y : this.y + (this.grid.spacing?.[1] ?? 0);
    const start = context.canvas.checkpoint();
    if (!rests) {
      context.anchor(row.id, top);
      if (row.tallies) for (const tally of row.tallies) context.tally(tally);
    }
    const tags = context.tagger?.row(context, request);
    const bottom =
      this.plain && this.open.length === 0 && !rests && !request.skips?.length
        ? this.plain.add(request, top)
        : -1;
    let fit: RowFit | undefined = WHOLE;
    if (bottom >= 0) this.y = bottom;
    else {
      const outerRecord = context.record;
      context.record = row.record ?? outerRecord;
      fit = this.addByCells(request, top);
      context.record = outerRecord;
    }
    tags?.close({ placed: fit !== undefined, rest: fit?.rests });
    if (fit) this.empty = false;
    else context.canvas.rollBack(start);
    return fit;
  }

  /** Ends the spanning cells on this page, and returns what is left of them for the next. */
  cutSpans(): readonly CellSlot[] {
    const { open, cells } = this;
    if (open.length === 0) return open;
    const { canvas } = this.context;
    const fill = (slot: CellSlot, must: boolean): PlacedCell =>
      cells.fill(slot, { bottom: this.y, top: must, must });
    const shown = open.filter(({ layer }) => layer);
    for (const slot of shown.filter(({ ends }) => !ends)) {
      // The cell may be all that the page holds, so keep rules are broken if that lets a line in.
      const stuck = slot.top === this.forcedTop && !canvas.trial(() => fill(slot, false)).fit.placed;
      const filled = fill(slot, stuck && canvas.trial(() => fill(slot, true)).fit.y <= this.y);
      if (filled.fit.placed) slot.rest = filled.fit.rest ?? null;
      cells.finish(filled, this.y, slot.rest === null);
      cells.moveToFirstRow(filled);
    }
    this.borders?.cut(shown);
    this.open = [];
    return open.map((slot) => ({ ...slot, layer: undefined, ends: false }));
  }

  finish(): void {
    this.borders?.finish(this.y);
  }

  private addByCells(request: RowRequest, top: number): RowFit | undefined {
    const { context, cells } = this;
    const { canvas } = context;
    const { row, style, rests, must } = request;
    const slots = slotsOf(context, this.grid, this.open, request, top);
    const alone = this.borders !== undefined && slots.every(({ rows, starts }) => rows === 1 && starts);
    const under = alone ? (style.background ?? request.stripe) : undefined;
    const fill = reserveFill(canvas, under, this.x, top, this.grid.width);
    const room: CellRoom = {
      bottom: request.bottom,
      top: request.top,
      must,
      under,
      rowHeight: declaredHeightOf(context, style),
      again: request.skips !== undefined,
    };
    const filled: PlacedCell[] = [];
    for (const slot of slots) {
      if (slot.starts && slot.rows > 1)
        canvas.items.push((slot.layer = { kind: 'layer', x: 0, y: 0, transform: undefined, items: [] }));
      if (slot.ends) filled.push(cells.fill(slot, room));
    }

    let bottom = top + (rests ? 0 : Math.max(room.rowHeight ?? 0, style.minHeight));
    for (const slot of filled.some((part) => part.slot.cell) ? [] : slots) {
      // A row with no cell of its own has room for the first line of those that start in it.
      if (slot.starts)
        bottom = Math.max(
          bottom,
          canvas.trial(() => cells.fill(slot, { bottom: top, top: true, must: true })).bottom,
        );
    }
    if (must) bottom = Math.min(bottom, Math.max(top, request.bottom));
    for (const part of filled) bottom = Math.max(bottom, part.bottom);
    bottom = Math.max(bottom, cells.alignBaselines(filled, request.bottom));
    const split = filled.some(({ fit }) => fit.rest !== undefined);
    const forced = filled.findLast(({ fit }) => fit.forced !== 'auto')?.fit.forced ?? 'auto';
    const stuck = filled.some(({ fit }) => !fit.placed) || bottom > request.bottom + EPSILON;
    if (!must && (stuck || (split && forced === 'auto' && !this.maySplit(slots, request, room, top))))
      return undefined;

    if (split && style.keepTogether && !rests && forced === 'auto') {
      canvas.warn(
        'split',
        'This row is to be kept together, but is taller than the page, so it splits.',
        context.originOf(row),
      );
    }
    if (fill) fill.height = bottom - top;
    const unfinished = split || filled.some(({ fit }) => !fit.placed);
    this.settle(slots, filled, request, top, bottom, unfinished);
    return { rests: unfinished ? restsOf(row, slots) : undefined, forced };
  }

  /** Whether a row that does not fit may split here, rather than move to the next page whole. */
  private maySplit(
    slots: readonly CellSlot[],
    { style, rests }: RowRequest,
    room: CellRoom,
    top: number,
  ): boolean {
    if (style.keepTogether === false || rests) return true;
    const bottom = top + this.context.columnHeight * (style.keepTogether ? 1 : SPLITS_ABOVE);
    const overruns = (slot: CellSlot): boolean => {
      const { fit } = this.cells.fill(slot, { ...room, bottom });
      return fit.rest !== undefined || !fit.placed;
    };
    return (
      bottom <= room.bottom ||
      this.context.canvas.trial(() => slots.some((slot) => slot.ends && overruns(slot)))
    );
  }

  /** Finishes a row whose height is known: aligns its cells, draws its borders, and notes the cells that stay open. */
  private settle(
    slots: CellSlot[],
    filled: readonly PlacedCell[],
    request: RowRequest,
    top: number,
    bottom: number,
    split: boolean,
  ): void {
    for (const part of filled) {
      const { slot, fit } = part;
      const whole = slot.rest === undefined && !split;
      if (fit.placed) slot.rest = fit.rest ?? null;
      this.cells.finish(part, bottom, whole);
    }
    for (let index = filled.length - 1; index >= 0; index--) this.cells.moveToFirstRow(filled[index]!);
    this.borders?.addRow(slots, request.style, top, bottom);
    this.open = slots.filter((slot) => (split ? (slot.cell?.rowspan ?? 1) > 1 : !slot.ends));
    if (!split && !request.skips) for (const slot of this.open) slot.rows--;
    if (request.must) this.forcedTop = top;
    this.y = bottom;
  }
}
