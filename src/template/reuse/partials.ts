/** The parts of expanding a Handlebars partial that components do not have: its context, its hash and its file. */

import { FanfoldError, suggest, type Location } from '../../base/diagnostics.js';
import { subjectOf } from '../parse/blocks.js';
import { pathFromName } from '../parse/expression.js';
import {
  PARTIAL_BLOCK,
  type Expression,
  type Part,
  type PartialCall,
  type WrittenElement,
  type WrittenNode,
} from '../syntax.js';
import type { IncludedFiles } from './includes.js';

/** The key of an inline partial among the components. No element has such a name, so it shadows none. */
export const inlineKey = (name: string): string => `>${name}`;
export const isInlineKey = (key: string): boolean => key.startsWith('>');

/** Whether a partial has a record or names of its own, for which its content stands in a region. */
export const hasOwnScope = ({ context, hash }: PartialCall): boolean =>
  context !== undefined || hash.size > 0;

/** The expanded content of a partial, as the one node that takes the place of its tag. */
export function inScopeOf(call: PartialCall, children: WrittenNode[], location: Location): WrittenNode {
  if (!hasOwnScope(call)) return { kind: 'element', name: 'fragment', attributes: [], children, location };
  return {
    kind: 'region',
    form: 'with',
    ...subjectOf(call.context ?? pathFromName('this', location)),
    hash: call.hash,
    options: new Map(),
    aliases: [],
    children,
    otherwise: undefined,
    location,
  };
}

/** A partial's hash as props, for a component that is used as a partial. */
export function propsOf({ hash }: PartialCall, location: Location): Map<string, readonly Part[]> {
  return new Map([...hash].map(([name, expression]) => [name, [{ kind: 'field', expression, location }]]));
}

/** How many nodes an expression counts as, toward the limit on the size of the expanded template. */
export function weightOf(expression: Expression): number {
  if (expression.kind !== 'call') return 1;
  return [...expression.args, ...expression.options.values()].reduce((sum, part) => sum + weightOf(part), 1);
}

/** Whether an expression is `@partial-block`, by which a partial asks if it was given content. */
export const asksForBlock = (test: Expression): boolean =>
  test.kind === 'path' && test.variable && `@${test.parts.join('.')}` === PARTIAL_BLOCK;

/** The content of a partial's file. Undefined if there is none and the tag has content to fall back on. */
export function fileOf(
  tag: WrittenElement,
  includes: IncludedFiles,
  known: Iterable<string>,
): readonly WrittenNode[] | undefined {
  const { name, isBlock } = tag.partial!;
  try {
    return includes.contentOf(tag);
  } catch (error) {
    if (!(error instanceof FanfoldError) || error.code !== 'file-not-found') throw error;
    if (isBlock) return undefined;
    const nearest = suggest(
      name,
      [...known].map((key) => (isInlineKey(key) ? key.slice(1) : key)),
    );
    throw new FanfoldError(error.code, `There is no partial "${name}".`, {
      location: tag.location,
      hint: nearest?.startsWith('Did')
        ? nearest
        : `Put ${name}.xml beside the template, or define it with {{#*inline "${name}"}}…{{/inline}}.`,
    });
  }
}
