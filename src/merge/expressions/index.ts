/**
 * Expressions are what stands between `{{` and `}}`: literals, paths to fields, and calls of helpers. This folder
 * compiles them into closures over a `Scope`. Start with `compileExpression`; this file also compiles the calls that
 * control how their arguments are evaluated (logic, aggregates and `running`).
 */

import { Decimal } from '../../base/decimal.js';
import { FanfoldError, locate, suggest, type Location } from '../../base/diagnostics.js';
import { helperHabit } from '../../model/vocabulary/habits.js';
import { pathFromName } from '../../template/parse/expression.js';
import type { Call, Expression, Path } from '../../template/syntax.js';
import type { MergeContext, TableUse, Tolerance } from '../context.js';
import { compileTranslation } from '../messages/index.js';
import type { Evaluate, Scope } from '../scope.js';
import { fold, REDUCERS } from './aggregates.js';
import { customCaller } from './custom-helpers.js';
import { withRecovery } from './error-recovery.js';
import { callsHelper, compileHandlebarsCall, handlebarsHelperNamed } from './handlebars-helpers.js';
import { HELPERS } from './helpers.js';
import { asValue, columnOf, lookUp, rowsOf } from './lookup-helper.js';
import { BoundTable, type Want } from './lookup.js';
import { asAmount, currencyCheckFor } from './mixed-currencies.js';
import {
  compilePath,
  compileSubjectPath,
  compileTablePath,
  labelOf,
  recordOf,
  repeatingRegion,
} from './paths.js';
import { asTest } from './unmatched-keys.js';
import { isEmpty, isNested, isTrue, itemOf, print, rawOf, toDecimal } from './values.js';

const LOGIC = ['and', 'or', 'not', 'default', 'choose', 'running'];

/** Gives the errors of `evaluate` a place in the template and a record. */
export function located<T>(evaluate: Evaluate<T>, location: Location): Evaluate<T> {
  return (scope) => {
    try {
      return evaluate(scope);
    } catch (error) {
      throw error instanceof FanfoldError ? locate(error, location, scope.describe()) : error;
    }
  };
}

export function compileExpression(
  expression: Expression,
  context: MergeContext,
  tolerance: Tolerance,
): Evaluate {
  if (expression.kind === 'literal') return () => expression.value;
  if (context.recovers) {
    const evaluate = compileExpression(expression, { ...context, recovers: false }, tolerance);
    return withRecovery(evaluate, undefined, context, expression.location);
  }
  if (expression.kind === 'call') return compileCall(expression, context, tolerance);
  if (!callsHelper(expression, context)) return compilePath(expression, context, tolerance);
  const { parts, location } = expression;
  return compileHandlebars(
    { kind: 'call', name: parts[0]!, args: [], options: new Map(), location },
    context,
  );
}

/** Records that the template reads the table at `path`. */
export function noteUse(path: Path, by: TableUse['by'], context: MergeContext, where?: Expression): void {
  context.uses.push({ path, by, where, nested: context.region !== undefined });
}

/** Compiles an expression as a condition. A table or list is true when it has a row. */
export function compileTest(
  expression: Expression,
  context: MergeContext,
  tolerance: Tolerance,
): Evaluate<boolean> {
  const evaluate = compileExpression(expression, context, tolerance);
  const asTable =
    expression.kind === 'path' && !callsHelper(expression, context)
      ? compileTablePath(expression, context, 'all')
      : undefined;
  if (expression.kind === 'path') context.found.paths?.noteTest(expression);
  const test: Evaluate<boolean> = (scope) => {
    const value = evaluate(scope);
    if (value instanceof BoundTable) return value.peek().length > 0;
    return asTable && isNested(value) && !Array.isArray(value)
      ? (asTable(scope)?.peek().length ?? 0) > 0
      : isTrue(value);
  };
  return tolerance === 'all' || asTable ? asTest(test) : test;
}

