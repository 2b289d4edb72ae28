/**
 * Decodes the bytes of a text file, choosing the encoding by its byte-order mark, its declaration or the
 * user's setting.
 */
import { isAscii, isUtf8 } from 'node:buffer';
import { FanfoldError, type Warning } from '../base/diagnostics.js';

export interface DecodeOptions {
  readonly file: string;
  /** A byte-order mark overrides it. */
  readonly encoding?: string | undefined;
  /** Whether an XML declaration may name the encoding. */
  readonly xml?: boolean;
  /** With this, Western text that is not UTF-8 is read as Windows-1252 and reported here. */
  readonly warn?: (warning: Warning) => void;
  /** How the user can name the encoding. */
  readonly hint: string;
}

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

const MARKS: readonly (readonly [string, string])[] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];
const XML_DECLARATION = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)["']/;
/** What other code pages look like in Windows-1252: words of accents alone, or symbols among letters. */
const NOT_WESTERN = /[À-ÿ]{4}|[\u0080-\uffff]{6}|\ufffd|[a-zà-ÿ][‚ƒ„†‡ˆ‰‹›˜¡¢£¤¥¦§¨¬¯±³¹¼½¾¿ŠŽŸŒ]+[a-zà-ÿ]/;
const EMPTY: Buffer = Buffer.alloc(0);

function markedEncoding(head: Buffer): string | undefined {
  const hex = head.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => hex.startsWith(mark))?.[1];
  if (marked || head.length < 4) return marked;
  if (head[0] && head[2] && !head[1] && !head[3]) return 'utf-16le';
  return !head[0] && !head[2] && head[1] && head[3] ? 'utf-16be' : undefined;
}

function declaredEncoding(head: Buffer): string | undefined {
  const declared = XML_DECLARATION.exec(head.toString('latin1', 0, 256))?.[1];
  // A declaration that can be read as single bytes is not in UTF-16, whatever it says.
  return declared === undefined || /^utf-?(16|32)/i.test(declared) ? undefined : declared;
}

/** The length of `bytes` without a last character that is cut off. */
function wholeUtf8Length(bytes: Buffer): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back]!;
    if (byte < 0x80) break;
    if (byte >= 0xc0)
      return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

export function countLineBreaks(text: string): number {
  const mark = text.includes('\n') ? '\n' : '\r';
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) count++;
  return count;
}

/** Turns a file's bytes into text, chunk by chunk. Bytes that are not valid are an error, never a stand-in. */
export class TextDecoding {
  private encoding: string | undefined;
  private decoder: Decoder | undefined;
  private held = EMPTY;
  private started = false;
  private atStart = true;
  private line = 1;

  constructor(private readonly options: DecodeOptions) {}

  async decode(chunk: Uint8Array, last: boolean): Promise<string> {
    const fresh = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, fresh]) : fresh;
    this.held = EMPTY;
    if (!this.started) {
      const undecided = bytes.length < 4 || (this.options.xml && bytes.length < 256);
      if (undecided && !last) return this.hold(bytes);
      this.started = true;
      const { encoding, xml } = this.options;
      const named = markedEncoding(bytes) ?? encoding ?? (xml ? declaredEncoding(bytes) : undefined);
      if (named !== undefined) await this.use(named);
    }
    let text = this.decoder ? this.convert(bytes, last) : await this.readUtf8(bytes, last);
    if (this.atStart && text !== '') [text, this.atStart] = [text.replace(/^\ufeff+/, ''), false];
    this.line += countLineBreaks(text);
    return text;
  }

  private hold(bytes: Buffer): string {
    this.held = Buffer.from(bytes);
    return '';
  }

  private async use(encoding: string): Promise<void> {
    this.encoding = encoding;
    if (/^utf-?8$/i.test(encoding)) return;
    const { default: iconv } = await import('iconv-lite');
    // As in browsers: files that claim Latin-1 hold the euro signs and quotes of Windows.
    const name = /^(iso-?8859-1|latin-?1|ansi)$/i.test(encoding) ? 'windows-1252' : encoding;
    if (!iconv.encodingExists(name) || /^(base64|hex)$/i.test(name)) {
      throw new FanfoldError('invalid-data', `The encoding "${encoding}" is not known.`, {
        location: { file: this.options.file },
        hint: 'Usual names are utf-8, utf-16le, windows-1252, windows-1250, shift_jis and gbk.',
      });
    }
    this.decoder = iconv.getDecoder(name);
  }

  private convert(bytes: Buffer, last: boolean): string {
    const text = this.decoder!.write(bytes) + (last ? (this.decoder!.end() ?? '') : '');
    const invalidAt = /^utf/i.test(this.encoding!) ? -1 : text.indexOf('\ufffd');
    if (invalidAt >= 0) throw this.invalid(`The text is not valid ${this.encoding}.`, text, invalidAt);
    return text;
  }

  private async readUtf8(bytes: Buffer, last: boolean): Promise<string> {
    if (isAscii(bytes)) return bytes.toString('latin1');
    const whole = bytes.subarray(0, last ? bytes.length : wholeUtf8Length(bytes));
    if (isUtf8(whole)) {
      if (this.encoding === undefined && !isAscii(whole)) this.encoding = 'utf-8';
      this.hold(bytes.subarray(whole.length));
      return whole.toString();
    }
    const lossy = whole.toString();
    const invalidAt = lossy.indexOf('\ufffd');
    const { warn, file, hint } = this.options;
    // Valid accents beside the invalid ones mean a file of mixed encodings.
    const mixed = this.encoding !== undefined || /[\u00c0-\u00ff\u2013-\u20ac]/.test(lossy);
    if (mixed || !warn) throw this.invalid('The text is not valid UTF-8.', lossy, invalidAt);
    await this.use('windows-1252');
    const text = this.decoder!.write(bytes);
    if (NOT_WESTERN.test(text)) {
      throw this.invalid(
        'The text is not UTF-8, and does not look like Windows-1252 either.',
        lossy,
        invalidAt,
      );
    }
    const location = { file, line: this.line + countLineBreaks(lossy.slice(0, invalidAt)) };
    warn({ code: 'data', message: 'The text is not UTF-8, so it is read as Windows-1252.', location, hint });
    return text;
  }

  private invalid(message: string, text: string, at: number): FanfoldError {
    const { file, hint } = this.options;
    const start = text.lastIndexOf('\n', at) + 1;
    const source = /.{0,400}/.exec(text.slice(start))![0];
    const line = this.line + countLineBreaks(text.slice(0, at));
    return new FanfoldError('invalid-data', message, {
      location: { file, line, column: at - start + 1, source },
      hint,
    });
  }
}

/** The text of a whole XML file: by its byte-order mark, else its declared encoding, else as UTF-8. */
export function decodeXml(bytes: Uint8Array, file: string): Promise<string> {
  const hint = 'Save the file as UTF-8, or name its encoding: <?xml version="1.0" encoding="windows-1252"?>.';
  return new TextDecoding({ file, xml: true, hint }).decode(bytes, true);
}
