/** The buffer that content streams and the file itself are written into. */
import { real } from './syntax.js';

const encoder = new TextEncoder();

/** A growing buffer for PDF syntax, reused from page to page. */
export class ByteWriter {
  bytes: Uint8Array;
  length = 0;

  constructor(capacity = 4096) {
    this.bytes = new Uint8Array(capacity);
  }

  /** Makes room for `count` more bytes, so that they can be stored without checks. */
  reserve(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) {
      const larger = new Uint8Array(Math.max(this.length + count, this.bytes.length * 2));
      larger.set(this.view());
      this.bytes = larger;
    }
    return this.bytes;
  }

  ascii(text: string): this {
    const bytes = this.reserve(text.length);
    if (text.length > 64) {
      this.length += encoder.encodeInto(text, bytes.subarray(this.length)).written;
      return this;
    }
    let at = this.length;
    for (let index = 0; index < text.length; index++) bytes[at++] = text.charCodeAt(index);
    this.length = at;
    return this;
  }

  append(more: Uint8Array): this {
    this.reserve(more.length).set(more, this.length);
    this.length += more.length;
    return this;
  }

  /** A number to two decimals, and a space. */
  number(value: number): this {
    return this.hundredths(Math.round(value * 100));
  }

  /** A whole number of hundredths as a decimal, and a space. */
  hundredths(value: number): this {
    if (!(Math.abs(value) < 2 ** 31)) return this.ascii(`${real(value / 100)} `);
    const bytes = this.reserve(14);
    if (value < 0) bytes[this.length++] = 0x2d;
    const size = Math.abs(value) | 0;
    const fraction = size % 100;
    if (size >= 100 || fraction === 0) this.digits((size / 100) | 0);
    if (fraction !== 0) {
      bytes[this.length++] = 0x2e;
      bytes[this.length++] = 0x30 + ((fraction / 10) | 0);
      if (fraction % 10 !== 0) bytes[this.length++] = 0x30 + (fraction % 10);
    }
    bytes[this.length++] = 0x20;
    return this;
  }

  /** A whole number below 2³¹ in size, with nothing after it. */
  integer(value: number): this {
    const bytes = this.reserve(11);
    if (value < 0) bytes[this.length++] = 0x2d;
    this.digits(Math.abs(value));
    return this;
  }

  /** The bytes so far. They change with the next write after a `clear`. */
  view(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  clear(): this {
    this.length = 0;
    return this;
  }

  private digits(value: number): void {
    let count = 1;
    for (let rest = value; rest >= 10; rest = (rest / 10) | 0) count++;
    this.length += count;
    for (let at = this.length - 1, rest = value; count > 0; count--, rest = (rest / 10) | 0) {
      this.bytes[at--] = 0x30 + (rest % 10);
    }
  }
}
