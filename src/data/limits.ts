import { FanfoldError, type Location } from '../model/diagnostics.js';

/** Characters in one record, which leaves room for a large image as base64. */
export const MAX_RECORD_LENGTH = 64 << 20;
export const MAX_NESTING = 256;
/** As many as Excel has. */
export const MAX_COLUMNS = 16_384;
/** Real data compresses 5 to 50 times, and deflate can reach 1,032. */
const MAX_EXPANSION = 500;
const HARMLESS_SIZE = 16 << 20;

export const BATCH_ROWS = 500;
export const BATCH_BYTES = 256 << 10;
export const LOOK_AHEAD_ROWS = 2000;
export const LOOK_AHEAD_BYTES = 4 << 20;
export const SPILL_BYTES = 16 << 20;

export function recordTooLong(location: Location, hint?: string): FanfoldError {
  const message = `A record is longer than the limit of ${MAX_RECORD_LENGTH >> 20} million characters.`;
  return new FanfoldError('limit', message, { location, hint });
}

export function nestedTooDeeply(location?: Location): FanfoldError {
  return new FanfoldError('limit', `The data is nested more than ${MAX_NESTING} levels deep.`, { location });
}

export function checkExpansion(packed: number, unpacked: number, file: string): void {
  if (unpacked <= HARMLESS_SIZE || unpacked <= packed * MAX_EXPANSION) return;
  throw new FanfoldError('limit', `The file unpacks to more than ${MAX_EXPANSION} times its size.`, {
    location: { file },
    hint: 'That is the mark of a zip bomb. If the data is genuine, give it as a plain CSV or JSON file.',
  });
}
