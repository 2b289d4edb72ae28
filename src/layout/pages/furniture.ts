import { quote } from '../../base/diagnostics.js';
import { compose, rotation as turning, translation } from '../../model/matrix.js';
import type { Area, Block, PageSetup, Repeated, Section } from '../../model/nodes.js';
import type { Item, Rectangle } from '../../model/page.js';
import type { Matrix } from '../../model/picture.js';
import type { Border, Style } from '../../model/style.js';
import { toPoints } from '../../model/units.js';
import { points, unbounded, type Context } from '../context.js';
import { setWidthOf } from '../figures.js';
import { layoutFlow } from '../flow.js';
import { isBare, layoutFrame, type Frame } from '../frame.js';
import { isAnnotation, turnsOf } from './interaction.js';

/** Headers, footers, areas and printer's marks: what a page holds besides its body. */

const MARK_LENGTH = 14;
const MARK_GAP = 3;
/** Full ink on every plate. */
const REGISTRATION: Border = { width: 0.25, style: 'solid', color: { components: [1, 1, 1, 1], alpha: 1 } };

function layoutPart(
  context: Context,
  part: Repeated<Block>,
  style: Style,
  x: number,
  y: number,
  width: number,
): number {
  const content: Frame['content'] = (text, place) =>
    context.apart(() => layoutFlow(context, { children: part.children, style: text }, place, undefined));
  const place = unbounded(x, y, width);
  return (
    isBare(style)
      ? content(style, place, undefined)
      : layoutFrame(context, { node: part, style, x, width, borderShare: 1, content }, place, undefined)
  ).y;
}

/** Stacks the headers or footers of this page from y = 0, and returns their height. */
export function stackParts(
  context: Context,
  parts: readonly Repeated<Block>[],
  kind: 'Header' | 'Footer',
  parent: Style,
  { width, margin }: PageSetup,
  first: boolean,
  last: boolean,
): number {
  const available = width - margin.left - margin.right;
  let y = 0;
  for (const part of parts) {
    if (!context.shows(part.on, first, last)) continue;
    const style = part.declared.resolve(parent, available);
    const { marginTop, marginRight, marginBottom, marginLeft } = style;
    const layout = (): number =>
      layoutPart(
        context,
        part,
        style,
        margin.left + marginLeft,
        y + marginTop,
        available - marginLeft - marginRight,
      );
    const tags = context.tagger?.furniture(context, part, style, kind, first);
    y = context.repeat(!first && part.on !== 'last', layout) + marginBottom;
    tags?.close();
  }
  return y;
}

/** Where a header or footer starts, from its edge of the page, and where the body may. Without a `distance`, it is centred in the margin if it fits. */
export function inMargin(
  margin: number,
  height: number,
  distance: number | undefined,
): { offset: number; body: number } {
  if (distance !== undefined)
    return { offset: distance, body: height === 0 ? margin : Math.max(margin, distance + height) };
  const offset = Math.max((margin - height) / 2, Math.min(margin / 3, 24));
  return {
    offset,
    body: height === 0 ? margin : Math.max(margin, offset + height + Math.min(6, margin / 6)),
  };
}

export function rotation(degrees: number, { x, y, width, height }: Rectangle): Matrix {
  const [centreX, centreY] = [x + width / 2, y + height / 2];
  return compose(translation(centreX, centreY), turning(degrees), translation(-centreX, -centreY));
}

export function boundsOf(
  { x, y, width, height }: Rectangle,
  [a, b, c, d, e, f]: Matrix = [1, 0, 0, 1, 0, 0],
): Rectangle {
  const corners = [x, x + width].flatMap((left) =>
    [y, y + height].map((top) => [a * left + c * top + e, b * left + d * top + f] as const),
  );
  const [xs, ys] = [corners.map((corner) => corner[0]), corners.map((corner) => corner[1])];
  return {
    x: Math.min(...xs),
    y: Math.min(...ys),
    width: Math.max(...xs) - Math.min(...xs),
    height: Math.max(...ys) - Math.min(...ys),
  };
}

/** What an item covers, as far as leaving the page goes. */
function inkOf(item: Item): Rectangle | undefined {
  if (item.kind === 'text')
    return { x: item.x, y: item.y - item.size * 0.7, width: item.width, height: item.size * 0.8 };
  return item.kind === 'picture' ? item : undefined;
}

