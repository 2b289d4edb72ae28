import { expect, vi } from 'vitest';
import { Document, fromJsx } from '../../reconciler/index.js';
import { render } from '../../src/index.js';
import { failure } from '../support/layout.js';
import { openPdf, pdfOf } from '../support/pdf.js';

/** Files made after this call have one date, so that their bytes can be compared. It lasts until the test file ends. */
export const fixClock = () => vi.stubEnv('SOURCE_DATE_EPOCH', '1767225600');

/** Renders an element, inside a document unless `whole`. A warning fails the test. */
export async function bytesOf(
  element,
  data = undefined,
  { whole = element.type === Document, ...options } = {},
) {
  fixClock();
  const warnings = [];
  const job = render(fromJsx(whole ? element : <Document>{element}</Document>), data, options);
  const bytes = await job.on('warning', (warning) => warnings.push(warning)).toBytes();
  expect(warnings).toEqual([]);
  return bytes;
}

/** The pieces of text on each page. */
export async function pagesIn(bytes) {
  const pdf = await openPdf(bytes);
  const pages = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    const { items } = await (await pdf.getPage(number)).getTextContent();
    pages.push(items.map((item) => item.str).filter((text) => text.trim() !== ''));
  }
  return pages;
}

export const printed = async (...given) => (await pagesIn(await bytesOf(...given))).flat();
export const faultOf = (...given) => failure(bytesOf(...given));

/** The two must give one and the same file. */
export async function expectSame(element, xml, data = undefined, options = {}) {
  const [ours, theirs] = [await bytesOf(element, data, options), await pdfOf(xml, data, options)];
  if (Buffer.from(ours).equals(theirs)) return;
  expect(await pagesIn(ours)).toEqual(await pagesIn(theirs));
  expect.fail(`The text is the same, but the files differ: ${xml}`);
}

export async function* streamOf(rows) {
  yield* rows;
}
