/** Parses what stands between `{{` and `}}` into an `Expression`, with the parser of Handlebars. */

import { parseWithoutProcessing } from '@handlebars/parser';
import { Decimal } from '../../base/decimal.js';
import { FanfoldError, quote, type Location } from '../../base/diagnostics.js';
import type { Expression, Path } from '../syntax.js';

const MAX_LENGTH = 10_000;
const MAX_NESTING = 50;

/** The parts of Handlebars' syntax tree that are read here. */
interface HandlebarsNode {
  readonly type: string;
  readonly loc: { readonly start: { readonly column: number }; readonly end: { readonly column: number } };
  readonly body: readonly HandlebarsNode[];
  readonly path: HandlebarsNode;
  readonly params: readonly HandlebarsNode[];
  readonly hash?: { readonly pairs: readonly { readonly key: string; readonly value: HandlebarsNode }[] };
  readonly parts: readonly (string | HandlebarsNode)[];
  readonly original: string;
  readonly value: string | boolean;
  readonly depth: number;
  readonly data: boolean;
}

/** What stands between `{{` and `}}`: a name or value, its arguments, and its `name=value` options. */
export interface Invocation {
  readonly head: Expression;
  readonly args: readonly Expression[];
  readonly options: ReadonlyMap<string, Expression>;
}

export function syntaxError(message: string, location: Location, hint?: string): FanfoldError {
  return new FanfoldError('expression-syntax', message, { location, hint });
}

/** The hint for an expression that cannot be parsed. */
function hintFor(text: string): string {
  if (/[“”‘’]/.test(text)) return 'Use straight quotes, not curly ones.';
  if (/\s[-+*/<>]=?\s|[=!]=/.test(text))
    return 'There are no operators. Write {{mul Price Quantity}} or {{#if (gt Total 0)}}.';
  return 'Check its quotes and parentheses. A name with spaces or signs goes in brackets: {{[Unit Price]}}.';
}

export function parseInvocation(text: string, location: Location): Invocation {
  const depth = Math.max(0, ...nestingDepths(text.slice(0, MAX_LENGTH)));
  if (text.length > MAX_LENGTH || depth > MAX_NESTING) {
    throw new FanfoldError(
      'limit',
      `An expression may have ${MAX_LENGTH} characters and nest ${MAX_NESTING} deep.`,
      { location },
    );
  }
  // On one line, so that columns index the text.
  const source = `{{ ${text.replaceAll('\n', ' ')} }}`;
  const unreadable = (): FanfoldError =>
    syntaxError(`Cannot read the expression ${quote(`{{${text}}}`)}.`, location, hintFor(text));
  let statement: HandlebarsNode | undefined;
  try {
    const { body } = parseWithoutProcessing(source) as unknown as HandlebarsNode;
    statement = body.length === 1 ? body[0] : undefined;
  } catch {
    throw unreadable();
  }
  if (statement?.type !== 'MustacheStatement') throw unreadable();

  const invocation = (node: HandlebarsNode): Invocation => ({
    head: convert(node.path),
    args: node.params.map(convert),
    options: new Map(node.hash?.pairs.map(({ key, value }) => [key, convert(value)])),
  });
  const convert = (node: HandlebarsNode): Expression => {
    switch (node.type) {
      case 'SubExpression':
        return asCallable(toExpression(invocation(node), location));
      case 'PathExpression': {
        if (!node.parts.every((part) => typeof part === 'string' && !/^[“”‘’]/.test(part)))
          throw unreadable();
        const own = /^(this\b(?![^./])|\.(?!\.))/.test(node.original);
        return {
          kind: 'path',
          parts: node.parts as string[],
          depth: node.depth,
          own,
          variable: node.data,
          location,
        };
      }
      case 'NumberLiteral': {
        // The parser's own value has been through floating point.
        const value = Decimal.parse(source.slice(node.loc.start.column, node.loc.end.column));
        if (!value) throw unreadable();
        return { kind: 'literal', value, location };
      }
      case 'StringLiteral':
      case 'BooleanLiteral':
        return { kind: 'literal', value: node.value, location };
      case 'NullLiteral':
      case 'UndefinedLiteral':
        return { kind: 'literal', value: null, location };
      default:
        throw unreadable();
    }
  };
  return invocation(statement);
}

function nestingDepths(text: string): number[] {
  let depth = 0;
  return (text.match(/[()]/g) ?? []).map((bracket) => (depth += bracket === '(' ? 1 : -1));
}

/** Marks a simple name as one that may mean a helper. */
export function asCallable(expression: Expression): Expression {
  if (expression.kind !== 'path') return expression;
  const { parts, depth, own, variable } = expression;
  return parts.length === 1 && depth === 0 && !own && !variable
    ? { ...expression, callable: true }
    : expression;
}

/** The path to the field with exactly this name, whatever signs it holds. */
export function pathTo(name: string, location: Location): Path {
  return { kind: 'path', parts: [name], depth: 0, own: false, variable: false, location };
}

/** A name with no arguments is a field; with arguments, it is a helper. */
export function toExpression({ head, args, options }: Invocation, location: Location): Expression {
  if (args.length === 0 && options.size === 0) return head;
  if (head.kind !== 'path' || head.variable || head.parts.length !== 1) {
    throw syntaxError('Only a helper can take arguments.', location, hintFor(''));
  }
  return { kind: 'call', name: head.parts[0]!, args, options, location };
}

/** A field or table named in a string, as in `{{sum "Line" "Unit Price"}}` or `sort="Customer.City"`. */
export function pathFromName(name: string, location: Location): Path {
  const [, ups = '', rest = ''] = /^((?:\.\.\/)*)(.*)$/s.exec(name.trim()) ?? [];
  const parts = (rest.match(/\[[^\]]*\]|[^.]+/g) ?? [rest]).map((part) => part.replace(/^\[(.*)\]$/s, '$1'));
  const own = parts[0] === 'this';
  if (/^@(props|root|param)$/.test(parts[0]!))
    return {
      kind: 'path',
      parts: parts.with(0, parts[0]!.slice(1)),
      depth: 0,
      own,
      variable: true,
      location,
    };
  return {
    kind: 'path',
    parts: parts.slice(own ? 1 : 0),
    depth: ups.length / 3,
    own,
    variable: false,
    location,
  };
}
