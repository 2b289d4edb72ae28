/**
 * Works out the one set of columns that all the tables and boxes of a sheet share, from where they would lie on a
 * page. These functions have no side effects, so they can be run again after a `Pending`.
 */
import { plainText } from '../../layout/title-numbering.js';
import { solveTracks, type Track } from '../../layout/tracks.js';
import { ANONYMOUS, type Declarations } from '../../model/cascade.js';
import type { Block, Box, Cell, Sequence, Styled, Table } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import { toPoints } from '../../model/units.js';
import type { ColumnRange } from './lines.js';
import { widthOfText } from './measure.js';

/** How many blocks or rows are looked at before any is written. */
export const LOOK_AHEAD = 200;
const SHARE: Track = { value: 1, unit: '*' };
const USUAL_PICTURE = 60;

/** Where something would lie on the page, in points. */
export interface Extent {
  readonly left: number;
  readonly width: number;
}

/** The columns that blocks go into, and where they would lie on the page. */
export interface SheetPlace extends ColumnRange, Extent {
  /** The item numbers of the lists around the blocks, outermost first. A bulleted list has 0. */
  readonly counters: readonly number[];
  /** The blocks share their rows with others beside them, so their margins cannot have rows of their own. */
  readonly isShared: boolean;
}

/** Things side by side: the columns of a table, or the blocks of a row of boxes. */
export interface Tracks {
  readonly extents: readonly Extent[];
  /** For each track: the edges of the columns that its content needs, with both ends. */
  readonly edges: readonly (readonly number[])[];
}

export interface TableTracks extends Tracks {
  readonly columns: readonly Declarations[];
  /** The table may have more rows than were looked at. */
  readonly isLong: boolean;
}

/** The first items of a sequence, up to `most`. May throw a `Pending`. */
export function firstOf<T>(sequence: Sequence<T>, most = LOOK_AHEAD): readonly T[] {
  if (Array.isArray(sequence) && sequence.length <= most) return sequence as T[];
  const items: T[] = [];
  for (let item; items.length < most && (item = sequence.at(items.length)) !== undefined;) items.push(item);
  return items;
}

export const isStyled = (block: Block): block is Block & Styled => 'declared' in block;

function naturalWidth(blocks: Sequence<Block>, parent: Style): number {
  const widths = firstOf(blocks)
    .filter(isStyled)
    .map((block) => {
      const style = block.declared.resolve(parent, 0);
      if (typeof style.width === 'object' && style.width.unit === 'pt') return style.width.value;
      if (block.kind === 'box' || block.kind === 'list') return naturalWidth(block.children, style);
      return block.kind === 'paragraph' ? widthOfText(plainText(block.content), style) : USUAL_PICTURE;
    });
  return Math.max(0, ...widths) + parent.paddingLeft + parent.paddingRight;
}

/** The part of its container that a block takes. */
export function extentOf(style: Style, { left, width }: Extent): Extent {
  const room = Math.max(0, width - style.marginLeft - style.marginRight);
  const set = typeof style.width === 'object' && style.width.unit !== '*' && style.width;
  const own = set ? toPoints(set, width, style.fontSize) : room;
  const share = style.autoLeft ? (style.autoRight ? 0.5 : 1) : 0;
  return { left: left + style.marginLeft + Math.max(0, room - own) * share, width: own };
}

function extentsOf(widths: readonly number[], left: number, gap: number): Extent[] {
  return widths.map((width) => ({ left: (left += width + gap) - width - gap, width }));
}

const endsOf = ({ left, width }: Extent): number[] => [left, left + width];
const joined = ({ edges }: Tracks): number[] =>
  edges.flatMap((list, index) => (index + 1 < edges.length ? list.slice(0, -1) : list));
export const longest = (lists: readonly (readonly number[])[]): readonly number[] =>
  lists.reduce((most, list) => (list.length > most.length ? list : most));

function sampleOf(table: Table): { cells: { cell: Cell; column: number }[]; isLong: boolean } {
  const cells: { cell: Cell; column: number }[] = [];
  const body = firstOf(table.rows);
  const headers = table.headers.filter(({ on }) => on !== 'last').map(({ children }) => firstOf(children));
  for (const rows of [...headers, body]) {
    const coveredUntil: number[] = [];
    rows.forEach((row, index) => {
      let column = 0;
      for (const cell of row.cells) {
        while ((coveredUntil[column] ?? 0) > index) column++;
        cells.push({ cell, column });
        for (const end = column + cell.colspan; column < end; column++)
          coveredUntil[column] = index + cell.rowspan;
      }
    });
  }
  return { cells, isLong: body.length === LOOK_AHEAD };
}

const tables = new WeakMap<Table, TableTracks & Extent>();

