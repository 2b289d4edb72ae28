/** Backgrounds, borders and padding, for boxes, table cells and replaced elements alike. */

import type { Color } from '../model/color.js';
import type { FillItem, Rectangle } from '../model/items.js';
import type { Border, Style } from '../model/style.js';
import type { Sides } from '../model/units.js';
import type { PageCanvas } from './canvas.js';

/** The space between a box's edge and its content. Borders count by `share`, which is a half where they collapse. */
export function insetsOf(style: Style, share = 1): Sides<number> {
  return {
    top: style.paddingTop + (style.borderTop?.width ?? 0) * share,
    right: style.paddingRight + (style.borderRight?.width ?? 0) * share,
    bottom: style.paddingBottom + (style.borderBottom?.width ?? 0) * share,
    left: style.paddingLeft + (style.borderLeft?.width ?? 0) * share,
  };
}

/** Adds a background now, so that it lies under the content. Its height is set when that is known. */
export function reserveFill(
  canvas: PageCanvas,
  color: Color | undefined,
  x: number,
  y: number,
  width: number,
  radius = 0,
): FillItem | undefined {
  if (!color?.alpha) return undefined;
  const fill: FillItem = { kind: 'fill', x, y, width, height: 0, color, radius };
  canvas.items.push(fill);
  return fill;
}

export function sameBorder(one: Border | undefined, other: Border | undefined): boolean {
  if (one === other || !one || !other) return one === other;
  const [a, b] = [one.color, other.color];
  const sameColor =
    a === b ||
    (a.alpha === b.alpha &&
      a.components.length === b.components.length &&
      a.components.every((part, index) => part === b.components[index]));
  return one.width === other.width && one.style === other.style && sameColor;
}

/** Draws a horizontal or vertical line, if there is a border to draw it with. */
export function stroke(
  canvas: PageCanvas,
  border: Border | undefined,
  x: number,
  y: number,
  width: number,
  height: number,
): void {
  if (border && width + height > 0)
    canvas.items.push({ kind: 'stroke', x, y, width, height, border, radius: 0 });
}

/**
 * Draws borders inside a box. `starts` and `ends` say whether this part of a split box is its first and its last. A
 * box with both side borders is closed on every page; otherwise the top and bottom borders print only at the ends.
 */
export function drawBorders(
  canvas: PageCanvas,
  style: Style,
  { x, y, width, height }: Rectangle,
  starts = true,
  ends = true,
): void {
  const { borderTop: top, borderRight: right, borderBottom: bottom, borderLeft: left } = style;
  if (
    top &&
    sameBorder(top, right) &&
    sameBorder(top, bottom) &&
    sameBorder(top, left) &&
    Math.min(width, height) > top.width
  ) {
    const half = top.width / 2;
    const radius = Math.max(0, style.borderRadius - half);
    canvas.items.push({
      kind: 'stroke',
      x: x + half,
      y: y + half,
      width: width - top.width,
      height: height - top.width,
      border: top,
      radius,
    });
    return;
  }
  const framed = left && right;
  if (top && (starts || framed)) stroke(canvas, top, x, y + top.width / 2, width, 0);
  if (bottom && (ends || framed)) stroke(canvas, bottom, x, y + height - bottom.width / 2, width, 0);
  if (left) stroke(canvas, left, x + left.width / 2, y, 0, height);
  if (right) stroke(canvas, right, x + width - right.width / 2, y, 0, height);
}

/** The share of a box's free height that lies above its content. */
export function topShare({ verticalAlign }: Style): number {
  return verticalAlign === 'middle' ? 0.5 : verticalAlign === 'bottom' ? 1 : 0;
}
