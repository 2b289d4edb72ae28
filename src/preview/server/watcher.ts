/** Watches the files that a preview depends on, by file system events and by polling. */

import { readdirSync, realpathSync, statSync, watch, type FSWatcher, type Stats } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** An editor's save may be several steps, which are taken as one. */
const SETTLE_MILLISECONDS = 12;
/** For what the system does not report: network drives, and folders that are made or replaced. */
const POLL_MILLISECONDS = 500;
const MAX_PATHS = 2000;

function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

const statOf = (path: string): Stats | undefined => attempt(() => statSync(path, { throwIfNoEntry: false }));

/** A file, or the files of a folder without those that editors keep beside them. */
function statsIn(path: string): Stats[] {
  const stats = statOf(path);
  // SQLite makes an empty log whenever a database is opened.
  if (!stats || (stats.size === 0 && path.endsWith('-wal'))) return [];
  if (!stats.isDirectory()) return [stats];
  const names = attempt(() => readdirSync(path)) ?? [];
  return names.filter((name) => !/^[.~#]|~$/.test(name)).flatMap((name) => statOf(join(path, name)) ?? []);
}

const signatureOf = (all: readonly Stats[]): string =>
  all.map(({ ino, size, mtimeMs, ctimeMs }) => `${ino} ${size} ${mtimeMs} ${ctimeMs}`).join();

/** Tells when files change, appear or go. It watches their folders, so a save by renaming counts too. */
export class Watcher {
  private readonly signatures = new Map<string, string>();
  private readonly folders = new Map<string, FSWatcher>();
  private readonly poll = setInterval(() => this.compare(), POLL_MILLISECONDS);
  private settling: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(private readonly onChange: (paths: readonly string[]) => void) {}

  /** `readAt` is when the reading of these paths began: one that has changed since then counts as a change. */
  add(paths: readonly string[], readAt = Infinity): void {
    for (const path of this.closed ? [] : paths.map((given) => resolve(given))) {
      const known = this.signatures.get(path);
      // Deleting first moves the path to the end of the map, so the least recently used are dropped first.
      this.signatures.delete(path);
      const stats = known === undefined ? statsIn(path) : [];
      const missed = stats.some(({ ctimeMs }) => ctimeMs > readAt);
      this.signatures.set(path, known ?? (missed ? 'missed' : signatureOf(stats)));
      if (known !== undefined) continue;
      const real = attempt(() => realpathSync(path)) ?? path;
      for (const folder of [dirname(path), statOf(real)?.isDirectory() ? real : dirname(real)])
        this.watchFolder(folder);
      if (missed) this.compareSoon();
    }
    for (const path of [...this.signatures.keys()].slice(0, -MAX_PATHS)) this.signatures.delete(path);
  }

  close(): void {
    this.closed = true;
    clearInterval(this.poll);
    clearTimeout(this.settling);
    for (const watcher of this.folders.values()) watcher.close();
  }

  private watchFolder(folder: string): void {
    if (this.folders.has(folder) || this.folders.size >= MAX_PATHS) return;
    const watcher = attempt(() => watch(folder, () => this.compareSoon()));
    if (watcher)
      this.folders.set(
        folder,
        watcher.on('error', () => this.folders.delete(folder)),
      );
  }

  private compareSoon(): void {
    this.settling ??= setTimeout(() => {
      this.settling = undefined;
      this.compare();
    }, SETTLE_MILLISECONDS);
  }

  private compare(): void {
    const changed: string[] = [];
    for (const [path, before] of this.signatures) {
      const now = signatureOf(statsIn(path));
      if (now === before) continue;
      this.signatures.set(path, now);
      changed.push(path);
    }
    if (changed.length > 0) this.onChange(changed);
  }
}
