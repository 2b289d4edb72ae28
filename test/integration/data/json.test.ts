import { expect, test } from 'vitest';
import { settle } from '../../../src/base/pending.js';
import { fileWith, jsonLines, range, rowsOf, sessionAt, tableIn } from '../../data/support.js';
const MANY = range(30_000, (id) => ({ id, text: `a "]}, \\ é ${id}`, list: [{ id }] }));

test.each([
  ['a.json', JSON.stringify(MANY)],
  ['a.json', JSON.stringify(MANY, null, 2)],
  ['a.json', jsonLines(MANY)],
  ['a.jsonl', JSON.stringify(MANY)],
  ['a.ndjson', `\ufeff${jsonLines(MANY).replaceAll('\n', '\r\n\r\n')}`],
])('long file %# streams in modest batches, as often as asked', async (name, content) => {
  const table = await tableIn(await sessionAt(fileWith(name, content)));
  expect(table.rows).toBeUndefined();
  expect(JSON.stringify(await rowsOf(table))).toBe(JSON.stringify(MANY));
  expect((await table.open().read()).length).toBeLessThanOrEqual(500);
  expect(await rowsOf(table)).toHaveLength(MANY.length);
});

test('an object gives fields and tables, and its long arrays stream at any depth', async () => {
  const content = JSON.stringify({ title: 'Q[1]', rows: MANY, few: [1, 2], page: { items: MANY }, total: 7 });
  const session = await sessionAt(fileWith('a.json', content));
  expect(session).toMatchObject({
    tableNames: ['rows', 'few'],
    single: undefined,
    fields: { title: 'Q[1]', total: 7 },
  });
  expect((await tableIn(session, 'few')).rows).toEqual([{ this: 1 }, { this: 2 }]);
  const inner = await settle(() => session.tableOf(session.fields.page.items, 'items', session.fieldColumns));
  for (const table of [await tableIn(session, 'rows'), inner]) {
    expect(table.rows).toBeUndefined();
    expect(JSON.stringify(await rowsOf(table))).toBe(JSON.stringify(MANY));
  }
});
