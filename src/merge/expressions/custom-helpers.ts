/** Calls the functions of the option `helpers`, and warns when one mistakes a `Decimal` for a JavaScript number. */

import { Decimal } from '../../base/decimal.js';
import { FanfoldError, messageOf, quote } from '../../base/diagnostics.js';
import { Pending } from '../../base/pending.js';
import type { Call } from '../../template/syntax.js';
import type { CustomHelper } from '../context.js';
import type { Scope } from '../scope.js';

/** Runs a user's helper, and names it in any error of its own. */
export function runHelper(name: string, call: () => unknown): unknown {
  try {
    const result = call();
    if (!(result instanceof Promise)) return result;
    result.catch(() => undefined);
    throw new Error('it returned a promise. Load what it needs before the render.');
  } catch (cause) {
    // These come from the content or the data that the helper has read.
    if (cause instanceof Pending || (cause instanceof FanfoldError && cause.location)) throw cause;
    throw new FanfoldError('invalid-value', `The helper ${name} failed: ${messageOf(cause)}`, { cause });
  }
}

const isSimple = (value: unknown): boolean => ['string', 'number', 'boolean'].includes(typeof value);
/** Text without the zeros that a `Decimal` keeps and a number drops. */
const withoutZeros = (value: unknown): string =>
  String(value)
    .replace(/([.,]\d*?)0+(?!\d)/g, '$1')
    .replace(/[.,](?!\d)/g, '');
const CONVERSIONS: readonly PropertyKey[] = [Symbol.toPrimitive, 'valueOf', 'toString', 'toJSON'];

/** Calls a helper with each `Decimal` among its arguments and options replaced. */
function callWith(
  helper: CustomHelper,
  args: readonly unknown[],
  replace: (value: Decimal) => unknown,
): unknown {
  const replaced = (value: unknown): unknown => (value instanceof Decimal ? replace(value) : value);
  const options = Object.entries(args.at(-1) as object).map(([name, value]) => [name, replaced(value)]);
  return helper(...([...args.slice(0, -1).map(replaced), Object.fromEntries(options)] as never[]));
}

/** Whether a helper asks a `Decimal` for its class or methods, or gives another result each time. */
function differsOnPurpose(helper: CustomHelper, args: readonly unknown[], result: unknown): boolean {
  let knowsDecimals = false;
  const again = callWith(
    helper,
    args,
    (decimal) =>
      new Proxy(decimal, {
        getPrototypeOf: () => ((knowsDecimals = true), Decimal.prototype),
        get(_, key) {
          knowsDecimals ||= !CONVERSIONS.includes(key);
          const member: unknown = Reflect.get(decimal, key);
          return typeof member === 'function' && key !== 'constructor' ? member.bind(decimal) : member;
        },
      }),
  );
  return knowsDecimals || !Object.is(again, result);
}

/**
 * `a + b` joins two `Decimal`s as text, and `a === b` is false for equal ones. Nothing in the result shows that, so a
 * helper that is given a `Decimal` is tried with numbers too. `args` end with the options.
 */
export function customCaller(
  { name, location }: Call,
  helper: CustomHelper,
): (args: readonly unknown[], scope: Scope) => unknown {
  let needsDecimals = false;
  return (args, scope) => {
    const result = runHelper(name, () => helper(...(args as never[])));
    if (needsDecimals || !isSimple(result)) return result;
    const decimals = [...args, ...Object.values(args.at(-1) as object)].filter(
      (arg) => arg instanceof Decimal,
    );
    const fitsNumber = (decimal: Decimal): boolean =>
      Decimal.parse(String(decimal.toNumber()))?.compare(decimal) === 0;
    if (decimals.length === 0 || !decimals.every(fitsNumber)) return result;
    let expected: unknown;
    try {
      expected = callWith(helper, args, (decimal) => decimal.toNumber());
      if (withoutZeros(expected) === withoutZeros(result)) return result;
      // Padding or cutting "10.50" and "10.5" differs without being wrong.
      const respelt = callWith(helper, args, (decimal) => decimal.trim());
      if (respelt === expected) return result;
      needsDecimals = differsOnPurpose(helper, args, result);
    } catch {
      needsDecimals = true;
    }
    if (needsDecimals) return result;
    scope.run.listener.warn({
      code: 'data',
      message: `The helper ${name} gives ${quote(String(result))} for a Decimal, but ${quote(String(expected))} for the same JavaScript number.`,
      location,
      record: scope.describe(),
      hint: 'Move it from helpers to handlebarsHelpers, which get plain numbers, or use the methods of Decimal.',
    });
    return result;
  };
}
