import type { Connection as Client } from 'mysql2';
import { systemCodeOf } from '../../model/diagnostics.js';
import type { Context } from '../context.js';
import { parseAddress, type Address } from './address.js';
import { loadDriver } from './connection.js';
import { connectionOptions } from './mysql-options.js';

const HINTS: Readonly<Record<string, string>> = {
  ER_ACCESS_DENIED_ERROR: 'Check the user and the password, which MYSQL_PWD can hold.',
  ECONNREFUSED: 'Check the host and port, and that the server is running.',
  HANDSHAKE_SSL_ERROR: 'Name the certificate to trust with ?ssl-ca=FILE.',
};

export const hintFor = (cause: unknown): string | undefined => HINTS[systemCodeOf(cause) ?? ''];

export async function openMysql(
  context: Context,
  url: string,
): Promise<{ client: Client; address: Address }> {
  const address = parseAddress(url, 'MYSQL_PWD');
  const { default: mysql } = await loadDriver('mysql2', () => import('mysql2'));
  const options = await connectionOptions(address.url);
  context.checkRunning();
  return { client: mysql.createConnection(options), address };
}
