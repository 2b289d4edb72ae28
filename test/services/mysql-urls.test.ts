import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { failureOf, printed, rowsOf, sessionAt, tableIn } from '../data/support.js';
import { queryOnce } from './server-cases.js';
import { PASSWORD, startMariadb } from './servers.js';

let main, plain, url, plainUrl;

beforeAll(async () => {
  main = await startMariadb();
  plain = await startMariadb({ tls: false });
  url = (
    await main.create(`create table staff (id integer primary key, name text, salary integer);
      insert into staff values (2, 'Ann 😀', 10), (1, 'Bo', 20); create table other (id integer primary key, name text);
      insert into other select id, name from staff; create user clerk identified by '${PASSWORD}';
      grant select (id, name), update (salary) on staff to clerk; grant select (name) on other to clerk`)
  ).source;
  plainUrl = (await plain.create('select 1')).source;
}, 120_000);
afterAll(() => Promise.all([main?.stop(), plain?.stop()]));
afterEach(() => void vi.unstubAllEnvs());

const valueAt = async (address, sql) => (await queryOnce(address, `select (${sql}) as value`))[0].value;
const status = (address, name) =>
  valueAt(
    address,
    `select variable_value from information_schema.session_status where variable_name = '${name}'`,
  );
const tlsAt = (address) => status(address, 'Ssl_version');

test('ssl-mode=PREFERRED, the default, uses TLS where the server has it', async () => {
  for (const options of ['', '?ssl-mode=PREFERRED'])
    expect([await tlsAt(url + options), await tlsAt(plainUrl + options)]).toEqual(['TLSv1.3', '']);
  for (const options of ['?ssl-mode=REQUIRED', '?ssl=true'])
    expect((await failureOf(tlsAt(plainUrl + options))).hint).toContain('ssl-mode=preferred');
});

test('a certificate authority that is named is checked', async () => {
  const named = `${url.replace('127.0.0.1', 'localhost')}?ssl-verify-server-cert`;
  expect(await tlsAt(`${named}&ssl-ca=${main.certificate}`)).toBe('TLSv1.3');
  for (const mode of ['preferred', 'required', 'verify_ca'])
    expect((await failureOf(tlsAt(`${url}?ssl-mode=${mode}&ssl-ca=${plain.certificate}`))).hint).toContain(
      'ssl-ca',
    );
});

test('the options of the client reach the session', async () => {
  const cipher = 'ECDHE-RSA-AES128-GCM-SHA256';
  expect(await status(`${url}?tls-version=TLSv1.2&ssl-cipher=${cipher}`, 'Ssl_cipher')).toBe(cipher);
  expect(await status(`${url}?compress`, 'Compression')).toBe('ON');
  expect(await valueAt(`${url}?database=mysql`, 'database()')).toBe('mysql');
  expect(await valueAt(`${url}?init-command=SET time_zone='%2B09:00'`, '@@time_zone')).toBe('+09:00');
  expect(await valueAt(`${url}?charset=utf8`, 'select name from staff where id = 2')).toBe('Ann 😀');
  expect(await valueAt(`${url}?socket=${main.socket}`, 'user()')).toBe('tester@localhost');
});

test('init-command cannot write', async () => {
  expect((await failureOf(sessionAt(`${url}?init-command=delete from staff`))).message).toContain(
    'READ ONLY',
  );
});

test('no password gives a hint', async () => {
  vi.stubEnv('MYSQL_PWD', undefined);
  expect((await failureOf(sessionAt(url.replace(/:[^:]*@/, '@')))).hint).toContain('MYSQL_PWD');
});

test('a user with grants on some columns reads those', async () => {
  const session = await sessionAt(url.replace('tester', 'clerk'));
  const rows = async (name) => printed(await rowsOf(await tableIn(session, name)));
  expect((await rows('staff')).toSorted((left, right) => left.id - right.id)).toEqual([
    { id: '1', name: 'Bo' },
    { id: '2', name: 'Ann 😀' },
  ]);
  expect(await rows('other')).toEqual([{ name: 'Ann 😀' }, { name: 'Bo' }]);
});
