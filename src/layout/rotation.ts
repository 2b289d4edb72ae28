/** The geometry of rotated areas and floats. */

import { FanfoldError } from '../base/diagnostics.js';
import type { Annotation } from '../model/annotations.js';
import type { Rectangle } from '../model/items.js';
import { compose, rotation as turning, translation, type Matrix } from '../model/matrix.js';

/** The matrix that rotates a rectangle about its centre. */
export function rotation(degrees: number, { x, y, width, height }: Rectangle): Matrix {
  const [centreX, centreY] = [x + width / 2, y + height / 2];
  return compose(translation(centreX, centreY), turning(degrees), translation(-centreX, -centreY));
}

/** The upright bounding box of a rectangle after a transform. */
export function boundsOf(
  { x, y, width, height }: Rectangle,
  [a, b, c, d, e, f]: Matrix = [1, 0, 0, 1, 0, 0],
): Rectangle {
  const corners = [x, x + width].flatMap((left) =>
    [y, y + height].map((top) => [a * left + c * top + e, b * left + d * top + f] as const),
  );
  const [xs, ys] = [corners.map((corner) => corner[0]), corners.map((corner) => corner[1])];
  return {
    x: Math.min(...xs),
    y: Math.min(...ys),
    width: Math.max(...xs) - Math.min(...xs),
    height: Math.max(...ys) - Math.min(...ys),
  };
}

/**
 * The quarter turns of an annotation in an area or float that is rotated by `degrees`. PDF allows a form field no
 * other angle.
 */
export function turnsOf({ kind, origin }: Annotation, degrees: number): number {
  if (degrees % 90 === 0) return (degrees / 90 + 4) % 4;
  if (kind === 'note') return 0;
  throw new FanfoldError('invalid-structure', `A form field cannot be turned by ${degrees} degrees.`, {
    location: origin.location,
    record: origin.record?.describe(),
    hint: 'Rotate its area by 90, 180 or 270 degrees.',
  });
}
