/** Writes positioned text as PDF's text operators, so that it can also be searched and copied. */
import { BLACK, sameColor, type Color } from '../../model/color.js';
import type { Face, Font, Glyph } from '../../model/font.js';
import type { TextItem } from '../../model/items.js';
import type { ByteWriter } from './byte-writer.js';
import { colorOperator } from './colors.js';
import { NO_TEXT, type EmbeddedFont, type FontSet } from './fonts.js';
import type { ContentResources } from './resources.js';
import { real, utf16Hex } from './syntax.js';

/** For synthetic italic and bold: the shear, and the width of the outline in font sizes. */
const SLANT = 0.21;
const EMBOLDEN = 1 / 36;
const OPEN = 0x28;
const CLOSE = 0x29;
const BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const RETURN = 0x0d;
const BLANK = 0x20;
/** The most that one character can take: an escaped code and a kerning shift, with the room that `integer` reserves. */
const MOST_BYTES_A_CHARACTER = 20;

/** One text object (ISO 32000-1, 9.4). It writes only the state that changes from item to item. */
export class TextObject {
  private font: Font | undefined;
  private embedded!: EmbeddedFont;
  private size = 0;
  private color: Color = BLACK;
  private letterSpacing = 0;
  private stroked = false;
  /** The start of the current line, in hundredths of a point; NaN when the matrix is not a plain move. */
  private x = 0;
  private y = 0;

  constructor(
    private readonly out: ByteWriter,
    private readonly resources: ContentResources,
    private readonly fonts: FontSet,
  ) {
    out.ascii('q BT\n');
  }

  show(item: TextItem): void {
    const { glyphs } = item;
    if (glyphs && glyphs.length > 1 && glyphs[0]!.cluster > glyphs.at(-1)!.cluster)
      piecesOf(item, glyphs).forEach((piece) => this.showPiece(piece));
    else this.showPiece(item);
  }

  private showPiece(item: TextItem): void {
    const { out } = this;
    this.setState(item);
    const x = Math.round(item.x * 100);
    const y = Math.round(item.y * -100);
    if (item.font.slant || Number.isNaN(this.x)) {
      out
        .ascii(`1 0 ${item.font.slant ? SLANT : 0} 1 `)
        .hundredths(x)
        .hundredths(y)
        .ascii('Tm');
    } else {
      out
        .hundredths(x - this.x)
        .hundredths(y - this.y)
        .ascii('Td');
    }
    this.x = item.font.slant ? NaN : x;
    this.y = y;
    if (item.glyphs) this.showGlyphs(item, item.glyphs);
    else this.showCharacters(item);
  }

  end(): void {
    this.out.ascii('ET Q\n');
  }

  private setState({ font, size, color, letterSpacing, glyphs }: TextItem): void {
    const { out } = this;
    if (font !== this.font || size !== this.size) {
      this.embedded = this.fonts.of(font.face);
      out.ascii(this.embedded.name).ascii(' ');
      (Number.isInteger(size * 4) ? out.number(size) : out.ascii(`${real(size)} `)).ascii('Tf\n');
      this.font = font;
      this.size = size;
    }
    if (!sameColor(color, this.color)) {
      out.ascii(colorOperator(color, 'fill'));
      if (color.alpha !== this.color.alpha) out.ascii(this.resources.opacity(color.alpha, color.alpha));
      this.color = color;
    }
    // Shaped text is spaced by cluster, not by glyph.
    const spacing = glyphs ? 0 : letterSpacing;
    if (spacing !== this.letterSpacing) out.ascii(`${real((this.letterSpacing = spacing))} Tc\n`);
    if (font.embolden) out.ascii(`2 Tr ${real(size * EMBOLDEN)} w ${colorOperator(color, 'stroke')}`);
    else if (this.stroked) out.ascii('0 Tr\n');
    this.stroked = font.embolden;
  }

  /** The fast path, for text that needs no shaping: one glyph for each character, stored straight into the buffer. */
  private showCharacters({ text, font, size, wordSpacing }: TextItem): void {
    const { out, embedded } = this;
    const { characters } = embedded;
    const wide = font.face.format !== 'standard';
    const scale = -1000 / font.face.unitsPerEm;
    const wordShift = (wordSpacing * -1000) / size;
    const room = text.length * MOST_BYTES_A_CHARACTER + 8;
    let bytes = out.reserve(room);
    const start = out.length;
    let at = start;
    bytes[at++] = BLANK;
    bytes[at++] = OPEN;
    let shifted = false;
    // Rounding is carried along, so that it cannot add up over a line.
    let owed = 0;
    for (let index = 0, character = text.charCodeAt(0); ;) {
      const glyph = font.glyphOf(character);
      const code = characters[glyph] === character ? glyph : this.codeOf(glyph, character);
      if (code >= 0) at = putEscaped(bytes, wide ? putEscaped(bytes, at, code >> 8) : at, code & 0xff);
      else {
        out.length = at;
        this.beginActualText(text.charAt(index));
        this.code(glyph);
        this.endActualText();
        bytes = out.reserve(room);
        at = out.length;
        shifted = true;
      }
      if (++index === text.length) break;
      const next = text.charCodeAt(index);
      const shift = font.adjustment(character, next) * scale + (character === BLANK ? wordShift : 0);
      character = next;
      if (shift === 0) continue;
      const whole = Math.round(shift + owed);
      owed += shift - whole;
      bytes[at] = CLOSE;
      out.length = at + 1;
      at = out.integer(whole).length;
      bytes[at++] = OPEN;
      shifted = true;
    }
    out.length = at;
    if (shifted) bytes[start] = BRACKET;
    out.ascii(shifted ? ')]TJ\n' : ')Tj\n');
  }

