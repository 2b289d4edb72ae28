/** The encryption of a PDF: its cipher, passwords and permissions. */

import type { Origin } from './origin.js';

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
  /** The text in the encoding from which the cipher's key is derived. */
  readonly bytes: Uint8Array;
}

/** A merged `<security>`. */
export interface Security extends Origin {
  readonly cipher: Cipher;
  /** The password that opens the file. Undefined if it opens without one. */
  readonly user: Password | undefined;
  /** The password that lifts the restrictions. Undefined if nobody may. */
  readonly owner: Password | undefined;
  readonly allowed: readonly Permission[];
}
