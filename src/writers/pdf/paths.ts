/** Writes paths, matrices and boxes as operands and operators, with y turned to point up. */
import { roundedBox } from '../../graphics/geometry.js';
import type { Rectangle } from '../../model/items.js';
import type { Matrix } from '../../model/matrix.js';
import type { Segment } from '../../model/picture.js';
import type { ByteWriter } from './byte-writer.js';

/** Builds the path of a box. The radius shrinks to fit, so Infinity gives a pill or a circle. */
export function roundedRectangle(out: ByteWriter, box: Rectangle, radius: number): void {
  const fitted = Math.min(radius, box.width / 2, box.height / 2);
  writePath(out, roundedBox(box, fitted, fitted), 2);
}

/** Builds a path (ISO 32000-1, 8.5.2) from model coordinates, to so many decimals. */
export function writePath(out: ByteWriter, segments: readonly Segment[], decimals: number): void {
  const point = (x: number, y: number): void => {
    writeNumber(out, x, decimals);
    writeNumber(out, -y, decimals);
  };
  for (let index = 0; index < segments.length; index++) {
    const step = segments[index]!;
    if (step[0] === 'Z') {
      out.ascii('h\n');
      continue;
    }
    point(step[1], step[2]);
    if (step[0] === 'C') {
      point(step[3], step[4]);
      point(step[5], step[6]);
      out.ascii('c\n');
      continue;
    }
    const corner = oppositeCorner(segments, index);
    if (corner) {
      point(corner[1] - step[1], corner[2] - step[2]);
      index += 4;
    }
    out.ascii(corner ? 're\n' : step[0] === 'M' ? 'm\n' : 'l\n');
  }
}

/** The third corner, if the segments from `index` are a rectangle that `re` draws in the same order. */
function oppositeCorner(
  segments: readonly Segment[],
  index: number,
): readonly [string, number, number] | undefined {
  const first = segments[index]!;
  if (first[0] !== 'M' || segments[index + 4]?.[0] !== 'Z') return undefined;
  const second = segments[index + 1]!;
  const third = segments[index + 2]!;
  const fourth = segments[index + 3]!;
  if (second[0] !== 'L' || third[0] !== 'L' || fourth[0] !== 'L') return undefined;
  const square =
    second[2] === first[2] && third[1] === second[1] && fourth[2] === third[2] && fourth[1] === first[1];
  return square ? third : undefined;
}

function writeNumber(out: ByteWriter, value: number, decimals: number): void {
  if (decimals <= 2 || Number.isInteger(value)) out.number(value);
  else out.ascii(`${decimal(value, decimals)} `);
}

function decimal(value: number, decimals: number): string {
  // Far quicker than toFixed, and within this range never written with an exponent.
  if (decimals <= 6 && Math.abs(value) < 1e8)
    return String(Math.round(value * 10 ** decimals) / 10 ** decimals + 0);
  const bounded = Math.max(-1e12, Math.min(1e12, value || 0));
  const text = bounded.toFixed(decimals).replace(/\.?0+$/, '');
  return text === '-0' ? '0' : text;
}

/** About six significant digits, for numbers that multiply others. */
export function precise(value: number): string {
  const size = Math.abs(value);
  return decimal(value, size >= 1 || !(size > 1e-12) ? 5 : 5 - Math.floor(Math.log10(size)));
}

/** A model matrix for PDF's space, in which y points up. */
export function matrixOperands([a, b, c, d, e, f]: Matrix): string {
  return [a, -b, -c, d, e, -f].map(precise).join(' ');
}

export function boxOperands({ x, y, width, height }: Rectangle): string {
  return [x, -y - height, x + width, -y].map(precise).join(' ');
}
