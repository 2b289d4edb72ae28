/**
 * Stacks blocks from the top down, as CSS's normal flow does, with margin collapsing, page breaks and the
 * `keep-with-next` rule.
 */

import { Lazy } from '../base/pending.js';
import { ANONYMOUS } from '../model/cascade.js';
import type { Block, Box, Sequence } from '../model/nodes.js';
import type { BreakKind, Style } from '../model/style.js';
import { EPSILON } from '../model/units.js';
import type { Checkpoint } from './canvas.js';
import type { LayoutContext } from './context.js';
import { fitted, NOTHING, type Fit, type Place, type Resume } from './fit.js';
import { layoutParagraph } from './inline/index.js';

export const floats = new Lazy(() => import('./floats.js'));

/** A flow continues with child `index`, and at `inner` within that child if it was split. */
class FlowResume implements Resume {
  constructor(
    private readonly children: Sequence<unknown>,
    readonly index: number,
    readonly inner: Resume | undefined,
  ) {}

  release(): void {
    this.children.release?.(this.index);
    this.inner?.release();
  }
}

export interface Flow {
  readonly children: Sequence<Block>;
  readonly style: Style;
  readonly gap?: number;
  /** Replaces the usual way of placing a child. A list uses this to add its markers. */
  readonly placeChild?: (
    index: number,
    block: Block,
    style: Style,
    place: Place,
    resume: Resume | undefined,
  ) => Fit;
}

/** The first of a row of blocks that are each kept with the next, up to the one being placed. */
interface KeepChain {
  readonly index: number;
  readonly checkpoint: Checkpoint;
  /** Where the block before it ended; undefined if it is the first here. */
  readonly before: number | undefined;
  readonly end: number;
  /** Places it again, ending above `bottom`. */
  readonly retry: (bottom: number) => Fit;
}

