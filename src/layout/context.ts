import { locate, type FanfoldError } from '../base/diagnostics.js';
import type { ResourceRequest } from '../model/graphic.js';
import type { Pictures } from '../graphics/index.js';
import type { Block, GraphicNode, Origin, PageFilter, Sequence, Tally, Total } from '../model/nodes.js';
import type { Rectangle } from '../model/page.js';
import type { BreakKind, Style } from '../model/style.js';
import type { Canvas } from './canvas.js';
import type { Place, Resume, Fit, Extent } from './fit.js';
import type { InlineFigure } from './inline/set-line.js';
import type { Look, Typesetter } from './inline/typesetter.js';
import type { Numbered } from './numbering.js';
import type { PageFacts } from './pages/page-facts.js';
import type { Tagger } from './tags/tagger.js';

/** Blocks hold blocks, so each kind reaches the others through this. */
export interface BlockLayout {
  place(context: Context, block: Block, style: Style, place: Place, resume: Resume | undefined): Fit;
  /** The narrowest that content can be without breaking a word, or the widest that it can use. */
  measure(context: Context, blocks: Sequence<Block>, parent: Style, extent: Extent): number;
  inlineFigure(context: Context, node: GraphicNode, around: Look, width: number): InlineFigure;
}

export interface Images {
  readonly pictures: Pictures;
  /** With this, a graphic that cannot be drawn is reported and left blank. */
  readonly onFault?: ((error: FanfoldError) => void) | undefined;
  load(request: ResourceRequest): Promise<{ bytes: Uint8Array; name: string }>;
}

/** Is told the box of each block and cell once it is placed, for a preview to outline. */
export type Outliner = (context: Context, node: Origin & { readonly kind: string }, box: Rectangle) => void;

/** Keeps content out of the floats of a page. */
export interface Wrapping {
  /** What is free of `wanted`, at its height or further down. With `whole`, only its full width will do. */
  roomFor(context: Context, wanted: Rectangle, whole: boolean): Rectangle;
}

/** What layout needs for one page. */
export class Context {
  /** The height of an empty column, against which a block is too tall to keep together. */
  columnHeight = Infinity;
  /** The column being filled is the first thing on its page. */
  firstColumn = true;
  /** Rows and page furniture that print again must not count again. */
  repeating = false;
  /** Set when a total is printed, since what holds it must then be laid out after the rows. */
  printedTotal = false;
  /** Set when a word is broken for want of width, which shrink-to-fit avoids. */
  brokeWord = false;
  /** The counters of the lists around the block being laid out. */
  listCounters: readonly number[] = [];
  /** The columns last worked out, since the block around a table asks for them just before the table does. */
  latestGrid: unknown;
  /** Set once the page has had a float, and one that text wraps at. Those before the mark `floatsFrom` do not count. */
  hasFloats = false;
  wrapping: Wrapping | undefined;
  floatsFrom = 0;
  /** The record of the innermost row or section, for warnings about content that holds no data itself. */
  record: Origin['record'];

  constructor(
    readonly canvas: Canvas,
    readonly page: PageFacts,
    readonly typesetter: Typesetter,
    readonly images: Images,
    readonly blocks: BlockLayout,
    readonly outline?: Outliner,
    /** Set for a document that claims PDF/UA. */
    readonly tagger?: Tagger,
  ) {}

  /** May throw a `Pending`. */
  lookOf(style: Style, node: Origin): Look {
    try {
      return this.typesetter.lookOf(style);
    } catch (error) {
      throw locate(error, node.location);
    }
  }

  originOf(node: Origin): Origin {
    return node.record || !this.record ? node : { location: node.location, record: this.record };
  }

  overflow(message: string, node: Origin, hint?: string): void {
    this.canvas.warn('overflow', message, this.originOf(node), hint);
  }

  tally({ name, value }: Tally): void {
    if (this.repeating) return;
    this.canvas.marks.push({ kind: 'tally', name, pageSum: this.canvas.pageSum(name)?.add(value) ?? value });
  }

  /** `coming` are tallies that stand before the total but have not been placed yet. */
  totalOf({ of, scope, start, format }: Total, coming?: readonly Tally[]): string {
    const before = scope === 'running' ? start.add(this.page.broughtForward(of)) : start;
    const here = this.canvas.pageSum(of);
    this.printedTotal = true;
    let sum = here ? before.add(here) : before;
    if (coming && !this.repeating)
      for (const { name, value } of coming) if (name === of) sum = sum.add(value);
    return format(sum);
  }

  anchor(id: string | undefined, y: number, title?: Numbered): void {
    if (id !== undefined && !this.repeating) this.canvas.marks.push({ kind: 'anchor', id, y, title });
  }

  /** Whether a break of this kind is still to be made at `place`. */
  needsBreak(kind: BreakKind, { top, bottom }: Pick<Place, 'top' | 'bottom'>): boolean {
    if (kind === 'auto' || bottom === Infinity) return false;
    return !top || (kind !== 'column' && !this.firstColumn) || (kind === 'odd-page' && !this.page.onFront);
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
  apart<T>(layout: () => T): T {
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

export const points = (length: number): string => `${Math.round(length * 10) / 10} pt`;
