/**
 * Collects the result of layout: items, which are drawn, and marks, which record totals, ids, links, floats and
 * warnings. Both are plain lists, so rolling back an attempt undoes everything that it did.
 */

import type { Decimal } from '../base/decimal.js';
import type { WarningCode } from '../base/diagnostics.js';
import type { Annotation } from '../model/annotations.js';
import type { Item, LayerItem, Rectangle } from '../model/items.js';
import type { Float } from '../model/nodes.js';
import type { Origin } from '../model/origin.js';
import type { Tag } from '../model/tags.js';
import type { NumberedTitle } from './title-numbering.js';

/** What a page records besides what it draws. Marks take effect only when the page is finished. */
export type Mark =
  | { readonly kind: 'tally'; readonly name: string; readonly pageSum: Decimal }
  | { readonly kind: 'anchor'; y: number; readonly id: string; readonly title: NumberedTitle | undefined }
  | { readonly kind: 'title'; y: number; readonly title: NumberedTitle }
  | ({ readonly kind: 'link'; readonly href: string; readonly origin: Origin; tag?: Tag } & Rectangle)
  | Annotation
  | (Pick<Float, 'wrap' | 'layer'> & {
      readonly kind: 'float';
      /**
       * The float's place in the flow: `y` moves with the content around it, and `startY` is where it was laid out.
       * A float that is `fixed` to the page ignores the difference.
       */
      y: number;
      readonly startY: number;
      readonly fixed: boolean;
      /** The float's box with its margins, which text keeps out of. */
      readonly room: Rectangle;
      readonly item: LayerItem;
      /** The links, fields and floats inside it. */
      readonly marks: readonly Mark[];
      readonly origin: Origin;
    })
  | { readonly kind: 'late'; readonly line: LateLine }
  | {
      readonly kind: 'warning';
      readonly code: WarningCode;
      readonly message: string;
      readonly origin: Origin;
      readonly hint: string | undefined;
    };

/** A line that holds a late value. The whole line is set once the value is known, so that it aligns exactly. */
export interface LateLine {
  /** The line's placeholder on the page. In a tagged document, it holds a draft of the line until that is set. */
  readonly layer: LayerItem & { items: readonly Item[] };
  /** Lines with an equal `shape` differ only in the strings among their `values`, so one of them is stored for all. */
  readonly shape: readonly unknown[];
  readonly values: readonly unknown[];
  /** Sets the line with its values known. Positions are relative to the layer. May throw a `Pending`. */
  set(values: readonly unknown[]): CanvasContent;
}

/** How many items and marks a canvas held at some moment. */
export interface Checkpoint {
  readonly items: number;
  readonly marks: number;
}

export interface CanvasContent {
  readonly items: Item[];
  readonly marks: Mark[];
}

/** The page being laid out. Whatever was added after a checkpoint can be taken back or moved. */
export class PageCanvas {
  readonly items: Item[] = [];
  readonly marks: Mark[] = [];

  checkpoint(): Checkpoint {
    return { items: this.items.length, marks: this.marks.length };
  }

  rollBack({ items, marks }: Checkpoint): void {
    this.items.length = items;
    this.marks.length = marks;
  }

  /** Runs `layout` only to learn its result. */
  trial<T>(layout: () => T): T {
    const start = this.checkpoint();
    const result = layout();
    this.rollBack(start);
    return result;
  }

  /** Removes and returns everything that was added since a checkpoint. */
  cut({ items, marks }: Checkpoint): CanvasContent {
    return { items: this.items.splice(items), marks: this.marks.splice(marks) };
  }

  paste({ items, marks }: CanvasContent): void {
    for (const item of items) this.items.push(item);
    for (const mark of marks) this.marks.push(mark);
  }

  moveDown(distance: number, from: Checkpoint, to = this.checkpoint()): void {
    if (distance === 0) return;
    for (let index = from.items; index < to.items; index++) this.items[index]!.y += distance;
    for (let index = from.marks; index < to.marks; index++) {
      const mark = this.marks[index]!;
      if ('y' in mark) mark.y += distance;
    }
  }

  /** The baseline of the first text in a range. */
  firstBaseline(from: Checkpoint, to = this.checkpoint()): number | undefined {
    for (let index = from.items; index < to.items; index++)
      if (this.items[index]!.kind === 'text') return this.items[index]!.y;
    return undefined;
  }

  warn(code: WarningCode, message: string, origin: Origin, hint?: string): void {
    this.marks.push({ kind: 'warning', code, message, origin, hint });
  }

  /** The sum so far on this page of a tally, which is a named amount that rows add to and totals print. */
  pageSum(name: string): Decimal | undefined {
    for (let index = this.marks.length - 1; index >= 0; index--) {
      const mark = this.marks[index]!;
      if (mark.kind === 'tally' && mark.name === name) return mark.pageSum;
    }
    return undefined;
  }
}

/** Whether a mark is a form field or a note. */
export const isAnnotation = (mark: Mark): mark is Annotation =>
  mark.kind === 'widget' || mark.kind === 'note';
