/**
 * Lays out paragraphs. `prepare` divides the text into measured runs, `breakLine` finds where each line ends, and
 * `setLine` draws it. Start at `layoutParagraph`, which drives those steps and handles widows, orphans and lines
 * that wait for a late value.
 */

import { locate, quote } from '../../base/diagnostics.js';
import { inDigitsOf } from '../../model/locale.js';
import type { InlineContent, Paragraph } from '../../model/nodes.js';
import type { Origin } from '../../model/origin.js';
import type { Style } from '../../model/style.js';
import { EPSILON } from '../../model/units.js';
import { PageCanvas, type LateLine } from '../canvas.js';
import { formatPoints, type LayoutContext } from '../context.js';
import { fitted, NOTHING, type Extent, type Fit, type Place, type Resume } from '../fit.js';
import { isLate, type LateValue } from '../late-value.js';
import type { NumberedTitle } from '../title-numbering.js';
import { breakLine, unhyphenated, widthOf, type TextLine } from './break-lines.js';
import { prepare, runAt, type PreparedText } from './runs.js';
import { setLine, textWidth, type AtomValue, type LineBox, type PaddedText } from './set-line.js';
import { placeShortLine } from './short-line.js';
import type { TextLook, Typesetter } from './typesetter.js';

type Value = AtomValue | LateValue;

/** Widths differ by this much when a line loses the kerning against its neighbour. */
const VISIBLE_EXCESS = 0.75;
/** Sample texts, whose width is reserved for a reference to something further on. */
const RESERVED = { page: '000', number: '0.00', label: 'Figure 00', caption: 'n'.repeat(30) };

/** A split paragraph continues at character `start`. */
class ParagraphResume implements Resume {
  constructor(
    readonly prepared: PreparedText,
    readonly start: number,
  ) {}

  release(): void {}
}

/** Paragraphs that hold no data print again and again, and are prepared once. */
const constant = new WeakMap<Paragraph, PreparedText>();

function titleOf(context: LayoutContext, paragraph: Paragraph, style: Style): NumberedTitle | undefined {
  return paragraph.title && context.page.record.numbering.of(paragraph, style);
}

function withPrefix(prefix: string, content: InlineContent): InlineContent {
  const merged = content.merged?.map((value) => ({ ...value, item: value.item + 1 }));
  return Object.assign([prefix, ...content], { merged });
}

/** Prepares a paragraph's text, with a title's number before it, or reuses the result from an earlier page. */
function prepareParagraph(context: LayoutContext, paragraph: Paragraph, look: TextLook): PreparedText {
  const kept = paragraph.record ? context.page.record.prepared : constant;
  const reusable = kept.get(paragraph) as PreparedText | undefined;
  if (reusable?.look === look) return reusable;
  const prefix = titleOf(context, paragraph, look.style)?.prefix;
  try {
    const prepared = prepare(
      context.typesetter,
      prefix ? withPrefix(prefix, paragraph.content) : paragraph.content,
      look,
      (reference) => {
        const text = context.page.reference(reference, context.originOf(reference));
        return typeof text === 'string' ? text : undefined;
      },
    );
    if (!prepared.refers && !paragraph.title && (!paragraph.record || prepared.atoms.length > 0))
      kept.set(paragraph, prepared);
    return prepared;
  } catch (error) {
    throw locate(error, paragraph.location);
  }
}

/**
 * Works out the value on this page of each atom (page number, total, reference or graphic), and enters its width in
 * the text's advances. A late value gets an estimated width.
 */
function valuesOf(context: LayoutContext, prepared: PreparedText, width: number, start = 0): Value[] {
  const { page, typesetter } = context;
  return prepared.atoms.map(({ node, at, spanStyle }) => {
    let value: Value;
    let room = '...';
    const { locale } = spanStyle.look.style;
    if (node.kind === 'graphic') {
      value = context.blocks.inlineReplaced(context, node, spanStyle.look, width);
    } else if (node.kind === 'page-number') {
      value = page.number(node.scope, locale);
      page.printsRecordNumber ||= node.scope === 'record';
    } else if (node.kind === 'page-count') {
      value = page.counters[node.scope].total(locale);
      room = inDigitsOf(locale, page.number(node.scope, locale).padEnd(2, '0') + '0');
    } else if (node.kind === 'ref') {
      value = page.reference(node, context.originOf(node));
      room = inDigitsOf(locale, RESERVED[node.show]);
    } else if (node.kind === 'total') {
      value = context.totalOf(
        node,
        prepared.marks.flatMap(({ at: place, mark }) =>
          typeof mark !== 'string' && place >= start && place <= at ? [mark] : [],
        ),
      );
    }
    const replaced = typeof value === 'object' && !isLate(value) ? value : undefined;
    const most = node.kind === 'total' ? Infinity : width;
    prepared.advances[at] = replaced
      ? replaced.width
      : Math.min(most, textWidth(typesetter, typeof value === 'string' ? value : room, spanStyle));
    return value;
  });
}

