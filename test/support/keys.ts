import { join } from 'node:path';
import { tool } from './command.js';

export const PASSPHRASE = 'sécret phrase';

/** Makes NAME.key, NAME.crt and NAME.p12 with OpenSSL, and gives the path of the last. */
export function makeKey(folder, name, { kind = ['rsa:2048'], request = [], packing = [] } = {}) {
  const openssl = (...args) => tool('openssl', args, { cwd: folder });
  const [key, certificate] = [`${name}.key`, `${name}.crt`];
  openssl(
    'req',
    '-x509',
    '-newkey',
    ...kind,
    '-nodes',
    '-keyout',
    key,
    '-out',
    certificate,
    '-subj',
    `/CN=${name}`,
    '-days',
    '2',
    ...request,
  );
  openssl(
    'pkcs12',
    '-export',
    '-inkey',
    key,
    '-in',
    certificate,
    '-out',
    `${name}.p12`,
    '-passout',
    `pass:${PASSPHRASE}`,
    ...packing,
  );
  return join(folder, `${name}.p12`);
}
