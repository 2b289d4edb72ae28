import { find } from '../../src/merge/expressions/lookup.js';
import type { Name, Scope } from '../../src/merge/scope.js';
import { itemOf, rawOf } from '../../src/merge/expressions/values.js';
import { Pending } from '../../src/base/pending.js';

/** A wait that React understands too, since it suspends a component that throws a promise. */
export class Suspension extends Pending {
  then(resume: () => void, fail: () => void): Promise<void> {
    return this.ready.then(resume, fail);
  }
}

export function suspending(thrown: unknown): unknown {
  return thrown instanceof Pending ? new Suspension(thrown.ready) : thrown;
}

const SCOPE = Symbol('scope');
/** Shared by all records, since a new getter for each would give each a layout of its own in memory. */
const getters = new WeakMap<Name, PropertyDescriptor>();

function getterOf(field: Name): PropertyDescriptor {
  let getter = getters.get(field);
  if (getter) return getter;
  function get(this: { [SCOPE]: Scope }): unknown {
    try {
      return rawOf(find(this[SCOPE], field, 'value', true));
    } catch (thrown) {
      throw suspending(thrown);
    }
  }
  getters.set(field, (getter = { get, enumerable: true, configurable: true }));
  return getter;
}

/**
 * A record as code sees it: its row, with computed fields that are worked out when they are read.
 * Inside the field `computing`, that name is the column's.
 */
export function recordIn(scope: Scope, computing?: string): unknown {
  const fields = scope.frame.source?.computed;
  if (!fields?.length) return itemOf(scope.row);
  // Adding to the result of a spread is several times slower.
  const record = Object.assign({ [SCOPE]: scope }, scope.row);
  for (const field of fields) {
    if (field.text !== computing) Object.defineProperty(record, field.text, getterOf(field));
  }
  return record;
}