/** A line's height above and below its baseline. */
function heightOf({ look, runs }: PreparedText, line: TextLine, values: readonly Value[]): [number, number] {
  let { above, below } = look;
  for (let index = runAt(runs, line.start); index < runs.length && runs[index]!.start < line.end; index++) {
    const { spanStyle, atom } = runs[index]!;
    const value = values[atom];
    const replaced = typeof value === 'object' && !isLate(value) ? value : undefined;
    // Small raised or lowered text stays within the line, so that lines keep their spacing.
    if (!replaced && spanStyle.rise !== 0 && spanStyle.look.style.fontSize < look.style.fontSize) continue;
    above = Math.max(
      above,
      spanStyle.rise + (replaced ? replaced.height - replaced.drop : spanStyle.look.above),
    );
    below = Math.max(below, (replaced ? replaced.drop : spanStyle.look.below) - spanStyle.rise);
  }
  return [above, below];
}

/** Places as many of a paragraph's lines as fit. A single short line takes a fast path. */
export function layoutParagraph(
  context: LayoutContext,
  paragraph: Paragraph,
  style: Style,
  place: Place,
  resume: Resume | undefined,
): Fit {
  const look = context.lookOf(style, paragraph);
  const end = place.y + look.above + look.below;
  const tags = context.tagger?.paragraph(context, paragraph, style, resume);
  const short =
    !resume &&
    !context.wrapping &&
    end <= place.bottom + EPSILON &&
    placeShortLine(context, paragraph, look, place.x, place.y, place.width);
  const fit = short ? fitted(end) : layoutLines(context, paragraph, look, place, resume);
  tags?.close(fit);
  return fit;
}

function layoutLines(
  context: LayoutContext,
  paragraph: Paragraph,
  look: TextLook,
  place: Place,
  resume: Resume | undefined,
): Fit {
  const { style } = look;
  const from = resume as ParagraphResume | undefined;
  const prepared = from?.prepared ?? prepareParagraph(context, paragraph, look);
  const values = valuesOf(context, prepared, place.width, from?.start);
  const lines: { line: TextLine; baseline: number; bottom: number; x: number; width: number }[] = [];
  let fitting = 0;
  // Lines past the bottom are broken only to count the widows.
  for (
    let start = from?.start ?? 0, y = place.y;
    (start < prepared.text.length || start === 0) && lines.length <= fitting + style.widows;
  ) {
    let { x, width } = place;
    if (context.wrapping) {
      const room = context.wrapping.roomFor(context, { x, y, width, height: look.above + look.below }, false);
      if (lines.length > 0 || !place.must || room.y + room.height <= place.bottom) ({ x, y, width } = room);
    }
    const line = breakLine(prepared, start, width);
    const [above, below] = heightOf(prepared, line, values);
    lines.push({ line, baseline: y + above, bottom: (y += above + below), x, width });
    if (y <= place.bottom + EPSILON) fitting = lines.length;
    start = line.next;
  }
  let count = fitting === lines.length ? fitting : Math.min(fitting, lines.length - style.widows);
  if (count < Math.min(style.orphans, lines.length)) {
    if (!place.must) return NOTHING;
    count = Math.max(1, count > 0 ? count : fitting);
  }

  const origin = context.originOf(paragraph);
  if (fitting === 0)
    context.overflow(
      `A line ${formatPoints(lines[0]!.bottom - place.y)} high does not fit on the page.`,
      paragraph,
    );
  if (!from) markParagraphStart(context, paragraph, prepared, style, place.y);
  const tagger = context.tagger?.lines(prepared, origin);
  for (const { line, baseline, x, width } of lines.slice(0, count)) {
    placeLine(context, prepared, line, values, { x, baseline, width, origin, tagger });
  }
  const { line, bottom } = lines[count - 1]!;
  return fitted(bottom, count < lines.length ? new ParagraphResume(prepared, line.next) : undefined);
}

/** Leaves the marks that belong to a paragraph's start: its title, and warnings about fonts and hyphenation. */
function markParagraphStart(
  context: LayoutContext,
  paragraph: Paragraph,
  prepared: PreparedText,
  style: Style,
  y: number,
): void {
  const { canvas } = context;
  const origin = context.originOf(paragraph);
  const title = titleOf(context, paragraph, style);
  if (title && !context.repeating) canvas.marks.push({ kind: 'title', title, y });
  for (const cluster of prepared.missing) {
    const codes = [...cluster].map(
      (character) => `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`,
    );
    canvas.warn(
      'missing-glyph',
      `No font has the character ${quote(cluster)} (${codes.join(' ')}).`,
      origin,
      'Declare a font that has it with <font>.',
    );
  }
  const lang = unhyphenated.get(prepared);
  if (lang) canvas.warn('unsupported', `There are no hyphenation rules for the language "${lang}".`, origin);
}

/** A line's text with its atoms filled in, for messages. */
function textOf({ text, atoms }: PreparedText, { start, end }: TextLine, values: readonly Value[]): string {
  let shown = text.slice(start, end);
  for (let index = atoms.length - 1; index >= 0; index--) {
    const [value, at] = [values[index], atoms[index]!.at - start];
    if (typeof value === 'string' && at >= 0 && at < end - start)
      shown = shown.slice(0, at) + value + shown.slice(at + 1);
  }
  return shown;
}

