import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DateTime } from '../../src/base/date-time.js';
import { Decimal } from '../../src/base/decimal.js';
import { Lazy } from '../../src/base/pending.js';
import { ValueCodec } from '../../src/data/storage/codec.js';
import { failureOf, range, related, rowsOf, sessionOf, source } from './support.js';

const ROWS = range(4000, (Id) => ({
  Id,
  Key: Id % 3 ? (Id * 7919) % 101 : String((Id * 7919) % 101),
  Text: `é\t"\n${Id}`,
}));
const ids = (rows) => rows.map(({ Id }) => Id);

describe.each([
  ['in memory', (rows) => rows, undefined],
  ['streamed', (rows) => rows.values(), undefined],
  ['on disk', (rows) => rows.values(), 20_000],
])('%s', (_, give, spillBytes) => {
  const open = (tables) =>
    sessionOf(Object.fromEntries(Object.entries(tables).map(([name, rows]) => [name, give(rows)])), {
      spillBytes,
    });

  test('sorting is stable, replayable, and puts empty values last', async () => {
    const session = await open({ R: ROWS });
    const keys = ({ Id, Key }) => [Id % 50 === 0 ? undefined : Decimal.from(Number(Key))];
    const sorted = session.sort(session.table('R'), keys, [true], 'en');
    const rank = ({ Id, Key }) => (Id % 50 === 0 ? 1 : -Key);
    expect(await rowsOf(sorted)).toEqual(ROWS.toSorted((left, right) => rank(left) - rank(right)));
    expect(await rowsOf(sorted)).toHaveLength(ROWS.length);
  });

  test('a key that comes back gives one group, in order of first appearance', async () => {
    const session = await open({ R: ROWS });
    const groups = session.group(session.table('R'), ({ Key }) => [Key]);
    const firsts = await rowsOf(groups);
    expect(firsts).toEqual(ROWS.slice(0, 101));
    for (const first of firsts) {
      expect(ids(await rowsOf(groups.members(first)))).toEqual(
        ids(ROWS.filter(({ Key }) => +Key === +first.Key)),
      );
    }
  });

  test('a filter may wait', async () => {
    const session = await open({ R: ROWS });
    const limit = new Lazy(async () => 3);
    expect(ids(await rowsOf(session.filter(session.table('R'), ({ Id }) => Id < limit.get())))).toEqual([
      0, 1, 2,
    ]);
  });

  test('a relation finds unsorted children across types, and keeps their order', async () => {
    const relation = (await open({ R: ROWS })).relation(source('R', { where: 'key = %P.Id%' }));
    for (const key of [7, '7', 7n, '7.0', Decimal.parse('7.00'), ' 7 ']) {
      expect(await related(relation, [key])).toEqual(ROWS.filter(({ Key }) => +Key === 7));
    }
    for (const key of ['07', 700, null, '']) expect(await related(relation, [key])).toEqual([]);
    expect(relation.rowsFor([7], () => [])).toBe(relation.rowsFor(['7'], () => []));
  });

  test('one parent may have very many children', async () => {
    const rows = range(30_000, (Id) => ({ Id, Key: Id % 1000 ? 'big' : `k${Id}` }));
    const relation = (await open({ R: rows })).relation(source('R', { where: 'Key = %P.Id%' }));
    expect(ids(await related(relation, ['big']))).toEqual(ids(rows.filter(({ Key }) => Key === 'big')));
    expect(ids(await related(relation, ['k1000']))).toEqual([1000]);
  });

  test('children without a parent are counted, but rows that are only looked up are not', async () => {
    const Order = range(100, (OrderID) => ({ OrderID, CustomerID: 1 }));
    const session = await open({
      Order,
      Line: [...ROWS, { Key: null }],
      Customer: [{ CustomerID: 1 }, { CustomerID: 2 }],
    });
    const lines = session.relation(source('Line', { where: 'Key = %Order.OrderID%' }));
    const customers = session.relation(source('Customer', { where: 'CustomerID = %Order.CustomerID%' }));
    for (const { OrderID, CustomerID } of await rowsOf(session.table('Order'))) {
      await related(lines, [OrderID]);
      await related(customers, [CustomerID]);
    }
    await session.reportOrphans(new Set());
    expect(session.warnings).toEqual([]);
    await session.reportOrphans(new Set(['Order']));
    const count = ROWS.filter(({ Key }) => +Key === 100).length + 1;
    expect(session.warnings.splice(0)).toMatchObject([
      { code: 'orphan-rows', message: expect.stringMatching(`^${count} rows of "Line"`) },
    ]);
  });
});

