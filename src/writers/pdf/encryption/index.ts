/**
 * Encrypts a PDF with AES-256 or AES-128, for `<security>`. Start at `encryptionFor`, whose result `PdfFile` applies
 * to every stream.
 */
import type { Permission, Security } from '../../../model/security.js';
import { encryptBlocks, randomBytes } from '../../../platform/ciphers.js';
import type { Encryption } from '../file.js';
import { aes128Keys, aes256Keys, hex } from './keys.js';
import { replaceStrings } from './strings.js';

const BLOCK = 16;
/** The permission bits of ISO 32000-2, table 22, counted from 1. */
const BITS: Readonly<Record<Permission, readonly number[]>> = {
  'print-low-quality': [3],
  print: [3, 12],
  modify: [4, 11],
  copy: [5],
  annotate: [6, 9],
  'fill-forms': [9],
  assemble: [11],
};
/** The reserved bits, and the tenth: screen readers may always read. */
const ALWAYS = 0xfffff2c0 | 0;
/** AES-256 came after PDF 1.7. */
const EXTENSION = '/Extensions<</ADBE<</BaseVersion/1.7/ExtensionLevel 8>>>>';

/** A random initialisation vector, then the encrypted data, padded to whole blocks (7.6.3). `data` is not changed. */
function encrypt(key: Uint8Array, data: Uint8Array): Uint8Array {
  const padding = BLOCK - (data.length % BLOCK);
  const result = new Uint8Array(BLOCK + data.length + padding);
  const vector = randomBytes(BLOCK);
  result.set(vector);
  result.set(data, BLOCK);
  result.fill(padding, BLOCK + data.length);
  result.set(encryptBlocks(key, vector, result.subarray(BLOCK)), BLOCK);
  return result;
}

/** The encryption of one file, with keys of its own. */
export function encryptionFor(security: Security): Encryption {
  const permissions = security.allowed
    .flatMap((permission) => BITS[permission])
    .reduce((flags, bit) => flags | (1 << (bit - 1)), ALWAYS);
  const identifier = randomBytes(16);
  const modern = security.cipher === 'aes-256';
  const { entries, keyOf } = (modern ? aes256Keys : aes128Keys)(security, permissions, identifier);
  return {
    dictionary: `<</Filter/Standard${entries}/StmF/StdCF/StrF/StdCF/P ${permissions}>>`,
    identifier: hex(identifier),
    catalog: modern ? EXTENSION : '',
    stream(id, dictionary, data) {
      const key = keyOf(id);
      return [replaceStrings(dictionary, (bytes) => hex(encrypt(key, bytes))), encrypt(key, data)];
    },
  };
}
