import type { Color } from './color.js';
import type { ImportedAnnotations } from './existing.js';
import type { Font, Glyph } from './font.js';
import type { Interaction } from './interaction.js';
import type { Origin } from './nodes.js';
import type { Matrix, Picture } from './picture.js';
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

/** A place for content that arrives later, as a `LateContent` with the same slot. */
export interface SlotItem {
  readonly kind: 'slot';
  x: number;
  y: number;
  readonly slot: number;
  /** In a tagged document: the line set with guesses, which has the tags that it will have. */
  readonly draft?: readonly Item[];
}

export type Item = TextItem | FillItem | StrokeItem | PictureItem | LayerItem | SlotItem | TagItem;

/** A point on a page. Pages are counted from 0 in the order in which they are produced. */
export interface Destination {
  readonly page: number;
  readonly y: number;
}

export interface Link extends Rectangle {
  /** A URL, a known place, or the slot of a `LateDestination`. */
  readonly target: string | Destination | number;
  readonly tag?: Tag | undefined;
}

export type NumberStyle = '1' | 'a' | 'A' | 'i' | 'I';

export interface PageLabel {
  readonly number: number;
  readonly style: NumberStyle;
  readonly prefix: string;
  /** The template chose it, so viewers should show labels instead of counting pages. */
  readonly chosen: boolean;
}

export interface Page {
  readonly kind: 'page';
  /** The trimmed size. */
  readonly width: number;
  readonly height: number;
  readonly bleed: number;
  /** Paper around the trimmed page, for the bleed and crop marks. */
  readonly surround: number;
  readonly items: readonly Item[];
  readonly links: readonly Link[];
  readonly interaction?: Interaction | undefined;
  readonly imported?: ImportedAnnotations | undefined;
  readonly label: PageLabel;
  /** For a page produced late: the `Gap` that it goes into. */
  readonly gap: number | undefined;
}

/** Holds the place of pages that are produced later. Gaps are counted from 0. */
export interface Gap {
  readonly kind: 'gap';
}

export interface LateContent {
  readonly kind: 'late-content';
  readonly slot: number;
  readonly items: readonly Item[];
}

export interface LateDestination {
  readonly kind: 'late-destination';
  readonly slot: number;
  readonly destination: Destination;
}

export interface Bookmark {
  readonly kind: 'bookmark';
  readonly title: string;
  readonly level: number;
  readonly target: Destination | number;
}

/** What layout hands to a writer. */
export type Output = Page | Gap | LateContent | LateDestination | Bookmark;
