import { FanfoldError } from '../../base/diagnostics.js';
import type { Condition } from '../../template/syntax.js';
import type { Context } from '../context.js';
import { compileExpression } from '../expressions/expressions.js';
import { labelOf } from '../expressions/paths.js';
import type { Evaluate } from '../scope.js';

/** A condition may test a field that does not exist. Around `<security>`, a misspelt one would leave every file open. */
export function watchingSecurity<Node>(
  { test, children, negated }: Condition<Node>,
  holds: Evaluate<boolean>,
  context: Context,
): Evaluate<boolean> {
  const guarded = (children as readonly { name?: string }[]).some(({ name }) => name === 'security');
  if (!guarded || negated || test.kind !== 'path' || test.variable) return holds;
  const valueIn = compileExpression(test, { ...context, recovers: false }, 'omitted');
  const message = `There is no field ${labelOf(test)}, so the file is not protected.`;
  return (scope) => {
    if (holds(scope)) return true;
    try {
      // Outside the records, it is tested again for each of them.
      if (scope.parent || context.outermost.length === 0) valueIn(scope);
    } catch (error) {
      if (!(error instanceof FanfoldError)) throw error;
      if (error.code === 'unknown-field')
        scope.run.listener.warn({ code: 'data', message, location: test.location, hint: error.hint });
    }
    return false;
  };
}
