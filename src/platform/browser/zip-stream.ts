import { Deflate } from 'pako';

const [SYNC_FLUSH, FINISH] = [2, 4] as const;
const REMAINDERS = Uint32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
});

export function crc32(bytes: Uint8Array, before = 0): number {
  let crc = ~before;
  for (const byte of bytes) crc = REMAINDERS[(crc ^ byte) & 255]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** One piece of a raw deflate stream. Each is compressed by itself and ends on a byte, so pieces can be joined. */
export function deflatePiece(bytes: Uint8Array, isLast: boolean): Uint8Array {
  const deflater = new Deflate({ raw: true, level: 4 });
  const chunks: Uint8Array[] = [];
  deflater.onData = (chunk): void => void chunks.push(chunk.slice());
  deflater.push(bytes, isLast ? FINISH : SYNC_FLUSH);
  const piece = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  chunks.reduce((offset, chunk) => (piece.set(chunk, offset), offset + chunk.length), 0);
  return piece;
}
