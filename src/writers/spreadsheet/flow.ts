/** Turns blocks (paragraphs, lists, boxes and pictures) into the lines of a sheet. */
import { waiting } from '../../base/pending.js';
import type { Block, Box, GraphicNode, List, Sequence, Styled } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import { CellDraft, IN_PARAGRAPHS, markerOf, type CellTextBuilder } from './cell-text.js';
import { extentOf, firstOf, isStyled, tracksOfBox, type ColumnGrid, type SheetPlace } from './grid.js';
import { plainLine, type SheetLine, type SheetSlot, type Steps } from './lines.js';
import { framed, hasFrame, lookOf } from './looks.js';
import { sideBySide } from './side-by-side.js';
import { tableLines, type BlockFlow } from './tables.js';

/** In points: the least margin that gets an empty row, and the greatest height of such a row. */
const [LEAST_GAP, MOST_GAP] = [8, 18];
const ROW_HEIGHT = 15;

/** Turns blocks into lines, in order. */
export class SheetFlow implements BlockFlow {
  private gap = 0;
  private begun = false;
  /** A list item's bullet or number, until the item's first paragraph takes it. */
  private marker = '';

  /** There is no grid for CSV: everything is stacked, and each cell of a table is one slot. */
  constructor(
    readonly cellText: CellTextBuilder,
    readonly grid: ColumnGrid | undefined,
  ) {}

  *blocks(blocks: Sequence<Block>, parent: Style, place: SheetPlace): Steps<SheetLine> {
    for (let index = 0; ; index++) {
      const block = yield* waiting(() => blocks.at(index));
      if (!block) return;
      blocks.release?.(index);
      yield* this.withMargins(block, parent, place);
    }
  }

  /** Leaves an empty row before what comes next. */
  separate(): void {
    this.gap = MOST_GAP;
  }

  private *withMargins(block: Block, parent: Style, place: SheetPlace): Steps<SheetLine> {
    if (block.kind === 'tally') return this.cellText.count(block);
    if (block.kind === 'break') return this.separate();
    const style = block.declared.resolve(parent, place.width);
    if (!place.isShared) {
      const gap = Math.max(this.gap, style.marginTop);
      if (this.begun && this.grid && gap >= LEAST_GAP) {
        this.begun = false;
        yield plainLine([], Math.min(gap, MOST_GAP));
      }
      this.gap = 0;
    }
    for (const line of this.block(block, style, { ...place, ...extentOf(style, place) })) {
      if (!(line instanceof Promise)) this.begun = line.slots.length > 0;
      yield line;
    }
    if (!place.isShared) this.gap = Math.max(this.gap, style.marginBottom);
  }

  private block(block: Block & Styled, style: Style, place: SheetPlace): Steps<SheetLine> {
    if (block.kind === 'table') return tableLines(this, block, style, place);
    const lines = this.contentOf(block, style, place);
    return this.grid && hasFrame(style) && block.kind !== 'graphic'
      ? framed(lines, style, place, block)
      : lines;
  }

  private *contentOf(block: Block & Styled, style: Style, place: SheetPlace): Steps<SheetLine> {
    if (block.kind === 'list') yield* this.list(block, style, place);
    else if (block.kind === 'graphic') yield* this.graphic(block, style, place);
    else if (block.kind === 'box' && block.layout === 'row' && this.grid)
      yield* this.row(block, style, place, this.grid);
    else if (block.kind === 'box') yield* this.blocks(block.children, style, place);
    else if (block.kind !== 'paragraph') this.cellText.leaveOut(block);
    else {
      const draft = new CellDraft(IN_PARAGRAPHS);
      draft.add(this.marker, style);
      this.marker = '';
      this.cellText.paragraph(block, style, draft);
      yield* this.cellText.draw(draft, place.width);
      yield plainLine([slotOf(draft, block, style, place)]);
    }
  }

  private *list(list: List, style: Style, place: SheetPlace): Steps<SheetLine> {
    for (let index = 0; ; index++) {
      const item = yield* waiting(() => list.children.at(index));
      if (!item) return;
      list.children.release?.(index);
      this.marker = `${markerOf(list, style, place.counters, index)} `;
      const counters = [...place.counters, style.numbering ? list.start + index : 0];
      yield* this.withMargins(item, style, { ...place, counters });
      this.marker = '';
    }
  }

  /** A picture lies over as many rows as it needs, so that the text beside it keeps its own row heights. */
  private *graphic(node: GraphicNode, style: Style, place: SheetPlace): Steps<SheetLine> {
    const draft = new CellDraft();
    this.cellText.graphic(node, style, draft);
    // `place` is already narrowed to a percentage width, so that is undone to get the container's width.
    const share = typeof style.width === 'object' && style.width.unit === '%' ? style.width.value / 100 : 1;
    yield* this.cellText.draw(draft, place.width / (share || 1));
    const [picture] = draft.pictures ?? [];
    if (!picture && draft.runs.length === 0) return;
    const rows = picture ? Math.ceil(picture.height / ROW_HEIGHT) : 1;
    const height = picture ? ROW_HEIGHT : 0;
    yield plainLine([{ ...slotOf(draft, node, style, place), kind: picture ? 'picture' : 'text' }], height);
    for (let row = 1; row < rows; row++) yield plainLine([], height);
  }

  private *row(box: Box, style: Style, place: SheetPlace, grid: ColumnGrid): Steps<SheetLine> {
    const all = yield* waiting(() => firstOf(box.children, Infinity));
    const children = all.filter(isStyled);
    for (const child of all) if (child.kind === 'tally') this.cellText.count(child);
    const tracks = yield* waiting(() => tracksOfBox(box, children, style, place));
    const columns = grid.place(tracks, place);
    yield* sideBySide(
      children.map((child, index) => {
        const own = {
          ...place,
          ...tracks.extents[index]!,
          from: columns[index]!,
          to: columns[index + 1]!,
          isShared: true,
        };
        return this.block(child, child.declared.resolve(style, place.width), own);
      }),
    );
  }
}

function slotOf(
  content: CellDraft,
  origin: Styled,
  style: Style,
  { from, to, counters }: SheetPlace,
): SheetSlot {
  return { from, to, look: lookOf(style), content, origin, kind: 'text', indent: counters.length };
}
