import { call } from './syntax.js';

/** A token of a formula: its own text, or the expression that a field in it gives. */
export type Term = string | { readonly code: string };

export const COMPARISONS: ReadonlyMap<string, string> = new Map(
  Object.entries({ '=': 'eq', '<>': 'ne', '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' }),
);
/** From the loosest to the tightest. */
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
  args.length === 2 ? call('choose', call(test, ...args), ...args) : undefined;

const FUNCTIONS = new Map<string, (args: readonly string[]) => string | undefined>(
  Object.entries({
    SUM: (args) => all('add', args),
    PRODUCT: (args) => all('mul', args),
    AVERAGE: (args) => call('div', all('add', args), String(args.length)),
    MIN: pick('lt'),
    MAX: pick('gt'),
    ABS: (args) => call('abs', ...args),
    ROUND: (args) => call('round', ...args),
    AND: (args) => asNumber(call('and', ...args.map(asTest))),
    OR: (args) => asNumber(call('or', ...args.map(asTest))),
    NOT: (args) => asNumber(call('not', ...args.map(asTest))),
    IF: ([test, ...args]) => call('choose', asTest(test!), ...args),
  } satisfies Record<string, (args: readonly string[]) => string | undefined>),
);

export const termsOf = (text: string): string[] =>
  text.match(/\d+(?:\.\d+)?|\.\d+|[\p{L}_][\p{L}\d_]*|<[=>]|>=|[^\s$]/gu) ?? [];

/** The expression for the formula of an `=` field, or undefined if it has anything that we have not. */
export function translateFormula(
  terms: readonly Term[],
  named: (name: string) => string | undefined,
): string | undefined {
  let [at, failed] = [0, terms.length > MAX_TERMS];
  const fail = (): string => ((failed = true), '');
  const takes = (...signs: string[]): boolean => signs.includes(terms[at] as string) && ++at > 0;

  const operand = (): string => {
    const term = terms[at++];
    if (failed || term === undefined) return fail();
    if (typeof term !== 'string') return term.code;
    if (term === '-') return call('mul', '-1', operand());
    if (/^[\d.]*\d$/.test(term))
      return takes('%') ? call('div', term.replace(/^\./, '0.'), '100') : term.replace(/^\./, '0.');
    if (term !== '(' && !takes('(')) return named(term) ?? fail();
    const args = [operation(0)];
    while (takes(',', ';')) args.push(operation(0));
    if (!takes(')')) return fail();
    if (args.includes('ABOVE') && term.toUpperCase() !== 'SUM') return fail();
    return (
      (term === '(' && args.length === 1 ? args[0] : FUNCTIONS.get(term.toUpperCase())?.(args)) ?? fail()
    );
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
