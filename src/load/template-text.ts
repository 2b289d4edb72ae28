/** Reads a template file as XML text, converting a Word document or a PDF form. The converters load on first use. */

import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { FanfoldError, readError } from '../base/diagnostics.js';
import { decodeXml } from '../platform/decode.js';
import type { LoadOptions } from '../render/xml-source.js';
import type { ConversionInfo } from '../template/parse/source-text.js';

export const isForm = (file: string): boolean => /\.pdf$/i.test(file);

/** Also true for .doc, .rtf and .odt, so that those get an error that says how to convert them. */
export const isWord = (file: string): boolean => /\.(do[ct][xm]?|rtf|odt)$/i.test(file);

export interface TemplateText {
  readonly xml: string;
  /** For a Word document: the places in it that the XML comes from, and the conversion's warnings. */
  readonly origin?: ConversionInfo;
  /** For a Word document: its text, to show in place of the XML. */
  readonly outline?: string;
}

/** Refuses an option that does not apply to this kind of template. */
export function checkLoadOptions(file: string, { flatten, bookmarks }: LoadOptions): void {
  if (bookmarks && !isWord(file))
    throw new FanfoldError('usage', 'Filling bookmarks is an option for a template that is a Word document.');
  if (!flatten || isForm(file)) return;
  throw new FanfoldError('usage', 'Flattening is an option for a template that is a PDF form.', {
    hint: 'In other templates, write flatten="true" on <pdf-pages>.',
  });
}

export function readTemplateBytes(file: string): Promise<Buffer> {
  return readFile(file).catch((error: unknown) => Promise.reject(readError('the template', file, error)));
}

/**
 * The XML of a template that is not code. A Word document gives the XML that `fanfold import` writes, and a PDF form
 * the XML that fills it.
 */
export async function readTemplateText(file: string, options: LoadOptions = {}): Promise<TemplateText> {
  checkLoadOptions(file, options);
  const bytes = await readTemplateBytes(file);
  if (isWord(file))
    return (await import('./word.js')).readWord(bytes, file, { bookmarks: options.bookmarks });
  if (!isForm(file)) return { xml: await decodeXml(bytes, file) };
  const { formTemplate } = await import('../readers/pdf/form-template.js');
  return { xml: await formTemplate(bytes, file, basename(file), options.flatten ?? false) };
}