/** Returns the area as a layer. Its marks stay on the canvas. */
export function layoutArea(
  context: Context,
  area: Area,
  parent: Style,
  page: PageSetup,
  bleed: number,
  first: boolean,
): Item {
  const { canvas } = context;
  const style = area.declared.resolve(parent, page.width);
  const [x, y] = [
    toPoints(area.x, page.width, style.fontSize),
    toPoints(area.y, page.height, style.fontSize),
  ];
  const natural = (): number =>
    context.blocks.measure(context, area.children, style, 'max') + style.paddingLeft + style.paddingRight;
  const width =
    setWidthOf(style, page.width) ??
    (style.width === 'auto' ? natural() : Math.max(0, page.width - x - (x > 0 ? page.margin.right : 0)));
  const start = canvas.checkpoint();
  context.columnHeight = page.height;
  const tags = context.tagger?.area(context, area, style, y < page.height / 2, first);
  const height = layoutPart(context, area, style, x, y, width) - y;
  tags?.close();
  const transform = area.rotate === 0 ? undefined : rotation(area.rotate, { x, y, width, height });
  const items = canvas.items.splice(start.items);
  for (const mark of canvas.marks.slice(start.marks)) {
    if (mark.kind === 'link') Object.assign(mark, boundsOf(mark, transform));
    if (isAnnotation(mark))
      Object.assign(mark, boundsOf(mark, transform), { turns: turnsOf(mark, area.rotate) });
  }

  const outside = items.reduce((most, item) => {
    const ink = inkOf(item);
    const box = ink && boundsOf(ink, transform);
    const slack = item.kind === 'picture' ? bleed : 0;
    return box
      ? Math.max(
          most,
          -box.x - slack,
          -box.y - slack,
          box.x + box.width - page.width - slack,
          box.y + box.height - page.height - slack,
        )
      : most;
  }, 0);
  if (outside > 0.5)
    context.overflow(`The content of this area leaves the page by ${points(outside)}.`, area);
  return { kind: 'layer', x: 0, y: 0, transform, items };
}

/** A page has the headers, footers and areas of the section that starts it. */
export function checkFurniture(context: Context, owner: Section, follower: Section): void {
  const partsOf = ({ headers, footers, areas }: Section): Repeated<Block>[] => [
    ...headers,
    ...footers,
    ...areas,
  ];
  const own = partsOf(follower).find(
    (part) => !partsOf(owner).some(({ location }) => location === part.location),
  );
  if (!own) return;
  const message =
    'This does not print on the page where its continuous section starts, which belongs to the section before.';
  context.canvas.warn(
    'unsupported',
    message,
    { location: own.location, record: follower.record },
    'Move it to the first of the sections, from which the others inherit it.',
  );
}

/** Negative margins and indents can push content off the paper. */
export function checkEdges(context: Context, { width, height }: PageSetup, section: Section): void {
  const { items, marks } = context.canvas;
  for (const item of items) {
    if (
      item.kind !== 'text' ||
      (item.x >= -0.5 &&
        item.y >= item.size * 0.5 &&
        item.x + item.width <= width + 0.5 &&
        item.y <= height + 0.5)
    )
      continue;
    if (marks.some((mark) => mark.kind === 'warning' && mark.code === 'overflow')) return;
    context.record = section.record;
    return context.overflow(`The text ${quote(item.text)} leaves the page.`, item.origin);
  }
}

/** The paper around the trimmed page. */
export function surroundOf({ bleed, cropMarks }: Section): number {
  return bleed + (cropMarks ? MARK_GAP + MARK_LENGTH : 0);
}

export function cropMarks({ width, height }: PageSetup, bleed: number): Item[] {
  const away = bleed + MARK_GAP;
  const mark = (x: number, y: number, across: number, down: number): Item => ({
    kind: 'stroke',
    x,
    y,
    width: across,
    height: down,
    border: REGISTRATION,
    radius: 0,
  });
  return [
    ...[0, height].flatMap((y) => [
      mark(-away - MARK_LENGTH, y, MARK_LENGTH, 0),
      mark(width + away, y, MARK_LENGTH, 0),
    ]),
    ...[0, width].flatMap((x) => [
      mark(x, -away - MARK_LENGTH, 0, MARK_LENGTH),
      mark(x, height + away, 0, MARK_LENGTH),
    ]),
  ];
}
