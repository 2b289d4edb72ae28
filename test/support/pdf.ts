import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { expect } from 'vitest';
import { parseTemplate, render } from '../../src/index.js';
import { documentOf } from './layout.js';

const PDFJS = dirname(createRequire(import.meta.url).resolve('pdfjs-dist/package.json'));

/** Renders a template to bytes. A warning fails the test. */
export async function pdfOf(xml, data = undefined, { file = undefined, ...options } = {}) {
  const warnings = [];
  const job = render(parseTemplate(documentOf(xml), { file }), data, options);
  const bytes = await job.on('warning', (warning) => warnings.push(warning)).toBytes();
  expect(warnings).toEqual([]);
  return bytes;
}

/** Opens a PDF with pdf.js, a reader that we did not write. */
export function openPdf(bytes) {
  const standardFontDataUrl = join(PDFJS, 'standard_fonts/');
  return getDocument({ data: new Uint8Array(bytes), standardFontDataUrl, stopAtErrors: true, verbosity: 0 })
    .promise;
}

/** The text of each page as pdf.js reads it, with single spaces between its pieces and lines. */
export async function textsOf(bytes) {
  const pdf = await openPdf(bytes);
  const texts = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    const { items } = await (await pdf.getPage(number)).getTextContent();
    texts.push(
      items
        .map((item) => item.str + (item.hasEOL ? ' ' : ''))
        .join('')
        .replace(/\s+/g, ' ')
        .trim(),
    );
  }
  await pdf.destroy();
  return texts;
}
