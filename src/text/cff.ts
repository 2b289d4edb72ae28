/** Reads just enough of a CFF font to choose how it is subset. */

import { viewOf } from './sfnt.js';

const [CHARSET, ESCAPE, ROS] = [15, 12, 30];

/** The start of an INDEX's first entry, and the end of its last (Adobe Technical Note 5176, section 5). */
function indexAt(cff: Uint8Array, start: number): { first: number; end: number } {
  const [count, size] = [viewOf(cff).getUint16(start), cff[start + 2]!];
  const first = start + 3 + (count + 1) * size;
  const last = cff.subarray(first - size, first).reduce((offset, byte) => offset * 256 + byte, 0);
  return { first, end: first + last - 1 };
}

/**
 * Whether a CFF font names its glyphs by CIDs that equal their ids, as the large East Asian fonts do. Such a
 * font can be subset without a gap for each glyph left out. False for anything that is not understood.
 */
export function hasIdentityCharset(cff: Uint8Array, glyphCount: number): boolean {
  try {
    const view = viewOf(cff);
    const top = indexAt(cff, indexAt(cff, cff[2]!).end);
    let [keyed, charset, operand] = [false, 0, 0];
    for (let at = top.first; at < Math.min(top.end, cff.length);) {
      const byte = cff[at++]!;
      if (byte === ESCAPE) keyed = cff[at++] === ROS || keyed;
      else if (byte === CHARSET) charset = operand;
      else if (byte === 28) operand = view.getInt16((at += 2) - 2);
      else if (byte === 29) operand = view.getInt32((at += 4) - 4);
      else if (byte === 30) while (at < cff.length && (cff[at++]! & 0xf) !== 0xf);
      else if (byte >= 247) operand = (byte - 247) * 256 + cff[at++]! + 108;
      else if (byte >= 32) operand = byte - 139;
    }
    // Format 2, with one range from CID 1 to the last.
    return (
      keyed &&
      charset > 2 &&
      cff[charset] === 2 &&
      view.getUint16(charset + 1) === 1 &&
      view.getUint16(charset + 3) === glyphCount - 2
    );
  } catch {
    return false;
  }
}
