/**
 * Loads a template file of any kind as a `Template`. A Word document or PDF form is first converted to XML, so that
 * there is one path to pages, and a JSX file is run as a module. Start at `loadTemplate`.
 */

import { fileURLToPath } from 'node:url';
import { FanfoldError } from '../base/diagnostics.js';
import { parseWithIncludes, type Template } from '../render/template.js';
import type { LoadOptions } from '../render/xml-source.js';
import { checkLoadOptions, readTemplateText } from './template-text.js';

/** Reads and compiles an XML template, a Word document or a PDF form, or runs a `.tsx` or `.jsx` one. */
export async function loadTemplate(path: string | URL, options: LoadOptions = {}): Promise<Template> {
  const file = typeof path === 'string' ? path : fileURLToPath(path);
  if (/\.[jt]sx$/i.test(file)) {
    checkLoadOptions(file, options);
    if (options.root === undefined)
      return (await import('../../reconciler/modules/index.js')).loadJsx(file, options);
    throw new FanfoldError(
      'not-allowed',
      'A JSX template is a program, so the option root cannot confine it.',
      {
        location: { file },
        hint: 'Take only XML templates from strangers.',
      },
    );
  }
  const { xml, origin } = await readTemplateText(file, options);
  return parseWithIncludes(xml, { ...options, file, origin });
}
