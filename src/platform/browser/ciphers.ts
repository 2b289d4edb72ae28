import { cbc } from '@noble/ciphers/aes.js';
import { md5 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';

/** The browser's own ciphers give promises, which the writer cannot wait for. */
const HASHES = { md5, sha256, sha384, sha512 };

export function hash(name: keyof typeof HASHES, data: Uint8Array): Uint8Array {
  return HASHES[name](data);
}

export function randomBytes(count: number): Uint8Array {
  return crypto.getRandomValues(new Uint8Array(count));
}

export function encryptBlocks(key: Uint8Array, vector: Uint8Array, data: Uint8Array): Uint8Array {
  return cbc(key, vector, { disablePadding: true }).encrypt(data);
}
