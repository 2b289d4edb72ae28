/** Reads pictures, shapes and text boxes in DrawingML, which Word has written since 2007. */

import type { Location } from '../../../base/diagnostics.js';
import type { Anchor, Axis, Drawing, DrawingShape, Story, Stroke, TextBox } from '../model.js';
import type { Part } from './package.js';
import { channelsOf, clamp, colorOf, hexColor, isTrue, lengthOf, numberOf } from './properties.js';
import type { WordSource } from './source.js';
import { child, childrenNamed, descendants, valueOf, type XmlElement } from './xml.js';

/** What reading a drawing needs. `story` reads the content of a text box. */
export interface DrawingContext {
  readonly source: WordSource;
  readonly part: Part;
  readonly location: Location;
  story(content: XmlElement): Story;
}

export type Drawn = Omit<Drawing, 'kind' | 'run' | 'location'>;
export type Box = Pick<DrawingShape, 'x' | 'y' | 'width' | 'height'>;

const FORMS: Readonly<Record<string, DrawingShape['form']>> = {
  rect: 'rect',
  flowChartProcess: 'rect',
  roundRect: 'round',
  flowChartAlternateProcess: 'round',
  ellipse: 'ellipse',
  flowChartConnector: 'ellipse',
  line: 'line',
  straightConnector1: 'line',
};
/** Corners as parts of the width and height. */
const POLYGONS: Readonly<Record<string, readonly number[]>> = {
  triangle: [0.5, 0, 1, 1, 0, 1],
  rtTriangle: [0, 0, 1, 1, 0, 1],
  diamond: [0.5, 0, 1, 0.5, 0.5, 1, 0, 0.5],
};
const PATH_STEPS: Readonly<Record<string, string>> = {
  moveTo: 'M',
  lnTo: 'L',
  cubicBezTo: 'C',
  quadBezTo: 'Q',
  close: 'Z',
};

/** Converts English Metric Units, DrawingML's lengths, to points. */
const emu = (text: string | undefined, otherwise = 0): number => lengthOf(text, otherwise, 12_700);
const share = (text: string | undefined, otherwise = 0): number =>
  numberOf(text, otherwise * 100_000) / (text?.endsWith('%') ? 100 : 100_000);
const entry = <T>(table: Readonly<Record<string, T>>, key = ''): T | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined;

/** Maps a box in a group's own units to points in the drawing. */
export function placedIn(outer: Box, units: Box): (box: Box) => Box {
  const [across, down] = [outer.width / units.width, outer.height / units.height].map((scale) =>
    Number.isFinite(scale) ? scale : 0,
  ) as [number, number];
  return ({ x, y, width, height }) => ({
    x: clamp(-14_400, outer.x + (x - units.x) * across, 14_400),
    y: clamp(-14_400, outer.y + (y - units.y) * down, 14_400),
    width: clamp(0, width * across, 14_400),
    height: clamp(0, height * down, 14_400),
  });
}

/** The colour that `parent` holds, made lighter, darker or see-through as it says. */
function colorIn(parent: XmlElement | undefined, { source }: DrawingContext): string | undefined {
  const color = parent?.children.find(({ name }) => name.endsWith('Clr'));
  const { val = '', lastClr } = color?.attributes ?? {};
  const base =
    color?.name === 'schemeClr'
      ? source.themeColor(val)
      : (hexColor(lastClr ?? val) ?? (color && (/white|window$/.test(val) ? '#ffffff' : '#000000')));
  if (!base) return undefined;
  const change = (name: string, otherwise: number): number => share(valueOf(color, name), otherwise);
  const channels = channelsOf(base);
  const light = (Math.max(...channels) + Math.min(...channels)) / 510;
  const wanted = clamp(0, light * change('lumMod', 1) + change('lumOff', 0), 1);
  const reach = (lightness: number): number => 1 - Math.abs(2 * lightness - 1);
  const changed = channels
    .map((channel) => 255 * wanted + ((channel - 255 * light) * reach(wanted)) / (reach(light) || 1))
    .map((channel) => 255 - (255 - channel * Math.sqrt(change('shade', 1))) * change('tint', 1));
  const alpha = change('alpha', 1);
  return colorOf(alpha < 1 ? [...changed, 255 * alpha] : changed);
}

