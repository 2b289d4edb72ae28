import type { Bidi } from 'bidi-js';
import { Lazy } from '../model/pending.js';

const library = new Lazy(async () => ((await import('bidi-js')).default as unknown as () => Bidi)());

/** Hebrew to Arabic Extended, the right-to-left controls, presentation forms, and the historic scripts' surrogates. */
const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\ud802\ud803\ud83a\ud83b]/;

/** Each character's embedding level (UAX #9), or undefined when all run left to right. May throw a `Pending`. */
export function embeddingLevels(text: string, direction: 'ltr' | 'rtl'): Uint8Array | undefined {
  if (direction === 'ltr' && !RIGHT_TO_LEFT.test(text)) return undefined;
  return library.get().getEmbeddingLevels(text, direction).levels;
}

/** Puts the runs of one line into visual order, by rule L2. */
export function reorder<T extends { readonly level: number }>(runs: readonly T[]): T[] {
  const visual = [...runs];
  for (let level = runs.reduce((most, run) => Math.max(most, run.level), 0); level > 0; level--) {
    for (let start = 0; start < visual.length; start++) {
      let end = start;
      while (end < visual.length && visual[end]!.level >= level) end++;
      for (let [left, right] = [start, end - 1]; left < right; left++, right--) {
        [visual[left], visual[right]] = [visual[right]!, visual[left]!];
      }
      start = end;
    }
  }
  return visual;
}
