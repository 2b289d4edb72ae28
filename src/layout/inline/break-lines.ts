/** Breaks prepared text into lines, with tab stops and hyphenation. An amount of money or a number is never split. */

import { amountAround, amountsIn, type TextRange } from '../../base/amounts.js';
import type { Style, TabStop } from '../../model/style.js';
import { EPSILON } from '../../model/units.js';
import { chosenBreaks, hyphenationPoints } from '../../text/breaks.js';
import { runAt, type PreparedText } from './runs.js';

/** One line, as indexes into the paragraph's text. */
export interface TextLine {
  readonly start: number;
  /** Without the spaces that hang at its end. */
  readonly end: number;
  /** Where the next line starts. */
  readonly next: number;
  readonly indent: number;
  /** `word` is a break where the language allows none; `end` is a line break or the paragraph's end. */
  readonly ending: 'space' | 'hyphen' | 'word' | 'end';
  /** It is one amount that is wider than the line, and has to be set smaller. */
  readonly tooWide?: boolean;
}

/**
 * The kinds of break before a character. A word that is too long may still break at `NONE`, but nothing breaks
 * `IN_AMOUNT`.
 */
const [NONE, ALLOWED, WITH_HYPHEN, IN_AMOUNT] = [0, 1, 2, 3];
const [TAB, NEWLINE, SPACE, SOFT_HYPHEN] = [9, 10, 32, 0xad];
const DEFAULT_TAB = 36;
/** Automatic hyphenation must leave more characters than this for a paragraph's last line. */
const SHORTEST_LAST_LINE = 5;
/** Absorbs the rounding of 32-bit advances. */
const SLACK = 10 * EPSILON;

export function nextTabStop({ tabStops }: Style, x: number): TabStop {
  const position = (Math.floor(x / DEFAULT_TAB + EPSILON) + 1) * DEFAULT_TAB;
  return (
    tabStops.find((stop) => stop.position > x + EPSILON) ?? { position, align: 'left', leader: undefined }
  );
}

/** For a later warning: a language in the paragraph that has no hyphenation patterns. */
export const unhyphenated = new WeakMap<PreparedText, string>();

/** The kind of break before each character. It is worked out only once a line has to wrap. */
function breaksOf(prepared: PreparedText): Uint8Array {
  if (prepared.breaks) return prepared.breaks;
  const { text, runs } = prepared;
  const breaks = new Uint8Array(text.length + 1);
  for (const at of chosenBreaks(text, prepared.look.style.lang, prepared.look.onLineBreaks))
    breaks[at] = text.charCodeAt(at - 1) === SOFT_HYPHEN ? WITH_HYPHEN : ALLOWED;
  for (const { start, end, spanStyle } of runs) {
    const { hyphens, whiteSpace, lang } = spanStyle.look.style;
    if (whiteSpace === 'nowrap' || whiteSpace === 'pre') breaks.fill(NONE, start + 1, end);
    else if (hyphens === 'none')
      for (let at = start + 1; at <= end; at++) breaks[at] = breaks[at] === WITH_HYPHEN ? NONE : breaks[at]!;
    else if (hyphens === 'auto') {
      const found = hyphenationPoints(text.slice(start, end), lang);
      if (!found) unhyphenated.set(prepared, lang);
      // The end of a word is too little for a paragraph's last line.
      for (const at of found ?? [])
        if (text.length - start - at > SHORTEST_LAST_LINE) breaks[start + at] ||= WITH_HYPHEN;
    }
  }
  for (const amount of amountsIn(text)) forbidBreaksIn(amount, text, breaks);
  for (const known of prepared.formatted) forbidBreaksIn(amountAround(text, known), text, breaks);
  return (prepared.breaks = breaks);
}

/** Forbids breaks inside an amount, and between it and the punctuation after it. */
function forbidBreaksIn({ start, end }: TextRange, text: string, breaks: Uint8Array): void {
  const punctuation = /^[.,;:!?)]{1,2}(?=\s|$)/.exec(text.slice(end, end + 3))?.[0] ?? '';
  breaks.fill(IN_AMOUNT, start + 1, end + punctuation.length);
  // In "Fee - $5", the dash may be no sign, but would read as one at the start of a line.
  if (breaks[start] === ALLOWED && /^ [-–] $/.test(text.slice(start - 1, start + 2))) breaks[start] = NONE;
}

function trimmed(text: string, start: number, end: number): number {
  while (end > start && text.charCodeAt(end - 1) === SPACE) end--;
  return end;
}

