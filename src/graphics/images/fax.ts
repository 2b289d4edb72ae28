/** Decodes CCITT Group 3 and Group 4 fax data, as black-and-white TIFF files hold it. */
import { imageError } from './bitmap.js';

// The code tables of ITU-T T.4. Each lists runs of 0 to 63, then of 64, 128 and so on.
const WHITE = `00110101 000111 0111 1000 1011 1100 1110 1111 10011 10100 00111 01000 001000 000011 110100 110101
  101010 101011 0100111 0001100 0001000 0010111 0000011 0000100 0101000 0101011 0010011 0100100 0011000
  00000010 00000011 00011010 00011011 00010010 00010011 00010100 00010101 00010110 00010111 00101000 00101001
  00101010 00101011 00101100 00101101 00000100 00000101 00001010 00001011 01010010 01010011 01010100 01010101
  00100100 00100101 01011000 01011001 01011010 01011011 01001010 01001011 00110010 00110011 00110100
  11011 10010 010111 0110111 00110110 00110111 01100100 01100101 01101000 01100111 011001100 011001101
  011010010 011010011 011010100 011010101 011010110 011010111 011011000 011011001 011011010 011011011
  010011000 010011001 010011010 011000 010011011`;
const BLACK = `0000110111 010 11 10 011 0011 0010 00011 000101 000100 0000100 0000101 0000111 00000100 00000111
  000011000 0000010111 0000011000 0000001000 00001100111 00001101000 00001101100 00000110111 00000101000
  00000010111 00000011000 000011001010 000011001011 000011001100 000011001101 000001101000 000001101001
  000001101010 000001101011 000011010010 000011010011 000011010100 000011010101 000011010110 000011010111
  000001101100 000001101101 000011011010 000011011011 000001010100 000001010101 000001010110 000001010111
  000001100100 000001100101 000001010010 000001010011 000000100100 000000110111 000000111000 000000100111
  000000101000 000001011000 000001011001 000000101011 000000101100 000001011010 000001100110 000001100111
  0000001111 000011001000 000011001001 000001011011 000000110011 000000110100 000000110101 0000001101100
  0000001101101 0000001001010 0000001001011 0000001001100 0000001001101 0000001110010 0000001110011
  0000001110100 0000001110101 0000001110110 0000001110111 0000001010010 0000001010011 0000001010100
  0000001010101 0000001011010 0000001011011 0000001100100 0000001100101`;
const LONG_RUNS = `00000001000 00000001100 00000001101 000000010010 000000010011 000000010100 000000010101
  000000010110 000000010111 000000011100 000000011101 000000011110 000000011111`;
/** Vertical offsets of -3 to 3, then the pass and horizontal modes. */
const MODES = '0000010 000010 010 1 011 000011 0000011 0001 001';
const [PASS, HORIZONTAL] = [4, 5];
const LONGEST_CODE = 13;

/** Values by their code, with a 1 put in front of it so that leading zeros count. */
function table(codes: string, value: (index: number) => number): ReadonlyMap<number, number> {
  return new Map(codes.split(/\s+/).map((code, index) => [parseInt(`1${code}`, 2), value(index)]));
}

const RUN_CODES = [WHITE, BLACK].map((codes) =>
  table(`${codes} ${LONG_RUNS}`, (index) => (index < 64 ? index : (index - 63) * 64)),
);
const MODE_CODES = table(MODES, (index) => index - 3);

/** `runs` is TIFF's own variant of Group 3, with each row starting on a byte and no end-of-line codes. */
export type FaxCoding = 'runs' | 'group3' | 'group3-2d' | 'group4';

/** Expands CCITT fax data to rows of bits, in which 1 is black. */
export function expandFax(data: Uint8Array, width: number, height: number, coding: FaxCoding): Uint8Array {
  const reader = new FaxReader(data, width);
  const size = Math.ceil(width / 8);
  const rows = new Uint8Array(size * height);
  let changes: number[] = [];
  for (let y = 0; y < height; y++) {
    if (coding === 'runs') reader.skipToByte();
    else if (coding !== 'group4') reader.skipEndOfLine();
    const relative = coding === 'group4' || (coding === 'group3-2d' && reader.bit() === 0);
    changes = relative ? reader.relativeRow(changes) : reader.plainRow();
    for (let index = 0; index < changes.length; index += 2) {
      const end = Math.min(width, changes[index + 1] ?? width);
      for (let x = changes[index]!; x < end; x++) rows[y * size + (x >> 3)]! |= 0x80 >> (x & 7);
    }
  }
  return rows;
}

/** Reads each row as the places where its colour changes, starting from white. */
class FaxReader {
  private at = 0;

  constructor(
    private readonly data: Uint8Array,
    private readonly width: number,
  ) {}

  bit(): number {
    const byte = this.data[this.at >>> 3];
    if (byte === undefined) throw imageError('its fax data is cut short');
    return (byte >> (7 - (this.at++ & 7))) & 1;
  }

  skipToByte(): void {
    this.at = Math.ceil(this.at / 8) * 8;
  }

  skipEndOfLine(): void {
    const start = this.at;
    while (this.bit() === 0);
    if (this.at - start < 12) this.at = start;
  }

  plainRow(): number[] {
    const changes: number[] = [];
    for (let x = 0; x < this.width;) changes.push((x += this.run(changes.length & 1)));
    return changes;
  }

  relativeRow(above: readonly number[]): number[] {
    const changes: number[] = [];
    for (let x = -1, next = 0; x < this.width;) {
      const color = changes.length & 1;
      // The first change on the row above that lies past x and is to the other colour.
      while (next > 0 && above[next - 1]! > x) next--;
      while ((next & 1) !== color || (next < above.length && above[next]! <= x)) next++;
      const mode = this.code(MODE_CODES);
      if (mode === PASS) x = above[next + 1] ?? this.width;
      else if (mode === HORIZONTAL) {
        changes.push((x = Math.max(0, x) + this.run(color)));
        changes.push((x += this.run(1 - color)));
      } else {
        const change = Math.min(above[next] ?? this.width, this.width) + mode;
        if (change < Math.max(0, x)) throw imageError('its fax data is damaged');
        changes.push((x = change));
      }
      if (changes.length > 2 * this.width + 4) throw imageError('its fax data is damaged');
    }
    return changes;
  }

  private run(color: number): number {
    for (let total = 0; ;) {
      const part = this.code(RUN_CODES[color]!);
      total += part;
      if (part < 64) return total;
    }
  }

  private code(codes: ReadonlyMap<number, number>): number {
    for (let code = 1; code < 1 << LONGEST_CODE;) {
      const value = codes.get((code = (code << 1) | this.bit()));
      if (value !== undefined) return value;
    }
    throw imageError('its fax data is damaged');
  }
}