export function tracksOfTable(table: Table, style: Style, extent: Extent): TableTracks {
  const known = tables.get(table);
  if (known?.left === extent.left && known.width === extent.width) return known;
  const { cells, isLong } = sampleOf(table);
  const count = cells.reduce(
    (most, { cell, column }) => Math.max(most, column + cell.colspan),
    table.columns.length,
  );
  const columns = Array.from({ length: count }, (_, index) => table.columns[index] ?? ANONYMOUS);
  const byColumn = columns.map((): Cell[] => []);
  for (const { cell, column } of cells) if (cell.colspan === 1) byColumn[column]!.push(cell);
  const widths = solveTracks(
    columns.map(({ all }) => all.width ?? (style.width === 'auto' ? 'auto' : SHARE)),
    extent.width,
    typeof style.width === 'object',
    style.fontSize,
    () =>
      byColumn.map((own) =>
        Math.max(0, ...own.map((cell) => naturalWidth(cell.children, cell.declared.resolve(style, 0)))),
      ),
  );
  const extents = extentsOf(widths, extent.left, 0);
  const edges = extents.map((own, index) =>
    longest([
      endsOf(own),
      ...byColumn[index]!.filter(({ children }) => !isPlain(children)).map(({ children }) =>
        edgesOf(children, style, own),
      ),
    ]),
  );
  const tracks = { ...extent, columns, extents, edges, isLong };
  tables.set(table, tracks);
  return tracks;
}

export function tracksOfBox(
  box: Box,
  children: readonly (Block & Styled)[],
  style: Style,
  extent: Extent,
): Tracks {
  const gap = box.gap ? toPoints(box.gap, extent.width, style.fontSize) : 0;
  const styles = children.map((child) => child.declared.resolve(style, extent.width));
  const widths = solveTracks(
    styles.map(({ width }, index) => width ?? (children[index]!.kind === 'graphic' ? 'auto' : SHARE)),
    extent.width - gap * (children.length - 1),
    false,
    style.fontSize,
    () => children.map((child) => naturalWidth([child], style)),
  );
  const extents = extentsOf(widths, extent.left, gap);
  return {
    extents,
    edges: children.map((child, index) => edgesOfBlock(child, styles[index]!, extents[index]!)),
  };
}

/** Whether blocks are few, and only text and pictures, so that one cell can hold them. */
export function isPlain(blocks: Sequence<Block>): boolean {
  const first = firstOf(blocks);
  return (
    first.length < LOOK_AHEAD &&
    first.every((block) =>
      block.kind === 'box' || block.kind === 'list'
        ? (block.kind === 'list' || block.layout === 'block') && isPlain(block.children)
        : block.kind !== 'table',
    )
  );
}

function edgesOfBlock(block: Block, style: Style, extent: Extent): readonly number[] {
  let edges: readonly number[] = [];
  if (block.kind === 'table') edges = joined(tracksOfTable(block, style, extent));
  else if (block.kind === 'box' && block.layout === 'row')
    edges = joined(tracksOfBox(block, firstOf(block.children).filter(isStyled), style, extent));
  else if (block.kind === 'box' || block.kind === 'list') edges = edgesOf(block.children, style, extent);
  return edges.length > 1 ? edges : endsOf(extent);
}

/** The edges of the columns of whichever of these blocks needs most. Among equals, a table wins. */
export function edgesOf(blocks: Sequence<Block>, parent: Style, extent: Extent): readonly number[] {
  let [best, most]: [readonly number[], number] = [endsOf(extent), 2];
  for (let index = 0, block; index < LOOK_AHEAD && (block = blocks.at(index)); index++) {
    if (block.kind !== 'table' && block.kind !== 'box' && block.kind !== 'list') continue;
    const style = block.declared.resolve(parent, extent.width);
    const own = extentOf(style, extent);
    const edges = edgesOfBlock(block, style, own);
    const score = edges.length + (block.kind === 'table' ? 0.5 : 0);
    if (score > most) [best, most] = [edges, score];
    // Stops at a long table, since merging what follows it may need all its rows.
    if (block.kind === 'table' && tracksOfTable(block, style, own).isLong) break;
  }
  return best;
}

/** The columns of one sheet. */
export class ColumnGrid implements ColumnRange {
  readonly from = 0;
  readonly to: number;

  constructor(readonly edges: readonly number[]) {
    this.to = edges.length - 1;
  }

  /**
   * The first column of each track, and the end of the last. Each gets the columns nearest to its place on the
   * page, and as many as it needs even if that takes it past `to`.
   */
  place({ extents, edges }: Tracks, { from, to }: ColumnRange): number[] {
    let needed = edges.reduce((sum, list) => sum + list.length - 1, 0);
    const columns: number[] = [];
    let least = from;
    for (let index = 0; index <= extents.length; index++) {
      const x = extents[index]?.left ?? endsOf(extents.at(-1) ?? { left: 0, width: 0 })[1]!;
      columns.push(Math.max(least, Math.min(this.nearest(x), to - needed)));
      const own = (edges[index]?.length ?? 1) - 1;
      [least, needed] = [columns[index]! + own, needed - own];
    }
    return columns;
  }

  private nearest(x: number): number {
    const { edges } = this;
    const after = edges.findIndex((edge) => edge >= x);
    if (after < 0) return this.to;
    return after > 0 && x - edges[after - 1]! < edges[after]! - x ? after - 1 : after;
  }
}
