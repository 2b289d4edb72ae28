import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect, promisify } from 'node:util';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { failureOf, printed, related, rowsOf, sessionAt, source, tableIn } from '../data/support.js';
import { queryOnce } from './server-cases.js';
import { PASSWORD, program, startPostgres } from './servers.js';

const RULES = [
  'hostnossl all tls_only all reject',
  'hostssl all plain_only all reject',
  'host all clear all password',
  'host all trusted all trust',
  'host all kerberos all gss',
  'hostssl all localhost all cert',
];
const STATE = `select concat_ws(' ', current_user, current_database(), inet_server_port(), ssl, client_dn, version,
  current_setting('timezone'), current_setting('search_path'), current_setting('geqo'), '01/02/2026'::date - date '2026-01-01',
  nullif(nullif(current_setting('application_name'), 'psql'), 'fanfold')) as state
  from pg_stat_ssl where pid = pg_backend_pid()`;

let main, standby, silent, database, home, values;

beforeAll(async () => {
  main = await startPostgres({ rules: RULES });
  standby = await startPostgres({ tls: false, standby: true });
  silent = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
  await once(silent, 'listening');
  const roles = ['tls_only', 'plain_only', 'clear', 'trusted', 'kerberos', 'localhost', 'clerk'];
  database = await main.create(`${roles.map((role) => `create user ${role} password '${PASSWORD}';`).join('')}
    create schema "Sales"; create table "Sales".t as select 'sales' as name; create table t as select 'public' as name;
    create table staff (id integer primary key, name text, salary integer); create table closed (id integer);
    insert into staff values (2, 'Ann', 10), (1, 'Bo', 20); create table keyless as table staff;
    grant select (id, name) on staff to clerk; grant select (name) on keyless to clerk`);
  home = mkdtempSync(join(tmpdir(), 'fanfold-home-'));
  const file = (name, text, mode = 0o600) => writeFileSync(join(home, name), text, { mode });
  file(
    'passwords',
    `# comment\nother:*:*:*:wrong\n127.0.0.1:${main.port}:*:tester:${PASSWORD}\n*:*:*:*:wrong\n`,
  );
  copyFileSync(join(home, 'passwords'), join(home, 'open'));
  chmodSync(join(home, 'open'), 0o644);
  file('.pg_service.conf', `[shop]\nhost=127.0.0.1\nport=${main.port}\ndbname=test1\nsslmode=disable\n`);
  file('key.pem', readFileSync(main.key));
  const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd: home, stdio: 'pipe' });
  openssl('pkey -in key.pem -aes256 -passout pass:hunter2 -out locked.pem');
  file('index', '');
  file('ca.conf', `[ca]\ndefault_ca=own\n[own]\ndatabase=index\ndefault_md=sha256\ndefault_crl_days=1\n`);
  const ca = `ca -config ca.conf -keyfile key.pem -cert ${main.certificate}`;
  openssl(`${ca} -gencrl -out empty.crl`);
  openssl(`${ca} -revoke ${main.certificate}`);
  openssl(`${ca} -gencrl -out revoked.crl`);
  mkdirSync(join(home, 'other/.postgresql'), { recursive: true });
  copyFileSync(standby.certificate, join(home, 'other/.postgresql/root.crt'));
  mkdirSync(join(home, 'broken/.postgresql'), { recursive: true });
  for (const name of ['crt', 'key']) file(`broken/.postgresql/postgresql.${name}`, 'not PEM');
  values = {
    MAIN: `127.0.0.1:${main.port}`,
    STANDBY: `127.0.0.1:${standby.port}`,
    SILENT: `127.0.0.1:${silent.address().port}`,
    GONE: `${encodeURIComponent(home)}:${main.port}`,
    PORT: main.port,
    SOCKET: main.folder,
    CERT: main.certificate,
    OTHER: standby.certificate,
    HOME: home,
  };
}, 120_000);

afterAll(async () => {
  silent?.close();
  await Promise.all([main?.stop(), standby?.stop()]);
  if (home) rmSync(home, { recursive: true });
});

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (name.startsWith('PG')) vi.stubEnv(name, undefined);
  for (const name of ['HOME', 'PGSYSCONFDIR']) vi.stubEnv(name, home);
  vi.stubEnv('PGUSER', 'tester');
  vi.stubEnv('PGPASSWORD', PASSWORD);
});
afterEach(() => void vi.unstubAllEnvs());

