import { EPSILON } from '../model/units.js';
import type { Canvas } from './canvas.js';

export interface Attempt {
  readonly placed: boolean;
  /** All the content is placed. */
  readonly done: boolean;
  /** Where the content ends, above any footer. */
  readonly end: number;
}

export interface Ending<T extends Attempt> {
  /** Lays the page out as the last one or not. With `above`, the content must end above that, or place nothing. */
  attempt(last: boolean, above?: number): T;
  /** Whether what did not fit on an ordinary page might fit on a last one, which can have more room. */
  mightEnd(result: T): boolean;
  /** Most records take one page, so that is tried first where it costs little. */
  readonly likelyLast: boolean;
}

/**
 * Headers and footers for the last page change how much fits, and so which page is the last. If the content
 * fits only without them, its end moves on to keep them company. Returns the attempt that stays on the canvas.
 */
export function chooseEnding<T extends Attempt>(
  canvas: Canvas,
  { attempt, mightEnd, likelyLast }: Ending<T>,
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
