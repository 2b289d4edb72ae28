import type { Metadata } from '../../model/nodes.js';
import type { Line } from './lines.js';
import type { SheetStart } from './sheets.js';

/** Work that pauses whenever there may be bytes to take. Undefined if it is done already. */
export type Work = Iterator<void> | undefined;

/** Writes sheets as a file, each line as it arrives. */
export interface Writer {
  /** How many it has begun. */
  readonly sheets: number;
  /** Enough bytes wait to be taken. */
  readonly isFull: boolean;
  take(): Uint8Array;
  startSheet(start: SheetStart): Work;
  add(line: Line): Work;
  finish(metadata: Metadata): Work;
  /** Called however the run ends. */
  close(): void;
}
