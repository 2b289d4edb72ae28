/** Reads from an imported PDF's XMP metadata which standards the file claims to meet. */

import { PdfStream } from '@libpdf/core';
import type { PdfSource } from './source.js';

export function xmpOf(source: PdfSource): string | undefined {
  const stream = source.resolve(source.catalog.get('Metadata'));
  return stream instanceof PdfStream
    ? new TextDecoder().decode(source.unpack(stream, 'its metadata'))
    : undefined;
}

/** The standards that XMP metadata claims, such as "PDF/A-2b" and "PDF/UA-1". */
export function claimsOf(xmp = ''): string[] {
  const valueOf = (name: string): string | undefined =>
    new RegExp(`${name}(?:\\s*=\\s*["']|>)\\s*(\\w+)`).exec(xmp)?.[1];
  const [archive, level = '', access] = ['pdfaid:part', 'pdfaid:conformance', 'pdfuaid:part'].map(valueOf);
  return [
    ...(archive ? [`PDF/A-${archive}${level.toLowerCase()}`] : []),
    ...(access ? [`PDF/UA-${access}`] : []),
  ];
}
