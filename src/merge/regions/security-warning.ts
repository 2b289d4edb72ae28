/** Warns when a condition around `<security>` tests a field that does not exist. */

import { FanfoldError } from '../../base/diagnostics.js';
import type { Condition } from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { compileExpression } from '../expressions/index.js';
import { labelOf } from '../expressions/paths.js';
import type { Evaluate } from '../scope.js';

/**
 * Wraps the condition's test, `holds`. Testing an absent field is normally fine, but here a misspelt name would
 * leave every file unprotected.
 */
export function withSecurityWarning<Node>(
  { test, children, negated }: Condition<Node>,
  holds: Evaluate<boolean>,
  context: MergeContext,
): Evaluate<boolean> {
  const guarded = (children as readonly { name?: string }[]).some(({ name }) => name === 'security');
  if (!guarded || negated || test.kind !== 'path' || test.variable) return holds;
  const valueIn = compileExpression(test, { ...context, recovers: false }, 'omitted');
  const message = `There is no field ${labelOf(test)}, so the file is not protected.`;
  return (scope) => {
    if (holds(scope)) return true;
    try {
      // A condition outside the records is tested again for each of them, so the warning can wait.
      if (scope.parent || context.outermost.length === 0) valueIn(scope);
    } catch (error) {
      if (!(error instanceof FanfoldError)) throw error;
      if (error.code === 'unknown-field')
        scope.run.listener.warn({ code: 'data', message, location: test.location, hint: error.hint });
    }
    return false;
  };
}
