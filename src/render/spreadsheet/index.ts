/**
 * The pipeline for XLSX and CSV: merged nodes go straight to rows of cells, with no page layout. Start at
 * `produceSheets`. The writing itself is in src/writers/spreadsheet.
 */
import { FanfoldError } from '../../base/diagnostics.js';
import { settle } from '../../base/pending.js';
import type { MergedDocument, Metadata } from '../../model/nodes.js';
import { CsvWriter } from '../../writers/spreadsheet/csv.js';
import { SheetBuilder } from '../../writers/spreadsheet/index.js';
import { unsupported, type SheetServices } from '../../writers/spreadsheet/lines.js';
import type { SpreadsheetWriter, WriteSteps } from '../../writers/spreadsheet/writer.js';
import { XlsxWriter } from '../../writers/spreadsheet/xlsx/index.js';
import { orAborted, type RenderContext } from '../context.js';
import type { Reporter } from '../events.js';
import { finishMerge, mergeDocument, type RecordsOfFile } from '../merging.js';
import { Pacer } from '../pacer.js';
import { WorkbookPictures } from './pictures.js';

/** Reading the clock costs more than a row does, so the pacer is asked only once in this many rows. */
const ROWS_PER_PAUSE_CHECK = 64;

/** Refuses or warns of what only a PDF file can have. Called before any bytes go out, since a later record may ask too. */
function checkSettings({ settings }: MergedDocument, warn: SheetServices['warn']): void {
  const security = settings.declaredSecurity();
  if (security) {
    throw new FanfoldError(
      'usage',
      'A spreadsheet cannot be encrypted, so <security> would not protect it.',
      {
        location: security.location,
        hint: 'Write a PDF. For a file without protection, put {{#unless @param.Open}} around <security>.',
      },
    );
  }
  for (const attachment of settings.attachments.splice(0))
    warn(unsupported('A spreadsheet holds no attachment or e-invoice.', attachment));
  if (settings.takeBehaviour())
    warn({ code: 'unsupported', message: 'A spreadsheet has no actions, scripts or viewer settings.' });
}

/** The bytes of a document as XLSX or CSV, pulled from the output end. */
export async function* produceSpreadsheet(
  context: RenderContext,
  reporter: Reporter,
  records?: RecordsOfFile,
): AsyncGenerator<Uint8Array, void> {
  const { merge, options } = context;
  const { summary, warn } = reporter;
  const isCsv = options.format === 'csv';
  const document = mergeDocument(context, reporter, records);
  if (document.conformance)
    warn({
      code: 'unsupported',
      message: 'conformance is for PDF, and says nothing of a spreadsheet.',
      location: merge.program.tree.document.location,
    });
  const draw: SheetServices['draw'] = isCsv
    ? (node) => void warn(unsupported('A CSV file holds no pictures.', node))
    : new WorkbookPictures(context, warn).draw;
  const writer: SpreadsheetWriter = isCsv
    ? new CsvWriter(warn)
    : new XlsxWriter(new Date(context.now.instant), warn, options.sheetRows);
  const take = (): Uint8Array => {
    checkSettings(document, warn);
    const chunk = writer.take();
    summary.bytes += chunk.length;
    return chunk;
  };
  const endSheet = (): void =>
    void (summary.pages > 0 && reporter.emit('pageEnd', () => ({ number: summary.pages })));
  function* complete(work: WriteSteps): Generator<Uint8Array> {
    while (work && !work.next().done) if (writer.isFull) yield take();
    while (summary.pages < writer.sheets) {
      endSheet();
      summary.pages++;
      reporter.emit('pageStart', () => ({ number: summary.pages }));
    }
    if (writer.isFull) yield take();
  }

  try {
    let metadata: Metadata | undefined;
    let lines = 0;
    const pacer = new Pacer(options.signal);
    for (const step of new SheetBuilder(document, { warn, draw }, isCsv).run()) {
      if (step instanceof Promise) await orAborted(step, options.signal);
      else if ('slots' in step) {
        const work = writer.add(step);
        if (work || writer.isFull) yield* complete(work);
      } else {
        metadata ??= await settle(() => document.metadata());
        yield* complete(writer.startSheet({ ...step, name: step.name ?? metadata.title }));
      }
      if (++lines % ROWS_PER_PAUSE_CHECK === 0 && pacer.isDue) await pacer.rest();
      options.signal?.throwIfAborted();
    }
    await finishMerge(context, reporter, records);
    yield* complete(writer.finish(metadata!));
    endSheet();
    yield take();
  } finally {
    writer.close();
  }
}
