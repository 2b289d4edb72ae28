/** Reads a CSV file: decodes it, settles its delimiter, and passes its rows on to be made into records. */

import { FanfoldError } from '../../base/diagnostics.js';
import { countLineBreaks } from '../../platform/decode.js';
import type { TableColumns } from '../columns/index.js';
import type { OnBadRow } from '../table.js';
import type { Batches } from '../tables/basic.js';
import { peekChunks, type Chunks } from './bytes.js';
import { detectDelimiter } from './csv-delimiter.js';
import { CsvTokenizer } from './csv-tokenizer.js';
import { gridBatches } from './grid/index.js';
import { HEAD_ROWS, type GridRow } from './grid/types.js';
import { textChunks, type DataFile } from './text.js';

/** Excel's way to name the delimiter, on the first line. */
const SEPARATOR_LINE = /^"?sep=([^\r\n"])"?[^\r\n\w]*(?:\r\n?|\n)/i;
/** DOS programs end a file with it. */
const END_OF_FILE = '\x1a';

export async function* csvBatches(dataFile: DataFile, columns: TableColumns, onBadRow: OnBadRow): Batches {
  const { context, settings, source } = dataFile;
  const text = textChunks(dataFile);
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
    const byName = /\.tsv(\.gz)?$/i.test(source.file) ? '\t' : undefined;
    const found =
      settings.delimiter ??
      declared?.[1] ??
      (byName && start.includes(byName) ? byName : detectDelimiter(start, ended, settings.headerRow ?? 0));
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
