import type { Size } from '../model/units.js';
import type { PageCanvas } from './canvas.js';

/** An image, barcode, chart, drawing, form field or note with its size settled, padding and border included. */
export interface ReplacedBox extends Size {
  /** The template set its height, so it is not made smaller to fit a page. */
  readonly fixed: boolean;
  /** For an element with text: the distance from its top to that text's baseline. */
  readonly baseline?: number;
  draw(canvas: PageCanvas, x: number, y: number, scale?: number): void;
}

/** What decides the width of a replaced element. */
export interface WidthConstraints {
  /** The width that the template sets. */
  readonly outer: number | undefined;
  /** The most that the element may take otherwise. */
  readonly available: number;
  /** The element is a block, so it may fill the available width. */
  readonly isBlock?: boolean;
}
