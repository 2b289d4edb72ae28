import { systemCodeOf } from '../../model/diagnostics.js';

const HINTS: Readonly<Record<string, string>> = {
  '28P01': 'Check the user and the password, which PGPASSWORD or ~/.pgpass can hold.',
  ECONNREFUSED: 'Check the host and port, and that the server is running.',
  DEPTH_ZERO_SELF_SIGNED_CERT: 'Name the certificate to trust with ?sslmode=verify-full&sslrootcert=FILE.',
  '25006': 'Data is only ever read.',
};

export function hintFor(cause: unknown): string | undefined {
  const own =
    cause instanceof Error && 'hint' in cause && typeof cause.hint === 'string' ? cause.hint : undefined;
  return own ?? HINTS[systemCodeOf(cause) ?? ''];
}
