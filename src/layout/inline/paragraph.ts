import { locate, quote } from '../../base/diagnostics.js';
import type { InlineContent, Origin, Paragraph } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import { EPSILON } from '../../model/units.js';
import { Canvas, type LateLine } from '../canvas.js';
import { points, type Context } from '../context.js';
import { fitted, NOTHING, type Extent, type Fit, type Place, type Resume } from '../fit.js';
import { isLate, type Late } from '../late.js';
import type { Numbered } from '../numbering.js';
import { breakLine, unhyphenated, widthOf, type Line } from './lines.js';
import { prepare, runAt, type Prepared } from './runs.js';
import { setLine, textWidth, type AtomValue, type LineBox, type PaddedText } from './set-line.js';
import { placeShortLine } from './short-line.js';
import type { Look, Typesetter } from './typesetter.js';

type Value = AtomValue | Late;

/** Widths differ by this much when a line loses the kerning against its neighbour. */
const VISIBLE_EXCESS = 0.75;
/** The room kept for a reference to something further on. */
const RESERVED = { page: '000', number: '0.00', label: 'Figure 00', caption: 'n'.repeat(30) };

class ParagraphResume implements Resume {
  constructor(
    readonly prepared: Prepared,
    readonly start: number,
  ) {}

  release(): void {}
}

/** Paragraphs that hold no data print again and again, and are prepared once. */
const constant = new WeakMap<Paragraph, Prepared>();

function titleOf(context: Context, paragraph: Paragraph, style: Style): Numbered | undefined {
  return paragraph.title && context.page.record.numbering.of(paragraph, style.numbering);
}

function withPrefix(prefix: string, content: InlineContent): InlineContent {
  const merged = content.merged?.map((value) => ({ ...value, item: value.item + 1 }));
  return Object.assign([prefix, ...content], { merged });
}

function prepareParagraph(context: Context, paragraph: Paragraph, look: Look): Prepared {
  const kept = paragraph.record ? context.page.record.prepared : constant;
  const reusable = kept.get(paragraph) as Prepared | undefined;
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

/** Works out the atoms for this page, and gives each its width in the text. */
function valuesOf(context: Context, prepared: Prepared, width: number, start = 0): Value[] {
  const { page, typesetter } = context;
  return prepared.atoms.map(({ node, at, around }) => {
    let value: Value;
    let room = '...';
    if (node.kind === 'graphic') {
      value = context.blocks.inlineFigure(context, node, around.look, width);
    } else if (node.kind === 'page-number') {
      value = page.number(node.scope);
      page.printsRecordNumber ||= node.scope === 'record';
    } else if (node.kind === 'page-count') {
      value = page.counters[node.scope].total();
      room = page.number(node.scope).padEnd(2, '0') + '0';
    } else if (node.kind === 'ref') {
      value = page.reference(node, context.originOf(node));
      room = RESERVED[node.show];
    } else if (node.kind === 'total') {
      value = context.totalOf(
        node,
        prepared.marks.flatMap(({ at: place, mark }) =>
          typeof mark !== 'string' && place >= start && place <= at ? [mark] : [],
        ),
      );
    }
    const figure = typeof value === 'object' && !isLate(value) ? value : undefined;
    const most = node.kind === 'total' ? Infinity : width;
    prepared.advances[at] = figure
      ? figure.width
      : Math.min(most, textWidth(typesetter, typeof value === 'string' ? value : room, around));
    return value;
  });
}

/** A line's height above and below its baseline. */
function heightOf({ look, runs }: Prepared, line: Line, values: readonly Value[]): [number, number] {
  let { above, below } = look;
  for (let index = runAt(runs, line.start); index < runs.length && runs[index]!.start < line.end; index++) {
    const { around, atom } = runs[index]!;
    const value = values[atom];
    const figure = typeof value === 'object' && !isLate(value) ? value : undefined;
    // Small raised or lowered text stays within the line, so that lines keep their spacing.
    if (!figure && around.rise !== 0 && around.look.style.fontSize < look.style.fontSize) continue;
    above = Math.max(above, around.rise + (figure ? figure.height - figure.drop : around.look.above));
    below = Math.max(below, (figure ? figure.drop : around.look.below) - around.rise);
  }
  return [above, below];
}

export function layoutParagraph(
  context: Context,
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
  context: Context,
  paragraph: Paragraph,
  look: Look,
  place: Place,
  resume: Resume | undefined,
): Fit {
  const { style } = look;
  const from = resume as ParagraphResume | undefined;
  const prepared = from?.prepared ?? prepareParagraph(context, paragraph, look);
  const values = valuesOf(context, prepared, place.width, from?.start);
  const lines: { line: Line; baseline: number; bottom: number; x: number; width: number }[] = [];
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
      `A line ${points(lines[0]!.bottom - place.y)} high does not fit on the page.`,
      paragraph,
    );
  if (!from) report(context, paragraph, prepared, style, place.y);
  const tagger = context.tagger?.lines(prepared, origin);
  for (const { line, baseline, x, width } of lines.slice(0, count)) {
    placeLine(context, prepared, line, values, { x, baseline, width, origin, tagger });
  }
  const { line, bottom } = lines[count - 1]!;
  return fitted(bottom, count < lines.length ? new ParagraphResume(prepared, line.next) : undefined);
}

