/**
 * Prepares a paragraph for line breaking: flattens its spans into one string, divides that into runs of one style,
 * font, direction and script, and measures each character.
 */

import type { TextRange } from '../../base/amounts.js';
import type { Color } from '../../model/color.js';
import type {
  GraphicNode,
  Inline,
  InlineContent,
  Leader,
  MergedValue,
  PageValue,
  Reference,
  Tally,
  Total,
} from '../../model/nodes.js';
import type { Origin } from '../../model/origin.js';
import type { Role } from '../../model/tags.js';
import { CLUSTER } from '../../text/breaks.js';
import { scriptOf } from '../../text/scripts.js';
import type { Shaper } from '../../text/shaper.js';
import { titleOfCounter, type NumberedTitle } from '../title-numbering.js';
import { levelsOf } from './bidi-levels.js';
import type { TextLook, Typesetter } from './typesetter.js';

/**
 * Inline content that is not plain text. It stands in the text as one character, whose width is settled each time
 * the paragraph is laid out.
 */
export type Atom = PageValue | Reference | Total | Leader | GraphicNode;

/** The formatting that some text gets from the spans around it. */
export interface SpanStyle {
  readonly look: TextLook;
  /** How far the text is raised above the line's baseline. */
  readonly rise: number;
  readonly background: Color | undefined;
  readonly link: { readonly href: string; readonly origin: Origin } | undefined;
  readonly role: Role | undefined;
}

/** Text in one style, font, direction and script; or one atom, tab or line break. */
export interface TextRun {
  readonly start: number;
  end: number;
  readonly spanStyle: SpanStyle;
  readonly font: Shaper;
  /** The bidirectional embedding level, which is odd for right-to-left text. */
  readonly level: number;
  script: string | undefined;
  /** Its place among the paragraph's atoms, or -1. */
  readonly atom: number;
}

/** A paragraph's text, divided into runs and measured. It depends on no page and no width. */
export interface PreparedText {
  readonly look: TextLook;
  readonly text: string;
  readonly runs: readonly TextRun[];
  /** By character: its cluster's width if it starts one, else 0. */
  readonly advances: Float32Array;
  readonly atoms: readonly { readonly node: Atom; readonly at: number; readonly spanStyle: SpanStyle }[];
  /** The tallies and ids in the text, each with its position. */
  readonly marks: readonly {
    readonly at: number;
    readonly mark: Tally | string;
    readonly title?: NumberedTitle | undefined;
  }[];
  /** Characters that no font has. */
  readonly missing: readonly string[];
  /** The text holds a reference, so it cannot be reused for another document. */
  readonly refers: boolean;
  /** Where formatted amounts and totals stand. Other amounts are found in the text, if a line has to break. */
  readonly formatted: readonly TextRange[];
  /** The kind of break before each character, filled in when a line first has to wrap. */
  breaks: Uint8Array | undefined;
}

const PLACEHOLDERS = { graphic: '\ufffc', leader: '_' } as const;
const NO_VALUES: readonly MergedValue[] = [];
const SUPERSCRIPT_RISE = 0.35;
const SUBSCRIPT_DROP = 0.16;

/** A part of the text in one style, before it is divided by font, direction and script. */
interface Piece {
  readonly start: number;
  readonly end: number;
  readonly spanStyle: SpanStyle;
  readonly atom: number;
}

function normalize(text: string, { transform }: TextLook): string {
  const lines = text.replace(/\r\n?|[\v\f\u0085\u2028\u2029]/g, '\n');
  return transform ? transform(lines) : lines;
}

/**
 * Maps a range of `item` into the paragraph's text, where the item lies from `from` to `to`. Normalizing may have
 * changed its length.
 */
function rangeInText(
  { start, end }: TextRange,
  item: string,
  from: number,
  to: number,
  look: TextLook,
): TextRange {
  if (to - from === item.length) return { start: from + start, end: from + end };
  const lengthTo = (at: number): number => normalize(item.slice(0, at), look).length;
  return { start: from + lengthTo(start), end: from + lengthTo(end) };
}

/**
 * Flattens and measures inline content. `known` gives the text of a reference whose target is known already. May
 * throw a `Pending`.
 */
