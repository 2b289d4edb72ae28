/** Writes Word's pictures, shapes and text boxes as `<image>`, `<drawing>`, `<box>` and `<float>` elements. */

import { inAttribute } from '../fields/syntax.js';
import type { Drawing, DrawingShape, Paragraph } from '../model.js';
import type { Properties } from '../read/properties.js';
import type { BlockArea, MarkupContext } from './context.js';
import { element, points, type MarkupElement, type MarkupNode } from './markup.js';
import { shorthand } from './named-styles.js';
import { floatAt } from './placement.js';
import { borderLineOf, indentsOf } from './style-attributes.js';

const ROUNDING = 1 / 6;
/** In ems: about how wide a letter is, and how high a capital. */
const [LETTER_WIDTH, CAPITAL_HEIGHT] = [0.62, 0.7];

const hasText = ({ shapes }: Drawing): boolean => shapes.some(({ box }) => box);
/** Whether a shape is a rectangle with text, which a `<box>` can draw by itself. */
const isPanel = ({ box, form, image }: DrawingShape): boolean =>
  box !== undefined && !image && (form === 'rect' || form === 'round');
const radiusOf = ({ form, width, height }: DrawingShape): number | false =>
  form === 'round' && Math.min(width, height) * ROUNDING;
const borderOf = ({ stroke }: DrawingShape): string | undefined =>
  stroke && `${points(stroke.width)} ${stroke.style} ${stroke.color}`;
/** Word puts the path of the file there when nobody describes a picture. */
const altOf = ({ alt }: Drawing): string | undefined =>
  alt && !/^([a-z]:|\\)\\|^file:/i.test(alt) ? inAttribute(alt.replace(/\s+/g, ' ')) : undefined;

function outlineOf(shape: DrawingShape): MarkupElement {
  const { form, width, height, path } = shape;
  if (form === 'line') return element('line', { x1: 0, y1: 0, x2: width, y2: height });
  if (form === 'ellipse')
    return element('ellipse', { cx: width / 2, cy: height / 2, rx: width / 2, ry: height / 2 });
  return form === 'path'
    ? element('path', { d: path })
    : element('rect', { width, height, rx: radiusOf(shape) });
}

function drawShape(
  context: MarkupContext,
  shape: DrawingShape,
  index: number,
  turns: boolean,
): MarkupElement {
  const { x, y, width, height, fill, stroke, image, lettering, flipX, flipY } = shape;
  const painted = (paint: Record<string, string | number | false | undefined>): MarkupElement => {
    const { name, attributes } = outlineOf(shape);
    return element(name, { ...attributes, ...paint });
  };
  const parts: MarkupElement[] = [];
  if (lettering) {
    const text = lettering.text.replace(/\s+/g, ' ');
    const size = Math.min(height / CAPITAL_HEIGHT / 1.2, width / [...text].length / LETTER_WIDTH);
    const family = context.fonts.choose(context.fonts.nameIn({ rFonts: { ascii: lettering.font } })).list;
    const place = { x: width / 2, y: (height + size * CAPITAL_HEIGHT) / 2, 'text-anchor': 'middle' };
    parts.push({
      ...element(
        'text',
        { ...place, 'font-family': family, 'font-size': Math.max(1, size), fill: fill ?? stroke?.color },
        [text],
      ),
      inline: true,
    });
  } else if (fill && shape.form !== 'line') parts.push(painted({ fill }));
  if (image) {
    const [top = 0, right = 0, bottom = 0, left = 0] = image.crop;
    const [whole, tall] = [
      width / Math.max(0.01, 1 - left - right),
      height / Math.max(0.01, 1 - top - bottom),
    ];
    const place = {
      x: -left * whole,
      y: -top * tall,
      width: whole,
      height: tall,
      preserveAspectRatio: 'none',
    };
    parts.push(
      element('clipPath', { id: `shape${index}` }, [outlineOf(shape)]),
      element('image', {
        href: image.src,
        ...place,
        opacity: image.opacity < 1 && image.opacity,
        'clip-path': `url(#shape${index})`,
      }),
    );
  }
  if (stroke && !lettering) {
    const dashes =
      stroke.style !== 'solid' &&
      `${points(stroke.width * (stroke.style === 'dashed' ? 4 : 1))} ${points(stroke.width * 2)}`;
    parts.push(
      painted({
        fill: 'none',
        stroke: stroke.color,
        'stroke-width': stroke.width,
        'stroke-dasharray': dashes,
      }),
    );
  }
  const transform = [
    (x || y) && `translate(${points(x)} ${points(y)})`,
    turns && shape.rotate && `rotate(${points(shape.rotate)} ${points(width / 2)} ${points(height / 2)})`,
    (flipX || flipY) &&
      `matrix(${flipX ? -1 : 1} 0 0 ${flipY ? -1 : 1} ${points(flipX ? width : 0)} ${points(flipY ? height : 0)})`,
  ].filter(Boolean);
  return transform.length === 0 && parts.length === 1
    ? parts[0]!
    : element('g', { transform: transform.join(' ') || undefined }, parts);
}

