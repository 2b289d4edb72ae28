/** Finds a PostgreSQL server among those that a URL names, logs in, and checks the settings that the URL asks for. */

import { randomInt } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import type { Client } from 'pg';
import { FanfoldError, messageOf, systemCodeOf } from '../../../base/diagnostics.js';
import type { DataContext } from '../../context.js';
import { invalidOption, reasonOf, type ErrorWrapper } from '../database-url.js';
import { ConnectionRefusal, hintFor } from './hints.js';
import { logIn } from './login.js';
import { isSocket, postgresOptions, type PostgresOptions, type Server, type ServerKind } from './options.js';

const STATE = `select pg_is_in_recovery() as standby, current_setting('transaction_read_only') = 'on' as frozen`;
const STARTING_OR_STOPPING = '57P03';

export interface OpenPostgres {
  readonly client: Client;
  readonly errors: ErrorWrapper;
  /** Server settings for the transaction, by name. */
  readonly settings: ReadonlyMap<string, string>;
}

function shuffled<T>(items: readonly T[]): T[] {
  const left = [...items];
  return items.flatMap(() => left.splice(randomInt(left.length), 1));
}

/** As in libpq, the next host is tried after these errors, and not after one such as a wrong password. */
function isUnavailable(cause: unknown): boolean {
  const call = cause instanceof Error && 'syscall' in cause ? cause.syscall : undefined;
  return (
    call === 'connect' ||
    systemCodeOf(cause) === STARTING_OR_STOPPING ||
    messageOf(cause) === 'timeout expired'
  );
}

async function isOfKind(client: Client, kind: ServerKind): Promise<boolean> {
  if (kind === 'any') return true;
  const { standby, frozen } = (await client.query<{ standby: boolean; frozen: boolean }>(STATE)).rows[0]!;
  if (kind === 'read-only' || kind === 'read-write') return frozen === (kind === 'read-only');
  return standby === (kind !== 'primary');
}

/** Tries the hosts, their addresses, and TLS and plain text, in the order in which libpq does. */
class ServerSearch {
  private readonly failures: unknown[] = [];

  constructor(
    private readonly context: DataContext,
    private readonly options: PostgresOptions,
  ) {}

  async connect(): Promise<Client> {
    const { servers, serverKind, shuffle } = this.options;
    const kinds: ServerKind[] = serverKind === 'prefer-standby' ? ['standby', 'any'] : [serverKind];
    for (const kind of kinds) {
      for (const server of shuffle ? shuffled(servers) : servers) {
        for (const target of await this.targetsOf(server)) {
          const client = await this.tryTarget(server, target);
          if (!client) continue;
          if (await isOfKind(client, kind)) return client;
          await client.end();
          const hint = 'Name such a server among the hosts, or use target_session_attrs=any.';
          if (kind === serverKind)
            this.failures.push(
              new ConnectionRefusal(`the server is not ${kind}, as target_session_attrs demands`, hint),
            );
        }
      }
    }
    throw this.failure();
  }

  private async targetsOf(server: Server): Promise<string[]> {
    if (server.hostaddr || isSocket(server)) return [server.hostaddr ?? server.host];
    try {
      const addresses = (await lookup(server.host, { all: true })).map((found) => found.address);
      return this.options.shuffle ? shuffled(addresses) : addresses;
    } catch (cause) {
      this.failures.push(cause);
      return [];
    }
  }

  /** Logs in at one IP address or socket. Returns undefined if the server is unavailable. */
  private async tryTarget(server: Server, target: string): Promise<Client | undefined> {
    const { tls } = this.options;
    const mode = isSocket(server) ? 'disable' : tls.mode;
    const attempts =
      mode === 'allow' ? [false, true] : mode === 'prefer' ? [true, false] : [mode !== 'disable'];
    for (const usesTls of attempts) {
      try {
        return await logIn(
          this.context,
          this.options,
          server,
          target,
          usesTls && (await tls.optionsFor(server.host)),
        );
      } catch (cause) {
        if (cause instanceof FanfoldError && !(mode === 'prefer' && usesTls && !tls.namesFiles)) throw cause;
        if (attempts.length === 1 || !/does not support SSL/.test(messageOf(cause)))
          this.failures.push(cause);
        if (isUnavailable(cause)) return undefined;
        if (cause instanceof ConnectionRefusal) break;
      }
    }
    throw this.failure();
  }

  /** Gives every reason, and the hint of the attempt that got furthest. */
  private failure(): ConnectionRefusal {
    const progress = (cause: unknown): number =>
      isUnavailable(cause) ? 0 : systemCodeOf(cause) === '28000' ? 1 : 2;
    const hints = this.failures.toSorted((left, right) => progress(left) - progress(right)).map(hintFor);
    return new ConnectionRefusal(
      [...new Set(this.failures.map(reasonOf))].join('; '),
      hints.findLast(Boolean),
    );
  }
}

/** Checks the values that only the server can judge, so that an error names its option. */
async function checkSettings(client: Client, { settings, clientEncoding }: PostgresOptions): Promise<void> {
  const answer = async (sql: string, ...values: string[]): Promise<unknown> =>
    (await client.query<unknown[]>({ text: sql, values, rowMode: 'array' })).rows[0]![0];
  // Text always travels as UTF-8, which holds the characters of every other encoding.
  if (clientEncoding && !/^(auto)?$/.test(clientEncoding.value)) {
    if ((await answer('select pg_char_to_encoding($1)', clientEncoding.value)) === -1)
      throw invalidOption(clientEncoding, 'The server knows no such encoding. Use UTF8.');
  }
  for (const [name, setting] of settings) {
    const sql = 'select current_schema() from (select set_config($1, $2, true) offset 0) s';
    const schema = await answer(sql, name, setting.value).catch((cause: unknown) => {
      throw systemCodeOf(cause) === '22023'
        ? invalidOption(setting, `The server says: ${reasonOf(cause)}.`)
        : cause;
    });
    if (name === 'search_path' && schema === null) {
      throw new FanfoldError(
        'database',
        `The value of ${setting.origin} names no schema that this user may read.`,
        {
          hint: 'Check its spelling, and that the user has USAGE on it.',
        },
      );
    }
  }
}

export async function openPostgres(context: DataContext, url: string): Promise<OpenPostgres> {
  const options = await postgresOptions(url, process.env);
  const { errors } = options;
  try {
    const client = await new ServerSearch(context, options).connect();
    await checkSettings(client, options);
    return {
      client,
      errors,
      settings: new Map([...options.settings].map(([name, { value }]) => [name, value])),
    };
  } catch (cause) {
    throw errors.wrap('Cannot connect to', cause, hintFor(cause));
  }
}
