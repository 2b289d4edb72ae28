/** Small functions on rows: telling records from lists and single values, making rows, and estimating their size. */

import { DateTime } from '../base/date-time.js';
import { Decimal } from '../base/decimal.js';
import { ITEM_FIELD, type Row } from './table.js';

export type Batch = readonly Row[];
export type AnyIterable = Iterable<unknown> | AsyncIterable<unknown>;

export function isList(value: unknown): value is AnyIterable {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return false;
  return Symbol.iterator in value || Symbol.asyncIterator in value;
}

/** Whether a value is an object of fields, and not a list or a single value such as a date. */
export function isRecord(value: unknown): value is Row {
  if (typeof value !== 'object' || value === null) return false;
  if (value.constructor === Object) return !(Symbol.asyncIterator in value || Symbol.iterator in value);
  const single =
    value instanceof Decimal ||
    value instanceof DateTime ||
    value instanceof Date ||
    value instanceof ArrayBuffer ||
    ArrayBuffer.isView(value);
  return !single && !isList(value);
}

export function toRow(item: unknown): Row {
  return isRecord(item) ? item : { [ITEM_FIELD]: item };
}

/** List items as rows. Returns the same array if all of them are records already. */
export function toRows(items: readonly unknown[]): Batch {
  for (let index = 0; index < items.length; index++) {
    if (!isRecord(items[index])) return Array.from(items, toRow);
  }
  return items as Batch;
}

export function fieldOf(row: Row, name: string): unknown {
  return Object.hasOwn(row, name) ? row[name] : undefined;
}

/** Assigns a field, also one named `__proto__`. */
export function setField(row: Record<string, unknown>, name: string, value: unknown): void {
  if (name !== '__proto__') row[name] = value;
  else Object.defineProperty(row, name, { value, enumerable: true, writable: true, configurable: true });
}

/** Makes rows from values in the order of `names`. Missing values become `filler`. */
export function rowMaker(names: readonly string[], filler: unknown): (values: readonly unknown[]) => Row {
  // Copies of one object share its layout, and own `__proto__` as an ordinary field.
  const blank: Row = Object.fromEntries(names.map((name) => [name, filler]));
  return (values) => {
    const row: Record<string, unknown> = { ...blank };
    const count = Math.min(names.length, values.length);
    for (let index = 0; index < count; index++) row[names[index]!] = values[index];
    return row;
  };
}

/** Roughly the bytes that a value takes in memory. */
export function estimateBytes(value: unknown, depth = 0): number {
  if (typeof value === 'string') return 24 + value.length;
  if (typeof value !== 'object' || value === null) return 8;
  if (ArrayBuffer.isView(value)) return 96 + value.byteLength;
  let weight = 32;
  // Records from code may refer to each other in circles.
  if (depth > 4) return weight;
  if (Array.isArray(value)) for (const item of value) weight += estimateBytes(item, depth + 1);
  else if (value.constructor === Object || depth === 0) {
    for (const name in value) weight += estimateBytes((value as Row)[name], depth + 1);
  } else weight += 48;
  return weight;
}

export function estimateBatchBytes(rows: Batch): number {
  let weight = 0;
  for (const row of rows) weight += estimateBytes(row);
  return weight;
}

/** A copy of text cut from a longer one, which would otherwise keep all of that in memory. */
export function detach(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}
