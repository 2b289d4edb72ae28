/**
 * Logs in to MySQL or MariaDB, falling back from TLS where the options allow it, and gives hints for the server's
 * errors.
 */

import type { Connection as Client, ConnectionOptions } from 'mysql2';
import { systemCodeOf } from '../../../base/diagnostics.js';
import type { DataContext } from '../../context.js';
import { loadDriver } from '../connection.js';
import type { ErrorWrapper } from '../database-url.js';
import { mysqlOptions, type MysqlOptions } from './options.js';

const CHECK_LOGIN = 'Check the user and the password, which MYSQL_PWD can hold.';
const GRANT = 'Grant this user SELECT on the table, or name only the granted columns in a query.';
const HINTS: Readonly<Record<string, string>> = {
  ER_ACCESS_DENIED_ERROR: CHECK_LOGIN,
  ER_ACCESS_DENIED_NO_PASSWORD_ERROR: CHECK_LOGIN,
  ER_BAD_DB_ERROR: 'Check the name of the database. Options follow a "?".',
  ER_DBACCESS_DENIED_ERROR: 'Check the name of the database, and that this user has a grant in it.',
  ER_TABLEACCESS_DENIED_ERROR: GRANT,
  ER_COLUMNACCESS_DENIED_ERROR: GRANT,
  ECONNREFUSED: 'Check the host and port, and that the server is running.',
  ENOTFOUND: 'Check the name of the host.',
  ENOENT: 'Check the path of the socket, and that the server is running.',
  ETIMEDOUT: 'Check the host and port, or wait longer with connect-timeout=SECONDS.',
  HANDSHAKE_SSL_ERROR:
    'Name the certificate to trust with ?ssl-ca=FILE, use the host name that is in it, and check tls-version and ssl-cipher.',
  HANDSHAKE_NO_SSL_SUPPORT: 'Turn TLS on in the server, or use ssl-mode=preferred to do without it.',
};

export const hintFor = (cause: unknown): string | undefined => HINTS[systemCodeOf(cause) ?? ''];

async function logIn(context: DataContext, options: ConnectionOptions): Promise<Client> {
  const { default: mysql } = await loadDriver('mysql2', () => import('mysql2'));
  context.checkRunning();
  const client = mysql.createConnection(options) as Client & { stream: { destroy(): void } };
  const resource = context.track({ close: () => client.stream.destroy() });
  try {
    await new Promise((resolve, reject) => client.on('error', reject).once('connect', resolve));
    return client;
  } catch (cause) {
    resource.close();
    throw cause;
  }
}

/** An old server may offer only versions of TLS that Node refuses. A certificate that failed its check is final. */
function allowsPlainText({ isTlsOptional, driver: { ssl } }: MysqlOptions, cause: unknown): boolean {
  const code = systemCodeOf(cause);
  const isUnchecked = typeof ssl === 'object' && !ssl.rejectUnauthorized && !ssl.minVersion && !ssl.ciphers;
  return (
    isTlsOptional && (code === 'HANDSHAKE_NO_SSL_SUPPORT' || (code === 'HANDSHAKE_SSL_ERROR' && isUnchecked))
  );
}

export async function openMysql(
  context: DataContext,
  url: string,
): Promise<{ client: Client; errors: ErrorWrapper }> {
  const options = await mysqlOptions(url, process.env);
  const { errors, driver, initCommand } = options;
  const client = await logIn(context, driver)
    .catch((cause: unknown) => {
      if (!allowsPlainText(options, cause)) throw cause;
      return logIn(context, { ...driver, ssl: undefined });
    })
    .catch((cause: unknown) => {
      throw errors.wrap('Cannot connect to', cause, hintFor(cause));
    });
  try {
    if (initCommand)
      for (const sql of ['set session transaction read only', initCommand]) await client.promise().query(sql);
  } catch (cause) {
    throw errors.wrap(
      'Cannot run the init-command of',
      cause,
      'Give one statement that writes nothing, such as SET, with "+" as %2B.',
    );
  }
  return { client, errors };
}
