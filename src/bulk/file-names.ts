/** Turns an output pattern such as `{{OrderID}}.pdf` into a safe and unique file name for each record. */

import { isAbsolute, join, normalize, relative } from 'node:path';
import { FanfoldError } from '../base/diagnostics.js';
import { KeySet } from '../base/key-set.js';
import { compileOutsideText, type Scope } from '../merge/index.js';
import type { RenderOptions } from '../render/options.js';
import { parseParts } from '../template/parse/parts.js';

/** What Windows forbids in a name, and the controls that make one read backwards. */
const FORBIDDEN = /[<>:"/\\|?*\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu;
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)/i;
/** Markers around each merged value, until the whole name has been checked. No path can contain them. */
const [OPEN, CLOSE] = ['\0\x01', '\0\x02'];

/** Whether a path is relative and cannot lead out of its folder. */
export function staysInside(path: string): boolean {
  return !isAbsolute(path) && !path.split(/[/\\]/).includes('..');
}

/** Makes text from a document safe to use as a file name, or as a part of one. */
export function safeName(text: string): string {
  const name = text
    .trim()
    .replace(FORBIDDEN, '_')
    .replace(/^\.|\.$/g, '_');
  return DEVICE.test(name) ? `_${name}` : name;
}

/** Whether a pattern has a tag other than a parameter or the date of the run. */
export const readsRecord = (pattern: string): boolean =>
  /\{\{(?!\s*(?:date\s+)?@(?:param\.|today|now))/.test(pattern);

/** Some file systems ignore case and Unicode normalization, so names that differ only in those count as one. */
const comparable = (name: string): string => normalize(name).normalize('NFC').toLowerCase();

/** Gives each record its file name. Merged values never add a folder, and no two records get one name. */
export class FileNames {
  private readonly textIn: (scope: Scope) => string;
  private readonly taken = new KeySet();

  /** The names are relative to `folder`. */
  constructor(
    pattern: string,
    helpers: RenderOptions['helpers'],
    private readonly folder: string,
  ) {
    // In a Windows path, a backslash before "{{" is a separator and not an escape.
    const parts = parseParts(pattern.replaceAll('\\{{', '/{{'), (index) => ({
      file: '--output',
      line: 1,
      column: index + 1,
      source: pattern,
    }));
    this.textIn = compileOutsideText(
      parts,
      helpers,
      (value) => OPEN + value.trim().replace(FORBIDDEN, '_') + CLOSE,
    );
  }

  /** Whether a record so far has been given this path. */
  readonly isTaken = (path: string): boolean => this.taken.has(comparable(relative(this.folder, path)));

  /** May throw a `Pending`. */
  nameFor(scope: Scope): string {
    const refuse = (code: 'invalid-value' | 'duplicate-key', message: string): FanfoldError =>
      new FanfoldError(code, message, {
        record: scope.describe(),
        hint: 'Name the files after a field that every record has, and no two share.',
      });
    const name = this.textIn(scope).replace(/[^/\\]+/g, (part) => {
      if (!part.includes(OPEN)) return part;
      const text = part.replaceAll(OPEN, '').replaceAll(CLOSE, '');
      if (text === '' || (/^\.\w+$/.test(text) && part.startsWith(OPEN + CLOSE)))
        throw refuse('invalid-value', 'The value that names the file or its folder is empty.');
      const visible = part.startsWith(OPEN) ? text.replace(/^\./, '_') : text;
      return (DEVICE.test(visible) ? '_' : '') + visible.replace(/[. ]$/, '_');
    });
    if (this.taken.add(comparable(name))) return name;
    throw refuse(
      'duplicate-key',
      `An earlier record has already been written to "${join(this.folder, name)}".`,
    );
  }
}
