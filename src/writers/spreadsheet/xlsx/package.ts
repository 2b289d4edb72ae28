/** Streams the files of a workbook into its ZIP archive. */
import { ZipWriter } from '../../../base/zip.js';
import * as codec from '../../../platform/zip-stream.js';

/** Text is compressed in pieces of about this length. */
const PIECE = 65_536;

/** The files of a workbook. It takes their text, and holds the bytes of the ZIP archive until they are taken. */
export class XlsxPackage {
  /** How many bytes wait to be taken. */
  waiting = 0;
  private chunks: Uint8Array[] = [];
  private readonly zip: ZipWriter;
  /** The name of the open file, and its text that is not yet compressed. */
  private name = '';
  private text = '';

  constructor(time: Date) {
    const directory: Uint8Array[] = [];
    this.zip = new ZipWriter(time, codec, {
      write: (pieces) => {
        this.chunks.push(...pieces);
        for (const { length } of pieces) this.waiting += length;
      },
      addToDirectory: (listing) => directory.push(listing),
      readDirectory: () => directory,
    });
  }

  /** Roughly the size of the open file so far, uncompressed. */
  get size(): number {
    return (this.zip.streamedSize ?? 0) + this.text.length;
  }

  take(): Uint8Array {
    const bytes = new Uint8Array(this.waiting);
    this.chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
    [this.chunks, this.waiting] = [[], 0];
    return bytes;
  }

  open(name: string): void {
    this.name = name;
  }

  write(text: string): void {
    if ((this.text += text).length < PIECE) return;
    if (this.zip.streamedSize === undefined) this.zip.startFile(this.name);
    this.zip.addPiece(this.takeText(), false);
  }

  close(): void {
    if (this.zip.streamedSize === undefined) this.add(this.name, this.takeText(), true);
    else this.zip.addPiece(this.takeText(), true);
  }

  addText(name: string, text: string): void {
    this.add(name, new TextEncoder().encode(text), true);
  }

  add(name: string, bytes: Uint8Array, deflated: boolean): void {
    this.zip.addFile(name, bytes, deflated);
  }

  finish(): void {
    this.zip.finish();
  }

  private takeText(): Uint8Array {
    const bytes = new TextEncoder().encode(this.text);
    this.text = '';
    return bytes;
  }
}
