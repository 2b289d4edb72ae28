/** The hashes, random bytes and AES that PDF encryption needs. */
import { createCipheriv, hash as hashOnce, randomFillSync } from 'node:crypto';

export type HashName = 'md5' | 'sha256' | 'sha384' | 'sha512';

export function hash(name: HashName, data: Uint8Array): Uint8Array {
  return hashOnce(name, data, 'buffer');
}

export function randomBytes(count: number): Uint8Array {
  return randomFillSync(new Uint8Array(count));
}

/** AES in CBC mode, with a key of 16 or 32 bytes. `data` is a whole number of blocks. */
export function encryptBlocks(key: Uint8Array, vector: Uint8Array, data: Uint8Array): Uint8Array {
  return createCipheriv(`aes-${key.length * 8}-cbc`, key, vector)
    .setAutoPadding(false)
    .update(data);
}
