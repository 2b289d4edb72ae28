/** Works out the size and orientation of an imported page from its boxes (ISO 32000-1, 14.11.2). */

import type { PdfDict } from '@libpdf/core';
import type { Matrix } from '../../model/matrix.js';
import { boundsFrom, moveBounds, overlap, rightAngle, upright, type Bounds } from './geometry.js';
import type { PdfObjects } from './objects.js';

const LETTER: Bounds = [0, 0, 612, 792];

/** The size is that which a viewer shows: cropped, rotated and in points. */
export interface PageBoxes {
  readonly width: number;
  readonly height: number;
  readonly rotation: number;
  /** The visible area, in the page's own coordinates. */
  readonly bounds: Bounds;
  /** Maps the page's own coordinates to those of the upright page. */
  readonly upright: Matrix;
  /** The trim box on the upright page: what is left once the paper has been cut. */
  readonly trimmed: Bounds;
}

export function readPageBoxes(source: PdfObjects, page: PdfDict, number: number): PageBoxes {
  const box = (key: string): Bounds | undefined => boundsFrom(source.numbers(source.inherited(page, key)));
  const media = box('MediaBox') ?? LETTER;
  const unit = source.number(page.get('UserUnit')) || 1;
  const bounds = overlap(media, box('CropBox')) ?? media;
  const rotation = rightAngle(source.number(source.inherited(page, 'Rotate')));
  const matrix = upright(bounds, rotation, Math.abs(unit));
  const [, bottom, right] = moveBounds(bounds, matrix);
  const [width, height] = [right, -bottom];
  if (!(width > 0 && height > 0)) throw source.damage(`page ${number} has no size`);
  const trimmed = moveBounds(overlap(bounds, box('TrimBox')) ?? bounds, matrix);
  return { width, height, rotation, bounds, upright: matrix, trimmed };
}
