/** Works out the bidirectional embedding levels (UAX #9) of a paragraph, from its spans and merged values. */

import type { TextRange } from '../../base/amounts.js';
import { embeddingLevels, RIGHT_TO_LEFT, type Direction, type Isolate } from '../../text/bidi.js';
import { isolatesIn } from '../../text/isolates.js';
import type { TextLook } from './typesetter.js';

/** A part of the paragraph's text in one style. */
interface Piece extends TextRange {
  readonly spanStyle: { readonly look: TextLook };
}

const directionOf = (piece: Piece): Direction => piece.spanStyle.look.style.direction;

/**
 * Each character's embedding level, or undefined when all run left to right. Merged values are isolated, and so are
 * spans with a direction of their own. May throw a `Pending`.
 */
export function levelsOf(
  text: string,
  pieces: readonly Piece[],
  values: readonly TextRange[],
  base: Direction,
): Uint8Array | undefined {
  if (base === 'ltr' && !RIGHT_TO_LEFT.test(text) && pieces.every((piece) => directionOf(piece) === base))
    return undefined;
  const isolates: Isolate[] = [];
  let start = 0;
  pieces.forEach((piece, index) => {
    const [direction, next, { end }] = [directionOf(piece), pieces[index + 1], piece];
    if (next && directionOf(next) === direction) return;
    if (direction !== base) isolates.push({ start, end, direction, standIn: '' });
    const inside = values.filter((value) => value.start >= start && value.end <= end);
    const relative = inside.map((value) => ({ start: value.start - start, end: value.end - start }));
    for (const isolate of isolatesIn(text.slice(start, end), relative, direction))
      isolates.push({ ...isolate, start: start + isolate.start, end: start + isolate.end });
    start = end;
  });
  return embeddingLevels(text, base, isolates);
}
