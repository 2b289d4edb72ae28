import type { Origin } from './nodes.js';

export const PERMISSIONS = [
  'print',
  'print-low-quality',
  'copy',
  'modify',
  'annotate',
  'fill-forms',
  'assemble',
] as const;
export type Permission = (typeof PERMISSIONS)[number];

export type Cipher = 'aes-256' | 'aes-128';

export interface Password {
  readonly text: string;
  /** What a PDF reader makes of the text. */
  readonly bytes: Uint8Array;
}

/** A merged `<security>`. */
export interface Security extends Origin {
  readonly cipher: Cipher;
  /** Undefined for a file that opens without one. */
  readonly user: Password | undefined;
  /** Undefined where nobody is to lift the restrictions. */
  readonly owner: Password | undefined;
  readonly allowed: readonly Permission[];
}
