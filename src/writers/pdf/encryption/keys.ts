/** Derives keys from passwords, as the standard security handler does (ISO 32000-2, 7.6.4). */
import type { Security } from '../../../model/security.js';
import { encryptBlocks, hash, randomBytes } from '../../../platform/ciphers.js';

export interface EncryptionKeys {
  /** The entries of the encryption dictionary that differ between ciphers. */
  readonly entries: string;
  keyOf(object: number): Uint8Array;
}

const NOTHING = new Uint8Array(0);
const ZERO_VECTOR = new Uint8Array(16);
const PADDING = Uint8Array.from(
  '28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a'.match(/../g)!,
  (pair) => parseInt(pair, 16),
);

export function hex(bytes: Uint8Array): string {
  return `<${Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')}>`;
}

function joined(...parts: ArrayLike<number>[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

const ascii = (text: string): Uint8Array => new TextEncoder().encode(text);
const lowByteFirst = (value: number): number[] => [0, 8, 16, 24].map((shift) => (value >>> shift) & 0xff);
const filter = (method: string, bytes: number): string =>
  `/CF<</StdCF<</CFM/${method}/AuthEvent/DocOpen/Length ${bytes}>>>>`;

/** Algorithm 2.B, a hash that is slow on purpose. */
function hardenedHash(password: Uint8Array, salt: Uint8Array, userEntry: Uint8Array): Uint8Array {
  let key = hash('sha256', joined(password, salt, userEntry));
  const room = new Uint8Array(64 * (password.length + 64 + userEntry.length));
  for (let round = 1; ; round++) {
    const size = password.length + key.length + userEntry.length;
    room.set(password);
    room.set(key, password.length);
    room.set(userEntry, password.length + key.length);
    for (let filled = size; filled < 64 * size; filled *= 2) room.copyWithin(filled, 0, filled);
    const mixed = encryptBlocks(key.subarray(0, 16), key.subarray(16, 32), room.subarray(0, 64 * size));
    // The first 16 bytes as one number, modulo 3. Since 256 mod 3 is 1, the sum of the bytes gives the same.
    let sum = 0;
    for (let at = 0; at < 16; at++) sum += mixed[at]!;
    key = hash((['sha256', 'sha384', 'sha512'] as const)[sum % 3]!, mixed);
    if (round >= 64 && mixed.at(-1)! <= round - 32) return key.subarray(0, 32);
  }
}

/** Revision 6: algorithms 8, 9 and 10. */
export function aes256Keys({ user, owner }: Security, permissions: number): EncryptionKeys {
  const key = randomBytes(32);
  const lock = (password: Uint8Array, userEntry: Uint8Array): [check: Uint8Array, wrapped: Uint8Array] => {
    const [checkSalt, keySalt] = [randomBytes(8), randomBytes(8)];
    return [
      joined(hardenedHash(password, checkSalt, userEntry), checkSalt, keySalt),
      encryptBlocks(hardenedHash(password, keySalt, userEntry), ZERO_VECTOR, key),
    ];
  };
  const [u, ue] = lock(user?.bytes ?? NOTHING, NOTHING);
  // Without an owner password, random bytes stand for the hash of one that nobody knows, and take no time.
  const [o, oe] = owner ? lock(owner.bytes, u) : [randomBytes(48), randomBytes(32)];
  const block = joined(lowByteFirst(permissions), lowByteFirst(-1), ascii('Tadb'), randomBytes(4));
  const perms = encryptBlocks(key, ZERO_VECTOR, block);
  return {
    entries: `/V 5/R 6/Length 256${filter('AESV3', 32)}/U${hex(u)}/UE${hex(ue)}/O${hex(o)}/OE${hex(oe)}/Perms${hex(perms)}`,
    keyOf: () => key,
  };
}

/** Revision 4 checks passwords with RC4, which OpenSSL no longer offers. No content is encrypted with it. */
function rc4(key: Uint8Array, data: Uint8Array): Uint8Array {
  const state = new Uint8Array(256).map((_, index) => index);
  const swap = (one: number, other: number): void => {
    const kept = state[one]!;
    state[one] = state[other]!;
    state[other] = kept;
  };
  for (let i = 0, j = 0; i < 256; i++) swap(i, (j = (j + state[i]! + key[i % key.length]!) & 0xff));
  let j = 0;
  return data.map((byte, index) => {
    const i = (index + 1) & 0xff;
    swap(i, (j = (j + state[i]!) & 0xff));
    return byte ^ state[(state[i]! + state[j]!) & 0xff]!;
  });
}

function rc4Rounds(key: Uint8Array, data: Uint8Array): Uint8Array {
  for (let round = 0; round < 20; round++)
    data = rc4(
      Uint8Array.from(key, (byte) => byte ^ round),
      data,
    );
  return data;
}

function md5Rounds(data: Uint8Array): Uint8Array {
  for (let round = 0; round <= 50; round++) data = hash('md5', data);
  return data;
}

/** Revision 4: algorithms 1, 2, 3 and 5. */
export function aes128Keys(
  { user, owner }: Security,
  permissions: number,
  identifier: Uint8Array,
): EncryptionKeys {
  const padded = (password: Uint8Array): Uint8Array => joined(password, PADDING).subarray(0, 32);
  const opening = padded(user?.bytes ?? NOTHING);
  const o = rc4Rounds(md5Rounds(padded(owner?.bytes ?? randomBytes(32))), opening);
  const key = md5Rounds(joined(opening, o, lowByteFirst(permissions), identifier));
  const u = joined(rc4Rounds(key, hash('md5', joined(PADDING, identifier))), new Uint8Array(16));
  return {
    entries: `/V 4/R 4/Length 128${filter('AESV2', 16)}/U${hex(u)}/O${hex(o)}`,
    keyOf: (object) => hash('md5', joined(key, lowByteFirst(object).slice(0, 3), [0, 0], ascii('sAlT'))),
  };
}
