/** Paints the fill items among `items`. */
import { sameColor, type Color } from '../../model/color.js';
import type { FillItem, Item, StrokeItem } from '../../model/items.js';
import type { Border } from '../../model/style.js';
import type { ByteWriter } from './byte-writer.js';
import { colorOperator } from './colors.js';
import { roundedRectangle } from './paths.js';
import type { ContentResources } from './resources.js';
import { real } from './syntax.js';

function rectangle(out: ByteWriter, item: FillItem | StrokeItem): void {
  if (item.radius > 0) roundedRectangle(out, item, item.radius);
  else out.number(item.x).number(-item.y).number(item.width).number(-item.height).ascii('re ');
}

/** Paints the backgrounds of a list. */
export function paintFills(items: readonly Item[], out: ByteWriter, resources: ContentResources): void {
  let color: Color | undefined;
  for (const item of items) {
    if (item.kind !== 'fill') continue;
    // Neighbours of one colour are filled as one path, which leaves no seam between them.
    if (!color || !sameColor(item.color, color) || color.alpha < 1) {
      out.ascii(color ? 'f\n' : 'q\n').ascii(colorOperator(item.color, 'fill'));
      if (item.color.alpha !== (color?.alpha ?? 1)) out.ascii(resources.opacity(item.color.alpha, 1));
      color = item.color;
    }
    rectangle(out, item);
  }
  if (color) out.ascii('f Q\n');
}

function samePen(one: Border, other: Border): boolean {
  return (
    one === other ||
    (one.width === other.width && one.style === other.style && sameColor(one.color, other.color))
  );
}

const pens = new WeakMap<Border, string>();

function pen(border: Border, resources: ContentResources): string {
  const { width, style, color } = border;
  let operators = pens.get(border);
  if (operators === undefined) {
    const dashes =
      style === 'dashed'
        ? `[${real(3 * width)} ${real(2 * width)}]0 d `
        : style === 'dotted'
          ? `[0 ${real(2 * width)}]0 d 1 J `
          : '';
    pens.set(
      border,
      (operators = `${real(style === 'double' ? width / 3 : width)} w ${dashes}${colorOperator(color, 'stroke')}`),
    );
  }
  return color.alpha < 1 ? operators + resources.opacity(1, color.alpha) : operators;
}

/** The item's path, moved sideways by `offset`. */
function trace(out: ByteWriter, item: StrokeItem, offset: number): void {
  const { x, y, width, height } = item;
  if (width > 0 && height > 0) {
    const radius = item.radius && Math.max(0, item.radius - offset);
    rectangle(out, {
      ...item,
      x: x + offset,
      y: y + offset,
      width: width - 2 * offset,
      height: height - 2 * offset,
      radius,
    });
    return;
  }
  const startX = height > 0 ? x + offset : x;
  const startY = height > 0 ? y : y + offset;
  out.number(startX).number(-startY).ascii('m ');
  out
    .number(startX + width)
    .number(-startY - height)
    .ascii('l\n');
}

/** Paints the stroke items among `items`. */
export function paintStrokes(items: readonly Item[], out: ByteWriter, resources: ContentResources): void {
  let current: Border | undefined;
  for (const item of items) {
    if (item.kind !== 'stroke') continue;
    const { border } = item;
    if (!current || !samePen(border, current))
      out.ascii(current ? 'S Q q ' : 'q ').ascii(pen(border, resources));
    current = border;
    if (border.style === 'double') trace(out, item, -border.width / 3);
    trace(out, item, border.style === 'double' ? border.width / 3 : 0);
  }
  if (current) out.ascii('S Q\n');
}
