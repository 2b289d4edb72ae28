import type { Size } from '../model/units.js';
import type { Canvas } from './canvas.js';

/** An image, barcode, chart or drawing with its size settled. The size includes padding and border. */
export interface Figure extends Size {
  /** The template set its height, so it is not made smaller to fit a page. */
  readonly fixed: boolean;
  /** For a figure with text: how far below its top that stands. */
  readonly baseline?: number;
  draw(canvas: Canvas, x: number, y: number, scale?: number): void;
}

export interface Room {
  /** The width that the template sets. */
  readonly outer: number | undefined;
  /** The most that the figure may take otherwise. */
  readonly available: number;
  /** It is a block, and may fill that. */
  readonly stretches?: boolean;
}
