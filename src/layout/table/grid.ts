import { ANONYMOUS, type Declarations } from '../../model/cascade.js';
import type { Cell, Repeated, Row, Sequence, Table } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import type { Context, Extent } from '../context.js';
import { insetsOf } from '../decoration.js';
import { solveTracks, type Track } from '../tracks.js';

/** The body rows that decide the number of columns, when none are declared, and the widths of `auto` ones. */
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
const fixedGrids = new WeakMap<readonly Declarations[], Grid>();

const measures = new WeakMap<Context, WeakMap<Table, { style: Style; min?: number; max?: number }>>();

/** Made apart, so that a grid keeps none of its table's rows alive. */
function widthsOf(
  measured: Record<Extent, readonly number[]> | undefined,
): (extent: Extent) => readonly number[] {
  return (extent) => measured?.[extent] ?? [];
}

/** A table's columns, worked out once and kept for all its pages. */
export class Grid {
  /** From the table's start edge to each column's, and to its end. Each column is followed by the spacing. */
  readonly offsets: number[] = [0];
  readonly width: number;

  private constructor(
    readonly spacing: Table['spacing'],
    readonly columns: readonly Declarations[],
    /** The template declares no columns, so they were counted. */
    readonly counted: boolean,
    private readonly content: (extent: Extent) => readonly number[],
    readonly style: Style,
    readonly available: number,
  ) {
    const gap = spacing?.[0] ?? 0;
    const fill = style.width !== undefined && style.width !== 'auto';
    const tracks = columns.map(({ all }) => all.width ?? (style.width === 'auto' ? 'auto' : SHARE));
    const widths = solveTracks(tracks, available - gap * (columns.length - 1), fill, style.fontSize, content);
    for (const width of widths) this.offsets.push(this.offsets.at(-1)! + width + gap);
    this.width = Math.max(0, this.offsets.at(-1)! - gap);
  }

  /** May throw a `Pending`. */
  static of(context: Context, table: Table, style: Style, available: number): Grid {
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
        }
      : undefined;
    const grid = new Grid(spacing, columns, declared.length === 0, widthsOf(measured), style, available);
    if (declared.length > 0 && !needsContent) fixedGrids.set(declared, grid);
    return grid;
  }

  static measure(context: Context, table: Table, style: Style, extent: Extent): number {
    // Each table measures those inside it several times, which would multiply with their depth.
    let onPage = measures.get(context);
    if (!onPage) measures.set(context, (onPage = new WeakMap()));
    let known = onPage.get(table);
    if (known?.style !== style) onPage.set(table, (known = { style }));
    return (known[extent] ??= Grid.measureAnew(context, table, style, extent));
  }

  private static measureAnew(context: Context, table: Table, style: Style, extent: Extent): number {
    const { columns } = Grid.of(context, table, style, 0);
    const widths = contentWidths(context, columns, sample(table, style), extent);
    const fixed = columns.map(({ all: { width } }) =>
      typeof width === 'object' && width.unit === 'pt' ? width.value : undefined,
    );
    return widths.reduce((sum, width, index) => sum + (fixed[index] ?? width) + (table.spacing?.[0] ?? 0), 0);
  }

  /** The same columns in another width, as on a page with other margins. */
  within(available: number): Grid {
    const fits = available === this.available || Math.abs(available - this.width) < 0.01;
    return fits
      ? this
      : new Grid(this.spacing, this.columns, this.counted, this.content, this.style, available);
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
}

function contentWidths(
  context: Context,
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
