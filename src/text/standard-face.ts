/** The 14 standard PDF fonts. They are never embedded, so only their metrics are needed. */

import { Encodings, Font, type IFontNames } from '@pdf-lib/standard-fonts';
import type { FaceMetrics, Glyph } from '../model/font.js';
import { INVISIBLE, SPACE, type ShapingOptions, type Typeface } from './typeface.js';

const SPACE_CODE = 32;
/** Widths of the spaces that these fonts lack, in thousandths of an em. */
const SPACE_WIDTHS: Readonly<Record<string, number>> = {
  '\u2002': 500,
  '\u2003': 1000,
  '\u2009': 200,
  '\u200a': 100,
  '\u202f': 200,
};
/** Hyphens and a minus that these fonts lack, each with the character that is drawn for it. */
const STAND_INS: Readonly<Record<string, string>> = { '\u2010': '-', '\u2011': '-', '\u2212': '\u2013' };

/** One of the 14 fonts that every PDF reader supplies, from Adobe's metrics. */
export class StandardFace implements Typeface {
  readonly format = 'standard';
  readonly unitsPerEm = 1000;
  readonly glyphCount = 256;
  readonly metrics: FaceMetrics;
  private readonly font: Font;
  private readonly codes = new Map<number, number>();
  private readonly glyphNames: string[] = [];

  constructor(readonly name: string) {
    const font = (this.font = Font.load(name as IFontNames));
    const encoding = name === 'Symbol' || name === 'ZapfDingbats' ? Encodings[name] : Encodings.WinAnsi;
    for (const codePoint of encoding.supportedCodePoints) {
      const glyph = encoding.encodeUnicodeCodePoint(codePoint);
      if (font.getWidthOfGlyph(glyph.name) === undefined) continue;
      this.codes.set(codePoint, glyph.code);
      this.glyphNames[glyph.code] = glyph.name;
    }
    for (const [missing, standIn] of Object.entries(STAND_INS)) {
      const code = this.codes.get(standIn.charCodeAt(0));
      if (code !== undefined && !this.codes.has(missing.charCodeAt(0)))
        this.codes.set(missing.charCodeAt(0), code);
    }
    // The metrics give the height of "d" as the ascent, which leaves no room for accents.
    this.metrics = {
      ascent: 905,
      descent: 212,
      lineGap: 33,
      capHeight: font.CapHeight ?? 700,
      xHeight: font.XHeight ?? 500,
      underlinePosition: -font.UnderlinePosition,
      underlineThickness: font.UnderlineThickness,
      italicAngle: font.ItalicAngle,
      box: font.FontBBox,
    };
  }

  has(codePoint: number): boolean {
    return this.codes.has(codePoint);
  }

  glyphFor(codePoint: number): number {
    return this.codes.get(codePoint) ?? 0;
  }

  advance(glyph: number): number {
    return this.font.getWidthOfGlyph(this.glyphNames[glyph] ?? 'space') ?? 0;
  }

  shape(whole: string, start: number, end: number, { rtl }: ShapingOptions): Glyph[] {
    const glyphs: { -readonly [K in keyof Glyph]: Glyph[K] }[] = [];
    for (const { 0: text, index: cluster } of whole.slice(start, end).matchAll(/.\p{M}*/gsu)) {
      const composed = this.has(text.charCodeAt(0)) && text.length === 1 ? text : text.normalize('NFC');
      if (INVISIBLE.test(composed.charAt(0))) continue;
      const shown = rtl ? mirrored(composed) : composed;
      const id = SPACE.test(text) ? SPACE_CODE : (this.codes.get(shown.codePointAt(0)!) ?? 0x3f);
      glyphs.push({ id, advance: SPACE_WIDTHS[text] ?? this.advance(id), dx: 0, dy: 0, text, cluster });
    }
    if (rtl) glyphs.reverse();
    for (let index = 1; index < glyphs.length; index++) {
      const [left, right] = [glyphs[index - 1]!, glyphs[index]!];
      left.advance +=
        this.font.getXAxisKerningForPair(this.glyphNames[left.id]!, this.glyphNames[right.id]!) ?? 0;
    }
    return glyphs;
  }

  subset(): Uint8Array {
    throw new Error('A standard font has no font program.');
  }
}

function mirrored(character: string): string {
  const pairs = '()[]{}<>«»‹›';
  const index = pairs.indexOf(character);
  return index < 0 ? character : pairs.charAt(index ^ 1);
}
