import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { DataInput } from '../data/index.js';
import { SILENT_LISTENER } from '../merge/scope.js';
import { openRenderContext } from '../render/context.js';
import type { RenderOptions } from '../render/options.js';
import type { Template } from '../render/template.js';

/** Counts the records of the outermost region, malformed rows included, in an extra pass over the data. */
export async function countRecords(
  template: Template,
  data: DataInput | undefined,
  options: RenderOptions,
): Promise<number> {
  const { merge, session } = await openRenderContext(template, data, options, {
    warn: SILENT_LISTENER.warn,
    filePerRecord: true,
    holdsBadRows: true,
  });
  try {
    let [count, rejected] = [0, 0];
    for await (const { index } of merge.records(SILENT_LISTENER, () => rejected++)) {
      count = index + 1;
      if (count % 2000 === 0) await yieldToEventLoop(undefined, { signal: options.signal });
    }
    return count + rejected;
  } finally {
    await session.close();
  }
}
