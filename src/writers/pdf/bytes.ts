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

/** A number to five decimals, never with an exponent (ISO 32000-1, 7.3.3). */
export function real(value: number): string {
  const bounded = Math.max(-1e12, Math.min(1e12, value || 0));
  return String(Math.round(bounded * 1e5) / 1e5);
}

export function utf16Hex(text: string): string {
  let hex = '';
  for (let index = 0; index < text.length; index++)
    hex += text.charCodeAt(index).toString(16).padStart(4, '0');
  return hex;
}

/** A text string (7.9.2.2): literal when it is plain ASCII, else UTF-16. */
export function textString(text: string): string {
  return /^[ -~]*$/.test(text) ? `(${text.replace(/[\\()]/g, '\\$&')})` : `<feff${utf16Hex(text)}>`;
}

/** 32 hex digits that tell texts apart, for names and identifiers. It is no protection against forgery. */
export function fingerprintOf(text: string): string {
  const lanes = [0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f, 0x165667b1].map((multiplier) => {
    let hash = multiplier;
    for (let index = 0; index < text.length; index++) {
      hash = Math.imul(hash ^ text.charCodeAt(index), multiplier);
      hash ^= hash >>> 15;
    }
    return (hash >>> 0).toString(16).padStart(8, '0');
  });
  return lanes.join('');
}
