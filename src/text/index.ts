/**
 * Fonts and text, short of layout: choosing and reading fonts, shaping, subsetting, bidirectional order and break
 * opportunities. Start at `FontLibrary`, which finds a style's font and its fallbacks among the declared, built-in
 * and installed ones. Each comes as a `Shaper`, which measures and shapes text.
 *
 * HarfBuzz shapes, and subsets CFF and variable fonts; plain TrueType has a quicker subsetter here. Subsets keep
 * their glyph ids, which are the character codes in the PDF, so text is encoded the same way in every file.
 */

import { BoundedCache } from '../base/cache.js';
import { FanfoldError, locate, suggest } from '../base/diagnostics.js';
import { Lazy } from '../base/pending.js';
import { fromSymbolFont, symbolFontNamed, type SymbolFont } from '../base/symbol-fonts.js';
import type { FontDeclaration } from '../model/nodes.js';
import type { InheritedStyle } from '../model/style.js';
import { BUILT_IN_FAMILIES, DEFAULT_FAMILY } from './built-in-families.js';
import { Shaper } from './shaper.js';
import { bestMember, INVISIBLE, SPACE, weightWithin, type FamilyMember, type Typeface } from './typeface.js';

export const systemFonts = new Lazy(async () => new (await import('./system-fonts.js')).SystemFonts());

const NUMERIC_FEATURES: Readonly<Record<string, string>> = {
  'tabular-nums': 'tnum',
  'proportional-nums': 'pnum',
  'lining-nums': 'lnum',
  'oldstyle-nums': 'onum',
  'slashed-zero': 'zero',
};

type Family = readonly FamilyMember[];
type FontStyle = Pick<
  InheritedStyle,
  'fontFamily' | 'fontWeight' | 'fontStyle' | 'fontVariantNumeric' | 'fontVariantLigatures' | 'lang'
>;

/** The fonts of one style, in the order in which they are tried. */
export interface FontStack {
  readonly primary: Shaper;
  /** For a font such as Wingdings: turns typed letters into the symbols that the font has in their place. */
  readonly toSymbols: ((text: string) => string) | undefined;
  /** The first font that can draw a whole cluster, if any can. May throw a `Pending`. */
  fontFor(cluster: string): Shaper | undefined;
}

/** A template's fonts. It holds nothing of any document, so renders share it. */
export class FontLibrary {
  private readonly byStyle = new WeakMap<FontStyle, FontStack>();
  private readonly stacks = new BoundedCache<string, FontStack>(200);
  private readonly shapers = new WeakMap<Typeface, BoundedCache<string, Shaper>>();

  private constructor(private readonly declared: ReadonlyMap<string, Family>) {}

  static async load(
    declarations: readonly FontDeclaration[],
    read: (src: string) => Promise<Uint8Array>,
  ): Promise<FontLibrary> {
    const families = new Map<string, Family>();
    for (const declaration of declarations) {
      try {
        const member = await openDeclared(declaration, await read(declaration.src));
        families.set(declaration.family, [...(families.get(declaration.family) ?? []), member]);
      } catch (error) {
        throw locate(error, declaration.location);
      }
    }
    return new FontLibrary(families);
  }

  /** May throw a `Pending`. */
  stackFor(style: FontStyle): FontStack {
    let stack = this.byStyle.get(style);
    if (stack) return stack;
    const { fontFamily, fontWeight, fontStyle, fontVariantNumeric, fontVariantLigatures, lang } = style;
    const key = JSON.stringify([
      fontFamily,
      fontWeight,
      fontStyle,
      fontVariantNumeric,
      fontVariantLigatures,
      lang,
    ]);
    stack = this.stacks.get(key) ?? this.stacks.set(key, this.createStack(style));
    this.byStyle.set(style, stack);
    return stack;
  }

  private family(name: string): Family | undefined {
    const same = ([candidate]: readonly [string, Family]): boolean =>
      candidate.toLowerCase() === name.toLowerCase();
    const found = ([...this.declared].find(same) ?? Object.entries(BUILT_IN_FAMILIES).find(same))?.[1];
    const members = found ?? systemFonts.get().family(name);
    return members.length > 0 ? members : undefined;
  }

  private firstFamily(names: readonly string[]): Family {
    if (names.length === 0) return DEFAULT_FAMILY;
    for (const name of names) {
      const family = this.family(name);
      if (family) return family;
    }
    const known = [...this.declared.keys(), ...Object.keys(BUILT_IN_FAMILIES), ...systemFonts.get().names()];
    const nearest = suggest(names[0]!, known);
    const declare = `Declare it with <font family="${names[0]}" src="…"/>, or add a fallback such as sans-serif.`;
    throw new FanfoldError(
      'invalid-font',
      `The font family "${names.join(', ')}" is neither declared nor installed.`,
      {
        hint: nearest?.startsWith('Did') ? `${nearest} ${declare}` : declare,
      },
    );
  }

