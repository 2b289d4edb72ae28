/** Lets a fillable PDF serve as a template, by generating the XML template that fills its fields. */

import { FanfoldError } from '../../base/diagnostics.js';
import { LANGUAGE_TAG } from '../../model/vocabulary/style-values.js';
import { canBeFilled, choicesOf, fieldsOn } from './filling.js';
import { refuseDynamicForm } from './losses.js';
import { PdfSource } from './source.js';

/** The characters that XML cannot hold, even as character references. */
const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function attribute(name: string, text: string | undefined): string {
  const escaped = text
    ?.replace(NOT_XML, ' ')
    .replace(/[&<"\t\n\r]/g, (sign) => `&#${sign.charCodeAt(0)};`)
    .replaceAll('{{', '\\{{');
  return escaped ? ` ${name}="${escaped}"` : '';
}

async function openForm(
  bytes: Uint8Array,
  file: string,
): Promise<{ source: PdfSource; fields: ReturnType<typeof fieldsOn> }> {
  const hint =
    'Fill a copy made with "fanfold pdf decrypt", or write a template with <pdf-pages password="…">.';
  const source = await PdfSource.open(bytes, file, { password: undefined, hint });
  refuseDynamicForm(source);
  const fields = new Map(
    [...fieldsOn(source.choose(undefined))].filter(
      ([field]) => canBeFilled(field) && field.name.trim() !== '' && field.name.search(NOT_XML) < 0,
    ),
  );
  if (fields.size > 0) return { source, fields };
  throw new FanfoldError('invalid-pdf', `The PDF "${file}" has no form fields to fill.`, {
    hint: 'To print on its pages, write a template with stationery, or with <area> inside <pdf-pages>.',
  });
}

/** The template that a fillable PDF stands for. `src` is the file's name within its folder. */
export async function formTemplate(
  bytes: Uint8Array,
  file: string,
  src: string,
  flatten: boolean,
): Promise<string> {
  const { source, fields } = await openForm(bytes, file);
  const information = source.dict(source.trailer.get('Info'));
  const properties = ['Title', 'Author', 'Subject', 'Keywords'].map((key) =>
    attribute(key.toLowerCase(), source.text(information?.get(key))),
  );
  const language = LANGUAGE_TAG.parse(source.text(source.catalog.get('Lang')) ?? '');
  const names = new Set(Array.from(fields.keys(), ({ name }) => name));
  return [
    `<document${properties.join('')}${attribute('lang', language)}>`,
    `  <pdf-pages${attribute('src', src)}${flatten ? ' flatten="true"' : ''}>`,
    ...Array.from(names, (name) => `    <fill${attribute('name', name)}/>`),
    '  </pdf-pages>',
    '</document>\n',
  ].join('\n');
}

/** A record that shows which field is which: each holds its own name, or its first option. */
export async function sampleRecord(bytes: Uint8Array, file: string): Promise<Record<string, string>> {
  const { source, fields } = await openForm(bytes, file);
  return Object.fromEntries(
    Array.from(fields, ([field, widgets]) => {
      const { name, kind, is, maxLength = Infinity } = field;
      const own = is.password ? '' : [...name.split('.').at(-1)!].slice(0, maxLength).join('');
      return [name, kind === 'text' ? own : (choicesOf(source, field, widgets)[0]?.label ?? '')];
    }),
  );
}
