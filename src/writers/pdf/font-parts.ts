/** Makes the data of an embedded font: its subset, its widths and the map from its codes to Unicode. */
import { BoundedCache } from '../../base/cache.js';
import type { Face } from '../../model/font.js';
import { deflate } from '../../platform/compression.js';
import { fingerprintOf, real, utf16Hex } from './syntax.js';

/** What a file uses of a font: the text of each code, and the glyphs of the codes past the font's own. */
export interface FontUse {
  readonly face: Face;
  readonly texts: ReadonlyMap<number, string>;
  readonly aliased: readonly number[];
}

/** The parts of a font's objects that do not depend on the file. Streams are deflated. */
export interface FontParts {
  readonly toUnicode: Uint8Array;
  readonly baseFont: string;
  readonly widths: string;
  readonly program: { readonly deflated: Uint8Array; readonly length: number } | undefined;
  readonly glyphMap: Uint8Array | undefined;
}

const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);
const DIGITS = range(0x30, 0x39);
const BASIC = [
  ...DIGITS,
  ...range(0x41, 0x5a),
  ...range(0x61, 0x7a),
  ...Array.from(" &'(),-./:", (sign) => sign.charCodeAt(0)),
];
const EXTENDED = [...BASIC, ...range(0xc0, 0xff)];
/** A font that prints more different letters than this is taken to print data, and not just labels. */
const MOST_FOR_LABELS = 23;

const known = new WeakMap<Face, { defaults: Map<number, number>; parts: BoundedCache<string, FontParts> }>();

export function thousandths(units: number, { unitsPerEm }: Face): string {
  return real(Math.round((units * 100_000) / unitsPerEm) / 100);
}

/** The glyph of each character that subsets are rounded up to. One that shares its glyph is left out. */
function defaultsOf(face: Face): Map<number, number> {
  const all = EXTENDED.map((character) => [character, face.glyphFor(character)] as const);
  return new Map(
    all.filter(([, glyph]) => glyph !== 0 && all.filter(([, other]) => other === glyph).length === 1),
  );
}

/**
 * The parts for a file of a bulk run. The subset is rounded up to whole sets of characters, so that most files share
 * a few subsets, each made once. The result depends on this file's own text alone.
 */
export function sharedFontPartsOf({ face, texts, aliased }: FontUse): FontParts {
  let shared = known.get(face);
  if (!shared)
    known.set(face, (shared = { defaults: defaultsOf(face), parts: new BoundedCache(1_000_000, weightOf) }));
  const { defaults, parts } = shared;
  const isDefault = ([code, text]: readonly [number, string]): boolean =>
    text.length === 1 && defaults.get(text.charCodeAt(0)) === code;
  const entries = [...texts];
  const ordinary = entries.filter(isDefault).map(([, text]) => text);
  const letters = ordinary.filter((text) => text >= 'A');
  const many = letters.length > MOST_FOR_LABELS;
  const digits = ordinary.some((text) => text >= '0' && text <= '9');
  const added = many ? (letters.some((text) => text > 'z') ? EXTENDED : BASIC) : digits ? DIGITS : [];
  const others = entries.filter(
    (entry) => !isDefault(entry) || !(many || added.includes(entry[1].charCodeAt(0))),
  );
  const key = JSON.stringify([added.length, others.sort(([a], [b]) => a - b), aliased]);
  const roundedUp = (): [number, string][] =>
    added.flatMap((character) =>
      defaults.has(character) ? [[defaults.get(character)!, String.fromCharCode(character)]] : [],
    );
  return (
    parts.get(key) ??
    parts.set(key, fontPartsOf({ face, aliased, texts: new Map([...roundedUp(), ...others]) }))
  );
}

const weightOf = ({ program }: FontParts): number => 2000 + (program?.deflated.length ?? 0);

/** The parts for exactly the glyphs that are used. */
export function fontPartsOf(use: FontUse): FontParts {
  const { face, texts, aliased } = use;
  const codes = [...texts.keys()].sort((a, b) => a - b);
  const glyphs = codes.filter((code) => code < face.glyphCount);
  const program = face.format === 'standard' ? undefined : face.subset([...glyphs, ...aliased]);
  return {
    toUnicode: deflate(new TextEncoder().encode(unicodeMap(use, codes))),
    baseFont: program
      ? `${subsetTag(face.name, glyphs)}+${face.name.replace(/[^\w.-]/g, '').slice(0, 100)}`
      : face.name,
    widths: widthsOf(use, codes),
    program: program && { deflated: deflate(program), length: program.length },
    glyphMap: aliased.length > 0 ? deflate(glyphMapOf(use, glyphs)) : undefined,
  };
}

/** Six capitals that differ between subsets (ISO 32000-1, 9.6.4). */
function subsetTag(name: string, glyphs: readonly number[]): string {
  const pairs = fingerprintOf(`${name} ${glyphs.join()}`).match(/../g)!.slice(0, 6);
  return pairs.map((pair) => String.fromCharCode(65 + (parseInt(pair, 16) % 26))).join('');
}

function widthsOf({ face, aliased }: FontUse, codes: readonly number[]): string {
  const entries = codes.map((code, index) => {
    const [opens, closes] = [codes[index - 1] !== code - 1, codes[index + 1] !== code + 1];
    return `${opens ? `${code}[` : ' '}${thousandths(face.advance(aliased[code - face.glyphCount] ?? code), face)}${closes ? ']' : ''}`;
  });
  return entries.join('');
}

function glyphMapOf({ face, aliased }: FontUse, glyphs: readonly number[]): Uint8Array {
  const map = new DataView(new ArrayBuffer(2 * (face.glyphCount + aliased.length)));
  for (const glyph of glyphs) map.setUint16(2 * glyph, glyph);
  aliased.forEach((glyph, index) => map.setUint16(2 * (face.glyphCount + index), glyph));
  return new Uint8Array(map.buffer);
}

/** The ToUnicode CMap of 9.10.3. */
function unicodeMap({ face, texts }: FontUse, codes: readonly number[]): string {
  const digits = face.format === 'standard' ? 2 : 4;
  const hex = (code: number): string => `<${code.toString(16).padStart(digits, '0')}>`;
  let entries = '';
  for (let start = 0; start < codes.length; start += 100) {
    const lines = codes
      .slice(start, start + 100)
      .map((code) => `${hex(code)}<${utf16Hex(texts.get(code)!)}>\n`);
    entries += `${lines.length} beginbfchar\n${lines.join('')}endbfchar\n`;
  }
  return (
    '/CIDInit/ProcSet findresource begin\n12 dict begin\nbegincmap\n' +
    '/CIDSystemInfo<</Registry(Adobe)/Ordering(UCS)/Supplement 0>>def\n/CMapName/Adobe-Identity-UCS def\n/CMapType 2 def\n' +
    `1 begincodespacerange\n${hex(0)}${hex(16 ** digits - 1)}\nendcodespacerange\n${entries}` +
    'endcmap\nCMapName currentdict/CMap defineresource pop\nend\nend\n'
  );
}
