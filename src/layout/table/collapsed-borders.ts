/** Draws a table's borders as CSS's `border-collapse` does: each edge once, centred on its grid line. */

import type { StrokeItem } from '../../model/items.js';
import type { Border, Style } from '../../model/style.js';
import type { PageCanvas } from '../canvas.js';
import { sameBorder, stroke } from '../decoration.js';
import type { TableGrid } from './grid.js';

type Edge = Border | undefined;

/** A cell's part in one row. One that spans rows `starts` in its first and `ends` in its last. */
export interface BorderedCell {
  readonly column: number;
  readonly span: number;
  readonly style: Style;
  readonly starts: boolean;
  readonly ends: boolean;
}

const STRENGTH = { dotted: 0, dashed: 1, solid: 2, double: 3 };

/** As in CSS: the wider, then the more solid. Between equals the later one wins, so a total's own line shows. */
function stronger(earlier: Edge, later: Edge): Edge {
  if (!earlier || !later) return earlier ?? later;
  return (earlier.width - later.width || STRENGTH[earlier.style] - STRENGTH[later.style]) > 0
    ? earlier
    : later;
}

/** The borders of one page of a table, added row by row. Equal edges are joined into long lines. */
export class CollapsedBorders {
  /** By column: the bottom border of the row above, which is drawn when the row below is known. */
  private readonly above: Edge[];
  /** By column: the border being drawn over the current row. The array is reused. */
  private readonly line: Edge[];
  /** By grid line, from the left: the vertical line that the last row ended with. */
  private readonly verticals: (StrokeItem | undefined)[] = [];

  constructor(
    private readonly canvas: PageCanvas,
    private readonly grid: TableGrid,
    private readonly x: number,
    private readonly rtl: boolean,
  ) {
    this.above = grid.columns.map(() => undefined);
    this.line = [...this.above];
  }

  /** The width of the border that the row above puts over a column. */
  widthAbove(column: number): number {
    return this.above[column]?.width ?? 0;
  }

  addRow(cells: readonly BorderedCell[], row: Style, top: number, bottom: number): void {
    const { above, line } = this;
    let vertical = row.borderLeft !== undefined || row.borderRight !== undefined;
    for (const { column, span, style, starts, ends } of cells) {
      vertical ||= style.borderLeft !== undefined || style.borderRight !== undefined;
      for (let index = column; index < column + span; index++) {
        line[index] = starts ? stronger(above[index], style.borderTop) : undefined;
        above[index] = ends ? style.borderBottom : undefined;
      }
    }
    if (vertical) this.addVerticals(cells, row, top, bottom);
    this.drawHorizontal(line, top);
  }

  /** Closes the cells that go on past this page. */
  cut(cells: readonly Pick<BorderedCell, 'column' | 'span' | 'style'>[]): void {
    for (const { column, span, style } of cells) this.above.fill(style.borderBottom, column, column + span);
  }

  finish(y: number): void {
    this.drawHorizontal(this.above, y);
  }

  private addVerticals(cells: readonly BorderedCell[], row: Style, top: number, bottom: number): void {
    const { grid, canvas, verticals } = this;
    const count = grid.columns.length;
    const edges: Edge[] = [];
    [edges[0], edges[count]] = [row.borderLeft, row.borderRight];
    for (const { column, span, style } of cells) {
      const left = this.rtl ? count - column - span : column;
      edges[left] = stronger(edges[left], style.borderLeft);
      edges[left + span] = stronger(edges[left + span], style.borderRight);
    }
    edges.forEach((border, index) => {
      if (!border) return;
      const last = verticals[index];
      if (last && sameBorder(last.border, border) && Math.abs(last.y + last.height - top) < 0.01)
        return void (last.height = bottom - last.y);
      const x = this.x + (this.rtl ? grid.width - grid.offsets[count - index]! : grid.offsets[index]!);
      if (bottom > top)
        canvas.items.push(
          (verticals[index] = {
            kind: 'stroke',
            x,
            y: top,
            width: 0,
            height: bottom - top,
            border,
            radius: 0,
          }),
        );
    });
  }

  /** Draws one horizontal grid line, from its border in each column. */
  private drawHorizontal(edges: readonly Edge[], y: number): void {
    const { grid } = this;
    for (let start = 0, end = 1; start < edges.length; start = end++) {
      while (end < edges.length && sameBorder(edges[start], edges[end])) end++;
      if (!edges[start]) continue;
      const first = this.rtl ? edges.length - end : start;
      // Reaches over the vertical lines at its ends, which squares the corners.
      const before = this.reachAt(first, y);
      const after = this.reachAt(first + end - start, y);
      stroke(
        this.canvas,
        edges[start],
        this.x + grid.left(start, end - start) - before,
        y,
        grid.spanWidth(start, end - start) + before + after,
        0,
      );
    }
  }

  private reachAt(gridLine: number, y: number): number {
    const vertical = this.verticals[gridLine];
    return vertical && vertical.y + vertical.height >= y - 0.01 ? vertical.border.width / 2 : 0;
  }
}
