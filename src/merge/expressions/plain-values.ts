/** Turns values, records and tables into the plain JavaScript values that a Handlebars helper expects, and back. */

import { DateTime } from '../../base/date-time.js';
import { Decimal } from '../../base/decimal.js';
import { Duration } from '../../base/duration.js';
import { ITEM_FIELD } from '../../data/table.js';
import { Scope } from '../scope.js';
import { recordsOf } from './lookup-helper.js';
import { AbsentField, BoundTable, ENTRY_KEY, findName, nameOf } from './lookup.js';
import { isNested, propertyOf, rawOf } from './values.js';

/** From each object that a helper was given to the value or `Scope` that it stands for. */
const originals = new WeakMap<object, unknown>();
/** By data binding: the copies that have been made, so that a large object is copied once for all records. */
const copies = new WeakMap<object, WeakMap<object, unknown>>();

/** What a helper's value stands for, if it came from the data. */
export function originalOf(value: unknown): unknown {
  if (value instanceof String || value instanceof Number || value instanceof Boolean) return value.valueOf();
  const original = isNested(value) ? originals.get(value) : undefined;
  if (original === undefined) return value;
  return isChanged(value as object, original) ? value : original;
}

/** Whether a helper has added a field to an object, or has set one of a copy. */
function isChanged(object: object, original: unknown): boolean {
  const names = new Set(original instanceof Scope ? namesOf(original) : Object.keys(original as object));
  return Object.entries(Object.getOwnPropertyDescriptors(object)).some(([name, { value }]) => {
    const before = original instanceof Scope ? undefined : propertyOf(original, name);
    return !names.has(name) || (before !== undefined && typeof before !== 'object' && before !== value);
  });
}

export function toPlain(value: unknown, scope: Scope): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Decimal) {
    const number = value.toNumber();
    // A long account number would lose digits.
    return Math.abs(number) > Number.MAX_SAFE_INTEGER ? value.toString() : number;
  }
  if (value instanceof DateTime) return new Date(value.instant);
  if (value instanceof Duration) return value.spelling;
  if (value instanceof AbsentField) return undefined;
  if (value instanceof Scope) return plainRecord(value);
  if (value instanceof BoundTable) return plainTable(value);
  if (!isNested(value) || originals.has(value)) return rawOf(value);
  if (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype) return copyOf(value, scope);
  return value;
}

function copyOf(value: object, scope: Scope): unknown {
  const { binding } = scope.run;
  let known = copies.get(binding);
  if (!known) copies.set(binding, (known = new WeakMap()));
  const earlier = known.get(value);
  // Each call gets a list of its own, since helpers often sort or reverse one in place.
  if (earlier) return Array.isArray(earlier) ? [...earlier] : earlier;
  const copy: object = Array.isArray(value) ? [] : {};
  known.set(value, copy);
  for (const [key, item] of Object.entries(value))
    if (key !== ENTRY_KEY) define(copy, key, toPlain(item, scope));
  if (Array.isArray(copy)) return [...copy];
  originals.set(copy, value);
  return copy;
}

function define(object: object, key: string, value: unknown): void {
  Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

function plainTable(bound: BoundTable): unknown {
  const records = recordsOf(bound).map(plainRecord);
  return bound.single ? records[0] : records;
}

/** The names that a record has of its own. */
function namesOf({ frame, row, parent, run }: Scope): string[] {
  const added = frame.block?.once && !frame.block.variables ? [...(frame.block.names?.keys() ?? [])] : [];
  if (frame.block?.sameRecord) return [...namesOf(parent!), ...added];
  const computed = frame.source?.computed.map(({ text }) => text) ?? [];
  const own = Object.keys(row).filter((key) => key !== ENTRY_KEY);
  return [...own, ...computed, ...(parent ? added : run.binding.session.tableNames)];
}

/** A record as an object. Its fields are worked out when they are read, since a table may have to be loaded. */
function plainRecord(record: Scope): unknown {
  const { row, frame } = record;
  if (frame.block?.list) return toPlain(frame.block.list, record);
  if (Object.hasOwn(row, ITEM_FIELD)) return toPlain(row[ITEM_FIELD], record);
  const object = {};
  for (const name of namesOf(record)) {
    Object.defineProperty(object, name, {
      enumerable: true,
      configurable: true,
      set: (value: unknown) => {
        define(object, name, value);
        originals.delete(object);
      },
      get() {
        const found = findName(record, nameOf(name), 'value', true);
        const isStreamed = isNested(found) && Symbol.asyncIterator in found;
        const value = toPlain(isStreamed ? findName(record, nameOf(name), 'table', true) : found, record);
        return value;
      },
    });
  }
  originals.set(object, record);
  return object;
}
