import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { databaseCases } from '../data/sql/database-cases.js';
import { failureOf, related, sessionAt, source, tableIn } from '../data/support.js';
import { queryOnce, serverCases } from './server-cases.js';
import { startPostgres } from './servers.js';

let server;
beforeAll(async () => void (server = await startPostgres()), 120_000);
afterAll(() => server?.stop());

databaseCases((sql) => server.create(sql));
serverCases(() => server, {
  passwordVariable: 'PGPASSWORD',
  longTable: 'create table t as select generate_series(1, 20000) id',
  others: `select pid as id from pg_stat_activity where datname = current_database() and application_name = 'fanfold'`,
  kill: (id) => `select pg_terminate_backend(${id}, 5000)`,
  nextValue: `select nextval('counter')`,
});

test('values keep every digit, and dates their clock', async () => {
  const database = await server.create(`create domain amount as numeric(30, 2); create table t as select
    12345678901234567890.50::amount exact, 9007199254740993 big, 9.8::real single, (-1234.5)::money cash,
    date '2026-03-04' due, timestamp '2026-03-29 02:30:00.123456' local, timestamptz '2026-03-04 23:30Z' instant,
    false paid, 'ab'::char(5) code, '{"n": 1.50}'::jsonb doc, '\\x00ff'::bytea photo,
    array[['a,"b"', null], ['NULL', '\\']] grid, array[1.10, 2] prices, null::text nothing`);
  const [row] = (await tableIn(await sessionAt(database.source), 't')).rows;
  expect([row.exact.scale, row.due.kind]).toEqual([2, 'date']);
  expect(JSON.parse(JSON.stringify({ ...row, big: String(row.big), photo: [...row.photo] }))).toEqual({
    exact: '12345678901234567890.50',
    big: '9007199254740993',
    single: 9.8,
    cash: '-1234.50',
    due: '2026-03-04',
    local: '2026-03-29 02:30:00.123456',
    instant: '2026-03-05 00:30:00+01',
    paid: false,
    code: 'ab',
    doc: { n: '1.50' },
    photo: [0, 255],
    grid: [
      ['a,"b"', null],
      ['NULL', '\\'],
    ],
    prices: ['1.10', '2'],
    nothing: null,
  });
});

test('other schemas, odd names and odd key types work', async () => {
  const id = '0a1b2c3d-0000-4000-8000-000000000001';
  const database = await server.create(`create schema sales; create type state as enum ('open', 'paid');
    create table sales."Odd ""name""" as select '${id}'::uuid id, 'paid'::state state, generate_series(1, 25000) n`);
  const session = await sessionAt(database.source);
  const count = async (where, key) =>
    (await related(session.relation(source('S', { from: 'sales.Odd "name"', where })), [key])).length;
  expect([await count('id = %P.K%', id), await count('id = %P.K%', 'x')]).toEqual([25_000, 0]);
  expect([await count('state = %P.K%', 'paid'), await count('state = %P.K%', 'x')]).toEqual([25_000, 0]);
});

test('casts, slices and dollar quotes are not parameters', async () => {
  const { source: url } = await server.create('select 1');
  expect(
    await queryOnce(url, `select 1::text a, (array[1,2,3])[2:n] b, $q$:x ; '$q$ c from (select 2 n) s`),
  ).toEqual([{ a: '1', b: '2', c: ":x ; '" }]);
});

test('TLS follows the options and variables of libpq', async () => {
  const { source: url } = await server.create('select 1');
  const usesTls = async (address) =>
    (await queryOnce(address, 'select ssl from pg_stat_ssl where pid = pg_backend_pid()'))[0].ssl;
  expect([await usesTls(`${url}?sslmode=disable`), await usesTls(`${url}?sslmode=require`)]).toEqual([
    'false',
    'true',
  ]);
  expect((await failureOf(usesTls(`${url}?sslmode=verify-full`))).hint).toContain('sslrootcert');
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('PGSSLMODE', 'verify-ca');
  vi.stubEnv('PGSSLROOTCERT', server.certificate);
  expect(await usesTls(url)).toBe('true');
});
