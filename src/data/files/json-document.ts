/** Reads a JSON object. Its long arrays are left in the file, and streamed when they are used. */

import { countLineBreaks } from '../../platform/decode.js';
import { StoredList } from '../catalog.js';
import { parseExactJson } from '../exact-json.js';
import { MAX_RECORD_LENGTH, recordTooLong } from '../limits.js';
import { isRecord } from '../rows.js';
import type { Row } from '../table.js';
import { jsonArrayBatches } from './json-array.js';
import { jsonError } from './json-errors.js';
import { JsonScanner } from './json-scanner.js';
import { placeIn, textChunks, type DataFile } from './text.js';

/** An array longer than this many characters stays in the file. */
const MAX_HELD_ARRAY = 512 << 10;

/** An array that is being scanned, and lies inside no other. */
interface OpenArray {
  readonly depth: number;
  /** Where it starts in the file, and in the outline. */
  readonly offset: number;
  readonly position: number;
  /** Undefined once it is too long to hold. */
  text: string | undefined;
  lineBreaks: number;
}

/** The file's text with `stub` and a number in place of each long array. */
async function readOutline(
  dataFile: DataFile,
  stub: string,
): Promise<{ outline: string; cuts: OpenArray[] }> {
  const { file } = dataFile.source;
  const scanner = new JsonScanner(file);
  const cuts: OpenArray[] = [];
  let [outline, offset] = ['', 0];
  let array: OpenArray | undefined;
  for await (const chunk of textChunks(dataFile)) {
    for (let start = 0; start < chunk.length;) {
      const stop = scanner.scan(chunk, start, array?.depth);
      const piece = chunk.slice(start, (start = stop < 0 ? chunk.length : stop + 1));
      if (array) {
        array.lineBreaks += countLineBreaks(piece);
        array.text =
          array.text === undefined || array.text.length > MAX_HELD_ARRAY ? undefined : array.text + piece;
        if (stop < 0) continue;
        outline += array.text ?? `"${stub}${cuts.push(array) - 1}"]`;
        array = undefined;
      } else {
        outline += piece;
        if (stop < 0) continue;
        array = {
          depth: scanner.depth,
          offset: offset + stop,
          position: outline.length,
          text: '',
          lineBreaks: 0,
        };
      }
    }
    offset += chunk.length;
    if (outline.length > MAX_RECORD_LENGTH) {
      throw recordTooLong({ file }, 'Only arrays are streamed. Put the records in one, or use JSON Lines.');
    }
  }
  // A long array that never closes knows best where it went wrong.
  if (array && array.text === undefined)
    for await (const batch of jsonArrayBatches(dataFile, array.offset)) void batch;
  return { outline: outline + (array?.text ?? ''), cuts };
}

/** A JSON file whose root is an object. Its long arrays, at any depth, are streamed when they are used. */
export async function readJsonDocument(dataFile: DataFile): Promise<Row> {
  const stub = `${crypto.randomUUID()}:`;
  const { outline, cuts } = await readOutline(dataFile, stub);

  function attachLists(record: Record<string, unknown>): Row {
    for (const [name, value] of Object.entries(record)) {
      const first: unknown = Array.isArray(value) ? value[0] : undefined;
      if (typeof first === 'string' && first.startsWith(stub)) {
        const { offset } = cuts[Number(first.slice(stub.length))]!;
        record[name] = new StoredList(() => jsonArrayBatches(dataFile, offset));
      } else if (isRecord(value)) attachLists(value);
    }
    return record;
  }

  try {
    return attachLists(parseExactJson(outline) as Row);
  } catch (cause) {
    throw jsonError(cause, outline.trimEnd(), (at) => {
      const skipped = cuts.reduce((sum, cut) => sum + (cut.position < at ? cut.lineBreaks : 0), 0);
      return placeIn(dataFile.source.file, outline, at, 1 + skipped);
    });
  }
}
