import {
  zipDescriptor,
  zipEnd,
  zipHeader,
  zipListing,
  type ZipEntry,
  type ZipSums,
} from '../../model/zip.js';
import { crc32, deflatePiece } from '../../platform/zip-stream.js';

/** Text is compressed in pieces of about this length. */
const PIECE = 65_536;

/** The ZIP archive around a workbook. Its files are written one after another, and never revisited. */
export class Package {
  /** How many bytes wait to be taken. */
  waiting = 0;
  private chunks: Uint8Array[] = [];
  private offset = 0;
  private readonly listings: Uint8Array[] = [];
  private name = '';
  private text = '';
  /** Set once the open file has outgrown one piece. */
  private streamed: { readonly entry: ZipEntry; sums: ZipSums } | undefined;

  constructor(private readonly time: Date) {}

  /** Of the open file, roughly. */
  get size(): number {
    return (this.streamed?.sums.size ?? 0) + this.text.length;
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
    if ((this.text += text).length >= PIECE) this.stream(false);
  }

  close(): void {
    if (!this.streamed) return this.add(this.name, this.takeText(), true);
    const { entry, sums } = this.stream(true);
    this.emit(zipDescriptor(sums));
    this.listings.push(zipListing(entry, sums));
    this.streamed = undefined;
  }

  addText(name: string, text: string): void {
    this.add(name, new TextEncoder().encode(text), true);
  }

  add(name: string, bytes: Uint8Array, deflated: boolean): void {
    const entry = { name, time: this.time, offset: this.offset, deflated, streamed: false };
    const packed = deflated ? deflatePiece(bytes, true) : bytes;
    const sums = { crc: crc32(bytes), size: bytes.length, packedSize: packed.length };
    this.emit(zipHeader(entry, sums));
    this.emit(packed);
    this.listings.push(zipListing(entry, sums));
  }

  finish(): void {
    const start = this.offset;
    for (const listing of this.listings) this.emit(listing);
    this.emit(zipEnd(this.listings.length, start, this.offset));
  }

  private takeText(): Uint8Array {
    const bytes = new TextEncoder().encode(this.text);
    this.text = '';
    return bytes;
  }

  private stream(isLast: boolean): { readonly entry: ZipEntry; readonly sums: ZipSums } {
    if (!this.streamed) {
      const entry = { name: this.name, time: this.time, offset: this.offset, deflated: true, streamed: true };
      this.streamed = { entry, sums: { crc: 0, size: 0, packedSize: 0 } };
      this.emit(zipHeader(entry));
    }
    const { crc, size, packedSize } = this.streamed.sums;
    const bytes = this.takeText();
    const packed = deflatePiece(bytes, isLast);
    this.emit(packed);
    // Given no bytes, zlib answers with the first value of a checksum.
    const sum = bytes.length > 0 ? crc32(bytes, crc) : crc;
    this.streamed.sums = { crc: sum, size: size + bytes.length, packedSize: packedSize + packed.length };
    return this.streamed;
  }

  private emit(bytes: Uint8Array): void {
    this.chunks.push(bytes);
    this.waiting += bytes.length;
    this.offset += bytes.length;
  }
}
