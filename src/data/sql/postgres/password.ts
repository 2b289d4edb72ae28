/** Finds the password for a PostgreSQL server: in the options, or else in a password file such as ~/.pgpass. */

import { stat } from 'node:fs/promises';
import { readIfPresent } from '../tls-files.js';
import { ConnectionRefusal } from './hints.js';
import type { PostgresOptions, Server } from './options.js';

const USUAL_SOCKET_FOLDERS = ['/var/run/postgresql', '/run/postgresql', '/tmp'];
const FIELD = String.raw`((?:\\.|[^\\:])*)`;
const LINE = new RegExp(`^${Array(5).fill(FIELD).join(':')}`);

const unescaped = (field: string): string => field.replace(/\\(.)/g, '$1');

/** The password on the first line of a password file that matches: `host:port:database:user:password`. */
export function passwordIn(
  text: string,
  { host, port }: Server,
  database: string,
  user: string,
): string | undefined {
  const hosts = USUAL_SOCKET_FOLDERS.includes(host) ? [host, 'localhost'] : [host];
  const wanted = [hosts, [String(port)], [database], [user]];
  for (const line of text.split(/\r?\n/)) {
    const fields = line.startsWith('#') ? undefined : LINE.exec(line)?.slice(1);
    if (fields && wanted.every((values, at) => fields[at] === '*' || values.includes(unescaped(fields[at]!))))
      return unescaped(fields[4]!);
  }
  return undefined;
}

/** Called only when the server asks for a password. */
export async function passwordFor(
  { password, passfile, database, user }: PostgresOptions,
  server: Server,
): Promise<string> {
  if (password) return password;
  const stats = await stat(passfile).catch(() => undefined);
  if (stats?.isFile() && process.platform !== 'win32' && stats.mode & 0o077)
    throw new ConnectionRefusal(
      `the password file "${passfile}" is open to other users, so it is not used`,
      'Run chmod 600 on it.',
    );
  const found = stats?.isFile() && passwordIn((await readIfPresent(passfile)) ?? '', server, database, user);
  if (found) return found;
  throw new ConnectionRefusal(
    'the server asks for a password, and none was given',
    `Put it in PGPASSWORD, or as host:port:database:user:password in the passfile "${passfile}".`,
  );
}
