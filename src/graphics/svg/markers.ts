/** Draws SVG markers, such as arrowheads. */
import { compose, rotation, scaling, transformPoint, translation } from '../../model/matrix.js';
import type { PictureShape, Segment } from '../../model/picture.js';
import type { SvgNode } from './node.js';
import { strokeWidth } from './paints.js';
import { parseQuantity, parseUrl } from './values.js';
import { enterViewport, transformed, withinViewport, type DrawChildren } from './viewports.js';

/** A corner of a path, with the directions in radians in which the path arrives and leaves. */
interface Vertex {
  readonly x: number;
  readonly y: number;
  readonly arrives?: number;
  leaves?: number;
}

const MARKED_SHAPES = ['path', 'line', 'polyline', 'polygon'];
const PLACES = { start: [0, 1], mid: [1, -1], end: [-1] } as const;

/** The arrowheads and other markers at the corners of a shape. */
export function drawMarkers(
  node: SvgNode,
  segments: readonly Segment[],
  drawChildren: DrawChildren,
): PictureShape[] {
  if (!MARKED_SHAPES.includes(node.element.name)) return [];
  return Object.entries(PLACES).flatMap(([place, range]) => {
    const url = node.inherited(`marker-${place}`, (text) => (text === 'none' ? false : parseUrl(text)));
    const element = url ? node.scene.find(url.target, node.element, ['marker']) : undefined;
    const vertices = element ? verticesOf(segments).slice(...range) : [];
    if (!element || vertices.length === 0 || node.loopsThrough(element)) return [];

    const marker = node.definition(element);
    const box = {
      x: 0,
      y: 0,
      width: marker.length('markerWidth', 'width') ?? 3,
      height: marker.length('markerHeight', 'height') ?? 3,
    };
    const space = enterViewport(marker, box);
    const [refX, refY] = transformPoint(
      space,
      marker.length('refX', 'width') ?? 0,
      marker.length('refY', 'height') ?? 0,
    );
    const content = withinViewport(
      marker,
      box,
      transformed(
        node.scene.repeated(vertices.length, () => drawChildren(marker)),
        space,
      ),
    );
    const { markerUnits, orient = '0' } = element.attributes;
    const size = scaling(markerUnits === 'userSpaceOnUse' ? 1 : strokeWidth(node));
    const turn = orient === 'auto-start-reverse' && place === 'start' ? 180 : 0;
    return vertices.flatMap((vertex) => {
      const angle = orient.startsWith('auto')
        ? direction(vertex) + turn
        : (parseQuantity(orient)?.value ?? 0);
      return transformed(
        content,
        compose(translation(vertex.x, vertex.y), rotation(angle), size, translation(-refX, -refY)),
      );
    });
  });
}

/** Halfway between arriving and leaving, in degrees. */
function direction({ arrives, leaves = arrives ?? 0 }: Vertex): number {
  const from = arrives ?? leaves;
  return (Math.atan2(Math.sin(from) + Math.sin(leaves), Math.cos(from) + Math.cos(leaves)) * 180) / Math.PI;
}

function verticesOf(segments: readonly Segment[]): Vertex[] {
  const vertices: Vertex[] = [];
  let start: Vertex = { x: 0, y: 0 };
  for (const [command, ...numbers] of segments) {
    if (command === 'M') {
      vertices.push((start = { x: numbers[0]!, y: numbers[1]! }));
      continue;
    }
    const previous = vertices.at(-1)!;
    const points = [previous.x, previous.y, ...(command === 'Z' ? [start.x, start.y] : numbers)];
    const directions: number[] = [];
    for (let at = 2; at < points.length; at += 2) {
      const [dx, dy] = [points[at]! - points[at - 2]!, points[at + 1]! - points[at - 1]!];
      if (dx !== 0 || dy !== 0) directions.push(Math.atan2(dy, dx));
    }
    previous.leaves = directions[0];
    vertices.push({
      x: points.at(-2)!,
      y: points.at(-1)!,
      arrives: directions.at(-1),
      leaves: command === 'Z' ? start.leaves : undefined,
    });
  }
  return vertices;
}
