/**
 * Floats: boxes that take no room in the flow, and that text may wrap around. Until its page is finished, a float
 * is a mark on the canvas, so it moves with the cell or footer that holds it. Loaded on first use.
 */

import type { Item, Rectangle } from '../model/items.js';
import { physicalSide } from '../model/logical-sides.js';
import type { Box } from '../model/nodes.js';
import type { Style } from '../model/style.js';
import { EPSILON, toPoints } from '../model/units.js';
import { isAnnotation, type Mark } from './canvas.js';
import { formatPoints, type LayoutContext, type Wrapping } from './context.js';
import { unbounded, type Fit, type Place } from './fit.js';
import { declaredWidthOf, layoutFrame, type Frame } from './frame.js';
import { boundsOf, rotation, turnsOf } from './rotation.js';

type FloatMark = Extract<Mark, { kind: 'float' }>;

/** Stacks the blocks inside a float. The flow passes this in, since it is the flow that loads this file. */
type LayoutChildren = (style: Style, gap: number | undefined, place: Place) => Fit;

/** Text does not go into a narrower gap beside a float. */
const NARROWEST = 30;

/** How far a float has been moved down since it was laid out. */
const dropOf = ({ y, startY, fixed }: FloatMark): number => (fixed ? 0 : y - startY);

function obstaclesIn({ canvas, floatsFrom }: LayoutContext): (Rectangle & { wrap: string })[] {
  return canvas.marks
    .slice(floatsFrom)
    .flatMap((mark) =>
      mark.kind === 'float' && mark.wrap !== 'none'
        ? [{ ...mark.room, y: mark.room.y + dropOf(mark), wrap: mark.wrap }]
        : [],
    );
}

/** Text takes the wider side of each float that it meets, or moves below the float. */
const WRAPPING: Wrapping = {
  roomFor(context, wanted, whole) {
    const obstacles = obstaclesIn(context);
    for (let { y } = wanted; ;) {
      let [left, right, next] = [wanted.x, wanted.x + wanted.width, Infinity];
      for (const { x, y: top, width, height, wrap } of obstacles) {
        const meets = top < y + wanted.height - EPSILON && top + height > y + EPSILON;
        if (!meets || x >= right - EPSILON || x + width <= left + EPSILON) continue;
        next = Math.min(next, top + height);
        if (whole || wrap === 'below') right = left;
        else if (x - left > right - x - width) right = x;
        else left = x + width;
      }
      if (next === Infinity || right - left >= NARROWEST)
        return { ...wanted, x: left, y, width: right - left };
      y = next;
    }
  },
};

/**
 * Places a float whose block starts at `place.y`. Returns how far down the flow must reach to hold it, or
 * undefined if it has to move on to the next page.
 */
export function placeFloat(
  context: LayoutContext,
  box: Box,
  style: Style,
  place: Place,
  layoutChildren: LayoutChildren,
): number | undefined {
  const { canvas } = context;
  const { x: across, y: down, side, xFrom, yFrom, layer, wrap, rotate } = box.float!;
  const fixed = yFrom === 'page';
  const y = (fixed ? 0 : place.y) + down;
  const natural = (): number =>
    context.blocks.measure(context, box.children, style, 'max') + style.paddingLeft + style.paddingRight;
  const width = declaredWidthOf(style, place.width) ?? Math.min(place.width, natural());
  const [left, right] = xFrom === 'page' ? [0, context.page.paperWidth] : [place.x, place.x + place.width];
  const x = physicalSide(side, style.direction) === 'left' ? left + across : right - across - width;
  const gap = box.gap && toPoints(box.gap, width, style.fontSize);
  const content: Frame['content'] = (text, inner) => layoutChildren(text, gap, inner);
  const start = canvas.checkpoint();
  const frame = { node: box, style, x, width, borderShare: 1, content };
  const end = context.ignoringFloats(() => layoutFrame(context, frame, unbounded(x, y, width), undefined)).y;

  const own = { x, y, width, height: end - y };
  const transform = rotate === 0 ? undefined : rotation(rotate, own);
  const bounds = boundsOf(own, transform);
  const bottom = bounds.y + bounds.height;
  const holdsRoom = wrap !== 'none' && !fixed;
  if (holdsRoom && bottom > place.bottom + EPSILON && !place.must) return void canvas.rollBack(start);

  context.anchor(box.id, y);
  const { items, marks } = canvas.cut(start);
  const travels = (mark: Mark): boolean =>
    mark.kind === 'link' || mark.kind === 'float' || isAnnotation(mark);
  canvas.paste({ items: [], marks: marks.filter((mark) => !travels(mark)) });
  for (const mark of marks) if (isAnnotation(mark)) Object.assign(mark, { turns: turnsOf(mark, rotate) });
  canvas.marks.push({
    kind: 'float',
    y: place.y,
    startY: place.y,
    fixed,
    wrap,
    layer,
    room: {
      x: bounds.x - style.marginLeft,
      y: bounds.y - style.marginTop,
      width: bounds.width + style.marginLeft + style.marginRight,
      height: bounds.height + style.marginTop + style.marginBottom,
    },
    item: { kind: 'layer', x: 0, y: 0, transform, items, anchor: context.tagger?.float(context, box, style) },
    marks: marks.filter(travels),
    origin: context.originOf(box),
  });
  context.hasFloats = true;
  if (wrap !== 'none') context.wrapping = WRAPPING;
  return holdsRoom ? Math.min(bottom, place.bottom) : place.y;
}

/** Adds the floats of a finished page to its background or foreground, and their links and form fields to its marks. */
export function drawFloats(
  context: LayoutContext,
  layers: Record<'background' | 'foreground', Item[]>,
  pageHeight: number,
): void {
  const { canvas } = context;
  const draw = (mark: FloatMark, around: number): void => {
    const drop = mark.fixed ? 0 : around + dropOf(mark);
    const { item } = mark;
    layers[mark.layer].push({ ...item, y: drop });
    const lowest = item.items.reduce((most, { kind, y }) => (kind === 'text' ? Math.max(most, y) : most), 0);
    const outside = item.transform ? 0 : lowest + drop - pageHeight;
    if (outside > 0.5)
      context.overflow(`The text of this float leaves the page by ${formatPoints(outside)}.`, mark.origin);
    for (const inner of mark.marks) {
      if (inner.kind === 'float') draw(inner, drop);
      if (inner.kind !== 'link' && !isAnnotation(inner)) continue;
      const bounds = boundsOf(inner, item.transform);
      canvas.marks.push({ ...inner, ...bounds, y: bounds.y + drop });
    }
  };
  for (const mark of [...canvas.marks]) if (mark.kind === 'float') draw(mark, 0);
}
