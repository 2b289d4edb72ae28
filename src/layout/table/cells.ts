/** Lays out the content of table cells, aligns it vertically, and draws each cell's background and separate borders. */

import type { Color } from '../../model/color.js';
import type { FillItem } from '../../model/items.js';
import type { Cell } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import { EPSILON } from '../../model/units.js';
import type { Checkpoint } from '../canvas.js';
import { formatPoints, type LayoutContext } from '../context.js';
import { drawBorders, insetsOf, reserveFill, topShare } from '../decoration.js';
import { fitted, unbounded, type Fit, type Place, type Resume } from '../fit.js';
import { layoutFlow } from '../flow.js';
import { declaredHeightOf } from '../frame.js';
import { shrinkToFit } from '../shrink-to-fit.js';
import type { CollapsedBorders } from './collapsed-borders.js';
import type { TableGrid } from './grid.js';
import type { CellSlot } from './slots.js';

/** A cell's content, placed but not yet aligned. */
export interface PlacedCell {
  readonly slot: CellSlot;
  readonly fill: FillItem | undefined;
  readonly from: Checkpoint;
  readonly to: Checkpoint;
  /** The lowest edge that the cell needs. */
  readonly bottom: number;
  readonly fit: Fit;
}

/** The space that a row offers its cells. */
export interface CellRoom extends Pick<Place, 'bottom' | 'top' | 'must'> {
  /** The colour that already lies behind the cell. */
  readonly under?: Color | undefined;
  readonly rowHeight?: number | undefined;
  /** Its row is a sub-header that has printed before. */
  readonly again?: boolean;
}

/**
 * Places cells in two steps: `fill` lays out the content, and `finish` aligns it once the row's height is known.
 * Without collapsed `borders`, each cell draws its own.
 */
export class CellLayout {
  private readonly borderShare: number;

  constructor(
    private readonly context: LayoutContext,
    private readonly grid: TableGrid,
    private readonly borders: CollapsedBorders | undefined,
    private readonly x: number,
  ) {
    this.borderShare = borders ? 0.5 : 1;
  }

  fill(slot: CellSlot, { bottom: limit, top: leads, must, under, rowHeight, again }: CellRoom): PlacedCell {
    const { context, grid, borders } = this;
    const { canvas } = context;
    const { cell, column, span, style, top, rest } = slot;
    const left = this.x + grid.left(column, span);
    const outer = grid.spanWidth(column, span);
    const fill =
      slot.background === under
        ? undefined
        : reserveFill(canvas, slot.background, left, top, outer, borders ? 0 : style.borderRadius);
    const from = canvas.checkpoint();
    if (!cell || rest === null) return { slot, fill, from, to: from, bottom: top, fit: fitted(top) };

    const inset = insetsOf(style, this.borderShare);
    const y =
      top +
      (slot.starts && borders
        ? Math.max(inset.top, style.paddingTop + borders.widthAbove(column) / 2)
        : inset.top);
    const height = declaredHeightOf(context, style);
    const place = {
      x: left + inset.left,
      y,
      width: Math.max(0, outer - inset.left - inset.right),
      bottom: limit - inset.bottom,
      top: leads,
      must,
    };
    const tags = context.tagger?.cell(context, cell, column, style, again);
    const fit = this.layoutContent(
      cell,
      style,
      place,
      rest,
      top + (height ?? rowHeight ?? Infinity) - inset.bottom,
    );
    tags?.close();
    if (span === 1 && !rest && grid.isAuto(column) && this.overflowsSince(from)) {
      // The cell came after the rows that were measured, or holds a total that has grown since.
      const needed = context.blocks.measure(context, cell.children, style, 'min');
      grid.widen(context, column, needed + inset.left + inset.right);
    }
    if (fit.placed && !rest) context.anchor(cell.id, top);
    if (must && y > limit + EPSILON)
      context.overflow(`The padding of this cell is ${formatPoints(y - limit)} too tall for the page.`, cell);
    const least = rest ? top : top + Math.max(height ?? 0, style.minHeight);
    const bottom = fit.placed ? Math.max(fit.y + inset.bottom, must ? Math.min(least, limit) : least) : top;
    return { slot, fill, from, to: canvas.checkpoint(), bottom, fit };
  }

  finish({ slot, fill, from, to, fit }: PlacedCell, bottom: number, align: boolean): void {
    const { context, grid } = this;
    const { style, column, span, top } = slot;
    if (fill) fill.height = bottom - top;
    if (align && fit.placed && style.verticalAlign) {
      const free = bottom - fit.y - insetsOf(style, this.borderShare).bottom;
      context.canvas.moveDown(Math.max(0, free) * topShare(style), from, to);
    }
    if (!slot.cell || (this.borders && !context.outline)) return;
    const box = {
      x: this.x + grid.left(column, span),
      y: top,
      width: grid.spanWidth(column, span),
      height: bottom - top,
    };
    context.outline?.(context, slot.cell, box);
    if (!this.borders) drawBorders(context.canvas, style, box);
  }

  /** Lowers the cells with `vertical-align="baseline"` until their first lines align, and returns the bottom that they then need. */
  alignBaselines(filled: readonly PlacedCell[], limit: number): number {
    const { canvas } = this.context;
    const chosen = filled.filter(
      ({ slot }) => slot.style.verticalAlign === 'baseline' && slot.starts && slot.rest === undefined,
    );
    const baselines = chosen.map(({ from, to }) => canvas.firstBaseline(from, to));
    const lowest = Math.max(0, ...baselines.map((baseline) => baseline ?? 0));
    const drops = baselines.map((baseline) => lowest - (baseline ?? lowest));
    const bottom = Math.max(0, ...chosen.map((part, index) => part.bottom + drops[index]!));
    if (bottom > limit + EPSILON) return 0;
    chosen.forEach(({ from, to }, index) => canvas.moveDown(drops[index]!, from, to));
    return bottom;
  }

  /**
   * Moves the items of a cell that spans rows into the layer left at its first row, which keeps them in reading
   * order.
   */
  moveToFirstRow({ slot, fill, from, to }: PlacedCell): void {
    const start = from.items - (fill ? 1 : 0);
    if (slot.layer) slot.layer.items = this.context.canvas.items.splice(start, to.items - start);
  }

  private overflowsSince(start: Checkpoint): boolean {
    const marks = this.context.canvas.marks.slice(start.marks);
    return marks.some((mark) => mark.kind === 'warning' && mark.code === 'overflow');
  }

  /** `room` is the bottom that a set height allows. */
  private layoutContent(cell: Cell, style: Style, place: Place, rest: Resume | undefined, room: number): Fit {
    const { context } = this;
    const { children } = cell;
    if (!rest && !children.at(0)) {
      // An empty cell is as tall as one line, unless its row has a height.
      const { above, below } = context.lookOf(style, cell);
      const end = place.y + above + below;
      return fitted(room === Infinity && (end <= place.bottom || !place.must) ? end : place.y);
    }
    if (style.textFit === 'none') return layoutFlow(context, { children, style }, place, rest);
    const whole = (text: Style): Fit =>
      layoutFlow(context, { children, style: text }, unbounded(place.x, place.y, place.width), undefined);
    return layoutFlow(context, { children, style: shrinkToFit(context, style, room, whole) }, place, rest);
  }
}
