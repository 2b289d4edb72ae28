import { Pictures } from '../graphics/index.js';
import { Paginator, type LayoutServices } from '../layout/pages/paginator.js';
import type { Scope } from '../merge/index.js';
import { FanfoldError } from '../model/diagnostics.js';
import type { MergedDocument, Metadata, PageSetup } from '../model/nodes.js';
import type { Output } from '../model/page.js';
import { settle } from '../model/pending.js';
import { PdfWriter } from '../pdf/writer.js';
import type { Attacher } from './attachments.js';
import type { Reporter } from './events.js';
import { currentTime, type PageSetupChange } from './options.js';
import { protect, warnOfPictures } from './protection.js';
import { orAborted, type Reading } from './reading.js';

/** Data in memory never makes the pipeline wait, so it pauses this often to let timers and signals through. */
export const BUSY_MILLISECONDS = 25;

/** The whole document, or the one for `record`, merged as it is read. */
export function mergeDocument(
  { merge }: Reading,
  reporter: Reporter,
  record?: Scope | Scope[],
): MergedDocument {
  const { summary, warn } = reporter;
  return merge.document(
    {
      warn,
      record(edge, scope) {
        if (edge === 'end') summary.records++;
        reporter.emit(edge === 'start' ? 'recordStart' : 'recordEnd', () => ({
          number: scope.index + 1,
          key: scope.describe()?.key,
          record: scope.row,
        }));
      },
    },
    record,
  );
}

/** Merge and layout: the whole document, or the one for `record`. Nothing happens until `outputs` is read. */
export function layOut(
  reading: Reading,
  reporter: Reporter,
  record?: Scope | Scope[],
): { document: MergedDocument; outputs: Iterable<Output | Promise<unknown>> } {
  const { options, resources, typesetter } = reading;
  const { warn } = reporter;
  const document = mergeDocument(reading, reporter, record);
  const services: LayoutServices = {
    typesetter,
    images: {
      pictures: (reading.pictures ??= new Pictures()),
      onFault: reading.onGraphicFault,
      load: (request) => resources.load(request, request.isPdf ? 'pdf' : 'image'),
    },
    outline: reading.outline,
    warn,
    startPage({ setup }, number) {
      reporter.emit('pageStart', () => ({ number }));
      return changed(setup, options.onPageSetup?.({ number, ...setup }));
    },
  };
  if (reading.auditor) return reading.auditor.layOut(document, services, reading.onGraphicFault);
  return { document, outputs: new Paginator(document, services).run() };
}

/** A writer with the parts that this document needs, which load on first use. */
export async function openWriter({ conformance }: MergedDocument, oneOfMany: boolean): Promise<PdfWriter> {
  const writer = new PdfWriter(oneOfMany);
  if (conformance) {
    const { Standards } = await import('../pdf/standards/index.js');
    writer.conformTo(new Standards(conformance, writer.file, writer.painter));
  }
  return writer;
}

export async function openAttacher(...settings: ConstructorParameters<typeof Attacher>): Promise<Attacher> {
  return new (await import('./attachments.js')).Attacher(...settings);
}

/** The bytes of a document, pulled from the output end. */
export async function* produce(
  reading: Reading,
  reporter: Reporter,
  record?: Scope | Scope[],
): AsyncGenerator<Uint8Array, void> {
  const { merge } = reading;
  const { signal, format = 'pdf' } = reading.options;
  if (format !== 'pdf')
    return yield* (await import('./sheet/index.js')).produceSheets(reading, reporter, record);
  const { summary } = reporter;
  const { document, outputs } = layOut(reading, reporter, record);
  const writer = await openWriter(document, record !== undefined);
  // A signature states when it was made, also in a run that is resumed with the clock of its start.
  const signature = (writer.signature = reading.signer?.start(writer.file, new Date(currentTime().instant)));
  const take = (isLast = false): Uint8Array => {
    const chunk = writer.file.take();
    summary.bytes += chunk.length;
    if (!isLast) signature?.pass(chunk);
    return chunk;
  };

  const { attachments } = document.settings;
  let attacher: Attacher | undefined;
  async function* attach(): AsyncGenerator<Uint8Array> {
    attacher ??= await openAttacher(reading, document, reporter.warn, writer);
    while (await attacher.next()) if (writer.file.waiting > 65_536) yield take();
  }

  let metadata: Metadata | undefined;
  let begun = false;
  let rested = performance.now();
  for (const output of outputs) {
    if (output instanceof Promise) await orAborted(output, signal);
    else {
      if (!begun && reading.options.forPictures) warnOfPictures(document, reporter.warn);
      else if (!begun) await protect(document, writer.file);
      begun = true;
      if (output.kind === 'page' && output.interaction) await writer.expectInteraction();
      writer.write(output);
      if (output.kind === 'page') {
        metadata ??= await settle(() => document.metadata());
        summary.pages++;
        reporter.emit('pageEnd', () => ({ number: summary.pages }));
      }
      if (attachments.length > 0) yield* attach();
      if (output.kind === 'page' || writer.file.waiting > 65_536) yield take();
    }
    if (performance.now() - rested > BUSY_MILLISECONDS) {
      await new Promise((resume) => (globalThis.setImmediate ?? setTimeout)(resume));
      rested = performance.now();
    }
    signal?.throwIfAborted();
  }
  if (!record || summary.pages === 0) merge.checkRecords(summary.records, summary.pages);
  if (attachments.length > 0) yield* attach();
  if (!record) await merge.finish();
  if (!merge.program.primary) summary.records = 1;
  if (reporter.destination) reading.resources.refuseOverwriting(reporter.destination);
  writer.finish(metadata!, new Date(reading.now.instant));
  const last = take(true);
  if (signature) await signature.seal(last);
  yield last;
}

function changed(setup: PageSetup, change: PageSetupChange | undefined): PageSetup {
  if (!change) return setup;
  const { width = setup.width, height = setup.height, margin: given } = change;
  const margin =
    typeof given === 'number'
      ? { top: given, right: given, bottom: given, left: given }
      : { ...setup.margin, ...given };
  if (
    [width, height].every((side) => side >= 3 && side <= 14_400) &&
    Object.values(margin).every((side) => side >= 0)
  )
    return { width, height, margin };
  throw new FanfoldError('usage', `onPageSetup returned ${JSON.stringify(change)}.`, {
    hint: 'Sizes run from 3 to 14400 points, and margins from 0.',
  });
}
