import { FanfoldError, quote } from '../base/diagnostics.js';
import { KeySet } from '../base/key-set.js';
import type { Scope } from '../merge/index.js';

/** Checks that the records of a bulk run have unique keys. A repeated key fails only the later record. */
export class RecordKeys {
  private readonly seen = new KeySet();

  /** Returns the record's key, or undefined if the template names none. May throw a `Pending`. */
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
