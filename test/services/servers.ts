import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  chownSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { Redis } from 'ioredis';
import mysql from 'mysql2/promise';
import pg from 'pg';

export const PASSWORD = 'p@ss/w0rd#1';
const START_ATTEMPTS = 300;
/** PostgreSQL refuses to run as root, so both servers then run as `nobody`. */
const ACCOUNT = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};

export function program(name, debianPackage) {
  const versions = existsSync('/usr/lib/postgresql')
    ? readdirSync('/usr/lib/postgresql').sort().reverse()
    : [];
  const folders = [
    ...versions.map((version) => `/usr/lib/postgresql/${version}/bin`),
    ...process.env.PATH.split(delimiter),
    '/usr/sbin',
  ];
  const path = folders.map((folder) => join(folder, name)).find((candidate) => existsSync(candidate));
  if (!path) throw new Error(`${name} is missing. Install the package ${debianPackage}.`);
  return path;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A folder for one server, with a self-signed certificate for localhost. */
function serverFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'fanfold-server-'));
  if (ACCOUNT.uid) chownSync(folder, ACCOUNT.uid, ACCOUNT.gid);
  const run = (path, args) => execFileSync(path, args, { ...ACCOUNT, cwd: folder, stdio: 'pipe' });
  const request =
    'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost -keyout key.pem -out cert.pem';
  run(program('openssl', 'openssl'), request.split(' '));
  chmodSync(join(folder, 'key.pem'), 0o600);
  return { folder, run, certificate: join(folder, 'cert.pem'), key: join(folder, 'key.pem') };
}

async function launch(path, args, folder, stopSignal, connect) {
  const child = spawn(path, args, { ...ACCOUNT, cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(child, 'exit');
  let log = '';
  child.stderr.on('data', (text) => (log = (log + text).slice(-4000)));
  const stop = async () => {
    child.kill(stopSignal);
    await exited;
    rmSync(folder, { recursive: true, force: true });
  };
  for (let attempt = 0; attempt < START_ATTEMPTS && child.exitCode === null; attempt++) {
    const client = await connect().catch(() => pause(100));
    if (client) return client.end().then(() => stop);
  }
  await stop();
  throw new Error(`${path} did not start:\n${log}`);
}

/** `create` makes a new database from SQL, and gives its URL and a way to run more SQL in it. */
function serverOf(scheme, user, port, execute, rest) {
  let count = 0;
  async function create(sql) {
    const name = `test${++count}`;
    await execute(undefined, `create database ${name}`);
    await execute(name, sql);
    const source = `${scheme}://${user}:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/${name}`;
    return { source, name, write: (change) => execute(name, change) };
  }
  return { create, ...rest };
}

/** `rules` are lines of pg_hba.conf, which come before the usual ones. */
export async function startPostgres({ tls = true, standby = false, rules = [] } = {}) {
  const [initdb, postgres] = ['initdb', 'postgres'].map((name) => program(name, 'postgresql'));
  const { folder, run, certificate, key } = serverFolder();
  const port = await freePort();
  writeFileSync(join(folder, 'password'), PASSWORD, { mode: 0o644 });
  run(initdb, '-D data -U tester --pwfile password -A scram-sha-256 -E UTF8 --locale C --no-sync'.split(' '));
  const hba = join(folder, 'data/pg_hba.conf');
  writeFileSync(hba, [...rules, readFileSync(hba, 'utf8')].join('\n'));
  if (standby) run(program('touch', 'coreutils'), ['data/standby.signal']);
  const settings = {
    listen_addresses: '127.0.0.1',
    port,
    unix_socket_directories: folder,
    fsync: 'off',
    ssl: tls ? 'on' : 'off',
    ssl_ca_file: certificate,
    ssl_cert_file: certificate,
    ssl_key_file: key,
    // Unusual on purpose: values must not depend on the server's setup.
    datestyle: 'German',
    bytea_output: 'escape',
    timezone: 'Europe/Berlin',
    logging_collector: 'on',
    log_filename: 'server.log',
  };
  const connect = async (database = 'postgres') => {
    const client = new pg.Client({ host: '127.0.0.1', port, user: 'tester', password: PASSWORD, database });
    await client.connect();
    return client;
  };
  const args = ['-D', 'data', ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`)];
  const stop = await launch(postgres, args, folder, 'SIGINT', connect);
  const execute = async (database, sql) => {
    const client = await connect(database);
    return (await client.query(sql).finally(() => client.end())).rows;
  };
  const log = () => readFileSync(join(folder, 'data/log/server.log'), 'utf8');
  return serverOf('postgres', 'tester', port, execute, { stop, certificate, key, log, port, folder });
}

export async function startMariadb({ tls = true } = {}) {
  const [install, mariadbd] = ['mariadb-install-db', 'mariadbd'].map((name) =>
    program(name, 'mariadb-server'),
  );
  const { folder, run, certificate, key } = serverFolder();
  const port = await freePort();
  const shared = ['--no-defaults', `--datadir=${folder}/data`, '--innodb-log-file-size=8M'];
  run(install, [...shared, '--skip-test-db', '--skip-name-resolve']);
  const setup = `create user tester identified by '${PASSWORD}';\ngrant all on *.* to tester with grant option;\n`;
  writeFileSync(join(folder, 'setup.sql'), setup, { mode: 0o644 });
  const settings = {
    'bind-address': '127.0.0.1',
    port,
    socket: join(folder, 'socket'),
    'init-file': join(folder, 'setup.sql'),
    'character-set-server': 'utf8mb4',
    'innodb-flush-log-at-trx-commit': 0,
    ...(tls && { 'ssl-cert': certificate, 'ssl-key': key }),
  };
  const connect = (database) =>
    mysql.createConnection({
      host: '127.0.0.1',
      port,
      user: 'tester',
      password: PASSWORD,
      database,
      multipleStatements: true,
    });
  const args = [
    ...shared,
    '--skip-name-resolve',
    ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`),
  ];
  const stop = await launch(mariadbd, args, folder, 'SIGKILL', connect);
  const execute = async (database, sql) => {
    const client = await connect(database);
    return (await client.query(sql).finally(() => client.end()))[0];
  };
  return serverOf('mysql', 'tester', port, execute, { stop, certificate, port, socket: settings.socket });
}

export async function startRedis() {
  const { folder } = serverFolder();
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const connect = async () => {
    const client = new Redis(url, { lazyConnect: true, retryStrategy: null }).on('error', () => undefined);
    await client.connect();
    return { end: () => client.quit() };
  };
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', ''];
  return {
    url,
    stop: await launch(program('redis-server', 'redis-server'), args, folder, 'SIGTERM', connect),
  };
}
