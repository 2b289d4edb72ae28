/** Detects the delimiter of a CSV file, by splitting its first lines with each of the usual four. */
import { FanfoldError } from '../../base/diagnostics.js';
import { CsvTokenizer } from './csv-tokenizer.js';
import { isEmpty, isFigure, isWordRow, kindOf } from './grid/cells.js';
import { HEAD_ROWS, type GridRow } from './grid/types.js';

/** In a tie the earlier wins, being the less likely to stand inside a value. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_LENGTH = 16 << 10;

/** The rows that one delimiter makes of the sample. */
interface Candidate {
  readonly delimiter: string;
  readonly rows: readonly GridRow[];
}

/** The rows that these pieces of text complete, as far as the first error. */
function tokenize(
  delimiter: string,
  pieces: readonly string[],
  whole: boolean,
): { rows: GridRow<string>[]; failed: boolean } {
  const tokenizer = new CsvTokenizer('', delimiter);
  const batches: GridRow<string>[][] = [];
  try {
    for (const piece of pieces) batches.push(tokenizer.feed(piece, false));
    if (whole) batches.push(tokenizer.feed('', true));
    return { rows: batches.flat(), failed: false };
  } catch (error) {
    // If this is the delimiter, the real pass reports the error.
    if (!(error instanceof FanfoldError)) throw error;
    return { rows: batches.flat(), failed: true };
  }
}

function rowsWith(delimiter: string, text: string, whole: boolean, firstLine: number): GridRow[] {
  const atOnce = tokenize(delimiter, [text], whole);
  // Going line by line is slower, but keeps the rows before the error, which still count.
  const { rows } = atOnce.failed ? tokenize(delimiter, text.split(/(?<=\n)/), whole) : atOnce;
  return rows.filter(({ cells, line }) => line >= firstLine && !cells.every(isEmpty));
}

/** The rows of names that have a number or date right below them, in a row of a width that `fits`. */
function headersIn(rows: readonly GridRow[], fits: (width: number, below: number) => boolean): GridRow[] {
  return rows.slice(0, HEAD_ROWS).filter((row, index) => {
    const below = rows[index + 1]?.cells;
    if (!below || !fits(row.cells.length, below.length)) return false;
    return isWordRow(row) && below.some((cell) => isFigure(kindOf(cell)));
  });
}

/**
 * Whether a delimiter finds no header, and leaves in one piece a line that another splits into a header.
 * Decimal commas give rows an even width, but they do not split `Date;Payee;Amount`.
 */
function missesHeader({ rows }: Candidate, others: readonly Candidate[]): boolean {
  const unsplit = new Set(rows.flatMap(({ cells, line }) => (cells.length === 1 ? [line] : [])));
  if (unsplit.size === 0 || headersIn(rows, (width, below) => width === below).length > 0) return false;
  return others.some((other) =>
    headersIn(other.rows, (width, below) => width >= 3 && below > width / 2).some(({ line }) =>
      unsplit.has(line),
    ),
  );
}

/** Chiefly the greatest number of rows that have one width, of two fields or more. */
function scoreOf({ rows }: Candidate): number {
  const widths = rows.map(({ cells }) => cells.length);
  const counts = new Map<number, number>();
  for (const width of widths) if (width > 1) counts.set(width, (counts.get(width) ?? 0) + 1);
  // A header matters only to a table that starts below the first row.
  const isEven = widths.every((width) => width === widths[0]);
  const headed = isEven
    ? undefined
    : headersIn(rows, (width, below) => width >= 3 && below === width)[0]?.cells.length;
  let best = 0;
  for (const [width, count] of counts) {
    // In a file of one column, a few values may hold the character.
    if (widths[0] === 1 && count < widths.length / 3 && width !== headed) continue;
    // A short table outweighs a long run of metadata above it.
    const weight = width === headed ? count + widths.indexOf(width) : count;
    // Ties go to the width of the first row, and then to the greater width.
    best = Math.max(best, weight + (widths[0] === width ? 0.5 : 0) + Math.min(width, 400) / 1000);
  }
  return best;
}

function bestDelimiter(text: string, whole: boolean, firstLine: number): string | undefined {
  const candidates = DELIMITERS.filter((delimiter) => text.includes(delimiter))
    .map((delimiter) => ({ delimiter, rows: rowsWith(delimiter, text, whole, firstLine) }))
    .map((candidate) => ({ ...candidate, score: scoreOf(candidate) }))
    .filter(({ score }) => score > 0)
    .sort((one, other) => other.score - one.score);
  return candidates.find((candidate) => !missesHeader(candidate, candidates))?.delimiter;
}

/**
 * Undefined for a file of one column. `start` is the file's first text, or all of it if `whole`.
 * Lines before `firstLine` do not count.
 */
export function detectDelimiter(start: string, whole: boolean, firstLine: number): string | undefined {
  if (start.length <= SAMPLE_LENGTH) return bestDelimiter(start, whole, firstLine);
  return (
    bestDelimiter(start.slice(0, SAMPLE_LENGTH), false, firstLine) ?? bestDelimiter(start, whole, firstLine)
  );
}
