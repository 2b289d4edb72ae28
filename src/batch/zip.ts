import { closeSync, createReadStream, openSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { writing } from '../platform/output-file.js';

const FULL = 0xffffffff;
const UTF8_NAMES = 0x800;
const ZIP64_VERSION = 45;

/** Little-endian fields, each as its number of bytes and its value. */
function fields(...all: readonly (readonly [bytes: 2 | 4 | 8, value: number])[]): Buffer {
  const buffer = Buffer.alloc(all.reduce((sum, [bytes]) => sum + bytes, 0));
  let at = 0;
  for (const [bytes, value] of all)
    at = bytes === 8 ? buffer.writeBigUInt64LE(BigInt(value), at) : buffer.writeUIntLE(value, at, bytes);
  return buffer;
}

function dosTime(time: Date): number {
  const year = Math.min(127, Math.max(0, time.getUTCFullYear() - 1980));
  const day = (year << 9) | ((time.getUTCMonth() + 1) << 5) | time.getUTCDate();
  return (
    day * 65_536 + ((time.getUTCHours() << 11) | (time.getUTCMinutes() << 5) | (time.getUTCSeconds() >> 1))
  );
}

/**
 * A ZIP archive of any size, with files stored as they are. Its directory waits on disk, whereas the libraries
 * for this hold every entry in memory.
 */
export class Zip {
  private readonly paths: readonly [body: string, directory: string];
  private descriptors: readonly number[];
  private count = 0;
  private size = 0;

  constructor(
    private readonly path: string,
    workFolder: string,
    private readonly time: Date,
  ) {
    this.paths = [join(workFolder, 'archive.tmp'), join(workFolder, 'directory.tmp')];
    this.descriptors = this.attempt(() => this.paths.map((file) => openSync(file, 'wx')));
  }

  add(file: string, content: Uint8Array): void {
    const name = Buffer.from(file.replaceAll('\\', '/'));
    const far = this.size >= FULL;
    const extra = far ? fields([2, 1], [2, 8], [8, this.size]) : Buffer.alloc(0);
    const shared = fields(
      [2, far ? ZIP64_VERSION : 10],
      [2, UTF8_NAMES],
      [2, 0],
      [4, dosTime(this.time)],
      [4, crc32(content)],
      [4, content.length],
      [4, content.length],
      [2, name.length],
    );
    const madeOnUnix = fields([4, 0x02014b50], [2, 0x300 + ZIP64_VERSION]);
    const place = fields(
      [2, extra.length],
      [2, 0],
      [2, 0],
      [2, 0],
      [4, 0o100644 * 65_536],
      [4, Math.min(FULL, this.size)],
    );
    this.attempt(() =>
      writeFileSync(this.descriptors[1]!, Buffer.concat([madeOnUnix, shared, place, name, extra])),
    );
    this.write(Buffer.concat([fields([4, 0x04034b50]), shared, fields([2, 0]), name, content]));
    this.count++;
  }

  async finish(): Promise<void> {
    const { count, size: start } = this;
    for await (const chunk of createReadStream(this.paths[1])) this.write(chunk as Buffer);
    const { size: end } = this;
    if (count >= 0xffff || end >= FULL) {
      this.write(fields([4, 0x06064b50], [8, 44], [2, ZIP64_VERSION], [2, ZIP64_VERSION], [8, 0]));
      this.write(fields([8, count], [8, count], [8, end - start], [8, start]));
      this.write(fields([4, 0x07064b50], [4, 0], [8, end], [4, 1]));
    }
    const listed = Math.min(0xffff, count);
    this.write(fields([4, 0x06054b50], [4, 0], [2, listed], [2, listed]));
    this.write(fields([4, Math.min(FULL, end - start)], [4, Math.min(FULL, start)], [2, 0]));
    this.close();
    this.attempt(() => renameSync(this.paths[0], this.path));
  }

  close(): void {
    this.descriptors.forEach((descriptor) => closeSync(descriptor));
    this.descriptors = [];
  }

  private write(bytes: Buffer): void {
    this.attempt(() => writeFileSync(this.descriptors[0]!, bytes));
    this.size += bytes.length;
  }

  private attempt<T>(step: () => T): T {
    return writing(`"${this.path}"`, step);
  }
}
