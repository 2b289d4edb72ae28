/** Checks the connection keywords of a `postgres://` URL, and turns them into typed options. */

import { isIP } from 'node:net';
import { userInfo } from 'node:os';
import { quoteName } from '../connection.js';
import {
  connectTimeout,
  errorWrapperFor,
  hostAndPort,
  invalidOption,
  oneOf,
  parseUrl,
  portOf,
  wholeNumber,
  type Environment,
  type ErrorWrapper,
  type OptionValue,
} from '../database-url.js';
import { keywordsOf, userFile, type Keywords } from './keywords.js';
import { tlsOf, type Tls } from './tls.js';

const SERVER_KINDS = ['any', 'read-write', 'read-only', 'primary', 'standby', 'prefer-standby'] as const;
const AUTH_METHODS = ['none', 'password', 'md5', 'scram-sha-256', 'gss', 'sspi', 'oauth'] as const;
const SESSION_VARIABLES = { timezone: 'PGTZ', datestyle: 'PGDATESTYLE', geqo: 'PGGEQO' };

export type ServerKind = (typeof SERVER_KINDS)[number];
export type AuthMethod = (typeof AUTH_METHODS)[number];

export interface Server {
  /** A name, an IP address or the folder of a socket. */
  readonly host: string;
  /** The IP address to use in place of looking `host` up. */
  readonly hostaddr: string | undefined;
  readonly port: number;
}

/** All that a URL, its service and the environment ask of a connection. */
export interface PostgresOptions {
  readonly errors: ErrorWrapper;
  readonly servers: readonly Server[];
  readonly serverKind: ServerKind;
  readonly shuffle: boolean;
  readonly user: string;
  readonly database: string;
  readonly password: string | undefined;
  readonly passfile: string;
  readonly authMethods: readonly AuthMethod[];
  readonly channelBinding: 'disable' | 'prefer' | 'require' | undefined;
  readonly tls: Tls;
  /** Server settings for the transaction, by name. */
  readonly settings: ReadonlyMap<string, OptionValue>;
  readonly clientEncoding: OptionValue | undefined;
  /** Passed to the driver as they are. */
  readonly driver: {
    readonly application_name: string;
    readonly options: string | undefined;
    readonly connectionTimeoutMillis: number;
    readonly query_timeout: number | undefined;
    readonly keepAlive: boolean;
    readonly keepAliveInitialDelayMillis: number;
  };
}

export const isSocket = ({ host, hostaddr }: Server): boolean => !hostaddr && host.startsWith('/');

function serversOf({ host, hostaddr, port }: Keywords): Server[] {
  const list = (setting: OptionValue | undefined): string[] =>
    setting?.value ? setting.value.split(',') : [];
  const [hosts, addresses, ports] = [list(host), list(hostaddr), list(port)];
  const count = addresses.length || hosts.length || 1;
  if (hosts.length > 0 && hosts.length !== count)
    throw invalidOption(hostaddr!, 'Give one address for each host.');
  if (ports.length > 1 && ports.length !== count)
    throw invalidOption(port!, 'Give one port, or one for each host.');
  if (addresses.some((ip) => ip && !isIP(ip)))
    throw invalidOption(hostaddr!, 'Give an IP address. A name goes in host.');
  if (hosts.some((name) => name.startsWith('@')))
    throw invalidOption(
      host!,
      'Abstract sockets are not supported. Give the folder of a socket, or a host name.',
    );
  return Array.from({ length: count }, (_, index) => ({
    host: hosts[index] || addresses[index] || 'localhost',
    hostaddr: addresses[index] || undefined,
    port: portOf(port && { ...port, value: ports[index] ?? ports[0] ?? '' }, 5432),
  }));
}

function authMethodsOf({ require_auth: setting }: Keywords): readonly AuthMethod[] {
  if (!setting?.value) return AUTH_METHODS;
  const items = setting.value.split(',');
  const isNegated = items.every((item) => item.startsWith('!'));
  const named = items.map((item) =>
    oneOf({ ...setting, value: isNegated ? item.slice(1) : item }, AUTH_METHODS),
  );
  return AUTH_METHODS.filter((method) => named.includes(method) !== isNegated);
}

