/** The limits and buffer sizes that keep memory flat, whatever the data holds. */

import { FanfoldError, type Location } from '../base/diagnostics.js';

/** Characters in one record, which leaves room for a large image as base64. */
export const MAX_RECORD_LENGTH = 24 << 20;
export const MAX_NESTING = 256;
/** As many as Excel has. */
export const MAX_COLUMNS = 16_384;

export const BATCH_ROWS = 500;
export const BATCH_BYTES = 256 << 10;
/** How much of a table is read ahead to learn how its columns write numbers and dates. */
export const LOOK_AHEAD_ROWS = 2000;
export const LOOK_AHEAD_BYTES = 4 << 20;
/** How much one index, sort or kept stream holds in memory before it moves to disk. */
export const SPILL_BYTES = 16 << 20;

export function recordTooLong(location: Location, hint?: string): FanfoldError {
  const message = `A record is longer than the limit of ${MAX_RECORD_LENGTH >> 20} million characters.`;
  return new FanfoldError('limit', message, { location, hint });
}

export function nestedTooDeeply(location?: Location): FanfoldError {
  return new FanfoldError('limit', `The data is nested more than ${MAX_NESTING} levels deep.`, { location });
}
