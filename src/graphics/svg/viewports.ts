/** SVG viewports, and helpers that wrap shapes in a transform or a clip. */
import type { Rectangle } from '../../model/items.js';
import { translation, type Matrix } from '../../model/matrix.js';
import type { PictureShape } from '../../model/picture.js';
import { rectangle } from '../geometry.js';
import type { SvgNode } from './node.js';
import { fitInto, parseAlignment, parseViewBox } from './values.js';

/** Draws what an element holds. It is passed down, because clips, patterns and markers hold elements too. */
export type DrawChildren = (node: SvgNode) => PictureShape[];

/** Makes `box` the viewport of the node's children, and gives the transform from their space. */
export function enterViewport(node: SvgNode, box: Rectangle): Matrix {
  const viewBox = node.attribute('viewBox', parseViewBox);
  node.viewport = viewBox ?? box;
  return viewBox
    ? fitInto(viewBox, box, node.attribute('preserveAspectRatio', parseAlignment))
    : translation(box.x, box.y);
}

export function transformed(children: PictureShape[], transform: Matrix): PictureShape[] {
  return children.length === 0 ? [] : [{ kind: 'group', transform, children }];
}

export function clippedTo({ x, y, width, height }: Rectangle, children: PictureShape[]): PictureShape[] {
  return children.length === 0
    ? []
    : [{ kind: 'group', clip: { segments: rectangle(x, y, width, height) }, children }];
}

/** Cuts content off at the edge of its viewport, unless `overflow` lets it show. */
export function withinViewport(node: SvgNode, box: Rectangle, children: PictureShape[]): PictureShape[] {
  return /^(visible|auto)$/.test(node.own('overflow', String) ?? '') ? children : clippedTo(box, children);
}

/** The x, y, width and height of a pattern or mask. With `frame`, they are fractions of that box. */
export function areaOf(node: SvgNode, frame: Rectangle | undefined, fallback: readonly string[]): Rectangle {
  const [x = 0, y = 0, width = 0, height = 0] = ['x', 'y', 'width', 'height'].map((name, index) => {
    const axis = index % 2 === 0 ? 'width' : 'height';
    const read = (text: string): number | undefined => node.toLength(text, frame ? 1 : axis);
    return (node.attribute(name, read) ?? read(fallback[index]!)!) * (frame?.[axis] ?? 1);
  });
  return { x: x + (frame?.x ?? 0), y: y + (frame?.y ?? 0), width, height };
}
