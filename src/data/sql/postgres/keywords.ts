/** Collects libpq's connection keywords from a URL, a service file and the environment, as text with its origin. */

import { homedir } from 'node:os';
import { join } from 'node:path';
import { FanfoldError, suggest } from '../../../base/diagnostics.js';
import {
  decodePart,
  invalidOption,
  oneOf,
  splitAt,
  unknownOption,
  type DatabaseUrl,
  type Environment,
  type OptionValue,
} from '../database-url.js';
import { readIfPresent, readOptionFile } from '../tls-files.js';

/** The keywords of libpq, each with its variable if it has one. */
const LIBPQ = {
  host: 'PGHOST',
  hostaddr: 'PGHOSTADDR',
  port: 'PGPORT',
  dbname: 'PGDATABASE',
  user: 'PGUSER',
  password: 'PGPASSWORD',
  passfile: 'PGPASSFILE',
  service: 'PGSERVICE',
  options: 'PGOPTIONS',
  application_name: 'PGAPPNAME',
  fallback_application_name: '',
  client_encoding: 'PGCLIENTENCODING',
  connect_timeout: 'PGCONNECT_TIMEOUT',
  target_session_attrs: 'PGTARGETSESSIONATTRS',
  load_balance_hosts: 'PGLOADBALANCEHOSTS',
  keepalives: '',
  keepalives_idle: '',
  keepalives_interval: '',
  keepalives_count: '',
  tcp_user_timeout: '',
  replication: '',
  require_auth: 'PGREQUIREAUTH',
  requirepeer: 'PGREQUIREPEER',
  channel_binding: 'PGCHANNELBINDING',
  sslmode: 'PGSSLMODE',
  sslnegotiation: 'PGSSLNEGOTIATION',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslcertmode: 'PGSSLCERTMODE',
  sslkey: 'PGSSLKEY',
  sslpassword: '',
  sslcrl: 'PGSSLCRL',
  sslcrldir: 'PGSSLCRLDIR',
  sslsni: 'PGSSLSNI',
  sslcompression: 'PGSSLCOMPRESSION',
  ssl_min_protocol_version: 'PGSSLMINPROTOCOLVERSION',
  ssl_max_protocol_version: 'PGSSLMAXPROTOCOLVERSION',
  min_protocol_version: 'PGMINPROTOCOLVERSION',
  max_protocol_version: 'PGMAXPROTOCOLVERSION',
  gssencmode: 'PGGSSENCMODE',
  gssdelegation: 'PGGSSDELEGATION',
  gsslib: 'PGGSSLIB',
  krbsrvname: 'PGKRBSRVNAME',
} as const;

/** What node-postgres, Prisma and JDBC put in URLs. */
const OTHER_TOOLS = [
  'ssl',
  'uselibpqcompat',
  'statement_timeout',
  'lock_timeout',
  'idle_in_transaction_session_timeout',
  'query_timeout',
  'search_path',
  'timezone',
  'schema',
  'pgbouncer',
  'connection_limit',
  'pool_timeout',
  'statement_cache_size',
] as const;

export type Keyword = keyof typeof LIBPQ | (typeof OTHER_TOOLS)[number];
export type Keywords = Partial<Record<Keyword, OptionValue>>;

const KEYWORDS = [...Object.keys(LIBPQ), ...OTHER_TOOLS] as Keyword[];
const ALIASES = new Map<string, Keyword>([
  ['currentSchema', 'search_path'],
  ['ApplicationName', 'application_name'],
  ['TimeZone', 'timezone'],
]);
/** What to write in place of the options of other tools, by their loose names. */
const FOREIGN_OPTION_HINTS: Readonly<Record<string, string>> = {
  database: 'Use dbname, or end the URL with /NAME.',
  username: 'Use user.',
  socket: 'Give the folder of the socket, as in host=/run/postgresql.',
  sslaccept: 'Use sslmode=verify-full to check the certificate, or sslmode=require not to.',
  sslfactory: 'Use sslmode=verify-full to check the certificate, or sslmode=require not to.',
  sslca: 'Use sslrootcert.',
  sslidentity: 'Use sslcert and sslkey, with PEM files.',
  targetservertype: 'Use target_session_attrs.',
  logintimeout: 'Use connect_timeout, in seconds.',
  sockettimeout: 'Use statement_timeout, in milliseconds.',
  currentschema: 'Did you mean "currentSchema"?',
};
const SYSTEM_FOLDERS = ['/etc/postgresql-common', '/etc/sysconfig/pgsql', '/etc'];

/** Where libpq looks for a file of the user's, which has another name on Windows. */
export function userFile(env: Environment, unix: string, windows: string): string {
  return process.platform === 'win32'
    ? join(env.APPDATA ?? homedir(), 'postgresql', windows)
    : join(env.HOME || homedir(), unix);
}

/** libpq keeps a "+". Form encoders write it for a space, which shows in `options=-c+name%3Dvalue`. */
function decodeValue(name: string, encoded: string): string {
  const isFormEncoded = name === 'options' && /^-c\+|\+-[-c]/.test(encoded);
  return decodePart(isFormEncoded ? encoded.replaceAll('+', ' ') : encoded);
}

