/**
 * Chooses the font families for a Word document, with substitutes for missing fonts, and extracts its embedded
 * fonts.
 */

import type { Location } from '../../../base/diagnostics.js';
import type { Part } from '../read/package.js';
import { isTrue, type Properties } from '../read/properties.js';
import type { WordSource } from '../read/source.js';
import { childrenNamed, valueOf, type XmlElement } from '../read/xml.js';
import { element, type MarkupElement } from './markup.js';

const ARIAL = ['Arial', 'Liberation Sans', 'Helvetica'];
const TIMES = ['Times New Roman', 'Liberation Serif', 'Times'];
const COURIER = ['Courier New', 'Liberation Mono', 'Courier'];
/** The fonts of each list have the same widths, so lines break alike in all of them. */
const METRIC_COMPATIBLE = [
  ARIAL,
  TIMES,
  COURIER,
  ['Calibri', 'Carlito'],
  ['Cambria', 'Caladea'],
  ['Georgia', 'Gelasio'],
  ['Arial Narrow', 'Liberation Sans Narrow'],
  ['Segoe UI', 'Selawik'],
  ['Comic Sans MS', 'Comic Relief'],
];
const FACES = {
  embedRegular: { weight: 'normal', style: 'normal' },
  embedBold: { weight: 'bold', style: 'normal' },
  embedItalic: { weight: 'normal', style: 'italic' },
  embedBoldItalic: { weight: 'bold', style: 'italic' },
};
const EAST_ASIAN = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;

interface FontChoice {
  /** For `font-family`. */
  readonly list: string;
  /** The font that prints, when it has other widths than the one asked for. */
  readonly substitute: string | undefined;
}

const sameName = (one: string, other: string): boolean => one.toLowerCase() === other.toLowerCase();
const cleaned = (name: string): string =>
  name
    .split(/[;,]/)[0]!
    .replace(/["'{}\\]/g, '')
    .trim();

/** Chooses the families for Word's font names. */
export class FontChooser {
  private readonly table: Part | undefined;
  private readonly chosen = new Map<string, FontChoice>();
  private readonly printed = new Set<string>();

  constructor(private readonly source: WordSource) {
    this.table = source.related('fontTable');
  }

  /** The font that a run names for this text. */
  nameIn({ rFonts = {}, rtl, cs }: Properties, text = ''): string {
    const kinds = [...((rtl ?? cs) ? ['cs'] : EAST_ASIAN.test(text) ? ['eastAsia'] : []), 'ascii', 'hAnsi'];
    const names = kinds.map((kind) => {
      const role = rFonts[kind === 'cs' ? 'cstheme' : `${kind}Theme`];
      return cleaned((role && this.source.themeFont(role)) || (rFonts[kind] ?? ''));
    });
    return names.find(Boolean) ?? TIMES[0]!;
  }

  choose(name: string): FontChoice {
    if (!this.chosen.has(name)) this.chosen.set(name, this.find(name));
    return this.chosen.get(name)!;
  }

  /** Notes that text prints in a font, and warns once if a substitute with other widths takes its place. */
  use(name: string, location: Location): void {
    const { substitute } = this.choose(name);
    if (this.printed.has(name)) return;
    this.printed.add(name);
    if (!substitute) return;
    this.source.report.warn(
      `The font "${name}" is not installed, so ${substitute} takes its place, and lines may break elsewhere.`,
      location,
      'Install it, name its folder in FANFOLD_FONT_PATH, or have Word embed it.',
    );
  }

  /** A `<font>` for each embedded face of the fonts in use. */
  declarations(): MarkupElement[] {
    return [...this.chosen.keys()].flatMap((family) =>
      this.embedded(family).map(({ name, bytes }) => {
        const face = FACES[name as keyof typeof FACES];
        const src = this.source.options.store(
          bytes,
          `${family.replace(/[^\p{L}\d]/gu, '')}-${name.slice(5)}.ttf`,
        );
        return element('font', { family, src, ...face });
      }),
    );
  }

  private entryOf(name: string): XmlElement | undefined {
    return childrenNamed(this.table?.root, 'font').find(({ attributes }) =>
      sameName(attributes.name ?? '', name),
    );
  }

  /**
   * The embedded faces of a family, with their first 32 bytes unmasked (ECMA-376, 17.8.1). Subsets are skipped,
   * since they would lack letters that the data has.
   */
  private embedded(family: string): { name: string; bytes: Uint8Array }[] {
    return (this.entryOf(family)?.children ?? []).flatMap(
      ({ name, attributes: { id = '', fontKey = '', subsetted } }) => {
        const stored = this.source.package.parts.get(this.table!.relationships.get(id)?.target ?? '');
        if (!Object.hasOwn(FACES, name) || !stored || isTrue(subsetted)) return [];
        const key = (fontKey.match(/[\da-f]{2}/gi) ?? []).map((pair) => parseInt(pair, 16)).reverse();
        const bytes = Uint8Array.from(stored);
        for (let index = 0; index < 32; index++) bytes[index]! ^= key[index % 16] ?? 0;
        return /^(00010000|4f54544f|74727565)/.test(
          [...bytes.subarray(0, 4)].map((byte) => byte.toString(16).padStart(2, '0')).join(''),
        )
          ? [{ name, bytes }]
          : [];
      },
    );
  }

  private find(name: string): FontChoice {
    const alikeTo = (wanted: string): string[] =>
      METRIC_COMPATIBLE.find((list) => list.some((other) => sameName(other, wanted))) ?? [];
    const alike = alikeTo(name);
    // The standard fonts of PDF are not embedded, and have few letters, so they come last.
    const own = [...new Set([...(/^(Helvetica|Times|Courier)$/i.test(name) ? [] : [name]), ...alike])];
    const entry = this.entryOf(name);
    const kind = valueOf(entry, 'pitch') === 'fixed' ? 'modern' : valueOf(entry, 'family');
    const isSerif =
      /Cambria|Georgia|Garamond|Palatino|Antiqua|(?<!Sans )Serif/i.test(name) ||
      (kind === 'roman' && !/Calibri|Sans/i.test(name));
    const generic = isSerif
      ? TIMES
      : kind === 'modern' && valueOf(entry, 'pitch') === 'fixed'
        ? COURIER
        : ARIAL;
    const near = alikeTo(name.replace(/ (Light|Black|Semibold|Math)$/i, '').replace(/^Aptos.*/, 'Calibri'));
    const all = [ARIAL, TIMES, COURIER].includes(alike) ? own : [...new Set([...own, ...near, ...generic])];
    const isThere = (family: string): boolean =>
      [ARIAL, TIMES, COURIER].some((list) => list.at(-1) === family) || this.source.options.hasFont(family);
    const isExact = this.embedded(name).length > 0 || own.some(isThere);
    return { list: all.join(', '), substitute: isExact ? undefined : all.find(isThere) };
  }
}
