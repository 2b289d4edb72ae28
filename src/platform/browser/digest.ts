import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { RunningHash } from '../digest.js';

/** The browser's own hashes give promises, which layout cannot wait for. */
export function digest(content: Uint8Array | string): string {
  return bytesToHex(sha256(typeof content === 'string' ? utf8ToBytes(content) : content)).slice(0, 32);
}

export function startSha256(): RunningHash {
  return sha256.create();
}
