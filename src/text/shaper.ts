/** Turns text into glyphs and widths, with a fast path that spares most text a call to HarfBuzz. */

import { BoundedCache } from '../base/cache.js';
import type { Font, Glyph } from '../model/font.js';
import { isSimpleScript, OTHER_SCRIPT, scriptOf } from './scripts.js';
import { SPACE, type Typeface } from './typeface.js';

/** The lookup tables have a slot for each character of Latin, Greek and Cyrillic, then of punctuation and symbols. */
const LETTERS_END = 0x530;
const SYMBOLS_START = 0x1e00;
const SYMBOLS_END = 0x2300;
const SLOTS = LETTERS_END + SYMBOLS_END - SYMBOLS_START;
const NEEDS_SHAPING = /[\p{M}\p{C}\p{Zl}\p{Zp}\u2044]/u;

/** In place of a width in the tables: not yet measured (`UNKNOWN`), or in need of full shaping (`COMPLEX`). */
const UNKNOWN = -32768;
const COMPLEX = -32767;
const NO_LIGATURES = ['-liga', '-clig', '-calt'];
/** Letters on either side that HarfBuzz looks at to decide how a run joins. */
const CONTEXT = 4;

function slotOf(code: number): number {
  if (code < LETTERS_END) return code;
  // Slot 0 is a control character, and so never simple.
  return code >= SYMBOLS_START && code < SYMBOLS_END ? code - SYMBOLS_START + LETTERS_END : 0;
}

export interface ShaperOptions {
  readonly lang: string;
  readonly features: readonly string[];
  readonly ligatures: boolean;
  /** Imitate bold, or italic, for a family that has no such face. */
  readonly embolden: boolean;
  readonly slant: boolean;
}

/**
 * Measures and shapes text in one font. Most text is simple: each character is one glyph, and only pairs kern.
 * It is measured from tables, which are filled by shaping each character and each pair the first time it is met.
 */
export class Shaper implements Font {
  readonly embolden: boolean;
  readonly slant: boolean;
  private readonly glyphs = new Uint16Array(SLOTS);
  private readonly advances = new Int16Array(SLOTS).fill(UNKNOWN);
  /** A character's advance less its glyph's own, as for a thin space drawn with the ordinary one. */
  private readonly extras = new Int16Array(SLOTS);
  private readonly kerning = new Array<Int16Array | undefined>(SLOTS).fill(undefined);
  private readonly shaped = new BoundedCache<string, readonly Glyph[]>(20_000, (glyphs) => glyphs.length + 2);

  constructor(
    readonly face: Typeface,
    private readonly options: ShaperOptions,
  ) {
    this.embolden = options.embolden;
    this.slant = options.slant;
  }

  /** The width of `text` in font units, or -1 if it is not simple. */
  measure(text: string): number {
    const { advances, kerning } = this;
    let width = 0;
    let row: Int16Array | undefined;
    for (let index = 0; index < text.length; index++) {
      const slot = slotOf(text.charCodeAt(index));
      let advance = advances[slot]!;
      if (advance <= COMPLEX) {
        if (advance === UNKNOWN) advance = this.learnCharacter(text.charAt(index), slot);
        if (advance === COMPLEX) return -1;
      }
      let kern = row ? row[slot]! : 0;
      if (kern <= COMPLEX) {
        if (kern === UNKNOWN) kern = row![slot] = this.learnPair(text.slice(index - 1, index + 1));
        if (kern === COMPLEX) return -1;
      }
      width += advance + kern;
      row = kerning[slot];
    }
    return width;
  }

  /** The glyph of a character of simple text that has been measured. */
  glyphOf(code: number): number {
    return this.glyphs[slotOf(code)]!;
  }

  /** How far a character's advance differs from its glyph's own, with its kerning against `next` (0 at the end). */
  adjustment(code: number, next: number): number {
    const slot = slotOf(code);
    return this.extras[slot]! + (next === 0 ? 0 : this.kerning[slot]![slotOf(next)]!);
  }

  /** The advance of a character of simple text, with its kerning against `next` (0 at the end). */
  advance(code: number, next: number): number {
    const slot = slotOf(code);
    return this.advances[slot]! + (next === 0 ? 0 : this.kerning[slot]![slotOf(next)]!);
  }

  /** Shapes a part of `text` in full. */
  shape(
    text: string,
    start: number,
    end: number,
    rtl: boolean,
    script: string | undefined,
  ): readonly Glyph[] {
    const context = isSimpleScript(script) ? 0 : CONTEXT;
    const from = Math.max(0, start - context);
    const part = text.slice(from, end + context);
    const key = `${rtl ? 'r' : 'l'}${script}:${start - from}:${end - from}:${part}`;
    return (
      this.shaped.get(key) ?? this.shaped.set(key, this.run(part, start - from, end - from, rtl, script))
    );
  }

  private run(text: string, start: number, end: number, rtl: boolean, script: string | undefined): Glyph[] {
    const { lang, features, ligatures } = this.options;
    return this.face.shape(text, start, end, {
      rtl,
      lang,
      script: script === OTHER_SCRIPT ? undefined : (script ?? 'Latn'),
      features: isSimpleScript(script) && !ligatures ? [...features, ...NO_LIGATURES] : features,
    });
  }

  /** Shapes one character, enters it in the tables, and returns its advance or `COMPLEX`. */
  private learnCharacter(character: string, slot: number): number {
    const script = scriptOf(character);
    const known = this.face.has(character.charCodeAt(0)) || SPACE.test(character);
    const simple =
      slot !== 0 &&
      known &&
      !this.options.ligatures &&
      isSimpleScript(script) &&
      !NEEDS_SHAPING.test(character);
    const [glyph, second] = simple ? this.run(character, 0, 1, false, script) : [];
    if (!glyph?.id || second || glyph.dx || glyph.dy || glyph.advance > 32_767)
      return (this.advances[slot] = COMPLEX);
    this.glyphs[slot] = glyph.id;
    this.extras[slot] = glyph.advance - this.face.advance(glyph.id);
    this.kerning[slot] = new Int16Array(SLOTS).fill(UNKNOWN);
    return (this.advances[slot] = glyph.advance);
  }

  /** Shapes two characters, and returns their kerning, or `COMPLEX` if they change each other in another way. */
  private learnPair(pair: string): number {
    const [leftSlot, rightSlot] = [slotOf(pair.charCodeAt(0)), slotOf(pair.charCodeAt(1))];
    const script = scriptOf(pair.charAt(0)) ?? scriptOf(pair.charAt(1));
    const [left, right, third] = this.run(pair, 0, 2, false, script);
    if (third || left?.id !== this.glyphs[leftSlot] || right?.id !== this.glyphs[rightSlot]) return COMPLEX;
    // A font's old `kern` table is applied half to each glyph, which comes to the same.
    const shifted = right!.advance - this.advances[rightSlot]!;
    if (left!.dx || left!.dy || right!.dy || right!.dx !== shifted) return COMPLEX;
    return left!.advance - this.advances[leftSlot]! + shifted;
  }
}
