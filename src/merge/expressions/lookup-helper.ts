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

function find(holder: unknown, key: string): unknown {
  if (holder instanceof BoundTable) {
    const isRecord = holder.single || holder.source?.declaration.where !== undefined;
    if (!holder.single && key === 'length') return rowsOf(holder).length;
    if (!holder.single && /^\d+$/.test(key)) return followPath(holder, [nameOf(key)], 0, 'value');
    const [row] = isRecord ? holder.peek() : [];
    return row && find(holder.home.child(holder.frame(), row, 0, [row]), key);
  }
  if (holder instanceof Scope) {
    if (hasField(holder, key)) return findName(holder, nameOf(key), 'value', true);
    return find(holder.row[ITEM_FIELD], key);
  }
  const text = textOf(holder);
  if (text === undefined) return propertyOf(holder, key);
  return propertyOf(charactersOf(text), key);
}

/** The value under `key` in a record, table, list or object, or undefined if there is none. */
export function lookUp(holder: unknown, key: string): unknown {
  const found = find(holder, key);
  if (found instanceof Scope) return valueOfRecord(found);
  if (found instanceof BoundTable) return found.table.rows?.map(itemOf) ?? found;
  return found instanceof AbsentField ? undefined : found;
}
