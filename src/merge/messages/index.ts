/**
 * Translations: the helper `t`, which prints a message from the folder that `<messages>` names. Start with
 * `translate`. `catalog.ts` finds a locale's message, `file.ts` reads one language's JSON, and `message.ts` fills in
 * a message's arguments. Those load on first use. `pieces.ts` tells layout where the arguments are.
 */

import { FanfoldError } from '../../base/diagnostics.js';
import { Lazy } from '../../base/pending.js';
import type { Call, Expression } from '../../template/syntax.js';
import { labelOf } from '../expressions/paths.js';
import { print } from '../expressions/values.js';
import type { Evaluate, Scope } from '../scope.js';
import type { MessageValues } from './message.js';
import { joinPieces } from './pieces.js';

const catalogs = new Lazy(() => import('./catalog.js'));

export function noMessages(): FanfoldError {
  return new FanfoldError('unknown-message', 't needs messages, and the template names none.', {
    hint: 'Add <messages src="messages"/> to <document>, and put en.json and the other languages in that folder.',
  });
}

/** The message `key` in the scope's locale, with `values` for its arguments. May throw a `Pending`. */
export function translate(scope: Scope, key: unknown, values: MessageValues): string {
  const { messages, readMessages } = scope.run.binding;
  if (!messages || !readMessages) throw noMessages();
  const catalog = catalogs.get().catalogFor(messages, readMessages);
  const pieces = catalog.find(print(key, 'The key').trim(), scope.formats.locale).fill(values, scope.formats);
  return joinPieces(pieces, scope);
}

/** Compiles `{{t "key" name=value}}`. */
export function compileTranslation(call: Call, compile: (part: Expression) => Evaluate): Evaluate<string> {
  if (call.args.length !== 1)
    throw new FanfoldError('expression-syntax', `t takes one key, not ${call.args.length} values.`, {
      location: call.location,
      hint: 'Give each argument of the message by name: {{t "due" days=30}}.',
    });
  const keyIn = compile(call.args[0]!);
  const options = [...call.options].map(([name, value]) => [name, labelOf(value), compile(value)] as const);
  return (scope) =>
    translate(
      scope,
      keyIn(scope),
      new Map(options.map(([name, label, valueIn]) => [name, { label, value: valueIn(scope) }])),
    );
}
