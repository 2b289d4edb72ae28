/**
 * Lays out a box with `layout="row"`. Its children share its width, stretch to its height, and split across pages
 * together.
 */

import { fillsWidth } from '../model/interaction.js';
import type { Block, Box, Styled } from '../model/nodes.js';
import type { BreakKind, Style } from '../model/style.js';
import { EPSILON, toPoints } from '../model/units.js';
import { formatPoints, type LayoutContext } from './context.js';
import { topShare } from './decoration.js';
import { fitted, NOTHING, type Fit, type Place, type Resume } from './fit.js';
import type { OpenFrame } from './frame.js';
import { solveTracks, type Track } from './tracks.js';

type Child = Block & Styled;

/** Places a block in exactly the width offered, and leaves its bottom edge open. */
export type OpenBlock = (block: Child, style: Style, place: Place, resume: Resume | undefined) => OpenFrame;

/** Where each child of a split row continues: null if it is finished, undefined if it has not started. */
class SideBySideResume implements Resume {
  constructor(readonly parts: readonly (Resume | null | undefined)[]) {}

  release(): void {
    for (const part of this.parts) part?.release();
  }
}

/** `open` places one child. It is passed in because the code for blocks imports this file. */
export function layoutSideBySide(
  context: LayoutContext,
  box: Box,
  style: Style,
  place: Place,
  resume: Resume | undefined,
  open: OpenBlock,
): Fit {
  const { canvas } = context;
  const start = canvas.checkpoint();
  const children: Child[] = [];
  for (let index = 0, block = box.children.at(0); block; block = box.children.at(++index)) {
    if (block.kind === 'break')
      canvas.warn(
        'unsupported',
        'A page break has no effect between boxes side by side.',
        context.originOf(block),
      );
    else if (block.kind !== 'tally') children.push(block);
    else if (!resume) context.tally(block);
  }
  const styles = children.map((child) => child.declared.resolve(style, place.width));
  const gap = box.gap ? toPoints(box.gap, place.width, style.fontSize) : 0;
  const margins = styles.map(({ marginLeft, marginRight }) => marginLeft + marginRight);
  const available =
    place.width - gap * (children.length - 1) - margins.reduce((sum, margin) => sum + margin, 0);
  const tracks = styles.map(
    ({ width }, index): Track => width ?? (hasOwnWidth(children[index]!) ? 'auto' : { value: 1, unit: '*' }),
  );
  const widths = solveTracks(tracks, available, false, style.fontSize, (extent) =>
    children.map((child, index) =>
      tracks[index] === 'auto'
        ? context.blocks.measure(context, [child], style, extent) - margins[index]!
        : 0,
    ),
  );
  const free = widths.reduce((left, width) => left - width, available);
  if (free < -0.5) context.overflow(`These boxes are ${formatPoints(-free)} wider than their place.`, box);
  const autoMargins = styles.reduce(
    (count, { autoLeft, autoRight }) => count + Number(autoLeft) + Number(autoRight),
    0,
  );
  const auto = autoMargins > 0 ? Math.max(0, free) / autoMargins : 0;

  const before = (resume as SideBySideResume | undefined)?.parts;
  const rests: SideBySideResume['parts'][number][] = [];
  const placed: { frame: OpenFrame; from: typeof start; to: typeof start; marginBottom: number }[] = [];
  let [offset, bottom] = [0, place.y];
  let forced: BreakKind = 'auto';
  for (const [index, child] of children.entries()) {
    const own = styles[index]!;
    const [left, right] = [
      own.marginLeft + (own.autoLeft ? auto : 0),
      own.marginRight + (own.autoRight ? auto : 0),
    ];
    const width = widths[index]!;
    const x =
      style.direction === 'ltr' ? place.x + offset + left : place.x + place.width - offset - right - width;
    offset += left + width + right + gap;
    if ((rests[index] = before?.[index]) === null) continue;
    const flush = resume || (child.kind === 'paragraph' && child.title && !child.declared.own.marginTop);
    const from = canvas.checkpoint();
    const frame = open(
      child,
      own,
      { ...place, x, width, y: place.y + (flush ? 0 : own.marginTop) },
      before?.[index] ?? undefined,
    );
    const { fit } = frame;
    if (!fit.placed) {
      canvas.rollBack(start);
      return fit;
    }
    rests[index] = fit.rest ?? null;
    if (fit.forced !== 'auto') forced = fit.forced;
    bottom = Math.max(bottom, fit.y, Math.min(place.bottom, fit.y + own.marginBottom));
    placed.push({ frame, from, to: canvas.checkpoint(), marginBottom: own.marginBottom });
  }
  if (placed.length === 0 && place.y > place.bottom + EPSILON && !place.must) return NOTHING;

  const split = rests.some((rest) => rest !== null);
  const aligned = style.verticalAlign !== undefined && !split && !resume;
  const baselines =
    aligned && style.verticalAlign === 'baseline'
      ? placed.map(({ from, to }) => canvas.firstBaseline(from, to))
      : [];
  const lowest = Math.max(0, ...baselines.map((baseline) => baseline ?? 0));
  for (const [index, { frame, from, to, marginBottom }] of placed.entries()) {
    const borders = canvas.checkpoint();
    frame.close(aligned ? undefined : bottom - marginBottom);
    const toBaseline = Math.min(
      lowest - (baselines[index] ?? lowest),
      Math.max(0, place.bottom - frame.fit.y),
    );
    const drop = aligned
      ? toBaseline + Math.max(0, bottom - marginBottom - frame.fit.y) * topShare(style)
      : 0;
    bottom = Math.max(bottom, frame.fit.y + drop);
    canvas.moveDown(drop, from, to);
    canvas.moveDown(drop, borders);
  }
  return fitted(bottom, split ? new SideBySideResume(rests) : undefined, forced);
}

function hasOwnWidth(block: Block): boolean {
  return block.kind === 'graphic' && !(block.graphic.type === 'input' && fillsWidth(block.graphic.input));
}