function checkCall(
  { name, args, options, location }: Call,
  [least, most]: readonly [number, number],
  known: readonly string[] = [],
): void {
  if (args.length < least || args.length > most) {
    const count =
      most === least ? `${least}` : most === Infinity ? `at least ${least}` : `${least} or ${most}`;
    const hint = 'Put a helper inside another in parentheses: {{currency (mul Price Quantity)}}.';
    throw new FanfoldError(
      'expression-syntax',
      `${name} takes ${count} value${/\b1$/.test(count) ? '' : 's'}, not ${args.length}.`,
      { location, hint },
    );
  }
  const unknown = [...options.keys()].find((option) => !known.includes(option));
  if (unknown !== undefined) {
    throw new FanfoldError('expression-syntax', `${name} has no option "${unknown}".`, {
      location,
      hint: suggest(unknown, known),
    });
  }
}

function compileCall(call: Call, context: MergeContext, tolerance: Tolerance): Evaluate {
  const { name, location } = call;
  if (call.supply) return call.supply as Evaluate;
  if (handlebarsHelperNamed(name, context.helpers)) return compileHandlebars(call, context);
  const custom = Object.hasOwn(context.helpers, name) ? context.helpers[name] : undefined;
  if (!custom && name === 't')
    return compileTranslation(call, (part) => compileExpression(part, context, tolerance));
  if (!custom && Object.hasOwn(REDUCERS, name)) return compileAggregate(call, context, tolerance);
  if (!custom && name === 'lookup') {
    const foundIn = compileLookup(call, context, tolerance);
    return (scope) => asValue(foundIn(scope));
  }
  if (!custom && LOGIC.includes(name))
    return name === 'running' ? compileRunning(call, context) : compileLogic(call, context, tolerance);
  if (!custom && !Object.hasOwn(HELPERS, name)) {
    const nearest = suggest(name, [
      ...Object.keys({ ...context.helpers, ...HELPERS, ...REDUCERS }),
      ...LOGIC,
      'lookup',
    ]);
    const asField = `A field name with spaces goes in brackets: {{[${[name, ...call.args.map(labelOf)].join(' ')}]}}.`;
    const habit = /^[A-Z]/.test(name) ? undefined : helperHabit(name);
    // `{{first name}}` may be either.
    const mayBeField = call.args.every((arg) => arg.kind === 'path' && /^[a-z]+$/.test(labelOf(arg)));
    const bySpelling = /^[a-z]/.test(name) && nearest?.startsWith('Did') ? nearest : `${asField} ${nearest}`;
    const hint = habit && mayBeField ? `${asField} For a helper: ${habit}` : (habit ?? bySpelling);
    throw new FanfoldError('unknown-helper', `There is no helper "${name}".`, { location, hint });
  }
  const args = call.args.map((arg, index) =>
    !custom && name === 'join' && index === 0
      ? compileJoined(call, context, tolerance)
      : compileExpression(arg, context, tolerance),
  );
  const options = [...call.options].map(
    ([option, value]) => [option, compileExpression(value, context, tolerance)] as const,
  );
  const optionsIn = (scope: Scope): Record<string, unknown> =>
    Object.fromEntries(options.map(([option, value]) => [option, rawOf(value(scope))]));
  if (custom) {
    const callCustom = customCaller(call, custom);
    return (scope) => callCustom([...args.map((arg) => rawOf(arg(scope))), optionsIn(scope)], scope);
  }

  const helper = HELPERS[name]!;
  checkCall(call, helper.takes, helper.options);
  const labels = call.args.map(labelOf);
  const check = currencyCheckFor(name, labels, location);
  return (scope) => {
    const values = args.map((arg) => arg(scope));
    const result = helper.call(
      values,
      labels,
      scope.formats,
      options.length > 0 ? optionsIn(scope) : undefined,
    );
    return check ? check(values, result, scope) : result;
  };
}

