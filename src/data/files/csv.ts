import { FanfoldError } from '../../base/diagnostics.js';
import { countLineBreaks } from '../../platform/decode.js';
import type { TableColumns } from '../columns/table-columns.js';
import type { OnBadRow } from '../table.js';
import type { Batches } from '../tables/basic.js';
import { peekChunks, type Chunks } from './bytes.js';
import { CsvTokenizer } from './csv-tokenizer.js';
import { gridBatches } from './grid/index.js';
import { isFigure, isWordRow, kindOf } from './grid/cells.js';
import { HEAD_ROWS, type GridRow } from './grid/types.js';
import { textChunks, type Reading } from './text.js';

/** In a tie the earlier wins, being the less likely to stand inside a value. */
const DELIMITERS = ['\t', ';', '|', ','];
const SNIFFED_LENGTH = 16 << 10;
/** Excel's way to name the delimiter, on the first line. */
const SEPARATOR_LINE = /^"?sep=([^\r\n"])"?[^\r\n\w]*(?:\r\n?|\n)/i;
/** DOS programs end a file with it. */
const END_OF_FILE = '\x1a';

function rowsWith(delimiter: string, text: string, whole: boolean, firstLine: number): GridRow[] {
  const tokenizer = new CsvTokenizer('', delimiter);
  const rows: GridRow<string>[] = [];
  try {
    for (const line of text.split(/(?<=\n)/)) rows.push(...tokenizer.feed(line, false));
    if (whole) rows.push(...tokenizer.feed('', true));
  } catch (error) {
    // The rows before a fault still count. If this is the delimiter, the real pass reports the fault.
    if (!(error instanceof FanfoldError)) throw error;
  }
  return rows.filter(({ cells, line }) => line >= firstLine && cells.some((cell) => cell.trim() !== ''));
}

/** The width of the first row of three or more names that has figures right below it. */
function headedWidth(rows: readonly GridRow[]): number | undefined {
  return rows.slice(0, HEAD_ROWS).find((row, index) => {
    const below = rows[index + 1]?.cells;
    if (row.cells.length < 3 || below?.length !== row.cells.length) return false;
    return isWordRow(row) && below.some((cell) => isFigure(kindOf(cell)));
  })?.cells.length;
}

/** The delimiter that gives the most rows one width. Undefined for a single column. */
function sniffDelimiter(text: string, whole: boolean, firstLine: number): string | undefined {
  let best: { delimiter: string; score: number } | undefined;
  for (const delimiter of DELIMITERS) {
    if (!text.includes(delimiter)) continue;
    const rows = rowsWith(delimiter, text, whole, firstLine);
    const widths = rows.map(({ cells }) => cells.length);
    const headed = headedWidth(rows);
    const counts = new Map<number, number>();
    for (const width of widths) if (width > 1) counts.set(width, (counts.get(width) ?? 0) + 1);
    for (const [width, count] of counts) {
      if (widths[0] === 1 && count < widths.length / 3 && width !== headed) continue;
      // A short table outweighs a long run of metadata above it.
      const weight = width === headed ? count + widths.indexOf(width) : count;
      const score = weight + (widths[0] === width ? 0.5 : 0) + Math.min(width, 400) / 1000;
      if (score > (best?.score ?? 0)) best = { delimiter, score };
    }
  }
  return best?.delimiter;
}

export async function* csvBatches(reading: Reading, columns: TableColumns, onBadRow: OnBadRow): Batches {
  const { context, settings, source } = reading;
  const text = textChunks(reading);
  try {
    const { head, ended, all } = await peekChunks(
      text,
      (read) => read.length > HEAD_ROWS || countLineBreaks(read.join('')) > HEAD_ROWS,
    );
    const start = head.join('');
    if (start.includes('\0')) {
      throw new FanfoldError('invalid-data', 'The file holds a zero byte, which text does not.', {
        location: { file: source.file, line: 1 + countLineBreaks(start.slice(0, start.indexOf('\0'))) },
        hint: 'Give a CSV, JSON, XML, XLSX or SQLite file. If it is text after all, pass its --encoding.',
      });
    }
    const declared = SEPARATOR_LINE.exec(start);
    const sniffed = (): string | undefined =>
      sniffDelimiter(
        start.slice(0, SNIFFED_LENGTH),
        ended && start.length <= SNIFFED_LENGTH,
        settings.headerRow ?? 0,
      ) ??
      (start.length > SNIFFED_LENGTH ? sniffDelimiter(start, ended, settings.headerRow ?? 0) : undefined);
    const byName = /\.tsv(\.gz)?$/i.test(source.file) ? '\t' : undefined;
    const found =
      settings.delimiter ?? declared?.[1] ?? (byName && start.includes(byName) ? byName : sniffed());
    const delimiter = found ?? byName ?? ',';
    columns.delimiter = found;

    async function* records(): Chunks<GridRow<string>[]> {
      const tokenizer = new CsvTokenizer(source.file, delimiter, declared ? 2 : 1);
      let skip = declared?.[0].length ?? 0;
      for await (const chunk of all) {
        yield tokenizer.feed(chunk.slice(skip, chunk.endsWith(END_OF_FILE) ? -1 : undefined), false);
        skip = Math.max(0, skip - chunk.length);
      }
      yield tokenizer.feed('', true);
    }
    yield* gridBatches({ context, file: source.file, settings, columns, delimiter }, records(), onBadRow);
  } finally {
    await text.return();
  }
}