function report(context: Context, paragraph: Paragraph, prepared: Prepared, style: Style, y: number): void {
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

function textOf({ text, atoms }: Prepared, { start, end }: Line, values: readonly Value[]): string {
  let shown = text.slice(start, end);
  for (let index = atoms.length - 1; index >= 0; index--) {
    const [value, at] = [values[index], atoms[index]!.at - start];
    if (typeof value === 'string' && at >= 0 && at < end - start)
      shown = shown.slice(0, at) + value + shown.slice(at + 1);
  }
  return shown;
}

function checkWidth(
  canvas: Canvas,
  prepared: Prepared,
  line: Line,
  values: readonly Value[],
  excess: number,
  origin: Origin,
): void {
  if (excess <= VISIBLE_EXCESS) return;
  const fault = `${quote(textOf(prepared, line, values))} is ${points(excess)} too wide for its place`;
  canvas.warn(
    'overflow',
    line.tooWide ? `The number ${fault}, so it is set smaller.` : `The text ${fault}.`,
    origin,
    'Give it more width, or set text-fit="shrink".',
  );
}

function placeLine(
  context: Context,
  prepared: Prepared,
  line: Line,
  values: readonly Value[],
  box: LineBox,
): void {
  const { canvas, typesetter } = context;
  const { text } = prepared;
  for (const { at, mark } of prepared.marks) {
    if (at < line.start || (at >= line.next && line.next < text.length)) continue;
    if (typeof mark === 'string') context.anchor(mark, box.baseline - prepared.look.above);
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
  if (box.tagger || annotated || prepared.runs.some(({ around }) => around.link)) {
    // Annotations belong to the page, which will have left by then, so they go where the reserved widths put them.
    const start = canvas.checkpoint();
    const guesses = here.map((value, index) => (isLate(value) ? guessFor(prepared, index) : value));
    setLine(canvas, typesetter, prepared, line, padded(guesses, kept), box);
    canvas.items.length = start.items;
    if (box.tagger) late.layer.items = late.set(guesses).items;
  }
  canvas.items.push(late.layer);
  canvas.marks.push({ kind: 'late', line: late });
}

function guessFor({ atoms }: Prepared, index: number): string {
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

/** Made apart from its caller, so that it keeps nothing of the page alive. */
function lateLine(
  typesetter: Typesetter,
  prepared: Prepared,
  line: Line,
  values: readonly Value[],
  { x, baseline, width, origin, tagger }: LineBox,
  widths: Widths,
): LateLine {
  return {
    layer: { kind: 'layer', x, y: baseline, transform: undefined, items: [] },
    shape: [prepared, line.start, line.end, width, ...values.filter((value) => typeof value !== 'string')],
    values,
    set(known) {
      const canvas = new Canvas();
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
  context: Context,
  paragraph: Paragraph,
  style: Style,
  extent: Extent,
): number {
  const prepared = prepareParagraph(context, paragraph, context.lookOf(style, paragraph));
  context.canvas.trial(() => valuesOf(context, prepared, 1e4));
  return widthOf(prepared, extent) + 20 * EPSILON;
}
