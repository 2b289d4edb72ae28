/**
 * Works out a table's column widths. `auto` columns are measured from the first rows only, so that a long table
 * streams, and they widen if a later cell needs more.
 */

import { ANONYMOUS, type Declarations } from '../../model/cascade.js';
import type { Cell, Repeated, Row, Sequence, Table } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import type { LayoutContext } from '../context.js';
import { insetsOf } from '../decoration.js';
import type { Extent } from '../fit.js';
import { solveTracks, type Track } from '../tracks.js';

/** This many body rows decide the number of columns, when none are declared, and the widths of `auto` ones. */
export const LOOK_AHEAD = 200;

const SHARE: Track = { value: 1, unit: '*' };

interface Sampled {
  readonly cell: Cell;
  readonly column: number;
  readonly row: Row;
  readonly parent: Style;
}

/** The cells of the headers, the first rows and the footers, each with its column. */
function sample(table: Table, style: Style): Sampled[] {
  const cells: Sampled[] = [];
  const visit = (rows: Sequence<Row>, parent: Style): boolean => {
    const coveredUntil: number[] = [];
    for (let index = 0; index < LOOK_AHEAD; index++) {
      const row = rows.at(index);
      if (!row) return true;
      let column = 0;
      for (const cell of row.cells) {
        while ((coveredUntil[column] ?? 0) > index) column++;
        cells.push({ cell, column, row, parent });
        for (const end = column + cell.colspan; column < end; column++)
          coveredUntil[column] = index + cell.rowspan;
      }
    }
    return false;
  };
  const visitPart = (part: Repeated<Row>): boolean => visit(part.children, part.declared.resolve(style, 0));
  table.headers.filter(({ on }) => on !== 'last').forEach(visitPart);
  const short = visit(table.rows, style);
  // What is on the last page may need all the data, which a long table must not wait for.
  [
    ...table.headers.filter(({ on }) => on === 'last' && short),
    ...table.footers.filter(({ on }) => on !== 'last' || short),
  ].forEach(visitPart);
  return cells;
}

/** Columns that do not depend on content are the same in every record. */
const fixedGrids = new WeakMap<readonly Declarations[], TableGrid>();

const measures = new WeakMap<LayoutContext, WeakMap<Table, { style: Style; min?: number; max?: number }>>();

/** What the cells of each column need. It keeps none of the table's rows alive. */
interface ContentWidths extends Readonly<Record<Extent, readonly number[]>> {
  /** Raised by cells that turn out to need more than was measured. */
  readonly needed: { widths: readonly number[] };
}

/**
 * The widths that cells turned out to need, by page and table. They must survive when a grid is worked out again on
 * the same page.
 */
const neededOnPage = new WeakMap<LayoutContext, WeakMap<Table, ContentWidths['needed']>>();
/** How often a column has been widened on each page. */
const widenings = new WeakMap<LayoutContext, number>();

function neededBy(context: LayoutContext, table: Table): ContentWidths['needed'] {
  let tables = neededOnPage.get(context);
  if (!tables) neededOnPage.set(context, (tables = new WeakMap()));
  if (!tables.has(table)) tables.set(table, { widths: [] });
  return tables.get(table)!;
}

/** Lays out one page of a table, and does so again for as long as a cell there makes an `auto` column wider. */
export function untilColumnsFit<T>(context: LayoutContext, layout: () => T): T {
  const start = context.canvas.checkpoint();
  for (;;) {
    const before = widenings.get(context);
    const result = layout();
    if (widenings.get(context) === before) return result;
    context.canvas.rollBack(start);
  }
}

/** A table's columns, worked out once and kept for its later pages. */
export class TableGrid {
  /** From the table's start edge to each column's, and to its end. Each column is followed by the spacing. */
  readonly offsets: number[] = [0];
  readonly width: number;
  private readonly tracks: readonly Track[];
  /** What the cells needed when the widths were solved. */
  private readonly needed: readonly number[] | undefined;
  private wider: TableGrid | undefined;

  private constructor(
    readonly spacing: Table['spacing'],
    readonly columns: readonly Declarations[],
    /** The template declares no columns, so they were counted. */
    readonly counted: boolean,
    private readonly content: ContentWidths | undefined,
    readonly style: Style,
    readonly available: number,
  ) {
    const gap = spacing?.[0] ?? 0;
    const fill = style.width !== undefined && style.width !== 'auto';
    this.tracks = columns.map(({ all }) => all.width ?? (style.width === 'auto' ? 'auto' : SHARE));
    const needed = (this.needed = content?.needed.widths);
    const widths = solveTracks(
      this.tracks,
      available - gap * (columns.length - 1),
      fill,
      style.fontSize,
      (extent) => content?.[extent].map((width, column) => Math.max(width, needed![column] ?? 0)) ?? [],
    );
    for (const width of widths) this.offsets.push(this.offsets.at(-1)! + width + gap);
    this.width = Math.max(0, this.offsets.at(-1)! - gap);
  }

