/** Lengths, their units, and paper sizes. A point is 1/72 inch. */

/** `%` is of the surrounding width or height, `em` of the font size, and `*` a share of what is left. */
export interface Length {
  readonly value: number;
  readonly unit: 'pt' | '%' | 'em' | '*';
}

export interface Sides<T> {
  readonly top: T;
  readonly right: T;
  readonly bottom: T;
  readonly left: T;
}

const POINTS: Readonly<Record<string, number>> = { pt: 1, px: 0.75, in: 72, cm: 72 / 2.54, mm: 72 / 25.4 };
/** Keeps every coordinate within what PDF readers handle. */
const MAX_LENGTH = 100_000;

/** Differences below this are rounding, not geometry. */
export const EPSILON = 0.001;

export function parseLength(text: string): Length | undefined {
  const [, number, unit = 'pt'] =
    /^([+-]?(?:\d+\.?\d*|\.\d+))(pt|px|in|cm|mm|%|em)?$/i.exec(text.trim()) ?? [];
  if (number === undefined) return undefined;
  const lower = unit.toLowerCase();
  const value = Number(number) * (POINTS[lower] ?? 1);
  if (Math.abs(value) > MAX_LENGTH) return undefined;
  return { value, unit: lower === '%' || lower === 'em' ? lower : 'pt' };
}

/** `whole` is the length, in points, that 100% stands for. */
export function toPoints(length: Length, whole: number, fontSize: number): number {
  if (length.unit === '%') return (length.value * whole) / 100;
  return length.unit === 'em' ? length.value * fontSize : length.value;
}

/** CSS's one to four values, clockwise from the top. */
export function toSides<T>(values: readonly T[]): Sides<T> | undefined {
  const [top, right = top, bottom = top, left = right] = values;
  if (top === undefined || values.length > 4) return undefined;
  return { top, right: right!, bottom: bottom!, left: left! };
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

const millimetres = (width: number, height: number): Size => ({
  width: width * POINTS.mm!,
  height: height * POINTS.mm!,
});

export const PAPER_SIZES = {
  A3: millimetres(297, 420),
  A4: millimetres(210, 297),
  A5: millimetres(148, 210),
  A6: millimetres(105, 148),
  B4: millimetres(250, 353),
  B5: millimetres(176, 250),
  C5: millimetres(162, 229),
  DL: millimetres(110, 220),
  Letter: { width: 612, height: 792 },
  Legal: { width: 612, height: 1008 },
  Tabloid: { width: 792, height: 1224 },
  Executive: { width: 522, height: 756 },
} as const satisfies Record<string, Size>;
