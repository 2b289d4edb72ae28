import { appendFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openData } from '../../src/data/index.js';
import {
  failureOf,
  fileWith,
  folderWith,
  jsonLines,
  range,
  related,
  rowsOf,
  sessionAt,
  sessionOf,
  source,
  tableIn,
} from './support.js';

describe('files and folders', () => {
  test('each data file of a folder is a table, opened only when used', async () => {
    const folder = folderWith({
      'orders.csv': 'Id\n1',
      'lines.json': '{"data":[{"Id":2}]}',
      'company.json': '{"Name":"Acme","Tags":[]}',
      'broken.json': '[',
      'notes.txt': '',
      '~$book.xlsx': '',
    });
    const data = await openData(folder);
    const session = await sessionOf(data);
    expect(data.folders).toEqual([folder]);
    expect(session.tableNames).toEqual(['broken', 'company', 'lines', 'orders']);
    expect((await tableIn(session, 'lines')).rows).toEqual([{ Id: 2 }]);
    expect((await tableIn(session, 'company')).rows).toEqual([{ Name: 'Acme', Tags: [] }]);
    expect((await failureOf(tableIn(session, 'order'))).hint).toBe('Did you mean "orders"?');
  });

  test('two files of one stem are told apart by their whole names', async () => {
    const session = await sessionAt(folderWith({ 'a.csv': 'X\n1', 'a.json': '[{"X":2}]' }));
    expect((await failureOf(tableIn(session, 'a'))).message).toContain('"a.csv" or "a.json"');
    expect(await related(session.relation(source('A', { from: 'a.json' })))).toEqual([{ X: 2 }]);
  });

  test('sources combine, also with data from code', async () => {
    const folder = folderWith({ 'a.csv': 'X\n1', 'b=c.csv': 'X\n2', 'c.json': '{"Title":"T"}' });
    const [a, b, c] = readdirSync(folder)
      .sort()
      .map((name) => join(folder, name));
    expect(await sessionAt([`First=${a}`, b, c])).toMatchObject({
      tableNames: ['First', 'b=c'],
      fields: { Title: 'T' },
    });
    const session = await sessionOf({
      Order: await openData(a),
      Info: await openData(c),
      Line: [{}],
      Year: 2026,
    });
    expect(session).toMatchObject({
      tableNames: ['Line', 'Order'],
      fields: { Info: { Title: 'T' }, Year: 2026 },
    });
    expect((await failureOf(sessionAt([a, a]))).message).toContain('both have "a"');
  });

  test('a <source> has its own settings', async () => {
    const session = await sessionAt(fileWith('a.csv', 'X;Y\n1,234;1'));
    const relation = session.relation(source('A', { where: 'X < 2', settings: { decimal: 'comma' } }));
    expect(await related(relation)).toHaveLength(1);
  });

  test('a file that changes between two passes is an error', async () => {
    const path = fileWith('a.jsonl', jsonLines(range(5000, (id) => ({ id }))));
    const table = await tableIn(await sessionAt(path));
    await rowsOf(table);
    appendFileSync(path, '{"id":0}\n');
    expect((await failureOf(rowsOf(table))).message).toContain('changed');
  });

  test('mistakes are named', async () => {
    const folder = folderWith({
      'orders.csv': '',
      'old.xls': Buffer.from('d0cf11e0a1b11ae1', 'hex'),
      'x.db': 'text',
    });
    expect(await failureOf(openData(join(folder, 'order.csv')))).toMatchObject({
      code: 'file-not-found',
      hint: 'Did you mean "orders.csv"?',
    });
    expect((await failureOf(sessionAt(join(folder, 'old.xls')))).hint).toContain('.xlsx');
    expect((await failureOf(sessionAt(join(folder, 'x.db')))).message).toContain('sqlite');
    expect((await failureOf(sessionAt(folderWith()))).message).toContain('no data files');
    expect((await failureOf(openData(folder, { decimal: 'dot' }))).message).toContain('point, comma');
    expect((await failureOf(openData(folder, { delimeter: ';' }))).hint).toContain('delimiter');
    expect((await failureOf(sessionOf('orders.csv'))).hint).toContain('openData');
  });

  test.each([
    'oracle://u:hunter2@127.0.0.1/d',
    'db=postgres://u:hunter2@127.0.0.1/d',
    'postgres://u:a/hunter2@127.0.0.1/d',
    'user=u password=hunter2',
  ])('a mistaken address does not show its password (%#)', async (address) => {
    const error = await failureOf(sessionAt(address));
    expect(error.code).toBe('usage');
    expect(error.message + error.hint).not.toContain('hunter2');
  });
});