/** How far outlines reach past a drawing's size. A horizontal line has no height but this. */
const overhangOf = ({ shapes }: Drawing): number =>
  Math.max(0, ...shapes.map((shape) => (isPanel(shape) ? 0 : (shape.stroke?.width ?? 0) / 2)));

/**
 * The image or drawing for all shapes but the text boxes. With `turns` it includes their rotation; otherwise the
 * float around it rotates.
 */
function graphicOf(context: MarkupContext, drawing: Drawing, turns: boolean): MarkupElement | undefined {
  const { width, height, location } = drawing;
  const shapes = drawing.shapes.filter((shape) => !isPanel(shape));
  const [first] = shapes;
  const alt = altOf(drawing);
  const isPlain =
    first?.image &&
    drawing.shapes.length === 1 &&
    first.form === 'rect' &&
    !first.stroke &&
    !first.flipX &&
    !first.flipY &&
    !(turns && first.rotate) &&
    first.image.crop.every((side) => side === 0) &&
    !first.x &&
    !first.y;
  const edge = overhangOf(drawing);
  if (Math.min(width, height) + 2 * edge < 0.01 || (shapes.length === 0 && hasText(drawing)))
    return undefined;
  if (isPlain) {
    const { src, opacity } = first.image;
    return element(
      'image',
      { width, height, fit: 'fill', opacity: opacity < 1 && opacity, alt, src },
      [],
      location,
    );
  }
  const angle = turns && drawing.shapes.length === 1 ? ((first?.rotate ?? 0) * Math.PI) / 180 : 0;
  const [cos, sin] = [Math.abs(Math.cos(angle)), Math.abs(Math.sin(angle))];
  const [across, down] = [width * cos + height * sin + 2 * edge, width * sin + height * cos + 2 * edge];
  const viewBox = [(width - across) / 2, (height - down) / 2, across, down].map(points).join(' ');
  return element(
    'drawing',
    { width: across, height: down, viewBox, alt },
    shapes.map((shape, index) => drawShape(context, shape, index, turns)),
    location,
  );
}

/** The box for a shape's text. It grows where Word would cut the text off. */
function panelOf(
  context: MarkupContext,
  shape: DrawingShape,
  area: BlockArea,
): Pick<MarkupElement, 'attributes' | 'children'> {
  const { box, width, height, fill, stroke } = shape;
  const [top = 0, right = 0, bottom = 0, left = 0] = box!.inset.map((side) => Math.max(0, side));
  const drawsItself = isPanel(shape);
  const inner = width - left - right - (drawsItself ? 2 * (stroke?.width ?? 0) : 0);
  const children = context.blocks(box!.blocks, {
    ...area,
    width: inner,
    nested: 'box',
    table: undefined,
    behind: fill?.slice(0, 7),
    ink: box!.color,
  });
  return element(
    'box',
    {
      width,
      'min-height': height,
      padding: shorthand([top, right, bottom, left].map(points)),
      'vertical-align': box!.align !== 'top' && box!.align,
      ...(drawsItself && { background: fill, border: borderOf(shape), 'border-radius': radiusOf(shape) }),
    },
    children,
  );
}