  private codeOf(glyph: number, character: number): number {
    const code = this.embedded.codeFor(glyph, String.fromCharCode(character));
    if (code === glyph) this.embedded.characters[glyph] = character;
    return code;
  }

  /** Shows shaped text, cluster by cluster. */
  private showGlyphs(
    { font: { face }, size, letterSpacing, wordSpacing }: TextItem,
    glyphs: readonly Glyph[],
  ): void {
    const { out, embedded } = this;
    const scale = 1000 / face.unitsPerEm;
    let [owed, rise] = [0, 0];
    out.ascii('[(');
    for (let start = 0, end = 1; start < glyphs.length; start = end++) {
      while (end < glyphs.length && belongTogether(glyphs, end)) end++;
      const cluster = glyphs.slice(start, end);
      const text = cluster.map((glyph) => glyph.text).join('');
      const codes = cluster.map((glyph) => embedded.codeFor(glyph.id, textCarriedBy(glyph, cluster, face)));
      const spelledOut = cluster.length > 1 || codes[0]! < 0;
      if (spelledOut) this.beginActualText(text);
      cluster.forEach((glyph, index) => {
        if (glyph.dy !== rise) out.ascii(`)]TJ ${real(((rise = glyph.dy) * size) / face.unitsPerEm)} Ts[(`);
        owed += glyph.dx * scale;
        const whole = Math.round(owed);
        if (whole !== 0) out.ascii(')').integer(-whole).ascii('(');
        this.code(codes[index]! < 0 ? glyph.id : codes[index]!);
        owed += (glyph.advance - face.advance(glyph.id) - glyph.dx) * scale - whole;
      });
      if (spelledOut) this.endActualText();
      owed +=
        ((cluster.filter((glyph) => glyph.text && glyph.advance > 0).length * letterSpacing +
          (text === ' ' ? wordSpacing : 0)) *
          1000) /
        size;
    }
    out.ascii(rise === 0 ? ')]TJ\n' : ')]TJ 0 Ts\n');
  }

  /** For glyphs whose codes cannot say what they stand for (14.9.4). */
  private beginActualText(text: string): void {
    this.out.ascii(`)]TJ/Span<</ActualText<feff${utf16Hex(text)}>>>BDC[(`);
  }

  private endActualText(): void {
    this.out.ascii(')]TJ EMC[(');
  }

  /** One character code inside a literal string. */
  private code(code: number): void {
    const { out } = this;
    const bytes = out.reserve(4);
    let at = out.length;
    if (this.embedded.face.format !== 'standard') at = putEscaped(bytes, at, code >> 8);
    out.length = putEscaped(bytes, at, code & 0xff);
  }
}

/** Whether a glyph is in one cluster with the one before it, or one of the two is a mark on the other. */
function belongTogether(glyphs: readonly Glyph[], index: number): boolean {
  const [left, right] = [glyphs[index - 1]!, glyphs[index]!];
  return (
    left.cluster === right.cluster || /^\p{M}+$/u.test(left.cluster > right.cluster ? left.text : right.text)
  );
}

/**
 * Some readers copy right-to-left text in pieces that end at each cluster of several glyphs, and turn each piece
 * around on its own. So those pieces are written in reading order.
 */
function piecesOf(item: TextItem, glyphs: readonly Glyph[]): TextItem[] {
  const { size, font, letterSpacing, wordSpacing } = item;
  const joined = (index: number): boolean =>
    index > 0 && index < glyphs.length && belongTogether(glyphs, index);
  const pieces: TextItem[] = [];
  let [start, left, x] = [0, item.x, item.x];
  glyphs.forEach(({ advance, text }, index) => {
    x +=
      (advance * size) / font.face.unitsPerEm +
      (text && advance > 0 ? letterSpacing : 0) +
      (text === ' ' ? wordSpacing : 0);
    if (index + 1 < glyphs.length && (joined(index + 1) || !(joined(index) || joined(index + 2)))) return;
    pieces.unshift({ ...item, x: left, glyphs: glyphs.slice(start, index + 1) });
    [start, left] = [index + 1, x];
  });
  return pieces;
}

/** The widest glyph stands for the text of its cluster, and for that of its marks too where it can have several codes. */
function textCarriedBy(glyph: Glyph, around: readonly Glyph[], { format }: Face): string {
  const own = around.filter(({ cluster }) => format === 'truetype' || cluster === glyph.cluster);
  return own.reduce((widest, next) => (next.advance > widest.advance ? next : widest)) === glyph
    ? own.map(({ text }) => text).join('')
    : NO_TEXT;
}

function putEscaped(bytes: Uint8Array, at: number, byte: number): number {
  if (byte === OPEN || byte === CLOSE || byte === BACKSLASH || byte === RETURN) {
    bytes[at] = BACKSLASH;
    bytes[at + 1] = byte === RETURN ? 0x72 : byte;
    return at + 2;
  }
  bytes[at] = byte;
  return at + 1;
}
