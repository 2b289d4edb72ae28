/** Finds where arrays and their items start and end in JSON text, without parsing it. */

import { MAX_NESTING, nestedTooDeeply } from '../limits.js';

/** Follows the brackets of JSON text across chunks. Whether the text is valid is left to `JSON.parse`. */
export class JsonScanner {
  depth = 0;
  /** The last comma of the latest `scan` that separates items at `itemDepth`, or -1. */
  lastComma = -1;
  private inString = false;
  private escaped = false;

  constructor(private readonly file: string) {}

  /**
   * Scans from `start`. With an `itemDepth` it stops at the bracket that closes that depth, and without
   * at the next `[`. Returns the position of that bracket, or -1 at the end of the text.
   */
  scan(text: string, start: number, itemDepth?: number): number {
    let { depth, inString } = this;
    let at = this.escaped ? start + 1 : start;
    let stop = -1;
    this.lastComma = -1;
    while (at < text.length && stop < 0) {
      if (inString) {
        while (at < text.length && inString) {
          const code = text.charCodeAt(at++);
          if (code === 0x5c) at++;
          else if (code === 0x22) inString = false;
        }
        continue;
      }
      const code = text.charCodeAt(at);
      if (code === 0x22) inString = true;
      else if (code === 0x2c) {
        if (depth === itemDepth) this.lastComma = at;
      } else if (code === 0x7b || code === 0x5b) {
        if (++depth > MAX_NESTING) throw nestedTooDeeply({ file: this.file });
        if (code === 0x5b && itemDepth === undefined) stop = at;
      } else if ((code === 0x7d || code === 0x5d) && depth-- === itemDepth) stop = at;
      at++;
    }
    this.depth = depth;
    this.inString = inString;
    this.escaped = at > text.length;
    return stop;
  }
}
