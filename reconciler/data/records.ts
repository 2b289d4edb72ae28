/** Records as plain objects for template code, with computed fields that can wait for data. */

import { Pending } from '../../src/base/pending.js';
import { findName } from '../../src/merge/expressions/lookup.js';
import { itemOf, rawOf } from '../../src/merge/expressions/values.js';
import type { LookupName, Scope } from '../../src/merge/scope.js';

/** A `Pending` that is also a thenable, so that React suspends the component that throws it. */
export class Suspension extends Pending {
  then(resume: () => void, fail: () => void): Promise<void> {
    return this.ready.then(resume, fail);
  }
}

/** Makes a thrown `Pending` one that React can wait for. Anything else passes unchanged. */
export function suspending(thrown: unknown): unknown {
  return thrown instanceof Pending ? new Suspension(thrown.ready) : thrown;
}

const SCOPE = Symbol('scope');
/** Shared by all records, since a new getter for each would give each its own hidden class in V8. */
const getters = new WeakMap<LookupName, PropertyDescriptor>();

function getterOf(field: LookupName): PropertyDescriptor {
  let getter = getters.get(field);
  if (getter) return getter;
  function get(this: { [SCOPE]: Scope }): unknown {
    try {
      return rawOf(findName(this[SCOPE], field, 'value', true));
    } catch (thrown) {
      throw suspending(thrown);
    }
  }
  getters.set(field, (getter = { get, enumerable: true, configurable: true }));
  return getter;
}

/**
 * A record as code sees it: its row, with computed fields that are worked out when they are read. `computing` names
 * the computed field now being worked out, which gives way to the column of the same name.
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
