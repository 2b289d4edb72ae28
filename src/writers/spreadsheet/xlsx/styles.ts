/** Collects the fonts, fills, borders and number formats of a workbook's cells, and writes its styles part. */
import type { Color } from '../../../model/color.js';
import type { Origin } from '../../../model/origin.js';
import type { Border, Style } from '../../../model/style.js';
import type { CellLook, SheetServices } from '../lines.js';
import { DECLARATION, escapeXml, MAIN } from './xml.js';

/** Below what Excel can open, with room for the plain styles that take over from there. */
const MOST = { styles: 60_000, fonts: 500, formats: 200 };
const LONGEST_FORMAT = 255;
const FIRST_OWN_FORMAT = 164;
const BUILT_IN_FORMATS: Readonly<Record<string, number>> = {
  General: 0,
  '0': 1,
  '0.00': 2,
  '#,##0': 3,
  '#,##0.00': 4,
  '0%': 9,
  '0.00%': 10,
};
const BUILT_IN_DATE = 22;
/** The fonts that a spreadsheet's reader is likely to have. */
const USUAL_FONT = 'Calibri';
const FAMILIES: Readonly<Record<string, string>> = {
  ...{ 'sans-serif': USUAL_FONT, 'source sans 3': USUAL_FONT, helvetica: 'Arial' },
  ...{ serif: 'Times New Roman', times: 'Times New Roman', monospace: 'Courier New', courier: 'Courier New' },
};

/** Flags for how a cell differs from others of its look. They are added up, with `INDENT` once for each level. */
export const [WRAPS, SHRINKS, STAYS_TEXT, ALIGNS_BY_TYPE, OPEN_LEFT, OPEN_RIGHT, AT_BOTTOM, INDENT] = [
  1, 2, 4, 8, 16, 32, 64, 128,
];

/** The colour as opaque ARGB, as it would show on white. */
function argb({ components, alpha }: Color): string {
  const [first, , , black] = components as [number, number, number, number];
  const rgb =
    components.length === 1
      ? [first, first, first]
      : components.length === 3
        ? components
        : components.slice(0, 3).map((ink) => (1 - ink) * (1 - black));
  const bytes = rgb.map((part) => Math.round(255 * (part * alpha + 1 - alpha)));
  return `FF${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`.toUpperCase();
}

const fonts = new WeakMap<Style, string>();

/** The XML inside a cell's `<font>`. That of a text run differs only in the tag of the font's name. */
export function fontOf(style: Style): string {
  let font = fonts.get(style);
  if (font) return font;
  const {
    fontFamily,
    fontSize,
    fontWeight,
    fontStyle,
    textDecoration: lines,
    verticalAlign,
    color,
    opacity,
  } = style;
  const family = fontFamily[0] ?? USUAL_FONT;
  const name = Object.hasOwn(FAMILIES, family.toLowerCase())
    ? FAMILIES[family.toLowerCase()]!
    : family.slice(0, 31);
  const isRaised = verticalAlign === 'sub' || verticalAlign === 'super';
  // Excel makes raised text smaller by itself.
  const size = Math.min(409, Math.max(1, Math.round((isRaised ? fontSize / 0.7 : fontSize) * 2) / 2));
  font =
    (fontWeight >= 600 ? '<b/>' : '') +
    (fontStyle === 'normal' ? '' : '<i/>') +
    (lines?.lineThrough ? '<strike/>' : '') +
    (lines?.underline ? `<u val="${lines.style === 'double' ? 'double' : 'single'}"/>` : '') +
    (isRaised ? `<vertAlign val="${verticalAlign}script"/>` : '') +
    `<sz val="${size}"/><color rgb="${argb({ ...color, alpha: color.alpha * opacity })}"/><name val="${escapeXml(name)}"/>`;
  fonts.set(style, font);
  return font;
}

function edge(name: string, border: Border | undefined): string {
  if (!border) return `<${name}/>`;
  const { width, style, color } = border;
  const solid = width < 1.25 ? 'thin' : width < 2.25 ? 'medium' : 'thick';
  const line = style === 'solid' ? solid : style === 'dashed' && solid !== 'thin' ? 'mediumDashed' : style;
  return `<${name} style="${line}"><color rgb="${argb(color)}"/></${name}>`;
}

/** Which side the text keeps to. */
export function sideOf({ textAlign, direction }: Style): 'left' | 'center' | 'right' {
  if (textAlign === 'left' || textAlign === 'center' || textAlign === 'right') return textAlign;
  return (textAlign === 'end') === (direction === 'ltr') ? 'right' : 'left';
}

function alignment({ text, vertical }: CellLook, flags: number): string {
  const side = flags & WRAPS && text.textAlign === 'justify' ? 'justify' : sideOf(text);
  const place =
    flags & AT_BOTTOM || vertical === 'bottom' ? 'bottom' : vertical === 'middle' ? 'center' : 'top';
  const indent = Math.min(15, Math.floor(flags / INDENT));
  return (
    `<alignment${flags & ALIGNS_BY_TYPE ? '' : ` horizontal="${side}"`} vertical="${place}"` +
    `${flags & WRAPS ? ' wrapText="1"' : ''}${indent ? ` indent="${indent}"` : ''}${flags & SHRINKS ? ' shrinkToFit="1"' : ''}` +
    `${text.direction === 'rtl' ? ' readingOrder="2"' : ''}/>`
  );
}

