/** Turns a `mysql://` URL, option files and environment variables into the options of the mysql2 driver. */

import { isIP } from 'node:net';
import { userInfo } from 'node:os';
import type { ConnectionOptions, SslOptions } from 'mysql2';
import { FanfoldError } from '../../../base/diagnostics.js';
import { looseName } from '../../../base/names.js';
import {
  connectTimeout,
  decodePart,
  errorWrapperFor,
  hostAndPort,
  invalidOption,
  oneOf,
  parseUrl,
  portOf,
  unknownOption,
  type DatabaseUrl,
  type Environment,
  type ErrorWrapper,
  type OptionValue,
} from '../database-url.js';
import { checkTlsFiles, readOptionFile, readOptionFolder, splitLists, TLS_VERSIONS } from '../tls-files.js';
import { optionsFromFiles } from './option-files.js';

const OPTIONS = [
  'host',
  'port',
  'socket',
  'protocol',
  'user',
  'password',
  'database',
  'defaults-file',
  'enable-cleartext-plugin',
  'connect-timeout',
  'default-character-set',
  'charset',
  'compress',
  'init-command',
  'ssl',
  'ssl-mode',
  'ssl-verify-server-cert',
  'ssl-ca',
  'ssl-capath',
  'ssl-cert',
  'ssl-key',
  'ssl-crl',
  'ssl-cipher',
  'tls-version',
] as const;
const VARIABLES = { host: 'MYSQL_HOST', port: 'MYSQL_TCP_PORT', password: 'MYSQL_PWD' } as const;
const FLAGS: readonly Option[] = ['compress', 'enable-cleartext-plugin', 'ssl', 'ssl-verify-server-cert'];
const MODES = ['disabled', 'preferred', 'required', 'verify-ca', 'verify-identity'] as const;
const USE_SSL_MODE =
  'Use ssl-mode=verify-identity to check the certificate, ssl-mode=required not to, or ssl-mode=disabled.';
const USE_TIME_ZONE = "Set the session's zone with init-command=SET time_zone='Europe/Paris'.";
const USE_DEFAULTS_FILE = 'Name one option file with defaults-file=FILE.';
/** What to write in place of the options of other tools, by their loose names. */
const FOREIGN_OPTION_HINTS: Readonly<Record<string, string>> = {
  sslaccept: USE_SSL_MODE,
  usessl: USE_SSL_MODE,
  requiressl: USE_SSL_MODE,
  skipssl: USE_SSL_MODE,
  tls: USE_SSL_MODE,
  verifyservercertificate: USE_SSL_MODE,
  sslrootcert: 'Use ssl-ca.',
  timezone: USE_TIME_ZONE,
  servertimezone: USE_TIME_ZONE,
  characterencoding: 'Remove it. Text is always read as UTF-8.',
  dbname: 'Use database, or end the URL with /NAME.',
  defaultsextrafile: USE_DEFAULTS_FILE,
  loginpath: USE_DEFAULTS_FILE,
};

type Option = (typeof OPTIONS)[number];
type Given = Partial<Record<Option, OptionValue>>;
type Mode = (typeof MODES)[number];

export interface MysqlOptions {
  readonly errors: ErrorWrapper;
  readonly driver: ConnectionOptions;
  /** Plain text will do if the server has no TLS. */
  readonly isTlsOptional: boolean;
  readonly initCommand: string | undefined;
}

const optionNamed = (name: string): Option | undefined =>
  OPTIONS.find((known) => looseName(known) === looseName(name));

function fromUrl(url: DatabaseUrl): Given {
  if (url.hosts.length > 1)
    throw new FanfoldError('usage', 'The database URL names several hosts.', {
      hint: 'A MySQL URL takes one host.',
    });
  const given: Given = {};
  const set = (name: Option, value: string): void =>
    void (given[name] = { value, origin: `${name} in the database URL` });
  const { user, password, database } = url;
  for (const [name, value] of Object.entries({ user, password, database, ...url.hosts[0] }))
    if (value) set(name as Option, value);
  // As on the client's command line, the last of a repeated option counts.
  for (const option of url.options) {
    const name = optionNamed(option.name);
    if (!name) throw unknownOption(option, OPTIONS, FOREIGN_OPTION_HINTS);
    set(name, decodePart(option.encoded?.replaceAll('+', ' ') ?? (FLAGS.includes(name) ? 'true' : '')));
  }
  return given;
}

