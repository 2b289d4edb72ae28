/**
 * Draws one line: cuts it into fragments, applies tabs, leaders, alignment, justification and bidirectional order,
 * and adds the items to the canvas.
 */

import { fade } from '../../model/color.js';
import type { Glyph } from '../../model/font.js';
import type { TextItem } from '../../model/items.js';
import type { Origin } from '../../model/origin.js';
import type { Style } from '../../model/style.js';
import { reorder } from '../../text/bidi.js';
import type { Shaper } from '../../text/shaper.js';
import type { PageCanvas } from '../canvas.js';
import { nextTabStop, type TextLine } from './break-lines.js';
import { isControl, prepare, runAt, type PreparedText, type SpanStyle } from './runs.js';
import type { Typesetter } from './typesetter.js';

/** A replaced element in a line: its size with margins, and how far it hangs below the baseline. */
export interface InlineBox {
  readonly width: number;
  readonly height: number;
  readonly drop: number;
  draw(canvas: PageCanvas, x: number, y: number): void;
}

/** Text that takes this width however short it is. */
export interface PaddedText {
  readonly padded: string;
  readonly width: number;
}

/**
 * What an atom prints on this page: the text of a page number, total or reference, or a replaced element. A leader
 * has no value.
 */
export type AtomValue = string | InlineBox | undefined;

/** The part of a run that lies on one line: text, a replaced element, a tab or a leader. */
export interface LineFragment {
  readonly spanStyle: SpanStyle;
  readonly level: number;
  width: number;
  x?: number;
  /** Set where its text is smaller than its style says. */
  scale?: number;
  readonly text?: {
    readonly value: string;
    readonly font: Shaper;
    readonly glyphs: readonly Glyph[] | undefined;
  };
  readonly replaced?: InlineBox;
  /** A tab or leader, which fills its width with `pattern`. */
  readonly filler?: 'tab' | 'leader';
  pattern?: string | undefined;
}

/** Draws the fragments of a line by calling `draw`, with PDF/UA structure tags around them. */
export interface FragmentTagger {
  draw(
    canvas: PageCanvas,
    fragments: readonly LineFragment[],
    line: TextLine,
    draw: (fragment: LineFragment) => void,
  ): void;
}

/** Where a line is drawn. */
export interface LineBox {
  readonly x: number;
  readonly baseline: number;
  readonly width: number;
  readonly origin: Origin;
  readonly tagger?: FragmentTagger | undefined;
}

/** An amount that needs less than this share of its size sticks out of its place instead. */
const SMALLEST_AMOUNT = 0.3;

/** The share of a line's free width that lies to its left. */
export function leftShare({ textAlign, direction }: Style): number {
  if (textAlign === 'left' || textAlign === 'right' || textAlign === 'center')
    return textAlign === 'left' ? 0 : textAlign === 'right' ? 1 : 0.5;
  return (textAlign === 'end') === (direction === 'ltr') ? 1 : 0;
}

function fragmentsOf(
  typesetter: Typesetter,
  prepared: PreparedText,
  start: number,
  end: number,
  values: readonly (AtomValue | PaddedText)[],
): LineFragment[] {
  const { text, runs, atoms } = prepared;
  const fragments: LineFragment[] = [];
  for (
    let index = runAt(runs, start);
    index < runs.length && runs[index]!.start < end && start < end;
    index++
  ) {
    const run = runs[index]!;
    const { spanStyle, level, font } = run;
    const value = values[run.atom];
    if (typeof value === 'string') {
      fragments.push(...textFragments(typesetter, value, spanStyle, level));
    } else if (value && 'padded' in value) {
      const own = textFragments(typesetter, value.padded, spanStyle, level);
      fragments.push(...own, { spanStyle, level, width: Math.max(0, value.width - totalWidth(own)) });
    } else if (value) {
      fragments.push({ spanStyle, level, width: value.width, replaced: value });
    } else if (run.atom >= 0) {
      const { node } = atoms[run.atom]!;
      fragments.push({
        spanStyle,
        level,
        width: 0,
        filler: 'leader',
        pattern: node.kind === 'leader' ? node.pattern : undefined,
      });
    } else if (isControl(text, run)) {
      fragments.push({ spanStyle, level, width: 0, filler: 'tab' });
    } else {
      const [from, to] = [Math.max(start, run.start), Math.min(end, run.end)];
      const { fontSize, letterSpacing } = spanStyle.look.style;
      const part = text.slice(from, to);
      const simple = level % 2 === 0 ? font.measure(part) : -1;
      const glyphs =
        simple < 0
          ? inReadingOrderForCopying(font.shape(text, from, to, level % 2 === 1, run.script), level)
          : undefined;
      const units = glyphs?.reduce((sum, glyph) => sum + glyph.advance, 0) ?? simple;
      const spaced = glyphs?.filter((glyph) => glyph.text && glyph.advance > 0).length ?? part.length;
      const width = (units * fontSize) / font.face.unitsPerEm + spaced * letterSpacing;
      fragments.push({ spanStyle, level, width, text: { value: part, font, glyphs } });
    }
  }
  return fragments;
}

