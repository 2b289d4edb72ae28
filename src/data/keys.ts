import { DateTime } from '../model/date-time.js';
import { Decimal } from '../model/decimal.js';
import { FanfoldError } from '../model/diagnostics.js';

const DAY = 86_400_000;
/** `7.0` is how many tools write the key 7. `7.000` may be seven thousand, and `1.10` is not `1.1`. */
const WHOLE_NUMBER = /^(-?(?:0|[1-9]\d*))\.00?$/;

function dateKey(date: DateTime): string {
  const midnight = date.kind === 'date-time' && date.instant % DAY === 0;
  return String(new DateTime(date.instant, midnight ? 'date' : date.kind));
}

function textKey(spelling: string): string {
  const text = spelling.trim();
  if (text.length > 10 && text[4] === '-' && text[13] === ':') {
    const date = DateTime.parse(text);
    // Clocks count milliseconds, and finer times must stay apart.
    if (date && !/\.\d{3}0*[1-9]/.test(text)) return dateKey(date);
  }
  return text.endsWith('0') && text.includes('.') ? (WHOLE_NUMBER.exec(text)?.[1] ?? text) : text;
}

/** The text by which a value matches others of any type: 7, "7" and 7.0 are one key. Empty for no value. */
export function keyOf(value: unknown): string {
  if (typeof value === 'string') return textKey(value);
  if (value === null || value === undefined) return '';
  if (typeof value !== 'object') return String(value);
  if (value instanceof Decimal) return String(value.trim().scale === 0 ? value.trim() : value);
  if (value instanceof DateTime) return /\.\d{3}0*[1-9]/.test(String(value)) ? String(value) : dateKey(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : dateKey(DateTime.fromDate(value));
  if (value instanceof Uint8Array)
    return Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('');
  // Identifier classes of database drivers spell themselves.
  if (
    !Array.isArray(value) &&
    typeof value.toString === 'function' &&
    value.toString !== Object.prototype.toString
  ) {
    return textKey(String(value));
  }
  throw new FanfoldError('invalid-value', 'A list or an object cannot be a key.', {
    hint: 'Name one of its fields.',
  });
}

/** One key for several values. Empty values are a key like any other, as grouping needs. */
export function compositeKey(values: readonly unknown[]): string {
  return values.length === 1 ? keyOf(values[0]) : JSON.stringify(values.map(keyOf));
}

/** The key of a relation. As in SQL, an empty value matches nothing. */
export function joinKey(values: readonly unknown[]): string | undefined {
  if (values.length === 1) return keyOf(values[0]) || undefined;
  const keys = values.map(keyOf);
  return keys.includes('') ? undefined : JSON.stringify(keys);
}