function settingsOf(keywords: Keywords, env: Environment): Map<string, OptionValue> {
  const settings = new Map<string, OptionValue>();
  for (const [name, origin] of Object.entries(SESSION_VARIABLES)) {
    const value = env[origin];
    if (value && value.toLowerCase() !== 'default') settings.set(name, { value, origin });
  }
  for (const name of [
    'timezone',
    'search_path',
    'statement_timeout',
    'lock_timeout',
    'idle_in_transaction_session_timeout',
  ] as const) {
    if (keywords[name]) settings.set(name, keywords[name]);
  }
  const { schema, search_path: path } = keywords;
  if (schema && path && path.value !== schema.value)
    throw invalidOption(schema, `It contradicts ${path.origin}. Keep one of them.`);
  if (schema) settings.set('search_path', { ...schema, value: quoteName(schema.value) });
  return settings;
}

/** Refuses the options that are not supported, and checks the values of those that need no action. */
function checkOthers(keywords: Keywords, servers: readonly Server[]): void {
  const { gssencmode, replication, requirepeer, min_protocol_version: protocol } = keywords;
  if (oneOf(gssencmode, ['disable', 'prefer', 'require']) === 'require')
    throw invalidOption(
      gssencmode!,
      'Kerberos is not supported. Encrypt with sslmode=verify-full&gssencmode=disable.',
    );
  if (replication && !/^(|0|off|no|false)$/i.test(replication.value))
    throw invalidOption(replication, 'Tables are read over an ordinary connection. Remove it.');
  if (requirepeer?.value && servers.some(isSocket))
    throw invalidOption(
      requirepeer,
      'Node cannot tell who owns a socket. Remove it, or connect over TCP with sslmode=verify-full.',
    );
  if (protocol && protocol.value !== '3.0') throw invalidOption(protocol, 'The driver speaks version 3.0.');
  oneOf(keywords.max_protocol_version, ['3.0', '3.2', 'latest']);
  // libpq too leaves these to the system where it cannot set them.
  for (const name of ['keepalives_interval', 'keepalives_count', 'tcp_user_timeout'] as const)
    wholeNumber(keywords[name]);
  // A render has one connection and no named statements, which suits any pool.
  for (const name of ['connection_limit', 'pool_timeout', 'statement_cache_size'] as const)
    wholeNumber(keywords[name]);
  oneOf(keywords.pgbouncer, ['true', 'false']);
}

export async function postgresOptions(text: string, env: Environment): Promise<PostgresOptions> {
  const url = parseUrl(text, 'PGPASSWORD');
  const keywords = await keywordsOf(url, env);
  const servers = serversOf(keywords);
  checkOthers(keywords, servers);
  const user = keywords.user?.value || env.USER || userInfo().username;
  const database = keywords.dbname?.value || user;
  const password = keywords.password?.value || undefined;
  const hosts = servers.map(({ host, port }) => hostAndPort(host, port)).join();
  return {
    errors: errorWrapperFor(`${url.scheme}://${user}@${hosts}/${database}`, [
      password,
      keywords.sslpassword?.value,
    ]),
    servers,
    serverKind: oneOf(keywords.target_session_attrs, SERVER_KINDS) ?? 'any',
    shuffle: oneOf(keywords.load_balance_hosts, ['disable', 'random']) === 'random',
    user,
    database,
    password,
    passfile: keywords.passfile?.value || userFile(env, '.pgpass', 'pgpass.conf'),
    authMethods: authMethodsOf(keywords),
    channelBinding: oneOf(keywords.channel_binding, ['disable', 'prefer', 'require']),
    tls: tlsOf(keywords, env),
    settings: settingsOf(keywords, env),
    clientEncoding: keywords.client_encoding,
    driver: {
      application_name:
        keywords.application_name?.value || keywords.fallback_application_name?.value || 'fanfold',
      // The driver would replace an empty text with PGOPTIONS.
      options: keywords.options?.value || (env.PGOPTIONS ? ' ' : undefined),
      connectionTimeoutMillis: connectTimeout(keywords.connect_timeout),
      query_timeout: wholeNumber(keywords.query_timeout),
      keepAlive: wholeNumber(keywords.keepalives) !== 0,
      keepAliveInitialDelayMillis: 1000 * Math.max(0, wholeNumber(keywords.keepalives_idle) ?? 0),
    },
  };
}
