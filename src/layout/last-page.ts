/**
 * Decides whether a page is the last of its section or table. Headers and footers for the last page change how much
 * fits, and so which page is the last. The page is therefore tried both ways.
 */

import { EPSILON } from '../model/units.js';
import type { PageCanvas } from './canvas.js';

/** The result of laying out a page once, as the last page or as an ordinary one. */
export interface Attempt {
  readonly placed: boolean;
  /** All the content is placed. */
  readonly done: boolean;
  /** Where the content ends, above any footer. */
  readonly end: number;
}

export interface LastPageChoice<T extends Attempt> {
  /** Lays the page out as the last one or not. With `above`, the content must end above that, or place nothing. */
  attempt(last: boolean, above?: number): T;
  /** Whether what did not fit on an ordinary page might fit on a last one, which can have more room. */
  mightEnd(result: T): boolean;
  /** Try it as the last page first. Most records take one page, so this usually saves an attempt. */
  readonly likelyLast: boolean;
}

/**
 * Returns the attempt that stays on the canvas. If the content fits only without the last page's headers and
 * footers, its end is moved to the next page, so that they do not stand there alone.
 */
export function chooseLastPage<T extends Attempt>(
  canvas: PageCanvas,
  { attempt, mightEnd, likelyLast }: LastPageChoice<T>,
): { result: T; last: boolean } {
  const start = canvas.checkpoint();
  const guess = likelyLast ? attempt(true, Number.MAX_VALUE) : undefined;
  if (guess?.done) return { result: guess, last: true };
  canvas.rollBack(start);
  const ordinary = attempt(false);
  if (!ordinary.done && !mightEnd(ordinary)) return { result: ordinary, last: false };
  const drawn = canvas.cut(start);
  const asLast = attempt(true);
  if (asLast.done) return { result: asLast, last: true };
  canvas.rollBack(start);
  const shorter = ordinary.done ? attempt(false, ordinary.end - 10 * EPSILON) : undefined;
  if (shorter?.placed && !shorter.done) return { result: shorter, last: false };
  canvas.rollBack(start);
  canvas.paste(drawn);
  return { result: ordinary, last: false };
}
