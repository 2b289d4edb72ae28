import Database from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { failureOf, printed, related, sessionAt, source, sqliteWith, tableIn } from '../support.js';
import { databaseCases } from './database-cases.js';

// The writer stays open, so that the rows are still in the write-ahead log.
databaseCases((sql) => {
  const path = sqliteWith('pragma journal_mode = wal');
  const writer = new Database(path);
  onTestFinished(() => void writer.close());
  writer.exec(sql);
  return { source: path, write: (change) => writer.exec(change) };
});

test('values keep their types and digits', async () => {
  const session = await sessionAt(
    sqliteWith(`create table t (big, tiny, paid boolean, doc json, photo blob, "a ""b", none);
      insert into t values (9007199254740993, 1e-7, 0, '{"n":1.50}', x'00ff', char(1) || 'é', null)`),
  );
  const [{ doc, photo, ...rest }] = (await tableIn(session, 't')).rows;
  expect([String(doc.n), [...photo]]).toEqual(['1.50', [0, 255]]);
  expect(printed([rest])).toEqual([
    { big: '9007199254740993', tiny: '0.0000001', paid: 'false', 'a "b': '\x01é', none: '' },
  ]);
});

test('a column without a type matches keys stored either way', async () => {
  const session = await sessionAt(
    sqliteWith(`create table t (k); insert into t values (7), ('7'), (7.0), ('07')`),
  );
  expect(await related(session.relation(source('t', { where: 'k = %P.K%' })), ['7'])).toHaveLength(3);
});

test('text that is not UTF-8 is an error', async () => {
  const session = await sessionAt(
    sqliteWith(`create table t (name); insert into t values (cast(x'636166e9' as text))`),
  );
  expect((await failureOf(tableIn(session, 't'))).message).toContain('column "name" is not valid UTF-8');
});

test('a session that stops halfway leaves no lock', async () => {
  const path = sqliteWith(
    'create table t as with recursive n(i) as (select 1 union all select i + 1 from n where i < 9000) select i from n',
  );
  const session = await sessionAt(path);
  await tableIn(session, 't');
  const writer = new Database(path);
  expect(() => writer.exec('delete from t')).toThrow('locked');
  await session.close();
  writer.exec('delete from t');
});
