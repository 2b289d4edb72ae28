import type { ImportedForm } from '../model/existing.js';

const references = (ids: readonly number[]): string => `[${ids.map((id) => `${id} 0 R`).join(' ')}]`;

/** The catalog's entry for a form (ISO 32000-1, 12.7.2) of imported fields and a signature. */
export function formEntry(imported: ImportedForm | undefined, signature?: number): string {
  const fields = [...(imported?.fields ?? []), ...(signature === undefined ? [] : [signature])];
  if (fields.length === 0) return '';
  const fonts = Array.from(imported?.fonts ?? [], ([name, font]) => `${name} ${font}`).join('');
  return (
    `/AcroForm<</Fields${references(fields)}` +
    (fonts ? `/DR<</Font<<${fonts}>>>>` : '') +
    (imported?.calculated.length ? `/CO${references(imported.calculated)}` : '') +
    (imported?.needsAppearances ? '/NeedAppearances true' : '') +
    (signature === undefined ? '>>' : '/SigFlags 3>>')
  );
}
