/** Fills and strokes an SVG outline with a colour, a gradient or a pattern. */
import { BLACK, fade, type Color } from '../../model/color.js';
import type { Gradient, Outline, PictureShape, Segment, Stroke } from '../../model/picture.js';
import { grow, outlineBounds } from '../geometry.js';
import { gradientPaint, PAINT_SERVERS, withTemplates } from './gradients.js';
import type { SvgNode } from './node.js';
import { patternTiles } from './patterns.js';
import { parseQuantity, parseUrl } from './values.js';
import type { DrawChildren } from './viewports.js';

/** Shapes with no inside. In a drawing they are stroked unless it says otherwise. */
const OPEN_SHAPES = ['line', 'polyline', 'arc'];
const RULES = ['nonzero', 'evenodd'] as const;
const DEFAULT_MITER_LIMIT = 4;

/** A colour, or the node of a gradient or pattern. */
export function readPaint(node: SvgNode, use: 'fill' | 'stroke'): Color | SvgNode | undefined {
  const plain = (text: string): Color | 'none' | undefined => (text === 'none' ? text : node.toColor(text));
  const paint = node.inherited(use, (text) => {
    const url = parseUrl(text);
    if (!url) return plain(text);
    if (url.rest !== '' && !node.scene.has(url.target)) return plain(url.rest);
    const server = node.scene.find(url.target, node.element, PAINT_SERVERS);
    return server && !node.loopsThrough(server) ? withTemplates(node, server) : 'none';
  });
  if (paint) return paint === 'none' ? undefined : paint;
  const open = node.scene.dialect.drawing && OPEN_SHAPES.includes(node.element.name);
  return open === (use === 'stroke') ? node.defaultPaint : undefined;
}

export function isEvenOdd(node: SvgNode, rule: 'fill-rule' | 'clip-rule'): boolean {
  return node.word(rule, RULES) === 'evenodd';
}

export function strokeWidth(node: SvgNode): number {
  return node.inherited('stroke-width', (text) => node.toLength(text, 'diagonal')) ?? 1;
}

export function paintOutline(
  node: SvgNode,
  segments: readonly Segment[],
  drawChildren: DrawChildren,
): PictureShape[] {
  const outline: Outline = { segments, evenOdd: isEvenOdd(node, 'fill-rule') };
  const layer = (use: 'fill' | 'stroke'): PictureShape[] => {
    const source = readPaint(node, use);
    const line = source && use === 'stroke' ? lineStyle(node) : undefined;
    if (!source || (line && line.width <= 0) || (!line && node.element.name === 'line')) return [];
    const painted = (paint: Color | Gradient): PictureShape<never> =>
      line
        ? { kind: 'path', segments, stroke: { ...line, paint } }
        : { kind: 'path', ...outline, fill: paint };
    const opacity = node.opacity(`${use}-opacity`);
    if ('components' in source) return source.alpha * opacity > 0 ? [painted(fade(source, opacity))] : [];

    const [box, reach] = [outlineBounds(segments)!, (line?.width ?? 0) / 2];
    if (source.element.name !== 'pattern') {
      const paint = gradientPaint(source, box, reach, opacity);
      return paint ? [painted(paint)] : [];
    }
    const children = patternTiles(source, box, grow(box, 2 * reach), drawChildren);
    const within = line ? ({ mask: { by: 'alpha', shapes: [painted(BLACK)] } } as const) : { clip: outline };
    return [{ kind: 'group', children, opacity, ...within }];
  };
  const order = node.inherited('paint-order', String) ?? '';
  const strokeFirst = order.includes('stroke') && !/fill.*stroke/.test(order);
  return strokeFirst ? [...layer('stroke'), ...layer('fill')] : [...layer('fill'), ...layer('stroke')];
}

function lineStyle(node: SvgNode): Omit<Stroke, 'paint'> {
  const dashes = node.inherited('stroke-dasharray', (text) => {
    const lengths = text === 'none' ? [] : node.toLengths(text, 'diagonal');
    return lengths?.every((length) => length >= 0) ? lengths : undefined;
  });
  node.scene.spend(0, 10 * (dashes?.length ?? 0));
  const period = 2 * (dashes ?? []).reduce((sum, length) => sum + length, 0);
  const offset = node.inherited('stroke-dashoffset', (text) => node.toLength(text, 'diagonal')) ?? 0;
  if (period > 0 && 'pathLength' in node.element.attributes)
    node.scene.unsupported('pathLength', node.element);
  if (node.own('vector-effect', String) === 'non-scaling-stroke')
    node.scene.unsupported('vector-effect', node.element);
  return {
    width: strokeWidth(node),
    cap: node.word('stroke-linecap', ['butt', 'round', 'square']),
    join: node.word('stroke-linejoin', ['miter', 'round', 'bevel']),
    miterLimit: Math.max(1, node.inherited('stroke-miterlimit', parseQuantity)?.value ?? DEFAULT_MITER_LIMIT),
    // PDF takes no negative offset.
    ...(period > 0 && { dash: dashes, dashOffset: ((offset % period) + period) % period }),
  };
}
