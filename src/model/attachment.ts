/** Files that are embedded in the PDF: as the template asks for them, and as the writer gets them. */

import type { ResourceRequest } from './graphic.js';
import type { Origin } from './origin.js';

/** What an embedded file is to the document (ISO 19005-3, Annex E). */
export type Relationship = 'unspecified' | 'source' | 'data' | 'alternative' | 'supplement';

/** An `<attachment>` or an `<e-invoice>`, merged. */
export interface Attachment extends Origin {
  /** The XML of an e-invoice decides its own name, type and relationship. */
  readonly kind: 'file' | 'built-invoice' | 'ready-invoice';
  readonly content: string | ResourceRequest;
  readonly name?: string | undefined;
  readonly description?: string | undefined;
  readonly type?: string | undefined;
  readonly relationship?: Relationship | undefined;
}

/** An element of an e-invoice, merged. Values are by the camelCase names of their attributes. */
export interface InvoiceElement extends Origin {
  readonly element: string;
  readonly values: Readonly<Record<string, unknown>>;
  readonly children: readonly InvoiceElement[];
}

/** An attachment whose content has been loaded. */
export interface EmbeddedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly type: string;
  readonly description: string | undefined;
  readonly relationship: Relationship;
}

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  csv: 'text/csv',
  docx: 'application/vnd.openxmlformats-officedocument.wordprocessingml.document',
  gif: 'image/gif',
  htm: 'text/html',
  html: 'text/html',
  ics: 'text/calendar',
  jpeg: 'image/jpeg',
  jpg: 'image/jpeg',
  json: 'application/json',
  md: 'text/markdown',
  ods: 'application/vnd.oasis.opendocument.spreadsheet',
  pdf: 'application/pdf',
  png: 'image/png',
  svg: 'image/svg+xml',
  tif: 'image/tiff',
  tiff: 'image/tiff',
  txt: 'text/plain',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  xml: 'text/xml',
  zip: 'application/zip',
};

/** The media type that a file name's extension stands for. */
export function mediaTypeOf(name: string): string {
  const extension = /\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? '';
  return Object.hasOwn(MEDIA_TYPES, extension) ? MEDIA_TYPES[extension]! : 'application/octet-stream';
}
