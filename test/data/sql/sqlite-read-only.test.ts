import { chmodSync, copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Database from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { failureOf, rowsOf, sessionAt, tableIn } from '../support.js';

const NOBODY = 65534;

/** A copy of a WAL database in a read-only folder. Row 1 is in the main file, and row 2 only in the log. */
async function readOnlyCopy(suffixes) {
  const parent = mkdtempSync(join(tmpdir(), 'fanfold-wal-'));
  const [original, folder] = [join(parent, 'shop.db'), join(parent, 'copy')];
  const writer = new Database(original);
  writer.exec(`pragma journal_mode = wal; create table t (id integer primary key); insert into t values (1);
    pragma wal_checkpoint(truncate); insert into t values (2)`);
  // Loads the reader's modules while this user can still read them.
  await tableIn(await sessionAt(original), 't');
  mkdirSync(folder);
  const path = join(folder, 'shop.db');
  for (const suffix of suffixes) {
    copyFileSync(original + suffix, path + suffix);
    chmodSync(path + suffix, 0o444);
  }
  writer.close();
  chmodSync(parent, 0o755);
  chmodSync(folder, 0o555);
  onTestFinished(() => {
    chmodSync(folder, 0o755);
    rmSync(parent, { recursive: true });
  });
  return { path, folder };
}

/** Root may write in any folder. */
async function withoutRoot(work) {
  if (process.geteuid?.() !== 0) return work();
  process.seteuid(NOBODY);
  return work().finally(() => process.seteuid(0));
}

const openTable = (path) => withoutRoot(async () => tableIn(await sessionAt(path), 't'));

test.each([
  [[''], [1]],
  [
    ['', '-wal'],
    [1, 2],
  ],
  [
    ['', '-wal', '-shm'],
    [1, 2],
  ],
])('a WAL database in a read-only folder is read, with the files %j', async (suffixes, ids) => {
  const { path, folder } = await readOnlyCopy(suffixes);
  expect((await rowsOf(await openTable(path))).map(({ id }) => id)).toEqual(ids);
  expect(readdirSync(folder)).toHaveLength(suffixes.length);
});

test('a log that cannot be read is an error, and is not skipped', async () => {
  const { path } = await readOnlyCopy(['', '-wal']);
  chmodSync(`${path}-wal`, 0);
  expect((await failureOf(openTable(path))).hint).toContain('-wal');
});

test('a change during a read without locks is an error', async () => {
  const { path } = await readOnlyCopy(['']);
  const session = await withoutRoot(() => sessionAt(path));
  utimesSync(path, 1, 1);
  expect((await failureOf(tableIn(session, 't'))).message).toContain('was changed while');
});
