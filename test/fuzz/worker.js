// Renders each case that it is sent, and answers with what came of it.
import { join } from 'node:path';
import { parentPort } from 'node:worker_threads';
import { inflateSync } from 'node:zlib';
import { FanfoldError, loadTemplate, openData, render } from '../../dist/index.js';

/** What JavaScript prints where a PDF needs a number. */
const NO_NUMBER = /[\d\]] (NaN|-?Infinity|undefined|[\d.]+e[+-]\d+)[ \]/>]/;

function flawIn(pdf) {
  if (!pdf.endsWith('%%EOF\n')) return 'no end';
  if (pdf.includes('/Encrypt ')) return undefined;
  for (const { 0: head, 1: length, index } of pdf.matchAll(/FlateDecode\/Length (\d+)>>stream\n/g)) {
    const stream = Buffer.from(pdf.substr(index + head.length, Number(length)), 'latin1');
    const found = NO_NUMBER.exec(inflateSync(stream).toString('latin1'));
    if (found) return found[1];
  }
  return undefined;
}

parentPort.on('message', async ({ root, template, data, format = 'pdf' }) => {
  try {
    const options = { root, limit: 3, missing: 'blank', params: { x: '1' }, format };
    const source = data && (await openData(join(root, data)));
    const job = render(await loadTemplate(join(root, template), options), source, options);
    const bytes = await job.on('warning', () => undefined).toBytes();
    const flaw = format === 'pdf' && flawIn(Buffer.from(bytes).toString('latin1'));
    parentPort.postMessage(flaw ? { fault: `The document holds ${flaw}` } : { outcome: 'document' });
  } catch (error) {
    parentPort.postMessage(
      error instanceof FanfoldError ? { outcome: 'error' } : { fault: String(error?.stack ?? error) },
    );
  }
});
