/** Streams a JSON Lines file, one record from each line. */

import { checkNesting, parseExactJson } from '../exact-json.js';
import { MAX_RECORD_LENGTH, recordTooLong } from '../limits.js';
import { toRow } from '../rows.js';
import type { OnBadRow, Row } from '../table.js';
import { batchesAroundBadRows } from '../tables/bad-rows.js';
import { inBatches, type Batches } from '../tables/basic.js';
import { jsonError } from './json-errors.js';
import { FlatLines } from './json-flat-lines.js';
import { placeIn, textChunks, type DataFile } from './text.js';

const ONE_LINE_HINT = 'In JSON Lines each record stands whole on one line.';

export async function* jsonLineBatches(dataFile: DataFile, onBadRow: OnBadRow): Batches {
  const { file } = dataFile.source;
  const flat = new FlatLines();
  let number = 0;
  let unfinished = '';
  let lineEnd: string | undefined;

  function parse(line: string): Row | undefined {
    number++;
    if (line.charCodeAt(0) !== 0x7b && line.trim() === '') return undefined;
    // Files that were joined bring their byte-order marks along.
    const text = line.charCodeAt(0) === 0xfeff ? line.slice(1) : line;
    try {
      let row = flat.read(text);
      if (!row) {
        checkNesting(text);
        flat.learn((row = toRow(parseExactJson(text))));
      }
      return row;
    } catch (cause) {
      throw jsonError(cause, text.trimEnd(), (at) => placeIn(file, text, at, number), ONE_LINE_HINT);
    }
  }

  for await (const chunk of textChunks(dataFile)) {
    lineEnd ??= chunk.includes('\n') ? '\n' : /\r./s.test(chunk) ? '\r' : undefined;
    const lines = chunk.split(lineEnd ?? '\n');
    lines[0] = unfinished + lines[0];
    if (lines[0].length > MAX_RECORD_LENGTH) throw recordTooLong({ file, line: number + 1 }, ONE_LINE_HINT);
    unfinished = lines.pop()!;

    for (const some of inBatches(lines)) yield* batchesAroundBadRows(some, parse, onBadRow);
  }
  yield* batchesAroundBadRows([unfinished], parse, onBadRow);
}