  /** May throw a `Pending`. */
  static of(context: LayoutContext, table: Table, style: Style, available: number): TableGrid {
    const { columns: declared, spacing } = table;
    const known = fixedGrids.get(declared);
    if (known?.style === style && known.available === available && known.spacing?.join() === spacing?.join())
      return known;
    const needsContent = style.width === 'auto' || declared.some(({ all }) => all.width === 'auto');
    const cells = needsContent || declared.length === 0 ? sample(table, style) : [];
    const count =
      declared.length || cells.reduce((most, { cell, column }) => Math.max(most, column + cell.colspan), 0);
    const columns = declared.length > 0 ? declared : new Array<Declarations>(count).fill(ANONYMOUS);
    const measured = needsContent
      ? {
          min: contentWidths(context, columns, cells, 'min'),
          max: contentWidths(context, columns, cells, 'max'),
          needed: neededBy(context, table),
        }
      : undefined;
    const grid = new TableGrid(spacing, columns, declared.length === 0, measured, style, available);
    if (declared.length > 0 && !needsContent) fixedGrids.set(declared, grid);
    return grid;
  }

  /** The table's narrowest or widest width. */
  static measure(context: LayoutContext, table: Table, style: Style, extent: Extent): number {
    // Each table measures those inside it several times, which would multiply with their depth.
    let onPage = measures.get(context);
    if (!onPage) measures.set(context, (onPage = new WeakMap()));
    let known = onPage.get(table);
    if (known?.style !== style) onPage.set(table, (known = { style }));
    return (known[extent] ??= TableGrid.measureAnew(context, table, style, extent));
  }

  private static measureAnew(context: LayoutContext, table: Table, style: Style, extent: Extent): number {
    const { columns } = TableGrid.of(context, table, style, 0);
    const widths = contentWidths(context, columns, sample(table, style), extent);
    const fixed = columns.map(({ all: { width } }) =>
      typeof width === 'object' && width.unit === 'pt' ? width.value : undefined,
    );
    return widths.reduce((sum, width, index) => sum + (fixed[index] ?? width) + (table.spacing?.[0] ?? 0), 0);
  }

  /** The same columns in another width, as on a page with other margins. */
  within(available: number): TableGrid {
    if (this.needed !== this.content?.needed.widths)
      return (this.wider ??= this.solvedFor(this.available)).within(available);
    const fits = available === this.available || Math.abs(available - this.width) < 0.01;
    return fits ? this : this.solvedFor(available);
  }

  isAuto(column: number): boolean {
    return this.tracks[column] === 'auto';
  }

  /** Asks for an `auto` column to be this wide from the present page on. */
  widen(context: LayoutContext, column: number, width: number): void {
    const { min, needed } = this.content!;
    if (width <= Math.max(min[column]!, needed.widths[column] ?? 0)) return;
    needed.widths = min.map((_, index) => (index === column ? width : (needed.widths[index] ?? 0)));
    widenings.set(context, (widenings.get(context) ?? 0) + 1);
  }

  /** The left edge of `span` columns from `column` on, measured from the table's left edge. */
  left(column: number, span: number): number {
    return this.style.direction === 'ltr'
      ? this.offsets[column]!
      : this.offsets.at(-1)! - this.offsets[column + span]!;
  }

  spanWidth(column: number, span: number): number {
    return this.offsets[column + span]! - this.offsets[column]! - (this.spacing?.[0] ?? 0);
  }

  private solvedFor(available: number): TableGrid {
    return new TableGrid(this.spacing, this.columns, this.counted, this.content, this.style, available);
  }
}

function contentWidths(
  context: LayoutContext,
  columns: readonly Declarations[],
  cells: readonly Sampled[],
  extent: Extent,
): number[] {
  const widths = columns.map(() => 0);
  const isAuto = (index: number): boolean => (columns[index]?.all.width ?? 'auto') === 'auto';
  for (const { cell, column, row, parent } of cells.toSorted((a, b) => a.cell.colspan - b.cell.colspan)) {
    const covered = Array.from({ length: cell.colspan }, (_, index) => column + index);
    if (covered.at(-1)! >= columns.length || (covered.length > 1 && !covered.every(isAuto))) continue;
    const style = cell.declared
      .within(columns[column]!, row.declared)
      .resolve(row.declared.resolve(parent, 0), 0);
    const { left, right } = insetsOf(style);
    const lack = covered.reduce(
      (rest, index) => rest - widths[index]!,
      context.blocks.measure(context, cell.children, style, extent) + left + right,
    );
    if (lack > 0) for (const index of covered) widths[index]! += lack / covered.length;
  }
  return widths;
}
