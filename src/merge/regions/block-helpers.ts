/**
 * Runs a Handlebars block helper. Its `fn` and `inverse` must return text. Content that is only text is merged for
 * them. Content with elements is not, so they return placeholders, and the result says what goes where.
 */

import { FanfoldError, quote, suggest } from '../../base/diagnostics.js';
import type { Row } from '../../data/table.js';
import { helperHabit } from '../../model/vocabulary/habits.js';
import { BUILT_IN_BLOCKS } from '../../template/parse/blocks.js';
import {
  flattenControls,
  type Call,
  type Part,
  type Region,
  type TemplateNode,
} from '../../template/syntax.js';
import type { MergeContext, RegionNeeds } from '../context.js';
import { callsHelper, handlebarsHelperNamed } from '../expressions/handlebars-helpers.js';
import { HELPERS } from '../expressions/helpers.js';
import { compileHandlebars, located } from '../expressions/index.js';
import { nameOf, type Want } from '../expressions/lookup.js';
import { tableOfValue } from '../expressions/paths.js';
import { originalOf } from '../expressions/plain-values.js';
import { isNested, print } from '../expressions/values.js';
import { Scope, type Evaluate } from '../scope.js';
import type { Emit } from './lazy-sequence.js';
import { oncePerRecord, recordFrom } from './subjects.js';

/** Its letters are of both cases, so that a helper which changes case is noticed. */
const PLACEHOLDER = /\ufdd0Part(\d+)\ufdd1/;
const DAMAGED = /[\ufdd0\ufdd1]/;

/** One call of `fn` (branch 0) or `inverse` (branch 1). */
interface BranchCall {
  readonly branch: 0 | 1;
  readonly record: Scope;
  /** What the helper was given for it. */
  readonly text: string;
}

/** The second argument of `fn` and `inverse`. */
interface BranchOptions {
  readonly data?: Record<string, unknown>;
  readonly blockParams?: readonly unknown[];
}

/** Whether a region is the block of a helper. Throws for one that has arguments, but no such helper. */
export function isHelperBlock({ block, source, location }: Region<unknown>, context: MergeContext): boolean {
  if (!block) return false;
  const { name, args, options } = block;
  if (args.length === 0 && options.size === 0) return callsHelper(source, context);
  if (handlebarsHelperNamed(name, context.helpers)) return true;
  const hint =
    Object.hasOwn(context.helpers, name) || Object.hasOwn(HELPERS, name) || /^(and|or|not)$/.test(name)
      ? `To test its result, write {{#if (${name} …)}}. A block helper goes in handlebarsHelpers.`
      : `${helperHabit(name) ?? suggest(name, [...BUILT_IN_BLOCKS, ...Object.keys(context.helpers)])} A block helper goes in handlebarsHelpers.`;
  throw new FanfoldError('expression-syntax', `There is no block "#${name}".`, { location, hint });
}

/** The variables that a helper has added to those that it was given. */
function variablesIn(data: object | undefined, given: object): Record<string, unknown> {
  const own = Object.entries(Object.getOwnPropertyDescriptors(data ?? given));
  return Object.fromEntries(own.flatMap(([name, { value, get }]) => (get ? [] : [[name, value]])));
}

