/** What a spreadsheet's file format has to provide. */
import type { Metadata } from '../../model/nodes.js';
import type { SheetStart } from './index.js';
import type { SheetLine } from './lines.js';

/** An iterator that pauses whenever there may be bytes to take. Undefined if the work is done already. */
export type WriteSteps = Iterator<void> | undefined;

/** Writes sheets as a file, each line as it arrives. */
export interface SpreadsheetWriter {
  /** How many sheets have been started. */
  readonly sheets: number;
  /** Enough bytes wait to be taken. */
  readonly isFull: boolean;
  take(): Uint8Array;
  startSheet(start: SheetStart): WriteSteps;
  add(line: SheetLine): WriteSteps;
  finish(metadata: Metadata): WriteSteps;
  /** Called however the run ends. */
  close(): void;
}
