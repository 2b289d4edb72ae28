/** Lets `check` go on after an error in one value, so that it can report all the errors of a template. */

import { FanfoldError, locate, type ErrorCode, type Location } from '../../base/diagnostics.js';
import type { MergeContext } from '../context.js';
import type { Evaluate } from '../scope.js';

/** Errors that concern one value. Any other would only come again with the next value. */
const OF_ONE_VALUE: readonly ErrorCode[] = [
  'unknown-field',
  'unknown-message',
  'invalid-message',
  'ambiguous-field',
  'ambiguous-value',
  'invalid-value',
  'invalid-attribute',
  'invalid-invoice',
];

/** While a template is checked, an error in `evaluate` is reported and `fallback` takes the place of its value. */
export function withRecovery<T>(
  evaluate: Evaluate<T>,
  fallback: T,
  { inspector, recovers, awaitsRecords }: MergeContext,
  location: Location,
): Evaluate<T> {
  if (!inspector || !recovers) return evaluate;
  return (scope) => {
    try {
      return evaluate(scope);
    } catch (error) {
      if (!(error instanceof FanfoldError) || !OF_ONE_VALUE.includes(error.code)) throw error;
      if (awaitsRecords && !scope.parent && error.code === 'unknown-field') throw error;
      locate(error, location, scope.describe());
      inspector.reportError(error, scope.row);
      return fallback;
    }
  };
}
