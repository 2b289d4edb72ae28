/** Lays out the headers and footers of a page, and positions them in its margins. */

import type { Block, PageSetup, Repeated, Section } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import type { LayoutContext } from '../context.js';
import { unbounded } from '../fit.js';
import { layoutFlow } from '../flow.js';
import { hasNoFrame, layoutFrame, type Frame } from '../frame.js';

/** Lays out one header, footer or area, none of which can split, and returns its bottom edge. */
export function layoutRepeated(
  context: LayoutContext,
  part: Repeated<Block>,
  style: Style,
  x: number,
  y: number,
  width: number,
): number {
  const content: Frame['content'] = (text, place) =>
    context.ignoringFloats(() =>
      layoutFlow(context, { children: part.children, style: text }, place, undefined),
    );
  const place = unbounded(x, y, width);
  return (
    hasNoFrame(style)
      ? content(style, place, undefined)
      : layoutFrame(context, { node: part, style, x, width, borderShare: 1, content }, place, undefined)
  ).y;
}

/** Stacks the headers or footers of this page from y = 0, and returns their height. */
export function stackHeadersOrFooters(
  context: LayoutContext,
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
      layoutRepeated(
        context,
        part,
        style,
        margin.left + marginLeft,
        y + marginTop,
        available - marginLeft - marginRight,
      );
    const tags = context.tagger?.headerOrFooter(context, part, style, kind, first);
    y = context.repeat(!first && part.on !== 'last', layout) + marginBottom;
    tags?.close();
  }
  return y;
}

/**
 * The distances from the page's edge to a header or footer (`offset`) and to the body. Without a `distance`, the
 * header or footer is centred in the margin if it fits.
 */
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

/**
 * Warns if a continuous section has headers, footers or areas of its own, since a page has those of the section
 * that starts it.
 */
export function checkContinuousHeaders(context: LayoutContext, owner: Section, continuation: Section): void {
  const partsOf = ({ headers, footers, areas }: Section): Repeated<Block>[] => [
    ...headers,
    ...footers,
    ...areas,
  ];
  const own = partsOf(continuation).find(
    (part) => !partsOf(owner).some(({ location }) => location === part.location),
  );
  if (!own) return;
  const message =
    'This does not print on the page where its continuous section starts, which belongs to the section before.';
  context.canvas.warn(
    'unsupported',
    message,
    { location: own.location, record: continuation.record },
    'Move it to the first of the sections, from which the others inherit it.',
  );
}
