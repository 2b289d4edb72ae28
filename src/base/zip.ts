/** Writes a ZIP archive of any size as a stream (PKWARE's APPNOTE, 4.3). Each file in it must be below 4 GB. */

const MAX_UINT32 = 0xffffffff;
const [SIZES_FOLLOW, UTF8_NAMES] = [0x8, 0x800];
const [STORED_VERSION, DEFLATE_VERSION, ZIP64_VERSION] = [10, 20, 45];
const DEFLATED = 8;

export const LARGEST_ZIP_ENTRY = MAX_UINT32 - 1;

interface ZipEntry {
  readonly name: string;
  readonly time: Date;
  /** The offset of its local header from the start of the archive. */
  readonly offset: number;
  readonly deflated: boolean;
  /** Its header is written before its checksum and sizes are known, so those follow its data. */
  readonly streamed: boolean;
}

interface ZipSums {
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
}

/** The runtime's own checksum and compression. */
interface ZipCodec {
  crc32(bytes: Uint8Array, before?: number): number;
  /** One piece of a raw deflate stream. */
  deflatePiece(bytes: Uint8Array, isLast: boolean): Uint8Array;
}

/** Where an archive goes. The central directory comes last, so the output stores its entries until then. */
interface ZipOutput {
  write(pieces: readonly Uint8Array[]): void;
  addToDirectory(listing: Uint8Array): void;
  /** Everything that was added to the directory, in order, in pieces of any size. */
  readDirectory(): Iterable<Uint8Array>;
}

/**
 * Writes the files of a ZIP archive one after another, without seeking, and keeps nothing of them but their count.
 */
export class ZipWriter {
  private count = 0;
  private offset = 0;
  private streamed: { readonly entry: ZipEntry; sums: ZipSums } | undefined;

  /** Every file is dated `time`. */
  constructor(
    private readonly time: Date,
    private readonly codec: ZipCodec,
    private readonly output: ZipOutput,
  ) {}

  /** How many bytes the file begun with `startFile` has so far. Undefined if no such file is open. */
  get streamedSize(): number | undefined {
    return this.streamed?.sums.size;
  }

  addFile(name: string, bytes: Uint8Array, deflated: boolean): void {
    const entry = { name, time: this.time, offset: this.offset, deflated, streamed: false };
    const packed = deflated ? this.codec.deflatePiece(bytes, true) : bytes;
    const sums = { crc: this.codec.crc32(bytes), size: bytes.length, packedSize: packed.length };
    this.write(localHeader(entry, sums), packed);
    this.list(entry, sums);
  }

  /** Begins a deflated file whose content comes in pieces, through `addPiece`. */
  startFile(name: string): void {
    const entry = { name, time: this.time, offset: this.offset, deflated: true, streamed: true };
    this.streamed = { entry, sums: { crc: 0, size: 0, packedSize: 0 } };
    this.write(localHeader(entry));
  }

  addPiece(bytes: Uint8Array, isLast: boolean): void {
    const file = this.streamed!;
    const { crc, size, packedSize } = file.sums;
    const packed = this.codec.deflatePiece(bytes, isLast);
    this.write(packed);
    file.sums = {
      // For empty input, zlib returns the initial checksum instead of the running one.
      crc: bytes.length > 0 ? this.codec.crc32(bytes, crc) : crc,
      size: size + bytes.length,
      packedSize: packedSize + packed.length,
    };
    if (!isLast) return;
    this.write(dataDescriptor(file.sums));
    this.list(file.entry, file.sums);
    this.streamed = undefined;
  }

  finish(): void {
    const start = this.offset;
    for (const piece of this.output.readDirectory()) this.write(piece);
    this.write(endRecords(this.count, start, this.offset));
  }

  private list(entry: ZipEntry, sums: ZipSums): void {
    this.output.addToDirectory(directoryEntry(entry, sums));
    this.count++;
  }

  private write(...pieces: Uint8Array[]): void {
    this.output.write(pieces);
    for (const { length } of pieces) this.offset += length;
  }
}

type Field = readonly [bytes: 2 | 4 | 8, value: number] | Uint8Array;

