/** Turns libpq's `ssl…` keywords and certificate files into Node's TLS options. */

import { isIP } from 'node:net';
import {
  checkServerIdentity,
  rootCertificates,
  type ConnectionOptions,
  type PeerCertificate,
} from 'node:tls';
import { invalidOption, oneOf, type Environment, type OptionValue } from '../database-url.js';
import {
  checkTlsFiles,
  readIfPresent,
  readOptionFile,
  readOptionFolder,
  splitLists,
  TLS_VERSIONS,
} from '../tls-files.js';
import { userFile, type Keywords } from './keywords.js';

const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'] as const;
const SYSTEM_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/cert.pem',
];

export type SslMode = (typeof MODES)[number];

export interface Tls {
  readonly mode: SslMode;
  readonly negotiation: 'postgres' | 'direct';
  /** A file that was named must be usable, whereas a bad one in ~/.postgresql only fails the attempt with TLS. */
  readonly namesFiles: boolean;
  /** Reads the certificates, and gives Node's options for a server of this name. */
  optionsFor(host: string): Promise<ConnectionOptions>;
}

function modeOf({ sslmode, sslrootcert, sslcert, sslnegotiation, uselibpqcompat }: Keywords): SslMode {
  // Whoever names a certificate does not mean to fall back to plain text.
  const demandsTls = sslcert?.value || sslnegotiation?.value === 'direct';
  const implied = sslrootcert?.value ? 'verify-full' : demandsTls ? 'require' : 'prefer';
  // "no-verify", and the strict reading of the other modes, are node-postgres's.
  const isStrict = oneOf(uselibpqcompat, ['true', 'false']) === 'false';
  if (sslmode?.value === 'no-verify') return 'require';
  const mode = oneOf(sslmode, MODES) ?? implied;
  return isStrict && sslmode && mode !== 'disable' ? 'verify-full' : mode;
}

function versionOf(setting: OptionValue | undefined): (typeof TLS_VERSIONS)[number] | undefined {
  if (!setting?.value) return undefined;
  return oneOf({ ...setting, value: setting.value.replace(/^tlsv/i, 'TLSv') }, TLS_VERSIONS);
}

/** What OpenSSL trusts, and Node's own authorities unless a variable replaces the system's. */
async function systemRoots({
  SSL_CERT_FILE,
  SSL_CERT_DIR,
  NODE_EXTRA_CA_CERTS,
}: Environment): Promise<string[]> {
  const files = [...(SSL_CERT_FILE ? [SSL_CERT_FILE] : SYSTEM_BUNDLES), NODE_EXTRA_CA_CERTS ?? []].flat();
  const folders = (SSL_CERT_DIR?.split(':') ?? []).map((folder) =>
    readOptionFolder('SSL_CERT_DIR', folder, /\.\d+$/).catch(() => []),
  );
  const texts = await Promise.all([...files.map(readIfPresent), ...folders]);
  return [...texts.flatMap((text) => text ?? []), ...(SSL_CERT_FILE ? [] : rootCertificates)];
}

/** Unlike Node, libpq also finds an IP address in the common name or among the DNS names. */
function checkName(host: string, certificate: PeerCertificate): Error | undefined {
  const names = certificate.subjectaltname?.split(', ') ?? [];
  const inCommonName = certificate.subject?.CN === host && !names.some((name) => name.startsWith('IP'));
  if (isIP(host) && (inCommonName || names.includes(`DNS:${host}`))) return undefined;
  return checkServerIdentity(host, certificate);
}

