/** Undoes the row filters and the Adam7 interlacing of a PNG's pixel data. */
import { imageError, sampleAt } from './bitmap.js';

export interface RowLayout {
  readonly width: number;
  readonly height: number;
  readonly bits: number;
  readonly channels: number;
  readonly interlaced: boolean;
}

/** The first pixel and the steps of each Adam7 pass: x, y, across, down. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
] as const;

interface ScanLine {
  /** Where its samples start, just after its filter byte. */
  readonly start: number;
  readonly size: number;
  readonly first: boolean;
  readonly x: number;
  readonly y: number;
  readonly across: number;
}

function* passes(layout: RowLayout): Generator<{ pass: readonly number[]; rows: number; size: number }> {
  for (const pass of layout.interlaced ? ADAM7 : [[0, 0, 1, 1] as const]) {
    const columns = Math.ceil((layout.width - pass[0]) / pass[2]);
    const rows = Math.ceil((layout.height - pass[1]) / pass[3]);
    if (columns > 0 && rows > 0)
      yield { pass, rows, size: Math.ceil((columns * layout.bits * layout.channels) / 8) };
  }
}

function* scanLines(layout: RowLayout): Generator<ScanLine> {
  let start = 1;
  for (const { pass, rows, size } of passes(layout)) {
    for (let row = 0; row < rows; row++, start += size + 1) {
      yield { start, size, first: row === 0, x: pass[0]!, y: pass[1]! + row * pass[3]!, across: pass[2]! };
    }
  }
}

export function filteredSize(layout: RowLayout): number {
  return [...passes(layout)].reduce((sum, { rows, size }) => sum + rows * (size + 1), 0);
}

export function checkFilters(filtered: Uint8Array, layout: RowLayout): void {
  for (const { start } of scanLines(layout)) {
    if (filtered[start - 1]! > 4) throw imageError('its pixel data is damaged');
  }
}

/** Undoes the filters, in place, and the interlacing. */
export function plainRows(filtered: Uint8Array, layout: RowLayout): Uint8Array {
  const { width, bits } = layout;
  const pixelSize = Math.ceil((bits * layout.channels) / 8);
  const rowSize = Math.ceil((width * bits * layout.channels) / 8);
  const rows = new Uint8Array(rowSize * layout.height);
  for (const line of scanLines(layout)) {
    unfilter(filtered, line, pixelSize);
    const row = line.y * rowSize;
    if (line.across === 1) {
      rows.set(filtered.subarray(line.start, line.start + line.size), row);
      continue;
    }
    for (let index = 0, x = line.x; x < width; index++, x += line.across) {
      if (bits < 8) {
        const shift = 8 - bits - ((x * bits) & 7);
        rows[row + ((x * bits) >> 3)]! |= sampleAt(filtered, line.start, index, bits) << shift;
      } else {
        for (let byte = 0; byte < pixelSize; byte++) {
          rows[row + x * pixelSize + byte] = filtered[line.start + index * pixelSize + byte]!;
        }
      }
    }
  }
  return rows;
}

function unfilter(bytes: Uint8Array, { start, size, first }: ScanLine, pixelSize: number): void {
  const filter = bytes[start - 1];
  if (filter === 0) return;
  for (let at = start; at < start + size; at++) {
    const inside = at - pixelSize >= start;
    const left = inside ? bytes[at - pixelSize]! : 0;
    const above = first ? 0 : bytes[at - size - 1]!;
    if (filter === 1) bytes[at]! += left;
    else if (filter === 2) bytes[at]! += above;
    else if (filter === 3) bytes[at]! += (left + above) >> 1;
    else bytes[at]! += paeth(left, above, inside && !first ? bytes[at - size - 1 - pixelSize]! : 0);
  }
}

function paeth(left: number, above: number, corner: number): number {
  const fromLeft = Math.abs(above - corner);
  const fromAbove = Math.abs(left - corner);
  const fromCorner = Math.abs(left + above - 2 * corner);
  if (fromLeft <= fromAbove && fromLeft <= fromCorner) return left;
  return fromAbove <= fromCorner ? above : corner;
}
