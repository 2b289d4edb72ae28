/**
 * Turns values into the text keys by which rows are grouped and joined, so that equal values of different types
 * match.
 */

import { DateTime } from '../base/date-time.js';
import { Decimal } from '../base/decimal.js';
import { FanfoldError } from '../base/diagnostics.js';
import { dayOf, type TimeZone } from '../base/time-zone.js';

/** `7.0` is how many tools write the key 7. `7.000` may be seven thousand, and `1.10` is not `1.1`. */
const WHOLE_NUMBER = /^(-?(?:0|[1-9]\d*))\.00?$/;

/** A `DateTime` counts milliseconds. A finer time is keyed by its text, so that two of them do not become one. */
const BELOW_MILLISECONDS = /\.\d{3}0*[1-9]/;

/** The start of a day has the key of its date. Other times have a key that no date can have. */
function dateKey(date: DateTime, zone: TimeZone | undefined): string {
  if (date.kind !== 'date-time') return String(new DateTime(date.instant, date.kind));
  const instant = zone?.instantOf(date) ?? date.instant;
  const day = dayOf(zone ? date : new DateTime(instant, 'date-time'), zone);
  const startsDay = instant === (zone?.instantOf(day) ?? day.clock);
  return String(startsDay ? day : new DateTime(instant, 'date-time'));
}

/** The date, or date and time, that a value is or spells in ISO 8601. */
export function dateOfKey(value: unknown): DateTime | undefined {
  if (value instanceof DateTime) return value.kind === 'time' ? undefined : value;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : DateTime.fromData(value);
  if (typeof value !== 'string' || value.length < 10) return undefined;
  const text = value.trim();
  return text[4] === '-' && text[7] === '-' ? DateTime.parse(text) : undefined;
}

function textKey(spelling: string, zone: TimeZone | undefined): string {
  const text = spelling.trim();
  const date = text[13] === ':' ? dateOfKey(text) : undefined;
  if (date && !BELOW_MILLISECONDS.test(text)) return dateKey(date, zone);
  return text.endsWith('0') && text.includes('.') ? (WHOLE_NUMBER.exec(text)?.[1] ?? text) : text;
}

/**
 * The text by which a value matches others of any type: 7, "7" and 7.0 are one key. Empty for no value.
 * A time without an offset is one in `zone`.
 */
export function keyOf(value: unknown, zone?: TimeZone): string {
  if (typeof value === 'string') return textKey(value, zone);
  if (value === null || value === undefined) return '';
  if (typeof value !== 'object') return String(value);
  if (value instanceof Decimal) return String(value.trim().scale === 0 ? value.trim() : value);
  if (value instanceof DateTime)
    return BELOW_MILLISECONDS.test(String(value)) ? String(value) : dateKey(value, zone);
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? '' : dateKey(DateTime.fromData(value), zone);
  if (value instanceof Uint8Array)
    return Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('');
  // The identifier classes of database drivers, such as MongoDB's ObjectId, have a `toString` of their own.
  if (
    !Array.isArray(value) &&
    typeof value.toString === 'function' &&
    value.toString !== Object.prototype.toString
  ) {
    return textKey(String(value), zone);
  }
  throw new FanfoldError('invalid-value', 'A list or an object cannot be a key.', {
    hint: 'Name one of its fields.',
  });
}

/** One key for several values. Empty values are a key like any other, as grouping needs. */
export function compositeKey(values: readonly unknown[], zone?: TimeZone): string {
  return values.length === 1
    ? keyOf(values[0], zone)
    : JSON.stringify(values.map((value) => keyOf(value, zone)));
}

/** The key of a relation. As in SQL, an empty value matches nothing. */
export function joinKey(values: readonly unknown[], zone: TimeZone | undefined): string | undefined {
  if (values.length === 1) return keyOf(values[0], zone) || undefined;
  const keys = values.map((value) => keyOf(value, zone));
  return keys.includes('') ? undefined : JSON.stringify(keys);
}
