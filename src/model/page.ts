/**
 * What layout hands to the PDF writer, in order: finished pages, bookmarks, and the late values of earlier pages.
 * Start at `Output`.
 */

import type { Annotation } from './annotations.js';
import type { ImportedAnnotations } from './imported-pdf.js';
import type { Action, Viewer } from './interaction.js';
import type { Item, Rectangle } from './items.js';
import type { NumberStyle } from './numbering.js';
import type { Tag } from './tags.js';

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

export interface PageLabel {
  readonly number: number;
  readonly style: NumberStyle;
  readonly prefix: string;
  /** Whether the template set the numbering, so that viewers should show labels instead of counting pages. */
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
  /** For a page that is produced after those that follow it: the number of the `Gap` that it goes into. */
  readonly gap: number | undefined;
}

/** Holds the place of pages that are produced later, such as a table of contents. Gaps are counted from 0. */
export interface Gap {
  readonly kind: 'gap';
}

/** The items that fill a `SlotItem` of an earlier page. */
export interface LateContent {
  readonly kind: 'late-content';
  readonly slot: number;
  readonly items: readonly Item[];
}

/** The target of links that were written before its place was known. */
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

/** The form fields, notes and actions that come with a page. */
export interface Interaction {
  readonly annotations: readonly Annotation[];
  /** The actions and preferences of the file that have been merged since the page before. */
  readonly actions: readonly Action[];
  readonly viewer: Viewer | undefined;
  /** Where the actions go to, by id: a known place, or the slot of a `LateDestination`. */
  readonly destinations: ReadonlyMap<string, Destination | number>;
}
