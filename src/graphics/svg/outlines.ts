/** Turns SVG's basic shapes and path data into path segments. */
import svgpath from 'svgpath';
import type { Segment } from '../../model/picture.js';
import { arc, ellipse, roundedBox, type Ellipse } from '../geometry.js';
import type { SvgNode } from './node.js';
import { isInRange, parseNumbers, parseQuantity } from './values.js';

/** A number or command of a path, which becomes objects in memory, counts as this many characters. */
const TOKEN_COST = 15;

/** The outline of each kind of shape. One of no size has no segments. */
export const OUTLINES: ReadonlyMap<string, (node: SvgNode) => Segment[]> = new Map(
  Object.entries({
    line: (node: SvgNode): Segment[] => [
      ['M', node.length('x1', 'width') ?? 0, node.length('y1', 'height') ?? 0],
      ['L', node.length('x2', 'width') ?? 0, node.length('y2', 'height') ?? 0],
    ],
    rect,
    circle: oval,
    ellipse: oval,
    arc: sweep,
    pie: sweep,
    polygon: readOnce('points', corners),
    polyline: readOnce('points', corners),
    path: readOnce('d', path),
  }),
);

/**
 * Caches an outline that does not depend on where it is drawn. Its size counts against the limits before it is read.
 */
function readOnce(attribute: string, read: (node: SvgNode) => Segment[]): (node: SvgNode) => Segment[] {
  return (node) => {
    const { element, scene } = node;
    const known = scene.outlines.get(element);
    const cost = known?.cost ?? TOKEN_COST * countTokens(element.attributes[attribute] ?? '');
    scene.spend(0, cost);
    if (known) return known.segments;
    const segments = read(node);
    scene.outlines.set(element, { cost, segments });
    return segments;
  };
}

function countTokens(data: string): number {
  const token = /\d+\.?\d*|\.\d+|[a-z]/gi;
  let count = 0;
  while (token.test(data)) count++;
  return count;
}

function radii(node: SvgNode): [number, number] {
  const [rx, ry] = [node.length('rx', 'width'), node.length('ry', 'height')];
  const radius = node.length('r', 'diagonal');
  return [rx ?? radius ?? ry ?? 0, ry ?? radius ?? rx ?? 0];
}

function rect(node: SvgNode): Segment[] {
  const [x, y] = [node.length('x', 'width') ?? 0, node.length('y', 'height') ?? 0];
  const [width, height] = [node.length('width', 'width') ?? 0, node.length('height', 'height') ?? 0];
  if (width <= 0 || height <= 0) return [];
  const [rx, ry] = radii(node);
  return roundedBox({ x, y, width, height }, Math.min(rx, width / 2), Math.min(ry, height / 2));
}

function ellipseOf(node: SvgNode): Ellipse | undefined {
  const [rx, ry] = radii(node);
  if (rx <= 0 || ry <= 0) return undefined;
  return { cx: node.length('cx', 'width') ?? 0, cy: node.length('cy', 'height') ?? 0, rx, ry };
}

function oval(node: SvgNode): Segment[] {
  const shape = ellipseOf(node);
  return shape ? ellipse(shape) : [];
}

function sweep(node: SvgNode): Segment[] {
  const { name, attributes } = node.element;
  if (!['r', 'rx', 'ry'].some((radius) => radius in attributes))
    node.scene.reportInvalid(`a <${name}> with no r`, node.element);
  const shape = ellipseOf(node);
  const [from = 0, to = 0] = ['start-angle', 'end-angle'].map(
    (angle) => node.attribute(angle, parseQuantity)?.value,
  );
  if (!shape || from === to) return [];
  if (Math.abs(to - from) >= 360) return ellipse(shape);
  return name === 'arc'
    ? arc(shape, from, to, 'M')
    : [['M', shape.cx, shape.cy], ...arc(shape, from, to, 'L'), ['Z']];
}

function corners(node: SvgNode): Segment[] {
  const numbers = node.attribute('points', parseNumbers) ?? [];
  if (numbers.length % 2 === 1)
    node.scene.reportInvalid(`a <${node.element.name}> whose last point has no y`, node.element);
  const segments: Segment[] = [];
  for (let at = 1; at < numbers.length; at += 2)
    segments.push([at === 1 ? 'M' : 'L', numbers[at - 1]!, numbers[at]!]);
  if (segments.length > 0 && node.element.name === 'polygon') segments.push(['Z']);
  return segments;
}

function path({ element, scene }: SvgNode): Segment[] {
  const data = element.attributes.d ?? '';
  const parsed = svgpath(data === 'none' ? '' : data);
  if (parsed.err)
    scene.reportInvalid(`path data that cannot be read: ${parsed.err.replace('SvgPath: ', '')}`, element);
  const segments: Segment[] = [];
  let inRange = true;
  parsed
    .abs()
    .unshort()
    .unarc()
    .iterate((step, _, x, y) => {
      for (let at = 1; at < step.length; at++) inRange &&= isInRange(step[at] as number);
      if (step[0] === 'M' || step[0] === 'L' || step[0] === 'C') segments.push(step);
      else if (step[0] === 'H') segments.push(['L', step[1], y]);
      else if (step[0] === 'V') segments.push(['L', x, step[1]]);
      else if (step[0] === 'Z') segments.push(['Z']);
      else if (step[0] === 'Q') {
        const [, cx, cy, endX, endY] = step;
        segments.push([
          'C',
          (x + 2 * cx) / 3,
          (y + 2 * cy) / 3,
          (endX + 2 * cx) / 3,
          (endY + 2 * cy) / 3,
          endX,
          endY,
        ]);
      } else scene.reportInvalid(`path data with the unknown command ${step[0]}`, element);
    });
  if (!inRange) scene.reportInvalid('path data with a number that is too large', element);
  return inRange ? segments : [];
}
