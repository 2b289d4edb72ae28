/** Finds the column that a string came from, since the column says how to read "1.234" or "03/04/26". */

import { isRecord, ITEM_FIELD, type Columns, type Row } from '../../src/data/index.js';
import { ColumnText } from '../../src/merge/expressions/values.js';
import type { Scope } from '../../src/merge/scope.js';

/** Text that means the same number or date in any column. */
const UNAMBIGUOUS = /^(-?[1-9]\d*|0|-?\d+\.(\d\d?|\d{4,})|\d{4}-\d\d-\d\d)$/;
/** Text longer than this cannot be a number or a date. */
const LONGEST = 100;
const MAX_DEPTH = 4;
const FEW_RECORDS = 8;

type Index = Map<string, ColumnText>;

/** Whether `value` is text that could be a different number or date in different columns. */
export function needsColumn(value: unknown): value is string {
  return typeof value === 'string' && value.length <= LONGEST && !UNAMBIGUOUS.test(value) && /\d/.test(value);
}

function addRow(index: Index, row: Row, columns: Columns, depth = 0): Index {
  for (const name in row) {
    const value = row[name];
    if (needsColumn(value) && !index.has(value)) index.set(value, new ColumnText(value, columns, name));
    if (depth === MAX_DEPTH || typeof value !== 'object') continue;
    for (const item of Array.isArray(value) ? (value as unknown[]) : isRecord(value) ? [value] : [])
      addRow(index, isRecord(item) ? item : { [ITEM_FIELD]: item }, columns.nested(name), depth + 1);
  }
  return index;
}

function ownColumn(text: string, { row, frame }: Scope): ColumnText | undefined {
  for (const name in row) if (row[name] === text) return new ColumnText(text, frame.columns, name);
  return undefined;
}

/**
 * Finds a string's column. Template code passes helpers bare strings, so the string is looked for in the records
 * that the code can have taken it from.
 */
export class ColumnFinder {
  private readonly unread: Scope[] = [];
  private fetched: Index | undefined = undefined;

  constructor(private readonly scope: Scope) {}

  /** Notes a record of another table that the code has been given. */
  add(record: Scope): void {
    this.unread.push(record);
  }

  find(text: string): ColumnText | string {
    let found = ownColumn(text, this.scope);
    if (found) return found;
    // A few records are quicker to search than to index.
    if (this.unread.length <= FEW_RECORDS)
      for (const record of this.unread) if ((found = ownColumn(text, record))) return found;
    for (const { row, frame } of this.unread.splice(0))
      addRow((this.fetched ??= new Map()), row, frame.columns);
    found = this.fetched?.get(text);
    for (let outer = this.scope.parent; outer && !found; outer = outer.parent) found = ownColumn(text, outer);
    for (let outer: Scope | undefined = this.scope; outer && !found; outer = outer.parent) {
      const { row, frame } = outer;
      found = outer.remember(ColumnFinder, () => addRow(new Map(), row, frame.columns)).get(text);
    }
    return found ?? text;
  }
}
