/**
 * The rules for values in expressions: what counts as empty or true, how a value prints, how it converts to a number
 * or a date, and how two compare.
 */

import { DateTime } from '../../base/date-time.js';
import { Decimal } from '../../base/decimal.js';
import { FanfoldError, quote } from '../../base/diagnostics.js';
import { Duration } from '../../base/duration.js';
import { compareDates } from '../../base/time-zone.js';
import { ITEM_FIELD, type Columns } from '../../data/table.js';
import type { Formats } from '../formats/index.js';

/** Text from the data. It prints as it is spelled, and its column decides what number or date it means. */
export class ColumnText {
  constructor(
    readonly text: string,
    readonly columns: Columns,
    readonly column: string,
  ) {}
}

const ZERO = /^[\s(+\-\p{Sc}]*(0+[.,]?|[.,]0)0*[\s%)\p{Sc}]*$/u;
const LEADING_ZERO = /^\s*0\d/;

export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : value instanceof ColumnText ? value.text : undefined;
}

/** The value as the data holds it, without the `ColumnText` around it. */
export function rawOf(value: unknown): unknown {
  return value instanceof ColumnText ? value.text : value;
}

export function isEmpty(value: unknown): boolean {
  return value == null || textOf(value)?.trim() === '';
}

/** Whether a value is a list or an object, which a region can repeat. */
export function isNested(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return !(
    value instanceof ColumnText ||
    value instanceof Decimal ||
    value instanceof DateTime ||
    value instanceof Date ||
    value instanceof Uint8Array
  );
}

export function isTrue(value: unknown): boolean {
  const text = textOf(value);
  if (text !== undefined) return !/^\s*(false)?\s*$/i.test(text) && !ZERO.test(text);
  if (value instanceof Decimal) return value.sign !== 0;
  return Array.isArray(value) || value instanceof Uint8Array ? value.length > 0 : Boolean(value);
}

/** The text that a value prints as without a format. `label` names the value in messages. */
export function print(value: unknown, label: string): string {
  const text = textOf(value);
  if (text !== undefined) return text;
  if (value == null) return '';
  if (value instanceof Duration) return value.spelling;
  if (typeof value === 'number')
    return Number.isSafeInteger(value) ? String(value) : toDecimal(value, label).toString();
  if (
    typeof value === 'boolean' ||
    typeof value === 'bigint' ||
    value instanceof Decimal ||
    value instanceof DateTime
  )
    return value.toString();
  if (value instanceof Date) return toDate(value, label).toString();
  if (Array.isArray(value) && !value.some(isNested))
    return value.map((item) => print(item, label)).join(', ');
  const [what, hint] =
    value instanceof Promise
      ? ['a promise', 'Helpers and data must give their values at once.']
      : value instanceof Uint8Array
        ? ['binary data', `For a picture, write {{Image:${label}}}.`]
        : isNested(value)
          ? ['a list or an object', `Print one of its fields, or repeat it with {{TableStart:${label}}}.`]
          : [`a ${typeof value}`, undefined];
  throw new FanfoldError('invalid-value', `${label} is ${what}, and cannot be printed.`, { hint });
}

