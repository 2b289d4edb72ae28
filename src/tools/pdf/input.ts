/** Opens the input files of `fanfold pdf`, and checks that their permissions allow the work. */

import { existsSync } from 'node:fs';
import { FanfoldError } from '../../base/diagnostics.js';
import { PAGE_RANGES_EXPECTED, parsePageRanges, type PageRange } from '../../base/page-ranges.js';
import { readLocalFile } from '../../platform/local-files.js';
import { PdfSource } from '../../readers/pdf/source.js';

/** A file is held in memory while it is worked on. */
const MAX_BYTES = 2_000_000_000;

export function readPdf(path: string): Promise<Uint8Array> {
  const checkSize = (bytes: number): void => {
    if (bytes > MAX_BYTES) throw new FanfoldError('limit', `The PDF "${path}" is larger than 2 GB.`);
  };
  return readLocalFile({
    src: path,
    kind: 'PDF',
    homes: ['.'],
    merged: false,
    allowed: [],
    root: undefined,
    checkSize,
  });
}

export async function openPdf(path: string, password: string | undefined): Promise<PdfSource> {
  const hint = 'Give the right one in the environment variable FANFOLD_PDF_PASSWORD, or with --password.';
  return PdfSource.open(await readPdf(path), path, { password, hint });
}

/** Splits an argument such as `a.pdf:1-3` into a path and page ranges. A file of that very name wins. */
export function parseInput(text: string): { path: string; ranges: PageRange[] | undefined } {
  const [, path, pages] = /^(.+\.pdf):(.*)$/is.exec(text) ?? [];
  if (path === undefined || existsSync(text)) return { path: text, ranges: undefined };
  const ranges = parsePageRanges(pages!);
  if (ranges) return { path, ranges };
  throw new FanfoldError('usage', `What follows "${path}:" must be ${PAGE_RANGES_EXPECTED}.`);
}

/** Throws if an encrypted file, opened without its owner password, does not grant `right`. */
export function requireRight({ pdf, name }: PdfSource, right: 'assemble' | 'modify' | 'everything'): void {
  const rights = pdf.getPermissions();
  const granted =
    right === 'everything' ? Object.values(rights).every(Boolean) : rights[right] || rights.modify;
  if (granted) return;
  const what = {
    assemble: 'its pages to be taken out',
    modify: 'changes',
    everything: 'its protection to be changed',
  }[right];
  throw new FanfoldError('locked-pdf', `"${name}" does not allow ${what} without its owner password.`, {
    hint: 'Give that in the environment variable FANFOLD_PDF_PASSWORD, or with --password.',
  });
}
