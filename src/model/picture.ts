/**
 * Pictures: the one form, made of paths, pixels and labels, to which every image, barcode, chart and drawing is
 * converted.
 */

import type { Color } from './color.js';
import type { Conformance } from './conformance.js';
import type { ImportHost } from './import-host.js';
import type { Matrix } from './matrix.js';

/** Decoded or pass-through pixels, ready to embed. */
export interface Raster {
  /** Equal for equal content, so that a file holds each image once. */
  readonly key: string;
  readonly width: number;
  readonly height: number;
  readonly colorSpace: 'gray' | 'rgb' | 'cmyk';
  readonly bitsPerComponent: number;
  /** `deflate` is plain rows; `png` is deflated rows that each start with a PNG filter byte. */
  readonly encoding: 'jpeg' | 'deflate' | 'png';
  readonly data: Uint8Array;
  /** RGB triples, when the samples are indices. */
  readonly palette?: Uint8Array;
  /** Samples are stored as their complement, as in Adobe's CMYK JPEGs. */
  readonly inverted?: boolean;
  /** An ICC profile for `colorSpace`. */
  readonly profile?: Uint8Array;
  /** Set for a JPEG whose three components are RGB already, though nothing in its data says so. */
  readonly untransformed?: boolean;
  readonly alpha?: Raster;
}

/** Absolute commands: move, line, cubic Bézier and close. */
export type Segment =
  | readonly ['M' | 'L', number, number]
  | readonly ['C', number, number, number, number, number, number]
  | readonly ['Z'];

export interface Gradient {
  /** Linear: x1 y1 x2 y2. Radial: fx fy fr cx cy r. */
  readonly coordinates: readonly number[];
  /** From the gradient's space to the path's. */
  readonly transform: Matrix;
  readonly stops: readonly { readonly offset: number; readonly color: Color }[];
}

export interface Stroke {
  readonly paint: Color | Gradient;
  readonly width: number;
  readonly dash?: readonly number[];
  readonly dashOffset?: number;
  readonly cap?: 'butt' | 'round' | 'square';
  readonly join?: 'miter' | 'round' | 'bevel';
  readonly miterLimit?: number;
}

export interface Outline {
  readonly segments: readonly Segment[];
  readonly evenOdd?: boolean;
}

export interface PathShape extends Outline {
  readonly kind: 'path';
  readonly fill?: Color | Gradient;
  readonly stroke?: Stroke;
}

/** Filled rectangles on a grid of whole numbers, as x, y, width and height for each. A barcode has hundreds. */
export interface BlocksShape {
  readonly kind: 'blocks';
  readonly blocks: readonly number[];
  readonly bounds: {
    readonly x: number;
    readonly y: number;
    readonly width: number;
    readonly height: number;
  };
  readonly fill: Color;
}

/** Fills the rectangle from (0, 0) to (width, height); a group puts it elsewhere. */
export interface RasterShape {
  readonly kind: 'raster';
  readonly raster: Raster;
  readonly width: number;
  readonly height: number;
}

/** A page of an imported PDF, or a part of one. It lies within the rectangle from (0, 0) to (width, height). */
export interface ImportedShape {
  readonly kind: 'imported';
  readonly width: number;
  readonly height: number;
  /** From its own coordinates to the picture's, with y up. */
  readonly matrix: Matrix;
  /** Copies the page into the output file, once, and returns the object number of its form XObject. */
  write(host: ImportHost): number;
  /** The source page and file, for messages. */
  readonly name: string;
  /** Why the page cannot go into a file that claims these standards, or undefined if it can. */
  obstacle(conformance: Conformance): string | undefined;
}

/** The font of a label. What is left out is taken from the style of the element that holds the picture. */
export interface LabelFont {
  readonly size: number;
  readonly family?: readonly string[];
  readonly weight?: number;
  readonly italic?: boolean;
}

/** One line of text; `y` is its baseline. Layout turns it into glyphs. */
export interface LabelShape {
  readonly kind: 'label';
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly anchor: 'start' | 'middle' | 'end';
  readonly font: LabelFont;
  readonly color: Color;
}

export interface GroupShape<Text = LabelShape> {
  readonly kind: 'group';
  readonly children: readonly PictureShape<Text>[];
  readonly transform?: Matrix;
  /** In the group's own space, after `transform`. */
  readonly clip?: Outline;
  /** Applied to the group as a whole. */
  readonly opacity?: number;
  /** In the same space as `clip`. The group shows as far as these shapes are bright, or opaque. */
  readonly mask?: { readonly by: 'luminance' | 'alpha'; readonly shapes: readonly PictureShape<never>[] };
}

/** A part of a picture. `Text` is a label before layout, and shaped text after it. */
export type PictureShape<Text = LabelShape> =
  PathShape | BlocksShape | RasterShape | ImportedShape | GroupShape<Text> | Text;

/** An image, barcode, chart or drawing, at its natural size in points. */
export interface Picture<Text = LabelShape> {
  readonly width: number;
  readonly height: number;
  readonly shapes: readonly PictureShape<Text>[];
}
