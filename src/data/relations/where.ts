/** Parses the `where` attribute of a `<source>`, such as `OrderID = %Order.OrderID% and Quantity > 0`. */

import { Decimal } from '../../base/decimal.js';
import { FanfoldError, quote, suggest } from '../../base/diagnostics.js';
import type { TimeZone } from '../../base/time-zone.js';

export type Operator = '=' | '!=' | '<' | '<=' | '>' | '>=';

/** Compares a column with `constant`, or with the parent's value whose number is `reference`. */
export interface Comparison {
  readonly column: string;
  readonly operator: Operator;
  readonly constant?: unknown;
  readonly reference?: number;
  /** The zone whose days plain dates stand for. */
  readonly zone?: TimeZone | undefined;
}

type Params = Readonly<Record<string, unknown>>;
type Operand = { column: string } | { constant: unknown } | { reference: number };

const OPERATOR = /^(?:==?|!=|<>|<=?|>=?|is\s+not\b|is\b)/i;
const SYNONYMS: Readonly<Record<string, Operator>> = { '==': '=', '<>': '!=', is: '=', 'is not': '!=' };
const MIRRORED: Readonly<Record<string, Operator>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };
const WORDS = new Map<string, unknown>([
  ['null', null],
  ['true', true],
  ['false', false],
]);

/** The `%Order.OrderID%` references of one source, each numbered once. */
export class ParentReferences {
  readonly paths: string[][] = [];

  numberOf(text: string): number {
    const path = text.match(/\[[^\]]*\]|[^.]+/g)!.map((name) => name.trim().replace(/^\[(.*)\]$/, '$1'));
    const known = this.paths.findIndex((other) => other.join('\0') === path.join('\0'));
    return known >= 0 ? known : this.paths.push(path) - 1;
  }
}

export function paramValue(params: Params, name: string): unknown {
  if (Object.hasOwn(params, name) && params[name] !== undefined) return params[name];
  const near = suggest(name, Object.keys(params));
  throw new FanfoldError('unknown-reference', `The parameter "${name}" has no value.`, {
    hint: near?.startsWith('Did') ? near : `Pass it with --param ${name}=VALUE.`,
  });
}

/** Reads comparisons joined by `and`. */
export function parseWhere(where: string, references: ParentReferences, params: Params): Comparison[] {
  let rest = where.trim();
  const take = (pattern: RegExp): string | undefined => {
    const match = pattern.exec(rest);
    if (match) rest = rest.slice(match[0].length).trimStart();
    return match ? (match.slice(1).find((group) => group !== undefined) ?? match[0]) : undefined;
  };
  const expected = (what: string): FanfoldError =>
    new FanfoldError(
      'invalid-attribute',
      `"where" needs ${what} ${rest ? `at ${quote(rest)}` : 'at its end'}.`,
      {
        hint: `It is comparisons joined by "and", such as OrderID = %Order.OrderID% and [Ship Country] = 'UK'. For more, use "query", or where= on the region.`,
      },
    );

  function operand(first: boolean): Operand {
    const reference = take(/^%([^%]*[^%.\s])%|^'%([^%'.]+\.[^%']+)%'|^"%([^%".]+\.[^%"]+)%"/);
    if (reference !== undefined) return { reference: references.numberOf(reference) };
    const param = take(/^:([\p{L}_][\p{L}\d_]*)/u);
    if (param !== undefined) return { constant: paramValue(params, param) };
    const text = take(/^'((?:[^']|'')*)'/);
    if (text !== undefined) return { constant: text.replaceAll("''", "'") };
    // Double quotes mean a column in SQL and text nearly everywhere else, so the side decides.
    const quoted = take(/^"([^"]*)"/);
    if (quoted !== undefined) return first ? { column: quoted } : { constant: quoted };
    const date = take(/^\d{4}-\d\d-\d\d(?!\S)/);
    if (date !== undefined) return { constant: date };
    const number = take(/^[+-]?(?:\d+\.?\d*|\.\d+)(?![\p{L}\d_.])/u);
    if (number !== undefined) return { constant: /^0\d/.test(number) ? number : Decimal.parse(number) };
    const bracketed = take(/^\[([^\]]+)\]|^`([^`]+)`/);
    if (bracketed !== undefined) return { column: bracketed };
    const word = take(/^[\p{L}\d_][\p{L}\p{M}\d_-]*/u);
    if (word === undefined) throw expected(first ? 'a column' : 'a value');
    return WORDS.has(word.toLowerCase()) ? { constant: WORDS.get(word.toLowerCase()) } : { column: word };
  }

  const comparisons: Comparison[] = [];
  do {
    const left = operand(true);
    const written = take(OPERATOR)?.toLowerCase().replace(/\s+/, ' ');
    if (written === undefined) throw expected('one of = != < <= > >=');
    const operator = SYNONYMS[written] ?? (written as Operator);
    const before = rest;
    const right = operand(false);
    if ('column' in left === 'column' in right) {
      rest = before;
      throw expected('column' in left ? "a number, 'text', :param or %Parent.Field%" : 'a column');
    }
    if ('column' in left) comparisons.push({ ...left, ...right, operator });
    else if ('column' in right)
      comparisons.push({ ...left, ...right, operator: MIRRORED[operator] ?? operator });
  } while (take(/^and\b/i) !== undefined);
  if (rest !== '') throw expected('"and"');
  return comparisons;
}
