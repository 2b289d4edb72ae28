/**
 * Lays out or measures one block of any kind. It settles the block's width, position and `keep-together` rule, and
 * hands the content to the code for that kind: paragraph, table, list, box or replaced element.
 */

import { ANONYMOUS } from '../model/cascade.js';
import type { Block, Sequence, Styled } from '../model/nodes.js';
import type { Style } from '../model/style.js';
import { toPoints } from '../model/units.js';
import { formatPoints, type BlockLayout, type LayoutContext } from './context.js';
import { insetsOf } from './decoration.js';
import { NOTHING, type Extent, type Fit, type Place, type Resume } from './fit.js';
import { layoutFlow } from './flow.js';
import { declaredWidthOf, hasNoFrame, layoutFrame, openFrame, type Frame, type OpenFrame } from './frame.js';
import { layoutParagraph, measureParagraph } from './inline/index.js';
import { layoutList, listIndent } from './list.js';
import { inlineReplaced, layoutReplaced, measureReplaced } from './replaced-elements.js';
import { layoutSideBySide } from './side-by-side.js';
import { entriesOf } from './table-of-contents.js';
import { TableGrid, untilColumnsFit } from './table/grid.js';
import { gridOf, layoutTable } from './table/index.js';

type Content = Block & Styled;

/**
 * Only this many of a box's first blocks are measured for its automatic width, so that streamed content is not read
 * to its end.
 */
const LOOK_AHEAD = 100;

function layoutContent(
  context: LayoutContext,
  block: Content,
  style: Style,
  place: Place,
  resume: Resume | undefined,
): Fit {
  const tags = context.tagger?.block(context, block, style, resume);
  const fit = layoutByKind(context, block, style, place, resume);
  tags?.close(fit);
  return fit;
}

function layoutByKind(
  context: LayoutContext,
  block: Content,
  style: Style,
  place: Place,
  resume: Resume | undefined,
): Fit {
  switch (block.kind) {
    case 'paragraph':
      return layoutParagraph(context, block, style, place, resume);
    case 'table':
      return layoutTable(context, block, style, place, resume);
    case 'list':
      return layoutList(context, block, style, place, resume);
    case 'toc':
      return layoutFlow(context, { children: entriesOf(context, block), style }, place, resume);
    case 'box': {
      if (block.layout === 'row')
        return layoutSideBySide(context, block, style, place, resume, (...child) =>
          openRowChild(context, ...child),
        );
      const gap = block.gap && toPoints(block.gap, place.width, style.fontSize);
      return layoutFlow(context, { children: block.children, style, gap }, place, resume);
    }
    default:
      return layoutReplaced(context, block as Block & { kind: 'graphic' }, style, place, undefined);
  }
}

/** The outer border of a table shares its line with those of the cells. */
function borderShareOf(block: Content, style: Style): number {
  return block.kind === 'table' && !block.spacing && style.paddingTop + style.paddingLeft === 0 ? 0.5 : 1;
}

function frameOf(context: LayoutContext, block: Content, style: Style, x: number, width: number): Frame {
  const content: Frame['content'] = (text, place, resume) =>
    layoutContent(context, block, text, place, resume);
  return { node: block, style, x, width, borderShare: borderShareOf(block, style), content };
}

function anchor(context: LayoutContext, block: Content, style: Style, y: number): void {
  if (block.id === undefined) return;
  context.anchor(
    block.id,
    y,
    block.kind === 'paragraph' && block.title ? context.page.record.numbering.of(block, style) : undefined,
  );
}

/**
 * Places one child of a `layout="row"` box in exactly the width offered. Its frame is left open, to be stretched to
 * the row's height.
 */
function openRowChild(
  context: LayoutContext,
  block: Content,
  style: Style,
  place: Place,
  resume: Resume | undefined,
): OpenFrame {
  let frame: OpenFrame = { fit: NOTHING, close() {} };
  const layout = (offered: Place): Fit => {
    if (block.kind === 'graphic')
      return layoutReplaced(
        context,
        block,
        style,
        offered,
        style.width && style.width !== 'auto' ? offered.width : undefined,
      );
    const opened = openFrame(
      context,
      frameOf(context, block, style, offered.x, offered.width),
      offered,
      resume,
    );
    if (offered === place) frame = opened;
    return opened.fit;
  };
  const tags = context.tagger?.rowChild(context, block, resume);
  const fit = withKeepTogether(context, block, style, place, resume, layout);
  tags?.close(fit);
  if (fit.placed && block.kind !== 'graphic')
    context.outline?.(context, block, { ...place, height: fit.y - place.y });
  return { fit, close: frame.close };
}

/**
 * Runs `layout` under the `keep-together` rule: the block moves to the next column whole, unless no column could
 * hold it. Also records where a block with an id starts.
 */
