/**
 * Builds single pages, and keeps track of what spans them. Start at `composePage`, which lays out the headers,
 * footers, body, areas and floats of one page. Once the `Paginator` accepts a page, `recordMarks` enters its totals
 * and ids into a `RecordState`, and `DeferredLines` takes the lines that wait for a late value.
 */

import { FanfoldError, quote } from '../../base/diagnostics.js';
import type { Item } from '../../model/items.js';
import type { Block, PageSetup, Repeated, Section } from '../../model/nodes.js';
import { ROOT_STYLE, type BreakKind } from '../../model/style.js';
import { EPSILON } from '../../model/units.js';
import { formatPoints, type LayoutContext } from '../context.js';
import type { Resume } from '../fit.js';
import { floats } from '../flow.js';
import { chooseLastPage, type Attempt } from '../last-page.js';
import { layoutArea } from './areas.js';
import { layoutColumns, styleOf } from './columns.js';
import { cropMarks } from './crop-marks.js';
import { checkContinuousHeaders, inMargin, stackHeadersOrFooters } from './header-footer.js';
import type { PageRun, Underlay } from './page-runs.js';

/** Where the body of a page starts. */
export interface BodyPosition {
  /** The section's place among the document's parts. */
  readonly part: number;
  readonly pageRun: PageRun;
  readonly resume: Resume | undefined;
  /** Its content is all placed, and only a footer for the last page is left to print. */
  readonly onlyFooterLeft?: boolean;
}

export interface PageRequest {
  readonly from: BodyPosition;
  readonly setup: PageSetup;
  readonly first: boolean;
  /** The section that continues on the same page after a finished page run, if there is one. May throw a `Pending`. */
  continuation(position: BodyPosition): BodyPosition | undefined;
}

export interface ComposedPage {
  readonly items: Item[];
  readonly underlay: Underlay | undefined;
  /** The last page run on the page, and where it continues if it does. */
  readonly reached: BodyPosition;
  /** That page run has ended, so `reached` needs no further page. */
  readonly done: boolean;
  readonly forced: BreakKind;
  /** False when a break asks for another page before anything is placed. */
  readonly placed: boolean;
}

/**
 * An attempt at a page's body. `done` means that the section has ended. `pageRunEnds` is also true before a table
 * of contents within the section.
 */
interface Body extends Attempt {
  readonly pageRunEnds?: boolean;
  readonly reached: BodyPosition;
  readonly forced: BreakKind;
}

function noRoom(
  section: Section,
  { width, height, margin }: PageSetup,
  header: number,
  footer: number,
): FanfoldError {
  const sides = [margin.top, margin.right, margin.bottom, margin.left]
    .map((side) => Math.round(side * 10) / 10)
    .join(' ');
  const causes = [
    `The margins (${sides})`,
    header > 0 && `the header (${formatPoints(header)})`,
    footer > 0 && `the footer (${formatPoints(footer)})`,
  ];
  const tallest =
    Math.max(header, footer) <= 0 ? section : (header > footer ? section.headers : section.footers)[0]!;
  return new FanfoldError(
    'no-room',
    `${causes.filter(Boolean).join(' and ')} leave no room on a page of ${Math.round(width)} × ${formatPoints(height)}.`,
    {
      location: tallest.location,
      record: section.record?.describe(),
      hint: 'Make them smaller, or the page larger.',
    },
  );
}

/** Fills the body from `top` to `bottom`, going on into continuous sections while there is room. */
function layoutBody(
  context: LayoutContext,
  request: PageRequest,
  top: number,
  bottom: number,
  must: boolean,
): Body {
  const { width, margin } = request.setup;
  let position = request.from;
  let [y, empty] = [top, true];
  if (position.onlyFooterLeft) return { placed: true, done: true, end: y, reached: position, forced: 'auto' };
  for (;;) {
    const { pageRun, resume } = position;
    const sides = pageRun.section === request.from.pageRun.section ? margin : pageRun.section.setup.margin;
    context.record = pageRun.section.record;
    const place = {
      x: sides.left,
      y,
      width: width - sides.left - sides.right,
      bottom,
      top: empty,
      must: must && empty,
    };
    const tags = context.tagger?.section(context, pageRun.section, styleOf(pageRun.section), resume);
    const fit = layoutColumns(context, pageRun, place, resume);
    tags?.close(fit);
    if (!fit.placed) return { placed: !empty, done: false, end: y, reached: position, forced: fit.forced };
    if (!resume && pageRun.opensSection) context.anchor(pageRun.section.id, y);
    if (fit.rest)
      return {
        placed: true,
        done: false,
        end: fit.y,
        reached: { ...position, resume: fit.rest },
        forced: fit.forced,
      };
    const continuation = request.continuation(position);
    if (!continuation || fit.forced !== 'auto')
      return {
        placed: true,
        done: !continuation && !pageRun.next(),
        pageRunEnds: !continuation,
        end: fit.y,
        reached: continuation ?? position,
        forced: fit.forced,
      };
    checkContinuousHeaders(context, request.from.pageRun.section, continuation.pageRun.section);
    [position, empty, y] = [continuation, empty && fit.y === y, fit.y];
  }
}