/** A case is variables, then a URL without its scheme. Options alone are for the main server. */
function urlOf(line) {
  const words = line.replace(/\$([A-Z]+)/g, (_, name) => values[name]).split(' ');
  const address = words.pop();
  for (const word of words) vi.stubEnv(...word.split(/=(.*)/, 2));
  return `postgres://${address.startsWith('?') ? `${values.MAIN}/postgres` : ''}${address}`;
}

const psql = (url) => promisify(execFile)(program('psql', 'postgresql-client'), ['-XwAt', '-c', STATE, url]);
const stateAt = async (url) => (await queryOnce(url, STATE))[0].state;

test.each([
  '?',
  ...['disable', 'allow', 'prefer', 'require'].map((mode) => `?sslmode=${mode}`),
  'tls_only@$MAIN/postgres?sslmode=allow',
  'plain_only@$MAIN/postgres?sslmode=prefer',
  '$STANDBY/postgres?sslmode=prefer',
  '?sslmode=prefer&sslrootcert=$OTHER',
  'HOME=$HOME/broken ?',
  '?sslmode=require&sslrootcert=$CERT',
  '?sslmode=verify-ca&sslrootcert=$CERT&sslcrl=$HOME/empty.crl',
  '?host=localhost&hostaddr=127.0.0.1&sslmode=verify-full&sslrootcert=$CERT&sslsni=0',
  '?sslmode=disable&sslmode=require',
  '?requiressl=1&ssl_max_protocol_version=TLSv1.2',
  '?user=localhost&sslcert=$CERT&sslkey=$HOME/locked.pem&sslpassword=hunter2',
  '?channel_binding=require&gssencmode=disable',
  '?channel_binding=disable&gssencmode=prefer&keepalives=1&keepalives_idle=30&connect_timeout=0',
  '?user=clear',
  'PGPASSWORD= ?user=trusted',
  '?dbname=test1',
  'PGDATABASE=postgres PGSSLMODE=require ?service=shop',
  'PGDATABASE=postgres PGSERVICE=shop $MAIN?sslmode=require',
  'PGHOST=127.0.0.1 PGPORT=$PORT PGDATABASE=test1 /',
  'PGPASSWORD= ?passfile=$HOME/passwords',
  'PGPASSWORD= PGPASSFILE=$HOME/passwords ?',
  'PGTZ=Asia/Tokyo PGDATESTYLE=ISO,DMY PGGEQO=off PGAPPNAME=bills ?options=-c%20timezone%3DUTC',
  'PGOPTIONS=--search_path=a ?application_name=a+b%20c&client_encoding=latin1',
  'PGOPTIONS=--search_path=a ?options=',
  '?host=$SOCKET&sslmode=require',
  '$GONE,$MAIN/postgres',
  '$SILENT,$MAIN/postgres?connect_timeout=2',
  ...['any', 'read-write', 'primary'].map((kind) => `$STANDBY,$MAIN/postgres?target_session_attrs=${kind}`),
  ...['read-only', 'standby', 'prefer-standby'].map(
    (kind) => `$MAIN,$STANDBY/postgres?target_session_attrs=${kind}`,
  ),
  '?target_session_attrs=prefer-standby',
])('%s connects as psql does', async (line) => {
  const url = urlOf(line);
  expect(await stateAt(url)).toBe((await psql(url)).stdout.trim());
});

