/** Walks the tree of SVG elements, and draws each by its name. */
import type { ShapeElement } from '../../model/graphic.js';
import type { PictureShape } from '../../model/picture.js';
import { applyEffects, useTarget } from './effects.js';
import { drawMarkers } from './markers.js';
import type { SvgNode } from './node.js';
import { OUTLINES } from './outlines.js';
import { paintOutline } from './paints.js';
import { childrenOf } from './parse.js';
import { drawText } from './text.js';
import { fitInto, parseAlignment } from './values.js';
import { clippedTo, enterViewport, transformed, withinViewport } from './viewports.js';

/** Elements that draw nothing where they stand. Those with a prefix are an editor's own notes. */
const NOT_DRAWN =
  /^(defs|symbol|clipPath|mask|marker|pattern|(linear|radial)Gradient|filter|style|title|desc|metadata|view|script|set|animate\w*)$|:/;

export function drawChildren(node: SvgNode): PictureShape[] {
  return childrenOf(node.element).flatMap((child) =>
    NOT_DRAWN.test(child.name) ? [] : draw(node.child(child)),
  );
}

function draw(node: SvgNode): PictureShape[] {
  return node.own('display', String) === 'none' ? [] : applyEffects(node, drawContent(node), drawChildren);
}

function drawContent(node: SvgNode): PictureShape[] {
  const { element, scene } = node;
  const segments = OUTLINES.get(element.name)?.(node);
  if (segments) {
    if (segments.length === 0 || !node.visible) return [];
    return [...paintOutline(node, segments, drawChildren), ...drawMarkers(node, segments, drawChildren)];
  }
  switch (element.name) {
    case 'g':
    case 'a':
      return drawChildren(node);
    case 'svg':
    case 'symbol':
      return drawViewport(node);
    case 'text':
      return drawText(node);
    case 'image':
      return node.visible ? drawImage(node) : [];
    case 'switch': {
      const chosen = childrenOf(element).find(isChoice);
      return chosen ? draw(node.child(chosen)) : [];
    }
    case 'use': {
      const use = useTarget(node);
      return use ? transformed(draw(use.target), use.shift) : [];
    }
    default:
      if (scene.dialect.drawing) scene.reportInvalid(`a <${element.name}> where a shape should be`, element);
      scene.unsupported(`<${element.name}>`, element);
      return [];
  }
}

/** A `<switch>` draws its first child that asks for no extension or language. */
function isChoice({ name, attributes }: ShapeElement): boolean {
  const conditional = 'requiredExtensions' in attributes || 'systemLanguage' in attributes;
  return !conditional && name !== 'foreignObject' && !NOT_DRAWN.test(name);
}

function drawViewport(node: SvgNode): PictureShape[] {
  const use = node.parent?.element.name === 'use' ? node.parent : undefined;
  const side = (axis: 'width' | 'height'): number =>
    use?.length(axis, axis) ?? node.length(axis, axis) ?? node.viewport[axis];
  const box = {
    x: node.length('x', 'width') ?? 0,
    y: node.length('y', 'height') ?? 0,
    width: side('width'),
    height: side('height'),
  };
  if (box.width <= 0 || box.height <= 0) return [];
  const space = enterViewport(node, box);
  return withinViewport(node, box, transformed(drawChildren(node), space));
}

function drawImage(node: SvgNode): PictureShape[] {
  const picture = node.scene.dialect.image(node.element, node.scene);
  if (!picture) return [];
  const ratio = picture.width / picture.height;
  const [givenWidth, givenHeight] = [node.length('width', 'width'), node.length('height', 'height')];
  const width =
    givenWidth ??
    (givenHeight === undefined ? node.toLength(`${picture.width}pt`, 'width')! : givenHeight * ratio);
  const box = {
    x: node.length('x', 'width') ?? 0,
    y: node.length('y', 'height') ?? 0,
    width,
    height: givenHeight ?? width / ratio,
  };
  if (!(box.width > 0 && box.height > 0)) return [];
  const alignment = node.attribute('preserveAspectRatio', parseAlignment);
  const placed = transformed(
    [...picture.shapes],
    fitInto({ x: 0, y: 0, width: picture.width, height: picture.height }, box, alignment),
  );
  return alignment?.fit === 'slice' ? clippedTo(box, placed) : placed;
}