describe('streams', () => {
  test('a stalled producer holds back neither the rows so far nor the end of the session', async () => {
    const session = await sessionOf(
      (async function* () {
        yield { Id: 1 };
        await new Promise(() => {});
      })(),
    );
    expect(await session.table(undefined).open().read()).toEqual([{ Id: 1 }]);
    await session.close();
  });

  test('an endless producer is read about a batch ahead, and is closed', async () => {
    let [produced, taken, closed] = [0, 0, false];
    async function* endless() {
      try {
        for (;;) yield { Id: produced++ };
      } finally {
        closed = true;
      }
    }
    const session = await sessionOf(endless());
    const cursor = session.table(undefined).open();
    for (let count = 0; count < 10; count++) taken += (await cursor.read()).length;
    await new Promise((resolve) => setTimeout(resolve, 20));
    expect(produced - taken).toBeLessThanOrEqual(500);
    await session.close();
    expect(closed).toBe(true);
  });

  test('a slow producer and a slow reader lose nothing, and a failure comes after the rows', async () => {
    const pause = (time) => new Promise((resolve) => setTimeout(resolve, time));
    async function* slow() {
      for (let id = 0; id < 60; id++) yield id % 7 === 0 ? pause(8).then(() => id) : id;
      throw new Error('gone');
    }
    const cursor = (await sessionOf(slow())).table(undefined).open();
    const ids = [];
    const readAll = async () => {
      for (let round = 0; ; await pause((round++ % 3) * 10))
        ids.push(...(await cursor.read()).map((row) => row.this));
    };
    await expect(readAll()).rejects.toThrow('gone');
    expect(ids).toEqual(range(60, (id) => id));
  });

  test('an abort ends the wait for a producer', async () => {
    const controller = new AbortController();
    const stalled = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
    const reading = (await sessionOf(stalled, { signal: controller.signal })).table(undefined).open().read();
    controller.abort();
    expect((await failureOf(reading)).code).toBe('aborted');
  });

  test('a second pass works when it was announced, and is otherwise an error', async () => {
    const rows = range(3000, (Id) => ({ Id }));
    const kept = (
      await sessionOf({ R: rows.values() }, { readsTwice: (name) => name === 'R', spillBytes: 5000 })
    ).table('R');
    expect(await Promise.all([rowsOf(kept), rowsOf(kept)])).toEqual([rows, rows]);
    const generator = rows.values();
    const session = await sessionOf(generator);
    await session.peek(session.table(undefined));
    expect(await rowsOf(session.table(undefined))).toEqual(rows);
    expect((await failureOf(rowsOf(session.table(undefined)))).message).toContain('only once');
    expect((await failureOf(rowsOf((await sessionOf(generator)).table(undefined)))).message).toContain(
      'used up',
    );
  });

  test('lists and objects are tables, and single values are not', async () => {
    const session = await sessionOf({});
    const tableOf = (value) => session.tableOf(value, 'F', session.fieldColumns);
    const generator = [1].values();
    expect(tableOf({ A: 1 }).rows).toEqual([{ A: 1 }]);
    expect(tableOf(new Set(['a', null])).rows).toEqual([{ this: 'a' }, { this: null }]);
    expect(tableOf(generator)).toBe(tableOf(generator));
    expect(['text', null, new Date(), Buffer.from('a')].map(tableOf)).toEqual(range(4, () => undefined));
  });
});
