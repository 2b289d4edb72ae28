/** Reads pictures, shapes and text boxes in VML, which older documents and all watermarks use. */

import { parseColor } from '../../../model/color.js';
import type { Anchor, Axis, DrawingShape, Stroke, TextBox } from '../model.js';
import { placedIn, type Box, type DrawingContext, type Drawn } from './drawings.js';
import { clamp, colorOf, isTrue, lengthOf, numberOf } from './properties.js';
import { child, childrenNamed, type XmlElement } from './xml.js';

type Css = Readonly<Record<string, string | undefined>>;

const SHAPES = /^(shape|rect|roundrect|oval|line|image|group|polyline|curve|arc)$/;
/** The numbers of Word's shape types. */
const [LINES, PICTURE, TEXT_BOX] = [['20', '32'], '75', '202'];

const pixels = (text: string | undefined, otherwise = 0): number => lengthOf(text, otherwise, 4 / 3);
const isOff = (text: string | undefined): boolean => /^(f|false|0)$/.test(text ?? '');
/** A fraction, which may be written as a percentage or in 65536ths. */
const fraction = (text: string | undefined, otherwise = 0): number =>
  numberOf(text, otherwise) / (text?.endsWith('f') ? 65_536 : text?.endsWith('%') ? 100 : 1);

function cssOf({ attributes: { style = '' } }: XmlElement): Css {
  return Object.fromEntries(style.split(';').map((setting) => setting.split(':').map((side) => side.trim())));
}

function paint(text: string | undefined, otherwise: string, opacity: string | undefined): string {
  const { components } = parseColor(text?.split(' ')[0] ?? '') ?? parseColor(otherwise)!;
  const alpha = fraction(opacity, 1);
  return colorOf(
    [...[0, 1, 2].map((index) => components[index] ?? components[0]!), ...(alpha < 1 ? [alpha] : [])].map(
      (part) => part * 255,
    ),
  );
}

/** `read` gives a length in the units of the group around it. */
function boxOf(
  element: XmlElement,
  read: (text: string | undefined) => number,
): Box & Pick<DrawingShape, 'flipX' | 'flipY'> {
  const css = cssOf(element);
  const [x, y] = [read(css['margin-left']) + read(css.left), read(css['margin-top']) + read(css.top)];
  const [flipX, flipY] = [/x/.test(css.flip ?? ''), /y/.test(css.flip ?? '')];
  if (element.name !== 'line')
    return { x, y, width: Math.max(0, read(css.width)), height: Math.max(0, read(css.height)), flipX, flipY };
  const { from = '0,0', to = '0,0' } = element.attributes;
  const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = `${from},${to}`.split(',').map((end) => read(end));
  const [width, height] = [Math.abs(x2 - x1), Math.abs(y2 - y1)];
  return {
    x: x + Math.min(x1, x2),
    y: y + Math.min(y1, y2),
    width,
    height,
    flipX: x2 < x1 !== flipX,
    flipY: y2 < y1 !== flipY,
  };
}

function textBoxOf(element: XmlElement, context: DrawingContext): TextBox | undefined {
  const box = child(element, 'textbox');
  const content = child(box, 'txbxContent');
  if (!content) return undefined;
  if (/vertical/.test(cssOf(box!)['layout-flow'] ?? ''))
    context.source.report.warn('Vertical text prints level.', context.location);
  const [left, top, right, bottom] = box!.attributes.inset?.split(',') ?? [];
  const align = /middle|bottom/.exec(cssOf(element)['v-text-anchor'] ?? '')?.[0] as
    TextBox['align'] | undefined;
  return {
    ...context.story(content),
    inset: [pixels(top, 3.6), pixels(right, 7.2), pixels(bottom, 3.6), pixels(left, 7.2)],
    align: align ?? 'top',
  };
}

