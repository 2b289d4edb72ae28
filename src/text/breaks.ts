/**
 * Finds where text may break: between words (UAX #14), at hyphenation points, and between clusters. The libraries
 * and patterns load on first use.
 */

import { BoundedCache } from '../base/cache.js';
import { FanfoldError } from '../base/diagnostics.js';
import { Lazy } from '../base/pending.js';

const lineBreaker = new Lazy(async () => (await import('linebreak')).LineBreaker);

/** Thai, Lao, Myanmar and Khmer have no spaces between words, so breaking them takes a dictionary. */
const UNSPACED = /[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]+/g;
const SOFT_HYPHEN = '\u00ad';

let words: Intl.Segmenter | undefined;

/** The positions in `text` before which a line may break (UAX #14). May throw a `Pending`. */
function breakOpportunities(text: string): number[] {
  const breaker = new (lineBreaker.get())(text);
  const positions: number[] = [];
  for (let found = breaker.nextBreak(); found; found = breaker.nextBreak()) positions.push(found.position);
  for (const { 0: run, index } of text.matchAll(UNSPACED)) {
    words ??= new Intl.Segmenter('th', { granularity: 'word' });
    for (const word of words.segment(run)) if (word.index > 0) positions.push(index + word.index);
  }
  return positions;
}

/** What the `onLineBreaks` hook is told of a paragraph. */
export interface LineBreaksEvent {
  readonly text: string;
  readonly lang: string;
  /** The indexes in `text` before which a line may break, by the rules of Unicode. */
  readonly breaks: readonly number[];
}

export type LineBreaksHook = (paragraph: LineBreaksEvent) => Iterable<number> | undefined;

/** The break opportunities of `text`, as the user's hook would have them. May throw a `Pending`. */
export function chosenBreaks(text: string, lang: string, hook: LineBreaksHook | undefined): number[] {
  const breaks = breakOpportunities(text);
  const chosen = hook?.({ text, lang, breaks });
  if (!chosen) return breaks;
  const places = Symbol.iterator in Object(chosen) ? [...chosen] : [NaN];
  if (!places.every((at) => Number.isInteger(at) && at >= 0 && at <= text.length))
    throw new FanfoldError('usage', `onLineBreaks must return indexes from 0 to ${text.length}.`);
  // No line starts inside a character, or with the space that ends the last one.
  const starts = new Set([...text.matchAll(CLUSTER)].map(({ index }) => index));
  return places
    .map((at) => {
      while (text[at] === ' ') at++;
      return at;
    })
    .filter((at) => starts.has(at));
}

/** What a reader sees as one character: a base with its marks and joined parts, or a flag. */
export const CLUSTER =
  /\p{RI}\p{RI}|.(?:[\p{M}\p{Emoji_Modifier}\u200c\u0e33\u1160-\u11ff]|\u200d\p{Extended_Pictographic}?)*/gsu;

type Hyphenate = (word: string) => string;

const hyphenators = new BoundedCache<string, Lazy<Hyphenate | undefined>>(100);
const PATTERN_NAMES: Readonly<Record<string, string>> = { en: 'en-us', de: 'de-1996', el: 'el-monoton' };

async function loadHyphenator(lang: string): Promise<Hyphenate | undefined> {
  interface Patterns {
    readonly default: { hyphenateSync(text: string, options: { html: boolean }): string };
  }
  const language = lang.split('-')[0]!;
  for (const name of [PATTERN_NAMES[lang] ?? lang, PATTERN_NAMES[language] ?? language]) {
    if (!/^[a-z][a-z\d-]*$/.test(name)) continue;
    const patterns = await (import(/* @vite-ignore */ `hyphen/${name}/index.js`) as Promise<Patterns>).catch(
      () => undefined,
    );
    if (patterns) return (word) => patterns.default.hyphenateSync(word, { html: false });
  }
  return undefined;
}

/** The positions inside the words of `text` where a hyphen may go; undefined for a language without patterns. */
export function hyphenationPoints(text: string, lang: string): number[] | undefined {
  const key = lang.toLowerCase();
  const hyphenate = (hyphenators.get(key) ?? hyphenators.set(key, new Lazy(() => loadHyphenator(key)))).get();
  if (!hyphenate) return undefined;
  const points: number[] = [];
  for (const { 0: token, index } of text.matchAll(/\S+/g)) {
    // A hyphen would change an address or a code, and the author's own soft hyphens win.
    if (token.length > 60 || /[\d@/_\u00ad]|\.\p{L}/u.test(token)) continue;
    for (const { 0: word, index: within } of token.matchAll(/[\p{L}\p{M}]{5,}/gu)) {
      let at = 0;
      for (const syllable of hyphenate(word).split(SOFT_HYPHEN)) {
        at += syllable.length;
        if (at >= 2 && at <= word.length - 2) points.push(index + within + at);
      }
    }
  }
  return points;
}
