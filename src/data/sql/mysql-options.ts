import { readFile } from 'node:fs/promises';
import type { ConnectionOptions, SslOptions } from 'mysql2';
import { FanfoldError, readError, suggest } from '../../model/diagnostics.js';
import { looseName } from '../../model/names.js';
import { decodePart } from './address.js';

const OPTIONS = [
  'socket',
  'user',
  'password',
  'connect-timeout',
  'ssl-mode',
  'ssl-ca',
  'ssl-cert',
  'ssl-key',
];
const MODES = ['disabled', 'required', 'verify-ca', 'verify-identity'];
const CONNECT_SECONDS = 30;

function choose(what: string, given: string, known: readonly string[]): string {
  const found = known.find((name) => looseName(name) === looseName(given));
  if (found !== undefined) return found;
  throw new FanfoldError('usage', `The database URL has an unknown ${what}, "${given}".`, {
    hint: suggest(given, known),
  });
}

async function tlsOptions(options: ReadonlyMap<string, string>): Promise<SslOptions | undefined> {
  const read = async (name: string): Promise<string | undefined> => {
    const path = options.get(name);
    if (path === undefined) return undefined;
    return readFile(path, 'utf8').catch((cause: unknown) => {
      throw readError(`the ${name} file`, path, cause);
    });
  };
  const implied = options.has('ssl-ca') ? 'verify-ca' : options.has('ssl-cert') ? 'required' : 'disabled';
  const mode = choose('ssl-mode', options.get('ssl-mode') ?? implied, MODES);
  if (mode === 'disabled') return undefined;
  return {
    ca: await read('ssl-ca'),
    cert: await read('ssl-cert'),
    key: await read('ssl-key'),
    rejectUnauthorized: mode !== 'required',
    verifyIdentity: mode === 'verify-identity',
  };
}

/** The options and variables of the `mysql` client. The driver's own are not passed on: they could change values. */
export async function connectionOptions(url: URL): Promise<ConnectionOptions> {
  const options = new Map(
    [...url.searchParams].map(([name, value]) => [choose('option', name, OPTIONS), value]),
  );
  const { MYSQL_HOST, MYSQL_TCP_PORT, MYSQL_UNIX_PORT, MYSQL_PWD, USER } = process.env;
  const host = url.hostname.replace(/^\[|\]$/g, '') || MYSQL_HOST || 'localhost';
  const database = decodePart(url.pathname.slice(1));
  if (database === '') {
    throw new FanfoldError('usage', 'The database URL names no database.', { hint: 'End it with /NAME.' });
  }
  const ssl = await tlsOptions(options);
  if (ssl?.verifyIdentity && /^[\d.]+$|:/.test(host)) {
    throw new FanfoldError('usage', 'ssl-mode=verify-identity needs a host name, not an address.', {
      hint: 'Use the name in the certificate, or ssl-mode=verify-ca.',
    });
  }
  return {
    host,
    port: Number(url.port || MYSQL_TCP_PORT || 3306),
    socketPath: options.get('socket') ?? (host === 'localhost' && !url.port ? MYSQL_UNIX_PORT : undefined),
    user: decodePart(url.username) || (options.get('user') ?? USER),
    password: decodePart(url.password) || (options.get('password') ?? MYSQL_PWD),
    database,
    ssl,
    connectTimeout: 1000 * Number(options.get('connect-timeout') ?? CONNECT_SECONDS),
    charset: 'utf8mb4_general_ci',
    rowsAsArray: true,
    dateStrings: true,
    jsonStrings: true,
    supportBigNumbers: true,
    bigNumberStrings: true,
    maxPreparedStatements: 100,
    flags: ['-LOCAL_FILES'],
  };
}
