import { join } from 'node:path';
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { mysqlOptions } from '../../../src/data/sql/mysql/options.js';
import { postgresOptions } from '../../../src/data/sql/postgres/options.js';
import { passwordIn } from '../../../src/data/sql/postgres/password.js';
import { failureOf, fileWith, folderWith } from '../support.js';

// Only parsing is tested here: nothing connects.
const postgres = (rest, env = {}) => postgresOptions(`postgres://${rest}`, { USER: 'me', ...env });
const mysql = (rest, env = {}) => mysqlOptions(`mysql://${rest}`, { USER: 'me', ...env });

async function expectRefusal(work, word) {
  const error = await failureOf(work);
  expect(error.hint).toBeTruthy();
  expect(error.message + error.hint).toContain(word);
  expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
}

describe('PostgreSQL', () => {
  test.each([
    ['', 'localhost 5432'],
    ['[::1]:6000/d', '::1 6000'],
    ['a:1,[::1],c:3/d', 'a 1, ::1 5432, c 3'],
    ['/d?host=a,b&port=7', 'a 7, b 7'],
    ['a:1/d?host=b&port=2', 'b 2'],
    ['u@%2Frun%2Fpg:7/d', '/run/pg 7'],
    ['u@/d?host=/run/pg', '/run/pg 5432'],
  ])('%s names the servers %s', async (rest, servers) => {
    expect((await postgres(rest)).servers.map(({ host, port }) => `${host} ${port}`).join(', ')).toBe(
      servers,
    );
  });

  test.each([
    ['h', { user: 'me', database: 'me', password: undefined }],
    ['a%40b:p%2Fq%3F@h/my%20d%23', { user: 'a@b', password: 'p/q?', database: 'my d#' }],
    ['u:a@b#c?d:50%@h/d', { user: 'u', password: 'a@b#c?d:50%', database: 'd' }],
    ['h:1/d?user=a@b&password=c+d&dbname=e', { user: 'a@b', password: 'c+d', database: 'e' }],
    ['h?user=a@b', { user: 'a@b', servers: [{ host: 'h' }] }],
    ['h/d#1?sslmode=require', { database: 'd#1', tls: { mode: 'require' } }],
    ['h/d?options=-c+a%3Db+-c+c=d', { driver: { options: '-c a=b -c c=d' } }],
    ['h/d?options=--timezone=Etc/GMT+1', { driver: { options: '--timezone=Etc/GMT+1' } }],
    [
      'h/d?connect_timeout=9999999999&keepalives=0',
      { driver: { connectionTimeoutMillis: 2 ** 31 - 1, keepAlive: false } },
    ],
    ['h/d?require_auth=!none,!password,!md5,!gss,!sspi,!oauth', { authMethods: ['scram-sha-256'] }],
  ])('%s is read', async (rest, options) => {
    expect(await postgres(rest)).toMatchObject(options);
  });

  test.each([
    ['', {}, 'prefer'],
    ['', { PGREQUIRESSL: '1' }, 'require'],
    ['', { PGREQUIRESSL: '1', PGSSLMODE: 'allow' }, 'allow'],
    ['sslmode=require&sslmode=disable', {}, 'disable'],
    ['ssl=true', { PGSSLMODE: 'disable' }, 'verify-full'],
    ['ssl=true&sslmode=prefer', {}, 'require'],
    ['ssl=0', {}, 'disable'],
    ['sslmode=no-verify', {}, 'require'],
    ['sslmode=require&uselibpqcompat=false', {}, 'verify-full'],
    ['sslrootcert=system', {}, 'verify-full'],
    ['sslcert=me.pem', {}, 'require'],
  ])('?%s with %j is sslmode=%s', async (options, env, mode) => {
    expect((await postgres(`h/d?${options}`, env)).tls.mode).toBe(mode);
  });

  test.each([
    ['sslMode=require', '"sslmode"'],
    ['password=hunter2&ssl-mode=require', '"sslmode"'],
    ['sslmode', 'sslmode=VALUE'],
    ['sslmode=', 'sslmode'],
    ['sslmode=required', 'verify-full'],
    ['sslmode=require;password=hunter2', 'sslmode'],
    ['password=a&hunter2=b', 'Percent-encode'],
    ['ssl=true&sslmode=disable', 'contradicts'],
    ['sslrootcert=system&sslmode=require', 'verify-full'],
    ['sslnegotiation=direct&sslmode=prefer', 'sslnegotiation'],
    ['ssl_max_protocol_version=TLSv1.1', 'ssl_min_protocol_version'],
    ['sslcertmode=require', 'sslcertmode'],
    ['channel_binding=yes', 'channel_binding'],
    ['gssencmode=require', 'Kerberos'],
    ['target_session_attrs=master', 'primary'],
    ['targetServerType=primary', 'target_session_attrs'],
    ['require_auth=md5,!none', 'require_auth'],
    ['connect_timeout=abc', 'connect_timeout'],
    ['keepalives_count=many', 'keepalives_count'],
    ['port=70000', '65535'],
    ['port=1,2', 'each host'],
    ['hostaddr=name', 'IP address'],
    ['host=/run/pg&requirepeer=postgres', 'requirepeer'],
    ['replication=database', 'replication'],
    ['database=other', 'dbname'],
    ['schema=a&currentSchema=b', 'contradicts'],
    ['constructor=1', 'constructor'],
    ['dbname=a%00b', 'not valid'],
  ])('?%s is refused', (options, word) => expectRefusal(postgres(`u@h/d?${options}`), word));

  test.each([
    'u:hunter2/x@h/d',
    'u:1/hunter2@h/d',
    'u:1/x?hunter2=y@h/d',
    'u:hunter2?a=b@h/d',
    'u:hunter2',
    '::1/d',
  ])('%s is refused without its password', (rest) => expectRefusal(postgres(rest), 'Percent-encode'));

  test('a bad variable is named, unless the URL replaces it', async () => {
    await expectRefusal(postgres('h/d', { PGSSLMODE: 'on' }), 'PGSSLMODE');
    expect((await postgres('h/d?sslmode=allow', { PGSSLMODE: 'on' })).tls.mode).toBe('allow');
  });

  test('the URL comes before its service, and the service before the environment', async () => {
    const folder = folderWith({
      '.pg_service.conf': '# note\n[a]\nhost=own\nport=2\nport=3\n\n[bad]\npassword = hunter2\n',
      'pg_service.conf': '[a]\nuser=system\n[b]\nhost=system\n',
    });
    const env = {
      PGSERVICEFILE: join(folder, '.pg_service.conf'),
      PGSYSCONFDIR: folder,
      PGHOST: 'env',
      PGUSER: 'env',
    };
    expect(await postgres('?service=a', env)).toMatchObject({
      servers: [{ host: 'own', port: 2 }],
      user: 'env',
    });
    expect((await postgres('url?service=a', env)).servers).toMatchObject([{ host: 'url', port: 2 }]);
    expect((await postgres('', { ...env, PGSERVICE: 'b' })).servers[0].host).toBe('system');
    await expectRefusal(postgres('?service=bad', env), 'Line 8');
    await expectRefusal(postgres('?service=none', env), 'No such service');
    await expectRefusal(
      postgres('?service=b', { ...env, PGSERVICEFILE: join(folder, 'gone') }),
      'PGSERVICEFILE',
    );
  });

  test('a password file has wildcards and escapes', () => {
    const text = '#h:1:d:u:no\r\n\\:\\:1:1:*:u:a\\:b\\\\\r\nlocalhost:*:d:*:socket\r\n\\*:1:d:u:no';
    const found = (host) => passwordIn(text, { host, port: 1 }, 'd', 'u');
    expect(['::1', '/run/postgresql', 'h'].map(found)).toEqual(['a:b\\', 'socket', undefined]);
  });
});