export function prepare(
  typesetter: Typesetter,
  content: InlineContent,
  look: TextLook,
  known?: (reference: Reference) => string | undefined,
): PreparedText {
  let text = '';
  let refers = false;
  const pieces: Piece[] = [];
  const atoms: PreparedText['atoms'][number][] = [];
  const marks: PreparedText['marks'][number][] = [];
  const values: TextRange[] = [];
  const formatted: TextRange[] = [];
  const add = (more: string, spanStyle: SpanStyle, atom = -1): void => {
    if (more !== '') pieces.push({ start: text.length, end: text.length + more.length, spanStyle, atom });
    text += more;
  };
  const visitAll = (items: InlineContent, spanStyle: SpanStyle): void => {
    const { merged = NO_VALUES } = items;
    for (let index = 0, next = 0; index < items.length; index++) {
      const [item, from] = [items[index]!, text.length];
      visit(item, spanStyle);
      for (; next < merged.length && merged[next]!.item === index; next++) {
        const value = merged[next]!;
        const range = rangeInText(value, item as string, from, text.length, spanStyle.look);
        values.push(range);
        if (value.kind === 'amount') formatted.push(range);
      }
    }
  };
  const visit = (item: Inline, spanStyle: SpanStyle): void => {
    const { style } = spanStyle.look;
    if (typeof item === 'string') return add(normalize(item, spanStyle.look), spanStyle);
    if (item.kind === 'tally') return void marks.push({ at: text.length, mark: item });
    if ((item.kind === 'span' || item.kind === 'graphic') && item.id !== undefined)
      marks.push({
        at: text.length,
        mark: item.id,
        title: item.kind === 'span' ? titleOfCounter(item) : undefined,
      });
    if (item.kind === 'span') {
      const own = item.declared.resolve(style, 0);
      const inner = typesetter.lookOf(own);
      const link = item.href === undefined ? spanStyle.link : { href: item.href, origin: item };
      const inside = {
        look: inner,
        rise: spanStyle.rise + riseOf(inner, spanStyle.look),
        background: own.background ?? spanStyle.background,
        link,
        role: spanStyle.role === 'artifact' ? spanStyle.role : (own.role ?? spanStyle.role),
      };
      return visitAll(item.content, inside);
    }
    const linked =
      item.kind === 'ref' && !spanStyle.link
        ? { ...spanStyle, link: { href: `#${item.to}`, origin: item } }
        : spanStyle;
    const resolved = item.kind === 'ref' ? known?.(item) : undefined;
    refers ||= item.kind === 'ref';
    if (resolved !== undefined) return add(normalize(resolved, spanStyle.look), linked);
    atoms.push({ node: item, at: text.length, spanStyle: linked });
    if (item.kind === 'total') formatted.push({ start: text.length, end: text.length + 1 });
    // A digit, so that a value breaks and takes its direction as a number does.
    add(
      item.kind === 'graphic' || item.kind === 'leader' ? PLACEHOLDERS[item.kind] : '0',
      linked,
      atoms.length - 1,
    );
  };
  const outermost: SpanStyle = { look, rise: 0, background: undefined, link: undefined, role: undefined };
  visitAll(content, outermost);

  const missing: string[] = [];
  const levels = levelsOf(text, pieces, values, look.style.direction);
  // Like a tab, a leader parts the line: what comes before it stays at the start, whatever its script.
  if (levels)
    for (const { node, at, spanStyle } of atoms)
      if (node.kind === 'leader' && spanStyle.look.style.direction === look.style.direction)
        levels[at] = look.style.direction === 'rtl' ? 1 : 0;
  const runs = pieces.flatMap((piece) => splitIntoRuns(text, piece, levels, missing));
  return {
    look,
    text,
    runs,
    advances: measureRuns(text, runs),
    atoms,
    marks,
    missing,
    refers,
    formatted,
    breaks: undefined,
  };
}

function riseOf(inner: TextLook, outer: TextLook): number {
  const size = outer.style.fontSize;
  switch (inner.style.verticalAlign) {
    case 'super':
      return SUPERSCRIPT_RISE * size;
    case 'sub':
      return -SUBSCRIPT_DROP * size;
    case 'top':
      return outer.above - inner.above;
    case 'bottom':
      return inner.below - outer.below;
    case 'middle':
      return (outer.above - outer.below - inner.above + inner.below) / 2;
    default:
      return 0;
  }
}

