import { createHash } from 'node:crypto';

/** A hex fingerprint of some content. */
export function digest(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 32);
}
