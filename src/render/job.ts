import { FanfoldError } from '../base/diagnostics.js';
import { writeWhole } from '../platform/output-file.js';
import { streamOf, type ByteStream } from '../platform/streams.js';
import { Reporter, type JobEvents, type Summary } from './events.js';
import type { RenderOptions } from './options.js';

/** The rendering of one document. Nothing happens until its output is asked for, and it can be read once. */
export class Job implements AsyncIterable<Uint8Array> {
  private readonly reporter: Reporter;
  private started = false;

  /** @internal */
  constructor(
    options: RenderOptions,
    private readonly produce: (reporter: Reporter) => AsyncGenerator<Uint8Array, void>,
  ) {
    this.reporter = new Reporter(options.strict ?? false);
  }

  /** The records, pages, bytes and warnings so far. */
  get summary(): Readonly<Summary> {
    return { ...this.reporter.summary };
  }

  on<Name extends keyof JobEvents>(name: Name, listener: (event: JobEvents[Name]) => void): this {
    this.reporter.add(name, listener);
    return this;
  }

  off<Name extends keyof JobEvents>(name: Name, listener: (event: JobEvents[Name]) => void): this {
    this.reporter.remove(name, listener);
    return this;
  }

  /** A chunk for each page, and then the rest. The next page is laid out only when it is asked for. */
  [Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void> {
    if (this.started)
      throw new FanfoldError('usage', 'A job can be read only once.', {
        hint: 'Call render again for another copy.',
      });
    this.started = true;
    return this.produce(this.reporter);
  }

  /** The file appears whole or not at all. Folders are made as needed. */
  async toFile(path: string): Promise<Readonly<Summary>> {
    this.reporter.destination = path;
    await writeWhole(path, this);
    return this.summary;
  }

  async toBytes(): Promise<Uint8Array<ArrayBuffer>> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of this) chunks.push(chunk);
    const bytes = new Uint8Array(this.reporter.summary.bytes);
    chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
    return bytes;
  }

  toStream(): ByteStream {
    return streamOf(this);
  }
}
