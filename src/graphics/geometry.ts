/**
 * Paths for common shapes (rectangles, arcs, ellipses), and the bounding boxes of paths and shapes, with y pointing
 * down. SVG, charts, barcodes and the PDF writer all use them.
 */
import type { Rectangle } from '../model/items.js';
import { transformPoint, type Matrix } from '../model/matrix.js';
import type {
  BlocksShape,
  GroupShape,
  ImportedShape,
  PathShape,
  PictureShape,
  RasterShape,
  Segment,
} from '../model/picture.js';

export function transformSegments(segments: readonly Segment[], matrix: Matrix): Segment[] {
  const at = (x: number, y: number): [number, number] => transformPoint(matrix, x, y);
  return segments.map((step): Segment => {
    if (step[0] === 'Z') return step;
    if (step[0] !== 'C') return [step[0], ...at(step[1], step[2])];
    return ['C', ...at(step[1], step[2]), ...at(step[3], step[4]), ...at(step[5], step[6])];
  });
}

const CLOSE: Segment = ['Z'];

export function rectangle(x: number, y: number, width: number, height: number): Segment[] {
  return [['M', x, y], ['L', x + width, y], ['L', x + width, y + height], ['L', x, y + height], CLOSE];
}

export interface Ellipse {
  readonly cx: number;
  readonly cy: number;
  readonly rx: number;
  readonly ry: number;
}

/** Angles are degrees, clockwise from three o'clock. `lead` is how the pen reaches the start. */
export function arc({ cx, cy, rx, ry }: Ellipse, from: number, to: number, lead: 'M' | 'L'): Segment[] {
  const count = Math.max(1, Math.ceil(Math.abs(to - from) / 90 - 1e-9));
  const step = (((to - from) / count) * Math.PI) / 180;
  const reach = (4 / 3) * Math.tan(step / 4);
  // A point on the ellipse, moved along its tangent.
  const at = (index: number, along: number): [number, number] => {
    const angle = (from * Math.PI) / 180 + index * step;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return [cx + rx * (cos - along * sin), cy + ry * (sin + along * cos)];
  };
  const segments: Segment[] = [[lead, ...at(0, 0)]];
  for (let index = 0; index < count; index++) {
    segments.push(['C', ...at(index, reach), ...at(index + 1, -reach), ...at(index + 1, 0)]);
  }
  return segments;
}

export function ellipse(shape: Ellipse): Segment[] {
  return [...arc(shape, 0, 360, 'M'), CLOSE];
}

/** How far the control points of a quarter circle lie from its ends, in radii. */
const QUARTER_REACH = (4 / 3) * Math.tan(Math.PI / 8);

export function roundedBox({ x, y, width, height }: Rectangle, rx: number, ry: number): Segment[] {
  if (rx <= 0 || ry <= 0) return rectangle(x, y, width, height);
  const [right, bottom] = [x + width, y + height];
  const [dx, dy] = [rx * (1 - QUARTER_REACH), ry * (1 - QUARTER_REACH)];
  return [
    ['M', x + rx, y],
    ['L', right - rx, y],
    ['C', right - dx, y, right, y + dy, right, y + ry],
    ['L', right, bottom - ry],
    ['C', right, bottom - dy, right - dx, bottom, right - rx, bottom],
    ['L', x + rx, bottom],
    ['C', x + dx, bottom, x, bottom - dy, x, bottom - ry],
    ['L', x, y + ry],
    ['C', x, y + dy, x + dx, y, x + rx, y],
    CLOSE,
  ];
}

export function grow({ x, y, width, height }: Rectangle, by: number): Rectangle {
  return { x: x - by, y: y - by, width: width + 2 * by, height: height + 2 * by };
}

/** The least and greatest of the numbers seen along one axis. */
class Interval {
  least = Infinity;
  most = -Infinity;

  add(value: number): void {
    if (value < this.least) this.least = value;
    if (value > this.most) this.most = value;
  }

  /** A cubic reaches furthest at its end, or where its slope is zero. */
  addCurve(p0: number, p1: number, p2: number, p3: number): void {
    this.add(p3);
    const [a, b, c] = [p3 - 3 * p2 + 3 * p1 - p0, 2 * (p2 - 2 * p1 + p0), p1 - p0];
    const root = Math.sqrt(b * b - 4 * a * c);
    for (const t of Math.abs(a) < 1e-9 ? [-c / b] : [(-b + root) / (2 * a), (-b - root) / (2 * a)]) {
      if (t > 0 && t < 1) this.add(p0 + t * (3 * c + t * (1.5 * b + t * a)));
    }
  }
}

export function outlineBounds(segments: readonly Segment[]): Rectangle | undefined {
  const [across, down] = [new Interval(), new Interval()];
  let [x, y] = [0, 0];
  for (const step of segments) {
    if (step[0] === 'C') {
      across.addCurve(x, step[1], step[3], (x = step[5]));
      down.addCurve(y, step[2], step[4], (y = step[6]));
    } else if (step[0] !== 'Z') {
      across.add((x = step[1]));
      down.add((y = step[2]));
    }
  }
  if (across.least > across.most) return undefined;
  return {
    x: across.least,
    y: down.least,
    width: across.most - across.least,
    height: down.most - down.least,
  };
}

export function transformBounds({ x, y, width, height }: Rectangle, matrix: Matrix): Rectangle | undefined {
  return outlineBounds(transformSegments(rectangle(x, y, width, height), matrix));
}

function union(a: Rectangle | undefined, b: Rectangle | undefined): Rectangle | undefined {
  if (!a || !b) return a ?? b;
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  const [right, bottom] = [Math.max(a.x + a.width, b.x + b.width), Math.max(a.y + a.height, b.y + b.height)];
  return { x, y, width: right - x, height: bottom - y };
}

export function intersection(a: Rectangle | undefined, b: Rectangle | undefined): Rectangle | undefined {
  if (!a || !b) return undefined;
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const [right, bottom] = [Math.min(a.x + a.width, b.x + b.width), Math.min(a.y + a.height, b.y + b.height)];
  return right < x || bottom < y ? undefined : { x, y, width: right - x, height: bottom - y };
}

/** How `shapeBounds` measures text, strokes and clipped groups. */
export interface Extents<Text> {
  text(text: Text): Rectangle;
  /** How far the ink of a path may lie outside its outline. */
  stroke(path: PathShape): number;
  /** Whether a group's clip narrows its bounds. */
  readonly clipped: boolean;
}

export function shapeBounds<Text extends { readonly kind: 'label' | 'text' }>(
  shapes: readonly PictureShape<Text>[],
  extents: Extents<Text>,
): Rectangle | undefined {
  const one = (any: PictureShape<Text>): Rectangle | undefined => {
    if (any.kind === 'label' || any.kind === 'text') return extents.text(any);
    const shape = any as PathShape | BlocksShape | RasterShape | ImportedShape | GroupShape<Text>;
    if (shape.kind === 'blocks') return shape.bounds;
    if (shape.kind === 'raster' || shape.kind === 'imported')
      return { x: 0, y: 0, width: shape.width, height: shape.height };
    if (shape.kind === 'path') {
      const outline = outlineBounds(shape.segments);
      return outline && grow(outline, extents.stroke(shape));
    }
    let inner = shapeBounds(shape.children, extents);
    if (shape.clip && extents.clipped) inner = intersection(inner, outlineBounds(shape.clip.segments));
    return inner && shape.transform ? transformBounds(inner, shape.transform) : inner;
  };
  return shapes.reduce<Rectangle | undefined>((all, shape) => union(all, one(shape)), undefined);
}
