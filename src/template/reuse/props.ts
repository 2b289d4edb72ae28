/** Replaces `@props.NAME` in a component's body by what the element that uses the component passed. */

import { FanfoldError, type Location } from '../../base/diagnostics.js';
import { subjectOf } from '../parse/blocks.js';
import { pathFromName } from '../parse/expression.js';
import { plainText } from '../parse/parts.js';
import {
  argumentsOf,
  isControl,
  type Call,
  type Condition,
  type Expression,
  type Part,
  type PassedProps,
  type Path,
  type Region,
  type WrittenAttribute,
  type WrittenNode,
} from '../syntax.js';

/** One use of a component. */
export interface Use extends PassedProps {
  /** How many regions stand around the element that uses the component. */
  readonly regions: number;
  /** By attribute: how much each read of it counts toward the limit on the size of the expanded template. */
  readonly weights: ReadonlyMap<string, number>;
}

const isProp = (expression: Expression): expression is Path =>
  expression.kind === 'path' && expression.variable && expression.parts[0] === 'props' && !expression.prop;

/** The expression of `parts` that are a single field, apart from white space. */
function loneExpression(parts: readonly Part[]): Expression | undefined {
  const [only, ...others] = parts.filter((part) => part.kind !== 'text' || part.text.trim() !== '');
  return only?.kind === 'field' && others.length === 0 ? only.expression : undefined;
}

/** The names that some content reads from `@props`. */
export function propsReadBy(nodes: readonly WrittenNode[], names = new Set<string>()): Set<string> {
  const visit = (expression: Expression): void => {
    if (expression.kind === 'call') [...expression.args, ...expression.options.values()].forEach(visit);
    else if (isProp(expression)) names.add(expression.parts[1] ?? '');
  };
  for (const node of nodes) {
    if (node.kind === 'field') visit(node.expression);
    if (node.kind === 'if') visit(node.test);
    if (node.kind === 'region') [node.source, ...node.options.values(), ...argumentsOf(node)].forEach(visit);
    if (node.kind === 'element' && node.partial) {
      const { context, hash } = node.partial;
      [...(context ? [context] : []), ...hash.values()].forEach(visit);
    }
    if (isControl(node)) propsReadBy([...node.children, ...(node.otherwise ?? [])], names);
    if (node.kind === 'element' && node.name !== 'component')
      propsReadBy([...node.attributes.flatMap(({ parts }) => parts), ...node.children], names);
  }
  return names;
}

/** Substitutes the props of one use of a component, at a place that lies inside `regions` regions. */
export class Substitution {
  constructor(
    private readonly use: Use | undefined,
    readonly regions: number,
    private readonly spend: (weight: number, location: Location) => void,
  ) {}

  /** The attribute with its props substituted. Undefined if its whole value is a prop that was not given. */
  attribute(attribute: WrittenAttribute): WrittenAttribute | undefined {
    const { use } = this;
    if (!use) return attribute;
    const only = loneExpression(attribute.parts);
    if (only && isProp(only) && !use.derive && !use.given.has(only.parts[1] ?? '')) return undefined;
    return { ...attribute, parts: this.parts(attribute.parts) };
  }

  /** A region or condition with its props substituted, and `branch` applied to its children. */
  control<Node>(
    node: Condition<Node> | Region<Node>,
    branch: (nodes: readonly Node[], inner: Substitution) => Node[],
  ): Condition<Node> | Region<Node> {
    const inner = node.kind === 'if' ? this : new Substitution(this.use, this.regions + 1, this.spend);
    const branches = {
      children: branch(node.children, inner),
      otherwise: node.otherwise && branch(node.otherwise, this),
    };
    if (node.kind === 'if') return { ...node, ...branches, test: this.expression(node.test) };
    // A separator is read outside the region, and the other options for each of its rows.
    const options = [...node.options].map(
      ([name, value]) => [name, (name === 'separator' ? this : inner).expression(value)] as const,
    );
    const { source, value, block } = node;
    const subject =
      value || block ? subjectOf(this.expression(value ?? source)) : { source: this.table(source) };
    const call = block && { block: this.expression(block) as Call };
    return { ...node, ...branches, ...subject, ...call, options: new Map(options) };
  }

  expression(expression: Expression): Expression {
    const { use } = this;
    if (!use) return expression;
    if (expression.kind === 'call') {
      const options = [...expression.options].map(([name, value]) => [name, this.expression(value)] as const);
      return {
        ...expression,
        args: expression.args.map((arg) => this.expression(arg)),
        options: new Map(options),
      };
    }
    if (!isProp(expression)) return expression;
    const { location } = expression;
    const [, name, ...rest] = expression.parts;
    if (name === undefined)
      throw new FanfoldError('expression-syntax', '@props needs a name, as in {{@props.title}}.', {
        location,
      });
    const weights = use.derive ? [...use.weights.values()] : [use.weights.get(name) ?? 0];
    this.spend(
      weights.reduce((sum, weight) => sum + weight, 1),
      location,
    );
    const outside = this.regions - use.regions;
    const given = use.derive ? undefined : use.given.get(name);
    const text = given && plainText(given);
    if (text !== undefined && rest.length === 0) return { kind: 'literal', value: text, location };
    const only = given && loneExpression(given);
    if (only?.kind === 'literal' && rest.length === 0) return only;
    // Substituting the path itself means that a table is still streamed, and known by its name.
    if (only?.kind === 'path')
      return { ...only, parts: [...only.parts, ...rest], outside: outside + (only.outside ?? 0) };
    return { ...expression, outside, prop: use };
  }

  /** The source of a region. If its prop was given as text, that text is the name of a table. */
  private table(source: Path): Path {
    const given = this.expression(source);
    return given.kind === 'path'
      ? given
      : pathFromName(String((given as { value: unknown }).value), source.location);
  }

  private parts(parts: readonly Part[]): Part[] {
    return parts.flatMap((part): Part[] => {
      if (isControl(part)) return [this.control(part, (inner, substitution) => substitution.parts(inner))];
      if (part.kind === 'text') {
        this.spend(weightOfText(part.text), part.location);
        return [part];
      }
      this.spend(1, part.location);
      const expression = this.expression(part.expression);
      const { use } = this;
      const [, name = '', ...rest] = isProp(part.expression) ? part.expression.parts : [];
      const given = use!.derive || rest.length > 0 ? undefined : use!.given.get(name);
      if (!given || loneExpression(given)) return [{ ...part, expression }];
      // Literal text is substituted as text, not as a field. So it is checked now, a file path in it is
      // not restricted as one from the data is, and the fields of a URL are still escaped one by one.
      return given.map((piece): Part => {
        if (piece.kind === 'text') return piece;
        const prop = { ...use!, given: new Map([[name, [piece]]]) };
        return { ...part, expression: { ...(expression as Path), prop } };
      });
    });
  }
}

/** How many nodes a text counts as, toward the limit on the size of the expanded template. */
export const weightOfText = (text: string): number => 1 + text.length / 100;
