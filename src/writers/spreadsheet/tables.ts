/** Turns a table into the lines of a sheet, with its spans, stripes and nested tables. */
import { waiting } from '../../base/pending.js';
import { ANONYMOUS } from '../../model/cascade.js';
import type { Color } from '../../model/color.js';
import type { Block, Cell, Repeated, Row, Sequence, Table } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import { CellDraft, type CellTextBuilder } from './cell-text.js';
import {
  firstOf,
  isPlain,
  tracksOfTable,
  type ColumnGrid,
  type SheetPlace,
  type TableTracks,
} from './grid.js';
import {
  plainLine,
  showsOnSheet,
  type SheetLine,
  type SheetSlot,
  type SourceTable,
  type Steps,
} from './lines.js';
import { blank, framed, hasFrame, lookOf } from './looks.js';
import { sideBySide } from './side-by-side.js';

/** What a table needs from the flow of blocks around it. */
export interface BlockFlow {
  readonly cellText: CellTextBuilder;
  /** Undefined for CSV. */
  readonly grid: ColumnGrid | undefined;
  /** Turns the blocks inside a cell into lines. */
  blocks(blocks: Sequence<Block>, parent: Style, place: SheetPlace): Steps<SheetLine>;
}

/** A cell that spans rows, while there are more of them to come. */
interface RowSpan {
  readonly under: SheetSlot;
  readonly span: number;
  rows: number;
}

/** Merges all that a cell holds, so that it can be written in one step. Always true. May throw a `Pending`. */
function mergeWhole(blocks: Cell['children']): boolean {
  for (const block of firstOf(blocks, Infinity)) {
    if (block.kind === 'box' || block.kind === 'list') mergeWhole(block.children);
    if (block.kind !== 'table') continue;
    for (const rows of [block.rows, ...[...block.headers, ...block.footers].map(({ children }) => children)])
      for (const { cells } of firstOf(rows, Infinity)) for (const cell of cells) mergeWhole(cell.children);
  }
  return true;
}

/** Makes the lines of one table, row by row. */
class TableLines {
  private readonly source: SourceTable;
  /** By the table's column: the cell from a row above that still spans it. */
  private open: (RowSpan | undefined)[] = [];

  /** `starts` are the sheet's columns at which those of the table start, and its end. */
  constructor(
    private readonly flow: BlockFlow,
    private readonly table: Table,
    private readonly tracks: TableTracks,
    private readonly starts: readonly number[],
    private readonly place: SheetPlace,
  ) {
    this.source = { location: table.location, record: undefined, columns: tracks.columns.length };
  }

  *all(style: Style): Steps<SheetLine> {
    const { headers, footers, rows, stripes } = this.table;
    const repeated = (part: Repeated<Row>, name: SheetLine['part']): Steps<SheetLine> => {
      const own = part.declared.resolve(style, this.place.width);
      return this.group(part.children, own, name, own.background && [own.background]);
    };
    for (const header of headers.filter(showsOnSheet)) yield* repeated(header, 'header');
    yield* this.group(rows, style, 'body', stripes);
    for (const footer of footers.filter(showsOnSheet)) yield* repeated(footer, 'footer');
  }

  private *group(
    rows: Sequence<Row>,
    parent: Style,
    part: SheetLine['part'],
    stripes: Table['stripes'],
  ): Steps<SheetLine> {
    const fits = this.flow.grid ? isPlain : mergeWhole;
    this.open = [];
    let index = 0;
    let plain: boolean[] = [];
    const next = (): Row | undefined => {
      const row = rows.at(index);
      if (row) plain = row.cells.map(({ children }) => fits(children));
      return row;
    };
    for (let row; (row = yield* waiting(next)); index++) {
      rows.release?.(index);
      const style = row.declared.resolve(parent, this.place.width);
      const stripe = stripes?.[index % stripes.length];
      yield* this.row(row, plain, style, style.background ?? (stripe?.alpha ? stripe : undefined), part);
    }
  }

  /** A row with more cells than the table has columns goes on to the right. */
  private startOf(column: number): number {
    const { starts } = this;
    return starts[column] ?? starts.at(-1)! + column - starts.length + 1;
  }

