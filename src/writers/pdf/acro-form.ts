/** Writes the catalog's AcroForm entry, which lists all the form fields of a file. */
import { references } from '../../base/pdf-references.js';
import type { ImportedForm } from '../../model/import-host.js';

/** Joins the fields of imported PDFs, the signature's and the template's `own` (ISO 32000-1, 12.7.2). */
export function formEntry(
  imported: ImportedForm | undefined,
  signature?: number,
  own?: ImportedForm,
): string {
  const parts = [own, imported].filter((part) => part !== undefined);
  const fields = [...parts.flatMap((part) => part.fields), ...(signature === undefined ? [] : [signature])];
  if (fields.length === 0) return '';
  const byName = new Map(parts.flatMap((part) => [...part.fonts]));
  const fonts = Array.from(byName, ([name, font]) => `${name} ${font}`).join('');
  const calculated = parts.flatMap((part) => part.calculated);
  return (
    `/AcroForm<</Fields${references(fields)}` +
    (fonts ? `/DR<</Font<<${fonts}>>>>` : '') +
    (byName.has('/Helv') ? '/DA(/Helv 0 Tf 0 g)' : '') +
    (calculated.length > 0 ? `/CO${references(calculated)}` : '') +
    (imported?.needsAppearances ? '/NeedAppearances true' : '') +
    (signature === undefined ? '>>' : '/SigFlags 3>>')
  );
}
