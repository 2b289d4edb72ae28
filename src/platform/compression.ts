/** Deflate in zlib's framing, as PDF streams and PNG use it. */
import { constants, deflateRawSync, deflateSync, inflateSync } from 'node:zlib';

export function deflate(bytes: Uint8Array): Uint8Array {
  // Setting up zlib's default 256 KB of state costs more than compressing a page.
  if (bytes.length > 32_768) return deflateSync(bytes);
  return deflateSync(bytes, { level: 4, windowBits: 13, memLevel: 6, chunkSize: 64 + (bytes.length >> 1) });
}

/** One stream of all the pieces, none of which is kept. Node has no synchronous way to that, so it is framed here (RFC 1950). */
export function deflatePieces(pieces: Iterable<Uint8Array>): Uint8Array {
  const parts: Uint8Array[] = [Uint8Array.of(0x78, 0x9c)];
  let [sum, sumOfSums] = [1, 0];
  for (const piece of pieces) {
    parts.push(deflateRawSync(piece, { finishFlush: constants.Z_SYNC_FLUSH }));
    for (let at = 0; at < piece.length; at++) {
      sum = (sum + piece[at]!) % 65_521;
      sumOfSums = (sumOfSums + sum) % 65_521;
    }
  }
  const emptyLastBlock = [3, 0];
  return Buffer.concat([
    ...parts,
    Uint8Array.of(...emptyLastBlock, sumOfSums >> 8, sumOfSums, sum >> 8, sum),
  ]);
}

/** Throws when the data is damaged or would grow past `limit` bytes. */
export function inflate(bytes: Uint8Array, limit: number): Uint8Array {
  return inflateSync(bytes, { maxOutputLength: Math.max(1, limit) });
}
