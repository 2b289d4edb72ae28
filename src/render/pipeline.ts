/**
 * From a template and its data to the bytes of a file. Start reading here.
 *
 *   records ─ merge ─▶ nodes ─ layout ─▶ pages ─ write ─▶ bytes
 *
 * Each step is lazy. Asking for the next bytes lays out one more page, which merges only the rows that the page
 * needs, and a bounded look-ahead. So memory stays flat, however long the document is.
 */
import { PictureFactory } from '../graphics/index.js';
import { Paginator, type LayoutServices } from '../layout/index.js';
import type { MergedDocument } from '../model/nodes.js';
import type { RenderContext } from './context.js';
import type { Reporter } from './events.js';
import { finishMerge, mergeDocument, type RecordsOfFile } from './merging.js';
import { changePageSetup } from './page-setup.js';
import { attachments, encryption, signing } from './pdf-features.js';
import { PdfStream, type LayoutOutputs } from './pdf-stream.js';

/** The bytes of one file: of all the data, or only of `records`. */
export async function* produce(
  context: RenderContext,
  reporter: Reporter,
  records?: RecordsOfFile,
): AsyncGenerator<Uint8Array, void> {
  const { format = 'pdf' } = context.options;
  if (format === 'pdf') {
    const { document, outputs } = layOut(context, reporter, records);
    const pdf = await PdfStream.open(document, context, reporter, {
      features: [signing, encryption, attachments],
      oneOfMany: records !== undefined,
    });
    yield* pdf.write(outputs);
    await finishMerge(context, reporter, records);
    yield* pdf.finish();
  } else {
    const { produceSpreadsheet } = await import('./spreadsheet/index.js');
    yield* produceSpreadsheet(context, reporter, records);
  }
  // Only now are all the inputs known. The file is still under a temporary name, so nothing has been replaced yet.
  if (reporter.destination) context.resources.guard.checkOutput(reporter.destination);
}

/** Merges and lays out, as `outputs` is read. `check` and the preview use it too, and so see the same pages. */
export function layOut(
  context: RenderContext,
  reporter: Reporter,
  records?: RecordsOfFile,
): { document: MergedDocument; outputs: LayoutOutputs } {
  const document = mergeDocument(context, reporter, records);
  const services = layoutServices(context, reporter);
  // Under PDF/A or PDF/UA, each page is checked against the standard as it leaves layout.
  if (context.conformanceChecker)
    return context.conformanceChecker.layOut(document, services, context.onGraphicError);
  return { document, outputs: new Paginator(document, services).run() };
}

/** What layout needs from outside: fonts, images, and someone to tell of warnings and new pages. */
function layoutServices(context: RenderContext, reporter: Reporter): LayoutServices {
  const { options, resources, typesetter, outline } = context;
  return {
    typesetter,
    images: {
      pictures: (context.pictures ??= new PictureFactory()),
      onError: context.onGraphicError,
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
