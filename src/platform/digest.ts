/** Hashes that tell whether two contents are the same, and that a signature is made over. */
/** A hex fingerprint of some content. */
export function digest(content: Uint8Array | string): string {
  // Loaded here, since it takes milliseconds and most documents have no need of it.
  return process.getBuiltinModule('node:crypto').hash('sha256', content).slice(0, 32);
}

export interface RunningHash {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

export function startSha256(): RunningHash {
  return process.getBuiltinModule('node:crypto').createHash('sha256');
}
