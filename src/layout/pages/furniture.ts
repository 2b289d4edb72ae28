import type { Block, PageSetup, Repeated, Section } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import type { Context } from '../context.js';
import { unbounded } from '../fit.js';
import { layoutFlow } from '../flow.js';
import { isBare, layoutFrame, type Frame } from '../frame.js';

export function layoutPart(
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
