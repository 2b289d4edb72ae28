/** Applies the clip path, mask, opacity and transform of an SVG element. */
import { BLACK, fade } from '../../model/color.js';
import { compose, IDENTITY, invert, translation, type Matrix } from '../../model/matrix.js';
import type { GroupShape, Outline, PictureShape } from '../../model/picture.js';
import { transformSegments } from '../geometry.js';
import type { SvgNode } from './node.js';
import { OUTLINES } from './outlines.js';
import { isEvenOdd } from './paints.js';
import { childrenOf } from './parse.js';
import { boxSpace, parseFraction, parseTransform, parseUrl } from './values.js';
import { areaOf, clippedTo, transformed, type DrawChildren } from './viewports.js';

const ORIGIN_WORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({ left: '0%', top: '0%', center: '50%', right: '100%', bottom: '100%' }),
);
const NO_BOX = { x: 0, y: 0, width: 0, height: 0 };

/** Puts an element's clip path, mask, opacity and transform around its shapes. */
export function applyEffects(
  node: SvgNode,
  content: PictureShape[],
  drawChildren: DrawChildren,
): PictureShape[] {
  for (const name of ['filter', 'mix-blend-mode']) {
    if (!/^(none|normal)$/.test(node.own(name, String) ?? 'none'))
      node.scene.unsupported(`its ${name}`, node.element);
  }
  if (content.length === 0) return content;
  let shapes = clipped(node, content, content);
  const mask = referenced(node, 'mask', 'mask');
  if (mask) shapes = masked(mask, shapes, content, drawChildren);
  shapes = faded(shapes, node.own('opacity', parseFraction) ?? 1);
  const transform = transformOf(node, content);
  if (!transform) return shapes;
  if (!invert(transform)) return [];
  // Reuses a lone group for the transform, since PDF readers limit how deep groups may nest.
  const only = shapes.length === 1 && shapes[0]!.kind === 'group' ? shapes[0] : undefined;
  return only?.kind === 'group'
    ? [{ ...only, transform: compose(transform, only.transform ?? IDENTITY) }]
    : transformed(shapes, transform);
}

function transformOf(node: SvgNode, content: readonly PictureShape[]): Matrix | undefined {
  const transform = node.own('transform', parseTransform);
  if (!transform) return undefined;
  const ownBox = /^(fill|stroke)-box$/.test(node.own('transform-box', String) ?? '');
  const box = ownBox ? (node.scene.bounds(content) ?? NO_BOX) : { ...node.viewport, x: 0, y: 0 };
  const origin = node.own('transform-origin', (text) => {
    const words = [...text.split(/\s+/), 'center'].slice(0, 2);
    if (/top|bottom/.test(words[0]!) || /left|right/.test(words[1]!)) words.reverse();
    const [x, y] = words.map((word, index) =>
      node.toLength(ORIGIN_WORDS.get(word) ?? word, index ? box.height : box.width),
    );
    return x === undefined || y === undefined ? undefined : { x, y };
  });
  const [x, y] = [box.x + (origin?.x ?? 0), box.y + (origin?.y ?? 0)];
  return x === 0 && y === 0 ? transform : compose(translation(x, y), transform, translation(-x, -y));
}

function faded(shapes: PictureShape[], opacity: number): PictureShape[] {
  if (opacity === 1) return shapes;
  if (opacity === 0) return [];
  // One plain fill needs no transparency group.
  const only = shapes.length === 1 ? shapes[0] : undefined;
  if (only?.kind === 'path' && !only.stroke && only.fill && 'components' in only.fill) {
    return [{ ...only, fill: fade(only.fill, opacity) }];
  }
  return [{ kind: 'group', opacity, children: shapes }];
}

function referenced(node: SvgNode, property: string, kind: string): SvgNode | undefined {
  const url = node.own(property, (text) => (text === 'none' ? false : parseUrl(text)));
  const element = url ? node.scene.find(url.target, node.element, [kind]) : undefined;
  return element && !node.loopsThrough(element) ? node.definition(element) : undefined;
}