/** How to get past text from the data that is no number or date: a placeholder, a label, or a value with a remark. */
function exceptionHint(text: string, label: string, kind: string): string {
  // In "12 kg" and "2026-01-31 (est.)" the figures vary. In "31 Feb 2026" they are what is wrong.
  const hasRemark = (kind === 'a number' ? /\d.*\p{L}/u : /^\d+[-/.]\d+[-/.]\d+ +\(?\p{L}/u).test(text);
  const pattern = (hasRemark ? text.replace(/-?\d(?:[\d.,/-]*\d)?/g, '*') : text).replace(
    /["\\<&{}\n]/g,
    '*',
  );
  const test = `(like ${label} "${pattern}")`;
  return `To print such a value as it is, write {{#if ${test}}}{{${label}}}{{else}}…{{/if}}. To leave its row out, add where=(not ${test}) to the region or total.`;
}

function wrongKind(value: unknown, label: string, kind: string, example: string): FanfoldError {
  if (isEmpty(value)) {
    return new FanfoldError('invalid-value', `${label} is empty, and ${kind} is needed.`, {
      hint: `Say what an empty value counts as: (default ${label} ${kind === 'a number' ? '0' : '"2026-01-31"'}).`,
    });
  }
  const usual = `A${kind.slice(1)} written as ${example} is always understood.`;
  const isException = value instanceof ColumnText && !/^[\d\s.,/:-]*\d[\d\s.,/:-]*$/.test(value.text);
  const hint = isException
    ? `${exceptionHint(value.text, label, kind)} Otherwise correct it, as in ${example}.`
    : usual;
  const shown = isNested(value) ? 'a list or an object' : quote(String(rawOf(value)));
  return new FanfoldError('invalid-value', `${label} is ${shown}, which is not ${kind}.`, { hint });
}

export function numberIn(value: unknown): Decimal | undefined {
  if (value instanceof Decimal) return value;
  if (value instanceof ColumnText) return value.columns.number(value.column, value.text);
  if (typeof value === 'string') return Decimal.parse(value.trim());
  return typeof value === 'bigint' || Number.isFinite(value)
    ? Decimal.from(value as number | bigint)
    : undefined;
}

export function dateIn(value: unknown): DateTime | undefined {
  if (value instanceof DateTime) return value;
  if (value instanceof ColumnText) return value.columns.date(value.column, value.text);
  if (typeof value === 'string') return DateTime.parse(value.trim());
  if (typeof value === 'number' || typeof value === 'bigint' || value instanceof Decimal)
    return DateTime.fromDigits(String(value));
  return value instanceof Date && !Number.isNaN(value.getTime()) ? DateTime.fromData(value) : undefined;
}

export function toDecimal(value: unknown, label: string): Decimal {
  const number = numberIn(value);
  if (number) return number;
  throw wrongKind(value, label, 'a number', '1234.50');
}

export function toDate(value: unknown, label: string): DateTime {
  const date = dateIn(value);
  if (date) return date;
  throw wrongKind(value, label, 'a date', '2026-01-31');
}

export type Parsed = Decimal | DateTime | string | boolean | undefined;

/** What a value means, for comparing and sorting. Empty values are undefined. */
export function parse(value: unknown, label: string): Parsed {
  if (isEmpty(value)) return undefined;
  if (value instanceof ColumnText) return value.columns.parsed(value.column, value.text);
  if (typeof value === 'boolean') return value;
  if (typeof value === 'string' && LEADING_ZERO.test(value)) return dateIn(value) ?? value;
  return numberIn(value) ?? dateIn(value) ?? print(value, label);
}

export function areEqual(
  left: unknown,
  right: unknown,
  labels: readonly string[],
  formats: Formats,
): boolean {
  if (textOf(left) !== undefined && textOf(left) === textOf(right)) return true;
  if (isEmpty(left) || isEmpty(right)) return isEmpty(left) && isEmpty(right);
  const [a, b] = [parse(left, labels[0]!), parse(right, labels[1]!)];
  // A code such as "007" equals the number 7, but not the text "7"; nor does "1.10" equal the text "1.1".
  const quoted = (typeof left === 'string') !== (typeof right === 'string') && !(a instanceof DateTime);
  const asText = quoted || typeof a === 'string' || typeof b === 'string';
  if (asText && textOf(left) !== undefined && textOf(right) !== undefined) return false;
  if (typeof a === 'boolean' || typeof b === 'boolean') {
    const truth = (value: Parsed): string =>
      String(value).toLowerCase().replace(/^1$/, 'true').replace(/^0$/, 'false');
    return truth(a) === truth(b);
  }
  if (a instanceof DateTime || b instanceof DateTime) {
    const [one, other] = [dateIn(left), dateIn(right)];
    return one !== undefined && other !== undefined && compareDates(one, other, formats.zone) === 0;
  }
  const [x, y] = [numberIn(left), numberIn(right)];
  return x && y ? x.compare(y) === 0 : a === b;
}

/** Negative, zero or positive. Neither value is empty. */
export function compare(left: unknown, right: unknown, labels: readonly string[], formats: Formats): number {
  const [leftLabel = '', rightLabel = leftLabel] = labels;
  const [a, b] = [parse(left, leftLabel), parse(right, rightLabel)];
  if (a instanceof DateTime || b instanceof DateTime)
    return compareDates(toDate(left, leftLabel), toDate(right, rightLabel), formats.zone);
  if (a instanceof Decimal || b instanceof Decimal)
    return toDecimal(left, leftLabel).compare(toDecimal(right, rightLabel));
  return formats.collator().compare(String(a), String(b));
}

/** An own property of a list or an object. */
export function propertyOf(value: unknown, name: string): unknown {
  return isNested(value) && Object.hasOwn(value, name) ? (value as Record<string, unknown>)[name] : undefined;
}

export function isZero(value: unknown): boolean {
  const text = textOf(value);
  if (text !== undefined) return ZERO.test(text);
  return value instanceof Decimal ? value.sign === 0 : value === 0 || value === 0n;
}

/** A record as a program would expect it: the item itself for a list of plain values. */
export function itemOf(row: Readonly<Record<string, unknown>>): unknown {
  return Object.hasOwn(row, ITEM_FIELD) ? row[ITEM_FIELD] : row;
}