/** What it finds stays a `Scope` or a `BoundTable`, and so keeps its computed fields and the conventions of its file. */
function compileLookup(call: Call, context: MergeContext, tolerance: Tolerance): Evaluate {
  checkCall(call, [2, 2]);
  const lenient = tolerance === 'none' ? 'omitted' : tolerance;
  const holderIn = compileSubject(call.args[0]!, context, lenient, 'record');
  const [keyIn, label] = [compileExpression(call.args[1]!, context, lenient), labelOf(call.args[1]!)];
  return (scope) => lookUp(holderIn(scope), print(keyIn(scope), label));
}

const isLookup = (expression: Expression, { helpers }: MergeContext): expression is Call =>
  expression.kind === 'call' && expression.name === 'lookup' && !Object.hasOwn(helpers, 'lookup');

/** `join` over a table reads it as a region would: a group's rows, a relation, a stream, and computed fields. */
function compileJoined(call: Call, context: MergeContext, tolerance: Tolerance): Evaluate {
  const listIn = compileSubject(call.args[0]!, context, tolerance, 'table');
  const field = call.options.get('field');
  const fieldIn = field && compileExpression(field, context, tolerance);
  return (scope) => {
    const list = listIn(scope);
    if (!fieldIn || !(list instanceof BoundTable))
      return list instanceof BoundTable && !list.single ? rowsOf(list).map(itemOf) : asValue(list);
    const name = print(fieldIn(scope), 'field');
    return columnOf(list, name).map((value) => ({ [name]: value }));
  };
}

/** Like `compileExpression`, but a record stays a `Scope` and a table a `BoundTable`. */
export function compileSubject(
  expression: Expression,
  context: MergeContext,
  tolerance: Tolerance,
  want: Want,
): Evaluate {
  if (isLookup(expression, context)) return compileLookup(expression, context, tolerance);
  if (expression.kind !== 'path' || callsHelper(expression, context))
    return compileExpression(expression, context, tolerance);
  noteUse(expression, 'length', context);
  return compileSubjectPath(expression, context, tolerance, want);
}

/** Compiles a call of a Handlebars helper. It may be given a field that does not exist, as `#if` may. */
export function compileHandlebars(
  call: Call,
  context: MergeContext,
): ReturnType<typeof compileHandlebarsCall> {
  return compileHandlebarsCall(call, context, (argument) => {
    const valueIn = compileSubject(argument, context, 'all', 'value');
    if (argument.kind !== 'path' || callsHelper(argument, context)) return valueIn;
    const listIn = compileSubjectPath(argument, context, 'all', 'table');
    return (scope) => {
      const value = valueIn(scope);
      // As a table, a list brings its computed fields, and is loaded if it is streamed.
      // Inside a region with `by`, its name means the rows of the group.
      const isList = isNested(value) && (Array.isArray(value) || Symbol.asyncIterator in value);
      return isList || value instanceof BoundTable ? listIn(scope) : value;
    };
  });
}

/** `and`, `or`, `not`, `default` and `choose`, which stop at the first argument that decides them. */
function compileLogic(call: Call, context: MergeContext, tolerance: Tolerance): Evaluate {
  checkCall(call, call.name === 'not' ? [1, 1] : call.name === 'choose' ? [3, 3] : [2, Infinity]);
  if (call.name === 'choose') {
    const test = compileTest(call.args[0]!, context, tolerance === 'none' ? 'omitted' : tolerance);
    const [yes, no] = call.args.slice(1).map((arg) => compileExpression(arg, context, tolerance));
    return (scope) => (test(scope) ? yes! : no!)(scope);
  }
  if (call.name === 'default') {
    const choices = call.args.map((arg, index) =>
      index + 1 < call.args.length
        ? asTest(compileExpression(arg, context, 'all'))
        : compileExpression(arg, context, tolerance),
    );
    return (scope) =>
      choices.reduce<unknown>((value, next) => (isEmpty(value) ? next(scope) : value), undefined);
  }
  const tests = call.args.map((arg) =>
    compileTest(arg, context, tolerance === 'none' ? 'omitted' : tolerance),
  );
  if (call.name === 'and') return (scope) => tests.every((test) => test(scope));
  return call.name === 'or' ? (scope) => tests.some((test) => test(scope)) : (scope) => !tests[0]!(scope);
}

