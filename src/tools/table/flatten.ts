/** Flattens a nested record into lines of cells, with a column for each path such as `customer.name`. */

import { isRecord, ITEM_FIELD, type Row } from '../../data/index.js';
import { print } from '../../merge/expressions/values.js';

/** Joins the names of a path. No real name holds it, where a dot would be ambiguous. */
export const PATH_SEPARATOR = '\0';

/** One printed line of a record: its cells, by the path of their field. */
export type FlatLine<Value = string> = Map<string, Value>;

const isPlain = (item: unknown): boolean => !isRecord(item) && !Array.isArray(item);
const unwrap = (item: unknown): unknown =>
  isRecord(item) && Object.hasOwn(item, ITEM_FIELD) && Object.keys(item).length === 1
    ? item[ITEM_FIELD]
    : item;

function textOf(value: unknown): string {
  if (value instanceof Uint8Array) return `(${value.length} bytes)`;
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : print(value, 'A value');
}

interface Target<T> {
  readonly lines: FlatLine<T>[];
  readonly seen: Set<object>;
  readonly cellOf: (value: unknown) => T;
}

/** Writes a value from line `top` down, and returns how many lines it takes. */
function place<T>(value: unknown, path: string, into: Target<T>, top: number): number {
  const { lines, seen, cellOf } = into;
  const put = (plain: unknown): number => {
    while (lines.length <= top) lines.push(new Map());
    lines[top]!.set(path, cellOf(plain));
    return 1;
  };
  if (isPlain(value)) return put(value);
  // XML offers a wrapped list under two names.
  if (seen.has(value as object)) return 0;
  seen.add(value as object);
  let height = 0;
  if (Array.isArray(value)) {
    const items = value.map(unwrap);
    if (items.every(isPlain)) return put(items.map(textOf).join(', '));
    for (const item of items) height += place(item, path, into, top + height);
    return height;
  }
  for (const [name, field] of Object.entries(value as Row)) {
    const inner = path === '' ? name : name === ITEM_FIELD ? path : path + PATH_SEPARATOR + name;
    height = Math.max(height, place(field, inner, into, top));
  }
  return height;
}

/** A record as one line, or as several where it holds lists of records, which run down side by side. */
function linesOf<T>(record: Row, cellOf: Target<T>['cellOf']): FlatLine<T>[] {
  const lines: FlatLine<T>[] = [new Map()];
  const items = record[ITEM_FIELD];
  // A list of lists is a grid without a header.
  const fields = Array.isArray(items)
    ? Object.fromEntries(items.map((item, index) => [`Column${index + 1}`, item]))
    : record;
  place(fields, '', { lines, seen: new Set(), cellOf }, 0);
  return lines;
}

export const flatten = (record: Row): FlatLine[] => linesOf(record, textOf);

/** Like `flatten`, but numbers, dates and booleans keep their types, for a spreadsheet. */
export const flattenValues = (record: Row): FlatLine<unknown>[] =>
  linesOf(record, (value) =>
    value instanceof Uint8Array || (typeof value === 'number' && !Number.isFinite(value))
      ? textOf(value)
      : value,
  );
