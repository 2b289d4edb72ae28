/** Renders the first pages of a document for the preview. */

import type { Scope } from '../../merge/index.js';
import type { RenderContext } from '../../render/context.js';
import { declaredSecurity } from '../../render/encryption.js';
import type { Reporter } from '../../render/events.js';
import { finishMerge } from '../../render/merging.js';
import { attachments } from '../../render/pdf-features.js';
import { PdfStream, type LayoutOutputs, type PdfFeature } from '../../render/pdf-stream.js';
import { layOut } from '../../render/pipeline.js';
import type { Pages } from '../protocol.js';
import { outline, PageSourceMap } from './page-source-map.js';
import { PasswordMasks } from './password-masks.js';
import { previewPacer } from './records.js';

/** Attachments are embedded last, so that an error on a page is shown before one in an attachment. */
const attachmentsAtEnd: PdfFeature = (context) => ({ afterLastOutput: attachments(context).afterLastOutput });

/** The document's PDF, up to `maxPages`, with a map of what lies where. It is neither encrypted nor signed. */
export async function renderPages(
  context: RenderContext,
  reporter: Reporter,
  record: Scope | undefined,
  maxPages: number,
): Promise<Pages> {
  const { merge, options } = context;
  const sourceMap = new PageSourceMap();
  const onPageSetup: typeof options.onPageSetup = (page) => {
    const change = options.onPageSetup?.(page);
    sourceMap.noteMargins(page, change);
    return change;
  };
  const mapped = { ...context, outline, options: { ...options, onPageSetup } };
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
      else if ((truncated = output.kind === 'page' && sourceMap.pageCount === maxPages)) break;
      else yield sourceMap.add(output);
    }
    if (!truncated) return;
    pdf.context.writer.interaction?.cutShort();
    yield* sourceMap.blanksForLaterPages();
  }

  const chunks: Uint8Array[] = [];
  for await (const chunk of pdf.write(firstPages())) chunks.push(chunk);
  if (!truncated) await finishMerge(mapped, reporter, record);
  for await (const chunk of pdf.finish()) chunks.push(chunk);
  const unprotected = declaredSecurity(document) !== undefined;
  return {
    pdf: Buffer.concat(chunks).toString('base64'),
    ...(await sourceMap.finish(new PasswordMasks(merge))),
    truncated,
    unprotected,
  };
}
