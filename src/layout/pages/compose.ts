import { FanfoldError, quote } from '../../base/diagnostics.js';
import type { Block, PageSetup, Repeated, Section } from '../../model/nodes.js';
import type { Item } from '../../model/page.js';
import { ROOT_STYLE, type BreakKind } from '../../model/style.js';
import { EPSILON } from '../../model/units.js';
import { points, type Context } from '../context.js';
import { chooseEnding, type Attempt } from '../ending.js';
import type { Resume } from '../fit.js';
import { floats } from '../flow.js';
import { layoutArea } from './areas.js';
import { layoutColumns, styleOf } from './columns.js';
import { cropMarks } from './crop-marks.js';
import { checkFurniture, inMargin, stackParts } from './furniture.js';
import type { Stretch, Underlay } from './stretches.js';

/** Where the body of a page starts. */
export interface Position {
  /** The section's place among the document's parts. */
  readonly part: number;
  readonly stretch: Stretch;
  readonly resume: Resume | undefined;
  /** Its content is all placed, and only a footer for the last page is left to print. */
  readonly spent?: boolean;
}

export interface PageRequest {
  readonly from: Position;
  readonly setup: PageSetup;
  readonly first: boolean;
  /** The continuous section that follows a finished stretch, if there is one. May throw a `Pending`. */
  follower(position: Position): Position | undefined;
}

export interface Composed {
  readonly items: Item[];
  readonly underlay: Underlay | undefined;
  /** The last stretch on the page, and where it goes on if it does. */
  readonly reached: Position;
  readonly done: boolean;
  readonly forced: BreakKind;
  /** False when a break asks for another page before anything is placed. */
  readonly placed: boolean;
}

/** It is `done` at the end of its section, which a stretch before a table of contents is not. */
interface Body extends Attempt {
  readonly stretchEnds?: boolean;
  readonly reached: Position;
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
    header > 0 && `the header (${points(header)})`,
    footer > 0 && `the footer (${points(footer)})`,
  ];
  const tallest =
    Math.max(header, footer) <= 0 ? section : (header > footer ? section.headers : section.footers)[0]!;
  return new FanfoldError(
    'no-room',
    `${causes.filter(Boolean).join(' and ')} leave no room on a page of ${Math.round(width)} × ${points(height)}.`,
    {
      location: tallest.location,
      record: section.record?.describe(),
      hint: 'Make them smaller, or the page larger.',
    },
  );
}

function layoutBody(
  context: Context,
  request: PageRequest,
  top: number,
  bottom: number,
  must: boolean,
): Body {
  const { width, margin } = request.setup;
  let position = request.from;
  let [y, empty] = [top, true];
  if (position.spent) return { placed: true, done: true, end: y, reached: position, forced: 'auto' };
  for (;;) {
    const { stretch, resume } = position;
    const sides = stretch.section === request.from.stretch.section ? margin : stretch.section.setup.margin;
    context.record = stretch.section.record;
    const place = {
      x: sides.left,
      y,
      width: width - sides.left - sides.right,
      bottom,
      top: empty,
      must: must && empty,
    };
    const tags = context.tagger?.section(context, stretch.section, styleOf(stretch.section), resume);
    const fit = layoutColumns(context, stretch, place, resume);
    tags?.close(fit);
    if (!fit.placed) return { placed: !empty, done: false, end: y, reached: position, forced: fit.forced };
    if (!resume && stretch.opensSection) context.anchor(stretch.section.id, y);
    if (fit.rest)
      return {
        placed: true,
        done: false,
        end: fit.y,
        reached: { ...position, resume: fit.rest },
        forced: fit.forced,
      };
    const follower = request.follower(position);
    if (!follower || fit.forced !== 'auto')
      return {
        placed: true,
        done: !follower && !stretch.next(),
        stretchEnds: !follower,
        end: fit.y,
        reached: follower ?? position,
        forced: fit.forced,
      };
    checkFurniture(context, request.from.stretch.section, follower.stretch.section);
    [position, empty, y] = [follower, empty && fit.y === y, fit.y];
  }
}

/** Lays out one page. It changes nothing but the context's canvas, and may throw a `Pending`. */
export function composePage(context: Context, request: PageRequest): Composed {
  const { canvas } = context;
  const { setup, first, from } = request;
  const { section } = from.stretch;
  const { width, height, margin } = setup;
  const style = styleOf(section);
  const stack = (parts: readonly Repeated<Block>[], last: boolean): number => {
    [context.record, context.columnHeight] = [section.record, height];
    return parts.length === 0
      ? 0
      : stackParts(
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

  let [ordinaryRoom, fitsOrdinary] = [0, false];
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
      from.spent || !from.stretch.children.at((from.resume as { index?: number } | undefined)?.index ?? 0)
        ? 0
        : Math.min(style.fontSize, height / 4);
    if (bottom - top.body < lineHeight || context.page.bodyWidth < lineHeight) {
      // A tall footer for the last page may get a page to itself.
      if (last && !from.spent && bottom >= top.body)
        return { placed: false, done: false, end: 0, reached: from, forced: 'auto' };
      throw noRoom(section, setup, header, footer);
    }
    // Rules do not give way for the sake of a tall last footer, which can go on a page after this one.
    const cramped = last && !from.spent && bottom - top.body < ordinaryRoom - EPSILON;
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
      // More room can change which keep rules give way, and so hold less.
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
    varies && !from.spent
      ? chooseEnding(canvas, { attempt, mightEnd, likelyLast: first && Array.isArray(section.children) })
      : { result: attempt(from.spent ?? false), last: true };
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
  const underlay = from.stretch.backdrop?.(context, setup, first);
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
    reached: result.done && !last ? { ...result.reached, spent: true } : result.reached,
    done: done || (!result.done && result.stretchEnds === true),
    forced: result.forced,
    placed: result.placed,
  };
}

/** Negative margins and indents can push content off the paper. */
function checkEdges(context: Context, { width, height }: PageSetup, section: Section): void {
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
