/** Guards against zip bombs, by limiting how many times its own size a compressed data file may unpack to. */

import { FanfoldError } from './diagnostics.js';

/** Real data compresses 5 to 50 times, and deflate can reach 1,032. */
const MAX_EXPANSION = 500;
const HARMLESS_SIZE = 16 << 20;

export const expandsTooMuch = (packed: number, unpacked: number): boolean =>
  unpacked > packed * MAX_EXPANSION;

/** Throws if a file has unpacked to a size that is both large and out of proportion. */
export function checkExpansion(packed: number, unpacked: number, file: string): void {
  if (unpacked <= HARMLESS_SIZE || !expandsTooMuch(packed, unpacked)) return;
  throw new FanfoldError('limit', `The file unpacks to more than ${MAX_EXPANSION} times its size.`, {
    location: { file },
    hint: 'That is the mark of a zip bomb. If it is genuine data, give it as a plain CSV or JSON file.',
  });
}
