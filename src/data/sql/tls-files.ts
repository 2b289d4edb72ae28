/** Reads and checks the files that database options name: certificates, keys, revocation lists and option files. */

import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { FanfoldError, readError } from '../../base/diagnostics.js';
import { reasonOf } from './database-url.js';

export const TLS_VERSIONS = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'] as const;

/** `option` is the name under which the file was given. */
export async function readOptionFile(option: string, path: string): Promise<string> {
  return readFile(path, 'utf8').catch((cause: unknown) => {
    const error = readError(`the ${option} file`, path, cause);
    error.hint = `Correct the path in ${option}. A relative one starts from the working folder.`;
    throw error;
  });
}

export async function readOptionFolder(option: string, folder: string, names: RegExp): Promise<string[]> {
  const all = await readdir(folder).catch((cause: unknown) => {
    throw readError(`the ${option} folder`, folder, cause);
  });
  const found = all.filter((name) => names.test(name));
  if (found.length > 0) return Promise.all(found.map((name) => readOptionFile(option, join(folder, name))));
  throw new FanfoldError('usage', `The ${option} folder "${folder}" holds no files for OpenSSL.`, {
    hint: 'Put the PEM files in it, and run "openssl rehash" on it.',
  });
}

/** For a file in a default place, which need not exist. */
export const readIfPresent = (path: string): Promise<string | undefined> =>
  readFile(path, 'utf8').catch(() => undefined);

/** Node reads only the first revocation list of a text. */
export const splitLists = (pem: string): string[] =>
  pem.split(/(?<=-----END X509 CRL-----)\s*(?=-----BEGIN)/);

/** Finds a bad key or certificate before connecting, when it would look like an error of the server. */
export function checkTlsFiles(options: SecureContextOptions, hint: string): void {
  try {
    createSecureContext(options);
  } catch (cause) {
    throw new FanfoldError('usage', `The TLS settings of the database cannot be used: ${reasonOf(cause)}.`, {
      hint,
    });
  }
}