test('children that the template never asked for are no orphans', async () => {
  const session = await sessionOf({ Order: [{ Id: 1 }, { Id: 2 }], Line: [{ O: 1 }, { O: 2 }, { O: 3 }] });
  await related(session.relation(source('Line', { where: 'O = %Order.Id%' })), [1]);
  await session.reportOrphans(new Set(['Order']));
  expect(session.warnings.splice(0)).toMatchObject([{ message: expect.stringMatching(/^1 row of/) }]);
});

test('text sorts by locale', async () => {
  const session = await sessionOf(['z', 'ä', 'B', 'a']);
  const sorted = (locale) =>
    session.sort(session.table(undefined), (row) => [row.this], [false], locale).rows.map((row) => row.this);
  expect([sorted('de'), sorted('sv')]).toEqual([[...'aäBz'], [...'aBzä']]);
});

test('keys that only look alike stay apart', async () => {
  const pairs = [
    ['1.1', ''],
    ['1.10', ''],
    ['01', ''],
    ['1', ''],
    ['1.000', ''],
    ['a,b', 'c'],
    ['a', 'b,c'],
  ];
  const session = await sessionOf(pairs);
  expect(session.group(session.table(undefined), (row) => row.this).rows).toHaveLength(pairs.length);
});

describe('where', () => {
  const rows = [
    { Id: 1, Qty: '9', Due: '24/03/2026', 'Ship To': "O'Hare", Paid: 'TRUE', Zip: '01234' },
    { Id: 2, Qty: '10.50', Due: '02/04/2026', 'Ship To': 'A and B', Paid: 'false', Zip: '1234' },
    { Id: 3, Qty: '', Due: '', 'Ship To': null, Paid: '', Zip: '' },
  ];
  const select = async (where, values = []) =>
    ids(
      await related(
        (await sessionOf(rows, { params: { least: '10' } })).relation(source('R', { from: 'any', where })),
        values,
      ),
    );

  test.each([
    ['Qty > 9', [2]],
    ['Qty = 10.5', [2]],
    [':least <= qty', [2]],
    ["Due >= '2026-04-01' AND Id <> 1", [2]],
    ["[Ship To] = 'O''Hare'", [1]],
    ['"Ship To" != "A and B"', [1, 3]],
    ['Qty is null', [3]],
    ['ShipTo IS NOT NULL', [1, 2]],
    ['Paid = true', [1]],
    ['Zip = 01234', [1]],
    ['Zip = 1234', [2]],
  ])('%s', async (where, expected) => expect(await select(where)).toEqual(expected));

  test('composite keys and ranges take the values of the parent', async () => {
    expect(await select("Id = '%P.Id%' and Zip = %P.[Zip Code]%", ['2', 1234])).toEqual([2]);
    expect(await select('Due < %P.End%', [DateTime.parse('2026-04-01')])).toEqual([1]);
  });

  test.each([
    ['Qty > 1 or Id = 2', 'invalid-attribute'],
    ['Qty', 'invalid-attribute'],
    ['Zip = UK', 'invalid-attribute'],
    ['Qty > :most', 'unknown-reference'],
    ['Qtty > 1', 'unknown-field'],
    ['[Ship To] > 1', 'invalid-value'],
  ])('%s is an error at the source', async (where, code) => {
    expect(await failureOf(select(where))).toMatchObject({ code, location: { file: 'template.xml' } });
  });
});

test('every value comes back from disk as it was', () => {
  const codec = new ValueCodec();
  const special = fc.constantFrom(
    Decimal.parse('-12.50'),
    DateTime.parse('2026-03-04T10:00+01:00'),
    new DateTime(0, 'date'),
    new Date(5),
    Buffer.from('a\n'),
    9007199254740993n,
    NaN,
    undefined,
    new Map([[1, 2]]),
  );
  const value = fc.anything({
    values: [special, fc.string({ unit: 'binary' }), fc.integer(), fc.boolean(), fc.constant(null)],
    maxDepth: 3,
  });
  fc.assert(
    fc.property(
      fc.dictionary(fc.oneof(fc.string(), fc.constant('__proto__')), value, { noNullPrototype: true }),
      (row) => {
        const line = codec.encode(row);
        expect(line).not.toMatch(/[\t\n]/);
        expect(codec.decode(line)).toEqual(row);
      },
    ),
    { seed: 4, numRuns: 600 },
  );
});
