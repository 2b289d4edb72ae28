/**
 * Finds fonts that are installed on the machine, by family name or by the characters that they cover. Loaded only
 * when the declared and built-in fonts do not suffice.
 */

import { installedFonts, type FontFile } from '../platform/font-folders.js';
import { FontDescription, OpenTypeFont, outlineFormat } from './opentype.js';
import { buildSfnt, directoriesOf } from './sfnt.js';
import { matchCost, type FamilyMember, type Typeface } from './typeface.js';

const DESCRIBING_TABLES = ['name', 'OS/2', 'fvar', 'cmap'];
const COLOR_TABLES = ['CBDT', 'sbix', 'COLR'];
/** Han characters are drawn differently by region, and families say theirs in their name. */
const HAN_REGIONS: readonly (readonly [RegExp, RegExp])[] = [
  [/^ja/i, /\b(JP|Yu Gothic|Meiryo|Hiragino)\b/],
  [/^ko/i, /\b(KR|Malgun|Apple SD)\b/],
  [/^zh-(hk|mo)/i, /\bHK\b/],
  [/^zh-(tw|hant)/i, /\b(TC|JhengHei)\b/],
  [/^/, /\b(SC|YaHei)\b/],
];

class SystemFont implements FamilyMember {
  readonly weights: readonly [number, number];
  readonly italic: boolean;
  private font: OpenTypeFont | undefined;

  constructor(
    private readonly file: FontFile,
    private readonly index: number,
    readonly description: FontDescription,
  ) {
    this.weights = description.weights;
    this.italic = description.italic;
  }

  open(weight: number): Typeface {
    return (this.font ??= OpenTypeFont.open(this.file.readAll(), { name: this.file.path }, this.index)).open(
      weight,
    );
  }
}

/** Reads only the small tables that describe each font. */
function describe(file: FontFile): SystemFont[] {
  try {
    return file.inspect((read) =>
      directoriesOf(read).flatMap((directory, index) => {
        if (!outlineFormat(directory) || COLOR_TABLES.some((tag) => directory.has(tag))) return [];
        const tables = [...directory]
          .filter(([tag, { length }]) => DESCRIBING_TABLES.includes(tag) && length < 4_000_000)
          .map(([tag, { offset, length }]) => [tag, read(offset, length)] as const);
        const description = FontDescription.of(buildSfnt(tables));
        // A last-resort font has a placeholder for every character.
        return /LastResort/i.test(description.postScriptName)
          ? []
          : [new SystemFont(file, index, description)];
      }),
    );
  } catch {
    // A broken font that no template asked for is no reason to fail.
    return [];
  }
}

/** The fonts installed on this machine. */
export class SystemFonts {
  private readonly fonts = installedFonts().flatMap(describe);

  names(): string[] {
    return this.fonts.flatMap(({ description }) => description.families);
  }

  family(name: string): FamilyMember[] {
    const named = this.fonts.filter(({ description: { families, postScriptName } }) =>
      [...families, postScriptName].some((candidate) => candidate.toLowerCase() === name.toLowerCase()),
    );
    const normalWidth = named.filter(({ description }) => description.widthClass === 5);
    return normalWidth.length > 0 ? normalWidth : named;
  }

  /** The best font that has every one of `codePoints`: a plain sans-serif of the right weight, if there is one. */
  covering(
    codePoints: readonly number[],
    weight: number,
    italic: boolean,
    lang: string,
  ): FamilyMember | undefined {
    const region = HAN_REGIONS.find(([language]) => language.test(lang))![1];
    const cost = (font: SystemFont): number => {
      const family = font.description.families[0] ?? '';
      const plain = /^Noto Sans/.test(family)
        ? 0
        : /Sans|Arial|Segoe|Nirmala|Leelawadee|PingFang/.test(family)
          ? 1
          : 2;
      const special = /Mono|Math|Display|Looped|Nastaliq/.test(family) || font.description.widthClass !== 5;
      const rank = (special ? 8 : 0) + plain * 2 + (region.test(family) ? 0 : 1);
      return rank * 100_000 + matchCost(font, weight, italic);
    };
    const able = this.fonts.filter(({ description }) =>
      codePoints.every((codePoint) => description.has(codePoint)),
    );
    return able.length === 0
      ? undefined
      : able.reduce((best, next) => (cost(next) < cost(best) ? next : best));
  }
}
