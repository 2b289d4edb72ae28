/**
 * Subsets a static TrueType font, which takes only copying. Doing it here spares most documents from starting
 * HarfBuzz's subsetter, which takes longer than laying out an invoice. A damaged font throws a `RangeError`.
 */

import { buildSfnt, viewOf } from './sfnt.js';

/** The flags of a component in a composite glyph. */
const FLAGS = {
  wordArguments: 0x1,
  scale: 0x8,
  more: 0x20,
  xyScale: 0x40,
  matrix: 0x80,
  instructions: 0x100,
};
const GLYPH_HEADER = 10;

/** A glyph without its hinting. Calls `needs` with each component of a composite one. */
function unhinted(glyph: Uint8Array, needs: (component: number) => void): Uint8Array {
  if (glyph.length === 0) return glyph;
  const contours = viewOf(glyph).getInt16(0);
  if (contours >= 0) {
    const at = GLYPH_HEADER + 2 * contours;
    if (contours === 0) return glyph.subarray(0, 0);
    const points = glyph.subarray(at + 2 + viewOf(glyph).getUint16(at));
    const plain = new Uint8Array(at + 2 + points.length);
    plain.set(glyph.subarray(0, at));
    plain.set(points, at + 2);
    return plain;
  }
  const copy = Uint8Array.from(glyph);
  const view = viewOf(copy);
  let at = GLYPH_HEADER;
  for (let flags = FLAGS.more; flags & FLAGS.more;) {
    flags = view.getUint16(at);
    view.setUint16(at, flags & ~FLAGS.instructions);
    needs(view.getUint16(at + 2));
    at +=
      (flags & FLAGS.wordArguments ? 8 : 6) +
      (flags & FLAGS.scale ? 2 : flags & FLAGS.xyScale ? 4 : flags & FLAGS.matrix ? 8 : 0);
  }
  return copy.subarray(0, at);
}

/** The tables that a PDF needs (ISO 32000-1, 9.9), with only `wanted` and what they are made of, under their own ids. */
export function subsetTrueType(
  tableOf: (tag: string) => Uint8Array | undefined,
  wanted: readonly number[],
): Uint8Array {
  const table = (tag: string): Uint8Array => tableOf(tag) ?? new Uint8Array(0);
  const [head, hhea, maxp] = ['head', 'hhea', 'maxp'].map((tag) => Uint8Array.from(table(tag))) as [
    Uint8Array,
    Uint8Array,
    Uint8Array,
  ];
  const [glyf, loca, hmtx] = [table('glyf'), viewOf(table('loca')), viewOf(table('hmtx'))];
  const longOffsets = viewOf(head).getInt16(50) !== 0;
  const offsetOf = (id: number): number =>
    longOffsets ? loca.getUint32(4 * id) : 2 * loca.getUint16(2 * id);

  const ids = new Set([0, ...wanted]);
  const glyphs = new Map<number, Uint8Array>();
  let [count, size] = [0, 0];
  for (const id of ids) {
    if (offsetOf(id + 1) < offsetOf(id) || offsetOf(id + 1) > glyf.length) throw new RangeError();
    const glyph = unhinted(glyf.subarray(offsetOf(id), offsetOf(id + 1)), (component) => ids.add(component));
    glyphs.set(id, glyph);
    count = Math.max(count, id + 1);
    size += glyph.length + (glyph.length & 1);
  }

  const short = size < 0x20000;
  const [outlines, offsets, metrics] = [size, (count + 1) * (short ? 2 : 4), 4 * count].map(
    (length) => new Uint8Array(length),
  ) as [Uint8Array, Uint8Array, Uint8Array];
  const [offsetView, metricView] = [viewOf(offsets), viewOf(metrics)];
  const advances = viewOf(hhea).getUint16(34);
  for (let id = 0, at = 0; id <= count; id++) {
    if (short) offsetView.setUint16(2 * id, at / 2);
    else offsetView.setUint32(4 * id, at);
    const glyph = glyphs.get(id);
    if (!glyph) continue;
    outlines.set(glyph, at);
    at += glyph.length + (glyph.length & 1);
    metricView.setUint16(4 * id, hmtx.getUint16(4 * Math.min(id, advances - 1)));
    metricView.setInt16(4 * id + 2, hmtx.getInt16(id < advances ? 4 * id + 2 : 2 * (id + advances)));
  }
  viewOf(head).setUint32(8, 0);
  viewOf(head).setInt16(50, short ? 0 : 1);
  viewOf(hhea).setUint16(34, count);
  viewOf(maxp).setUint16(4, count);
  return buildSfnt(Object.entries({ head, hhea, maxp, hmtx: metrics, loca: offsets, glyf: outlines }));
}