function fromUrl(url: DatabaseUrl): Keywords {
  const keywords: Keywords = {};
  const setting = (name: string, value: string): OptionValue => ({
    value,
    origin: `${name} in the database URL`,
  });
  const parts = {
    user: url.user,
    password: url.password,
    host: url.hosts.map(({ host }) => host).join(),
    port: url.hosts.map(({ port }) => port).join(),
    dbname: url.database,
  };
  for (const [name, value] of Object.entries(parts))
    if (value) keywords[name as Keyword] = setting(name, value);
  // As in libpq, the last of a repeated option counts.
  for (const option of url.options) {
    const { name, encoded } = option;
    const keyword =
      name === 'requiressl' ? 'sslmode' : (ALIASES.get(name) ?? KEYWORDS.find((known) => known === name));
    if (!keyword) throw unknownOption(option, KEYWORDS, FOREIGN_OPTION_HINTS);
    if (encoded === undefined) throw invalidOption(setting(name, ''), `Write it as ${name}=VALUE.`);
    const given = setting(name, decodeValue(name, encoded));
    keywords[keyword] =
      name === 'requiressl'
        ? { ...given, value: oneOf(given, ['0', '1']) === '1' ? 'require' : 'prefer' }
        : given;
  }
  return keywords;
}

/** The services of a pg_service.conf, each with its numbered lines. */
function servicesIn(text: string): Map<string, [number, string][]> {
  const services = new Map<string, [number, string][]>();
  let lines: [number, string][] = [];
  for (const [index, line] of text
    .split('\n')
    .map((line) => line.trim())
    .entries()) {
    const name = /^\[([^\]]*)/.exec(line)?.[1];
    if (name !== undefined) {
      lines = [];
      if (!services.has(name)) services.set(name, lines);
    } else if (line !== '' && !line.startsWith('#')) lines.push([index + 1, line]);
  }
  return services;
}

function fromServiceLines(file: string, lines: readonly [number, string][]): Keywords {
  const keywords: Keywords = {};
  for (const [number, line] of lines) {
    const [name, value] = splitAt('=', line);
    if (value === undefined || name === 'service' || !Object.hasOwn(LIBPQ, name)) {
      // The line is not quoted, since it may hold a password.
      const near = suggest(
        name,
        Object.keys(LIBPQ).filter((known) => known !== 'service'),
      );
      throw new FanfoldError('usage', `Line ${number} of the service file "${file}" is not valid.`, {
        hint: `Write keyword=value with no spaces, and a keyword of libpq other than service.${near?.startsWith('Did') ? ` ${near}` : ''}`,
      });
    }
    keywords[name as Keyword] ??= { value, origin: `${name} in "${file}"` };
  }
  return keywords;
}

async function fromService(service: OptionValue, env: Environment): Promise<Keywords> {
  const own = env.PGSERVICEFILE || userFile(env, '.pg_service.conf', '.pg_service.conf');
  const folders = env.PGSYSCONFDIR ? [env.PGSYSCONFDIR] : SYSTEM_FOLDERS;
  const names: string[] = [];
  for (const file of [own, ...folders.map((folder) => join(folder, 'pg_service.conf'))]) {
    const text = await (file === env.PGSERVICEFILE
      ? readOptionFile('PGSERVICEFILE', file)
      : readIfPresent(file));
    const services = servicesIn(text ?? '');
    const lines = services.get(service.value);
    if (lines) return fromServiceLines(file, lines);
    names.push(...services.keys());
  }
  throw invalidOption(
    service,
    `No such service is defined in "${own}". ${suggest(service.value, names) ?? 'PGSERVICEFILE can name another file.'}`,
  );
}

function fromEnvironment(env: Environment): Keywords {
  const keywords: Keywords = {};
  if (env.PGREQUIRESSL?.startsWith('1')) keywords.sslmode = { value: 'require', origin: 'PGREQUIRESSL' };
  for (const [keyword, origin] of Object.entries(LIBPQ)) {
    const value = env[origin];
    if (value) keywords[keyword as Keyword] = { value, origin };
  }
  return keywords;
}

/** `ssl` is the older spelling of `sslmode`. Where it is true, node-postgres and JDBC check the certificate. */
function withSslFlag(keywords: Keywords): Keywords {
  const { ssl, sslmode } = keywords;
  if (!ssl) return keywords;
  const flag = oneOf(ssl, ['true', 'false', '1', '0', 'require', 'no-verify'])!;
  const isOff = flag === 'false' || flag === '0';
  if (!sslmode) {
    const value = isOff ? 'disable' : flag === 'true' || flag === '1' ? 'verify-full' : flag;
    return { ...keywords, sslmode: { ...ssl, value } };
  }
  if (isOff !== (sslmode.value === 'disable'))
    throw invalidOption(ssl, 'It contradicts sslmode. Keep only sslmode.');
  return /^(allow|prefer)$/.test(sslmode.value)
    ? { ...keywords, sslmode: { ...ssl, value: 'require' } }
    : keywords;
}

/** Each keyword from the URL, or else from its service, or else from the environment. */
export async function keywordsOf(url: DatabaseUrl, env: Environment): Promise<Keywords> {
  const [given, inherited] = [withSslFlag(fromUrl(url)), fromEnvironment(env)];
  const service = given.service ?? inherited.service;
  return { ...inherited, ...(service && (await fromService(service, env))), ...given };
}
