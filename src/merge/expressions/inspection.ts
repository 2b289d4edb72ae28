import { FanfoldError, locate, type ErrorCode, type Location } from '../../base/diagnostics.js';
import type { Context } from '../context.js';
import type { Evaluate } from '../scope.js';

/** These concern one value. Any other fault would come again with the next. */
const OF_ONE_VALUE: readonly ErrorCode[] = [
  'unknown-field',
  'ambiguous-field',
  'ambiguous-value',
  'invalid-value',
  'invalid-attribute',
  'invalid-invoice',
];

/** While a template is checked, a fault in `evaluate` is reported and `fallback` takes the place of its value. */
export function recovering<T>(
  evaluate: Evaluate<T>,
  fallback: T,
  { inspector, recovers, awaitsRecords }: Context,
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
      inspector.fault(error, scope.row);
      return fallback;
    }
  };
}
