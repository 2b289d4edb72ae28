/**
 * Streams the items of a JSON array, by cutting the text at the commas between them and parsing each piece.
 */

import { FanfoldError, type Location } from '../../base/diagnostics.js';
import { countLineBreaks } from '../../platform/decode.js';
import { parseExactJson } from '../exact-json.js';
import { MAX_RECORD_LENGTH, recordTooLong } from '../limits.js';
import { toRows, type Batch } from '../rows.js';
import { inBatches, type Batches } from '../tables/basic.js';
import { jsonError } from './json-errors.js';
import { JsonScanner } from './json-scanner.js';
import { placeIn, textChunks, type DataFile } from './text.js';

/** Parses the items of one array, a chunk's worth at a time. */
class ArrayParser {
  private readonly scanner: JsonScanner;
  /** Text after the opening bracket or a comma, not parsed yet. */
  private pending = '';
  private afterComma = false;

  constructor(
    private readonly file: string,
    private line: number,
  ) {
    this.scanner = new JsonScanner(file);
    this.scanner.depth = 1;
  }

  /** `end` is the position of the closing bracket, or -1. */
  feed(chunk: string): { rows: Batch; end: number } {
    const end = this.scanner.scan(chunk, 0, 1);
    const cut = end >= 0 ? end : this.scanner.lastComma;
    const rows = cut < 0 ? [] : this.parse(this.pending + chunk.slice(0, cut), chunk[cut]!);
    this.pending = cut < 0 ? this.pending + chunk : chunk.slice(cut + 1);
    if (this.pending.length > MAX_RECORD_LENGTH) throw recordTooLong({ file: this.file, line: this.line });
    return { rows, end };
  }

  /** Reports an array that never closes. */
  fail(): unknown {
    const text = this.opening() + this.pending.trimEnd();
    return jsonError(new SyntaxError(), text, (at) => this.place(this.pending, at));
  }

  /** An item stands in for those already parsed, so that a stray comma is still an error. */
  private opening(): string {
    return this.afterComma ? '[0,' : '[';
  }

  private parse(items: string, closer: string): Batch {
    const text = this.opening() + items + (closer === ',' ? ',0]' : closer);
    try {
      const values = (parseExactJson(text) as unknown[]).slice(
        this.afterComma ? 1 : 0,
        closer === ',' ? -1 : undefined,
      );
      this.line += countLineBreaks(items);
      this.afterComma = true;
      return toRows(values);
    } catch (cause) {
      throw jsonError(cause, text, (at) => this.place(items + closer, at));
    }
  }

  /** The first line of a piece starts somewhere within a line of the file, so it has no true column. */
  private place(piece: string, at: number): Location {
    const { column, ...place } = placeIn(
      this.file,
      piece,
      Math.max(0, at - this.opening().length),
      this.line,
    );
    return place.line === this.line ? place : { ...place, column };
  }
}

/** The items of the array that is the whole file, or of the one whose `[` is character number `offset`. */
export async function* jsonArrayBatches(dataFile: DataFile, offset?: number): Batches {
  const { file } = dataFile.source;
  const stray = (chunk: string, at: number, message: string): FanfoldError =>
    new FanfoldError('invalid-data', message, {
      location: placeIn(file, chunk, at, line),
      hint: 'A JSON data file holds one array of records, or one object.',
    });
  let parser: ArrayParser | undefined;
  let [line, position, closed] = [1, 0, false];
  for await (const chunk of textChunks(dataFile)) {
    let start = 0;
    if (!parser) {
      const at = offset === undefined ? chunk.search(/\S/) : offset - position;
      if (at >= 0 && at < chunk.length) {
        if (chunk[at] !== '[') throw stray(chunk, at, 'The JSON does not start with "[" or "{".');
        parser = new ArrayParser(file, line + countLineBreaks(chunk.slice(0, at)));
        start = at + 1;
      }
    }
    if (parser && !closed) {
      const { rows, end } = parser.feed(chunk.slice(start));
      yield* inBatches(rows);
      [closed, start] = [end >= 0, start + end + 1];
      if (closed && offset !== undefined) return;
    }
    const extra = closed ? chunk.slice(start).search(/\S/) : -1;
    if (extra >= 0) throw stray(chunk, start + extra, 'There is more text after the end of the JSON array.');
    position += chunk.length;
    line += countLineBreaks(chunk);
  }
  if (parser && !closed) throw parser.fail();
}
