/** Translates the arithmetic of an `=` field, such as `ROUND(Price * 1.19, 2)`, into a template expression. */

import { call, LONGEST_EXPRESSION } from './syntax.js';

/** A token of a formula: its own text, or the expression that a field in it gives. */
export type Term = string | { readonly code: string };

export const COMPARISONS: ReadonlyMap<string, string> = new Map(
  Object.entries({ '=': 'eq', '<>': 'ne', '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' }),
);
/** The binary operators and their helpers, from the lowest precedence to the highest. */
const OPERATORS: readonly ReadonlyMap<string, string>[] = [
  COMPARISONS,
  new Map(Object.entries({ '+': 'add', '-': 'sub' })),
  new Map(Object.entries({ '*': 'mul', '/': 'div' })),
];
const MAX_TERMS = 400;

const asNumber = (test: string): string => call('choose', test, '1', '0');
const asTest = (code: string): string => /^\(choose (.*) 1 0\)$/s.exec(code)?.[1] ?? code;
const all = (helper: string, args: readonly string[]): string =>
  args.length === 1 ? args[0]! : call(helper, ...args);
const pick = (test: string) => (args: readonly string[]) =>
  args.reduce((best, next) =>
    best.length > LONGEST_EXPRESSION ? best : call('choose', call(test, best, next), best, next),
  );
const signOf = (code: string, unit = '1'): string =>
  call('choose', call('lt', code, '0'), `-${unit}`, call('choose', call('gt', code, '0'), unit, '0'));
/** Truncates toward zero. `round` takes halves away from zero, so half a unit is taken off first. */
const wholeOf = (code: string): string => call('round', call('sub', code, signOf(code, '0.5')));

/** A function's fewest and most arguments, and how to write its expression. */
type Definition = readonly [number, number, (args: readonly string[]) => string];

const FUNCTIONS = new Map<string, Definition>(
  Object.entries({
    SUM: [1, Infinity, (args) => all('add', args)],
    PRODUCT: [1, Infinity, (args) => all('mul', args)],
    AVERAGE: [1, Infinity, (args) => call('div', all('add', args), String(args.length))],
    MIN: [1, Infinity, pick('lt')],
    MAX: [1, Infinity, pick('gt')],
    ABS: [1, 1, (args) => call('abs', ...args)],
    SIGN: [1, 1, ([value]) => signOf(value!)],
    INT: [1, 1, ([value]) => wholeOf(value!)],
    MOD: [2, 2, ([value, by]) => call('sub', value!, call('mul', by!, wholeOf(call('div', value!, by!))))],
    ROUND: [1, 2, (args) => call('round', ...args)],
    AND: [2, Infinity, (args) => asNumber(call('and', ...args.map(asTest)))],
    OR: [2, Infinity, (args) => asNumber(call('or', ...args.map(asTest)))],
    NOT: [1, 1, (args) => asNumber(call('not', ...args.map(asTest)))],
    IF: [3, 3, ([test, ...args]) => call('choose', asTest(test!), ...args)],
  } satisfies Record<string, Definition>),
);

function applied(name: string, args: readonly string[]): string | undefined {
  const [fewest, most, write] = FUNCTIONS.get(name.toUpperCase()) ?? [Infinity, 0];
  const code = args.length >= fewest && args.length <= most ? write?.(args) : undefined;
  return code !== undefined && code.length <= LONGEST_EXPRESSION ? code : undefined;
}

/** A number as its author has typed it, such as `1,000` or `0,19`. Where it could be either, the language decides. */
export function typedNumber(text: string, commaIsDecimal: boolean): string | undefined {
  const withPoint = /^-?([1-9]\d{0,2}(,\d{3})+|\d*)(\.\d+)?$/.test(text) && text.replaceAll(',', '');
  const withComma =
    /^-?([1-9]\d{0,2}(\.\d{3})+|\d*)(,\d+)?$/.test(text) && text.replaceAll('.', '').replace(',', '.');
  const number = commaIsDecimal ? withComma || withPoint : withPoint || withComma;
  return number && /\d/.test(number) ? number.replace(/^(-?)\./, '$10.') : undefined;
}

/**
 * Splits a formula into tokens. A comma `separates` arguments if the formula calls a function and has no semicolon.
 */
export function termsOf(text: string, comma: { isDecimal: boolean; separates: boolean }): string[] {
  const number = comma.separates ? /\d+(?:\.\d+)?|\.\d+/ : /\d+(?:[.,]\d+)*|[.,]\d+/;
  const terms = text.match(
    new RegExp(`${number.source}|[\\p{L}_][\\p{L}\\d_]*|<[=>]|>=|[^\\s\\p{Sc}]`, 'gu'),
  );
  return (terms ?? []).map((term) => typedNumber(term, comma.isDecimal && !comma.separates) ?? term);
}

/**
 * The expression for a formula, or undefined if it uses anything unsupported. `named` translates a bookmark's name.
 */
export function translateFormula(
  terms: readonly Term[],
  named: (name: string) => string | undefined,
): string | undefined {
  let [at, failed] = [0, terms.length > MAX_TERMS];
  const fail = (): string => ((failed = true), '');
  const takes = (...signs: string[]): boolean => signs.includes(terms[at] as string) && ++at > 0;
  const percent = (code: string): string => (takes('%') ? call('div', code, '100') : code);

  const operand = (): string => {
    const term = terms[at++];
    if (failed || term === undefined) return fail();
    if (typeof term !== 'string') return percent(term.code);
    if (term === '-') return call('mul', '-1', operand());
    if (/^\d+(\.\d+)?$/.test(term)) return percent(term);
    if (term !== '(' && !takes('(')) return named(term) ?? fail();
    const args = [operation(0)];
    while (takes(',', ';')) args.push(operation(0));
    if (!takes(')')) return fail();
    if (args.includes('ABOVE') && term.toUpperCase() !== 'SUM') return fail();
    return (term === '(' && args.length === 1 ? args[0] : applied(term, args)) ?? fail();
  };
  const operation = (level: number): string => {
    const helpers = OPERATORS[level];
    if (!helpers) return operand();
    let left = operation(level + 1);
    for (let helper; !failed && (helper = helpers.get(terms[at] as string));) {
      at++;
      left = call(helper, left, operation(level + 1));
      if (level === 0) left = asNumber(left);
    }
    return left;
  };
  const code = operation(0);
  return failed || at < terms.length ? undefined : code;
}
