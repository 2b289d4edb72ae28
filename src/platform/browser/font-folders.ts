import type { FontFile } from '../font-folders.js';

/** A page may not read the fonts of the machine. */
export function installedFonts(): FontFile[] {
  return [];
}