/** The attributes and content of the box or float that is a whole drawing. */
function bodyOf(
  context: MarkupContext,
  drawing: Drawing,
  area: BlockArea,
): Pick<MarkupElement, 'attributes' | 'children'> {
  const { shapes, width, height, anchor } = drawing;
  const [only] = shapes;
  if (shapes.length === 1 && isPanel(only!) && !only!.x && !only!.y) return panelOf(context, only!, area);
  const edge = overhangOf(drawing);
  const texts = shapes.flatMap((shape) => {
    if (!shape.box) return [];
    const { attributes, children } = panelOf(context, shape, area);
    return element('float', { x: shape.x + edge, y: shape.y + edge, ...attributes }, children);
  });
  const graphic = graphicOf(context, drawing, !anchor || shapes.length > 1);
  return element(
    'box',
    { width: width + 2 * edge, 'min-height': !graphic && height },
    graphic ? [...texts, graphic] : texts,
  );
}

/** A drawing that stands in its line. */
export function inlineDrawing(
  context: MarkupContext,
  drawing: Drawing,
  area: BlockArea,
): MarkupElement | undefined {
  if (drawing.anchor || drawing.isRule || hasText(drawing)) return undefined;
  const graphic = graphicOf(context, drawing, true);
  // Word lets a wide picture reach into the margin.
  const excess = Number(graphic?.attributes.width) - area.width;
  if (graphic && excess > 0) graphic.attributes['margin-right'] = points(-excess - 0.01);
  return graphic;
}

function blockOf(
  context: MarkupContext,
  drawing: Drawing,
  paragraph: Properties,
  atTop: boolean,
  area: BlockArea,
): MarkupElement {
  const { anchor, shapes, location, height } = drawing;
  if (drawing.isRule) {
    const line = borderLineOf({
      val: 'single',
      sz: String(8 * (height || 1)),
      color: shapes[0]?.fill?.slice(0, 7) ?? 'a0a0a0',
    })!;
    return element('rule', { 'border-top': line.value }, [], location);
  }
  const { attributes, children } = bodyOf(context, drawing, area);
  if (!anchor) {
    const free = area.width - Number(attributes.width);
    const share = { center: 0.5, right: 1, end: 1 }[paragraph.jc?.val ?? ''];
    const left = typeof share === 'number' ? free * share : indentsOf(paragraph).start;
    return element(
      'box',
      { ...attributes, 'margin-left': left !== 0 && left, 'margin-right': left > free && free - left },
      children,
      location,
    );
  }
  const edge = overhangOf(drawing);
  const shift = (axis: typeof anchor.across): typeof axis => ({ ...axis, offset: axis.offset - edge });
  const isLine = shapes.every(({ form }) => form === 'line') && shapes.length > 0;
  const placed = {
    ...anchor,
    across: shift(anchor.across),
    down: shift(anchor.down),
    ...(isLine && { wrap: 'none' as const }),
  };
  const rotate = shapes.length === 1 && shapes[0]!.rotate !== 0 && shapes[0]!.rotate;
  return element(
    'float',
    { ...floatAt(placed, drawing, area, atTop), rotate, ...attributes },
    children,
    location,
  );
}

/** The drawings of a paragraph that cannot stand in its lines, under the conditions that they have there. */
export function blocksBeside(
  context: MarkupContext,
  { items }: Paragraph,
  paragraph: Properties,
  atTop: boolean,
  area: BlockArea,
): MarkupNode[] {
  const isBlock = (item: (typeof items)[number]): item is Drawing =>
    item.kind === 'drawing' && (item.anchor !== undefined || item.isRule === true || hasText(item));
  const drawings = items.filter(isBlock);
  if (drawings.length === 0) return [];
  const write = (drawing: Drawing): MarkupElement => blockOf(context, drawing, paragraph, atTop, area);
  const [first, last] = [items.findIndex(isBlock), items.findLastIndex(isBlock)];
  const around = items.filter((item) => {
    const pair = item.kind === 'marker' ? item.pair : undefined;
    return (
      pair &&
      items.includes(pair.open) &&
      items.indexOf(pair.open) < last &&
      items.indexOf(pair.close) > first
    );
  });
  if (around.length === 0)
    return drawings.sort((one, other) => (one.anchor?.order ?? 0) - (other.anchor?.order ?? 0)).map(write);
  return items.flatMap((item): MarkupNode | [] =>
    isBlock(item) ? write(item) : item.kind === 'marker' && around.includes(item) ? context.marker(item) : [],
  );
}
