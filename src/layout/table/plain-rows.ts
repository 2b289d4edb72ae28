/**
 * The fast path for table rows. Most rows have one short line in each cell and the same styles as the row before,
 * so their geometry is worked out once, as a plan. A row set from its plan is the same as one set cell by cell.
 */

import { ANONYMOUS, type Declarations } from '../../model/cascade.js';
import type { Row } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import { EPSILON } from '../../model/units.js';
import type { LayoutContext } from '../context.js';
import { insetsOf, reserveFill } from '../decoration.js';
import { placeShortLine } from '../inline/short-line.js';
import type { TextLook, Typesetter } from '../inline/typesetter.js';
import type { BorderedCell, CollapsedBorders } from './collapsed-borders.js';
import type { TableGrid } from './grid.js';
import { slotsOf, type RowRequest } from './slots.js';

interface PlannedCell extends BorderedCell {
  /** Undefined where the row has no cell in this column. */
  readonly declared: Declarations | undefined;
  readonly look: TextLook;
  /** Its text's left edge within the table, its width, and its distance from the row's top and bottom. */
  readonly x: number;
  readonly width: number;
  readonly above: number;
  readonly below: number;
}

interface Plan {
  readonly typesetter: Typesetter;
  readonly style: Style;
  readonly cells: readonly PlannedCell[];
  readonly count: number;
  /** False if a height, `text-fit` or `vertical-align` rules out the fast path. */
  readonly usable: boolean;
}

/** A table with more kinds of row than this sets the others cell by cell. */
const MAX_PLANS = 24;
const plansOf = new WeakMap<TableGrid, Plan[]>();

function fits(plan: Plan, { cells }: Row, style: Style, typesetter: Typesetter): boolean {
  if (plan.style !== style || plan.count !== cells.length || plan.typesetter !== typesetter) return false;
  for (let index = 0; index < cells.length; index++) {
    const { declared, colspan, rowspan, id } = cells[index]!;
    const planned = plan.cells[index]!;
    if (planned.declared !== declared || planned.span !== colspan || rowspan !== 1 || id !== undefined)
      return false;
  }
  return true;
}

function createPlan(context: LayoutContext, grid: TableGrid, request: RowRequest): Plan {
  const { row, style } = request;
  const cells = slotsOf(context, grid, [], request, 0).map(({ cell, column, span, style: own }) => {
    const { top, right, bottom, left } = insetsOf(own, 0.5);
    const width = Math.max(0, grid.spanWidth(column, span) - left - right);
    const look = context.lookOf(own, cell ?? row);
    return {
      column,
      span,
      style: own,
      starts: true,
      ends: true,
      declared: cell?.declared,
      look,
      x: grid.left(column, span) + left,
      width,
      above: top,
      below: bottom,
    };
  });
  const sized = ({ height, minHeight }: Style): boolean => height !== undefined || minHeight > 0;
  const usable =
    !sized(style) &&
    cells.every(
      ({ style: own }) => !sized(own) && own.textFit === 'none' && (own.verticalAlign ?? 'top') === 'top',
    );
  return { typesetter: context.typesetter, style, cells, count: row.cells.length, usable };
}

/** Sets rows from plans, which are kept with the table's columns from page to page. */
export class PlainRows {
  private readonly plans: Plan[];
  private latest: Plan | undefined;

  constructor(
    private readonly context: LayoutContext,
    private readonly grid: TableGrid,
    private readonly borders: CollapsedBorders,
    private readonly x: number,
  ) {
    let plans = plansOf.get(grid);
    if (!plans) plansOf.set(grid, (plans = []));
    this.plans = plans;
  }

  /** Sets a row at `top` and returns its bottom. Returns -1, with nothing drawn, if the row needs the full path. */
  add(request: RowRequest, top: number): number {
    const plan = this.planFor(request);
    if (!plan?.usable || this.context.outline || this.context.wrapping) return -1;
    const { context, grid, borders } = this;
    const { canvas } = context;
    const { items } = canvas;
    const start = items.length;
    const { cells } = request.row;
    const under = request.style.background ?? request.stripe;
    let filled = reserveFill(canvas, under, this.x, top, grid.width) !== undefined;
    let bottom = top;
    for (let index = 0; index < plan.cells.length && bottom >= 0; index++) {
      const { column, span, style, look, x, width, above, below } = plan.cells[index]!;
      if (style.background && style.background !== under) {
        reserveFill(
          canvas,
          style.background,
          this.x + grid.left(column, span),
          top,
          grid.spanWidth(column, span),
        );
        filled = true;
      }
      if (index >= cells.length) continue;
      const { children } = cells[index]!;
      const y = top + Math.max(above, style.paddingTop + borders.widthAbove(column) / 2);
      const first = children.at(0);
      const tags = context.tagger?.cell(context, cells[index]!, column, style, request.skips !== undefined);
      const short =
        !first ||
        (first.kind === 'paragraph' &&
          first.declared === ANONYMOUS &&
          !children.at(1) &&
          placeShortLine(context, first, look, this.x + x, y, width));
      tags?.close();
      bottom = short ? Math.max(bottom, y + look.above + look.below + below) : -1;
    }
    if (bottom < 0 || bottom > request.bottom - EPSILON) {
      items.length = start;
      return -1;
    }
    for (let index = start; filled && index < items.length; index++) {
      const item = items[index]!;
      if (item.kind === 'fill') item.height = bottom - top;
    }
    borders.addRow(plan.cells, request.style, top, bottom);
    return bottom;
  }

  private planFor(request: RowRequest): Plan | undefined {
    const { row, style } = request;
    const { plans, latest, context } = this;
    if (latest && fits(latest, row, style, context.typesetter)) return latest;
    let plan = plans.find((candidate) => fits(candidate, row, style, context.typesetter));
    if (
      !plan &&
      plans.length < MAX_PLANS &&
      row.cells.every(({ rowspan, id }) => rowspan === 1 && id === undefined)
    ) {
      plans.push((plan = createPlan(context, this.grid, request)));
    }
    return (this.latest = plan);
  }
}
