/** The helper `lookup`, which reads the field or item whose name is a value. */

import type { Lazy } from '../../base/pending.js';
import { ITEM_FIELD, type Row } from '../../data/table.js';
import { Scope } from '../scope.js';
import { loadRows } from './aggregates.js';
import {
  AbsentField,
  BoundTable,
  findName,
  followPath,
  groupRowsOf,
  nameOf,
  recordBehind,
  valueOfRecord,
} from './lookup.js';
import { charactersOf } from './text-helpers.js';
import { itemOf, propertyOf, textOf } from './values.js';

/** Whether a record has exactly this name. A key from the data must not find a field that is only similar. */
function hasField(record: Scope, key: string): boolean {
  const { frame, row, run, parent } = record;
  if (frame.block?.names?.has(key)) return true;
  if (record !== recordBehind(record)) return hasField(parent!, key);
  if (Object.hasOwn(row, key) || frame.source?.computed.some(({ text }) => text === key)) return true;
  return !parent && run.binding.session.tableNames.includes(key);
}

/** All the rows of a table. May throw a `Pending`. */
export function rowsOf({ table, home, name }: BoundTable): readonly Row[] {
  if (table.rows) return table.rows;
  const loads = home.remember(rowsOf, () => new Map<string, Lazy<readonly Row[]>>());
  if (!loads.has(name.text)) loads.set(name.text, loadRows(table));
  return loads.get(name.text)!.get();
}

/** All the rows of a table, as records. May throw a `Pending`. */
export function recordsOf(bound: BoundTable): Scope[] {
  const [rows, frame] = [rowsOf(bound), bound.frame()];
  return rows.map((row, index) => bound.home.child(frame, row, index, rows));
}

/** What is under `key` in a record, table, list or object. It may be a `Scope` or a `BoundTable`. */
export function lookUp(holder: unknown, key: string): unknown {
  if (holder instanceof BoundTable) {
    const isRecord = holder.single || holder.source?.declaration.where !== undefined;
    if (!holder.single && key === 'length') return rowsOf(holder).length;
    if (!holder.single && /^\d+$/.test(key)) return followPath(holder, [nameOf(key)], 0, 'value');
    const [row] = isRecord ? holder.peek() : [];
    return row && lookUp(holder.home.child(holder.frame(), row, 0, [row]), key);
  }
  if (holder instanceof Scope) {
    if (hasField(holder, key)) {
      const found = findName(holder, nameOf(key), 'value', true);
      return found instanceof AbsentField ? undefined : found;
    }
    if (holder.frame.members && /^(\d+|length)$/.test(key)) return lookUp(groupRowsOf(holder), key);
    return lookUp(holder.row[ITEM_FIELD], key);
  }
  const text = textOf(holder);
  if (text === undefined) return propertyOf(holder, key);
  return propertyOf(charactersOf(text), key);
}

/** The plain value for what `lookUp` has found. */
export function asValue(found: unknown): unknown {
  if (found instanceof Scope) return valueOfRecord(found);
  return found instanceof BoundTable ? (found.table.rows?.map(itemOf) ?? found) : found;
}

/** One field of each row of a table. May throw a `Pending`. */
export function columnOf(bound: BoundTable, field: string): unknown[] {
  const name = nameOf(field);
  return recordsOf(bound).map((record) => {
    const value = findName(record, name, 'value', true);
    if (value instanceof AbsentField && !value.omitted) throw value.toError();
    return value instanceof AbsentField ? undefined : value;
  });
}
