import { deflateSync, inflateSync } from 'node:zlib';

export function deflate(bytes: Uint8Array): Uint8Array {
  // Setting up zlib's default 256 KB of state costs more than compressing a page.
  if (bytes.length > 32_768) return deflateSync(bytes);
  return deflateSync(bytes, { level: 4, windowBits: 13, memLevel: 6, chunkSize: 64 + (bytes.length >> 1) });
}

/** Throws when the data is damaged or would grow past `limit` bytes. */
export function inflate(bytes: Uint8Array, limit: number): Uint8Array {
  return inflateSync(bytes, { maxOutputLength: Math.max(1, limit) });
}
