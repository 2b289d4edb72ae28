/**
 * Runs a streaming XML parser over chunks of text, with limits on size and depth and with Fanfold's errors.
 */

import { SaxesParser } from 'saxes';
import { FanfoldError } from '../../base/diagnostics.js';
import { localName } from '../../base/xml-text.js';
import { MAX_NESTING, MAX_RECORD_LENGTH, nestedTooDeeply, recordTooLong } from '../limits.js';
import type { Chunks } from './bytes.js';
import { placeIn } from './text.js';

export type Attributes = Readonly<Record<string, string>>;

/** Element names come without their prefix. `position` counts characters from the start. */
export interface XmlHandler {
  open(name: string, attributes: Attributes, position: number): void;
  text?(text: string): void;
  close?(name: string, position: number): void;
}

/** Parses XML and yields the handler after each chunk. Entities beyond XML's five are errors, and load nothing. */
export async function* parseXml<H extends XmlHandler>(
  chunks: AsyncIterable<string>,
  file: string,
  handler: H,
): Chunks<H> {
  const parser = new SaxesParser();
  let [depth, lastTag, offset, firstLine, current] = [0, 0, 0, 1, ''];
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > MAX_NESTING) throw nestedTooDeeply({ file, line: parser.line });
    handler.open(localName(name), attributes, (lastTag = parser.position));
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    handler.close?.(localName(name), (lastTag = parser.position));
  });
  parser.on('text', (text) => handler.text?.(text));
  parser.on('cdata', (text) => handler.text?.(text));
  parser.on('error', ({ message }) => {
    const at = Math.max(0, Math.min(parser.position - offset, current.length) - 1);
    const cause = message.replace(/^\d+:\d+: |\.$/g, '');
    throw new FanfoldError('invalid-data', `The XML is not well-formed: ${cause}.`, {
      location: { ...placeIn(file, current, at, firstLine), line: parser.line },
      hint: /entity/.test(cause)
        ? 'Write & as &amp;, and other characters as themselves or as &#160;.'
        : undefined,
    });
  });
  for await (const chunk of chunks) {
    [offset, firstLine] = [offset + current.length, parser.line];
    // Some writers put a blank line before the declaration.
    current = offset === 0 ? chunk.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1') : chunk;
    parser.write(current);
    if (offset - lastTag > MAX_RECORD_LENGTH) throw recordTooLong({ file, line: parser.line });
    yield handler;
  }
  parser.close();
  yield handler;
}

export async function parseWholeXml(
  chunks: AsyncIterable<string>,
  file: string,
  handler: XmlHandler,
): Promise<void> {
  const steps = parseXml(chunks, file, handler);
  while (!(await steps.next()).done);
}