/** Packs fields into bytes. A number is given as its width in bytes and its value, and is written little-endian. */
function pack(...fields: readonly Field[]): Uint8Array {
  const sizeOf = (field: Field): number => (field instanceof Uint8Array ? field.length : field[0]);
  const bytes = new Uint8Array(fields.reduce((sum, field) => sum + sizeOf(field), 0));
  let at = 0;
  for (const field of fields) {
    if (field instanceof Uint8Array) bytes.set(field, at);
    else
      for (let byte = 0, rest = field[1]; rest > 0 && byte < field[0]; rest = Math.floor(rest / 256))
        bytes[at + byte++] = rest % 256;
    at += sizeOf(field);
  }
  return bytes;
}

function dosTime(time: Date): number {
  const year = Math.min(127, Math.max(0, time.getUTCFullYear() - 1980));
  const day = (year << 9) | ((time.getUTCMonth() + 1) << 5) | time.getUTCDate();
  return (
    day * 65_536 + ((time.getUTCHours() << 11) | (time.getUTCMinutes() << 5) | (time.getUTCSeconds() >> 1))
  );
}

/** The fields that a local header and a directory entry have in common. */
function commonFields(
  { time, offset, deflated, streamed }: ZipEntry,
  sums: ZipSums | undefined,
  name: Uint8Array,
): Field[] {
  return [
    [2, offset >= MAX_UINT32 ? ZIP64_VERSION : deflated ? DEFLATE_VERSION : STORED_VERSION],
    [2, UTF8_NAMES | (streamed ? SIZES_FOLLOW : 0)],
    [2, deflated ? DEFLATED : 0],
    [4, dosTime(time)],
    [4, sums?.crc ?? 0],
    [4, sums?.packedSize ?? 0],
    [4, sums?.size ?? 0],
    [2, name.length],
  ];
}

/** The local header, which stands before a file's data. A streamed file has no checksum or sizes yet. */
function localHeader(entry: ZipEntry, sums?: ZipSums): Uint8Array {
  const name = new TextEncoder().encode(entry.name);
  return pack([4, 0x04034b50], ...commonFields(entry, sums, name), [2, 0], name);
}

/** The data descriptor, which follows the data of a streamed file. */
function dataDescriptor({ crc, packedSize, size }: ZipSums): Uint8Array {
  return pack([4, 0x08074b50], [4, crc], [4, packedSize], [4, size]);
}

/** A file's entry in the central directory. */
function directoryEntry(entry: ZipEntry, sums: ZipSums): Uint8Array {
  const name = new TextEncoder().encode(entry.name);
  const extra = entry.offset >= MAX_UINT32 ? pack([2, 1], [2, 8], [8, entry.offset]) : pack();
  const madeOnUnix: Field[] = [
    [4, 0x02014b50],
    [2, 0x300 + ZIP64_VERSION],
  ];
  const place: Field[] = [
    [2, extra.length],
    [2, 0],
    [2, 0],
    [2, 0],
    [4, 0o100644 * 65_536],
    [4, Math.min(MAX_UINT32, entry.offset)],
  ];
  return pack(...madeOnUnix, ...commonFields(entry, sums, name), ...place, name, extra);
}

/** The end records, with those of ZIP64 if needed, for a directory that lies from `start` to `end`. */
function endRecords(count: number, start: number, end: number): Uint8Array {
  const listed = Math.min(0xffff, count);
  const large = [
    pack([4, 0x06064b50], [8, 44], [2, ZIP64_VERSION], [2, ZIP64_VERSION], [8, 0]),
    pack([8, count], [8, count], [8, end - start], [8, start]),
    pack([4, 0x07064b50], [4, 0], [8, end], [4, 1]),
  ];
  return pack(
    ...(count >= 0xffff || end >= MAX_UINT32 ? large : []),
    pack([4, 0x06054b50], [4, 0], [2, listed], [2, listed]),
    pack([4, Math.min(MAX_UINT32, end - start)], [4, Math.min(MAX_UINT32, start)], [2, 0]),
  );
}
