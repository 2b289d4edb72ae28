/** The size limits of images, SVG and charts. */

/** Input past any of these is refused before the work starts. docs/graphics.md lists them. */
export const LIMITS = {
  imageBytes: 100_000_000,
  imagePixels: 100_000_000,
  /** Samples that have to be unpacked in memory. */
  decodedBytes: 400_000_000,
  svgBytes: 20_000_000,
  svgDepth: 100,
  /** Counted each time one is drawn, so `use`, markers and patterns cannot multiply past it. */
  svgElements: 100_000,
  /** Characters of attributes and text, also counted each time they are drawn. */
  svgCharacters: 40_000_000,
  /** Each style rule is tried on each element. */
  svgRuleChecks: 5_000_000,
  chartValues: 100_000,
} as const;

export function spellCount(count: number): string {
  return count.toLocaleString('en-US');
}
