/** Fonts and glyphs, as layout hands them to the PDF writer. */

/** One font file (or one instance of a variable font), as the writer needs it. Metrics are in font units. */
export interface Face {
  readonly name: string;
  /** `standard` is one of the 14 fonts that readers supply; its glyph ids are its character codes. */
  readonly format: 'truetype' | 'cff' | 'standard';
  readonly unitsPerEm: number;
  readonly glyphCount: number;
  readonly metrics: FaceMetrics;
  advance(glyph: number): number;
  /** The glyph that a character has by default, or 0. */
  glyphFor(codePoint: number): number;
  /** A font program with only these glyphs, each under its own id. */
  subset(glyphs: readonly number[]): Uint8Array;
}

export interface FaceMetrics {
  readonly ascent: number;
  /** Positive below the baseline, as is `underlinePosition`. */
  readonly descent: number;
  readonly lineGap: number;
  readonly capHeight: number;
  readonly xHeight: number;
  readonly underlinePosition: number;
  readonly underlineThickness: number;
  readonly italicAngle: number;
  readonly box: readonly number[];
}

/** A shaped glyph, in font units. The first glyph of a cluster carries its text; the others carry `''`. */
export interface Glyph {
  readonly id: number;
  readonly advance: number;
  readonly dx: number;
  readonly dy: number;
  readonly text: string;
  /** Where its cluster starts in the shaped string. */
  readonly cluster: number;
}

/** A face with its features chosen. Simple text, which needs no shaping, is drawn by character code through it. */
export interface Font {
  readonly face: Face;
  /** Set when the family has no bold or italic face, so that the style is imitated. */
  readonly embolden: boolean;
  readonly slant: boolean;
  glyphOf(code: number): number;
  /** Font units to add after character `code` when `next` follows (0 at the end). */
  adjustment(code: number, next: number): number;
}