function withKeepTogether(
  context: LayoutContext,
  block: Content,
  style: Style,
  place: Place,
  resume: Resume | undefined,
  layout: (place: Place) => Fit,
): Fit {
  const { canvas } = context;
  const start = style.keepTogether && !resume ? canvas.checkpoint() : undefined;
  const fit = layout(place);
  if (start && fit.rest && fit.forced === 'auto') {
    const alone = place.must
      ? fit
      : canvas.trial(() => layout({ ...place, bottom: place.y + context.columnHeight }));
    if (!alone.rest) {
      canvas.rollBack(start);
      return NOTHING;
    }
    canvas.warn(
      'split',
      'This block is to be kept together, but is taller than the page, so it splits.',
      context.originOf(block),
    );
  }
  if (fit.placed && !resume) anchor(context, block, style, place.y);
  return fit;
}

/** Settles a block's width and left edge from its width and margins, and lays it out there. */
function placeBlock(
  context: LayoutContext,
  node: Block,
  style: Style,
  place: Place,
  resume: Resume | undefined,
): Fit {
  const block = node as Content;
  const available = place.width - style.marginLeft - style.marginRight;
  const set = declaredWidthOf(style, place.width);
  const width =
    set ?? (block.kind === 'graphic' ? available : naturalWidth(context, block, style, available, resume));
  const free = available - width;
  const share = style.autoLeft
    ? style.autoRight
      ? 0.5
      : 1
    : style.autoRight || style.direction === 'ltr'
      ? 0
      : 1;
  const x = place.x + style.marginLeft + free * share;

  const fit = withKeepTogether(context, block, style, place, resume, (offered) => {
    if (block.kind === 'graphic')
      return layoutReplaced(
        context,
        block,
        style,
        { ...offered, x: place.x + style.marginLeft, width: available },
        set,
      );
    if (!hasNoFrame(style))
      return layoutFrame(context, frameOf(context, block, style, x, width), offered, resume);
    return layoutContent(
      context,
      block,
      style,
      x === offered.x && width === offered.width ? offered : { ...offered, x, width: Math.max(0, width) },
      resume,
    );
  });
  if (fit.placed && block.kind !== 'graphic')
    context.outline?.(context, block, { x, y: place.y, width, height: fit.y - place.y });
  const shrinks = block.kind === 'graphic' && block.graphic.options.shrinks;
  if (fit.placed && !resume && free < -0.5 && !shrinks)
    context.overflow(`This ${nounOf(block)} is ${formatPoints(-free)} wider than its place.`, block);
  return fit;
}

function nounOf(block: Content): string {
  return block.kind === 'graphic' ? block.graphic.type : block.kind;
}

/**
 * The width of a block that declares none. It takes all that is available, except that a table without a `*` column
 * and a block with `width="auto"` are as wide as their content.
 */
function naturalWidth(
  context: LayoutContext,
  block: Content,
  style: Style,
  available: number,
  resume: Resume | undefined,
): number {
  if (block.kind !== 'table' && style.width !== 'auto') return available;
  const { left, right } = insetsOf(style, borderShareOf(block, style));
  if (block.kind !== 'table')
    return Math.min(available, measureContent(context, block, style, 'max') + left + right);
  return gridOf(context, block, style, available - left - right, resume).width + left + right;
}

function measureContent(context: LayoutContext, block: Content, style: Style, extent: Extent): number {
  switch (block.kind) {
    case 'paragraph':
      return measureParagraph(context, block, style, extent);
    case 'table':
      return TableGrid.measure(context, block, style, extent);
    case 'list':
      return listIndent(style) + measureBlocks(context, block.children, style, extent);
    case 'box': {
      if (block.layout === 'block') return measureBlocks(context, block.children, style, extent);
      const gap = block.gap ? toPoints(block.gap, 0, style.fontSize) : 0;
      let sum = -gap;
      for (let index = 0, child = block.children.at(0); child; child = block.children.at(++index))
        sum += gap + measureBlocks(context, [child], style, extent);
      return Math.max(0, sum);
    }
    default:
      return 0;
  }
}

function measureBlocks(
  context: LayoutContext,
  blocks: Sequence<Block>,
  parent: Style,
  extent: Extent,
): number {
  let widest = 0;
  for (let index = 0, block = blocks.at(0); block && index < LOOK_AHEAD; block = blocks.at(++index)) {
    if (block.kind === 'tally' || block.kind === 'break' || (block.kind === 'box' && block.float)) continue;
    if (block.kind === 'paragraph' && block.declared === ANONYMOUS) {
      widest = Math.max(widest, measureParagraph(context, block, parent, extent));
      continue;
    }
    const style = block.declared.resolve(parent, 0);
    const { left, right } = insetsOf(style);
    const own =
      block.kind === 'graphic'
        ? (): number => measureReplaced(context, block, style)
        : (): number => measureContent(context, block, style, extent) + left + right;
    widest = Math.max(widest, (declaredWidthOf(style, 0) || own()) + style.marginLeft + style.marginRight);
  }
  return widest;
}

/**
 * Given to each `LayoutContext`, so that tables, lists and lines can lay out their children without importing this
 * file.
 */
export const BLOCKS: BlockLayout = {
  place: (context, node, style, place, resume) =>
    node.kind === 'table'
      ? untilColumnsFit(context, () => placeBlock(context, node, style, place, resume))
      : placeBlock(context, node, style, place, resume),
  measure: measureBlocks,
  inlineReplaced,
};
