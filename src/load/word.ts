/** Unpacks a Word document and hands its parts to the converter, after refusing formats that it cannot read. */

import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { FanfoldError, messageOf } from '../base/diagnostics.js';
import { settle } from '../base/pending.js';
import { decodeXml } from '../platform/decode.js';
import { ZipReader } from '../platform/zip-reader.js';
import { convertWord, damaged, type Converted, type WordOptions } from '../readers/word/index.js';
import { readXml } from '../template/parse/index.js';
import { plainText } from '../template/parse/parts.js';
import { elementsIn } from '../template/syntax.js';
import { systemFonts } from '../text/index.js';

const MOST_BYTES = 150_000_000;
/** Embedded documents, macros and thumbnails never print. */
const UNUSED_PARTS = /\/embeddings\/|\.bin$|^docprops\/thumbnail|\/$/;
const SAVE_AS = 'Open it in Word, and save it as a Word Document (.docx).';

/** The XML file beside a document that holds what Word has no place for, such as `<data>`. */
export function companionOf(file: string): string | undefined {
  const path = file.replace(/\.\w+$/, '.fanfold.xml');
  return existsSync(path) ? path : undefined;
}

/** The names of the `<source>` elements in a companion file. Its errors are reported later, when it is included. */
async function sourcesIn(companion: string): Promise<string[]> {
  try {
    const root = readXml(await decodeXml(await readFile(companion), companion), companion);
    return elementsIn([root])
      .filter(({ name }) => name === 'source')
      .map(({ attributes }) => plainText(attributes.find(({ name }) => name === 'name')?.parts ?? []) ?? '');
  } catch {
    return [];
  }
}

/** Tells from its first bytes what a file is, if it is no .docx, and throws an error that says so. */
function refuseOtherFormats(bytes: Buffer, file: string): void {
  const start = bytes.toString('latin1', 0, 8);
  const refuse = (message: string, hint = SAVE_AS): never => {
    throw new FanfoldError('invalid-structure', message, { location: { file }, hint });
  };
  if (start.startsWith('\xd0\xcf\x11\xe0')) {
    if (bytes.includes(Buffer.from('EncryptedPackage', 'utf16le')))
      refuse(
        'This Word document has a password.',
        'Remove it in Word, under File > Info > Protect Document.',
      );
    refuse('This is a document in the format of Word 97 to 2003 (.doc), which cannot be read.');
  }
  if (start.startsWith('{\\rtf')) refuse('This is an RTF document, which cannot be read.');
  if (!start.startsWith('PK'))
    refuse(bytes.length === 0 ? 'This file is empty.' : 'This is not a .docx document.');
}

/** The files inside a .docx archive, by name. */
async function partsOf(bytes: Buffer, file: string): Promise<Map<string, Uint8Array>> {
  let zip: ZipReader | undefined;
  try {
    zip = await ZipReader.open(bytes, file);
    const parts = new Map<string, Uint8Array>();
    let size = 0;
    for (const name of zip.names.filter((other) => !UNUSED_PARTS.test(other))) {
      if ((size += zip.sizeOf(name)!) > MOST_BYTES) {
        throw new FanfoldError('limit', `A Word document may unpack to ${MOST_BYTES / 1e6} MB.`, {
          location: { file },
          hint: 'Make its pictures smaller with Compress Pictures in Word.',
        });
      }
      const chunks: Buffer[] = [];
      for await (const chunk of zip.chunks(name)) chunks.push(chunk);
      parts.set(name, Buffer.concat(chunks));
    }
    return parts;
  } catch (cause) {
    throw cause instanceof FanfoldError ? cause : damaged(file, messageOf(cause), cause);
  } finally {
    zip?.close();
  }
}

function asDataUrl(bytes: Uint8Array, name: string): string {
  const type = name.endsWith('.ttf') ? 'font/ttf' : `image/${extname(name).slice(1)}`;
  return `data:${type};base64,${Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64')}`;
}

/** Converts a Word document to an XML template. Its pictures become data URLs, unless `store` puts them elsewhere. */
export async function readWord(
  bytes: Buffer,
  file: string,
  options: Partial<Pick<WordOptions, 'bookmarks' | 'include' | 'store'>>,
): Promise<Converted> {
  refuseOtherFormats(bytes, file);
  const companion = companionOf(file);
  const { bookmarks, store = asDataUrl, include = companion && basename(companion) } = options;
  const [parts, fonts] = await Promise.all([partsOf(bytes, file), settle(() => systemFonts.get())]);
  return convertWord(parts, {
    file,
    bookmarks,
    store,
    include,
    sources: companion === undefined ? [] : await sourcesIn(companion),
    hasFont: (name) => fonts.family(name).length > 0,
  });
}
