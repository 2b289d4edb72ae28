/**
 * What the code that copies pages from imported PDFs needs from the PDF writer, so that neither imports the other.
 */

import type { Conformance } from './conformance.js';

/** A PDF file that is being written. Each method returns an object number, and `id` is one from `reserve`. */
export interface PdfTarget {
  reserve(): number;
  object(body: string, id?: number): number;
  /** Compresses `data`, which `encodedStream` writes as it is. */
  stream(entries: string, data: Uint8Array, id?: number): number;
  encodedStream(entries: string, data: Uint8Array, id?: number): number;
}

/** What the fields of imported files add to the form of the output file. */
export interface ImportedForm {
  readonly fields: readonly number[];
  /** The names and values of the form's dictionary of fonts, as they are written. */
  readonly fonts: ReadonlyMap<string, string>;
  /** The fields that scripts work out, in order. */
  readonly calculated: readonly number[];
  readonly needsAppearances: boolean;
}

/** The output file, with the state that all imports into it share. */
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
