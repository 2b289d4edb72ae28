/**
 * The Unicode bidirectional algorithm (UAX #9): embedding levels from bidi-js, which loads on first use, and the
 * visual order of a line.
 */

import type { Bidi } from 'bidi-js';
import type { TextRange } from '../base/amounts.js';
import { Lazy } from '../base/pending.js';

const library = new Lazy(async () => ((await import('bidi-js')).default as unknown as () => Bidi)());

/** Hebrew to Arabic Extended, the right-to-left controls, presentation forms, and the historic scripts' surrogates. */
export const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\ud802\ud803\ud83a\ud83b]/;

export type Direction = 'ltr' | 'rtl';

/** A part of a text that is ordered by itself (UAX #9, 2.4). */
export interface Isolate extends TextRange {
  readonly direction: Direction;
  /**
   * A character that is put on both sides of the isolate, so that its neighbours are ordered as if next to that.
   * May be empty.
   */
  readonly standIn: string;
}

const OPENERS = { ltr: '\u2066', rtl: '\u2067' } as const;
const CLOSER = '\u2069';

/**
 * Each character's embedding level (UAX #9). `isolates` are in the order of their starts, the outer first.
 * May throw a `Pending`.
 */
export function embeddingLevels(
  text: string,
  direction: Direction,
  isolates: readonly Isolate[],
): Uint8Array {
  const bidi = library.get();
  if (isolates.length === 0) return bidi.getEmbeddingLevels(text, direction).levels;
  // The controls go into a copy of the text. `places` says where each character is in that copy.
  let [marked, at] = ['', 0];
  const places = new Uint32Array(text.length);
  const open: Isolate[] = [];
  const copyTo = (end: number): void => {
    const from = at;
    for (; at < end; at++) places[at] = marked.length + at - from;
    marked += text.slice(from, at);
  };
  const advanceTo = (position: number): void => {
    while (open.length > 0 && open.at(-1)!.end <= position) {
      const { end, standIn } = open.pop()!;
      copyTo(end);
      marked += CLOSER + standIn;
    }
    copyTo(position);
  };
  const openers = isolates.map((isolate) => {
    advanceTo(isolate.start);
    open.push(isolate);
    marked += isolate.standIn + OPENERS[isolate.direction];
    return marked.length - 1;
  });
  advanceTo(text.length);
  const all = bidi.getEmbeddingLevels(marked, direction).levels;
  const levels = new Uint8Array(text.length).map((_, index) => all[places[index]!]!);
  // Without the controls between them, left-to-right text at a higher level would join right-to-left text beside it.
  isolates.forEach(({ start, end, direction: own }, index) => {
    const [outer, inner] = [all[openers[index]!]!, levels.subarray(start, end)];
    if (outer === 0 && own === 'ltr' && inner.every((level) => level % 2 === 0)) inner.fill(0);
  });
  return levels;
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
