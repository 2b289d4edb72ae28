/** Node's kind of stream, for `job.toStream()`. */
import { Readable } from 'node:stream';

export type ByteStream = Readable;

export function streamOf(chunks: AsyncIterable<Uint8Array>): ByteStream {
  return Readable.from(chunks, { objectMode: false });
}
