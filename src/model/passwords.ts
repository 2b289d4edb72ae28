/**
 * Checks the passwords of an encrypted PDF, and encodes them into the bytes that PDF readers derive their key from.
 */

import { FanfoldError } from '../base/diagnostics.js';
import type { Cipher, Password } from './security.js';

/** Readers ignore the rest, so two longer passwords could open each other's files. */
const MOST_BYTES = { 'aes-256': 127, 'aes-128': 32 };

/** Tables C.1.2, B.1, C.2 to C.9, D.1 and D.2 of RFC 3454. */
const OTHER_SPACE = /[\u00a0\u1680\u2000-\u200b\u202f\u205f\u3000]/g;
const MAPPED_TO_NOTHING = /[\u00ad\u1806\u2060\ufeff]|\u034f|[\u180b-\u180d]|\u200c|\u200d|[\ufe00-\ufe0f]/g;
const PROHIBITED = /[\p{Cc}\p{Cf}\p{Co}\p{Cs}\p{NChar}\u2028\u2029\u2ff0-\u2ffb\ufffc\ufffd]/u;
const RIGHT_TO_LEFT = /(?![\p{M}\p{N}\u060c])[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/u;
const LEFT_TO_RIGHT = /(?![\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc])\p{L}/u;

/** What PDFDocEncoding (ISO 32000-1, D.2) has from 0x80 on, where it differs from Latin-1. */
const FROM_0X80 = '•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\0€';

type Refuse = (reason: string, hint?: string) => never;

/** SASLprep (RFC 4013), which ISO 32000-2, 7.6.4.3.3 asks for. Characters newer than it are let through. */
function saslPrep(text: string, refuse: Refuse): Uint8Array {
  const normal = text.replace(OTHER_SPACE, ' ').replace(MAPPED_TO_NOTHING, '').normalize('NFKC');
  if (PROHIBITED.test(normal)) refuse('holds a character that cannot be typed');
  const characters = [...normal];
  const ends = [characters[0]!, characters.at(-1)!];
  if (
    RIGHT_TO_LEFT.test(normal) &&
    (LEFT_TO_RIGHT.test(normal) || !ends.every((end) => RIGHT_TO_LEFT.test(end)))
  )
    refuse(
      'mixes right-to-left letters with other text in a way that PDF forbids',
      'It must start and end with such a letter, and hold no left-to-right ones.',
    );
  if (normal.trim() === '') refuse('is empty');
  return new TextEncoder().encode(normal);
}

function inPdfDocEncoding(text: string, refuse: Refuse): Uint8Array {
  return Uint8Array.from(text.replace(/\u00a0/g, ' ').normalize('NFC'), (character) => {
    if (/[ -~\u00a1-\u00ac\u00ae-\u00ff]/.test(character)) return character.charCodeAt(0);
    const index = FROM_0X80.indexOf(character);
    if (index >= 0) return 0x80 + index;
    return refuse(
      'holds a character that AES-128 passwords cannot have',
      'They are limited to Western European text. AES-256, the default, takes any script.',
    );
  });
}

/** Checks and encodes a password. Errors call it `name`, and never show any part of it. */
export function passwordOf(text: string, cipher: Cipher, name: string): Password {
  const refuse: Refuse = (reason, hint) => {
    throw new FanfoldError('invalid-value', `The ${name} ${reason}.`, { hint });
  };
  if (text.trim() === '') refuse('is empty', 'Leave the attribute out if none is wanted.');
  if (/\p{Cc}/u.test(text)) refuse('holds a line break, a tab or another character that cannot be typed');
  const bytes = cipher === 'aes-256' ? saslPrep(text, refuse) : inPdfDocEncoding(text, refuse);
  if (bytes.length > MOST_BYTES[cipher])
    refuse(`is longer than the ${MOST_BYTES[cipher]} bytes that count with ${cipher.toUpperCase()}`);
  return { text, bytes };
}