/** Places as many of the blocks as fit. Margins between them collapse to the larger one. */
export function layoutFlow(
  context: LayoutContext,
  flow: Flow,
  place: Place,
  resume: Resume | undefined,
): Fit {
  const { children, style: parent, gap = 0 } = flow;
  const { canvas } = context;
  const from = resume as FlowResume | undefined;
  const start = canvas.checkpoint();
  let [y, margin, empty] = [place.y, 0, true];
  let pending: BreakKind = 'auto';
  let chain: KeepChain | undefined;
  /** The lowest edge of the floats that text wraps at. */
  let floor = place.y;
  const breakAt = (index: number, forced: BreakKind): Fit => {
    if (!empty) return fitted(y, new FlowResume(children, index, undefined), forced);
    canvas.rollBack(start);
    return { ...NOTHING, forced };
  };

  for (let index = from?.index ?? 0; ; index++) {
    const block = children.at(index);
    // A break with nothing after it is left to the flow around this one, so it makes no blank page.
    if (!block)
      return fitted(
        Math.max(y, floor, Math.min(y + margin, place.bottom)),
        undefined,
        pending,
        chain !== undefined,
      );
    if (block.kind === 'tally' && pending === 'auto') context.tally(block);
    if (block.kind === 'break') pending = block.to;
    if (block.kind === 'break' && place.bottom === Infinity) {
      canvas.warn(
        'unsupported',
        'A page break has no effect inside a header, footer, area or box of fixed height.',
        context.originOf(block),
      );
    }
    if (block.kind === 'break' || (block.kind === 'tally' && pending === 'auto')) continue;

    const anonymous = block.kind === 'tally' || (block.kind === 'paragraph' && block.declared === ANONYMOUS);
    const style = anonymous ? parent : block.declared.resolve(parent, place.width);
    const inner = index === from?.index ? from.inner : undefined;
    const top = empty && place.top;
    const wanted = anonymous || inner || style.breakBefore === 'auto' ? pending : style.breakBefore;
    if (context.needsBreak(wanted, { top, bottom: place.bottom })) return breakAt(index, wanted);
    pending = 'auto';
    if (block.kind === 'tally') {
      context.tally(block);
      continue;
    }

    if (block.kind === 'box' && block.float) {
      // A float takes no room, and is kept with the block after it.
      chain ??= {
        index,
        checkpoint: canvas.checkpoint(),
        before: empty ? undefined : y,
        end: y,
        retry: () => NOTHING,
      };
      const here = { ...place, y: y + margin, must: empty && place.must };
      const reach = placeFloat(context, block, style, here);
      if (reach === undefined)
        return breakInChain(context, children, chain, place, start) ?? breakAt(index, 'auto');
      if (reach > here.y) floor = Math.max(floor, reach);
      continue;
    }

    // The margin above a block goes away after a break, as does a heading's own when nothing precedes it.
    const flush =
      anonymous ||
      (empty &&
        (from !== undefined ||
          (block.kind === 'paragraph' && block.title?.label === '' && !block.declared.own.marginTop)));
    const marginTop = flush ? 0 : style.marginTop;
    const space = empty ? marginTop : gap + Math.max(margin, marginTop, 0) + Math.min(margin, marginTop, 0);
    const placeAt = (bottom: number, must: boolean, at: number): Fit => {
      const offered = { x: place.x, y: at, width: place.width, bottom, top, must };
      if (anonymous)
        return layoutParagraph(context, block as Block & { kind: 'paragraph' }, style, offered, inner);
      return flow.placeChild
        ? flow.placeChild(index, block, style, offered, inner)
        : context.blocks.place(context, block, style, offered, inner);
    };
    const checkpoint = canvas.checkpoint();
    const must = empty && place.must;
    // A margin that would push the block off an empty page is dropped.
    let at = must && y + space >= place.bottom ? y : y + space;
    if (context.wrapping && (block.kind === 'table' || block.kind === 'graphic')) {
      const clear = context.wrapping.roomFor(context, { ...place, y: at, height: style.fontSize }, true).y;
      if (!must || clear < place.bottom) at = clear;
    }
    const fit = placeAt(place.bottom, must, at);

    if (!fit.placed)
      return chain && fit.forced === 'auto'
        ? (breakInChain(context, children, chain, place, start) ?? breakAt(index, 'auto'))
        : breakAt(index, fit.forced);
    if (fit.rest) return fitted(fit.y, new FlowResume(children, index, fit.rest), fit.forced);
    const keeps = fit.keep || (!anonymous && style.keepWithNext);
    if (!keeps) chain = undefined;
    else
      chain ??= {
        index,
        checkpoint,
        before: empty ? undefined : y,
        end: fit.y,
        retry: (bottom) => placeAt(bottom, false, at),
      };
    pending = anonymous || style.breakAfter === 'auto' ? fit.forced : style.breakAfter;
    [y, margin, empty] = [fit.y, anonymous ? 0 : style.marginBottom, false];
  }
}

function placeFloat(context: LayoutContext, box: Box, style: Style, place: Place): number | undefined {
  return floats
    .get()
    .placeFloat(context, box, style, place, (text, gap, inner) =>
      layoutFlow(context, { children: box.children, style: text, gap }, inner, undefined),
    );
}

/**
 * Ends the column before a chain of blocks that are kept with one that did not fit, so that they move on together.
 * Undefined if the chain starts an empty page, where the rule has to be broken.
 */
function breakInChain(
  context: LayoutContext,
  children: Sequence<Block>,
  chain: KeepChain,
  place: Place,
  start: Checkpoint,
): Fit | undefined {
  const { canvas } = context;
  const placed = canvas.cut(chain.checkpoint);
  // If the first of them can split, only its end needs to move.
  const head = chain.retry(chain.end - 10 * EPSILON);
  if (head.rest) return fitted(head.y, new FlowResume(children, chain.index, head.rest));
  canvas.rollBack(chain.checkpoint);
  if (chain.before !== undefined)
    return fitted(chain.before, new FlowResume(children, chain.index, undefined));
  if (place.must) return void canvas.paste(placed);
  canvas.rollBack(start);
  return NOTHING;
}
