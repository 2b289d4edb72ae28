/** Opens a SQLite file read-only, even one in WAL mode that lies in a folder where nothing can be written. */

import { realpathSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type Libsql from 'libsql';
import { FanfoldError, messageOf } from '../../../base/diagnostics.js';
import { loadDriver } from '../connection.js';

const LOCK_WAIT_MILLISECONDS = 5000;
/** SQLITE_CANTOPEN, SQLITE_READONLY_CANTINIT and SQLITE_READONLY_DIRECTORY. */
const CANNOT_CREATE_WAL = [14, 1288, 1544];
const WAL_HINT =
  'A database in WAL mode needs its -wal and -shm files. Let this user read them and write in their folder, or read a copy made with VACUUM INTO.';

export interface OpenDatabase {
  readonly database: Libsql.Database;
  /** Throws if the rows read so far may not be from one snapshot. */
  readonly checkUnchanged: () => void;
}

export function sqliteError(file: string, cause: unknown, hint?: string): FanfoldError {
  if (cause instanceof FanfoldError) return cause;
  return new FanfoldError('database', `Cannot read the database "${file}": ${messageOf(cause)}.`, {
    cause,
    hint,
  });
}

function openReadOnly(Database: typeof Libsql, path: string, options = '', setup = ''): Libsql.Database {
  // The driver ignores its own `readonly` option.
  const database = new Database(`${pathToFileURL(path).href}?mode=ro${options}`);
  try {
    database.exec(
      `${setup} pragma busy_timeout = ${LOCK_WAIT_MILLISECONDS}; select count(*) from sqlite_master`,
    );
    return database;
  } catch (cause) {
    database.close();
    throw cause;
  }
}

function versionOf(path: string): string {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return `${stats?.size} ${stats?.mtimeNs}`;
}

/**
 * Readers of a WAL database take their locks in its -shm file, which cannot be created in a read-only folder.
 * Without locks a writer could change pages during the read, so the files are watched instead.
 */
function openWithoutLocks(Database: typeof Libsql, path: string, file: string): OpenDatabase {
  const hasLog = Boolean(statSync(`${path}-wal`, { throwIfNoEntry: false })?.size);
  const version = (): string => (hasLog ? [path, `${path}-wal`] : [path]).map(versionOf).join();
  const before = version();
  // `immutable` would skip the commits that are still in the log. Exclusive mode indexes them in memory.
  const database = hasLog
    ? openReadOnly(Database, path, '&vfs=unix-none', 'pragma locking_mode = exclusive;')
    : openReadOnly(Database, path, '&immutable=1');
  const checkUnchanged = (): void => {
    if (version() !== before) throw sqliteError(file, 'it was changed while it was being read', WAL_HINT);
  };
  return { database, checkUnchanged };
}

export async function openSqlite(path: string, file: string): Promise<OpenDatabase> {
  const { default: Database } = await loadDriver('libsql', () => import('libsql'));
  try {
    return { database: openReadOnly(Database, path), checkUnchanged: () => undefined };
  } catch (cause) {
    // A rollback journal means a half-written database, which only a writer can repair.
    const real = realpathSync(path);
    if (
      !CANNOT_CREATE_WAL.includes((cause as { rawCode: number }).rawCode) ||
      statSync(`${real}-journal`, { throwIfNoEntry: false })?.size
    )
      throw sqliteError(file, cause);
    try {
      return openWithoutLocks(Database, real, file);
    } catch {
      throw sqliteError(file, cause, WAL_HINT);
    }
  }
}