  private *row(
    row: Row,
    plain: readonly boolean[],
    rowStyle: Style,
    fill: Color | undefined,
    part: SheetLine['part'],
  ): Steps<SheetLine> {
    const { flow, tracks, open, place } = this;
    row.tallies?.forEach((tally) => flow.cellText.count(tally));
    const slots: SheetSlot[] = [];
    /** By slot: the lines of a cell that holds more than text. */
    let inner: (Steps<SheetLine> | undefined)[] | undefined;
    let height = minimumOf(rowStyle);
    for (
      let column = 0, next = 0;
      next < row.cells.length || column < Math.max(tracks.columns.length, open.length);
    ) {
      const above = open[column];
      if (above) {
        slots.push(above.under);
        if (--above.rows === 0) open[column] = undefined;
        column += above.span;
        continue;
      }
      const cell = row.cells[next++];
      let span = 1;
      while (cell && span < cell.colspan && !open[column + span]) span++;
      const style = (cell?.declared ?? ANONYMOUS)
        .within(tracks.columns[column] ?? ANONYMOUS, row.declared)
        .resolve(rowStyle, place.width);
      const [from, to] = [this.startOf(column), this.startOf(column + span)];
      const background = style.background ?? fill;
      const kind = cell && (span > 1 || cell.rowspan > 1) ? 'span' : 'cell';
      let content: CellDraft | undefined;
      if (cell && plain[next - 1]) {
        flow.cellText.blocks(cell.children, style, (content = new CellDraft()));
        if (content.graphics) yield* flow.cellText.draw(content, this.extentOf(column, span).width);
      } else if (cell) {
        const own = { ...place, ...this.extentOf(column, span), from, to, counters: [], isShared: true };
        const lines = flow.blocks(cell.children, style, own);
        const frame = background ? { ...style, background } : style;
        (inner ??= [])[slots.length] = hasFrame(frame) ? framed(lines, frame, own, cell) : lines;
      }
      const look = lookOf(content?.style ?? style, style, background);
      slots.push({ from, to, look, content, origin: cell?.record ? cell : row, kind, indent: 0 });
      if (cell && cell.rowspan > 1) {
        const under = blank(from, to, look, cell, content ? 'under' : 'cell');
        open[column] = { under, span, rows: cell.rowspan - 1 };
      }
      height = Math.max(height, minimumOf(style));
      column += span;
    }
    if (!inner) return yield { slots, height, table: this.source, part };
    yield* this.nested(slots, inner, part);
  }

  /** A row with a table in one of its cells takes several lines, and its other cells span them. */
  private *nested(
    slots: readonly SheetSlot[],
    inner: readonly (Steps<SheetLine> | undefined)[],
    part: SheetLine['part'],
  ): Steps<SheetLine> {
    const only = function* (slot: SheetSlot): Steps<SheetLine> {
      yield plainLine([{ ...slot, kind: slot.kind === 'under' ? 'under' : 'span' }]);
    };
    let beside: SheetSlot[] | undefined;
    const plain = new Set(slots.filter((_, index) => !inner[index]).map(({ look }) => look));
    for (const line of sideBySide(slots.map((slot, index) => inner[index] ?? only(slot)))) {
      if (line instanceof Promise) {
        yield line;
        continue;
      }
      const free = ({ from, to }: SheetSlot): boolean =>
        line.slots.every((slot) => slot.to <= from || slot.from >= to);
      const all = beside
        ? [...line.slots, ...beside.filter(free)].sort((one, other) => one.from - other.from)
        : line.slots;
      beside ??= line.slots
        .filter(({ look, kind }) => plain.has(look) && (kind === 'span' || kind === 'under'))
        .map(({ from, to, look, origin }) => blank(from, to, look, origin, 'under'));
      yield { slots: all, height: line.height, table: this.source, part };
    }
  }

  private extentOf(column: number, span: number): { left: number; width: number } {
    const extents = this.tracks.extents.slice(column, column + span);
    const left = extents[0]?.left ?? this.place.left + this.place.width;
    return { left, width: extents.reduce((sum, { width }) => sum + width, 0) || this.place.width };
  }
}

const minimumOf = ({ height, minHeight }: Style): number =>
  Math.max(minHeight, height?.unit === 'pt' ? height.value : 0);

export function* tableLines(
  flow: BlockFlow,
  table: Table,
  style: Style,
  place: SheetPlace,
): Steps<SheetLine> {
  const tracks = yield* waiting(() => tracksOfTable(table, style, place));
  const starts = flow.grid?.place(tracks, place) ?? [0];
  const lines = new TableLines(flow, table, tracks, starts, place).all(style);
  yield* flow.grid && hasFrame(style)
    ? framed(lines, style, { from: starts[0]!, to: starts.at(-1)! }, table)
    : lines;
}