/** The URL's options, over those of the option files. */
async function withOptionFiles(fromUrl: Given, env: Environment): Promise<Given> {
  const given: Given = {};
  for (const { name, value, file } of await optionsFromFiles(fromUrl['defaults-file']?.value, env)) {
    const known = optionNamed(name);
    const setting = {
      value: value ?? (known && !FLAGS.includes(known) ? '' : 'true'),
      origin: `${name} in "${file}"`,
    };
    // The rest of a file, with its character set, is about the client's terminal.
    if (known && known !== 'default-character-set') given[known] = setting;
    else if (/^(ssl|tls)[-_]/.test(name))
      throw invalidOption(setting, 'That option is not supported. Use a file without it.');
  }
  // A file's socket is only the default for localhost.
  if (fromUrl.port || ((fromUrl.host ?? given.host)?.value ?? 'localhost') !== 'localhost')
    delete given.socket;
  return { ...given, ...fromUrl };
}

/** The client takes its words in any case, and with "-" or "_". */
function wordOf<T extends string>(setting: OptionValue | undefined, words: readonly T[]): T | undefined {
  return (
    words.find((word) => setting && looseName(word) === looseName(setting.value)) ?? oneOf(setting, words)
  );
}

function flagOf(setting: OptionValue | undefined): boolean | undefined {
  return setting && /^(true|on|1)$/.test(wordOf(setting, ['true', 'false', 'on', 'off', '1', '0'])!);
}

function modeOf(given: Given): Mode {
  if (given.ssl?.value.startsWith('{')) throw invalidOption(given.ssl, USE_SSL_MODE);
  const [ssl, verifies] = [flagOf(given.ssl), flagOf(given['ssl-verify-server-cert'])];
  const hasRoots = given['ssl-ca'] ?? given['ssl-capath'];
  const demanded = verifies
    ? 'verify-identity'
    : ssl || hasRoots || given['ssl-cert']
      ? 'required'
      : 'preferred';
  const mode = wordOf(given['ssl-mode'], MODES) ?? (ssl === false ? 'disabled' : demanded);
  const contradiction = 'It contradicts the other TLS options. Keep only ssl-mode.';
  if (ssl !== undefined && ssl === (mode === 'disabled')) throw invalidOption(given.ssl!, contradiction);
  if (verifies !== undefined && (verifies ? mode !== 'verify-identity' : mode.startsWith('verify')))
    throw invalidOption(given['ssl-verify-server-cert']!, contradiction);
  return ssl && mode === 'preferred' ? 'required' : mode;
}

function versionsOf(setting: OptionValue | undefined): { minVersion?: string; maxVersion?: string } {
  const versions = setting?.value
    .split(',')
    .map((value) => wordOf({ ...setting, value }, TLS_VERSIONS)!)
    .sort();
  return versions ? { minVersion: versions[0], maxVersion: versions.at(-1) } : {};
}

async function tlsOptions(given: Given, mode: Mode): Promise<SslOptions> {
  const read = async (name: Option): Promise<string | undefined> =>
    given[name] && readOptionFile(name, given[name].value);
  const folder = given['ssl-capath'];
  const roots = [
    (await read('ssl-ca')) ?? [],
    folder ? await readOptionFolder('ssl-capath', folder.value, /\.(\d+|pem|crt)$/) : [],
  ].flat();
  const [cert, lists] = [await read('ssl-cert'), await read('ssl-crl')];
  const files = {
    ca: roots.length > 0 ? roots : undefined,
    cert,
    // The certificate's file may hold its key too.
    key: (await read('ssl-key')) ?? cert,
    crl: lists === undefined ? undefined : splitLists(lists),
    ciphers: given['ssl-cipher']?.value,
  };
  checkTlsFiles(
    files,
    'Check ssl-cipher, and that ssl-cert, ssl-key and ssl-crl name PEM files with no passphrase.',
  );
  return {
    ...files,
    ...versionsOf(given['tls-version']),
    rejectUnauthorized:
      mode.startsWith('verify') || (roots.length > 0 && flagOf(given['ssl-verify-server-cert']) !== false),
    verifyIdentity: mode === 'verify-identity',
  };
}

