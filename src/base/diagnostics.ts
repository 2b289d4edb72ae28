/**
 * Errors and warnings: their codes, the place and record that they point to, and helpers that word their messages.
 */

import { distance } from 'fastest-levenshtein';

/** A place in a template or a data file. Lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** The text of that line. */
  readonly source?: string;
  /** In a Word document, whose lines are its paragraphs: where a reader finds it, such as "table 1, row 2". */
  readonly place?: string;
}

/** A record as messages name it. `number` counts from 1 within its region, once its rows are in order. */
export interface RecordInfo {
  readonly region: string;
  readonly number?: number;
  readonly key?: string;
  /** The record around this one. */
  readonly parent?: RecordInfo;
}

export type ErrorCode =
  | 'usage'
  | 'xml-syntax'
  | 'expression-syntax'
  | 'invalid-module'
  | 'component-failed'
  | 'unknown-element'
  | 'unknown-attribute'
  | 'invalid-attribute'
  | 'invalid-structure'
  | 'invalid-region'
  | 'unknown-helper'
  | 'unknown-field'
  | 'unknown-table'
  | 'unknown-reference'
  | 'unknown-message'
  | 'invalid-message'
  | 'ambiguous-field'
  | 'ambiguous-value'
  | 'invalid-value'
  | 'duplicate-key'
  | 'invalid-data'
  | 'database'
  | 'missing-driver'
  | 'no-records'
  | 'file-not-found'
  | 'file-unreadable'
  | 'not-allowed'
  | 'invalid-font'
  | 'invalid-image'
  | 'invalid-graphic'
  | 'invalid-pdf'
  | 'locked-pdf'
  | 'invalid-key'
  | 'invalid-invoice'
  | 'conformance'
  | 'no-room'
  | 'limit'
  | 'output'
  | 'mail'
  | 'queue'
  | 'strict'
  | 'aborted';

export type WarningCode =
  | 'overflow'
  | 'split'
  | 'missing-glyph'
  | 'unsupported'
  | 'reference'
  | 'unsafe-link'
  | 'filter-mismatch'
  | 'orphan-rows'
  | 'bulk'
  | 'data';

/** What an error or warning says besides its message. */
export interface Details {
  readonly location?: Location | undefined;
  readonly record?: RecordInfo | undefined;
  readonly hint?: string | undefined;
}

export interface Warning extends Details {
  readonly code: WarningCode;
  readonly message: string;
}

/** Every failure that a template, its data or its destination can cause. */
export class FanfoldError extends Error {
  override readonly name = 'FanfoldError';
  readonly code: ErrorCode;
  location: Location | undefined;
  record: RecordInfo | undefined;
  hint: string | undefined;

  constructor(code: ErrorCode, message: string, details: Details & { cause?: unknown } = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.location = details.location;
    this.record = details.record;
    this.hint = details.hint;
  }
}

/** Fills in the place and record of an error raised by code that knew neither. Returns it for rethrowing. */
export function locate(error: unknown, location: Location | undefined, record?: RecordInfo): unknown {
  if (error instanceof FanfoldError) {
    error.location ??= location;
    error.record ??= record;
  }
  return error;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A value for a message: quoted, on one line and of a readable length. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** A location for a message: `invoice.xml:12:5`, or `letter.docx (table 1, row 2)`. */
export function describePlace({ file, line, column, place }: Location): string {
  if (place !== undefined) return `${file} (${place})`;
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

/** A hint with the nearest of `names`, or the names themselves when none is near. */
export function suggest(name: string, names: Iterable<string>): string | undefined {
  const all = [...new Set(names)];
  const wanted = name.toLowerCase().slice(0, 100);
  let nearest: string | undefined;
  let least = Math.max(2, wanted.length / 2) + 0.1;
  for (const candidate of all) {
    const lower = candidate.toLowerCase().slice(0, 100);
    const related =
      wanted.length > 2 && lower.length > 2 && (lower.includes(wanted) || wanted.includes(lower));
    const score = Math.min(distance(wanted, lower), related ? 2 : Infinity);
    if (score < least && score < wanted.length) [nearest, least] = [candidate, score];
  }
  if (nearest !== undefined) return `Did you mean "${nearest}"?`;
  if (all.length === 0) return undefined;
  return `Known here: ${all.slice(0, 12).join(', ')}${all.length > 12 ? ', …' : '.'}`;
}

const FILE_ERROR_REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file has reached the largest size allowed',
  EPIPE: 'the reader closed the pipe',
  ENAMETOOLONG: 'the name is too long',
  EMFILE: 'too many files are open',
};

/** The code of an operating system's error, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Why a file operation failed, in plain words. */
export function describeFileError(error: unknown): string {
  return FILE_ERROR_REASONS[systemCodeOf(error) ?? ''] ?? messageOf(error);
}

/** The error for a file that cannot be read. `what` is a phrase such as "the data file". */
export function readError(what: string, path: string, cause: unknown): FanfoldError {
  if (cause instanceof FanfoldError) return cause;
  const code = systemCodeOf(cause) === 'ENOENT' ? 'file-not-found' : 'file-unreadable';
  return new FanfoldError(code, `Cannot read ${what} "${path}": ${describeFileError(cause)}.`, { cause });
}

/** A count with its noun, for a message: "1 page", "1,200 pages". */
export const counted = (count: number, noun: string): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;

/** Receives an error in a template. If it returns without throwing, the work goes on without the part in error. */
export type ErrorReporter = (error: FanfoldError) => void;