function shapesOf(
  element: XmlElement,
  box: Box,
  types: readonly XmlElement[],
  context: DrawingContext,
): DrawingShape[] {
  const { source, part, location } = context;
  const { name } = element;
  const type = types.find(({ attributes: { id } }) => `#${id}` === element.attributes.type);
  const attributes = { ...type?.attributes, ...element.attributes };
  if (name === 'group') {
    const [x = 0, y = 0, width = 0, height = 0] =
      `${attributes.coordorigin ?? '0,0'},${attributes.coordsize ?? '1000,1000'}`
        .split(',')
        .map((number) => numberOf(number));
    const place = placedIn(box, { x, y, width, height });
    return element.children
      .filter((member) => SHAPES.test(member.name))
      .flatMap((member) => {
        const own = boxOf(member, (text) => numberOf(text));
        return shapesOf(
          member,
          { ...own, ...place(own) },
          [...types, ...childrenNamed(element, 'shapetype')],
          context,
        );
      });
  }
  const number = attributes.spt ?? /_t(\d+)$/.exec(attributes.type ?? '')?.[1] ?? '';
  const [picture, lettering, fill, line] = ['imagedata', 'textpath', 'fill', 'stroke'].map(
    (kind) => child(element, kind)?.attributes,
  );
  const isLine = name === 'line' || LINES.includes(number);
  const isPicture = picture?.id !== undefined || number === PICTURE;
  if (!isLine && !isPicture && !lettering && number !== TEXT_BOX && !/rect|oval/.test(name))
    source.report.warn(
      'A shape prints as a rectangle.',
      location,
      'Insert it as a picture to keep its form.',
    );
  if (/gradient|pattern|tile|frame/.test(fill?.type ?? ''))
    source.report.warn('A gradient or pattern prints as one colour.', location);
  if (line?.startarrow ?? line?.endarrow)
    source.report.warn('The arrowhead of a line is left out.', location);
  const src = picture && isPicture ? source.image(part, picture.id, location) : undefined;
  const dash = line?.dashstyle ?? '';
  const stroke: Stroke = {
    color: paint(attributes.strokecolor, 'black', undefined),
    width: clamp(0.25, pixels(attributes.strokeweight, 0.75), 100),
    style: /dash/i.test(dash) ? 'dashed' : /dot|1 1/i.test(dash) ? 'dotted' : 'solid',
  };
  const isStroked = isPicture ? isTrue(attributes.stroked) : !isOff(attributes.stroked ?? line?.on);
  const isFilled = !isPicture && !isLine && !isOff(attributes.filled ?? fill?.on);
  const { rotation } = cssOf(element);
  const crop = [picture?.croptop, picture?.cropright, picture?.cropbottom, picture?.cropleft];
  return [
    {
      ...box,
      form: isLine ? 'line' : name === 'oval' ? 'ellipse' : name === 'roundrect' ? 'round' : 'rect',
      fill: isFilled ? paint(attributes.fillcolor, 'white', fill?.opacity) : undefined,
      stroke: isStroked ? stroke : undefined,
      rotate: (numberOf(rotation) / (rotation?.endsWith('fd') ? 65_536 : 1)) % 360,
      // A watermark is washed out by a low gain.
      image: src
        ? {
            src,
            crop: crop.map((side) => fraction(side)),
            opacity: clamp(0.1, fraction(picture!.gain, 1), 1),
          }
        : undefined,
      lettering: lettering?.string
        ? { text: lettering.string, font: /font-family:\s*"?([^";]+)/.exec(lettering.style ?? '')?.[1] }
        : undefined,
      box: textBoxOf(element, context),
    },
  ];
}

function anchorOf(element: XmlElement, { x, y }: Box): Anchor | undefined {
  const css = cssOf(element);
  if (css.position !== 'absolute') return undefined;
  const axis = (name: string, offset: number): Axis => ({
    from: (css[`mso-position-${name}-relative`] ?? '').replace('-margin-area', 'Margin'),
    offset,
    align: css[`mso-position-${name}`]?.replace('absolute', '') || undefined,
  });
  const wrap = child(element, 'wrap')?.attributes.type ?? 'none';
  const order = numberOf(css['z-index']);
  return {
    across: axis('horizontal', x),
    down: axis('vertical', y),
    wrap: wrap === 'none' ? 'none' : wrap === 'topAndBottom' ? 'below' : 'around',
    behind: order < 0,
    distance: ['top', 'right', 'bottom', 'left'].map((side, index) =>
      pixels(css[`mso-wrap-distance-${side}`], 9 * (index % 2)),
    ),
    order,
  };
}

export function readVml(picture: XmlElement, context: DrawingContext): Drawn | undefined {
  const element = picture.children.find(({ name }) => SHAPES.test(name));
  if (!element && picture.name === 'object')
    context.source.report.warn('An embedded object is left out.', context.location);
  if (!element || cssOf(element).visibility === 'hidden') return undefined;
  const box = boxOf(element, pixels);
  return {
    width: box.width,
    height: box.height,
    shapes: shapesOf(element, { ...box, x: 0, y: 0 }, childrenNamed(picture, 'shapetype'), context),
    anchor: anchorOf(element, box),
    alt: element.attributes.alt,
    isRule: isTrue(element.attributes.hr),
  };
}
