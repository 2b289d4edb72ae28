/**
 * Parses the `query` of a `<source>` into SQL text and values to bind, and checks that it is one reading
 * statement.
 */

import { FanfoldError } from '../../base/diagnostics.js';
import { paramValue, type ParentReferences } from '../relations/where.js';
import type { Dialect } from './connection.js';

/** A value to bind: a constant, or the parent's value number `reference`. */
export type Slot = { readonly constant: unknown } | { readonly reference: number };
/** SQL text, a bound value, or bound values that are joined into one string. */
export type Query = readonly (string | Slot | readonly Slot[])[];

export interface QueryScope {
  readonly references: ParentReferences;
  readonly params: Readonly<Record<string, unknown>>;
  readonly dialect: Dialect['name'] | undefined;
  /** Whether a source or table has this name. */
  readonly isName: (name: string) => boolean;
}

const NAME = String.raw`(?:[\p{L}_][\p{L}\p{M}\d_ -]*(?<! )|\[[^\]]+\])`;
const PATH = String.raw`${NAME}(?:\.${NAME})+`;
const REFERENCE = new RegExp(`%(${PATH})%`, 'gu');

function tokenPattern(dialect: QueryScope['dialect']): RegExp {
  const escaped = String.raw`'(?:[^'\\]|''|\\[^])*'`;
  const skipped = [String.raw`--[^\n]*`, String.raw`/\*[^]*?\*/`];
  if (dialect === 'mysql') skipped.push(String.raw`#[^\n]*`);
  const quoted = ['`[^`]*`'];
  if (dialect === 'sqlite') quoted.push(String.raw`\[[^\]]*\]`);
  if (dialect === 'postgres')
    quoted.push(String.raw`\b[Ee]${escaped}`, String.raw`\$(?<tag>[A-Za-z_]*)\$[^]*?\$\k<tag>\$`);
  const strings =
    dialect === 'mysql' ? [escaped, escaped.replaceAll("'", '"')] : [`'(?:[^']|'')*'`, `"(?:[^"]|"")*"`];
  const alternatives = [
    `(?<comment>${skipped.join('|')})`,
    ...quoted,
    `(?<string>${strings.join('|')})`,
    `%(?<path>${PATH})%`,
    String.raw`(?<![:\p{L}\d_\]\[]):(?<param>[\p{L}_][\p{L}\d_]*)`,
    '(?<end>;)',
  ];
  return new RegExp(alternatives.join('|'), 'gu');
}

/** A quoted string that holds references, as the values to join. */
function splitString(token: string, afterLike: boolean, scope: QueryScope): Slot[] | undefined {
  const [quoteMark, body] = [token[0]!, token.slice(1, -1)];
  const slots: Slot[] = [];
  let copied = 0;
  const addText = (end: number): void => {
    const text = body.slice(copied, end).replaceAll(quoteMark + quoteMark, quoteMark);
    const constant = scope.dialect === 'mysql' ? text.replace(/\\(['"\\])/g, '$1') : text;
    if (constant !== '') slots.push({ constant });
  };
  for (const { 0: written, 1: path, index } of body.matchAll(REFERENCE)) {
    // LIKE '%example.com%' is a pattern.
    if (afterLike && !scope.isName(path!.split('.')[0]!)) continue;
    addText(index);
    slots.push({ reference: scope.references.numberOf(path!) });
    copied = index + written.length;
  }
  if (copied === 0) return undefined;
  addText(body.length);
  return slots;
}

/** Takes `%Order.OrderID%` and `:param` out of SQL, so that their values are bound and never spliced. */
export function parseQuery(sql: string, scope: QueryScope): Query {
  const parts: Query[number][] = [];
  let [copied, plain, ended] = [0, '', false];
  const addText = (text: string): void => {
    if (ended && text.trim() !== '')
      throw new FanfoldError('invalid-attribute', 'A query is one SQL statement.');
    parts.push(text);
    plain += text;
  };
  for (const { 0: token, groups = {}, index } of sql.matchAll(tokenPattern(scope.dialect))) {
    addText(sql.slice(copied, index));
    copied = index + token.length;
    const afterLike = /like\s*(?:\w+\s*\(\s*)?$/i.test(plain.slice(-100));
    const slots = groups.string === undefined ? undefined : splitString(token, afterLike, scope);
    if (groups.end) ended = true;
    else if (groups.comment) parts.push(token.startsWith('/*+') ? token : ' ');
    else if (groups.path) parts.push({ reference: scope.references.numberOf(groups.path) });
    else if (groups.param) parts.push({ constant: paramValue(scope.params, groups.param) });
    else if (slots) parts.push(slots.length === 1 ? slots[0]! : slots);
    else addText(token);
  }
  addText(sql.slice(copied));
  if (!/^[\s(]*(select|with|values|table)\b/i.test(plain)) {
    throw new FanfoldError('invalid-attribute', 'A query must start with SELECT, WITH, VALUES or TABLE.', {
      hint: 'Data is only ever read. To read a whole table or view, name it in "from".',
    });
  }
  return parts;
}