/** An argument that names a table or field, as text or as a path. */
function named(expression: Expression): Expression {
  return expression.kind === 'literal' && typeof expression.value === 'string'
    ? pathFromName(expression.value, expression.location)
    : expression;
}

/**
 * Restricts an expression's fields to its own row: what is totalled never comes from a record around it, unless it
 * says `../`.
 */
export function ownFields(expression: Expression): Expression {
  if (expression.kind === 'call') return { ...expression, args: expression.args.map(ownFields) };
  return expression.kind === 'path' &&
    expression.depth === 0 &&
    expression.parts.length === 1 &&
    expression.outside === undefined
    ? { ...expression, own: true }
    : expression;
}

function compileAggregate(call: Call, context: MergeContext, tolerance: Tolerance): Evaluate {
  const { name, args, options, location } = call;
  checkCall(call, [name === 'count' ? 1 : 2, 2], ['where']);
  const [path, field] = args.map(named);
  const condition = options.get('where');
  if (path?.kind !== 'path' || (condition?.kind === 'literal' && condition.value !== true)) {
    const hint = 'Write it as {{sum "Line" "Amount" where=(gt Quantity 0)}}.';
    throw new FanfoldError(
      'expression-syntax',
      `${name} takes the name of a table, and an expression as its where.`,
      { location, hint },
    );
  }
  noteUse(path, 'aggregate', context, condition);
  const inRows: MergeContext = { ...context, computing: undefined };
  const tableIn = compileTablePath(path, context, tolerance);
  const term = field ? compileExpression(ownFields(field), inRows, 'omitted') : (): boolean => true;
  const where = condition && compileTest(condition, inRows, 'omitted');
  const start = (): ReturnType<(typeof REDUCERS)[string]> =>
    REDUCERS[name]!(term, field ? labelOf(field) : '', location);
  return (scope) => {
    const bound = tableIn(scope);
    return bound ? fold(bound, scope, call, where, start) : start().result();
  };
}

/** The region keeps a running total as it reads its records. The expression only fetches it. */
function compileRunning(call: Call, context: MergeContext): Evaluate {
  checkCall(call, [1, 1], ['start']);
  const region = repeatingRegion(context.region);
  if (!region)
    throw new FanfoldError('invalid-region', 'running has no meaning outside a region.', {
      location: call.location,
    });
  const field = named(call.args[0]!);
  const opening = call.options.get('start');
  const value = compileExpression(ownFields(field), context, 'omitted');
  const start = opening ? compileExpression(opening, context, 'none') : (): Decimal => Decimal.ZERO;
  const label = labelOf(field);
  const term: Evaluate<Decimal | undefined> = (scope) => {
    const amount = value(scope);
    return isEmpty(amount) ? undefined : asAmount(toDecimal(amount, label), amount);
  };
  const place = region.runningTotals.push({
    // The term is worked out as the record is read, outside the field that prints it, so it needs its own error
    // handling.
    term: withRecovery(
      located(term, call.location),
      undefined,
      { ...context, recovers: true },
      call.location,
    ),
    start: located((scope) => toDecimal(start(scope), opening ? labelOf(opening) : 'start'), call.location),
  });
  return (scope) => {
    const sum = recordOf(scope, region).sums?.[place - 1];
    if (sum) return sum;
    throw new FanfoldError(
      'invalid-region',
      'running cannot be used to choose, order or total the rows that it counts.',
    );
  };
}
