/**
 * Tracks which glyphs of which fonts a file uses, and writes the font objects at its end. A character code is the
 * glyph's id, so text is encoded the same way in every file.
 */
import type { Face } from '../../model/font.js';
import { INVISIBLE, SPACE } from '../../text/typeface.js';
import type { PdfFile } from './file.js';
import { fontPartsOf, sharedFontPartsOf, thousandths } from './font-parts.js';
import { real } from './syntax.js';

/** Stands for a glyph that adds no text of its own. Readers that ignore ActualText skip it. */
export const NO_TEXT = '\u200b';
const ALL_INVISIBLE = new RegExp(`(?![\u200c\u200d])${INVISIBLE.source}`, 'gu');
const [SYMBOLIC, ITALIC] = [4, 64];

/** A font as one file uses it. Each code is mapped to its text when it is first used. */
export class EmbeddedFont {
  /** By glyph: the character of simple text that the glyph's own code extracts as. */
  readonly characters: Uint16Array;
  private readonly texts = new Map<number, string>();
  /** Further codes for glyphs that stand for more than one text, by `glyph text`. */
  private readonly aliases = new Map<string, number>();
  private readonly aliased: number[] = [];

  constructor(
    readonly face: Face,
    readonly name: string,
  ) {
    this.characters = new Uint16Array(face.glyphCount);
  }

  /** A code that draws `glyph` and extracts as `text`, or -1 if there is none to give. */
  codeFor(glyph: number, text: string): number {
    const ascii = text.length === 1 && text <= '~';
    const plain = ascii
      ? text
      : text.length === 1 && SPACE.test(text)
        ? ' '
        : text.replace(ALL_INVISIBLE, '') || NO_TEXT;
    const known = this.texts.get(glyph);
    if (known === undefined) this.texts.set(glyph, plain);
    if (known === undefined || known === plain) return glyph;

    const key = `${glyph} ${plain}`;
    const code = this.aliases.get(key) ?? this.face.glyphCount + this.aliased.length;
    // Only TrueType fonts can map several codes to one glyph (ISO 32000-1, 9.7.4.2).
    if (this.face.format !== 'truetype' || code > 0xffff) return -1;
    if (!this.aliases.has(key)) {
      this.aliases.set(key, code);
      this.aliased.push(glyph);
      this.texts.set(code, plain);
    }
    return code;
  }

  /** Writes the font, and returns its object number. */
  write(file: PdfFile, oneOfMany: boolean): number {
    const { face, texts, aliased } = this;
    const { toUnicode, baseFont, widths, program, glyphMap } = (oneOfMany ? sharedFontPartsOf : fontPartsOf)({
      face,
      texts,
      aliased,
    });
    const stream = (entries: string, deflated: Uint8Array): string =>
      `${file.encodedStream(`${entries}/Filter/FlateDecode`, deflated)} 0 R`;
    const common = `/Type/Font/BaseFont/${baseFont}/ToUnicode ${stream('', toUnicode)}`;
    if (!program) {
      const encoding =
        face.name === 'Symbol' || face.name === 'ZapfDingbats' ? '' : '/Encoding/WinAnsiEncoding';
      return file.object(`<<${common}/Subtype/Type1${encoding}>>`);
    }
    const [subtype, embedded] =
      face.format === 'cff'
        ? ['/CIDFontType0', `/FontFile3 ${stream('/Subtype/CIDFontType0C', program.deflated)}`]
        : [
            `/CIDFontType2/CIDToGIDMap ${glyphMap ? stream('', glyphMap) : '/Identity'}`,
            `/FontFile2 ${stream(`/Length1 ${program.length}`, program.deflated)}`,
          ];
    const descriptor = file.object(
      `<</Type/FontDescriptor/FontName/${baseFont}${describe(face)}${embedded}>>`,
    );
    const descendant = file.object(
      `<</Type/Font/Subtype${subtype}/BaseFont/${baseFont}/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>` +
        `/FontDescriptor ${descriptor} 0 R/W[${widths}]>>`,
    );
    return file.object(`<<${common}/Subtype/Type0/Encoding/Identity-H/DescendantFonts[${descendant} 0 R]>>`);
  }
}

/** The metrics of a font descriptor (9.8.1). */
function describe(face: Face): string {
  const { box, italicAngle, ascent, descent, capHeight } = face.metrics;
  const scaled = (units: number): string => thousandths(units, face);
  return (
    `/Flags ${SYMBOLIC | (italicAngle === 0 ? 0 : ITALIC)}/FontBBox[${box.map(scaled).join(' ')}]/ItalicAngle ${real(italicAngle)}` +
    `/Ascent ${scaled(ascent)}/Descent ${scaled(-descent)}/CapHeight ${scaled(capHeight)}/StemV 80`
  );
}

/** The fonts of one file. */
export class FontSet {
  private readonly fonts = new Map<Face, EmbeddedFont>();

  of(face: Face): EmbeddedFont {
    let font = this.fonts.get(face);
    if (!font) this.fonts.set(face, (font = new EmbeddedFont(face, `/F${this.fonts.size}`)));
    return font;
  }

  /** Writes each font, and the dictionary of all under object number `id`. */
  write(file: PdfFile, id: number, oneOfMany: boolean): void {
    const entries = Array.from(
      this.fonts.values(),
      (font) => `${font.name} ${font.write(file, oneOfMany)} 0 R`,
    );
    file.object(`<<${entries.join('')}>>`, id);
  }
}
