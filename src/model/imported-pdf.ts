/**
 * Imported PDF files: what a template asks of them (stationery, inserted pages, form values), and their annotations.
 */

import type { PageRange } from '../base/page-ranges.js';
import type { ResourceRequest } from './graphic.js';
import type { ImportHost } from './import-host.js';
import type { Item } from './items.js';
import type { Origin } from './origin.js';
import type { Size } from './units.js';

/** A PDF file to import. */
export interface PdfRequest extends Origin {
  readonly resource: ResourceRequest;
  readonly password: string | undefined;
}

/** A PDF that is printed behind the pages of a section, such as a letterhead. */
export interface Stationery extends PdfRequest {
  readonly kind: 'stationery';
  /** The pages behind a section's first page and behind the others, from 1. 0 is none. */
  readonly pages: readonly [first: number, following: number] | undefined;
  /** The template names no paper, so the section takes that of its stationery. */
  readonly setsSize: boolean;
}

/** A value for a field of a PDF form. */
export interface Fill extends Origin {
  readonly name: string;
  readonly value: string;
}

/** A merged `<pdf-pages>`. */
export interface InsertedPages extends PdfRequest {
  readonly kind: 'pages';
  readonly pages: readonly PageRange[] | undefined;
  /** The paper to scale them to. */
  readonly size: Size | undefined;
  /** The text of a bookmark above those of the file, or false for none at all. */
  readonly bookmark: string | false | undefined;
  readonly flatten: boolean;
  readonly fills: readonly Fill[];
  /** Whether the output file is PDF/A. */
  readonly isArchival: boolean;
}

/** The page that is being written, as the annotations of an imported page need it. */
export interface PageBeingWritten {
  readonly host: ImportHost;
  readonly isArchival: boolean;
  /** The object number of the page `offset` pages after this one, or before it if `offset` is negative. */
  pageId(offset: number): number;
  /** Writes items as a form XObject, with these entries in its dictionary. */
  form(items: readonly Item[], entries: string): number;
}

/** The links, comments and fields that come with an inserted page. */
export interface ImportedAnnotations {
  /** The source page and file, for messages. */
  readonly name: string;
  /** Why the annotations cannot go into a PDF/A file, or undefined if they can. */
  obstacle(): string | undefined;
  /** Writes the annotations, and returns their object numbers. */
  write(page: PageBeingWritten): number[];
}
