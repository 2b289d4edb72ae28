import { find } from '../../src/merge/lookup.js';
import type { Scope } from '../../src/merge/scope.js';
import { itemOf, rawOf } from '../../src/merge/values.js';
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