/**
 * PDF readers reverse right-to-left text character by character when copying, so the letters of a ligature are
 * stored backwards.
 */
function inReadingOrderForCopying(glyphs: readonly Glyph[], level: number): readonly Glyph[] {
  if (level % 2 === 0) return glyphs;
  return glyphs.map((glyph) =>
    glyph.text.length > 1 ? { ...glyph, text: [...glyph.text].reverse().join('') } : glyph,
  );
}

/** Text that was not part of the paragraph when it was prepared, such as a page number or a hyphen. */
function textFragments(
  typesetter: Typesetter,
  value: string,
  spanStyle: SpanStyle,
  level: number,
): LineFragment[] {
  const { font, scale, style } = spanStyle.look;
  const units = style.textTransform === 'none' ? font.measure(value) : -1;
  if (units >= 0)
    return [
      {
        spanStyle,
        level,
        width: units * scale + value.length * style.letterSpacing,
        text: { value, font, glyphs: undefined },
      },
    ];
  const own = prepare(typesetter, [value], spanStyle.look);
  // The text is ordered by itself, as a bidirectional isolate is.
  const floor = level - (level % 2);
  return fragmentsOf(typesetter, own, 0, own.text.length, []).map((part) => ({
    ...part,
    spanStyle,
    level: Math.max(level, floor + part.level),
  }));
}

export function textWidth(typesetter: Typesetter, value: string, spanStyle: SpanStyle): number {
  return totalWidth(textFragments(typesetter, value, spanStyle, 0));
}

const totalWidth = (fragments: readonly LineFragment[]): number =>
  fragments.reduce((sum, fragment) => sum + fragment.width, 0);
const spacesIn = ({ text }: LineFragment): number => (text ? text.value.split(' ').length - 1 : 0);

/** Gives each tab the width that aligns the text after it at its stop. */
function widenTabs(
  typesetter: Typesetter,
  fragments: readonly LineFragment[],
  style: Style,
  indent: number,
): void {
  let x = indent;
  fragments.forEach((fragment, index) => {
    if (fragment.filler === 'tab') {
      const stop = nextTabStop(style, x);
      const next = fragments.findIndex((other, place) => place > index && other.filler === 'tab');
      const column = fragments.slice(index + 1, next < 0 ? undefined : next);
      const fraction = /[.,]\d*\D*$/.exec(column.at(-1)?.text?.value ?? '')?.[0];
      const after =
        stop.align === 'decimal' && fraction ? textWidth(typesetter, fraction, column.at(-1)!.spanStyle) : 0;
      const before =
        stop.align === 'left'
          ? 0
          : stop.align === 'center'
            ? totalWidth(column) / 2
            : totalWidth(column) - after;
      fragment.width = Math.max(0, stop.position - x - before);
      fragment.pattern = stop.leader;
    }
    x += fragment.width;
  });
}

/** Draws one line, and returns by how much it is too wide at its full size. May throw a `Pending`. */
export function setLine(
  canvas: PageCanvas,
  typesetter: Typesetter,
  prepared: PreparedText,
  line: TextLine,
  values: readonly (AtomValue | PaddedText)[],
  box: LineBox,
): number {
  const { style } = prepared.look;
  const fragments = fragmentsOf(typesetter, prepared, line.start, line.end, values);
  const last = fragments.at(-1);
  if (line.ending === 'hyphen' && last)
    fragments.push(...textFragments(typesetter, '-', last.spanStyle, last.level));
  const tabbed = fragments.some(({ filler }) => filler === 'tab');
  if (tabbed) widenTabs(typesetter, fragments, style, line.indent);

  const lack = totalWidth(fragments) + line.indent - box.width;
  if (line.tooWide && lack > 0) scaleDown(fragments, box.width - line.indent);
  const excess = line.tooWide ? totalWidth(fragments) + line.indent - box.width : lack;
  const leaders = fragments.filter(({ filler }) => filler === 'leader');
  const justified = style.textAlign === 'justify' && line.ending !== 'end' && !tabbed && leaders.length === 0;
  const spaces = justified ? fragments.reduce((sum, fragment) => sum + spacesIn(fragment), 0) : 0;
  // Text without spaces, as in Chinese, is justified between its characters.
  const gaps = justified && spaces === 0 && line.ending === 'space' ? wideGapsIn(fragments) : 0;
  const free = Math.max(0, -excess);
  for (const leader of leaders) leader.width = free / leaders.length;
  const spacing = { word: spaces > 0 ? free / spaces : 0, letter: gaps > 0 ? free / gaps : 0 };
  const left = leaders.length + spaces + gaps > 0 && excess <= 0 ? 0 : -excess * leftShare(style);

  let x = box.x + left + (style.direction === 'ltr' ? line.indent : 0);
  for (const fragment of fragments.some(({ level }) => level > 0) ? reorder(fragments) : fragments) {
    if (spaces > 0) fragment.width += spacesIn(fragment) * spacing.word;
    if (gaps > 0) fragment.width += [...(fragment.text?.value ?? '')].length * spacing.letter;
    fragment.x = x;
    x += fragment.width;
  }
  // Fragments are drawn in reading order, since most PDF readers copy text in the order in which it is drawn.
  if (box.tagger)
    box.tagger.draw(canvas, fragments, line, (part) => draw(canvas, typesetter, part, part.x!, box, spacing));
  else for (const fragment of fragments) draw(canvas, typesetter, fragment, fragment.x!, box, spacing);
  return lack;
}

