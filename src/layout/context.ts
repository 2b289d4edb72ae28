/** The state and services that every layout function is given for the page being laid out. */

import { locate, type FanfoldError } from '../base/diagnostics.js';
import type { PictureFactory } from '../graphics/index.js';
import type { ResourceRequest } from '../model/graphic.js';
import type { Rectangle } from '../model/items.js';
import type { Block, GraphicNode, PageFilter, Sequence, Tally, Total } from '../model/nodes.js';
import type { Origin } from '../model/origin.js';
import type { BreakKind, Style } from '../model/style.js';
import type { PageCanvas } from './canvas.js';
import type { Extent, Fit, Place, Resume } from './fit.js';
import type { InlineBox } from './inline/set-line.js';
import type { TextLook, Typesetter } from './inline/typesetter.js';
import type { PageFacts } from './pages/page-facts.js';
import type { Tagger } from './tags/index.js';
import type { NumberedTitle } from './title-numbering.js';

/** Lays out or measures a child block of any kind. Blocks nest, so importing that code directly would make a cycle. */
export interface BlockLayout {
  place(context: LayoutContext, block: Block, style: Style, place: Place, resume: Resume | undefined): Fit;
  /** The narrowest that content can be without breaking a word, or the widest that it can use. */
  measure(context: LayoutContext, blocks: Sequence<Block>, parent: Style, extent: Extent): number;
  /** Sizes an image, chart or form field that stands in a line of text. */
  inlineReplaced(context: LayoutContext, node: GraphicNode, around: TextLook, width: number): InlineBox;
}

/** What layout needs to load and draw graphics. */
export interface ImageServices {
  readonly pictures: PictureFactory;
  /** If set, a graphic that cannot be drawn is reported here and left blank. Otherwise its error is thrown. */
  readonly onError?: ((error: FanfoldError) => void) | undefined;
  load(request: ResourceRequest): Promise<{ bytes: Uint8Array; name: string }>;
}

/** Called with the box of each block and cell once that is placed, so that the preview can outline it. */
export type Outliner = (
  context: LayoutContext,
  node: Origin & { readonly kind: string },
  box: Rectangle,
) => void;

/** Keeps content out of the floats of a page. */
export interface Wrapping {
  /**
   * The part of `wanted` that no float covers, moved down if there is no room at its height. With `whole`, only the
   * full width will do.
   */
  roomFor(context: LayoutContext, wanted: Rectangle, whole: boolean): Rectangle;
}

/** The canvas, services and changing state for one attempt at laying out one page. */
export class LayoutContext {
  /** The height of an empty column. A block that is taller cannot be kept together. */
  columnHeight = Infinity;
  /** The column being filled is the first thing on its page. */
  firstColumn = true;
  /** Set while a header, footer or row prints for a further time, so that its tallies and ids do not count again. */
  repeating = false;
  /** Set when a total is printed, since what holds it must then be laid out after the rows. */
  printedTotal = false;
  /** Set when a word is broken for want of width, which shrink-to-fit avoids. */
  brokeWord = false;
  /** The counters of the lists around the block being laid out. */
  listCounters: readonly number[] = [];
  /**
   * The latest table and its column widths, cached because a table's frame asks for them just before the table
   * does.
   */
  latestGrid: unknown;
  /** Set once the page has had a float. */
  hasFloats = false;
  /** Set once the page has had a float that text wraps around. */
  wrapping: Wrapping | undefined;
  /** Text ignores the floats before this index in the canvas's marks. */
  floatsFrom = 0;
  /** The record of the innermost row or section, for warnings about content that holds no data itself. */
  record: Origin['record'];

  constructor(
    readonly canvas: PageCanvas,
    readonly page: PageFacts,
    readonly typesetter: Typesetter,
    readonly images: ImageServices,
    readonly blocks: BlockLayout,
    readonly outline?: Outliner,
    /** Set for a document that claims PDF/UA. */
    readonly tagger?: Tagger,
  ) {}

  /** The fonts and line metrics of a style. A font error is located at `node`. May throw a `Pending`. */
  lookOf(style: Style, node: Origin): TextLook {
    try {
      return this.typesetter.lookOf(style);
    } catch (error) {
      throw locate(error, node.location);
    }
  }

  /** Where a node comes from, for messages. A node that holds no data takes the current record. */
  originOf(node: Origin): Origin {
    return node.record || !this.record ? node : { location: node.location, record: this.record };
  }

  /** Warns that something does not fit. */
  overflow(message: string, node: Origin, hint?: string): void {
    this.canvas.warn('overflow', message, this.originOf(node), hint);
  }

  /** Adds an amount to the sum of that name on this page. */
  tally({ name, value }: Tally): void {
    if (this.repeating) return;
    this.canvas.marks.push({ kind: 'tally', name, pageSum: this.canvas.pageSum(name)?.add(value) ?? value });
  }

  /**
   * The formatted text of a page total or running total. `coming` are tallies that stand before the total but have
   * not been placed yet.
   */
  totalOf({ of, scope, start, format }: Total, coming?: readonly Tally[]): string {
    const before = scope === 'running' ? start.add(this.page.broughtForward(of)) : start;
    const here = this.canvas.pageSum(of);
    this.printedTotal = true;
    let sum = here ? before.add(here) : before;
    if (coming && !this.repeating)
      for (const { name, value } of coming) if (name === of) sum = sum.add(value);
    return format(sum);
  }

  /** Records where the element with this id starts, for links and references. */
  anchor(id: string | undefined, y: number, title?: NumberedTitle): void {
    if (id !== undefined && !this.repeating) this.canvas.marks.push({ kind: 'anchor', id, y, title });
  }

  /** Whether a break of this kind is still to be made at `place`. */
  needsBreak(kind: BreakKind, { top, bottom }: Pick<Place, 'top' | 'bottom'>): boolean {
    if (kind === 'auto' || bottom === Infinity) return false;
    return !top || (kind !== 'column' && !this.firstColumn) || (kind === 'odd-page' && !this.page.onRecto);
  }

  /** Whether a header, footer or area prints on this page of its section or table. */
  shows(on: PageFilter, first: boolean, last: boolean): boolean {
    if (on === 'odd' || on === 'even') return this.page.isOdd() === (on === 'odd');
    if (on === 'odd not-first' || on === 'even not-first')
      return this.page.isOdd() === (on === 'odd not-first') && !first;
    return (
      on === 'all' || (on === 'first' ? first : on === 'not-first' ? !first : on === 'last' ? last : !last)
    );
  }

  /** Runs `layout` with no regard for the floats so far. */
  ignoringFloats<T>(layout: () => T): T {
    const before = this.floatsFrom;
    this.floatsFrom = this.canvas.marks.length;
    const result = layout();
    this.floatsFrom = before;
    return result;
  }

  /** Runs `layout` with `repeating` set, if `again`. */
  repeat<T>(again: boolean, layout: () => T): T {
    const before = this.repeating;
    this.repeating ||= again;
    const result = layout();
    this.repeating = before;
    return result;
  }
}

/** A length as messages show it. */
export const formatPoints = (length: number): string => `${Math.round(length * 10) / 10} pt`;