async function readFiles(keywords: Keywords, mode: SslMode, env: Environment): Promise<ConnectionOptions> {
  const read = (
    option: 'sslrootcert' | 'sslcrl' | 'sslcert' | 'sslkey',
    usual: string,
  ): Promise<string | undefined> => {
    const path = keywords[option]?.value;
    return path ? readOptionFile(option, path) : readIfPresent(userFile(env, `.postgresql/${usual}`, usual));
  };
  const { sslmode, sslrootcert, sslcrl, sslcrldir, sslcert, sslcertmode, sslpassword } = keywords;
  const ca = await (sslrootcert?.value === 'system' ? systemRoots(env) : read('sslrootcert', 'root.crt'));
  if (mode === 'verify-ca' && ca === undefined)
    throw invalidOption(
      sslmode!,
      'Name the certificate to trust with sslrootcert=FILE, or use sslmode=verify-full for a public authority.',
    );
  if (sslrootcert && typeof ca === 'string' && !ca.includes('CERTIFICATE-----'))
    throw invalidOption(sslrootcert, 'That file holds no certificate in PEM format.');
  // As in libpq, a root certificate is checked in every mode.
  const verifies = mode === 'verify-full' || (ca !== undefined && sslmode?.value !== 'no-verify');
  const lists =
    verifies && sslcrldir?.value ? await readOptionFolder('sslcrldir', sslcrldir.value, /\.r\d+$/) : [];
  const list =
    verifies && (sslcrl?.value || lists.length === 0) ? await read('sslcrl', 'root.crl') : undefined;
  const cert = sslcertmode?.value === 'disable' ? undefined : await read('sslcert', 'postgresql.crt');
  const key = cert && (await read('sslkey', 'postgresql.key'));
  if (cert && !key && sslcert)
    throw invalidOption(sslcert, 'Name the private key of that certificate with sslkey=FILE.');
  const files = {
    ca,
    crl: [...lists, list ?? []].flat().flatMap(splitLists),
    ...(key && { cert, key, passphrase: sslpassword?.value }),
  };
  checkTlsFiles(
    files,
    'sslcert, sslkey and sslcrl name PEM files. Give the passphrase of the key as sslpassword.',
  );
  return { ...files, rejectUnauthorized: verifies };
}

export function tlsOf(keywords: Keywords, env: Environment): Tls {
  const { sslmode, sslrootcert, sslnegotiation, sslcertmode } = keywords;
  const mode = modeOf(keywords);
  if (sslrootcert?.value === 'system' && mode !== 'verify-full')
    throw invalidOption(
      sslmode!,
      'sslrootcert=system needs sslmode=verify-full: anyone can get a certificate from a public authority.',
    );
  const negotiation = oneOf(sslnegotiation, ['postgres', 'direct']) ?? 'postgres';
  if (negotiation === 'direct' && MODES.indexOf(mode) < MODES.indexOf('require'))
    throw invalidOption(sslmode!, 'sslnegotiation=direct needs sslmode=require or stricter.');
  oneOf(sslcertmode, ['disable', 'allow']);
  // Servers no longer compress TLS, whatever the client offers.
  oneOf(keywords.sslcompression, ['0', '1']);
  const sendsName = oneOf(keywords.sslsni, ['0', '1']) !== '0';
  const minVersion = versionOf(keywords.ssl_min_protocol_version) ?? 'TLSv1.2';
  const maxVersion = versionOf(keywords.ssl_max_protocol_version) ?? 'TLSv1.3';
  if (minVersion > maxVersion)
    throw invalidOption(
      keywords.ssl_max_protocol_version!,
      `It is below ssl_min_protocol_version, which is ${minVersion}.`,
    );
  let files: Promise<ConnectionOptions> | undefined;
  return {
    mode,
    negotiation,
    namesFiles: [sslrootcert, keywords.sslcert, keywords.sslkey, keywords.sslcrl, keywords.sslcrldir].some(
      Boolean,
    ),
    optionsFor: async (host) => ({
      ...(await (files ??= readFiles(keywords, mode, env))),
      minVersion,
      maxVersion,
      servername: sendsName && !isIP(host) ? host : '',
      checkServerIdentity: (_, certificate) =>
        mode === 'verify-full' ? checkName(host, certificate) : undefined,
    }),
  };
}
