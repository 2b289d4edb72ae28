import { isRecord, ITEM_FIELD, type Columns, type Row } from '../../src/data/index.js';
import { find } from '../../src/merge/lookup.js';
import type { Scope } from '../../src/merge/scope.js';
import { ColumnText, itemOf, rawOf } from '../../src/merge/values.js';
import { Pending } from '../../src/model/pending.js';

/** A wait that React understands too, since it suspends a component that throws a promise. */
export class Suspension extends Pending {
  then(resume: () => void, fail: () => void): Promise<void> {
    return this.ready.then(resume, fail);
  }
}

export function suspending(thrown: unknown): unknown {
  return thrown instanceof Pending ? new Suspension(thrown.ready) : thrown;
}

/** A record as code sees it: its row, with computed fields worked out when read. Inside the field `computing`, that name is the column's. */
export function recordIn(scope: Scope, computing?: string): unknown {
  const fields = scope.frame.source?.computed;
  if (!fields?.length) return itemOf(scope.row);
  const record = { ...scope.row };
  for (const field of fields) {
    if (field.text === computing) continue;
    const get = (): unknown => {
      try {
        return rawOf(find(scope, field, 'value', true));
      } catch (thrown) {
        throw suspending(thrown);
      }
    };
    Object.defineProperty(record, field.text, { get, enumerable: true, configurable: true });
  }
  return record;
}

/** Text that means the same number or date in any column. */
const UNAMBIGUOUS = /^(-?[1-9]\d*|0|-?\d+\.(\d\d?|\d{4,})|\d{4}-\d\d-\d\d)$/;
const MAX_DEPTH = 4;

function search(text: string, row: Row, columns: Columns, depth: number): ColumnText | undefined {
  for (const name in row) {
    const value = row[name];
    if (depth === 0 && value === text) return new ColumnText(text, columns, name);
    if (depth === 0 || typeof value !== 'object' || value === null) continue;
    for (const item of Array.isArray(value) ? value : isRecord(value) ? [value] : []) {
      const inner = isRecord(item) ? item : { [ITEM_FIELD]: item as unknown };
      const found = search(text, inner, columns.nested(name), depth - 1);
      if (found) return found;
    }
  }
  return undefined;
}

/**
 * Code hands a helper bare text, but "1.234" and "03/04/26" mean what their column says. So the text is looked
 * for in the records that the code can have taken it from.
 */
export function withColumn(value: unknown, scope: Scope, fetched: readonly Scope[] | undefined): unknown {
  if (typeof value !== 'string' || value === '' || UNAMBIGUOUS.test(value)) return value;
  const records = [scope, ...(fetched ?? [])];
  for (let outer = scope.parent; outer; outer = outer.parent) records.push(outer);
  for (let depth = 0; depth <= MAX_DEPTH; depth++) {
    for (const { row, frame } of records) {
      const found = search(value, row, frame.columns, depth);
      if (found) return found;
    }
  }
  return value;
}
