import type { Block, Box, GraphicNode, List, Sequence, Styled } from '../../model/nodes.js';
import { waiting } from '../../base/pending.js';
import type { Style } from '../../model/style.js';
import { extentOf, firstOf, isStyled, tracksOfBox, type Extent, type Grid } from './grid.js';
import { plainLine, type Line, type Range, type Slot, type Steps } from './lines.js';
import { framed, hasFrame, lookOf } from './looks.js';
import { sideBySide } from './side-by-side.js';
import { tableLines } from './tables.js';
import { Draft, IN_PARAGRAPHS, markerOf, type Scribe } from './text.js';

/** A smaller margin than this gets no empty row, and a larger one than the most no taller row. */
const [LEAST_GAP, MOST_GAP] = [8, 18];
const ROW_HEIGHT = 15;

/** The columns that blocks go into, and where they would lie on the page. */
export interface Place extends Range, Extent {
  /** Those of the lists around it. */
  readonly counters: readonly number[];
  /** It shares its rows with others, so its margins cannot have rows of their own. */
  readonly isShared: boolean;
}

/** Turns blocks into lines, in order. */
export class Flow {
  private gap = 0;
  private begun = false;
  /** Waits for the first paragraph of its item. */
  private marker = '';

  /** Without a grid it is for CSV: everything is stacked, and each cell of a table is one slot. */
  constructor(
    readonly scribe: Scribe,
    readonly grid: Grid | undefined,
  ) {}

  *blocks(blocks: Sequence<Block>, parent: Style, place: Place): Steps<Line> {
    for (let index = 0; ; index++) {
      const block = yield* waiting(() => blocks.at(index));
      if (!block) return;
      blocks.release?.(index);
      yield* this.inTurn(block, parent, place);
    }
  }

  /** Leaves an empty row before what comes next. */
  separate(): void {
    this.gap = MOST_GAP;
  }

  private *inTurn(block: Block, parent: Style, place: Place): Steps<Line> {
    if (block.kind === 'tally') return this.scribe.count(block);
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

  private block(block: Block & Styled, style: Style, place: Place): Steps<Line> {
    if (block.kind === 'table') return tableLines(this, block, style, place);
    const lines = this.contentOf(block, style, place);
    return this.grid && hasFrame(style) && block.kind !== 'graphic'
      ? framed(lines, style, place, block)
      : lines;
  }

  private *contentOf(block: Block & Styled, style: Style, place: Place): Steps<Line> {
    if (block.kind === 'list') yield* this.list(block, style, place);
    else if (block.kind === 'graphic') yield* this.graphic(block, style, place);
    else if (block.kind === 'box' && block.layout === 'row' && this.grid)
      yield* this.row(block, style, place, this.grid);
    else if (block.kind === 'box') yield* this.blocks(block.children, style, place);
    else if (block.kind !== 'paragraph') this.scribe.leaveOut(block);
    else {
      const draft = new Draft(IN_PARAGRAPHS);
      draft.add(this.marker, style);
      this.marker = '';
      this.scribe.paragraph(block, style, draft);
      yield* this.scribe.draw(draft, place.width);
      yield plainLine([slotOf(draft, block, style, place)]);
    }
  }

  private *list(list: List, style: Style, place: Place): Steps<Line> {
    for (let index = 0; ; index++) {
      const item = yield* waiting(() => list.children.at(index));
      if (!item) return;
      list.children.release?.(index);
      this.marker = `${markerOf(list, style, place.counters, index)} `;
      const counters = [...place.counters, style.numbering ? list.start + index : 0];
      yield* this.inTurn(item, style, { ...place, counters });
      this.marker = '';
    }
  }

  /** It lies over as many rows as it needs, so that the text beside it keeps its own. */
  private *graphic(node: GraphicNode, style: Style, place: Place): Steps<Line> {
    const draft = new Draft();
    this.scribe.graphic(node, style, draft);
    // The place is that share of its container already.
    const share = typeof style.width === 'object' && style.width.unit === '%' ? style.width.value / 100 : 1;
    yield* this.scribe.draw(draft, place.width / (share || 1));
    const [picture] = draft.pictures ?? [];
    if (!picture && draft.runs.length === 0) return;
    const rows = picture ? Math.ceil(picture.height / ROW_HEIGHT) : 1;
    const height = picture ? ROW_HEIGHT : 0;
    yield plainLine([{ ...slotOf(draft, node, style, place), kind: picture ? 'picture' : 'text' }], height);
    for (let row = 1; row < rows; row++) yield plainLine([], height);
  }

  private *row(box: Box, style: Style, place: Place, grid: Grid): Steps<Line> {
    const all = yield* waiting(() => firstOf(box.children, Infinity));
    const children = all.filter(isStyled);
    for (const child of all) if (child.kind === 'tally') this.scribe.count(child);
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

function slotOf(content: Draft, origin: Styled, style: Style, { from, to, counters }: Place): Slot {
  return { from, to, look: lookOf(style), content, origin, kind: 'text', indent: counters.length };
}
