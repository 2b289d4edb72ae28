/** Converts the values that the MySQL driver gives into exact numbers, dates and parsed JSON. */

import type { FieldPacket } from 'mysql2';
import { DateTime } from '../../../base/date-time.js';
import { Decimal } from '../../../base/decimal.js';
import { exactInteger, plainFloat, readJson } from '../connection.js';

type ValueReader = (value: never) => unknown;

/** MySQL's zero date stands for none. A TIME may be a duration, which stays text. */
const readDate = (text: string): unknown =>
  text.startsWith('0000-00-00') ? null : (DateTime.parse(text) ?? text);
const readDecimal = (text: string): unknown => Decimal.parse(text) ?? text;

/** The shortest number that is the same FLOAT: 9.8, not 9.800000190734863. */
function readSingle(value: number): unknown {
  let digits = 1;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return plainFloat(Number(value.toPrecision(digits)));
}

/** By the type codes of the client protocol. */
const READERS = new Map<number | undefined, ValueReader>([
  [0x00, readDecimal],
  [0x04, readSingle],
  [0x05, plainFloat],
  [0x07, readDate],
  [0x08, exactInteger],
  [0x0a, readDate],
  [0x0b, readDate],
  [0x0c, readDate],
  [0xf5, readJson],
  [0xf6, readDecimal],
]);
const BIT = 0x10;

export function readerFor(field: FieldPacket): (value: unknown) => unknown {
  let read = READERS.get(field.columnType);
  // MariaDB keeps JSON as text, and marks it.
  if ('extendedFormat' in field && field.extendedFormat === 'json') read = readJson;
  if (field.columnType === BIT) {
    read = (bits: Buffer) =>
      field.columnLength === 1 ? bits[0] === 1 : exactInteger(`0x${bits.toString('hex')}`);
  }
  return (value) => (value === null || !read ? value : read(value as never));
}