function checkWidth(
  canvas: PageCanvas,
  prepared: PreparedText,
  line: TextLine,
  values: readonly Value[],
  excess: number,
  origin: Origin,
): void {
  if (excess <= VISIBLE_EXCESS) return;
  const problem = `${quote(textOf(prepared, line, values))} is ${formatPoints(excess)} too wide for its place`;
  canvas.warn(
    'overflow',
    line.tooWide ? `The number ${problem}, so it is set smaller.` : `The text ${problem}.`,
    origin,
    'Give it more width, or set text-fit="shrink".',
  );
}

/** Draws a line and records its ids and tallies. A line with a late value leaves a placeholder instead. */
function placeLine(
  context: LayoutContext,
  prepared: PreparedText,
  line: TextLine,
  values: readonly Value[],
  box: LineBox,
): void {
  const { canvas, typesetter } = context;
  const { text } = prepared;
  for (const { at, mark, title } of prepared.marks) {
    if (at < line.start || (at >= line.next && line.next < text.length)) continue;
    if (typeof mark === 'string') context.anchor(mark, box.baseline - prepared.look.above, title);
    else context.tally(mark);
  }
  if (line.ending === 'word') {
    context.brokeWord = true;
    const word =
      /\S*$/.exec(text.slice(Math.max(0, line.end - 40), line.end))![0] +
      /^\S*/.exec(text.slice(line.end, line.end + 40))![0];
    // Bare digits may break, since they may be a code. But half a number reads as another number.
    if (word.length <= 30 && /^\P{Nd}{0,4}\p{Nd}[\p{Nd}.,'’\s]*\P{Nd}{0,4}$/u.test(word)) {
      canvas.warn(
        'overflow',
        `The number ${quote(word)} is too wide for its place, and breaks over two lines.`,
        box.origin,
        'Give it more width.',
      );
    }
  }
  const here = values.map((value, index) =>
    prepared.atoms[index]!.at >= line.start && prepared.atoms[index]!.at < line.end ? value : undefined,
  );
  if (!here.some(isLate))
    return checkWidth(
      canvas,
      prepared,
      line,
      here,
      setLine(canvas, typesetter, prepared, line, here as AtomValue[], box),
      box.origin,
    );

  const annotated = prepared.atoms.some(
    ({ node }, index) =>
      here[index] && node.kind === 'graphic' && ['input', 'note'].includes(node.graphic.type),
  );
  // Text must not shift under a form field, so there a late value keeps the width reserved for it.
  const kept = annotated
    ? here.map((value, index) => (isLate(value) ? prepared.advances[prepared.atoms[index]!.at] : undefined))
    : undefined;
  const late = lateLine(typesetter, prepared, line, here, box, kept);
  if (box.tagger || annotated || prepared.runs.some(({ spanStyle }) => spanStyle.link)) {
    // Links and fields are written with the page, before the value is known, so they are placed by the reserved
    // widths.
    const start = canvas.checkpoint();
    const guesses = here.map((value, index) => (isLate(value) ? guessFor(prepared, index) : value));
    setLine(canvas, typesetter, prepared, line, padded(guesses, kept), box);
    canvas.items.length = start.items;
    if (box.tagger) late.layer.items = late.set(guesses).items;
  }
  canvas.items.push(late.layer);
  canvas.marks.push({ kind: 'late', line: late });
}

function guessFor({ atoms }: PreparedText, index: number): string {
  const { node } = atoms[index]!;
  return node.kind === 'ref' && node.show !== 'page' ? RESERVED[node.show] : '00';
}

type Widths = readonly (number | undefined)[] | undefined;

function padded(values: readonly AtomValue[], widths: Widths): readonly (AtomValue | PaddedText)[] {
  if (!widths) return values;
  return values.map((value, index) =>
    widths[index] === undefined ? value : { padded: value as string, width: widths[index] },
  );
}

/**
 * This is a function of its own so that the closure, which outlives the page, does not keep the page's context
 * alive.
 */
function lateLine(
  typesetter: Typesetter,
  prepared: PreparedText,
  line: TextLine,
  values: readonly Value[],
  { x, baseline, width, origin, tagger }: LineBox,
  widths: Widths,
): LateLine {
  return {
    layer: { kind: 'layer', x, y: baseline, transform: undefined, items: [] },
    shape: [prepared, line.start, line.end, width, ...values.filter((value) => typeof value !== 'string')],
    values,
    set(known) {
      const canvas = new PageCanvas();
      const excess = setLine(canvas, typesetter, prepared, line, padded(known as AtomValue[], widths), {
        x: 0,
        baseline: 0,
        width,
        origin,
        tagger,
      });
      checkWidth(canvas, prepared, line, known as AtomValue[], excess, origin);
      return canvas;
    },
  };
}

export function measureParagraph(
  context: LayoutContext,
  paragraph: Paragraph,
  style: Style,
  extent: Extent,
): number {
  const prepared = prepareParagraph(context, paragraph, context.lookOf(style, paragraph));
  context.canvas.trial(() => valuesOf(context, prepared, 1e4));
  return widthOf(prepared, extent) + 20 * EPSILON;
}
