import type { Conformance } from './conformance.js';
import type { ResourceRequest } from './graphic.js';
import type { Origin } from './nodes.js';
import type { PageRange } from '../base/page-ranges.js';
import type { Item } from './page.js';
import type { Size } from './units.js';

/** What a template asks of existing PDF files, and what their pages need from the writer. */

export interface PdfRequest extends Origin {
  readonly resource: ResourceRequest;
  readonly password: string | undefined;
}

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
  /** They go into a PDF/A file. */
  readonly isArchival: boolean;
}

/** A PDF file that is being written. */
export interface PdfTarget {
  reserve(): number;
  object(body: string, id?: number): number;
  stream(entries: string, data: Uint8Array, id?: number): number;
  encodedStream(entries: string, data: Uint8Array, id?: number): number;
}

/** What the fields of existing files add to the form of the new one. */
export interface ImportedForm {
  readonly fields: readonly number[];
  /** The names and values of the form's dictionary of fonts, as they are written. */
  readonly fonts: ReadonlyMap<string, string>;
  /** The fields that scripts work out, in order. */
  readonly calculated: readonly number[];
  readonly needsAppearances: boolean;
}

export interface ImportHost {
  readonly file: PdfTarget;
  readonly conformance?: Conformance | undefined;
  /** Set by the first page that is imported. */
  imports?: {
    readonly form: ImportedForm;
    /** Whether a field at the top of the form has this name. */
    hasName(name: string): boolean;
    /** Entries for the catalog. */
    finish(): string;
  };
}

/** The page that the writer is writing. */
export interface PageInHand {
  readonly host: ImportHost;
  readonly isArchival: boolean;
  /** The object number of the page that lies this many after it, or before. */
  pageId(offset: number): number;
  /** Writes items as a form XObject, with these entries in its dictionary. */
  form(items: readonly Item[], entries: string): number;
}

/** The links, comments and fields that come with an inserted page. */
export interface ImportedAnnotations {
  /** Its page and file, for messages. */
  readonly name: string;
  /** Why they cannot go into a PDF/A file. */
  obstacle(): string | undefined;
  /** Gives their object numbers. */
  write(page: PageInHand): number[];
}
