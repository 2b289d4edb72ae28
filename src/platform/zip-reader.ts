/** Reads the entries of a ZIP file, such as a workbook or a Word document. */
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import yauzl from 'yauzl';
import { checkExpansion } from '../base/zip-bomb.js';

const OPTIONS = { lazyEntries: true, autoClose: false };

/** A path, the bytes themselves, or a way to read any range of them. */
export type ZipSource =
  string | Buffer | { readonly reader: yauzl.RandomAccessReader; readonly size: number };

/** The parts of an Office file, by their names in any case. */
export class ZipReader {
  private readonly entries = new Map<string, yauzl.Entry>();

  private constructor(private readonly zip: yauzl.ZipFile) {}

  /** `file` names it in messages. One that would unpack to far more than its size is refused. */
  static async open(source: ZipSource, file: string): Promise<ZipReader> {
    const zip = await new Promise<yauzl.ZipFile>((resolve, reject) => {
      const done = (error: Error | null, opened: yauzl.ZipFile): void =>
        error ? reject(error) : resolve(opened);
      if (typeof source === 'string') yauzl.open(source, OPTIONS, done);
      else if (Buffer.isBuffer(source)) yauzl.fromBuffer(source, OPTIONS, done);
      else yauzl.fromRandomAccessReader(source.reader, source.size, OPTIONS, done);
    });
    const opened = new ZipReader(zip);
    try {
      await new Promise((resolve, reject) => {
        zip.on('error', reject).on('end', resolve);
        zip.on('entry', (entry: yauzl.Entry) => {
          opened.entries.set(entry.fileName.toLowerCase(), entry);
          zip.readEntry();
        });
        zip.readEntry();
      });
      // The reader holds each part to the size that it declares.
      for (const entry of opened.entries.values())
        checkExpansion(entry.compressedSize, entry.uncompressedSize, file);
      return opened;
    } catch (error) {
      opened.close();
      throw error;
    }
  }

  /** In lower case. */
  get names(): string[] {
    return [...this.entries.keys()];
  }

  sizeOf(part: string): number | undefined {
    return this.entries.get(part.toLowerCase())?.uncompressedSize;
  }

  async *chunks(part: string): AsyncGenerator<Buffer, void, undefined> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) throw new Error(`its part ${part} is missing`);
    yield* await promisify<yauzl.Entry, Readable>(this.zip.openReadStream.bind(this.zip))(entry);
  }

  close(): void {
    this.zip.close();
  }
}