function paintOf(
  own: XmlElement | undefined,
  ofStyle: XmlElement | undefined,
  context: DrawingContext,
): string | undefined {
  const fill = own?.children.find(({ name }) => /^(no|solid|grad|patt|blip)Fill$/.test(name));
  if (!fill) return ofStyle?.attributes.idx === '0' ? undefined : colorIn(ofStyle, context);
  if (fill.name === 'gradFill' || fill.name === 'pattFill')
    context.source.report.warn('A gradient or pattern prints as one colour.', context.location);
  return colorIn(child(fill, 'gsLst', 'gs') ?? child(fill, 'fgClr') ?? fill, context);
}

function strokeOf(shape: XmlElement, context: DrawingContext): Stroke | undefined {
  const [line, ofStyle] = [child(shape, 'spPr', 'ln'), child(shape, 'style', 'lnRef')];
  const color = paintOf(line, ofStyle, context);
  if (!color) return undefined;
  if (['headEnd', 'tailEnd'].some((end) => (child(line, end)?.attributes.type ?? 'none') !== 'none'))
    context.source.report.warn('The arrowhead of a line is left out.', context.location);
  const dash = valueOf(line, 'prstDash') ?? 'solid';
  const width = emu(line?.attributes.w, ofStyle ? numberOf(ofStyle.attributes.idx) / 2 : 0.75);
  return {
    color,
    width: Math.max(0.25, width),
    style: /dash/i.test(dash) ? 'dashed' : /dot/i.test(dash) ? 'dotted' : 'solid',
  };
}

function formOf(
  shape: XmlElement,
  { width, height }: Box,
  { source, location }: DrawingContext,
): Pick<DrawingShape, 'form' | 'path'> {
  const preset = child(shape, 'spPr', 'prstGeom')?.attributes.prst;
  const paths = childrenNamed(child(shape, 'spPr', 'custGeom', 'pathLst'), 'path');
  const point = (x: number, y: number): string => `${(x * width).toFixed(2)} ${(y * height).toFixed(2)}`;
  const [form, corners] = [entry(FORMS, preset), entry(POLYGONS, preset)];
  if (form || (!preset && paths.length === 0)) return { form: form ?? 'rect' };
  if (corners) {
    const points = corners.flatMap((x, index) => (index % 2 === 0 ? point(x, corners[index + 1]!) : []));
    return { form: 'path', path: `M${points.join('L')}Z` };
  }
  const steps = paths.flatMap(({ attributes: { w, h }, children }) =>
    children.map(({ name, children: points }) => {
      const [across, down] = [numberOf(w) || width * 12_700 || 1, numberOf(h) || height * 12_700 || 1];
      const places = points.map(({ attributes: { x, y } }) => point(Number(x) / across, Number(y) / down));
      return `${entry(PATH_STEPS, name) ?? NaN}${places.join(' ')}`;
    }),
  );
  if (steps[0]?.startsWith('M') && !/NaN|Infinity/.test(steps.join()))
    return { form: 'path', path: steps.join('') };
  source.report.warn(
    `The shape "${preset ?? 'freeform'}" prints as a rectangle.`,
    location,
    'Insert it as a picture to keep its form.',
  );
  return { form: 'rect' };
}

function imageOf(shape: XmlElement, { source, part, location }: DrawingContext): DrawingShape['image'] {
  const fill = child(shape, 'blipFill') ?? child(shape, 'spPr', 'blipFill');
  const blip = child(fill, 'blip');
  const src = blip && source.image(part, blip.attributes.embed ?? blip.attributes.link, location);
  if (!src) return undefined;
  if (
    blip.children.some(
      ({ name, attributes }) => /^(grayscl|biLevel|duotone|clrChange)$/.test(name) || attributes.contrast,
    )
  )
    source.report.warn('A change to the colours of a picture is left out.', location);
  const { t, r, b, l } = child(fill, 'srcRect')?.attributes ?? {};
  return {
    src,
    crop: [t, r, b, l].map((side) => share(side)),
    opacity: share(child(blip, 'alphaModFix')?.attributes.amt, 1),
  };
}

