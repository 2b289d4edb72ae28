import type { Face } from '../model/font.js';
import { digest } from '../platform/digest.js';
import { INVISIBLE, SPACE } from '../text/typeface.js';
import { real, utf16Hex } from './bytes.js';
import type { PdfFile } from './file.js';

/** Stands for a glyph that adds no text of its own. Readers that ignore ActualText skip it. */
export const NO_TEXT = '\u200b';
const ALL_INVISIBLE = new RegExp(`(?![\u200c\u200d])${INVISIBLE.source}`, 'gu');
const encoder = new TextEncoder();

/** A font as one file uses it. A character code is a glyph id, and is mapped to text when it is first used. */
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
    const plain = text.length === 1 && SPACE.test(text) ? ' ' : text.replace(ALL_INVISIBLE, '') || NO_TEXT;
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
  write(file: PdfFile): number {
    const codes = [...this.texts.keys()].sort((a, b) => a - b);
    const toUnicode = `/ToUnicode ${file.stream('', encoder.encode(this.unicodeMap(codes)))} 0 R`;
    const { format, name, glyphCount } = this.face;
    if (format === 'standard') {
      const encoding = name === 'Symbol' || name === 'ZapfDingbats' ? '' : '/Encoding/WinAnsiEncoding';
      return file.object(`<</Type/Font/Subtype/Type1/BaseFont/${name}${encoding}${toUnicode}>>`);
    }
    const glyphs = codes.filter((code) => code < glyphCount);
    const baseFont = `${subsetTag(name, glyphs)}+${name.replace(/[^\w.-]/g, '').slice(0, 100)}`;
    const subtype =
      format === 'cff' ? '/CIDFontType0' : `/CIDFontType2/CIDToGIDMap${this.glyphMap(file, glyphs)}`;
    const descendant = file.object(
      `<</Type/Font/Subtype${subtype}/BaseFont/${baseFont}` +
        '/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>' +
        `/FontDescriptor ${this.descriptor(file, baseFont, glyphs)} 0 R/W[${this.widths(codes)}]>>`,
    );
    return file.object(
      `<</Type/Font/Subtype/Type0/BaseFont/${baseFont}/Encoding/Identity-H/DescendantFonts[${descendant} 0 R]${toUnicode}>>`,
    );
  }

  private thousandths(units: number): string {
    return real(Math.round((units * 100_000) / this.face.unitsPerEm) / 100);
  }

  private widths(codes: readonly number[]): string {
    const width = (code: number): string =>
      this.thousandths(this.face.advance(this.aliased[code - this.face.glyphCount] ?? code));
    return codes
      .map((code, index) => {
        const [opens, closes] = [codes[index - 1] !== code - 1, codes[index + 1] !== code + 1];
        return `${opens ? `${code}[` : ' '}${width(code)}${closes ? ']' : ''}`;
      })
      .join('');
  }

  private glyphMap(file: PdfFile, glyphs: readonly number[]): string {
    if (this.aliased.length === 0) return '/Identity';
    const map = new DataView(new ArrayBuffer(2 * (this.face.glyphCount + this.aliased.length)));
    for (const glyph of glyphs) map.setUint16(2 * glyph, glyph);
    this.aliased.forEach((glyph, index) => map.setUint16(2 * (this.face.glyphCount + index), glyph));
    return ` ${file.stream('', new Uint8Array(map.buffer))} 0 R`;
  }

  private descriptor(file: PdfFile, baseFont: string, glyphs: readonly number[]): number {
    const { metrics, format } = this.face;
    const program = this.face.subset(glyphs);
    const embedded =
      format === 'cff'
        ? `/FontFile3 ${file.stream('/Subtype/CIDFontType0C', program)} 0 R`
        : `/FontFile2 ${file.stream(`/Length1 ${program.length}`, program)} 0 R`;
    const symbolic = 4;
    const italic = metrics.italicAngle === 0 ? 0 : 64;
    return file.object(
      `<</Type/FontDescriptor/FontName/${baseFont}/Flags ${symbolic | italic}` +
        `/FontBBox[${metrics.box.map((edge) => this.thousandths(edge)).join(' ')}]/ItalicAngle ${real(metrics.italicAngle)}` +
        `/Ascent ${this.thousandths(metrics.ascent)}/Descent ${this.thousandths(-metrics.descent)}` +
        `/CapHeight ${this.thousandths(metrics.capHeight)}/StemV 80${embedded}>>`,
    );
  }

  /** The ToUnicode CMap of 9.10.3. */
  private unicodeMap(codes: readonly number[]): string {
    const digits = this.face.format === 'standard' ? 2 : 4;
    const hex = (code: number): string => `<${code.toString(16).padStart(digits, '0')}>`;
    let entries = '';
    for (let start = 0; start < codes.length; start += 100) {
      const lines = codes
        .slice(start, start + 100)
        .map((code) => `${hex(code)}<${utf16Hex(this.texts.get(code)!)}>\n`);
      entries += `${lines.length} beginbfchar\n${lines.join('')}endbfchar\n`;
    }
    return (
      '/CIDInit/ProcSet findresource begin\n12 dict begin\nbegincmap\n' +
      '/CIDSystemInfo<</Registry(Adobe)/Ordering(UCS)/Supplement 0>>def\n/CMapName/Adobe-Identity-UCS def\n/CMapType 2 def\n' +
      `1 begincodespacerange\n${hex(0)}${hex(16 ** digits - 1)}\nendcodespacerange\n${entries}` +
      'endcmap\nCMapName currentdict/CMap defineresource pop\nend\nend\n'
    );
  }
}

/** Six capitals that differ between subsets (9.6.4). */
function subsetTag(name: string, glyphs: readonly number[]): string {
  const pairs = digest(`${name} ${glyphs.join()}`).match(/../g)!.slice(0, 6);
  return pairs.map((pair) => String.fromCharCode(65 + (parseInt(pair, 16) % 26))).join('');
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
  write(file: PdfFile, id: number): void {
    const entries = Array.from(this.fonts.values(), (font) => `${font.name} ${font.write(file)} 0 R`);
    file.object(`<<${entries.join('')}>>`, id);
  }
}