describe('MySQL', () => {
  test.each([
    ['u:p%40@[::1]:7/d', {}, { user: 'u', password: 'p@', host: '::1', port: 7, database: 'd' }],
    [
      '/d',
      { MYSQL_HOST: 'h', MYSQL_TCP_PORT: '7', MYSQL_PWD: 'p' },
      { host: 'h', port: 7, password: 'p', user: 'me' },
    ],
    ['u@/d', { MYSQL_UNIX_PORT: '/s' }, { socketPath: '/s', ssl: undefined }],
    ['u@/d?protocol=TCP', { MYSQL_UNIX_PORT: '/s' }, { socketPath: undefined }],
    ['u@h/d?user=v&database=e&connectTimeout=2', {}, { user: 'v', database: 'e', connectTimeout: 2000 }],
    ['h/d?sslMode=VERIFY_IDENTITY', {}, { ssl: { rejectUnauthorized: true, verifyIdentity: true } }],
    ['h/d?ssl=false&charset=UTF8MB4', {}, { ssl: undefined, charset: 'utf8mb4_general_ci' }],
    ['h/d', { LIBMYSQL_ENABLE_CLEARTEXT_PLUGIN: '1' }, { enableCleartextPlugin: true }],
  ])('%s with %j is read', async (rest, env, driver) => {
    expect((await mysql(rest, env)).driver).toMatchObject(driver);
  });

  test.each([
    ['h/d?ssl-mode=prefer', 'preferred'],
    ['h/d?ssl-mode=required&ssl=0', 'contradicts'],
    ['h/d?ssl-mode=required&ssl-verify-server-cert', 'contradicts'],
    ['h/d?ssl={"rejectUnauthorized":true}', 'ssl-mode'],
    ['h/d?useSSL=true', 'ssl-mode'],
    ['h/d?serverTimezone=UTC', 'init-command'],
    ['h/d?charset=latin1', 'utf8mb4'],
    ['h/d?connect-timeout=abc', 'connect-timeout'],
    ['h/d?tls-version=1.2', 'TLSv1.2'],
    ['h/d?socket=/s', 'another host'],
    ['h/d?protocol=socket', 'socket=PATH'],
    ['u:hunter2@a,b/d', 'several hosts'],
    ['u:hunter2@h', '/NAME'],
  ])('%s is refused', (rest, word) => expectRefusal(mysql(rest), word));

  test('an option file comes after the URL and before the environment', async () => {
    const folder = folderWith({
      'my.cnf': `[mysqld]\nport=1\n[client]\nuser = ann # note\npassword="a#b\\sc"\nsocket=/s\npager=less\n[client_eu]\ndatabase=eu\n`,
    });
    const env = { HOME: folder, MYSQL_HOME: folder, MYSQL_PWD: 'env', MYSQL_GROUP_SUFFIX: '_eu' };
    expect((await mysql('', env)).driver).toMatchObject({
      user: 'ann',
      password: 'a#b c',
      socketPath: '/s',
      port: 3306,
      database: 'eu',
    });
    const named = await mysql(`bo@h/d?defaults-file=${join(folder, 'my.cnf')}`);
    expect(named.driver).toMatchObject({ user: 'bo', password: 'a#b c', socketPath: undefined });
    await expectRefusal(mysql(`h/d?defaults-file=${fileWith('a.cnf', '[client]\nssl-fp=ab')}`), 'ssl-fp');
    await expectRefusal(mysql(`h/d?defaults-file=${fileWith('a.cnf', '!include b.cnf')}`), '!include');
  });
});
