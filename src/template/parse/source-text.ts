/** Finds the place that messages show for an offset in a template's text. */

import type { Location, Warning } from '../../base/diagnostics.js';
import { withoutPasswords } from '../../model/password-masking.js';

/**
 * Comes with XML that was converted from another kind of file, such as a Word document, so that messages point there.
 * It is plain data, and is sent to threads and workers with the XML.
 */
export interface ConversionInfo {
  /** Offsets in the XML, in order, each with the place in the original that the text from there on comes from. */
  readonly places: readonly (readonly [number, Location])[];
  /** What the conversion could not carry over. */
  readonly warnings: readonly Warning[];
}

/** The text of a template file, which turns offsets into places. */
export class SourceText {
  private readonly lines: string[];
  private readonly starts: number[] = [];

  constructor(
    readonly text: string,
    readonly file: string,
    private readonly origin?: ConversionInfo,
  ) {
    if (origin) {
      [this.lines, this.starts] = [[], origin.places.map(([start]) => start)];
      return;
    }
    this.lines = withoutPasswords(text).split('\n');
    let start = 0;
    for (const line of this.lines) {
      this.starts.push(start);
      start += line.length + 1;
    }
  }

  at(offset: number): Location {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    if (this.origin) return this.origin.places[low]![1];
    return {
      file: this.file,
      line: low + 1,
      column: offset - this.starts[low]! + 1,
      source: this.lines[low]!,
    };
  }
}