function textBoxOf(shape: XmlElement, context: DrawingContext): TextBox | undefined {
  const content = child(shape, 'txbx', 'txbxContent');
  if (!content) return undefined;
  const { tIns, rIns, bIns, lIns, anchor, vert = 'horz' } = child(shape, 'bodyPr')?.attributes ?? {};
  if (vert !== 'horz') context.source.report.warn('Vertical text prints level.', context.location);
  return {
    ...context.story(content),
    inset: [emu(tIns, 3.6), emu(rIns, 7.2), emu(bIns, 3.6), emu(lIns, 7.2)],
    align: anchor === 'ctr' ? 'middle' : anchor === 'b' ? 'bottom' : 'top',
    color: colorIn(child(shape, 'style', 'fontRef'), context),
  };
}

function boxOf(transform: XmlElement | undefined, corner: string, size: string): Box {
  const { x, y, cx, cy } = { ...child(transform, corner)?.attributes, ...child(transform, size)?.attributes };
  return { x: numberOf(x), y: numberOf(y), width: numberOf(cx), height: numberOf(cy) };
}

function shapesOf(element: XmlElement, place: (box: Box) => Box, context: DrawingContext): DrawingShape[] {
  const { source, location } = context;
  const { name, children } = element;
  const transform = child(element, 'spPr', 'xfrm') ?? child(element, 'grpSpPr', 'xfrm');
  const box = place(boxOf(transform, 'off', 'ext'));
  if (/^(wgp|grpSp|wpc)$/.test(name)) {
    if (numberOf(transform?.attributes.rot))
      source.report.warn('A group of shapes prints unrotated.', location);
    const units =
      name === 'wpc'
        ? { x: 0, y: 0, width: box.width * 12_700, height: box.height * 12_700 }
        : boxOf(transform, 'chOff', 'chExt');
    const members = children.filter((member) => !/Pr$|^(bg|whole|extLst)$/.test(member.name));
    return members.flatMap((member) => shapesOf(member, placedIn(box, units), context));
  }
  if (name !== 'pic' && name !== 'wsp') {
    const what = name === 'chart' ? 'A chart' : name === 'relIds' ? 'A SmartArt graphic' : 'An object';
    source.report.warn(`${what} is left blank.`, location, 'Paste it as a picture.');
    return [];
  }
  if (child(element, 'spPr', 'effectLst')?.children.length)
    source.report.warn('The shadow or glow of a picture or shape is left out.', location);
  const { rot, flipH, flipV } = transform?.attributes ?? {};
  return [
    {
      ...box,
      ...formOf(element, box, context),
      fill: paintOf(child(element, 'spPr'), child(element, 'style', 'fillRef'), context),
      stroke: strokeOf(element, context),
      rotate: (numberOf(rot) / 60_000) % 360,
      flipX: isTrue(flipH),
      flipY: isTrue(flipV),
      image: imageOf(element, context),
      box: textBoxOf(element, context),
    },
  ];
}

function anchorOf(frame: XmlElement): Anchor {
  const axis = (name: string): Axis => ({
    from: child(frame, name)?.attributes.relativeFrom ?? '',
    offset: emu(child(frame, name, 'posOffset')?.text),
    align: child(frame, name, 'align')?.text.trim(),
  });
  const wrap = frame.children.find(({ name }) => name.startsWith('wrap'))?.name ?? 'wrapNone';
  const { distT, distR, distB, distL, behindDoc, relativeHeight } = frame.attributes;
  return {
    across: axis('positionH'),
    down: axis('positionV'),
    wrap: wrap === 'wrapNone' ? 'none' : wrap === 'wrapTopAndBottom' ? 'below' : 'around',
    behind: isTrue(behindDoc),
    distance: [distT, distR, distB, distL].map((side) => emu(side)),
    order: numberOf(relativeHeight),
  };
}

export function readDrawing({ children: [frame] }: XmlElement, context: DrawingContext): Drawn | undefined {
  if (!frame) return undefined;
  const { cx, cy } = child(frame, 'extent')?.attributes ?? {};
  const whole = { x: 0, y: 0, width: Math.max(0, emu(cx)), height: Math.max(0, emu(cy)) };
  const [content] = descendants(frame, 'graphicData')[0]?.children ?? [];
  const { descr, title, hidden } = child(frame, 'docPr')?.attributes ?? {};
  if (isTrue(hidden)) return undefined;
  if (child(frame, 'docPr', 'hlinkClick'))
    context.source.report.warn('The link on a picture is left out.', context.location);
  return {
    ...whole,
    shapes: content ? shapesOf(content, () => whole, context) : [],
    anchor: frame.name === 'anchor' ? anchorOf(frame) : undefined,
    alt: descr || title,
  };
}
