import { PDF } from '@libpdf/core';
import { failure } from '../../../support/layout.js';
import { openPdf, pdfOf } from '../../../support/pdf.js';

export const faultOf = (xml, data, options) => failure(() => pdfOf(xml, data, options));

/** The annotations of all pages as pdf.js reads them. */
export async function annotationsIn(bytes) {
  const pdf = await openPdf(bytes);
  const all = [];
  for (let page = 1; page <= pdf.numPages; page++)
    for (const annotation of await (await pdf.getPage(page)).getAnnotations())
      all.push({ ...annotation, page });
  return all;
}

export const widgetsOf = async (xml, data) => annotationsIn(await pdfOf(xml, data));
export const namesOf = async (xml, data) => (await widgetsOf(xml, data)).map(({ fieldName }) => fieldName);

/** The catalog and the annotations of the first page as plain values, read by a parser that we did not write. */
export async function objectsIn(bytes) {
  const pdf = await PDF.load(bytes);
  const plain = (object) => {
    if (object.type === 'ref') {
      const target = pdf.getObject(object);
      const page = pdf.getPages().findIndex(({ dict }) => dict === target);
      return page < 0 ? plain(target) : `page ${page + 1}`;
    }
    if (object.type === 'array') return [...object].map(plain);
    if (object.type === 'string') return object.asString();
    if (object.type !== 'dict') return object.type === 'name' ? `/${object.value}` : (object.value ?? null);
    const entries = [...object].filter(([key]) => !['Parent', 'Pages', 'AP'].includes(key.value));
    return Object.fromEntries(entries.map(([key, value]) => [key.value, plain(value)]));
  };
  const annotations = pdf.getPages()[0].dict.get('Annots');
  return { catalog: plain(pdf.getCatalog()), annotations: annotations && plain(annotations) };
}