  /** A font that the template declares is used as it is, whatever its name. */
  private symbolFontOf([first = '']: readonly string[]): SymbolFont | undefined {
    const isDeclared = [...this.declared.keys()].some((name) => name.toLowerCase() === first.toLowerCase());
    return isDeclared ? undefined : symbolFontNamed(first);
  }

  private createStack(style: FontStyle): FontStack {
    const italic = style.fontStyle !== 'normal';
    const shaperOf = (family: Family): Shaper =>
      this.shaper(bestMember(family, style.fontWeight, italic), style);
    const symbolFont = this.symbolFontOf(style.fontFamily);
    // An installed symbol font does not have its symbols at their Unicode characters, so other fonts draw them.
    const names = symbolFont
      ? [symbolFont, ...style.fontFamily.slice(1), 'sans-serif'].filter(
          (name, index) => index > 0 || Object.hasOwn(BUILT_IN_FAMILIES, name),
        )
      : style.fontFamily;
    const primary = shaperOf(this.firstFamily(names));
    const chosen = new BoundedCache<string, Shaper | null>(4000);

    const search = (cluster: string): Shaper | null => {
      const [typed, composed] = [neededBy(cluster), neededBy(cluster.normalize('NFC'))];
      const draws = ({ face }: Shaper): boolean =>
        composed.every((code) => face.has(code)) ||
        (face.format !== 'standard' && typed.every((code) => face.has(code)));
      if (draws(primary)) return primary;
      for (const entry of [...names, ...this.declared.values(), DEFAULT_FAMILY]) {
        const family = typeof entry === 'string' ? this.family(entry) : entry;
        if (family && draws(shaperOf(family))) return shaperOf(family);
      }
      const installed = systemFonts.get().covering(composed, style.fontWeight, italic, style.lang);
      return installed ? this.shaper(installed, style) : null;
    };
    return {
      primary,
      toSymbols: symbolFont && ((text) => symbolsOf(text, symbolFont, primary.face)),
      fontFor(cluster) {
        const known = chosen.get(cluster);
        return (known === undefined ? chosen.set(cluster, search(cluster)) : known) ?? undefined;
      },
    };
  }

  private shaper(member: FamilyMember, style: FontStyle): Shaper {
    const face = member.open(style.fontWeight);
    const options = {
      lang: style.lang,
      features: style.fontVariantNumeric.map((name) => NUMERIC_FEATURES[name]!),
      ligatures: style.fontVariantLigatures !== 'none',
      embolden: style.fontWeight >= 600 && weightWithin(member, style.fontWeight) <= 500,
      slant: style.fontStyle !== 'normal' && !member.italic,
    };
    let variants = this.shapers.get(face);
    if (!variants) this.shapers.set(face, (variants = new BoundedCache(32)));
    const key = JSON.stringify(options);
    return variants.get(key) ?? variants.set(key, new Shaper(face, options));
  }
}

/**
 * Maps text typed in a symbol font to Unicode. The standard Symbol and ZapfDingbats also take their symbols as
 * Unicode, so "×" stays, and so do the letters of "α = 5 mg". A code without a symbol becomes a noncharacter, which
 * is reported as a missing glyph.
 */
function symbolsOf(text: string, font: SymbolFont, face: Typeface): string {
  const isOwn = (character: string): boolean => face.name === font && face.has(character.codePointAt(0)!);
  const isUnicode = text.match(/[^\0-\xff\uf000-\uf0ff]/gu)?.some(isOwn);
  return text.replace(isUnicode ? /[\uf000-\uf0ff]/g : /[^]/gu, (character) =>
    isOwn(character) ? character : fromSymbolFont(character, font, () => '\ufdd0'),
  );
}

/** The code points of a cluster that need a glyph of their own. */
function neededBy(cluster: string): number[] {
  return [...cluster]
    .filter((character) => !INVISIBLE.test(character))
    .map((character) => (SPACE.test(character) ? 0x20 : character.codePointAt(0)!));
}

async function openDeclared(declaration: FontDeclaration, bytes: Uint8Array): Promise<FamilyMember> {
  const [{ OpenTypeFont, fontError }, { unwrap }] = await Promise.all([
    import('./opentype.js'),
    import('./sfnt.js'),
  ]);
  const { src, location, face, weight, style } = declaration;
  const source = { name: src, location };
  const plain = await unwrap(bytes).catch((error: unknown) => Promise.reject(fontError(source, error)));
  const font = OpenTypeFont.open(
    plain,
    source,
    face !== undefined && /^\d+$/.test(face) ? Number(face) - 1 : face,
  );
  return {
    weights: weight === undefined ? font.weights : [weight, weight],
    italic: style === undefined ? font.italic : style !== 'normal',
    open: (wanted) => font.open(weight ?? wanted),
  };
}
