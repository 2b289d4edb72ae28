/** Finds a sheet's merged cells, and marks them on its rows. */

import type { GridRow } from '../grid/types.js';
import type { WorkbookArchive } from './archive.js';
import { parseRange, type CellRange } from './references.js';

const MERGE = /<(?:\w+:)?mergeCell\s[^>]*?ref=["']([^"']+)["']/g;

/**
 * The merged ranges of a sheet, from the top. They are stored after its rows, so they take a pass of their
 * own, which searches the bytes because that is far quicker than decoding and parsing them.
 */
export async function readMerges(archive: WorkbookArchive, part: string): Promise<CellRange[]> {
  const ranges: CellRange[] = [];
  let rest = '';
  for await (const chunk of archive.bytes(part)) {
    // The tags are ASCII, which in UTF-16 is the same bytes with zeros between them.
    const text =
      rest + (chunk.includes(0) ? chunk.toString('latin1').replaceAll('\0', '') : chunk.toString('latin1'));
    const end = text.lastIndexOf('>') + 1;
    rest = text.slice(end).slice(-1000);
    if (!text.includes('mergeCell')) continue;
    for (const [, reference] of text.slice(0, end).matchAll(MERGE)) {
      const range = parseRange(reference!);
      if (range) ranges.push(range);
    }
  }
  return ranges.sort((a, b) => a.top - b.top);
}

/** Copies the value of a cell that is merged down into the rows below it. Rows come in order. */
export class MergeFiller {
  private next = 0;
  private open: { readonly range: CellRange; readonly value: unknown }[] = [];

  constructor(private readonly ranges: readonly CellRange[]) {}

  fill(row: GridRow): void {
    const { cells, line } = row;
    if (this.open.length > 0) this.open = this.open.filter(({ range }) => range.bottom >= line);
    for (const { range, value } of this.open) {
      while (cells.length < range.left) cells.push(null);
      cells[range.left] = value;
      (row.mergedFromAbove ??= new Map()).set(range.left, value);
    }
    for (; this.next < this.ranges.length && this.ranges[this.next]!.top <= line; this.next++) {
      const range = this.ranges[this.next]!;
      const value = cells[range.left];
      if (range.top < line || value == null) continue;
      if (range.right > range.left) (row.spans ??= new Map()).set(range.left, range.right);
      if (range.bottom > line) this.open.push({ range, value });
    }
  }
}
