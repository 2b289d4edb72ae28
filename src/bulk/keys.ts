import type { Scope } from '../merge/index.js';
import { KeySet } from '../merge/regions/key-set.js';
import { FanfoldError, quote } from '../base/diagnostics.js';

/** The keys of a run's records. A repeated one is the fault of its record alone. */
export class Keys {
  private readonly seen = new KeySet();

  /** Undefined where the template names no key. May throw a `Pending`. */
  claim(scope: Scope): string | undefined {
    const key = scope.frame.key?.(scope);
    if (key === undefined || this.seen.add(key)) return key;
    throw new FanfoldError(
      'duplicate-key',
      `Two records of ${scope.frame.text} have the key ${quote(key)}.`,
      {
        hint: 'A key must name one record. Add a field to it, as in key="OrderID, Line".',
      },
    );
  }
}
