/** The hints for errors from PostgreSQL, its driver and the network. */

import { messageOf, systemCodeOf } from '../../../base/diagnostics.js';

const TRUST =
  'Name the certificate to trust with sslrootcert=FILE. To encrypt without checking it, use sslmode=require in place of ssl=true or any sslrootcert.';
/** Each pattern is matched against the error's code, a space and its message. */
const HINTS: readonly (readonly [RegExp, string])[] = [
  [/^28P01 /, 'Check the user and the password, which PGPASSWORD or ~/.pgpass can hold.'],
  [
    /^28000 /,
    "Check the user, and what the server's pg_hba.conf asks of it: perhaps another sslmode, or sslcert and sslkey.",
  ],
  [
    /^3D000 /,
    'Check the name of the database: the end of the URL, dbname, or PGDATABASE. Options follow a "?".',
  ],
  [/^25006 /, 'Data is only ever read.'],
  [
    /^42501 /,
    'Grant this user SELECT on the table and USAGE on its schema, or name only the granted columns in a query.',
  ],
  [
    /^(ECONNREFUSED|EHOSTUNREACH|ENETUNREACH|ETIMEDOUT) /,
    'Check the host and port, and that the server is running.',
  ],
  [/^(ENOTFOUND|EAI_AGAIN) /, 'Check the name of the host.'],
  [/^ENOENT /, 'Check the folder of the socket and the port, and that the server is running.'],
  [
    /^ERR_TLS_CERT_ALTNAME_INVALID /,
    'Use the host name that is in the certificate, or sslmode=verify-ca with sslrootcert=FILE.',
  ],
  [/^(CERT_REVOKED|\w*CRL\w*) /, "Check the server's certificate against the lists in sslcrl or sslcrldir."],
  [/^(\w*SELF_SIGNED\w*|UNABLE_TO_\w+) /, TRUST],
  [/does not support SSL/, 'Turn TLS on in the server, or use sslmode=prefer to do without it.'],
  [
    /before secure TLS connection/,
    'Check sslmode and sslnegotiation. A direct one needs PostgreSQL 17 or later.',
  ],
  [
    /^42704 unrecognized configuration/,
    'Check the name of the setting, which may be in options or PGOPTIONS.',
  ],
  [/timeout expired/, 'Check the host and port, or wait longer with connect_timeout=SECONDS.'],
];

/** A failure to connect that Fanfold itself detects, such as a login method that the URL rules out. */
export class ConnectionRefusal extends Error {
  constructor(
    message: string,
    readonly hint: string | undefined,
  ) {
    super(message);
  }
}

export function hintFor(cause: unknown): string | undefined {
  if (cause instanceof Error && 'hint' in cause && typeof cause.hint === 'string') return cause.hint;
  const text = `${systemCodeOf(cause)} ${messageOf(cause)}`;
  return HINTS.find(([pattern]) => pattern.test(text))?.[1];
}