/** Applies the node's `clip-path` to `children`. `content` is what `objectBoundingBox` units measure. */
function clipped(node: SvgNode, children: PictureShape[], content: readonly PictureShape[]): PictureShape[] {
  const clipPath = referenced(node, 'clip-path', 'clipPath');
  if (!clipPath) return children;
  const relative = clipPath.element.attributes.clipPathUnits === 'objectBoundingBox';
  const units = relative ? boxSpace(node.scene.bounds(content) ?? NO_BOX) : IDENTITY;
  const space = compose(clipPath.own('transform', parseTransform) ?? IDENTITY, units);
  const outlines = childrenOf(clipPath.element).flatMap((child) =>
    clipOutlines(clipPath.child(child), space),
  );
  if (outlines.length === 0) return [];
  // Paths that wind in opposite ways would cancel out in one clip, so their union is painted as a mask.
  const shapes = outlines.map((outline) => ({ kind: 'path', ...outline, fill: BLACK }) as const);
  const within: Partial<GroupShape> =
    outlines.length === 1 ? { clip: outlines[0] } : { mask: { by: 'alpha', shapes } };
  return clipped(clipPath, [{ ...within, kind: 'group', children }], content);
}

function clipOutlines(node: SvgNode, outer: Matrix): Outline[] {
  const { scene, element } = node;
  if (node.own('display', String) === 'none' || element.name === 'title' || element.name === 'desc')
    return [];
  if ((node.own('clip-path', String) ?? 'none') !== 'none')
    scene.unsupported('a clip-path inside a <clipPath>', element);
  const space = compose(outer, node.own('transform', parseTransform) ?? IDENTITY);
  if (element.name === 'g')
    return childrenOf(element).flatMap((child) => clipOutlines(node.child(child), space));
  if (element.name === 'use') {
    const use = useTarget(node);
    return use ? clipOutlines(use.target, compose(space, use.shift)) : [];
  }
  const segments = OUTLINES.get(element.name)?.(node);
  if (!segments)
    scene.reportInvalid(`a <${element.name}> in a <clipPath>, which can hold only shapes`, element);
  if (!segments?.length || !node.visible) return [];
  return [{ segments: transformSegments(segments, space), evenOdd: isEvenOdd(node, 'clip-rule') }];
}

/** What a `<use>` draws, and how far from its own place. */
export function useTarget(node: SvgNode): { target: SvgNode; shift: Matrix } | undefined {
  const element = node.scene.find(node.element.attributes.href?.trim() ?? '#', node.element);
  if (!element || node.loopsThrough(element)) return undefined;
  return {
    target: node.child(element),
    shift: translation(node.length('x', 'width') ?? 0, node.length('y', 'height') ?? 0),
  };
}

function masked(
  mask: SvgNode,
  children: PictureShape[],
  content: readonly PictureShape[],
  drawChildren: DrawChildren,
): PictureShape[] {
  const { maskUnits, maskContentUnits } = mask.element.attributes;
  const box = mask.scene.bounds(content) ?? NO_BOX;
  const area = areaOf(mask, maskUnits === 'userSpaceOnUse' ? undefined : box, [
    '-10%',
    '-10%',
    '120%',
    '120%',
  ]);
  const drawn = transformed(
    drawChildren(mask),
    maskContentUnits === 'objectBoundingBox' ? boxSpace(box) : IDENTITY,
  );
  const by = mask.own('mask-type', String) === 'alpha' ? 'alpha' : 'luminance';
  return [{ kind: 'group', mask: { by, shapes: withoutText(clippedTo(area, drawn), mask) }, children }];
}

function withoutText(shapes: readonly PictureShape[], mask: SvgNode): PictureShape<never>[] {
  return shapes.flatMap((shape): PictureShape<never>[] => {
    if (shape.kind === 'group') return [{ ...shape, children: withoutText(shape.children, mask) }];
    if (shape.kind !== 'label') return [shape];
    mask.scene.unsupported('the text in a <mask>', mask.element);
    return [];
  });
}
