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
import { KeySet } from '../merge/regions/key-set.js';
import { describePlace, FanfoldError, readError } from '../base/diagnostics.js';
import { writing } from '../platform/output-file.js';
import type { ResourceQuery } from '../render/options.js';

export const FORMAT = 1;
const HELD_CHARACTERS = 16_384;
const HELD_MILLISECONDS = 200;

export interface Fault {
  readonly code: string;
  readonly message: string;
  readonly at?: string | undefined;
}

export interface AssetEntry extends ResourceQuery {
  readonly type: 'asset';
  readonly hash: string;
}

export type Entry =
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
      input?: string | undefined;
      error?: Fault;
    }
  | {
      type: 'mail';
      key: string;
      to?: string;
      hash?: string;
      state: 'sending' | 'sent' | 'failed' | 'none';
      error?: Fault;
    };

export function faultOf({ code, message, location }: FanfoldError): Fault {
  return { code, message, at: location && describePlace(location) };
}

/** What earlier runs have done, from their manifest. */
export class History {
  /** When the documents were dated. */
  time: string | undefined;
  template: string | undefined;
  /** Whether a file that they were made with has changed since. */
  outdated = false;
  readonly sent = new KeySet();
  /** The recipients of messages whose fate is unknown, by key. */
  readonly inDoubt = new Map<string, string>();
  hasMail = false;
  /** What the keys were made of when mail was last sent. */
  mailKeyedBy: string | undefined;
  private keyedBy: string | undefined;
  private readonly attached = new KeySet();
  /** Without a last line that a crash cut short. */
  length = 0;
  private files = new KeySet();

  /** Without `isCurrent`, only the mail is of interest. */
  static async read(path: string, isCurrent?: (asset: AssetEntry) => Promise<boolean>): Promise<History> {
    const history = new History();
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
          else if (isCurrent || entry.type === 'mail') history.learn(entry);
        }
      }
    } catch (error) {
      throw readError('the manifest', path, error);
    }
    if (line > 0 && isJson(rest)) {
      // A person's editor may leave out the last line break.
      appendFileSync(path, '\n');
      return History.read(path, isCurrent);
    }
    if (line === 0 && !'{"type":"run"'.startsWith(rest.slice(0, 13))) parseEntry('', path, 1);
    return history;
  }

  wasAttached(key: string, hash: string): boolean {
    return this.attached.has(`${key}\0${hash}`);
  }

  hasFile(file: string, input: string, hash: string): boolean {
    return this.files.has(`${file}\0${input}\0${hash}`);
  }

  private learn(entry: Exclude<Entry, AssetEntry>): void {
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

function parseEntry(text: string, file: string, line: number): Entry {
  let entry: Entry | undefined;
  try {
    entry = JSON.parse(text) as Entry;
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
  if (entry.type === 'run' && entry.format > FORMAT)
    throw new FanfoldError('invalid-data', 'A newer Fanfold wrote this manifest.', { location });
  return entry;
}

/** Appends to a manifest. A crash may lose the last records' lines, whose files are then made again. */
export class Manifest {
  private readonly descriptor: number;
  private held = '';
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

  add(entry: Entry): void {
    this.held += `${JSON.stringify(entry)}\n`;
    if (this.held.length > HELD_CHARACTERS || performance.now() - this.flushed > HELD_MILLISECONDS)
      this.flush();
  }

  /** Returns once the entry is on the disk. */
  commit(entry: Entry): void {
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
    const { held } = this;
    [this.held, this.flushed] = ['', performance.now()];
    this.attempt(() => writeFileSync(this.descriptor, held));
  }

  private attempt<T>(step: () => T): T {
    return writing(`the manifest "${this.path}"`, step);
  }
}
