/**
 * Rectangles and matrices in PDF's coordinates, where y points up. An "upright" page has had its rotation applied,
 * and has its top left corner at the origin, as our PDF writer expects.
 */

import { compose, IDENTITY, transformPoint, type Matrix } from '../../model/matrix.js';

/** Left, bottom, right and top. */
export type Bounds = readonly [number, number, number, number];

/** First `inner`, and then `outer`, in the order in which PDF writes them. */
export const chain = (inner: Matrix, outer: Matrix): Matrix => compose(outer, inner);

export const move = (x: number, y: number, matrix: Matrix): [number, number] => transformPoint(matrix, x, y);

export function moveBounds([left, bottom, right, top]: Bounds, matrix: Matrix): Bounds {
  const corners = [left, right].flatMap((x) => [bottom, top].map((y) => move(x, y, matrix)));
  const [xs, ys] = [corners.map(([x]) => x), corners.map(([, y]) => y)];
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** Undefined if the numbers are not a rectangle's. */
export function boundsFrom(numbers: readonly number[] | undefined): Bounds | undefined {
  return numbers?.length === 4 ? moveBounds(numbers as Bounds, IDENTITY) : undefined;
}

export function overlap(one: Bounds, other: Bounds | undefined): Bounds | undefined {
  if (!other) return undefined;
  const [left, bottom] = [Math.max(one[0], other[0]), Math.max(one[1], other[1])];
  const [right, top] = [Math.min(one[2], other[2]), Math.min(one[3], other[3])];
  return right > left && top > bottom ? [left, bottom, right, top] : undefined;
}

/** Rounds an angle to 0, 90, 180 or 270. */
export function rightAngle(degrees: number | undefined): number {
  return (((Math.round((degrees ?? 0) / 90) % 4) + 4) % 4) * 90;
}

/** Turns a rectangle clockwise by a right angle, and puts what is then its top left corner at the origin. */
export function upright([left, bottom, right, top]: Bounds, degrees: number, unit = 1): Matrix {
  const turns: Readonly<Record<number, Matrix>> = {
    0: [1, 0, 0, 1, -left, -top],
    90: [0, -1, 1, 0, -bottom, left],
    180: [-1, 0, 0, -1, right, bottom],
    270: [0, 1, -1, 0, top, -right],
  };
  return chain(turns[degrees]!, [unit, 0, 0, unit, 0, 0]);
}
