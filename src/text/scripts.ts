/** Finds the writing system of a character, as an ISO 15924 tag, so that text is shaped one script at a time. */

/** Scripts that must be shaped apart from their neighbours. HarfBuzz finds any other from the text. */
const KNOWN =
  'Latn Grek Cyrl Arab Hebr Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Thai Laoo Khmr Mymr Tibt Hang Hani Hira Kana Armn Geor Ethi Syrc Thaa';

export const OTHER_SCRIPT = 'other';

let patterns: (readonly [string, RegExp])[] | undefined;

/** The script of a character, or undefined for digits, punctuation and marks, which follow their neighbours. */
export function scriptOf(character: string): string | undefined {
  const code = character.charCodeAt(0);
  if (code < 0xaa) return (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a ? 'Latn' : undefined;
  if (code >= 0xc0 && code < 0x250) return code === 0xd7 || code === 0xf7 ? undefined : 'Latn';
  if (/[\p{sc=Common}\p{sc=Inherited}]/u.test(character)) return undefined;
  patterns ??= KNOWN.split(' ').map((script) => [script, new RegExp(`\\p{sc=${script}}`, 'u')]);
  return patterns.find(([, pattern]) => pattern.test(character))?.[0] ?? OTHER_SCRIPT;
}

/** Scripts whose letters do not change with their neighbours. */
export function isSimpleScript(script: string | undefined): boolean {
  return script === undefined || script === 'Latn' || script === 'Grek' || script === 'Cyrl';
}
