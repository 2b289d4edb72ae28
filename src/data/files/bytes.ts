/** Sources of bytes, read in chunks: a file, a pipe, gzip data, or a temporary copy of a stream. */

import { open } from 'node:fs/promises';
import { resolve } from 'node:path';
import { FanfoldError, messageOf, readError } from '../../base/diagnostics.js';
import { checkExpansion, expandsTooMuch } from '../../base/zip-bomb.js';
import type { Extent } from '../../platform/scratch-file.js';
import type { DataContext } from '../context.js';

export const CHUNK_BYTES = 64 << 10;

export type Chunks<T> = AsyncGenerator<T, void, undefined>;

export interface ByteSource {
  /** Its name in messages. */
  readonly file: string;
  /** Set when these are the very bytes of a file on disk. */
  readonly path?: string;
  chunks(): Chunks<Buffer>;
}

/** A file that can be read any number of times, as long as it stays the same. */
export function fileSource(file: string, { options }: DataContext): ByteSource {
  const path = resolve(file);
  let version: string | undefined;
  async function* chunks(): Chunks<Buffer> {
    options.onFile?.(file);
    const handle = await open(path).catch((cause: unknown) => {
      throw readError('the data file', file, cause);
    });
    const checkUnchanged = async (): Promise<void> => {
      const { size, mtimeMs } = await handle.stat();
      if ((version ??= `${size} ${mtimeMs}`) === `${size} ${mtimeMs}`) return;
      throw new FanfoldError('invalid-data', 'The file changed while it was being read.', {
        location: { file },
      });
    };
    // The next chunk is read while this one is used. Nobody waits for it if the reader stops first.
    const readOn = (): Promise<{ buffer: Buffer; bytesRead: number }> => {
      const read = handle.read(Buffer.allocUnsafe(CHUNK_BYTES));
      read.catch(() => undefined);
      return read;
    };
    try {
      await checkUnchanged();
      for (let coming = readOn(); ;) {
        const { buffer, bytesRead } = await coming;
        if (bytesRead === 0) break;
        coming = readOn();
        yield buffer.subarray(0, bytesRead);
      }
      await checkUnchanged();
    } catch (cause) {
      throw readError('the data file', file, cause);
    } finally {
      await handle.close();
    }
  }
  return { file, path, chunks };
}

/** The chunks of standard input (`-`) or of a pipe. */
export async function* streamChunks(context: DataContext, path: string, file: string): Chunks<Buffer> {
  try {
    const stream = path === '-' ? process.stdin : (await import('node:fs')).createReadStream(path);
    context.track({ close: () => void stream.destroy() });
    yield* stream;
  } catch (cause) {
    throw readError('the data from', file, cause);
  }
}

/** Reads chunks until `enough`, and returns them with a generator of all chunks, those included. */
export async function peekChunks<T>(
  chunks: Chunks<T>,
  enough: (head: readonly T[]) => boolean,
): Promise<{ head: readonly T[]; ended: boolean; all: Chunks<T> }> {
  const head: T[] = [];
  let ended = false;
  while (!ended && (head.length === 0 || !enough(head))) {
    const step = await chunks.next();
    if (step.done) ended = true;
    else head.push(step.value);
  }
  async function* all(): Chunks<T> {
    try {
      yield* head;
      yield* chunks;
    } finally {
      await chunks.return();
    }
  }
  return { head, ended, all: all() };
}

async function* gunzipChunks(chunks: Chunks<Buffer>, file: string): Chunks<Buffer> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  // A failure on either side destroys the output, and so reaches the loop.
  pipeline(chunks, gunzip, () => undefined);
  let unpacked = 0;
  const held: Buffer[] = [];
  try {
    for await (const chunk of gunzip as AsyncIterable<Buffer>) {
      // `bytesWritten` counts the input that has been used so far.
      checkExpansion(gunzip.bytesWritten, (unpacked += chunk.length), file);
      held.push(chunk);
      // Unpacking is far quicker than parsing, so a bomb is found before any of it is read.
      if (!expandsTooMuch(gunzip.bytesWritten, unpacked)) yield* held.splice(0);
    }
    yield* held;
  } catch (cause) {
    if (cause instanceof FanfoldError) throw cause;
    const message = `The gzip data is damaged or cut short (${messageOf(cause)}).`;
    throw new FanfoldError('invalid-data', message, { location: { file }, cause });
  }
}

export function gunzipped({ file, chunks }: ByteSource): ByteSource {
  return { file, chunks: () => gunzipChunks(chunks(), file) };
}

export interface SavedSource extends ByteSource {
  readonly size: number;
  read(start: number, end: number): Chunks<Buffer>;
}

/** Copies a stream to the temporary file, for formats that need several passes or random access. */
export async function saveSource(context: DataContext, source: ByteSource): Promise<SavedSource> {
  const scratch = await context.scratch();
  const extents: Extent[] = [];
  for await (const chunk of source.chunks()) extents.push(scratch.write(chunk));
  const size = extents.reduce((sum, { length }) => sum + length, 0);
  async function* read(start: number, end: number): Chunks<Buffer> {
    let position = 0;
    for (const { offset, length } of extents) {
      const [from, to] = [Math.max(start - position, 0), Math.min(end - position, length)];
      if (from < to) yield scratch.read({ offset: offset + from, length: to - from });
      position += length;
    }
  }
  return { file: source.file, size, read, chunks: () => read(0, size) };
}
