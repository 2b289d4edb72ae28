import type { Client } from 'pg';
import type { Context } from '../context.js';
import { parseAddress, type Address } from './address.js';
import { loadDriver } from './connection.js';
import { hintFor } from './postgres-hints.js';

const CONNECT_SECONDS = 30;

export async function openPostgres(
  context: Context,
  url: string,
): Promise<{ client: Client; address: Address; settings: ReadonlyMap<string, string> }> {
  const address = parseAddress(url, 'PGPASSWORD');
  const { default: pg } = await loadDriver('pg', () => import('pg'));
  const options = address.url.searchParams;
  const seconds = Number(options.get('connect_timeout') ?? process.env.PGCONNECT_TIMEOUT ?? CONNECT_SECONDS);
  try {
    const client = new pg.Client({
      connectionString: withTlsOptions(url, options),
      fallback_application_name: 'fanfold',
      connectionTimeoutMillis: seconds * 1000,
      keepAlive: true,
    });
    context.track({ close: () => client.end() });
    await client.connect();
    return { client, address, settings: new Map() };
  } catch (cause) {
    throw address.fault('Cannot connect to', cause, hintFor(cause));
  }
}

/** The driver reads the certificate variables of libpq only as URL options, and its `sslmode` only on request. */
function withTlsOptions(url: string, options: URLSearchParams): string {
  const added = new URLSearchParams();
  for (const name of ['sslmode', 'sslrootcert', 'sslcert', 'sslkey']) {
    const value = process.env[`PG${name.toUpperCase()}`];
    if (value && !options.has(name)) added.set(name, value);
  }
  const mode = options.get('sslmode') ?? added.get('sslmode');
  if (mode !== 'no-verify' && !options.has('uselibpqcompat')) added.set('uselibpqcompat', 'true');
  return added.size === 0 ? url : `${url}${url.includes('?') ? '&' : '?'}${added}`;
}