function hyphenWidth({ runs }: PreparedText, at: number): number {
  const { font, scale } = runs[runAt(runs, at - 1)]!.spanStyle.look;
  return Math.max(0, font.measure('-')) * scale;
}

/** The line that begins at `start`. It takes as much as fits, as browsers do. May throw a `Pending`. */
export function breakLine(prepared: PreparedText, start: number, width: number): TextLine {
  const { text, advances } = prepared;
  const { style } = prepared.look;
  const indent = (start === 0) !== style.hangingIndent ? style.textIndent : 0;
  const wraps = style.whiteSpace !== 'nowrap' && style.whiteSpace !== 'pre';
  let [x, at] = [indent, start];
  let open: { stop: TabStop; at: number; x: number } | undefined;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === NEWLINE) break;
    if (code === TAB) {
      if (open) {
        const end = open.stop.position + (open.stop.align === 'center' ? (x - open.x) / 2 : 0);
        x += advances[open.at] = Math.max(0, Math.min(end, width) - x);
      }
      const stop = nextTabStop(style, x);
      // A stop that is not flush left takes its room when the text at it has been measured.
      open = stop.align === 'left' ? undefined : { stop, at, x };
      advances[at] = stop.align === 'left' ? stop.position - x : 0;
    }
    x += advances[at]!;
    if (wraps && x > width + SLACK && code !== SPACE && advances[at]! > 0)
      return wrap(prepared, start, at, x - advances[at]!, width, indent);
  }
  return { start, end: trimmed(text, start, at), next: at + 1, indent, ending: 'end' };
}

/** Ends a line at the last break before character `overflow`, which starts at `x` and does not fit. */
function wrap(
  prepared: PreparedText,
  start: number,
  overflow: number,
  x: number,
  width: number,
  indent: number,
): TextLine {
  const { text, advances } = prepared;
  const breaks = breaksOf(prepared);
  for (let at = overflow, edge = x; at > start; edge -= advances[--at]!) {
    if (breaks[at] === ALLOWED)
      return { start, end: trimmed(text, start, at), next: at, indent, ending: 'space' };
    if (breaks[at] === WITH_HYPHEN && edge + hyphenWidth(prepared, at) <= width + SLACK)
      return { start, end: at, next: at, indent, ending: 'hyphen' };
  }
  // The word is wider than the line. It breaks between clusters, and at least one of them is taken.
  const startsCluster = (at: number): boolean => advances[at]! > 0 && !/^\p{M}/u.test(text.charAt(at));
  let end = overflow;
  while (end > start && (breaks[end] === IN_AMOUNT || !startsCluster(end))) end--;
  const tooWide = end === start && startsAmount(prepared, start, overflow);
  if (end === start) {
    const goesOn = (at: number): boolean => breaks[at] === IN_AMOUNT || !startsCluster(at);
    for (end = overflow + 1; end < text.length && text[end] !== '\n' && goesOn(end);) end++;
  }
  let next = end;
  while (text.charCodeAt(next) === SPACE) next++;
  if (breaks[end + 1] === IN_AMOUNT) end = trimmed(text, start, end);
  if (next === text.length || text[next] === '\n')
    return { start, end, next: next + 1, indent, ending: 'end', tooWide };
  return { start, end, next, indent, ending: next > end ? 'space' : 'word', tooWide };
}

/** Whether a line that has no place to break before `overflow` holds an amount. A total is a single character. */
function startsAmount({ breaks, formatted }: PreparedText, start: number, overflow: number): boolean {
  return (
    breaks!.subarray(start + 1, overflow + 2).includes(IN_AMOUNT) ||
    formatted.some((amount) => amount.start === overflow)
  );
}

/** The width of the longest line, or of the longest piece that cannot break. May throw a `Pending`. */
export function widthOf(prepared: PreparedText, extent: 'min' | 'max'): number {
  const { text, advances } = prepared;
  const { style } = prepared.look;
  const breaks =
    extent === 'min' && style.whiteSpace !== 'nowrap' && style.whiteSpace !== 'pre'
      ? breaksOf(prepared)
      : undefined;
  const indent = Math.max(0, style.textIndent);
  let [widest, x] = [0, indent];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === NEWLINE || breaks?.[at] === ALLOWED) x = indent;
    x = code === TAB ? nextTabStop(style, x).position : x + advances[at]!;
    if (code !== SPACE) widest = Math.max(widest, x);
  }
  return widest;
}
