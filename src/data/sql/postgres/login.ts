/**
 * Logs in to one PostgreSQL server with the pg driver, and enforces `require_auth` and `channel_binding` as libpq
 * does.
 */

import type { Duplex } from 'node:stream';
import type { ConnectionOptions } from 'node:tls';
import type { Client, ClientConfig } from 'pg';
import { messageOf } from '../../../base/diagnostics.js';
import { closeQuietly, type DataContext } from '../../context.js';
import { loadDriver } from '../connection.js';
import { ConnectionRefusal } from './hints.js';
import type { AuthMethod, PostgresOptions, Server } from './options.js';
import { passwordFor } from './password.js';

/** The driver throws from its listener on a request for Kerberos or the like, which would end the process. */
function catchParserErrors(stream: Duplex): void {
  for (const listener of stream.listeners('data') as ((bytes: Buffer) => void)[]) {
    stream.off('data', listener).on('data', (bytes: Buffer) => {
      try {
        listener(bytes);
      } catch (cause) {
        const hint =
          'Kerberos and SSPI are not supported. Connect as a user who has a password or a certificate.';
        stream.destroy(
          new ConnectionRefusal(
            messageOf(cause),
            /authentication/i.test(messageOf(cause)) ? hint : undefined,
          ),
        );
      }
    });
  }
}

function checkMethod(options: PostgresOptions, method: AuthMethod, isBound: boolean): void {
  if (!options.authMethods.includes(method)) {
    throw new ConnectionRefusal(
      `the server's method of authentication is "${method}", which require_auth does not allow`,
      "Change the method in the server's pg_hba.conf, or add it to require_auth.",
    );
  }
  if (options.channelBinding === 'require' && !isBound) {
    throw new ConnectionRefusal(
      'channel_binding=require needs TLS and a SCRAM password, and this connection does not have both',
      'Use sslmode=require and a user with a scram-sha-256 password, or channel_binding=prefer.',
    );
  }
}

/** One attempt to log in at `target`, which is an IP address or the folder of a socket. */
export async function logIn(
  context: DataContext,
  options: PostgresOptions,
  server: Server,
  target: string,
  ssl: ConnectionOptions | false,
): Promise<Client> {
  const { default: pg } = await loadDriver('pg', () => import('pg'));
  context.checkRunning();
  const binds =
    ssl !== false && (options.channelBinding === 'prefer' || options.channelBinding === 'require');
  let method: AuthMethod = 'none';
  let isBound = false;
  let isScramComplete = false;
  const client = new pg.Client({
    ...options.driver,
    host: target,
    port: server.port,
    user: options.user,
    database: options.database,
    password: () => {
      // Checked first, so that the password is not sent in a way that was ruled out.
      checkMethod(options, method, isBound);
      return passwordFor(options, server);
    },
    ssl,
    sslnegotiation: ssl ? options.tls.negotiation : 'postgres',
    enableChannelBinding: binds,
  } as ClientConfig);
  const { connection } = client;
  connection
    .on(ssl ? 'sslconnect' : 'connect', () => catchParserErrors(connection.stream))
    .on('authenticationCleartextPassword', () => ([method, isBound] = ['password', false]))
    .on('authenticationMD5Password', () => ([method, isBound] = ['md5', false]))
    .on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
      [method, isBound] = ['scram-sha-256', binds && mechanisms.includes('SCRAM-SHA-256-PLUS')];
    })
    .on('authenticationSASLFinal', () => (isScramComplete = true));
  // A lost connection also fails the next statement, and is reported there.
  client.on('error', () => undefined);
  const resource = context.track({ close: () => void connection.stream.destroy() });
  try {
    await client.connect();
    // A server that skips the end of SCRAM has not proved that it knows the password.
    const isUnproved = (method as AuthMethod) === 'scram-sha-256' && !isScramComplete;
    checkMethod(options, isUnproved ? 'none' : method, isBound && isScramComplete);
    return client;
  } catch (cause) {
    await closeQuietly(resource);
    throw cause;
  }
}
