/**
 * The contract of every layout function: it is given a block, a `Place` and perhaps a `Resume` token, and returns a
 * `Fit`, which says whether all of the block was placed, a part of it, or nothing.
 */

import type { BreakKind } from '../model/style.js';

/** The space offered to a block: from `y` down to `bottom`. */
export interface Place {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly bottom: number;
  /** Nothing stands above it in this column, so a break before it would gain nothing. */
  readonly top: boolean;
  /**
   * Something must be placed here, even if a keep rule is broken or content overflows. This makes every page
   * progress.
   */
  readonly must: boolean;
}

/** Says where a split block continues. A token never changes, so a step can be run again from the same one. */
export interface Resume {
  /** Lets go of the content before this point, once its page is finished. */
  release(): void;
}

/** The result of laying out a block in a `Place`. */
export interface Fit {
  /** False when nothing fits. The canvas is then as it was. */
  readonly placed: boolean;
  /** The bottom edge of what was placed. */
  readonly y: number;
  /** Set if only a part of the block was placed. */
  readonly rest: Resume | undefined;
  /** A break that the template asks for here. */
  readonly forced: BreakKind;
  /** What was placed ends with a block that is to be kept with the next one. */
  readonly keep: boolean;
}

/** The result when nothing fits. */
export const NOTHING: Fit = { placed: false, y: 0, rest: undefined, forced: 'auto', keep: false };

/** The result for content that was placed and ends at `y`. */
export function fitted(y: number, rest?: Resume, forced: BreakKind = 'auto', keep = false): Fit {
  return { placed: true, y, rest, forced, keep };
}

/** A place with no bottom, for content that cannot split. */
export function unbounded(x: number, y: number, width: number): Place {
  return { x, y, width, bottom: Infinity, top: true, must: true };
}

/** Which width to measure, as in CSS's `min-content` and `max-content`. */
export type Extent = 'min' | 'max';
