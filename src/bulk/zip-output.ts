/** Writes the files of a bulk run into one ZIP file, which gets its name only once it is complete. */

import { closeSync, openSync, readSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ZipWriter } from '../base/zip.js';
import { writing } from '../platform/output-file.js';
import * as codec from '../platform/zip-stream.js';

const READ_BYTES = 65_536;

function* piecesOf(descriptor: number): Generator<Uint8Array> {
  for (let position = 0; ;) {
    const piece = new Uint8Array(READ_BYTES);
    const length = readSync(descriptor, piece, 0, READ_BYTES, position);
    if (length === 0) return;
    position += length;
    yield piece.subarray(0, length);
  }
}

/**
 * A ZIP file whose entries are not compressed. Its central directory waits on disk, whereas the libraries
 * for this hold every entry in memory.
 */
export class ZipOutput {
  private readonly temporary: string;
  private readonly writer: ZipWriter;
  private readonly descriptors: number[];

  constructor(
    private readonly path: string,
    workFolder: string,
    time: Date,
  ) {
    this.temporary = join(workFolder, 'archive.tmp');
    const archive = this.attempt(() => openSync(this.temporary, 'wx'));
    const directory = this.attempt(() => openSync(join(workFolder, 'directory.tmp'), 'wx+'));
    this.descriptors = [archive, directory];
    this.writer = new ZipWriter(time, codec, {
      write: (pieces) => writeFileSync(archive, Buffer.concat(pieces)),
      addToDirectory: (listing) => writeFileSync(directory, listing),
      readDirectory: () => piecesOf(directory),
    });
  }

  add(file: string, content: Uint8Array): void {
    this.attempt(() => this.writer.addFile(file.replaceAll('\\', '/'), content, false));
  }

  finish(): void {
    this.attempt(() => this.writer.finish());
    this.close();
    this.attempt(() => renameSync(this.temporary, this.path));
  }

  close(): void {
    for (const descriptor of this.descriptors.splice(0)) closeSync(descriptor);
  }

  private attempt<T>(step: () => T): T {
    return writing(`"${this.path}"`, step);
  }
}