function socketOf(given: Given, host: string, env: Environment): string | undefined {
  const protocol = wordOf(given.protocol, ['tcp', 'socket']);
  if (protocol === 'tcp') return undefined;
  if (given.socket && !/^(localhost|127\.0\.0\.1|::1)$/i.test(given.host?.value ?? 'localhost'))
    throw invalidOption(
      given.socket,
      'A socket leads to this machine, and the URL names another host. Keep one of them.',
    );
  const isLocal = protocol === 'socket' || (host === 'localhost' && !given.port);
  const socket = given.socket?.value || (isLocal && env.MYSQL_UNIX_PORT) || undefined;
  if (protocol && !socket) throw invalidOption(given.protocol!, 'Name the socket with socket=PATH.');
  return socket;
}

/** The options and variables of the `mysql` client. The driver's own are not passed on: they could change values. */
export async function mysqlOptions(text: string, env: Environment): Promise<MysqlOptions> {
  const url = parseUrl(text, 'MYSQL_PWD');
  const given = await withOptionFiles(fromUrl(url), env);
  const setting = (name: keyof typeof VARIABLES): OptionValue | undefined => {
    const value = env[VARIABLES[name]];
    return given[name] ?? (value ? { value, origin: VARIABLES[name] } : undefined);
  };
  const [host, port] = [setting('host')?.value || 'localhost', portOf(setting('port'), 3306)];
  const [user, password] = [given.user?.value || env.USER || userInfo().username, setting('password')?.value];
  const database = given.database?.value;
  if (!database)
    throw new FanfoldError('usage', 'The database URL names no database.', { hint: 'End it with /NAME.' });
  for (const charset of [given.charset, given['default-character-set']]) {
    if (charset && !/^(utf-?8(mb[34])?|auto)$/i.test(charset.value))
      throw invalidOption(
        charset,
        'Use utf8mb4. The server converts each column from its own character set, and loses nothing.',
      );
  }
  const socketPath = socketOf(given, host, env);
  const mode = modeOf(given);
  if (mode === 'verify-identity' && isIP(host)) {
    throw new FanfoldError('usage', 'ssl-mode=verify-identity needs a host name, not an address.', {
      hint: 'Use the name in the certificate, or ssl-mode=verify-ca.',
    });
  }
  const sendsClearText =
    flagOf(given['enable-cleartext-plugin']) ?? /^[1y]/i.test(env.LIBMYSQL_ENABLE_CLEARTEXT_PLUGIN ?? '');
  const usesTls = mode !== 'disabled' && !(mode === 'preferred' && socketPath);
  return {
    errors: errorWrapperFor(`${url.scheme}://${user}@${socketPath ?? hostAndPort(host, port)}/${database}`, [
      password,
    ]),
    isTlsOptional: mode === 'preferred',
    initCommand: given['init-command']?.value,
    driver: {
      host,
      port,
      socketPath,
      user,
      password,
      database,
      ssl: usesTls ? await tlsOptions(given, mode) : undefined,
      connectTimeout: connectTimeout(given['connect-timeout']),
      compress: flagOf(given.compress),
      // Older versions of the driver complain of an option that they do not know.
      ...(sendsClearText && { enableCleartextPlugin: true }),
      charset: 'utf8mb4_general_ci',
      rowsAsArray: true,
      dateStrings: true,
      jsonStrings: true,
      supportBigNumbers: true,
      bigNumberStrings: true,
      maxPreparedStatements: 100,
      flags: ['-LOCAL_FILES'],
    },
  };
}
