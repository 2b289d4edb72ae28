import type { Scope } from '../../merge/index.js';
import type { Metadata } from '../../model/nodes.js';
import { settle } from '../../model/pending.js';
import type { Reporter } from '../../render/events.js';
import { layOut, openAttacher, openWriter } from '../../render/pipeline.js';
import { declaredSecurity } from '../../render/protection.js';
import { orAborted, type Reading } from '../../render/reading.js';
import type { Pages } from '../protocol.js';
import { Atlas, outline } from './atlas.js';
import { Pacer } from './records.js';
import { Secrets } from './secrets.js';

/** The document's PDF, up to `maxPages`, with a map of what lies where. */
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
  const writer = await openWriter(document, record !== undefined);
  const pacer = new Pacer(options.signal);
  let metadata: Metadata | undefined;
  let truncated = false;
  for (const output of outputs) {
    if (output instanceof Promise) await orAborted(output, options.signal);
    else if ((truncated = output.kind === 'page' && atlas.pageCount === maxPages)) break;
    else {
      if (output.kind === 'page' && output.interaction) await writer.expectInteraction();
      writer.write(atlas.add(output));
      if (output.kind === 'page') metadata ??= await settle(() => document.metadata());
    }
    if (pacer.isDue) await pacer.rest();
  }
  if (truncated) writer.interaction?.cutShort();
  if (truncated) for (const blank of atlas.unanswered()) writer.write(blank);
  else if (!record || atlas.pageCount === 0) merge.checkRecords(reporter.summary.records, atlas.pageCount);
  if (!truncated && !record) await merge.finish();
  if (document.settings.attachments.length > 0)
    await (await openAttacher(mapped, document, reporter.warn, writer)).finish();
  const unprotected = declaredSecurity(document) !== undefined;
  writer.finish(metadata!, new Date(reading.now.instant));
  return {
    pdf: Buffer.from(writer.file.take()).toString('base64'),
    ...(await atlas.finish(new Secrets(merge))),
    truncated,
    unprotected,
  };
}
