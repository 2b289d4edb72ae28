/**
 * The quick first test of whether a cell holds a word such as "Total" or "Balance", in any language. One regular
 * expression of a few hundred words takes milliseconds to compile and is slow on every row. So each is filed under
 * three letters that it must hold, and is tried, which is when V8 compiles it, only on text that has those letters.
 */

/** Five bits for each of the last three characters, which makes upper and lower case alike. */
const nextKey = (key: number, code: number): number => ((key << 5) | (code & 31)) & 0x7fff;

/** Three ASCII letters that every match of a pattern holds: `ges` for `(?:ins)?gesamt`. */
function requiredLetters(pattern: string): string | undefined {
  let required = pattern;
  while (required.includes('(')) required = required.replace(/\([^()]*\)/g, ' ');
  required = required.replace(/\[.*?\]\??|.\?/g, ' ');
  // The longest word is the least likely to start like a common one.
  const [longest] = (required.match(/[a-z]{3,}/g) ?? []).sort((one, other) => other.length - one.length);
  return longest?.slice(0, 3);
}

const wholeWord = (pattern: string): string => `(?:^|[^a-z])(?:${pattern})(?![a-z])`;

export class WordSearch {
  /** Whether a key has patterns. Asking this table is quicker than asking the map. */
  private readonly isFiled = new Uint8Array(0x8000);
  private readonly filed = new Map<number, RegExp[]>();
  /** The patterns of other scripts, for text that goes beyond Latin-1. */
  private readonly others: RegExp;

  /**
   * Each of `words` matches as a whole word, in any case. It must require three ASCII letters in a row outside
   * its groups, or else a character beyond Latin-1. `unspaced` also matches within words, for scripts
   * without spaces, such as Chinese.
   */
  constructor(words: readonly string[], unspaced: string) {
    const others: string[] = [];
    for (const word of words) {
      const letters = requiredLetters(word);
      if (letters === undefined) {
        others.push(word);
        continue;
      }
      const key = nextKey(
        nextKey(nextKey(0, letters.charCodeAt(0)), letters.charCodeAt(1)),
        letters.charCodeAt(2),
      );
      this.isFiled[key] = 1;
      this.filed.set(key, [...(this.filed.get(key) ?? []), new RegExp(wholeWord(word), 'i')]);
    }
    this.others = new RegExp(`${wholeWord(others.join('|'))}|${unspaced}`, 'i');
  }

  occursIn(text: string): boolean {
    let key = 0;
    let allBits = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      allBits |= code;
      // Digits and punctuation would share their five bits with letters.
      key = code < 0x41 ? 0 : nextKey(key, code);
      if (this.isFiled[key] === 1 && this.matchesFiled(key, text)) return true;
    }
    return allBits > 0xff && this.others.test(text);
  }

  private matchesFiled(key: number, text: string): boolean {
    return this.filed.get(key)!.some((pattern) => pattern.test(text));
  }
}
