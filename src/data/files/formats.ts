/** Detects the format of a data file, and refuses known formats that cannot be read. */

import { basename } from 'node:path';
import { FanfoldError } from '../../base/diagnostics.js';
import type { DataFormat, OpenOptions } from '../settings.js';
import { gunzipped, peekChunks, type ByteSource } from './bytes.js';

const EXTENSIONS = new Map<string, DataFormat>([
  ['csv', 'csv'],
  ['tsv', 'csv'],
  ['json', 'json'],
  ['jsonl', 'jsonl'],
  ['ndjson', 'jsonl'],
  ['xml', 'xml'],
  ['xlsx', 'xlsx'],
  ['xlsm', 'xlsx'],
]);
const EXTENSION = /\.([a-z\d]+)(?:\.gz)?$/i;
const FOREIGN: readonly (readonly [RegExp, string, string])[] = [
  [
    /^ÐÏ.à/s,
    'an .xls workbook, or one with a password',
    'Save it from Excel as .xlsx or .csv, with no password.',
  ],
  [/^\p{Cc}\x8b/u, 'a gzip file inside a gzip file', 'Unpack it once.'],
  [/^%PDF-/, 'a PDF file', 'Give a CSV, JSON, XML, XLSX or SQLite file.'],
  [/^PAR1\p{Cc}/u, 'a Parquet file', 'Export it as CSV or JSON Lines.'],
];
/** A first line that is longer than this starts a JSON document, not JSON Lines. */
const MAX_SNIFFED = 4 << 20;

export interface Detected {
  readonly source: ByteSource;
  /** `json` is an array, and `json-object` a document of fields and tables. */
  readonly format: DataFormat | 'json-object';
}

export function formatOfName(name: string): DataFormat | undefined {
  return EXTENSIONS.get(EXTENSION.exec(name)?.[1]?.toLowerCase() ?? '');
}

export function stemOf(path: string): string {
  return basename(path).replace(EXTENSION, '') || basename(path);
}

/** The ASCII of some bytes in any encoding: no byte-order mark, and none of UTF-16's zeros. */
function outline(head: readonly Buffer[]): string {
  return Buffer.concat(head)
    .toString('latin1')
    .replaceAll('\0', '')
    .replace(/^(?:ï»¿|ÿþ|þÿ|\s)+/, '');
}

function showsFormat(head: readonly Buffer[]): boolean {
  const size = head.reduce((sum, { length }) => sum + length, 0);
  if (size < 16) return false;
  const text = outline(head.slice(0, 64));
  return (
    size > MAX_SNIFFED || head.length >= 64 || (text.startsWith('{') ? /[\r\n]\s*\S/.test(text) : text !== '')
  );
}

function formatOfText(text: string, named: DataFormat | undefined): Detected['format'] {
  const isOneArray = /^\[\s*\{/.test(text) && !/\]\s*[\r\n]\[/.test(text);
  if (named === 'jsonl' && isOneArray) return 'json';
  if (named !== undefined && named !== 'json' && named !== 'xlsx') return named;
  if (text.startsWith('{')) return /^[^\r\n]*\}[ \t]*[\r\n]\s*\{/.test(text) ? 'jsonl' : 'json-object';
  if (named === 'json' || /^\[\s*([-\d"{[\]]|null|true|false|$)/.test(text)) return 'json';
  return /^<[?!\p{L}]/u.test(text) ? 'xml' : 'csv';
}

/** Tells the format by the setting, the first bytes and the name, in that order. A stream loses nothing by it. */
export async function detect(
  source: ByteSource,
  settings: OpenOptions,
  once: boolean,
  unpacked = false,
): Promise<Detected> {
  const chunks = source.chunks();
  const { head, all } = await peekChunks(chunks, showsFormat);
  if (!once) await chunks.return();
  const whole = once ? { file: source.file, chunks: () => all } : source;
  const magic = Buffer.concat(head).toString('latin1', 0, 16);
  if (magic.startsWith('\x1f\x8b') && !unpacked) return detect(gunzipped(whole), settings, once, true);
  const binary =
    magic === 'SQLite format 3\0' ? 'sqlite' : magic.startsWith('PK\x03\x04') ? 'xlsx' : undefined;
  const location = { file: source.file };
  for (const [pattern, what, hint] of FOREIGN) {
    if (pattern.test(magic)) throw new FanfoldError('invalid-data', `This is ${what}.`, { location, hint });
  }
  const { dataFormat } = settings;
  const named = dataFormat ?? (/\.(db|sqlite3?)$/i.test(source.file) ? 'sqlite' : formatOfName(source.file));
  const expected = dataFormat ?? (named === 'sqlite' || named === 'xlsx' ? named : binary);
  if ((binary ?? (expected === 'sqlite' || expected === 'xlsx')) && binary !== expected) {
    throw new FanfoldError('invalid-data', `The content is not in the ${expected} format.`, {
      location,
      hint: 'If the name misleads, pass the real format with --data-format.',
    });
  }
  return { source: whole, format: binary ?? formatOfText(outline(head), named) };
}