/** XML elements that are referred to by their position. */
class StyleList extends Map<string, number> {
  constructor(...first: string[]) {
    super(first.map((element, index) => [element, index]));
  }

  numberOf(element: string, most = Infinity): number | undefined {
    if (!this.has(element) && this.size < most) this.set(element, this.size);
    return this.get(element);
  }

  xml(name: string): string {
    return `<${name} count="${this.size}">${[...this.keys()].join('')}</${name}>`;
  }
}

const NO_BORDER = '<border><left/><right/><top/><bottom/><diagonal/></border>';
const PLAIN_STYLE = '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>';

/** The styles of a workbook, each written once. */
export class XlsxStyles {
  private readonly formats = new StyleList();
  private readonly fonts = new StyleList(`<font><sz val="11"/><name val="${USUAL_FONT}"/></font>`);
  private readonly fills = new StyleList(
    ...['none', 'gray125'].map((type) => `<fill><patternFill patternType="${type}"/></fill>`),
  );
  private readonly borders = new StyleList(NO_BORDER);
  private readonly cells = new StyleList(PLAIN_STYLE);
  private readonly known = new WeakMap<CellLook, Map<string, number[]>>();

  constructor(private readonly warn: SheetServices['warn']) {}

  /** The index of a cell's style, which is added if it is new. `code` is a number format. */
  numberOf(look: CellLook, code: string, flags: number, origin: Origin): number {
    let byCode = this.known.get(look);
    if (!byCode || byCode.size > MOST.formats) this.known.set(look, (byCode = new Map()));
    let byFlags = byCode.get(code);
    if (!byFlags) byCode.set(code, (byFlags = []));
    return (byFlags[flags] ??= this.add(look, code, flags, origin));
  }

  xml(): string {
    const formats = [...this.formats].map(
      ([code, index]) => `<numFmt numFmtId="${FIRST_OWN_FORMAT + index}" formatCode="${escapeXml(code)}"/>`,
    );
    return (
      `${DECLARATION}<styleSheet xmlns="${MAIN}">` +
      (formats.length > 0 ? `<numFmts count="${formats.length}">${formats.join('')}</numFmts>` : '') +
      `${this.fonts.xml('fonts')}${this.fills.xml('fills')}${this.borders.xml('borders')}` +
      '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>' +
      `${this.cells.xml('cellXfs')}<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`
    );
  }

  private exceeded(what: keyof typeof MOST, { location }: Origin, instead: number): number {
    const name = what === 'formats' ? `number formats, each of up to ${LONGEST_FORMAT} characters` : what;
    const message = `A workbook is kept to ${MOST[what].toLocaleString('en')} ${name}, so some cells are plain.`;
    this.warn({ code: 'overflow', message, location });
    return instead;
  }

  private formatOf(code: string, origin: Origin): number {
    if (Object.hasOwn(BUILT_IN_FORMATS, code)) return BUILT_IN_FORMATS[code]!;
    const index = code.length <= LONGEST_FORMAT ? this.formats.numberOf(code, MOST.formats) : undefined;
    if (index !== undefined) return FIRST_OWN_FORMAT + index;
    return this.exceeded('formats', origin, /[ydmh]/.test(code.replace(/"[^"]*"/g, '')) ? BUILT_IN_DATE : 0);
  }

  private add(look: CellLook, code: string, flags: number, origin: Origin): number {
    const { background, text, top, bottom } = look;
    const format = this.formatOf(code, origin);
    const quoted = flags & STAYS_TEXT ? ' quotePrefix="1"' : '';
    // Once the table is full, the others must not go on growing.
    const room = this.cells.size < MOST.styles ? Infinity : 0;
    const font =
      this.fonts.numberOf(`<font>${fontOf(text)}</font>`, MOST.fonts) ?? this.exceeded('fonts', origin, 0);
    const fill = background
      ? this.fills.numberOf(
          `<fill><patternFill patternType="solid"><fgColor rgb="${argb(background)}"/></patternFill></fill>`,
          room,
        )
      : 0;
    const sides =
      edge('left', flags & OPEN_LEFT ? undefined : look.left) +
      edge('right', flags & OPEN_RIGHT ? undefined : look.right);
    const border = this.borders.numberOf(
      `<border>${sides}${edge('top', top)}${edge('bottom', bottom)}<diagonal/></border>`,
      room,
    );
    const applied = 'applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1"';
    const style = `<xf numFmtId="${format}" fontId="${font}" fillId="${fill}" borderId="${border}" xfId="0"${quoted} ${applied}>${alignment(look, flags)}</xf>`;
    const plain = `<xf numFmtId="${format}" fontId="0" fillId="0" borderId="0" xfId="0"${quoted} applyNumberFormat="1"/>`;
    return (
      this.cells.numberOf(style, MOST.styles) ?? this.exceeded('styles', origin, this.cells.numberOf(plain)!)
    );
  }
}
