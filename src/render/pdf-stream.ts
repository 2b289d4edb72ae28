import { settle } from '../base/pending.js';
import type { MergedDocument, Metadata } from '../model/nodes.js';
import type { Output, Page } from '../model/page.js';
import { PdfWriter } from '../writers/pdf/index.js';
import { orAborted, type RenderContext } from './context.js';
import type { Reporter } from './events.js';
import { Pacer } from './pacer.js';

/** Bytes are handed on after each page, and between pages once this many are waiting. */
const CHUNK_BYTES = 65_536;

/** What layout gives: pages, bookmarks and late values, and a promise whenever it has to wait for something. */
export type LayoutOutputs = Iterable<Output | Promise<unknown>>;

/** The file that is being written. */
export interface PdfContext {
  readonly document: MergedDocument;
  readonly render: RenderContext;
  readonly reporter: Reporter;
  readonly writer: PdfWriter;
}

/** Writes objects of its own into the file. It yields after each large one, so that the bytes can be handed on. */
type ExtraObjects = () => AsyncIterator<void> | undefined;

/** The moments at which a feature can take part in writing a file, in the order in which they come. */
export interface PdfHooks {
  /** The first page has been laid out, so the template's settings are known, and nothing has been written yet. */
  beforeFirstOutput?(): Promise<void> | void;
  afterOutput?: ExtraObjects;
  /** Sees each chunk but the last on its way out. */
  onChunk?(chunk: Uint8Array): void;
  afterLastOutput?: ExtraObjects;
  /** May change the last chunk in place. */
  onLastChunk?(chunk: Uint8Array): Promise<void>;
}

/** Something that a file may have besides its pages, such as a signature. It is called once for each file. */
export type PdfFeature = (context: PdfContext) => PdfHooks;

interface PdfStreamOptions {
  readonly features: readonly PdfFeature[];
  /** Other files are made from the same data, and can share the work of making fonts. */
  readonly oneOfMany: boolean;
  readonly pacer?: Pacer;
}

/** Passes layout's output to the PDF writer, and hands on the bytes as they come. */
export class PdfStream {
  private metadata: Metadata | undefined;

  private constructor(
    readonly context: PdfContext,
    private readonly hooks: readonly PdfHooks[],
    private readonly pacer: Pacer,
  ) {}

  static async open(
    document: MergedDocument,
    render: RenderContext,
    reporter: Reporter,
    { features, oneOfMany, pacer = new Pacer(render.options.signal) }: PdfStreamOptions,
  ): Promise<PdfStream> {
    const writer = new PdfWriter(oneOfMany);
    if (document.conformance) {
      const { Standards } = await import('../writers/pdf/standards/index.js');
      writer.conformTo(new Standards(document.conformance, writer.file, writer.painter));
    }
    const context = { document, render, reporter, writer };
    const hooks = features.map((feature) => feature(context));
    return new PdfStream(context, hooks, pacer);
  }

  async *write(outputs: LayoutOutputs): AsyncGenerator<Uint8Array, void> {
    const { hooks, pacer } = this;
    const { writer, render } = this.context;
    const { signal } = render.options;
    let isFirst = true;
    for (const output of outputs) {
      if (output instanceof Promise) await orAborted(output, signal);
      else {
        if (isFirst) for (const hook of hooks) await hook.beforeFirstOutput?.();
        isFirst = false;
        if (output.kind === 'page') await this.writePage(output);
        else writer.write(output);
        for (const hook of hooks) {
          const objects = hook.afterOutput?.();
          if (objects) yield* this.chunksOf(objects);
        }
        if (output.kind === 'page' || this.isFull) yield this.takeChunk();
      }
      if (pacer.isDue) await pacer.rest();
      signal?.throwIfAborted();
    }
  }

  /** The end of the file: its fonts, its catalog and its cross-references. */
  async *finish(): AsyncGenerator<Uint8Array, void> {
    const { writer, render } = this.context;
    for (const hook of this.hooks) {
      const objects = hook.afterLastOutput?.();
      if (objects) yield* this.chunksOf(objects);
    }
    writer.finish(this.metadata!, new Date(render.now.instant));
    const last = this.takeBytes();
    for (const hook of this.hooks) await hook.onLastChunk?.(last);
    yield last;
  }

  private async writePage(page: Page): Promise<void> {
    const { document, reporter, writer } = this.context;
    if (page.interaction) await writer.expectInteraction();
    writer.write(page);
    // A title may read the first record, so it is taken while that is at hand.
    this.metadata ??= await settle(() => document.metadata());
    const number = ++reporter.summary.pages;
    reporter.emit('pageEnd', () => ({ number }));
  }

  private async *chunksOf(objects: AsyncIterator<void>): AsyncGenerator<Uint8Array, void> {
    while (!(await objects.next()).done) if (this.isFull) yield this.takeChunk();
  }

  private get isFull(): boolean {
    return this.context.writer.file.waiting > CHUNK_BYTES;
  }

  private takeChunk(): Uint8Array {
    const chunk = this.takeBytes();
    for (const hook of this.hooks) hook.onChunk?.(chunk);
    return chunk;
  }

  private takeBytes(): Uint8Array {
    const bytes = this.context.writer.file.take();
    this.context.reporter.summary.bytes += bytes.length;
    return bytes;
  }
}
