import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import yauzl from 'yauzl';
import { FanfoldError, messageOf } from '../../../model/diagnostics.js';
import { checkExpansion } from '../../limits.js';
import type { ByteSource, Chunks, SavedSource } from '../bytes.js';
import { saveSource } from '../bytes.js';
import { textChunks, type Reading } from '../text.js';

const OPTIONS = { lazyEntries: true, autoClose: false };

class SavedReader extends yauzl.RandomAccessReader {
  constructor(private readonly source: SavedSource) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.source.read(start, end), { objectMode: false });
  }
}

/** The parts of a workbook's zip file. It stays open until the session ends. */
export class Archive {
  private constructor(
    private readonly reading: Reading,
    private readonly zip: yauzl.ZipFile,
    private readonly entries: ReadonlyMap<string, yauzl.Entry>,
  ) {}

  static async open(reading: Reading): Promise<Archive> {
    const { context, source } = reading;
    try {
      const zip = context.track(await openZip(reading));
      const entries = new Map<string, yauzl.Entry>();
      await new Promise((resolve, reject) => {
        zip.on('error', reject).on('end', resolve);
        zip.on('entry', (entry: yauzl.Entry) => {
          entries.set(entry.fileName.toLowerCase(), entry);
          zip.readEntry();
        });
        zip.readEntry();
      });
      // The reader holds each part to the size that it declares.
      for (const entry of entries.values())
        checkExpansion(entry.compressedSize, entry.uncompressedSize, source.file);
      return new Archive(reading, zip, entries);
    } catch (cause) {
      throw damaged(source.file, cause);
    }
  }

  sizeOf(part: string): number | undefined {
    return this.entries.get(part.toLowerCase())?.uncompressedSize;
  }

  text(part: string): Chunks<string> {
    const { context, source } = this.reading;
    const bytes: ByteSource = { file: source.file, chunks: () => this.bytes(part) };
    return textChunks({ context, source: bytes, settings: {} }, true);
  }

  private async *bytes(part: string): Chunks<Buffer> {
    try {
      const entry = this.entries.get(part.toLowerCase());
      if (!entry) throw new Error(`its part ${part} is missing`);
      yield* await promisify<yauzl.Entry, Readable>(this.zip.openReadStream.bind(this.zip))(entry);
    } catch (cause) {
      throw damaged(this.reading.source.file, cause);
    }
  }
}

async function openZip({ context, source }: Reading): Promise<yauzl.ZipFile> {
  const { path } = source;
  const saved = path === undefined ? await saveSource(context, source) : undefined;
  return new Promise((resolve, reject) => {
    const done = (error: Error | null, zip: yauzl.ZipFile): void => (error ? reject(error) : resolve(zip));
    if (saved) yauzl.fromRandomAccessReader(new SavedReader(saved), saved.size, OPTIONS, done);
    else yauzl.open(path!, OPTIONS, done);
  });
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
