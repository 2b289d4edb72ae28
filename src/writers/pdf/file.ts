/**
 * The low-level structure of a PDF file: objects, streams and the cross-reference table. Encryption is one step here.
 * Every object lies in a stream, so encrypting the streams and the strings of their dictionaries covers whatever any
 * other code writes.
 */
import { deflate, deflatePieces } from '../../platform/compression.js';
import { ByteWriter } from './byte-writer.js';
import { ObjectLocations } from './object-locations.js';

const OBJECTS_PER_STREAM = 200;
/** Below this, the filter's name costs more than deflating saves. */
const SMALLEST_TO_DEFLATE = 160;
/** A longer table of cross-references is never held whole. */
const ROWS_AT_ONCE = 50_000;
const HEADER = Uint8Array.from('%PDF-1.7\n%\xE2\xE3\xCF\xD3\n', (character) => character.charCodeAt(0));

/** How one file is encrypted (ISO 32000-2, 7.6). */
export interface Encryption {
  readonly dictionary: string;
  /** As a PDF string. The keys may depend on it. */
  readonly identifier: string;
  /** Entries for the catalog. */
  readonly catalog: string;
  /** Encrypts a stream's data, and the strings among its entries. */
  stream(id: number, entries: string, data: Uint8Array): [entries: string, data: Uint8Array];
}

/** The file structure of ISO 32000-1, 7.5: numbered objects, written in any order and never revisited. */
export class PdfFile {
  private readonly output = new ByteWriter();
  /** By object number: its offset, or -(object stream × OBJECTS_PER_STREAM + index). */
  private readonly locations = new ObjectLocations();
  private nextId = 1;
  /** Changes with the content of the streams, to tell files apart. */
  fingerprint = 0;
  /** The objects that wait to go into the next object stream. */
  private packed: { id: number; body: string }[] = [];
  private hasStreams = false;
  private cipher: Encryption | undefined;

  /** `taken` is the offset of the first byte written here. */
  constructor(private taken = 0) {
    this.output.append(HEADER);
  }

  get encryption(): Encryption | undefined {
    return this.cipher;
  }

  /** Encrypts all that is written from now on. It must be called before the first stream. */
  encryptWith(encryption: Encryption): void {
    if (this.hasStreams) throw new Error('A stream has been written before the file was encrypted.');
    this.cipher = encryption;
  }

  /** How many bytes wait to be taken. */
  get waiting(): number {
    return this.output.length;
  }

  /** The bytes written since the last call. */
  take(): Uint8Array {
    const chunk = this.output.view().slice();
    this.taken += chunk.length;
    this.output.clear();
    return chunk;
  }

  /** A number for an object that can be referred to now and written later. */
  reserve(): number {
    return this.nextId++;
  }

  /** Writes an object that is not a stream. It goes into a compressed object stream (7.5.7). */
  object(body: string, id = this.reserve()): number {
    if (this.packed.push({ id, body }) === OBJECTS_PER_STREAM) this.flushPacked();
    return id;
  }

  /** Writes a stream and compresses it. `entries` are those of its dictionary. */
  stream(entries: string, data: Uint8Array, id = this.reserve()): number {
    if (data.length < SMALLEST_TO_DEFLATE) return this.encodedStream(entries, data, id);
    return this.encodedStream(`${entries}/Filter/FlateDecode`, deflate(data), id);
  }

  /** Writes a stream whose data already has the form that `entries` state. */
  encodedStream(entries: string, data: Uint8Array, id = this.reserve()): number {
    this.hasStreams = true;
    if (this.cipher) [entries, data] = this.cipher.stream(id, entries, data);
    return this.clearStream(entries, data, id);
  }

  private clearStream(entries: string, data: Uint8Array, id: number): number {
    this.locations.set(id, this.taken + this.output.length);
    // Deflated data ends with a checksum of the whole.
    for (let at = Math.max(0, data.length - 4); at < data.length; at++) {
      this.fingerprint = (Math.imul(this.fingerprint, 257) + data[at]!) | 0;
    }
    this.output.integer(id).ascii(' 0 obj\n<<').ascii(entries).ascii('/Length ').integer(data.length);
    // With room for what follows, or a long stream's buffer would be doubled for a few bytes.
    this.output.reserve(data.length + 100);
    this.output.ascii('>>stream\n').append(data).ascii('\nendstream\nendobj\n');
    return id;
  }

  /** Ends the file with a cross-reference stream (7.5.8). `trailer` holds the trailer's entries. */
  finish(trailer: string): void {
    this.flushPacked();
    if (this.cipher) trailer += `/Encrypt ${this.clearObject(this.cipher.dictionary)} 0 R`;
    const id = this.reserve();
    const start = this.taken + this.output.length;
    this.locations.set(id, start);
    const width = Math.ceil(Math.log2(Math.max(start, id) + 1) / 8);
    const columns = width + 2;
    const entries = `/Type/XRef/Size ${this.nextId}/W[1 ${width} 1]${trailer}`;
    const filter = `/Filter/FlateDecode/DecodeParms<</Predictor 12/Columns ${columns}>>`;
    const pieces = this.crossReferences(width);
    const table = this.nextId > ROWS_AT_ONCE ? deflatePieces(pieces) : deflate(pieces.next().value!);
    this.clearStream(entries + filter, table, id);
    this.output.ascii(`startxref\n${start}\n%%EOF\n`);
  }

  /** Writes an object as it is: neither compressed nor encrypted. */
  clearObject(body: string, id = this.reserve()): number {
    this.locations.set(id, this.taken + this.output.length);
    this.output.ascii(`${id} 0 obj\n${body}\nendobj\n`);
    return id;
  }

  /** One row for each object, as its difference from the row above, which deflates far better. */
  private *crossReferences(width: number): Generator<Uint8Array, undefined> {
    const row = new Uint8Array(width + 2);
    const above = new Uint8Array(width + 2);
    const table = new Uint8Array((width + 3) * Math.min(this.nextId, ROWS_AT_ONCE));
    for (let id = 0, at = 0; id < this.nextId; id++) {
      const location = this.locations.at(id);
      row[0] = location === 0 ? 0 : location > 0 ? 1 : 2;
      row[width + 1] = id === 0 ? 255 : location < 0 ? -location % OBJECTS_PER_STREAM : 0;
      // Division, because shifts stop at 32 bits.
      let rest = location < 0 ? Math.floor(-location / OBJECTS_PER_STREAM) : location;
      for (let byte = width; byte > 0; byte--, rest = Math.floor(rest / 256)) row[byte] = rest % 256;
      table[at++] = 2;
      for (let byte = 0; byte < row.length; byte++) table[at++] = row[byte]! - above[byte]!;
      above.set(row);
      if (at < table.length && id + 1 < this.nextId) continue;
      yield table.subarray(0, at);
      at = 0;
    }
  }

  private flushPacked(): void {
    const { packed } = this;
    if (packed.length === 0) return;
    this.packed = [];
    const stream = this.reserve();
    let [index, bodies] = ['', ''];
    packed.forEach(({ id, body }, position) => {
      this.locations.set(id, -(stream * OBJECTS_PER_STREAM + position));
      index += `${id} ${bodies.length} `;
      bodies += `${body}\n`;
    });
    const data = new TextEncoder().encode(index + bodies);
    this.stream(`/Type/ObjStm/N ${packed.length}/First ${index.length}`, data, stream);
  }
}
