/** Opens a PKCS#12 file, and finds its private key and that key's certificate. */
import { P12Signer } from '@libpdf/core';
import { fromBER } from 'asn1js';
import { Certificate, createECDSASignatureFromCMS } from 'pkijs';
import { FanfoldError, messageOf } from '../../../base/diagnostics.js';
import type { SignOptions } from '../../../model/signing.js';
import { digest } from '../../../platform/digest.js';
import { readLocalFile } from '../../../platform/local-files.js';

const VARIABLE = 'FANFOLD_SIGN_PASSPHRASE';
const MAX_BYTES = 1_000_000;
const CURVE_BYTES: Readonly<Record<string, number>> = { 'P-256': 32, 'P-384': 48, 'P-521': 66 };

export interface SigningKey {
  /** For messages. */
  readonly name: string;
  readonly type: 'RSA' | 'EC';
  readonly certificate: Certificate;
  /** The other certificates of the file. None is ever fetched. */
  readonly chain: readonly Certificate[];
  /** A hash of the certificate, so that machines can tell that they hold the same key without sending it. */
  readonly fingerprint: string;
  sign(data: Uint8Array): Promise<Uint8Array>;
}

export function keyError(name: string, reason: string, hint?: string, cause?: unknown): FanfoldError {
  return new FanfoldError('invalid-key', `Cannot sign with ${name}: ${reason}.`, { hint, cause });
}

/** A file may list its certificates in any order, and only one of them is the key's. */
async function ownCertificate(
  signer: P12Signer,
  certificates: readonly Certificate[],
): Promise<Certificate | undefined> {
  const probe = new Uint8Array(32);
  const signature = new Uint8Array(await signer.sign(probe, 'SHA-256'));
  for (const certificate of certificates) {
    const spki = certificate.subjectPublicKeyInfo.toSchema().toBER();
    const algorithms =
      signer.keyType === 'RSA'
        ? [{ name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256', namedCurve: '' }]
        : Object.keys(CURVE_BYTES).map((namedCurve) => ({ name: 'ECDSA', hash: 'SHA-256', namedCurve }));
    for (const algorithm of algorithms) {
      const key = await crypto.subtle
        .importKey('spki', spki, algorithm, false, ['verify'])
        .catch(() => undefined);
      if (!key) continue;
      const size = CURVE_BYTES[algorithm.namedCurve];
      const plain = size ? createECDSASignatureFromCMS(fromBER(signature).result, size) : signature;
      if (await crypto.subtle.verify(algorithm, key, plain, probe)) return certificate;
    }
  }
  return undefined;
}

function bytesOf(key: SignOptions['key'], name: string): Promise<Uint8Array> | Uint8Array {
  const checkSize = (bytes: number): void => {
    if (bytes > MAX_BYTES) throw keyError(name, 'it is too large to be a PKCS#12 file');
  };
  if (typeof key !== 'string') return (checkSize(key.length), key);
  return readLocalFile({
    src: key,
    kind: 'signing key',
    homes: ['.'],
    merged: false,
    allowed: [],
    root: undefined,
    checkSize,
  });
}

export async function openKey({ key, passphrase: given }: SignOptions): Promise<SigningKey> {
  const name = typeof key === 'string' ? `the key "${key}"` : 'this key';
  const passphrase = given ?? globalThis.process?.env[VARIABLE];
  const bytes = await bytesOf(key, name);
  if (bytes[0] !== 0x30)
    throw keyError(
      name,
      'it is not a PKCS#12 file',
      'From PEM files, make one with: openssl pkcs12 -export -inkey key.pem -in certificate.pem -out key.p12',
    );
  // Building the chain would fetch the addresses that the certificate names.
  const signer = await P12Signer.create(bytes, passphrase ?? '', { buildChain: false }).catch(
    (cause: unknown) => {
      const message = messageOf(cause);
      if (/password|integrity/i.test(message))
        throw keyError(
          name,
          passphrase ? 'the passphrase does not open it' : 'it needs a passphrase',
          `Give it in the environment variable ${VARIABLE}.`,
        );
      if (/No private key/.test(message)) throw keyError(name, 'it holds no private key');
      if (/No certificates/.test(message)) throw keyError(name, 'it holds no certificate');
      if (/Unsupported key algorithm/.test(message))
        throw keyError(name, 'it is neither an RSA nor an ECDSA key');
      throw keyError(name, 'it is damaged, or not a PKCS#12 file', undefined, cause);
    },
  );
  const certificates = [signer.certificate, ...signer.certificateChain].map((der) =>
    Certificate.fromBER(new Uint8Array(der)),
  );
  const certificate = await ownCertificate(signer, certificates);
  if (!certificate) throw keyError(name, 'none of its certificates belongs to its private key');
  return {
    name,
    type: signer.keyType,
    certificate,
    chain: certificates.filter((other) => other !== certificate),
    fingerprint: digest(new Uint8Array(certificate.toSchema().toBER())),
    sign: (data) => signer.sign(data, 'SHA-256'),
  };
}
