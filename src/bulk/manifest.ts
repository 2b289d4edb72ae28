/**
 * Reads and writes the manifest of a bulk run: a JSON Lines file with an entry for each run, asset, record and
 * attempt to send mail. `--resume` learns from it which files are still right and who has been mailed. Manifests
 * of earlier releases must stay readable, so the entries' field names cannot change.
 */

import {
  appendFileSync,
  closeSync,
  createReadStream,
  existsSync,
  fdatasyncSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { describePlace, FanfoldError, readError } from '../base/diagnostics.js';
import { KeySet } from '../base/key-set.js';
import { writing } from '../platform/output-file.js';
import type { ResourceQuery } from '../render/options.js';

export const MANIFEST_FORMAT = 1;
const BUFFER_CHARACTERS = 16_384;
const BUFFER_MILLISECONDS = 200;

export interface ManifestError {
  readonly code: string;
  readonly message: string;
  readonly at?: string | undefined;
}

export interface AssetEntry extends ResourceQuery {
  readonly type: 'asset';
  readonly hash: string;
}

/**
 * One line. In a `run` entry, `template` is the hash of what all records depend on, and `fresh` means that the
 * files of earlier runs no longer count.
 */
export type ManifestEntry =
  | { type: 'run'; format: number; time: string; template: string; keyedBy: string; fresh: boolean }
  | AssetEntry
  | {
      type: 'record';
      /** Missing for a row that failed before it had a place among the records. */
      number: number | undefined;
      key: string | undefined;
      file?: string | undefined;
      pages?: number;
      bytes?: number;
      hash?: string;
      /** The hash of the data that the file was made from. `hash` is that of the file itself. */
      input?: string | undefined;
      error?: ManifestError;
    }
  | {
      type: 'mail';
      key: string;
      to?: string;
      hash?: string;
      state: 'sending' | 'sent' | 'failed' | 'none';
      error?: ManifestError;
    };

export function manifestErrorOf({ code, message, location }: FanfoldError): ManifestError {
  return { code, message, at: location && describePlace(location) };
}

/** What earlier runs have done, from their manifest. */
export class ManifestHistory {
  /** The time that the last run used as "now". */
  time: string | undefined;
  /** The last run's hash of its template and options. */
  template: string | undefined;
  /** Whether an include, font or image of the earlier runs has changed since. */
  outdated = false;
  /** The keys of the records whose message the server accepted. */
  readonly sent = new KeySet();
  /** The recipients of messages whose fate is unknown, by key. */
  readonly inDoubt = new Map<string, string>();
  hasMail = false;
  /** What the keys were made of when mail was last sent. */
  mailKeyedBy: string | undefined;
  private keyedBy: string | undefined;
  private readonly attached = new KeySet();
  /** The manifest's length in bytes, without a last line that a crash cut short. */
  length = 0;
  private files = new KeySet();

  /** Reads a manifest, which need not exist. Without `isCurrent`, only its mail entries are used. */
  static async read(
    path: string,
    isCurrent?: (asset: AssetEntry) => Promise<boolean>,
  ): Promise<ManifestHistory> {
    const history = new ManifestHistory();
    if (!existsSync(path)) return history;
    let [rest, line] = ['', 0];
    try {
      for await (const chunk of createReadStream(path, 'utf8')) {
        const lines = (rest + (chunk as string)).split('\n');
        rest = lines.pop()!;
        for (const text of lines) {
          const entry = parseEntry(text, path, ++line);
          history.length += Buffer.byteLength(text) + 1;
          if (entry.type === 'asset') history.outdated ||= !(await isCurrent?.(entry));
          else if (isCurrent || entry.type === 'mail') history.apply(entry);
        }
      }
    } catch (error) {
      throw readError('the manifest', path, error);
    }
    if (line > 0 && isJson(rest)) {
      // A person's editor may leave out the last line break.
      appendFileSync(path, '\n');
      return ManifestHistory.read(path, isCurrent);
    }
    // With no whole line, the file must be the start of a manifest, or it would be overwritten by mistake.
    if (line === 0 && !'{"type":"run"'.startsWith(rest.slice(0, 13))) parseEntry('', path, 1);
    return history;
  }

  /** Whether the message for this key was sent with a file of this hash. */
  wasAttached(key: string, hash: string): boolean {
    return this.attached.has(`${key}\0${hash}`);
  }

  /** Whether an earlier run made this file, with content `hash`, from data with the hash `input`. */
  hasFile(file: string, input: string, hash: string): boolean {
    return this.files.has(`${file}\0${input}\0${hash}`);
  }

  private apply(entry: Exclude<ManifestEntry, AssetEntry>): void {
    if (entry.type === 'run') {
      [this.time, this.template, this.keyedBy] = [entry.time, entry.template, entry.keyedBy];
      if (entry.fresh) [this.files, this.outdated] = [new KeySet(), false];
    } else if (entry.type === 'record') {
      if (entry.hash) this.files.add(`${entry.file}\0${entry.input}\0${entry.hash}`);
    } else {
      if (entry.state === 'sending') {
        [this.hasMail, this.mailKeyedBy] = [true, this.keyedBy];
        this.attached.add(`${entry.key}\0${entry.hash}`);
      }
      if (entry.state === 'sending') this.inDoubt.set(entry.key, entry.to!);
      else if (entry.state !== 'none') this.inDoubt.delete(entry.key);
      if (entry.state === 'sent') this.sent.add(entry.key);
    }
  }
}

function isJson(text: string): boolean {
  try {
    return JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

function parseEntry(text: string, file: string, line: number): ManifestEntry {
  let entry: ManifestEntry | undefined;
  try {
    entry = JSON.parse(text) as ManifestEntry;
  } catch {
    // Reported below.
  }
  const location = { file, line };
  if (typeof entry?.type !== 'string' || (line === 1 && entry.type !== 'run')) {
    throw new FanfoldError('invalid-data', 'This is no line of a manifest.', {
      location,
      hint: 'Mend the line, or name another file with --manifest. Only the manifest knows who has been mailed.',
    });
  }
  if (entry.type === 'run' && entry.format > MANIFEST_FORMAT)
    throw new FanfoldError('invalid-data', 'A newer Fanfold wrote this manifest.', { location });
  return entry;
}

/** Appends to a manifest. A crash may lose the last records' lines, whose files are then made again. */
export class ManifestWriter {
  private readonly descriptor: number;
  private buffered = '';
  private flushed = performance.now();

  /** Keeps the first `length` bytes of the file. */
  constructor(
    private readonly path: string,
    length: number,
  ) {
    this.descriptor = this.attempt(() => {
      mkdirSync(dirname(path), { recursive: true });
      const descriptor = openSync(path, existsSync(path) ? 'r+' : 'w');
      ftruncateSync(descriptor, length);
      closeSync(descriptor);
      return openSync(path, 'a');
    });
  }

  add(entry: ManifestEntry): void {
    this.buffered += `${JSON.stringify(entry)}\n`;
    if (this.buffered.length > BUFFER_CHARACTERS || performance.now() - this.flushed > BUFFER_MILLISECONDS)
      this.flush();
  }

  /** Returns once the entry is on the disk. */
  commit(entry: ManifestEntry): void {
    this.add(entry);
    this.flush();
    this.attempt(() => fdatasyncSync(this.descriptor));
  }

  close(): void {
    try {
      this.flush();
    } finally {
      closeSync(this.descriptor);
    }
  }

  private flush(): void {
    const { buffered } = this;
    [this.buffered, this.flushed] = ['', performance.now()];
    this.attempt(() => writeFileSync(this.descriptor, buffered));
  }

  private attempt<T>(step: () => T): T {
    return writing(`the manifest "${this.path}"`, step);
  }
}
