/** Changes a PDF's title, author, subject and keywords, in both its information dictionary and its XMP. */

import { PdfDict } from '@libpdf/core';
import type { ObjectCopier } from '../../readers/pdf/object-copier.js';
import type { PdfSource } from '../../readers/pdf/source.js';
import { serializeText } from '../../readers/pdf/syntax.js';

/** What to set. An empty text removes the property, and undefined leaves it. */
export interface Properties {
  readonly title?: string | undefined;
  readonly author?: string | undefined;
  readonly subject?: string | undefined;
  readonly keywords?: string | undefined;
}

const alternative = (text: string): string =>
  `<rdf:Alt><rdf:li xml:lang="x-default">${text}</rdf:li></rdf:Alt>`;
/** For each property: its key in the information dictionary, its XMP name, and how XMP wraps its value. */
const NAMES = {
  title: ['Title', 'dc:title', alternative],
  author: ['Author', 'dc:creator', (text: string) => `<rdf:Seq><rdf:li>${text}</rdf:li></rdf:Seq>`],
  subject: ['Subject', 'dc:description', alternative],
  keywords: ['Keywords', 'pdf:Keywords', (text: string) => text],
} as const;
const NAMESPACES = 'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/"';

function changed(properties: Properties): [keyof Properties, string][] {
  return (Object.keys(NAMES) as (keyof Properties)[]).flatMap((key) => {
    const text = properties[key];
    return text === undefined ? [] : [[key, text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')]];
  });
}

/** The source's information dictionary in PDF syntax, with `properties` applied. */
export function informationFor(source: PdfSource, copier: ObjectCopier, properties: Properties): string {
  const changes = changed(properties).map(
    ([key, text]) => [NAMES[key][0], text === '' ? undefined : serializeText(text)] as const,
  );
  return `<<${copier.entries(source.dict(source.trailer.get('Info')) ?? new PdfDict(), Object.fromEntries(changes))}>>`;
}

/** Removes a property from XMP, where it may be an element or an attribute. */
function without(xmp: string, name: string): string {
  return xmp.replace(
    new RegExp(`<(${name})(\\s[^>]*?)?(/>|>[^]*?</\\1\\s*>)|\\s${name}\\s*=\\s*("[^"]*"|'[^']*')`, 'g'),
    '',
  );
}

/** Removes a PDF/A or PDF/UA identification from XMP. */
export const withoutClaim = (xmp: string, claim: string): string =>
  without(xmp, claim.startsWith('PDF/A') ? 'pdfaid:\\w+' : 'pdfuaid:\\w+');

export function withProperties(xmp: string, properties: Properties): string {
  let [rest, added] = [xmp, ''];
  for (const [key, text] of changed(properties)) {
    const [, name, wrap] = NAMES[key];
    rest = without(rest, name);
    if (text !== '')
      added += `<${name}>${wrap(text.replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`))}</${name}>`;
  }
  if (added === '') return rest;
  const about = /rdf:about\s*=\s*("[^"]*"|'[^']*')/.exec(xmp)?.[1] ?? '""';
  return rest.replace(
    '</rdf:RDF>',
    (end) => `<rdf:Description rdf:about=${about} ${NAMESPACES}>${added}</rdf:Description>\n${end}`,
  );
}