/** Splits a piece wherever its font, direction or script changes. Adds characters that no font has to `missing`. */
function splitIntoRuns(
  text: string,
  { start, end, spanStyle, atom }: Piece,
  levels: Uint8Array | undefined,
  missing: string[],
): TextRun[] {
  const { stack, font: primary } = spanStyle.look;
  const part = text.slice(start, end);
  if (atom >= 0 || (!levels && primary.measure(part) >= 0)) {
    return [{ start, end, spanStyle, font: primary, level: levels?.[start] ?? 0, script: undefined, atom }];
  }
  const runs: TextRun[] = [];
  let open: TextRun | undefined;
  for (const { 0: whole, index } of part.matchAll(CLUSTER)) {
    const at = start + index;
    const alone = whole.startsWith('\n') || whole.startsWith('\t');
    const level = levels?.[at] ?? 0;
    const script = scriptOf(String.fromCodePoint(whole.codePointAt(0)!));
    const found = alone ? primary : stack.fontFor(whole);
    if (!found && !missing.includes(whole)) missing.push(whole);
    // A joiner keeps the font of the letter before it, so that the letters still join. So does a space in
    // right-to-left text, which PDF readers copy run by run.
    const follows =
      /^\p{Default_Ignorable_Code_Point}+$/u.test(whole) ||
      (whole === ' ' && level % 2 === 1 && open?.font.face.has(0x20));
    const font = open && follows ? open.font : (found ?? primary);
    if (
      open &&
      !alone &&
      open.font === font &&
      open.level === level &&
      (!script || !open.script || script === open.script)
    ) {
      open.end = at + whole.length;
      open.script ??= script;
    } else {
      runs.push(
        (open = {
          start: at,
          end: at + (alone ? 1 : whole.length),
          spanStyle,
          font,
          level,
          script,
          atom: -1,
        }),
      );
      if (alone && whole.length > 1)
        runs.push(
          ...splitIntoRuns(text, { start: at + 1, end: at + whole.length, spanStyle, atom }, levels, missing),
        );
      if (alone) open = undefined;
    }
  }
  return runs;
}

/** Whether a run is a tab or a line break. */
export function isControl(text: string, run: TextRun): boolean {
  return text[run.start] === '\n' || text[run.start] === '\t';
}

const SLAB_LENGTH = 2048;
let slab = { buffer: new ArrayBuffer(0), used: SLAB_LENGTH };

/**
 * A zeroed array, cut from a shared buffer. A buffer of its own costs more to make and collect than a short
 * paragraph does to measure.
 */
function allocateAdvances(length: number): Float32Array {
  if (length > SLAB_LENGTH / 4) return new Float32Array(length);
  if (slab.used + length >= SLAB_LENGTH) slab = { buffer: new ArrayBuffer(4 * SLAB_LENGTH), used: 0 };
  slab.used += length;
  return new Float32Array(slab.buffer, 4 * (slab.used - length), length);
}

function measureRuns(text: string, runs: readonly TextRun[]): Float32Array {
  const advances = allocateAdvances(text.length);
  for (const run of runs) {
    if (run.atom >= 0 || isControl(text, run)) continue;
    const { start, end, font, level } = run;
    const { fontSize, letterSpacing } = run.spanStyle.look.style;
    const scale = fontSize / font.face.unitsPerEm;
    if (level % 2 === 0 && font.measure(text.slice(start, end)) >= 0) {
      for (let at = start; at < end; at++) {
        advances[at] =
          font.advance(text.charCodeAt(at), at + 1 < end ? text.charCodeAt(at + 1) : 0) * scale +
          letterSpacing;
      }
    } else {
      for (const { cluster, advance, text: spelled } of font.shape(
        text,
        start,
        end,
        level % 2 === 1,
        run.script,
      )) {
        advances[start + cluster]! += advance * scale + (spelled && advance > 0 ? letterSpacing : 0);
      }
    }
  }
  return advances;
}

/** The index of the run that holds character `at`. */
export function runAt(runs: readonly TextRun[], at: number): number {
  let [low, high] = [0, runs.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (runs[middle]!.start <= at) low = middle;
    else high = middle - 1;
  }
  return low;
}
