/**
 * Writes the blocks of a Word document as the elements of an XML template, with Word's formatting resolved into
 * style attributes. Start at `writeBlocks` here, which hands each paragraph and table to its file in this folder,
 * and makes a float of each frame. `writeSection` sets up the pages around the blocks.
 */

import { isRegion, type Block } from '../model.js';
import { lengthOf, type XmlAttributes } from '../read/properties.js';
import { isSilent } from '../structure/regions.js';
import type { BlockArea, MarkupContext } from './context.js';
import { element, type MarkupNode } from './markup.js';
import { writeParagraph } from './paragraphs.js';
import { anchorFor, floatAt } from './placement.js';
import { writeTable } from './tables.js';

/** The height, in points, assumed for a frame that is as high as its text. */
const ASSUMED_HEIGHT = 14;

/** The frame that a paragraph stands in. A dropped capital is one too. */
function frameOf({ source }: MarkupContext, block: Block | undefined): XmlAttributes | undefined {
  const mark =
    block?.kind === 'paragraph' ? block.mark : block?.kind === 'marker' ? block.liftedFrom : undefined;
  const frame = mark && source.styles.paragraph(mark.properties).framePr;
  return frame && Object.keys(frame).length > 0 ? frame : undefined;
}

/** The blocks from `start` on that share its frame, with the regions and conditions that lie wholly in it. */
function blocksInFrame(
  context: MarkupContext,
  frame: XmlAttributes,
  blocks: readonly Block[],
  start: number,
): Block[] {
  let [end, depth] = [start, 0];
  for (let index = start; index < blocks.length && depth >= 0; index++) {
    const block = blocks[index]!;
    const isAdded = block.kind === 'marker' && !block.liftedFrom;
    if (!isAdded && JSON.stringify(frameOf(context, block)) !== JSON.stringify(frame)) break;
    if (block.kind === 'marker' && block.role === 'else' && depth === 0) break;
    if (block.kind === 'marker') depth += { open: 1, else: 0, close: -1 }[block.role];
    if (depth === 0) end = index + 1;
  }
  return blocks.slice(start, end);
}

function writeFrame(
  context: MarkupContext,
  frame: XmlAttributes,
  blocks: readonly Block[],
  area: BlockArea,
): MarkupNode {
  const [width, height] = [lengthOf(frame.w), Math.max(0, lengthOf(frame.h))];
  const [across, down] = [lengthOf(frame.hSpace), lengthOf(frame.vSpace)];
  const wrap = /^(notBeside|none)$/.test(frame.wrap ?? '') ? 'below' : 'around';
  const anchor = anchorFor(
    { vAnchor: (frame.y ?? frame.yAlign) ? 'margin' : 'text', ...frame },
    { x: frame.x, y: frame.y, wrap, distance: [down, across, down, across] },
  );
  // A frame that is as wide as its text is set as wide as the column, with the text at that side.
  const side = width > 0 ? undefined : { center: 'center', right: 'end', outside: 'end' }[frame.xAlign ?? ''];
  const outer = width > 0 ? width : typeof side === 'string' ? area.width : undefined;
  const aligned = blocks.map((block) =>
    typeof side === 'string' && block.kind === 'paragraph'
      ? { ...block, mark: { ...block.mark, properties: { ...block.mark.properties, jc: { val: side } } } }
      : block,
  );
  const content = writeSequence(context, aligned, { ...area, width: outer ?? area.width, nested: 'box' });
  const place = floatAt(
    typeof side === 'string' ? { ...anchor, wrap: 'none' } : anchor,
    { width: outer ?? 0, height: height || ASSUMED_HEIGHT },
    area,
    false,
  );
  return element(
    'float',
    { ...place, width: outer, 'min-height': height > 0 && height },
    content,
    blocks.find((block) => block.kind === 'paragraph')?.mark.location,
  );
}

function writeSequence(
  context: MarkupContext,
  blocks: readonly Block[],
  area: BlockArea,
  framed = false,
): MarkupNode[] {
  const nodes: MarkupNode[] = [];
  const isUnseen = (block: Block): boolean =>
    block.kind === 'marker' || (block.kind === 'paragraph' && isSilent(block));
  const nearest = (index: number, step: number): Block | undefined => {
    let at = index + step;
    while (blocks[at] && isUnseen(blocks[at]!)) at += step;
    return blocks[at];
  };
  for (let index = 0; index < blocks.length; index++) {
    const block = blocks[index]!;
    const frame = framed ? frameOf(context, block) : undefined;
    const inFrame = frame ? blocksInFrame(context, frame, blocks, index) : [];
    if (frame && inFrame.length > 0) {
      nodes.push(writeFrame(context, frame, inFrame, area));
      index += inFrame.length - 1;
    } else if (block.kind === 'marker') nodes.push(context.marker(block));
    else if (block.kind === 'table') nodes.push(writeTable(context, block, area));
    else if (block.kind === 'paragraph') {
      const [before, after] = [nearest(index, -1), nearest(index, 1)];
      const [open, close] = [blocks[index - 1], blocks[index + 1]];
      const neighbours = {
        before: before?.kind === 'paragraph' ? before : undefined,
        after: after?.kind === 'paragraph' ? after : undefined,
        repeats: open !== undefined && isRegion(open) && open.pair.close === close,
        startsPage: before?.kind === 'break',
        first: before === undefined,
      };
      nodes.push(...writeParagraph(context, block, neighbours, area));
    } else if (area.part === 'body' && area.nested !== 'box') {
      // The template language has no element for a column break, so an empty box carries it.
      const isColumn = block.kind === 'break' && block.to === 'column';
      nodes.push(
        isColumn
          ? element('box', { 'break-before': 'column' })
          : element('page-break', {}, [], block.location),
      );
    }
  }
  return nodes;
}

export const writeBlocks = (
  context: MarkupContext,
  blocks: readonly Block[],
  area: BlockArea,
): MarkupNode[] => writeSequence(context, blocks, area, area.nested === undefined);
