/** Draws a template's `<drawing>`, whose children are SVG shapes measured in points. */
import { locate } from '../../base/diagnostics.js';
import type { GraphicOptions, ShapeElement } from '../../model/graphic.js';
import type { Rectangle } from '../../model/items.js';
import type { Picture, PictureShape } from '../../model/picture.js';
import type { DrawnGraphic, GraphicContext } from '../context.js';
import type { ImageStore } from '../images/index.js';
import { drawChildren } from './elements.js';
import { SvgNode } from './node.js';
import { SvgScene } from './scene.js';
import { parseViewBox } from './values.js';
import { clippedTo, enterViewport, transformed } from './viewports.js';

/** What a percentage is taken of along a side whose length follows from the shapes. */
const OPEN_SIDE = 100;
/** Less than this outside the box is not worth a warning. */
const TOLERANCE = 0.5;

export function drawDrawing(
  children: readonly ShapeElement[],
  options: GraphicOptions,
  context: GraphicContext,
  images: ImageStore,
): DrawnGraphic {
  const image = (element: ShapeElement, scene: SvgScene): Picture | undefined => {
    // An empty field leaves the image out, as it leaves text out.
    if (!element.resource) return undefined;
    try {
      const { picture, warnings } = images.get(element.resource, context).draw(1, context);
      for (const { code, message } of warnings) scene.warn(code, message, element);
      return picture;
    } catch (error) {
      throw locate(error, element.location);
    }
  };
  const attributes: Record<string, string> =
    typeof options.viewBox === 'string' ? { viewBox: options.viewBox } : {};
  const root = { name: 'drawing', attributes, children };
  const scene = new SvgScene(root, { drawing: true, subject: 'The drawing', image }, context);
  const available = Number.isFinite(context.available) ? context.available : OPEN_SIDE;
  const node = new SvgNode(scene, root, {
    width: context.width ?? available,
    height: context.height ?? OPEN_SIDE,
  });
  const viewBox = node.attribute('viewBox', parseViewBox);
  return { picture: viewBox ? scaled(node, viewBox) : inPoints(node), warnings: scene.warnings };
}

/** A drawing with a viewBox: scaled to its size, and cut off at the edge of the viewBox. */
function scaled(node: SvgNode, viewBox: Rectangle): Picture {
  const { context } = node.scene;
  const ratio = viewBox.width / viewBox.height;
  const width = context.width ?? (context.height ?? viewBox.height) * ratio;
  const box = { x: 0, y: 0, width, height: context.height ?? width / ratio };
  const space = enterViewport(node, box);
  return { width, height: box.height, shapes: transformed(clippedTo(viewBox, drawChildren(node)), space) };
}

/** A drawing without a viewBox: nothing is cut off, and a missing width or height reaches to the furthest shape. */
function inPoints(node: SvgNode): Picture {
  const { scene } = node;
  const shapes = drawChildren(node);
  const {
    x,
    y,
    width: across,
    height: down,
  } = scene.bounds(shapes, true) ?? { x: 0, y: 0, width: 0, height: 0 };
  const margin = widestStroke(shapes) / 2;
  const width =
    scene.context.width ??
    Math.max(1, Math.min(x + across + margin, Math.max(x + across, scene.context.available)));
  const height = scene.context.height ?? Math.max(1, y + down + margin);
  const outside = Math.max(-x, -y, x + across - width, y + down - height);
  if (outside > TOLERANCE)
    scene.warn('overflow', `The shapes reach ${outside.toFixed(1)} pt outside the drawing.`);
  return { width, height, shapes };
}

function widestStroke(shapes: readonly PictureShape[]): number {
  return shapes.reduce((most, shape) => {
    const width =
      shape.kind === 'path' ? shape.stroke?.width : shape.kind === 'group' ? widestStroke(shape.children) : 0;
    return Math.max(most, width ?? 0);
  }, 0);
}
