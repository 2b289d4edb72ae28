/** The positioned things that a page is drawn from: text, fills, strokes, pictures, and layers of those. */

import type { Color } from './color.js';
import type { Font, Glyph } from './font.js';
import type { Matrix } from './matrix.js';
import type { Origin } from './origin.js';
import type { Picture } from './picture.js';
import type { Border } from './style.js';
import type { Tag, TagItem } from './tags.js';

/** Text on one baseline. It has `glyphs`, in visual order, unless its font draws it by character code. */
export interface TextItem {
  readonly kind: 'text';
  x: number;
  y: number;
  readonly width: number;
  readonly text: string;
  readonly glyphs: readonly Glyph[] | undefined;
  readonly font: Font;
  readonly size: number;
  readonly color: Color;
  readonly letterSpacing: number;
  /** The extra width of each space, from justification. */
  readonly wordSpacing: number;
  readonly origin: Origin;
}

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A background. Fills lie under everything else in their list. */
export interface FillItem extends Rectangle {
  readonly kind: 'fill';
  readonly color: Color;
  readonly radius: number;
}

/** A straight line along `width` or `height`, or the outline of a rectangle when it has both. Drawn last. */
export interface StrokeItem extends Rectangle {
  readonly kind: 'stroke';
  readonly border: Border;
  readonly radius: number;
}

/** A picture scaled into a rectangle. The writer stores a picture once however often it is placed. */
export interface PictureItem extends Rectangle {
  readonly kind: 'picture';
  readonly picture: Picture<TextItem>;
  readonly fit: 'contain' | 'cover' | 'fill';
  readonly opacity: number;
  readonly radius: number;
  readonly alt: string | undefined;
  readonly origin: Origin;
}

/** A list drawn as a unit, with its origin at (x, y). */
export interface LayerItem {
  readonly kind: 'layer';
  x: number;
  y: number;
  readonly transform: Matrix | undefined;
  readonly items: readonly Item[];
  /** For a float in a tagged document: the tag in the flow at which it is read. */
  readonly anchor?: Tag | undefined;
}

/** A placeholder for a line with a late value. The line arrives as a `LateContent` with the same slot number. */
export interface SlotItem {
  readonly kind: 'slot';
  x: number;
  y: number;
  readonly slot: number;
  /** In a tagged document: the line laid out with guessed values, which has the same tags as the final line. */
  readonly draft?: readonly Item[];
}

export type Item = TextItem | FillItem | StrokeItem | PictureItem | LayerItem | SlotItem | TagItem;

/**
 * Sorts the layers of a page from painting order into reading order. Floats are returned apart, by the tag at which
 * each is read.
 */
export function inReadingOrder(all: readonly Item[]): { layers: Item[]; floats: Map<Tag | undefined, Item> } {
  const layers: Item[] = [];
  const floats = new Map<Tag | undefined, Item>();
  for (const item of all) {
    if (item.kind === 'layer' && item.anchor) floats.set(item.anchor, item);
    else layers.push(item);
  }
  const rankOf = (item: Item): number => {
    const first = item.kind === 'layer' ? item.items[0] : undefined;
    const early = first?.kind === 'tag' ? first.tag?.early : undefined;
    return early === undefined ? 0 : early ? -1 : 1;
  };
  return { layers: layers.sort((one, other) => rankOf(one) - rankOf(other)), floats };
}
