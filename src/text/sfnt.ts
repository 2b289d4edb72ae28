/**
 * Reads and builds sfnt, the container of TrueType and OpenType fonts, and unpacks WOFF and WOFF2. It throws plain
 * errors, to which the caller adds the font's name.
 */

import { inflate } from '../platform/compression.js';

const MAX_FONT_BYTES = 200_000_000;

export type ReadBytes = (offset: number, length: number) => Uint8Array;
/** Where each table of a font lies in its file, by tag. */
export type Directory = Map<string, { readonly offset: number; readonly length: number }>;

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const tagAt = (bytes: Uint8Array, at: number): string => String.fromCharCode(...bytes.subarray(at, at + 4));

/** The table directory of each font in a file. */
export function directoriesOf(read: ReadBytes): Directory[] {
  const header = read(0, 12);
  if (!['\0\x01\0\0', 'OTTO', 'true', 'ttcf'].includes(tagAt(header, 0))) {
    throw new Error('it is not a TTF, OTF, TTC, WOFF or WOFF2 file');
  }
  if (tagAt(header, 0) !== 'ttcf') return [directoryAt(read, 0)];
  const count = Math.min(viewOf(header).getUint32(8), 1000);
  const offsets = viewOf(read(12, 4 * count));
  return Array.from({ length: count }, (_, index) => directoryAt(read, offsets.getUint32(4 * index)));
}

function directoryAt(read: ReadBytes, start: number): Directory {
  const count = viewOf(read(start, 12)).getUint16(4);
  const records = read(start + 12, 16 * count);
  const view = viewOf(records);
  const directory: Directory = new Map();
  for (let at = 0; at < 16 * count; at += 16) {
    directory.set(tagAt(records, at), { offset: view.getUint32(at + 8), length: view.getUint32(at + 12) });
  }
  return directory;
}

/** A font file with these tables. */
export function buildSfnt(tables: readonly (readonly [string, Uint8Array])[], flavor = 0x10000): Uint8Array {
  const padded = (length: number): number => (length + 3) & ~3;
  let offset = 12 + 16 * tables.length;
  const bytes = new Uint8Array(tables.reduce((size, [, data]) => size + padded(data.length), offset));
  const view = viewOf(bytes);
  view.setUint32(0, flavor);
  const depth = Math.floor(Math.log2(tables.length || 1));
  [tables.length, 16 << depth, depth, 16 * tables.length - (16 << depth)].forEach((value, field) =>
    view.setUint16(4 + 2 * field, value),
  );
  tables
    .toSorted(([left], [right]) => (left < right ? -1 : 1))
    .forEach(([tag, data], index) => {
      const record = 12 + 16 * index;
      for (let letter = 0; letter < 4; letter++) bytes[record + letter] = tag.charCodeAt(letter);
      view.setUint32(record + 8, offset);
      view.setUint32(record + 12, data.length);
      bytes.set(data, offset);
      let sum = 0;
      for (let at = offset; at < offset + data.length; at += 4) sum = (sum + view.getUint32(at)) >>> 0;
      view.setUint32(record + 4, sum);
      offset += padded(data.length);
    });
  return bytes;
}

/** A font file without its WOFF or WOFF2 wrapping. */
export async function unwrap(bytes: Uint8Array): Promise<Uint8Array> {
  const signature = tagAt(bytes, 0);
  const wrapped = signature === 'wOFF' || signature === 'wOF2';
  const size = wrapped ? viewOf(bytes).getUint32(16) : bytes.length;
  if (size > MAX_FONT_BYTES) throw new Error(`it is larger than ${MAX_FONT_BYTES / 1e6} MB`);
  if (!wrapped) return bytes;
  if (signature === 'wOFF') return unwrapWoff(bytes, size);
  const { default: decompress } = await import('woff2-encoder/decompress');
  return decompress(bytes);
}

function unwrapWoff(bytes: Uint8Array, size: number): Uint8Array {
  const view = viewOf(bytes);
  let left = size;
  const tables = Array.from({ length: view.getUint16(12) }, (_, index) => {
    const record = 44 + 20 * index;
    const [offset, stored, length] = [4, 8, 12].map((field) => view.getUint32(record + field)) as [
      number,
      number,
      number,
    ];
    if ((left -= length) < 0) throw new Error('its tables are larger than it declares');
    const data = bytes.subarray(offset, offset + stored);
    return [tagAt(bytes, record), stored < length ? inflate(data, length) : data] as const;
  });
  return buildSfnt(tables, view.getUint32(4));
}
