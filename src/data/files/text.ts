/** Decodes a data file into chunks of text, and finds places in that text for messages. */

import type { Location } from '../../base/diagnostics.js';
import { countLineBreaks, TextDecoding } from '../../platform/decode.js';
import type { DataContext } from '../context.js';
import { settingPhrase, type OpenOptions } from '../settings.js';
import type { ByteSource, Chunks } from './bytes.js';

/** A data file with its settings: all that the reader of a format needs. */
export interface DataFile {
  readonly context: DataContext;
  readonly source: ByteSource;
  readonly settings: OpenOptions;
}

const SHOWN_AROUND = 100;

export async function* textChunks({ context, source, settings }: DataFile, xml = false): Chunks<string> {
  const decoding = new TextDecoding({
    file: source.file,
    encoding: settings.encoding,
    xml,
    warn: (warning) => context.warn(warning),
    hint: `Save the file as UTF-8, or name its encoding, as in ${settingPhrase('encoding', 'windows-1250')}.`,
  });
  for await (const chunk of source.chunks()) {
    context.checkRunning();
    const text = await decoding.decode(chunk, false);
    if (text !== '') yield text;
  }
  const rest = await decoding.decode(new Uint8Array(), true);
  if (rest !== '') yield rest;
}

/** The place of `text[at]`, where `text` starts on `firstLine`. A long line is shown in part, with no column. */
export function placeIn(file: string, text: string, at: number, firstLine: number): Location {
  const before = text.slice(0, at);
  const start = Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1;
  const line = firstLine + countLineBreaks(before);
  const after = /[^\r\n]*/.exec(text.slice(at, at + SHOWN_AROUND))![0];
  if (at - start > 2 * SHOWN_AROUND)
    return { file, line, source: `…${before.slice(-SHOWN_AROUND / 2)}${after}` };
  return { file, line, column: at - start + 1, source: before.slice(start) + after };
}
