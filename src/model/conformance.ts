/** The PDF/A and PDF/UA standards that a document can claim, and the errors for breaking them. */

import { FanfoldError, type Location } from '../base/diagnostics.js';
import type { RecordHandle } from './origin.js';

/** The standards that a document claims to meet. */
export interface Conformance {
  /** The part of PDF/A (ISO 19005), at level B. */
  readonly archive: 2 | 3 | undefined;
  /** PDF/UA-1 (ISO 14289-1). */
  readonly accessible: boolean;
}

/** Reads a list such as `pdf/a-3b pdf/ua-1`. */
export function parseConformance(text: string): Conformance | undefined {
  const words = new Set(text.toLowerCase().match(/[^\s,]+/g));
  const archive = words.delete('pdf/a-3b') ? 3 : words.delete('pdf/a-2b') ? 2 : undefined;
  const accessible = words.delete('pdf/ua-1');
  return words.size === 0 && (archive || accessible) ? { archive, accessible } : undefined;
}

/** The PDF/A standard as messages name it: "PDF/A-3b". */
export function archiveName({ archive }: Conformance): string {
  return `PDF/A-${archive}b`;
}

/** The standard that a message names for a rule that both PDF/A and PDF/UA have. */
export function standardName(conformance: Conformance): string {
  return conformance.archive ? archiveName(conformance) : 'PDF/UA-1';
}

/** The error for something that a standard forbids. */
export function nonconforming(
  message: string,
  {
    location,
    record,
  }: { readonly location: Location | undefined; readonly record?: RecordHandle | undefined },
  hint: string,
): FanfoldError {
  return new FanfoldError('conformance', message, { location, record: record?.describe(), hint });
}

export function forbiddenEncryption(location: Location): FanfoldError {
  return nonconforming(
    'PDF/A forbids encryption, so the file cannot have <security>.',
    { location },
    'Remove one of the two, or make an archive copy from a template without <security>.',
  );
}
