/** Reads SVG's linear and radial gradients. */
import { BLACK, fade, type Color } from '../../model/color.js';
import type { Rectangle } from '../../model/items.js';
import { compose, IDENTITY, invert } from '../../model/matrix.js';
import type { Gradient } from '../../model/picture.js';
import { grow, transformBounds } from '../geometry.js';
import type { Axis, SvgNode } from './node.js';
import { childrenOf } from './parse.js';
import { boxSpace, parseFraction, parseTransform } from './values.js';

type Stops = Gradient['stops'];

export const PAINT_SERVERS = ['linearGradient', 'radialGradient', 'pattern'];
const MOST_REPEATS = 200;

/** A gradient or pattern, with the attributes and children that it inherits through `href`. */
export function withTemplates(user: SvgNode, server: SvgNode['element']): SvgNode {
  const { scene } = user;
  let { attributes, children } = server;
  const seen = new Set([server]);
  for (let link = server.attributes.href; link !== undefined;) {
    const template = scene.find(link, server, PAINT_SERVERS);
    if (!template || seen.has(template)) break;
    seen.add(template);
    scene.enter(template);
    attributes = { ...template.attributes, ...attributes };
    if (children.every((child) => typeof child === 'string')) children = template.children;
    link = template.attributes.href;
  }
  const node = user.definition(server);
  return seen.size === 1 ? node : node.child({ ...server, attributes, children });
}

/** The paint for a gradient. `box` is the shape's bounding box, and `reach` how far its stroke may lie outside it. */
export function gradientPaint(
  node: SvgNode,
  box: Rectangle,
  reach: number,
  opacity: number,
): Gradient | Color | undefined {
  const stops = readStops(node, opacity);
  if (stops.length < 2) return stops[0]?.color;
  const relative = node.element.attributes.gradientUnits !== 'userSpaceOnUse';
  // A horizontal line has a box of no height, so the width of its stroke is added.
  const frame = box.width > 0 && box.height > 0 ? box : grow(box, reach);
  const transform = compose(
    relative ? boxSpace(frame) : IDENTITY,
    node.attribute('gradientTransform', parseTransform) ?? IDENTITY,
  );
  const inverse = invert(transform);
  if (!inverse) return undefined;

  const read = (name: string, axis: Axis, fallback: string): number | undefined =>
    node.attribute(name, (text) => node.toLength(text, relative ? 1 : axis)) ??
    node.toLength(fallback, relative ? 1 : axis);
  let coordinates: number[];
  if (node.element.name === 'linearGradient') {
    coordinates = [
      read('x1', 'width', '0')!,
      read('y1', 'height', '0')!,
      read('x2', 'width', '100%')!,
      read('y2', 'height', '0')!,
    ];
    if (coordinates[0] === coordinates[2] && coordinates[1] === coordinates[3]) return stops.at(-1)!.color;
  } else {
    const [cx, cy, r] = [
      read('cx', 'width', '50%')!,
      read('cy', 'height', '50%')!,
      read('r', 'diagonal', '50%')!,
    ];
    if (r <= 0) return stops.at(-1)!.color;
    coordinates = [
      read('fx', 'width', '') ?? cx,
      read('fy', 'height', '') ?? cy,
      Math.max(0, read('fr', 'diagonal', '0')!),
      cx,
      cy,
      r,
    ];
  }
  const gradient = { coordinates, transform, stops };
  const method = node.element.attributes.spreadMethod;
  if (method !== 'repeat' && method !== 'reflect') return gradient;
  return spread(node, gradient, transformBounds(grow(box, 2 * reach), inverse)!, method === 'reflect');
}

function readStops(node: SvgNode, opacity: number): Stops {
  let offset = 0;
  return childrenOf(node.element).flatMap((element) => {
    if (element.name !== 'stop') {
      if (node.scene.dialect.drawing)
        node.scene.reportInvalid(`a <${element.name}> in a gradient, which holds only <stop>`, element);
      return [];
    }
    const stop = node.child(element);
    offset = Math.max(offset, stop.attribute('offset', parseFraction) ?? 0);
    const color = stop.own('stop-color', (text) => stop.toColor(text)) ?? BLACK;
    return [{ offset, color: fade(color, opacity * (stop.own('stop-opacity', parseFraction) ?? 1)) }];
  });
}

/** PDF can only pad a gradient, so it is lengthened and its stops are repeated until it covers `area`. */
function spread(node: SvgNode, gradient: Gradient, area: Rectangle, reflect: boolean): Gradient {
  const { coordinates, stops } = gradient;
  const [from, to] = coveringRange(coordinates, area);
  const count = to - from;
  if (!(count > 0 && count <= MOST_REPEATS)) {
    node.scene.unsupported(
      'the repeats of a gradient that is very short, or starts outside its circle',
      node.element,
    );
    return gradient;
  }
  node.scene.spend(count * stops.length, 0);
  const forward = [{ ...stops[0]!, offset: 0 }, ...stops, { ...stops.at(-1)!, offset: 1 }];
  const backward = forward.map(({ offset, color }) => ({ offset: 1 - offset, color })).reverse();
  const half = coordinates.length / 2;
  const at = (t: number): number[] =>
    coordinates.slice(0, half).map((start, index) => start + t * (coordinates[half + index]! - start));
  return {
    ...gradient,
    coordinates: [...at(from), ...at(to)],
    stops: Array.from({ length: count }, (_, index) =>
      (reflect && (from + index) % 2 !== 0 ? backward : forward).map(({ offset, color }) => ({
        offset: (index + offset) / count,
        color,
      })),
    ).flat(),
  };
}

/** The first and last repeat that are needed to cover a rectangle, in whole lengths of the gradient. */
function coveringRange(coordinates: readonly number[], { x, y, width, height }: Rectangle): [number, number] {
  const corners = [
    [x, y],
    [x + width, y],
    [x, y + height],
    [x + width, y + height],
  ] as const;
  if (coordinates.length === 4) {
    const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = coordinates;
    const along = corners.map(
      ([px, py]) => ((px - x1) * (x2 - x1) + (py - y1) * (y2 - y1)) / Math.hypot(x2 - x1, y2 - y1) ** 2,
    );
    return [Math.min(0, Math.floor(Math.min(...along))), Math.max(1, Math.ceil(Math.max(...along)))];
  }
  const [fx = 0, fy = 0, fr = 0, cx = 0, cy = 0, r = 0] = coordinates;
  const slowest = r - fr - Math.hypot(cx - fx, cy - fy);
  return [0, Math.ceil(Math.max(...corners.map(([px, py]) => Math.hypot(px - fx, py - fy))) / slowest)];
}
