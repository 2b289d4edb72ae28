import type { Scope } from '../../merge/index.js';
import type { Reporter } from '../../render/events.js';
import { finishMerge } from '../../render/merging.js';
import { attachments } from '../../render/pdf-features.js';
import { PdfStream, type LayoutOutputs, type PdfFeature } from '../../render/pdf-stream.js';
import { layOut } from '../../render/pipeline.js';
import { declaredSecurity } from '../../render/protection.js';
import type { Reading } from '../../render/reading.js';
import type { Pages } from '../protocol.js';
import { Atlas, outline } from './atlas.js';
import { previewPacer } from './records.js';
import { Secrets } from './secrets.js';

/** Embedded last, so that a fault on a page is shown before one in an attachment. */
const attachmentsAtEnd: PdfFeature = (context) => ({ afterLastOutput: attachments(context).afterLastOutput });

/** The document's PDF, up to `maxPages`, with a map of what lies where. It is neither encrypted nor signed. */
export async function renderPages(
  reading: Reading,
  reporter: Reporter,
  record: Scope | undefined,
  maxPages: number,
): Promise<Pages> {
  const { merge, options } = reading;
  const atlas = new Atlas();
  const onPageSetup: typeof options.onPageSetup = (page) => {
    const change = options.onPageSetup?.(page);
    atlas.noteMargins(page, change);
    return change;
  };
  const mapped = { ...reading, outline, options: { ...options, onPageSetup } };
  const { document, outputs } = layOut(mapped, reporter, record);
  const pdf = await PdfStream.open(document, mapped, reporter, {
    features: [attachmentsAtEnd],
    oneOfMany: record !== undefined,
    pacer: previewPacer(options.signal),
  });

  let truncated = false;
  function* firstPages(): LayoutOutputs {
    for (const output of outputs) {
      if (output instanceof Promise) yield output;
      else if ((truncated = output.kind === 'page' && atlas.pageCount === maxPages)) break;
      else yield atlas.add(output);
    }
    if (!truncated) return;
    pdf.context.writer.interaction?.cutShort();
    yield* atlas.unanswered();
  }

  const chunks: Uint8Array[] = [];
  for await (const chunk of pdf.write(firstPages())) chunks.push(chunk);
  if (!truncated) await finishMerge(mapped, reporter, record);
  for await (const chunk of pdf.finish()) chunks.push(chunk);
  const unprotected = declaredSecurity(document) !== undefined;
  return {
    pdf: Buffer.concat(chunks).toString('base64'),
    ...(await atlas.finish(new Secrets(merge))),
    truncated,
    unprotected,
  };
}
