import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { FanfoldError, readError } from './model/diagnostics.js';
import { decodeXml } from './platform/decode.js';
import { parseWithIncludes, type Template } from './render/template.js';
import type { LoadOptions } from './render/xml-source.js';

/** Reads and compiles an XML template, or runs a `.tsx` or `.jsx` one. */
export async function loadTemplate(path: string | URL, options: LoadOptions = {}): Promise<Template> {
  const file = typeof path === 'string' ? path : fileURLToPath(path);
  if (/\.[jt]sx$/i.test(file)) {
    if (options.root === undefined)
      return (await import('../reconciler/modules/load.js')).loadJsx(file, options);
    throw new FanfoldError(
      'not-allowed',
      'A JSX template is a program, so the option root cannot confine it.',
      {
        location: { file },
        hint: 'Take only XML templates from strangers.',
      },
    );
  }
  const bytes = await readFile(file).catch((error: unknown) =>
    Promise.reject(readError('the template', file, error)),
  );
  return parseWithIncludes(await decodeXml(bytes, file), { ...options, file });
}
