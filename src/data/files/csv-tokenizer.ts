/** Splits CSV text into fields as it arrives, and accepts the usual departures from RFC 4180. */

import { FanfoldError } from '../../base/diagnostics.js';
import { countLineBreaks } from '../../platform/decode.js';
import { MAX_RECORD_LENGTH, recordTooLong } from '../limits.js';
import type { GridRow } from './grid/types.js';
import { placeIn } from './text.js';

const [LF, CR, SPACE, QUOTE, EQUALS] = [0x0a, 0x0d, 0x20, 0x22, 0x3d];
/** `="0123"` is how exports keep a spreadsheet from reading a code as a number. */
const TEXT_FORMULA = /^="([^"\r\n]*)"/;
const LONG_RECORD = 1 << 16;
const QUOTE_HINT = 'A field that starts with a quote ends with one, and a quote inside it is written twice.';

/** Splits RFC 4180 text into records, with any mix of line ends, and knows the line of each. */
export class CsvTokenizer {
  private readonly separator: number;
  private text = '';
  private at = 0;
  private last = false;
  private retryAt = 0;
  /** Line breaks inside the record that is being read. */
  private innerBreaks = 0;

  constructor(
    private readonly file: string,
    private readonly delimiter: string,
    private line = 1,
  ) {
    this.separator = delimiter.charCodeAt(0);
  }

  /** The records that this chunk completes. */
  feed(chunk: string, last: boolean): GridRow<string>[] {
    const records: GridRow<string>[] = [];
    // Joining makes a flat string, which is quicker to scan than the result of `+`.
    this.text = this.text.length < LONG_RECORD ? [this.text, chunk].join('') : this.text + chunk;
    this.last = last;
    if (this.text.length < this.retryAt && !last) return records;
    let start = 0;
    for (this.at = 0; this.at < this.text.length; start = this.at) {
      const cells = this.readRecord();
      if (!cells) break;
      records.push({ cells, line: this.line });
      this.line += 1 + this.innerBreaks;
    }
    this.text = this.text.slice(start);
    if (this.text.length > MAX_RECORD_LENGTH)
      throw recordTooLong({ file: this.file, line: this.line }, QUOTE_HINT);
    // Scanning a long record again for every chunk would take quadratic time.
    this.retryAt = this.text.length < LONG_RECORD ? 0 : Math.min(2 * this.text.length, MAX_RECORD_LENGTH + 1);
    return records;
  }

  /** Undefined when the record may go on in the next chunk. */
  private readRecord(): string[] | undefined {
    const { text, separator } = this;
    const cells: string[] = [];
    this.innerBreaks = 0;
    for (;;) {
      let first = this.at;
      if (separator !== SPACE) while (first < text.length && text.charCodeAt(first) === SPACE) first++;
      const start = first < text.length ? text.charCodeAt(first) : LF;
      const cell =
        start === QUOTE
          ? this.readQuoted(first)
          : start === EQUALS
            ? this.readFormula(first)
            : this.readBare();
      if (cell === undefined) return undefined;
      cells.push(cell);
      if (this.at >= text.length) return this.last ? cells : undefined;
      const code = text.charCodeAt(this.at++);
      if (code === separator) continue;
      if (code === CR && this.at === text.length) return this.last ? cells : undefined;
      if (code === CR && text.charCodeAt(this.at) === LF) this.at++;
      return cells;
    }
  }

  private readBare(): string {
    const { text, separator, at: start } = this;
    let at = start;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === separator || code === LF || code === CR) break;
    }
    this.at = at;
    return text.slice(start, at);
  }

  private readFormula(start: number): string | undefined {
    const { text, delimiter } = this;
    const rest = text.slice(start);
    if (!this.last && /^="[^"\r\n]*$/.test(rest)) return undefined;
    const match = TEXT_FORMULA.exec(rest);
    if (!match || ![delimiter, '\n', '\r', undefined].includes(rest[match[0].length])) return this.readBare();
    this.at = start + match[0].length;
    return match[1];
  }

  private readQuoted(open: number): string | undefined {
    const { text, separator } = this;
    let close = text.indexOf('"', open + 1);
    let doubled = false;
    for (; close >= 0 && text[close + 1] === '"'; doubled = true) close = text.indexOf('"', close + 2);
    if (close < 0) {
      if (this.last) throw this.errorAt('A quoted field is never closed.', open);
      return undefined;
    }
    const content = text.slice(open + 1, close);
    let after = close + 1;
    while ((text[after] === ' ' || text[after] === '\t') && text[after] !== this.delimiter) after++;
    const code = after < text.length ? text.charCodeAt(after) : LF;
    const breaks = countLineBreaks(content);
    if (code !== separator && code !== LF && code !== CR) {
      // As in `"Big" Joe`, from a writer that knows no quoting: the quotes are part of the value.
      if (breaks === 0 && !content.includes(this.delimiter)) return this.readBare();
      throw this.errorAt('A quoted field has more text after its closing quote.', open);
    }
    this.at = after;
    this.innerBreaks += breaks;
    if (!doubled) return content;
    const value = content.replaceAll('""', '"');
    const formula = TEXT_FORMULA.exec(value);
    return formula?.[0] === value ? formula[1] : value;
  }

  private errorAt(message: string, at: number): FanfoldError {
    const location = { ...placeIn(this.file, this.text, at, 1), line: this.line + this.innerBreaks };
    return new FanfoldError('invalid-data', message, { location, hint: QUOTE_HINT });
  }
}