function scaleDown(fragments: readonly LineFragment[], width: number): void {
  const scale = Math.max(SMALLEST_AMOUNT, width / totalWidth(fragments));
  for (const fragment of fragments) {
    fragment.width *= scale;
    fragment.scale = scale;
  }
}

/** The number of gaps between characters if the line has Chinese or Japanese text, and else 0. */
function wideGapsIn(fragments: readonly LineFragment[]): number {
  const text = fragments.map((fragment) => fragment.text?.value ?? '').join('');
  return /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u.test(text) ? [...text].length - 1 : 0;
}

function draw(
  canvas: PageCanvas,
  typesetter: Typesetter,
  fragment: LineFragment,
  x: number,
  box: LineBox,
  spacing: { word: number; letter: number },
): void {
  const { spanStyle, width, replaced, pattern } = fragment;
  const { look, background, link } = spanStyle;
  const y = box.baseline - spanStyle.rise;
  const [top, height] = replaced
    ? [y + replaced.drop - replaced.height, replaced.height]
    : [y - look.above, look.above + look.below];
  if (background) canvas.items.push({ kind: 'fill', x, y: top, width, height, color: background, radius: 0 });
  if (link) canvas.marks.push({ kind: 'link', x, y: top, width, height, ...link });
  if (replaced) return replaced.draw(canvas, x, top);
  if (fragment.text?.value) canvas.items.push(textItem(fragment, x, y, box.origin, spacing));
  if (pattern?.trim()) {
    // Repeats fall on a grid, so that the dots of neighbouring lines align.
    const gap = pattern === '.' ? look.style.fontSize * 0.12 : 0;
    const step = textWidth(typesetter, pattern, spanStyle) + gap;
    const margin = look.style.fontSize * 0.2;
    const first = Math.ceil((x + margin - box.x) / step);
    const count = step > 0.1 ? Math.floor((x + width - margin - box.x) / step) - first : 0;
    let at = box.x + first * step;
    for (const part of count > 0 ? textFragments(typesetter, pattern.repeat(count), spanStyle, 0) : []) {
      canvas.items.push({
        ...textItem(part, at, y, box.origin, { word: 0, letter: gap }),
        width: part.width + gap * count,
      });
      at += part.width;
    }
  }
  if (look.style.textDecoration && width > 0) decorate(canvas, spanStyle, x, y, width);
}

function textItem(
  { text, spanStyle, width, scale = 1 }: LineFragment,
  x: number,
  y: number,
  origin: Origin,
  spacing: { word: number; letter: number },
): TextItem {
  const { style, color } = spanStyle.look;
  const { value, glyphs, font } = text!;
  return {
    kind: 'text',
    x,
    y,
    width,
    text: value,
    glyphs,
    font,
    size: style.fontSize * scale,
    color,
    letterSpacing: style.letterSpacing * scale + spacing.letter,
    wordSpacing: spacing.word,
    origin,
  };
}

/** Draws `text-decoration`: a line under, over or through the text. */
function decorate(canvas: PageCanvas, { look }: SpanStyle, x: number, baseline: number, width: number): void {
  const { underline, overline, lineThrough, style, color } = look.style.textDecoration!;
  const { underlinePosition, underlineThickness, xHeight, capHeight } = look.font.face.metrics;
  const thickness =
    Math.max(underlineThickness * look.scale, look.style.fontSize / 24) * (style === 'double' ? 3 : 1);
  const border = { width: thickness, style, color: color ? fade(color, look.style.opacity) : look.color };
  const below = Math.max(underlinePosition * look.scale, look.style.fontSize / 10) + thickness / 2;
  const offsets = [
    underline && below,
    overline && -capHeight * look.scale - below,
    lineThrough && -0.55 * xHeight * look.scale,
  ];
  for (const offset of offsets) {
    if (offset !== false)
      canvas.items.push({ kind: 'stroke', x, y: baseline + offset, width, height: 0, border, radius: 0 });
  }
}
