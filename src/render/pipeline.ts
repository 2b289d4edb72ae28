/**
 * From a template and its data to the bytes of a file. Start reading here.
 *
 *   records ─ merge ─▶ nodes ─ layout ─▶ pages ─ write ─▶ bytes
 *
 * Each step is lazy. Asking for the next bytes lays out one more page, which merges only the rows that the page
 * needs. So memory stays flat, however long the document is.
 */
import { Pictures } from '../graphics/index.js';
import { Paginator, type LayoutServices } from '../layout/pages/paginator.js';
import type { MergedDocument } from '../model/nodes.js';
import type { Reporter } from './events.js';
import { finishMerge, mergeDocument, type Records } from './merging.js';
import { changePageSetup } from './page-setup.js';
import { attachments, encryption, signing } from './pdf-features.js';
import { PdfStream, type LayoutOutputs } from './pdf-stream.js';
import type { Reading } from './reading.js';

/** The bytes of one file: of all the data, or only of `records`. */
export async function* produce(
  reading: Reading,
  reporter: Reporter,
  records?: Records,
): AsyncGenerator<Uint8Array, void> {
  const { format = 'pdf' } = reading.options;
  if (format === 'pdf') {
    const { document, outputs } = layOut(reading, reporter, records);
    const pdf = await PdfStream.open(document, reading, reporter, {
      features: [signing, encryption, attachments],
      oneOfMany: records !== undefined,
    });
    yield* pdf.write(outputs);
    await finishMerge(reading, reporter, records);
    yield* pdf.finish();
  } else {
    const { produceSheets } = await import('./spreadsheet/index.js');
    yield* produceSheets(reading, reporter, records);
  }
  // Only now are all the inputs known. The file is still under a temporary name, so nothing has been replaced yet.
  if (reporter.destination) reading.resources.guard.checkOutput(reporter.destination);
}

/** Merges and lays out, as `outputs` is read. `check` and the preview use it too, and so see the same pages. */
export function layOut(
  reading: Reading,
  reporter: Reporter,
  records?: Records,
): { document: MergedDocument; outputs: LayoutOutputs } {
  const document = mergeDocument(reading, reporter, records);
  const services = layoutServices(reading, reporter);
  // Under PDF/A or PDF/UA, each page is checked against the standard as it leaves layout.
  if (reading.auditor) return reading.auditor.layOut(document, services, reading.onGraphicFault);
  return { document, outputs: new Paginator(document, services).run() };
}

/** What layout needs from outside: fonts, images, and someone to tell of warnings and new pages. */
function layoutServices(reading: Reading, reporter: Reporter): LayoutServices {
  const { options, resources, typesetter, outline } = reading;
  return {
    typesetter,
    images: {
      pictures: (reading.pictures ??= new Pictures()),
      onFault: reading.onGraphicFault,
      load: (request) => resources.load(request, request.isPdf ? 'pdf' : 'image'),
    },
    outline,
    warn: reporter.warn,
    startPage({ setup }, number) {
      reporter.emit('pageStart', () => ({ number }));
      return changePageSetup(setup, options.onPageSetup?.({ number, ...setup }));
    },
  };
}
