/** Reads the parts of an .xlsx file, which is a zip archive of XML files. */

import { Readable } from 'node:stream';
import yauzl from 'yauzl';
import { FanfoldError, messageOf } from '../../../base/diagnostics.js';
import { ZipReader } from '../../../platform/zip-reader.js';
import { saveSource, type ByteSource, type Chunks, type SavedSource } from '../bytes.js';
import { textChunks, type DataFile } from '../text.js';

class SavedReader extends yauzl.RandomAccessReader {
  constructor(private readonly source: SavedSource) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.source.read(start, end), { objectMode: false });
  }
}

/** The parts of a workbook's zip file. It stays open until the session ends. */
export class WorkbookArchive {
  private constructor(
    private readonly dataFile: DataFile,
    private readonly zip: ZipReader,
  ) {}

  static async open(dataFile: DataFile): Promise<WorkbookArchive> {
    const { context, source } = dataFile;
    try {
      const saved = source.path === undefined ? await saveSource(context, source) : undefined;
      const from = saved ? { reader: new SavedReader(saved), size: saved.size } : source.path!;
      return new WorkbookArchive(dataFile, context.track(await ZipReader.open(from, source.file)));
    } catch (cause) {
      throw damaged(source.file, cause);
    }
  }

  sizeOf(part: string): number | undefined {
    return this.zip.sizeOf(part);
  }

  text(part: string): Chunks<string> {
    const { context, source } = this.dataFile;
    const bytes: ByteSource = { file: source.file, chunks: () => this.bytes(part) };
    return textChunks({ context, source: bytes, settings: {} }, true);
  }

  async *bytes(part: string): Chunks<Buffer> {
    try {
      yield* this.zip.chunks(part);
    } catch (cause) {
      throw damaged(this.dataFile.source.file, cause);
    }
  }
}

export function damaged(file: string, cause: unknown): FanfoldError {
  if (cause instanceof FanfoldError) return cause;
  return new FanfoldError(
    'invalid-data',
    `The workbook is damaged: ${messageOf(cause).replace(/\.$/, '')}.`,
    {
      location: { file },
      hint: 'Open it in Excel and save it again.',
      cause,
    },
  );
}
