/** Where merged content comes from, so that errors and warnings can name its place in the template and its record. */

import type { Location, RecordInfo } from '../base/diagnostics.js';

/** A record in scope. Its description is worked out only when a message needs it. */
export interface RecordHandle {
  describe(): RecordInfo | undefined;
}

/** Where a node comes from. A node that holds no data has no record. */
export interface Origin {
  readonly location: Location;
  readonly record: RecordHandle | undefined;
}
