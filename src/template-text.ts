import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { FanfoldError, readError } from './model/diagnostics.js';
import { decodeXml } from './platform/decode.js';
import type { LoadOptions } from './render/xml-source.js';

export const isForm = (file: string): boolean => /\.pdf$/i.test(file);

export function checkFlatten(file: string, { flatten }: LoadOptions): void {
  if (!flatten || isForm(file)) return;
  throw new FanfoldError('usage', 'Flattening is an option for a template that is a PDF form.', {
    hint: 'In other templates, write flatten="true" on <pdf-pages>.',
  });
}

/** The XML of a template that is not code. For a PDF form, it is the XML that fills the form. */
export async function readTemplateText(file: string, options: LoadOptions = {}): Promise<string> {
  checkFlatten(file, options);
  const bytes = await readFile(file).catch((error: unknown) =>
    Promise.reject(readError('the template', file, error)),
  );
  if (!isForm(file)) return decodeXml(bytes, file);
  const { formTemplate } = await import('./existing/form-template.js');
  return formTemplate(bytes, file, basename(file), options.flatten ?? false);
}
