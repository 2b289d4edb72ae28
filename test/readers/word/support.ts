import { join } from 'node:path';
import { expect } from 'vitest';
import { loadTemplate, render } from '../../../src/index.js';
import { readWord } from '../../../src/load/word.js';
import { png } from '../../graphics/support.js';
import { folderWith } from '../../support/command.js';
import { failure, layout } from '../../support/layout.js';
import { docx } from './document.js';

export const PNG = png({ width: 2, height: 2, rows: [0, 0, 255, 0, 255, 0] });

export const convert = (body, options = {}) =>
  readWord(Buffer.from(docx(body, options)), 'letter.docx', options);

/** Lays a document out. What is not carried over fails the test, unless `warnings` is true. */
export async function pagesOf(body, data = undefined, options = {}) {
  const { xml, origin } = await convert(body, options);
  if (!options.warnings) expect(origin.warnings).toEqual([]);
  const { params, locale } = options;
  return { ...(await layout(xml, data, { params, locale })), xml, warnings: origin.warnings };
}

export const linesOf = async (...given) => (await pagesOf(...given)).lines.flat();

export const saved = (bytes, name = 'letter.docx') => join(folderWith({ [name]: bytes }), name);

export const faultOf = (body, data = undefined, options = {}) =>
  failure(async () => render(await loadTemplate(saved(docx(body, options)), options), data).toBytes());
