/** The work of `fanfold import`: writes a Word template as XML, with its pictures in a folder beside it. */

import { readFileSync, statSync } from 'node:fs';
import { dirname, join, parse, relative, sep } from 'node:path';
import { counted, FanfoldError } from '../base/diagnostics.js';
import { isWord, readTemplateBytes } from '../load/template-text.js';
import { companionOf, readWord } from '../load/word.js';
import { writeWhole } from '../platform/output-file.js';
import { OverwriteGuard } from '../render/overwrite-guard.js';
import { parseWithIncludes } from '../render/template.js';
import { Logger } from './logger.js';
import { withoutControls } from './messages.js';

export interface ImportFlags {
  readonly output: string;
  readonly bookmarks?: true | string[];
  readonly strict?: boolean;
  readonly quiet?: boolean;
}

export async function runImport(
  path: string,
  { output, bookmarks, strict, quiet }: ImportFlags,
): Promise<void> {
  const toFile = output !== '-';
  const companion = companionOf(path);
  if (!isWord(path))
    throw new FanfoldError('usage', `fanfold import takes a Word document (.docx), not "${path}".`);
  if (toFile && !/\.xml$/i.test(output))
    throw new FanfoldError('usage', 'The output of fanfold import must end with .xml.');
  if (companion && toFile) new OverwriteGuard().addInput('template', companion).checkOutput(output);

  const home = dirname(output);
  const folder = `${parse(output).name.replace(/[{}]/g, '')}-files`;
  const files = new Map<string, Uint8Array>();
  const { xml, origin } = await readWord(await readTemplateBytes(path), path, {
    bookmarks,
    ...(toFile && {
      include: companion && relative(home, companion).split(sep).join('/'),
      store: (bytes, name) => (files.set(name, bytes), `${folder}/${name}`),
    }),
  });

  const logger = new Logger(quiet);
  origin.warnings.forEach(logger.warning);
  if (strict && origin.warnings.length > 0)
    throw new FanfoldError(
      'strict',
      `Nothing was written, because of --strict and ${counted(origin.warnings.length, 'warning')}.`,
    );
  // Parse before writing, so that an error is reported at its place in the Word document, where it is easier to mend.
  await parseWithIncludes(xml, {
    file: path,
    origin,
    resolve: () => new TextEncoder().encode('<fragment/>'),
  });
  if (!toFile) return void process.stdout.write(xml);
  if (statSync(output, { throwIfNoEntry: false })?.isFile() && readFileSync(output, 'utf8') !== xml)
    throw new FanfoldError('output', `"${output}" exists, and may hold your edits.`, {
      hint: 'Remove it, or choose another name.',
    });
  for (const [name, bytes] of files) await writeWhole(join(home, folder, name), [bytes]);
  await writeWhole(output, [Buffer.from(xml)]);
  logger.note(
    withoutControls(
      `Wrote ${output}${files.size > 0 ? `, and ${counted(files.size, 'file')} in ${join(home, folder)}` : ''}`,
    ),
  );
}
