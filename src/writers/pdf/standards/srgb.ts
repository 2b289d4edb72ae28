/** Builds an ICC profile for sRGB (IEC 61966-2-1) from that standard's numbers, in the layout of ICC.1, version 4.2. */

type Bytes = readonly number[];

const word = (value: number): Bytes =>
  [value >>> 24, value >>> 16, value >>> 8, value].map((byte) => byte & 255);
const half = (value: number): Bytes => word(value).slice(2);
const fixed = (...values: number[]): Bytes => values.flatMap((value) => word(Math.round(value * 65536)));
const letters = (text: string): Bytes => Array.from(text, (letter) => letter.charCodeAt(0));
const zeros = (count: number): Bytes => Array<number>(count).fill(0);
const typed = (type: string, ...parts: Bytes[]): Bytes => [letters(type), zeros(4), ...parts].flat();
const text = (value: string): Bytes =>
  typed(
    'mluc',
    word(1),
    word(12),
    letters('enUS'),
    word(2 * value.length),
    word(28),
    letters(value).flatMap(half),
  );

const HEADER_SIZE = 128;
/** The white of the connection space. The three colorants are adapted to it, and add up to it. */
const D50 = fixed(0.9642, 1, 0.8249);

export function srgbProfile(): Uint8Array {
  // Function 3 is (aX + b)^g from d on, and cX below it.
  const curve = typed('para', half(3), zeros(2), fixed(2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045));
  // Bradford's adaptation from D65.
  const adaptation = [1.04788, 0.02292, -0.05022, 0.02959, 0.99048, -0.01707, -0.00925, 0.01508, 0.75168];
  const tags = Object.entries({
    desc: text('sRGB'),
    cprt: text('No copyright'),
    wtpt: typed('XYZ ', D50),
    chad: typed('sf32', fixed(...adaptation)),
    rXYZ: typed('XYZ ', fixed(0.43604, 0.22249, 0.01392)),
    gXYZ: typed('XYZ ', fixed(0.38512, 0.7169, 0.09707)),
    bXYZ: typed('XYZ ', fixed(0.14305, 0.06061, 0.71391)),
    rTRC: curve,
    gTRC: curve,
    bTRC: curve,
  });
  const start = HEADER_SIZE + 4 + 12 * tags.length;
  const table = [...word(tags.length)];
  const data: number[] = [];
  for (const [name, bytes] of tags) {
    table.push(...letters(name), ...word(start + data.length), ...word(bytes.length));
    data.push(...bytes, ...zeros(-bytes.length & 3));
  }
  const header = [
    word(start + data.length),
    zeros(4),
    [4, 0x20, 0, 0],
    letters('mntrRGB XYZ '),
    [2026, 1, 1, 0, 0, 0].flatMap(half),
    letters('acsp'),
    zeros(28),
    D50,
    zeros(48),
  ].flat();
  return Uint8Array.from([...header, ...table, ...data]);
}
