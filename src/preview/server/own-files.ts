/** Reads and saves files for the preview's editor. */

import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeFileError } from '../../base/diagnostics.js';
import { isForm, isWord, readTemplateText } from '../../load/template-text.js';
import { decodeXml } from '../../platform/decode.js';
import { isInside } from '../../platform/local-files.js';
import { writeWhole } from '../../platform/output-file.js';
import type { SaveRequest, SourceFile } from '../protocol.js';
import { HttpError } from './http-error.js';

const BYTE_ORDER_MARK = '\uFEFF';
const XML = /\.xml$/i;
const CODE = /\.([cm]?[jt]s|[jt]sx)$/i;

const versionOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

/** Why saving would change more of the file than was edited, or may not be done at all. */
function obstacleTo(name: string, bytes: Buffer): string | undefined {
  const text = bytes.toString();
  const declared = /^\uFEFF?<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(text)?.[1] ?? 'utf-8';
  if (CODE.test(name)) return 'Code is shown here, but edited in your own editor.';
  if (isWord(name))
    return 'These are the paragraphs of the document. Edit it in Word, and the pages follow when you save.';
  if (isForm(name))
    return 'This is the template that the PDF form stands for. To change it, copy it into an .xml file.';
  if (!isUtf8(bytes) || text.includes('\0') || !/^utf-?8$/i.test(declared))
    return 'Only UTF-8 files can be edited here.';
  if (text.includes('\r') && /\r(?!\n)|(?<!\r)\n/.test(text))
    return 'This file mixes kinds of line ending, which saving it here would change.';
  try {
    accessSync(name, constants.W_OK);
    return undefined;
  } catch {
    return 'This file is read-only.';
  }
}

/** The only files that the page may read or write: the template, and its includes and modules in its folder. */
export class OwnFiles {
  private names: readonly string[];

  constructor(
    private readonly template: string,
    private readonly allowed: readonly string[],
  ) {
    this.names = [template];
  }

  /**
   * Adds the files that a render has used. Earlier ones are dropped only if it was `complete`, since a failed render
   * may not reach them all.
   */
  update(used: readonly string[], complete: boolean): readonly string[] {
    this.names = [...new Set([...(complete ? [] : this.names), ...used])].filter((name) =>
      this.mayOpen(name),
    );
    return this.names;
  }

  async read(name: string): Promise<SourceFile> {
    const bytes = this.bytesOf(name);
    const readOnly = obstacleTo(name, bytes);
    if (isForm(name) || isWord(name)) {
      const shown = await readTemplateText(name).catch(() => undefined);
      return { text: shown?.outline ?? shown?.xml ?? '', version: versionOf(bytes), readOnly };
    }
    const text = readOnly ? await decodeXml(bytes, name).catch(() => bytes.toString()) : bytes.toString();
    return { text: text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'), version: versionOf(bytes), readOnly };
  }

  /** Keeps the file's line endings and byte order mark. Gives its new version. */
  async save({ name, text, version }: SaveRequest): Promise<string> {
    const current = (): Buffer => {
      const bytes = this.bytesOf(name);
      if (versionOf(bytes) === version) return bytes;
      throw new HttpError(409, `${name} has been changed elsewhere, so it was not saved.`);
    };
    const before = current();
    const obstacle = obstacleTo(name, before);
    if (obstacle) throw new HttpError(403, obstacle);
    const mark = before.toString().startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '';
    const bytes = Buffer.from(mark + (before.includes('\r\n') ? text.replace(/\r?\n/g, '\r\n') : text));
    async function* content(): AsyncGenerator<Uint8Array> {
      yield bytes;
      // Check the version again, just before the new file replaces the old one.
      current();
    }
    await writeWhole(name, content());
    return versionOf(bytes);
  }

  private bytesOf(name: string): Buffer {
    if (!this.names.includes(name) || !this.mayOpen(name))
      throw new HttpError(403, `"${name}" is not one of the template's own files.`);
    try {
      return readFileSync(name);
    } catch (error) {
      throw new HttpError(404, `Cannot read "${name}": ${describeFileError(error)}.`);
    }
  }

  private mayOpen(name: string): boolean {
    if (name === this.template) return true;
    if (!existsSync(name)) return false;
    const path = realpathSync(name);
    const folders = [dirname(this.template), ...this.allowed].filter((folder) => existsSync(folder));
    const kind = CODE.test(this.template) ? CODE : XML;
    return (
      kind.test(path) &&
      statSync(path).isFile() &&
      folders.some((folder) => isInside(realpathSync(folder), path))
    );
  }
}
