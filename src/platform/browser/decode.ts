import { FanfoldError } from '../../base/diagnostics.js';

/** The text of a whole XML file: by its byte-order mark, else its declared encoding, else as UTF-8. */
export async function decodeXml(bytes: Uint8Array, file: string): Promise<string> {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const marked = head.startsWith('\xff\xfe')
    ? 'utf-16le'
    : head.startsWith('\xfe\xff')
      ? 'utf-16be'
      : undefined;
  const encoding = marked ?? /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    const details = { location: { file }, hint: 'Save the file as UTF-8.', cause };
    throw new FanfoldError('invalid-data', `The text cannot be read as ${encoding}.`, details);
  }
}
