/**
 * The font families that are always there: Source Sans 3, which is the default, and the 14 standard PDF fonts. Each
 * face loads on first use.
 */

import { Lazy } from '../base/pending.js';
import { readPackageFile } from '../platform/assets.js';
import type { FamilyMember, Typeface } from './typeface.js';

const openType = new Lazy(() => import('./opentype.js'));
const standard = new Lazy(() => import('./standard-face.js'));

function member(weight: number, italic: boolean, load: () => Typeface): FamilyMember {
  let face: Typeface | undefined;
  return { weights: [weight, weight], italic, open: () => (face ??= load()) };
}

const DEFAULT_WEIGHTS =
  '200ExtraLight 300Light 400Regular 500Medium 600SemiBold 700Bold 800ExtraBold 900Black';

export const DEFAULT_FAMILY: readonly FamilyMember[] = DEFAULT_WEIGHTS.split(' ').flatMap((weight) =>
  [weight, `${weight}_Italic`].map((variant) =>
    member(parseInt(weight), variant !== weight, () => {
      const { OpenTypeFont } = openType.get();
      const name = `@expo-google-fonts/source-sans-3/${variant}/SourceSans3_${variant}.ttf`;
      return OpenTypeFont.open(readPackageFile(name), { name }).open(400);
    }),
  ),
);

const STANDARD_NAMES = {
  Helvetica: ['Helvetica', 'Helvetica-Bold', 'Helvetica-Oblique', 'Helvetica-BoldOblique'],
  Times: ['Times-Roman', 'Times-Bold', 'Times-Italic', 'Times-BoldItalic'],
  Courier: ['Courier', 'Courier-Bold', 'Courier-Oblique', 'Courier-BoldOblique'],
  Symbol: ['Symbol'],
  ZapfDingbats: ['ZapfDingbats'],
};

function standardFamilies(): Record<string, readonly FamilyMember[]> {
  const families: Record<string, readonly FamilyMember[]> = {};
  for (const [family, names] of Object.entries(STANDARD_NAMES)) {
    const members = names.map((name) =>
      member(
        name.includes('Bold') ? 700 : 400,
        /Italic|Oblique/.test(name),
        () => new (standard.get().StandardFace)(name),
      ),
    );
    families[family] = members;
    names.forEach((name, index) => (families[name] = index === 0 ? members : [members[index]!]));
  }
  return families;
}

const STANDARD = standardFamilies();

/** The families that need no file from the user, by name. */
export const BUILT_IN_FAMILIES: Readonly<Record<string, readonly FamilyMember[]>> = {
  'Source Sans 3': DEFAULT_FAMILY,
  'sans-serif': DEFAULT_FAMILY,
  serif: STANDARD.Times!,
  monospace: STANDARD.Courier!,
  ...STANDARD,
};
