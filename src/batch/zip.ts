import { closeSync, createReadStream, openSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { zipEnd, zipHeader, zipListing } from '../model/zip.js';
import { writing } from '../platform/output-file.js';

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
    const entry = {
      name: file.replaceAll('\\', '/'),
      time: this.time,
      offset: this.size,
      deflated: false,
      streamed: false,
    };
    const sums = { crc: crc32(content), size: content.length, packedSize: content.length };
    this.attempt(() => writeFileSync(this.descriptors[1]!, zipListing(entry, sums)));
    this.write(Buffer.concat([zipHeader(entry, sums), content]));
    this.count++;
  }

  async finish(): Promise<void> {
    const { count, size: start } = this;
    for await (const chunk of createReadStream(this.paths[1])) this.write(chunk as Buffer);
    this.write(zipEnd(count, start, this.size));
    this.close();
    this.attempt(() => renameSync(this.paths[0], this.path));
  }

  close(): void {
    this.descriptors.forEach((descriptor) => closeSync(descriptor));
    this.descriptors = [];
  }

  private write(bytes: Uint8Array): void {
    this.attempt(() => writeFileSync(this.descriptors[0]!, bytes));
    this.size += bytes.length;
  }

  private attempt<T>(step: () => T): T {
    return writing(`"${this.path}"`, step);
  }
}