/** Lays out one page. It changes nothing but the context's canvas, and may throw a `Pending`. */
export function composePage(context: LayoutContext, request: PageRequest): ComposedPage {
  const { canvas } = context;
  const { setup, first, from } = request;
  const { section } = from.pageRun;
  const { width, height, margin } = setup;
  const style = styleOf(section);
  const stack = (parts: readonly Repeated<Block>[], last: boolean): number => {
    [context.record, context.columnHeight] = [section.record, height];
    return parts.length === 0
      ? 0
      : stackHeadersOrFooters(
          context,
          parts,
          parts === section.headers ? 'Header' : 'Footer',
          style,
          setup,
          first,
          last,
        );
  };
  const atFoot = (footer: number): ReturnType<typeof inMargin> =>
    inMargin(margin.bottom, footer, section.footerDistance);
  context.page.bodyWidth = width - margin.left - margin.right;
  context.page.paperWidth = width;

  let [ordinaryRoom, fitsOrdinary] = [0, false];
  // The footer is measured before the body. If it prints a total, it is laid out again afterwards, and if that
  // makes it too tall, the attempt is repeated with `reserve` as its height.
  const attempt = (last: boolean, above = Infinity, reserve = 0): Body => {
    const start = canvas.checkpoint();
    const header = stack(section.headers, last);
    const top = inMargin(margin.top, header, section.headerDistance);
    canvas.moveDown(top.offset, start);
    const bodyStart = canvas.checkpoint();
    context.printedTotal = false;
    let footer = stack(section.footers, last);
    const drawn = canvas.cut(bodyStart);
    const hasTotals = context.printedTotal;
    const bottom = height - atFoot(Math.max(footer, reserve)).body;
    const lineHeight =
      from.onlyFooterLeft ||
      !from.pageRun.children.at((from.resume as { index?: number } | undefined)?.index ?? 0)
        ? 0
        : Math.min(style.fontSize, height / 4);
    if (bottom - top.body < lineHeight || context.page.bodyWidth < lineHeight) {
      // A tall footer for the last page may get a page to itself.
      if (last && !from.onlyFooterLeft && bottom >= top.body)
        return { placed: false, done: false, end: 0, reached: from, forced: 'auto' };
      throw noRoom(section, setup, header, footer);
    }
    // Keep rules are not broken for the sake of a tall last footer, which can go on a page after this one.
    const cramped = last && !from.onlyFooterLeft && bottom - top.body < ordinaryRoom - EPSILON;
    if (!last) ordinaryRoom = bottom - top.body;
    context.columnHeight = bottom - top.body;
    let body = layoutBody(
      context,
      request,
      top.body,
      Math.min(above, bottom),
      above === Infinity && !cramped,
    );
    if (!last && above === Infinity) fitsOrdinary = body.done;
    if (last && fitsOrdinary && !cramped && !body.done) {
      // More room can change which keep rules are broken, so that less fits. Then only the ordinary room is used.
      canvas.rollBack(bodyStart);
      body = layoutBody(context, request, top.body, top.body + (context.columnHeight = ordinaryRoom), true);
    }

    const footerStart = canvas.checkpoint();
    const reserved = Math.max(footer, reserve);
    if (hasTotals) footer = stack(section.footers, last);
    else canvas.paste(drawn);
    if (footer > reserved + EPSILON && body.end > height - atFoot(footer).body) {
      canvas.rollBack(start);
      return attempt(last, above, footer);
    }
    canvas.moveDown(height - atFoot(footer).offset - footer, footerStart);
    return body;
  };
  const parts = [...section.headers, ...section.footers];
  const varies = parts.some(({ on }) => on === 'last' || on === 'not-last');
  const mightEnd = (body: Body): boolean =>
    body.forced === 'auto' &&
    ordinaryRoom < height - margin.top - margin.bottom - EPSILON &&
    parts.some(({ on }) => on === 'not-last');
  const { result, last } =
    varies && !from.onlyFooterLeft
      ? chooseLastPage(canvas, { attempt, mightEnd, likelyLast: first && Array.isArray(section.children) })
      : { result: attempt(from.onlyFooterLeft ?? false), last: true };
  const done = result.done && last;

  const { bleed } = section;
  const paper = style.background ?? section.inherits.resolve(ROOT_STYLE, 0).background;
  const layers: Record<'background' | 'foreground', Item[]> = { background: [], foreground: [] };
  if (paper)
    layers.background.push({
      kind: 'fill',
      x: -bleed,
      y: -bleed,
      width: width + 2 * bleed,
      height: height + 2 * bleed,
      color: paper,
      radius: 0,
    });
  context.record = section.record;
  const underlay = from.pageRun.drawUnderlay?.(context, setup, first);
  if (underlay) layers.background.push(...underlay.items);
  for (const area of section.areas) {
    if (!context.shows(area.on, first, done)) continue;
    layers[area.layer].push(
      context.repeat(!first && area.on !== 'last', () =>
        layoutArea(context, area, style, setup, bleed, first),
      ),
    );
  }
  if (context.hasFloats) floats.get().drawFloats(context, layers, height);
  checkEdges(context, setup, section);
  if (section.cropMarks) layers.foreground.push(...cropMarks(setup, bleed));
  const body: Item = { kind: 'layer', x: 0, y: 0, transform: undefined, items: canvas.items };
  return {
    items: [...layers.background, body, ...layers.foreground],
    underlay,
    reached: result.done && !last ? { ...result.reached, onlyFooterLeft: true } : result.reached,
    done: done || (!result.done && result.pageRunEnds === true),
    forced: result.forced,
    placed: result.placed,
  };
}

/** Warns of text that lies off the paper, where negative margins and indents can push it. */
function checkEdges(context: LayoutContext, { width, height }: PageSetup, section: Section): void {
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
