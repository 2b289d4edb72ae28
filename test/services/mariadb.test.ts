import { afterAll, beforeAll, expect, test } from 'vitest';
import { databaseCases } from '../data/sql/database-cases.js';
import { failureOf, related, rowsOf, sessionAt, source, tableIn } from '../data/support.js';
import { queryOnce, serverCases } from './server-cases.js';
import { startMariadb } from './servers.js';

const LONG_TABLE = `create table t as select seq id, repeat('x', 300) body from seq_1_to_100000`;

let server;
beforeAll(async () => void (server = await startMariadb()), 120_000);
afterAll(() => server?.stop());

databaseCases((sql) => server.create(sql));
serverCases(() => server, {
  passwordVariable: 'MYSQL_PWD',
  longTable: LONG_TABLE,
  others: 'select id from information_schema.processlist where db = database() and id != connection_id()',
  kill: (id) => `kill ${id}`,
  nextValue: 'select nextval(counter)',
});

test('values keep every digit, and dates their clock', async () => {
  const database =
    await server.create(`create table t (exact decimal(30, 2), big bigint unsigned, single float,
    due date, zero date, local datetime(6), span time, paid bit(1), flag boolean, doc json, photo blob);
    insert into t values (12345678901234567890.50, 18446744073709551615, 9.8, '2026-03-04', '0000-00-00',
    '2026-03-29 02:30:00.123456', '36:00:00', 0, true, '{"n": 1.50}', x'00ff')`);
  const session = await sessionAt(database.source);
  const [row] = (await tableIn(session, 't')).rows;
  expect(JSON.parse(JSON.stringify({ ...row, big: String(row.big), photo: [...row.photo] }))).toEqual({
    exact: '12345678901234567890.50',
    big: '18446744073709551615',
    single: 9.8,
    due: '2026-03-04',
    zero: null,
    local: '2026-03-29 02:30:00.123456',
    span: '36:00:00',
    paid: false,
    flag: 1,
    doc: { n: '1.50' },
    photo: [0, 255],
  });
  expect(await related(session.relation(source('t', { where: 'big = %P.K%' })), [row.big])).toHaveLength(1);
});

test('a long result makes way for another query, and is still whole', async () => {
  const session = await sessionAt((await server.create(LONG_TABLE)).source);
  const table = await tableIn(session, 't');
  expect(await related(session.relation(source('S', { query: 'select 1 as one' })))).toEqual([{ one: 1 }]);
  const rows = await rowsOf(table);
  expect([rows.length, rows.every(({ id }, index) => id === index + 1)]).toEqual([100_000, true]);
});

test('keys that match only by the collation are reported', async () => {
  const session = await sessionAt(
    (await server.create(`create table t (k char(5)); insert into t values ('AB'), ('ab')`)).source,
  );
  expect(await related(session.relation(source('t', { where: 'k = %P.K%' })), ['AB'])).toEqual([{ k: 'AB' }]);
  expect(session.warnings.splice(0)).toMatchObject([{ hint: expect.stringContaining('"ab"') }]);
});

test('TLS follows the options of the mysql client', async () => {
  const { source: url } = await server.create('select 1');
  const query = `select variable_value != '' as tls from information_schema.session_status where variable_name = 'Ssl_cipher'`;
  const usesTls = async (options) => (await queryOnce(url + options, query))[0].tls;
  expect([
    await usesTls('?ssl-mode=DISABLED'),
    await usesTls('?ssl-mode=REQUIRED'),
    await usesTls(`?ssl-ca=${server.certificate}`),
  ]).toEqual([...'011']);
  expect((await failureOf(usesTls('?ssl-mode=VERIFY_CA'))).hint).toContain('ssl-ca');
  expect((await failureOf(usesTls('?ssl-mod=required'))).hint).toContain('ssl-mode');
});
