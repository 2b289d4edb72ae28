import { expect, test } from 'vitest';
import { failureOf, printed, range, related, rowsOf, sessionAt, source, tableIn } from '../support.js';

const values = (count, make) => range(count, (index) => `(${make(index)})`).join();
const ids = (rows) => rows.map(({ id }) => id);

const SHOP = `
  create table orders (id integer primary key, customer varchar(20), due date, total decimal(10, 2));
  insert into orders values ${values(3000, (n) => `${3000 - n}, 'c${(3000 - n) % 3}', '2026-03-${10 + ((3000 - n) % 10)}', ${3000 - n}.25`)};
  create table items (id integer primary key, order_id varchar(10), part integer);
  insert into items values ${values(6002, (n) => `${6002 - n}, '${((6001 - n) % 3001) + 1}', ${n % 2}`)};
  create table notes (id integer primary key, body varchar(60));
  insert into notes values (1, 'x'' or ''1''=''1'), (2, 'see example.com'), (3, 'INV-7'), (4, 'Zoë 😀 :a');
  create view latest as select id from orders where id > 2997 order by id desc;`;

/** What every database must do alike. `create` makes one from SQL and gives its source and a way to write to it. */
export function databaseCases(create) {
  const shop = async (options = {}) => sessionAt((await create(SHOP)).source, {}, options);

  test('tables come in key order and views in their own, as often as asked', async () => {
    const session = await shop();
    expect(session.tableNames).toEqual(['items', 'latest', 'notes', 'orders']);
    const orders = await tableIn(session, 'orders');
    const all = range(3000, (index) => index + 1);
    expect((await Promise.all([rowsOf(orders), rowsOf(orders)])).map(ids)).toEqual([all, all]);
    expect(ids(await rowsOf(await tableIn(session, 'latest')))).toEqual([3000, 2999, 2998]);
  });

  test.each([undefined, 5000])(
    'children are read while their parents stream (spill at %s)',
    async (spillBytes) => {
      const session = await shop({ spillBytes });
      const items = session.relation(source('Item', { from: 'items', where: 'OrderID = %orders.id%' }));
      const cursor = (await tableIn(session, 'orders')).open();
      const found = [];
      for (let batch = await cursor.read(); batch; batch = await cursor.read()) {
        const keys = batch.map(({ id }) => [id]);
        for (const key of keys) found.push(ids(await related(items, key, keys)));
      }
      expect(found).toEqual(range(3000, (index) => [index + 1, index + 3002]));
      await session.reportOrphans(new Set(['orders']));
      expect(session.warnings.splice(0)).toMatchObject([
        { message: expect.stringMatching(/^2 rows of "Item"/) },
      ]);
    },
  );

  test('orphans are counted in the database when the keys have one type', async () => {
    const session = await shop();
    await related(
      session.relation(source('Item', { from: 'items', where: 'id = %Note.id% and part = 1' })),
      [1],
    );
    await related(
      session.relation(source('Part', { from: 'items', where: 'part = %Note.id% and id <= 10' })),
      [1],
    );
    session.relation(source('Note', { from: 'notes' }));
    await session.reportOrphans(new Set(['Note']));
    expect(session.warnings.splice(0)).toMatchObject([
      { message: expect.stringMatching(/^5 rows of "Part"/) },
    ]);
  });

  test('where means what it means on files', async () => {
    const session = await shop({ params: { least: '2990.5' } });
    const select = async (from, where, parent = []) =>
      ids(await related(session.relation(source('S', { from, where })), parent));
    expect(await select('orders', "total > :least and customer = 'c0' and due != '2026-03-10'")).toEqual([
      2991, 2994, 2997,
    ]);
    expect(await select('orders', "id < 12.5 and due = '2026-03-12'")).toEqual([2, 12]);
    expect(await select('orders', 'due = %P.Due% and id <= %P.Most%', ['2026-03-11', 21])).toEqual([
      1, 11, 21,
    ]);
    expect(await select('items', 'order_id > 3000')).toEqual([3001, 6002]);
    expect(await select('items', 'order_id = %P.Id% and part = %P.Part%', [1, '1'])).toEqual([1]);
    for (const key of ['abc', '01', '99999999999', '9'.repeat(19), null]) {
      expect(await select('orders', 'id = %P.Id%', [key])).toEqual([]);
    }
  });

  test('values in a query are bound, also inside quotes', async () => {
    const hostile = "x' or '1'='1";
    const session = await shop({ params: { text: hostile } });
    const select = async (query, parent = []) =>
      ids(await related(session.relation(source('S', { query })), parent));
    expect(await select('select id from notes where body = :text; -- :other')).toEqual([1]);
    expect(await select("select id from notes where body = '%Order.Name%'", [hostile])).toEqual([1]);
    expect(await select("select id from notes where body = 'INV-%Order.Id%'", [7])).toEqual([3]);
    expect(await select("select id from notes where body like '%example.com%'")).toEqual([2]);
    expect(await select("select id from notes where body like '%%orders.Word%%'", ['😀 :a'])).toEqual([4]);
    expect(await select('select id from notes where id > %P.Id% order by id desc', [2])).toEqual([4, 3]);
    expect(
      printed(await related(session.relation(source('S', { query: 'select body from notes where id = 4' })))),
    ).toEqual([{ body: 'Zoë 😀 :a' }]);
  });

  test('the whole run sees one snapshot', async () => {
    const database = await create(SHOP);
    const session = await sessionAt(database.source);
    await tableIn(session, 'orders');
    await database.write('delete from notes');
    expect(await rowsOf(await tableIn(session, 'notes'))).toHaveLength(4);
    expect(await rowsOf(await tableIn(await sessionAt(database.source), 'notes'))).toEqual([]);
  });

  test.each([
    ['delete from notes', 'invalid-attribute'],
    ['select 1; delete from notes', 'invalid-attribute'],
    ['with n as (select 1) delete from notes returning id', 'database'],
    ['select nothing from notes', 'database'],
    ['select * from notes, latest', 'invalid-data'],
  ])('"%s" is an error at the source, and changes nothing', async (query, code) => {
    const database = await create(SHOP);
    const session = await sessionAt(database.source);
    const error = await failureOf(() => related(session.relation(source('S', { query }))));
    expect(error).toMatchObject({ code, location: { file: 'template.xml' } });
    expect(await rowsOf(await tableIn(await sessionAt(database.source), 'notes'))).toHaveLength(4);
  });
}