test.each([
  ['?sslMode=require', 'sslmode'],
  ['?connect_timeout=abc', 'connect_timeout'],
  ['?gssencmode=require', 'gssencmode'],
  ['$STANDBY/postgres?sslmode=require', 'sslmode=prefer'],
  ['tls_only@$MAIN/postgres?sslmode=disable', 'sslmode'],
  ['?sslmode=require&sslrootcert=$OTHER', 'sslrootcert'],
  ['HOME=$HOME/other ?sslmode=require', 'sslrootcert'],
  ['?sslmode=verify-ca', 'sslrootcert'],
  ['?sslmode=verify-full&sslrootcert=$CERT', 'verify-ca'],
  ['?sslmode=verify-ca&sslrootcert=$CERT&sslcrl=$HOME/revoked.crl', 'sslcrl'],
  [
    '?user=localhost&sslmode=require&sslcert=$CERT&sslkey=$HOME/locked.pem&sslpassword=hunter3',
    'sslpassword',
  ],
  ['?channel_binding=require&sslmode=disable', 'channel_binding'],
  ['?channel_binding=require&user=clear', 'channel_binding'],
  ['PGCHANNELBINDING=require ?user=trusted', 'channel_binding'],
  ['?user=kerberos', 'Kerberos'],
  ['?target_session_attrs=standby', 'target_session_attrs'],
  ['$STANDBY/postgres?target_session_attrs=read-write', 'target_session_attrs'],
  ['$STANDBY,$MAIN/test1', 'name of the database'],
  ['$SILENT/postgres?connect_timeout=2', 'connect_timeout'],
  ['PGPASSWORD= ?', 'PGPASSWORD'],
  ['PGPASSWORD= ?user=clear', 'PGPASSWORD'],
  ['PGPASSWORD=hunter3 ?user=tls_only', 'PGPASSWORD'],
  ['PGPASSWORD= ?passfile=$HOME/open', 'chmod 600'],
  ['$MAIN/postgres&password=hunter3', 'Options follow'],
  ['?service=shp', 'shop'],
  ['?options=-c%20bogus%3D1', 'PGOPTIONS'],
  ['PGTZ=Mars/Base ?', 'PGTZ'],
  ['?client_encoding=klingon', 'client_encoding'],
])('%s fails as psql does, and points to %s', async (line, word) => {
  const url = urlOf(line);
  await expect(psql(url)).rejects.toMatchObject({ code: 2 });
  const error = await failureOf(stateAt(url));
  expect(error.hint).toBeTruthy();
  expect(error.message + error.hint).toContain(word);
  expect(inspect(error, { depth: 9 })).not.toMatch(/hunter|w0rd/);
});

test('sslrootcert=system trusts what the system does', async () => {
  const url = urlOf('?host=localhost&hostaddr=127.0.0.1&sslrootcert=system');
  expect((await failureOf(stateAt(url))).message).toContain('self-signed');
  vi.stubEnv('SSL_CERT_FILE', main.certificate);
  expect(await stateAt(url)).toContain('TLS');
});

test('require_auth rules out the other methods', async () => {
  expect(await stateAt(urlOf('?require_auth=scram-sha-256'))).toContain('tester');
  for (const line of ['?user=clear&require_auth=!password', '?user=trusted&require_auth=md5,password'])
    expect((await failureOf(stateAt(urlOf(line)))).message).toContain('require_auth');
});

test("other tools' options choose the schema and limit a statement", async () => {
  const nameAt = async (options) =>
    (await rowsOf(await tableIn(await sessionAt(`${database.source}?${options}`), 't')))[0].name;
  expect(await nameAt('schema=public&pgbouncer=true&connection_limit=1')).toBe('public');
  for (const options of [
    'schema=Sales',
    'currentSchema=%22Sales%22,public',
    'options=-c+search_path%3D%22Sales%22',
  ])
    expect(await nameAt(options)).toBe('sales');
  expect((await failureOf(nameAt('schema=slaes'))).message).toContain('names no schema');
  const slow = queryOnce(urlOf('?statement_timeout=1000'), 'select pg_sleep(30)');
  expect((await failureOf(slow)).message).toContain('statement timeout');
});

test('a role with grants on some columns reads those', async () => {
  const session = await sessionAt(urlOf('clerk@$MAIN/test1'));
  const rows = async (name) => printed(await rowsOf(await tableIn(session, name)));
  expect(await rows('staff')).toEqual([
    { id: '1', name: 'Bo' },
    { id: '2', name: 'Ann' },
  ]);
  expect(await rows('keyless')).toEqual([{ name: 'Ann' }, { name: 'Bo' }]);
  const child = session.relation(source('S', { from: 'staff', where: 'id = %P.K%' }));
  expect(printed(await related(child, [2]))).toEqual([{ id: '2', name: 'Ann' }]);
  expect((await failureOf(rows('closed'))).hint).toContain('Grant');
});
