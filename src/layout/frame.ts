/** Lays out the box around a block's content: its height, padding, border and background. */

import type { Origin } from '../model/origin.js';
import type { Style } from '../model/style.js';
import { EPSILON, toPoints } from '../model/units.js';
import { formatPoints, type LayoutContext } from './context.js';
import { drawBorders, insetsOf, reserveFill, topShare } from './decoration.js';
import { fitted, NOTHING, unbounded, type Fit, type Place, type Resume } from './fit.js';
import { shrinkToFit } from './shrink-to-fit.js';

/** A block's box, with a function that lays out what is inside it. */
export interface Frame {
  readonly node: Origin;
  readonly style: Style;
  /** Its left edge and width, with padding and border. */
  readonly x: number;
  readonly width: number;
  /** How much of each border lies inside the padding. */
  readonly borderShare: number;
  content(style: Style, place: Place, resume: Resume | undefined): Fit;
}

/** A frame whose content is placed, and whose bottom edge is still open. */
export interface OpenFrame {
  readonly fit: Fit;
  /** Draws it, stretched down to `bottom` if that is lower than it needs. */
  close(bottom?: number): void;
}

const UNPLACED: OpenFrame = { fit: NOTHING, close() {} };

/** The height that a style sets, in points. A percentage is of the column's height. */
export function declaredHeightOf(context: LayoutContext, { height, fontSize }: Style): number | undefined {
  return height && toPoints(height, context.columnHeight, fontSize);
}

/** Places a frame's content. The caller draws the frame with `close`, once it knows how tall that is to be. */
export function openFrame(
  context: LayoutContext,
  frame: Frame,
  place: Place,
  resume: Resume | undefined,
): OpenFrame {
  const { canvas } = context;
  const { node, style, x, width } = frame;
  const inset = insetsOf(style, frame.borderShare);
  const fixed = declaredHeightOf(context, style);
  const least = place.y + (resume ? 0 : Math.max(fixed ?? 0, style.minHeight));
  if (least > place.bottom + EPSILON && !place.must) return UNPLACED;

  const start = canvas.checkpoint();
  const fill = reserveFill(canvas, style.background, x, place.y, width, style.borderRadius);
  const contentStart = canvas.checkpoint();
  const whole = unbounded(x + inset.left, place.y + inset.top, Math.max(0, width - inset.left - inset.right));
  const inner =
    fixed === undefined
      ? { ...whole, bottom: place.bottom - inset.bottom, top: place.top, must: place.must }
      : whole;
  const room = fixed === undefined ? Infinity : least - inset.bottom;
  const text =
    style.textFit === 'shrink'
      ? shrinkToFit(context, style, room, (smaller) => frame.content(smaller, whole, undefined))
      : style;
  const content = frame.content(text, inner, resume);
  const needed = content.y + inset.bottom;
  if (!content.placed || (fixed === undefined && needed > place.bottom + EPSILON && !place.must)) {
    canvas.rollBack(start);
    return content.placed ? UNPLACED : { ...UNPLACED, fit: content };
  }
  const end = fixed === undefined ? Math.max(needed, Math.min(least, place.bottom)) : least;
  if (needed > end + 10 * EPSILON) {
    context.overflow(
      `The content is ${formatPoints(needed - end)} taller than its box.`,
      node,
      'Give the box more height, or set text-fit="shrink".',
    );
  }
  if (fixed !== undefined && end > place.bottom + EPSILON)
    context.overflow(`A box ${formatPoints(fixed)} high does not fit on the page.`, node);

  const contentEnd = canvas.checkpoint();
  return {
    fit: fitted(end, content.rest, content.forced, content.keep),
    close(stretched = end) {
      const bottom = fixed === undefined ? Math.max(end, stretched) : end;
      if (!resume && !content.rest)
        canvas.moveDown(Math.max(0, bottom - needed) * topShare(style), contentStart, contentEnd);
      if (fill) fill.height = bottom - place.y;
      drawBorders(canvas, style, { x, y: place.y, width, height: bottom - place.y }, !resume, !content.rest);
    },
  };
}

export function layoutFrame(
  context: LayoutContext,
  frame: Frame,
  place: Place,
  resume: Resume | undefined,
): Fit {
  const open = openFrame(context, frame, place, resume);
  open.close();
  return open.fit;
}

/** Whether a style has no box to draw or size. */
export function hasNoFrame(style: Style): boolean {
  const spaced =
    style.paddingTop + style.paddingRight + style.paddingBottom + style.paddingLeft + style.minHeight > 0;
  const bordered = style.borderTop ?? style.borderRight ?? style.borderBottom ?? style.borderLeft;
  return !spaced && !bordered && !style.background && !style.height && style.textFit === 'none';
}

/** The width that a style sets, in points, or undefined for none, `auto` and `*`. A percentage is of `whole`. */
export function declaredWidthOf({ width, fontSize }: Style, whole: number): number | undefined {
  return typeof width === 'object' && width.unit !== '*' ? toPoints(width, whole, fontSize) : undefined;
}