/** The closure gives the helper's result, as the calls that it kept and the text between them. */
function compileSteps(
  { block, aliases, location }: Region<unknown>,
  context: MergeContext,
  needs: RegionNeeds,
  texts: readonly Evaluate<string>[] | undefined,
): Evaluate<(BranchCall | string)[]> {
  const { name } = block!;
  const callHelper = compileHandlebars(block as Call, { ...context, recovers: false });
  const label = `${name} ${location.line}:${location.column}`;
  const identities: Row[] = [];
  return (scope) => {
    const calls: BranchCall[] = [];
    const result = callHelper(scope, (self, data) => {
      const branchFor =
        (branch: 0 | 1) =>
        (subject: unknown = self, options: BranchOptions = {}): string => {
          const original = originalOf(subject);
          const isSame = original === self && (!isNested(self) || Array.isArray(self));
          const names = (branch === 0 ? aliases : []).map((alias, index) => {
            const value = originalOf(options.blockParams?.[index]);
            const read = (want: Want): unknown =>
              want === 'value' || value instanceof Scope || !isNested(value)
                ? value
                : tableOfValue(value, nameOf(`(${label} ${alias})`), alias, scope);
            return [alias, read] as const;
          });
          const { frame, row } = recordFrom(isSame ? scope : original, scope, {
            label,
            // An `{{else}}` lies outside its region.
            region: branch === 0 ? needs : undefined,
            aliases: [],
            once: calls.length === 0,
            names: new Map(names),
            variables: variablesIn(options.data, data),
            identity: (identities[calls.length] ??= {}),
          });
          const record = scope.child(frame, row, calls.length, [row]);
          const text = texts ? texts[branch]!(record) : `\ufdd0Part${calls.length}\ufdd1`;
          calls.push({ branch, record, text });
          return text;
        };
      return { fn: Object.assign(branchFor(0), { blockParams: aliases.length }), inverse: branchFor(1) };
    });
    // Handlebars joins a list with bare commas.
    const text = Array.isArray(result) ? result.join() : print(result, `The result of ${name}`);
    // Content that comes back unchanged is merged in place, where it keeps its white space and its typed values.
    if (texts)
      return !context.inHelperText && calls.map((call) => call.text).join('') === text ? calls : [text];
    return text.split(PLACEHOLDER).flatMap((piece, index): (BranchCall | string)[] => {
      const step = index % 2 === 1 ? calls[Number(piece)] : piece;
      if (step !== undefined && !DAMAGED.test(piece)) return step === '' ? [] : [step];
      throw new FanfoldError(
        'invalid-value',
        `The helper ${name} changes the text of content that holds elements.`,
        {
          hint: 'It can only choose, repeat and join such content. Put the block inside the elements, around text.',
        },
      );
    });
  };
}

/**
 * Gives the pieces of content that a block helper makes for a record, each bound to its own record. `addText` is
 * undefined where only elements can stand.
 */
export function compileHelperBlock<Node, Out>(
  node: Region<Node>,
  context: MergeContext,
  compile: (nodes: readonly Node[], context: MergeContext) => Emit<Out>,
  addText: ((text: string, scope: Scope, out: Out) => void) | undefined,
): Evaluate<Emit<Out>[]> {
  const { children, otherwise = [], aliases, location } = node;
  const needs: RegionNeeds = {
    form: 'each',
    outer: context.region,
    runningTotals: [],
    last: false,
    aliases,
    isBlock: true,
  };
  const outside = { ...context, unconditional: false };
  const branches = [
    [children, { ...outside, region: needs }],
    [otherwise, outside],
  ] as const;
  const leaves = flattenControls([node as Region<unknown> as TemplateNode]);
  const texts =
    addText && leaves.every(({ kind }) => kind !== 'element')
      ? branches.map(([nodes, inner]) =>
          context.compileText!(nodes as Part[], { ...inner, inHelperText: true }),
        )
      : undefined;
  const emits = context.inHelperText ? [] : branches.map(([nodes, inner]) => compile(nodes, inner));
  if (needs.runningTotals.length > 0)
    throw new FanfoldError('invalid-region', 'running cannot count the repeats of a block helper.', {
      location,
      hint: 'Use {{#each}} or {{#if}} in its place.',
    });
  const steps = compileSteps(node, context, needs, texts);
  const stepsIn = texts ? steps : oncePerRecord(steps);
  return located(
    (scope) =>
      stepsIn(scope).flatMap((step): Emit<Out>[] => {
        if (typeof step !== 'string') {
          // The steps may have been worked out for another document of the same record.
          const record = step.record.copy({ run: scope.run, parent: scope, formats: scope.formats });
          return [(_, out) => emits[step.branch]!(record, out)];
        }
        if (addText) return [(_, out) => addText(step, scope, out)];
        if (step.trim() === '') return [];
        const message = `The helper ${node.block!.name} puts the text ${quote(step)} where only elements can stand.`;
        throw new FanfoldError('invalid-value', message, {
          hint: "A helper's result is never markup. Write the elements in the template, inside the block.",
        });
      }),
    location,
  );
}
