/** Calls the functions of the option `handlebarsHelpers` in the way that Handlebars does. */

import { FanfoldError } from '../../base/diagnostics.js';
import { BUILT_IN_BLOCKS } from '../../template/parse/blocks.js';
import type { Call, Expression, Path } from '../../template/syntax.js';
import type { CustomHelper, MergeContext } from '../context.js';
import type { Evaluate, Scope } from '../scope.js';
import { runHelper } from './custom-helpers.js';
import { ENTRY_KEY } from './lookup.js';
import { regionNaming, rootRecord } from './paths.js';
import { toPlain } from './plain-values.js';
import { propertyOf } from './values.js';

/** A helper written for Handlebars. It gets plain values and then Handlebars' `options`, with the record as `this`. */
export type HandlebarsHelper = (this: never, ...args: never[]) => unknown;

type Helpers = Readonly<Record<string, CustomHelper>>;

/** The two options that bring helpers. */
export interface HelperOptions {
  readonly helpers?: Helpers | undefined;
  readonly handlebarsHelpers?: Readonly<Record<string, HandlebarsHelper>> | undefined;
}

/** From the entry in a table of helpers to the Handlebars helper that it stands for. */
const entries = new WeakMap<CustomHelper, HandlebarsHelper>();
const tables = new WeakMap<object, { readonly own: Helpers | undefined; readonly all: Helpers }>();

/** The helpers of both options in one table. It is the same each time, since templates are compiled for it. */
export function helpersOf({ helpers, handlebarsHelpers }: HelperOptions): Helpers | undefined {
  if (!handlebarsHelpers || Object.keys(handlebarsHelpers).length === 0) return helpers;
  const known = tables.get(handlebarsHelpers);
  if (known && known.own === helpers) return known.all;
  const added = Object.entries(handlebarsHelpers).map(([name, helper]) => {
    if (typeof helper !== 'function')
      throw new FanfoldError('usage', `The helper ${name} must be a function.`);
    if (Object.hasOwn(helpers ?? {}, name))
      throw new FanfoldError('usage', `The helper ${name} is in both helpers and handlebarsHelpers.`);
    if ([...BUILT_IN_BLOCKS, 'helperMissing', 'blockHelperMissing'].includes(name))
      throw new FanfoldError('usage', `A Handlebars helper cannot replace ${name}.`, {
        hint: 'Leave it out.',
      });
    // A function of its own, since the same one may be in `helpers` under another name.
    const entry: CustomHelper = helper.bind(undefined as never);
    entries.set(entry, helper);
    return [name, entry] as const;
  });
  const all = { ...helpers, ...Object.fromEntries(added) };
  tables.set(handlebarsHelpers, { own: helpers, all });
  return all;
}

export function handlebarsHelperNamed(
  name: string,
  helpers: Helpers | undefined,
): HandlebarsHelper | undefined {
  return helpers && Object.hasOwn(helpers, name) ? entries.get(helpers[name]!) : undefined;
}

/** Whether a lone name means a Handlebars helper, which wins over a field but not over a block parameter. */
export function callsHelper({ callable, parts }: Path, { helpers, region }: MergeContext): boolean {
  if (!callable || parts.length !== 1) return false;
  return handlebarsHelperNamed(parts[0]!, helpers) !== undefined && !regionNaming(parts[0]!, region);
}

/** `options.data`: the root, the position in the nearest region that repeats, and what block helpers have added. */
function dataOf(scope: Scope): object {
  const { parent, frame, row } = scope;
  const data = {};
  const add = (name: string, get: () => unknown): void => {
    const set = (value: unknown): void =>
      void Object.defineProperty(data, name, { value, enumerable: true, writable: true });
    Object.defineProperty(data, name, { get, set, enumerable: true, configurable: true });
  };
  add('root', () => toPlain(rootRecord(scope), scope));
  if (!parent) return data;
  // What a helper reads cannot be told, so a cached total must assume that it depends on the records around it.
  frame.escaped = true;
  const outer = dataOf(parent) as Record<string, unknown>;
  for (const name of Object.keys(outer)) if (name !== 'root') add(name, () => outer[name]);
  for (const [name, value] of Object.entries(frame.block?.variables ?? {})) add(name, () => value);
  if (frame.block || !frame.region || (frame.region as { form?: string }).form === 'with') return data;
  add('index', () => scope.position);
  add('key', () => row[ENTRY_KEY] ?? scope.position);
  add('first', () => scope.position === 0);
  add('last', () => scope.last);
  return data;
}

/** What a block helper gets besides the usual options, given its `this`. */
export type BlockOptions = (self: unknown, data: object) => object;

/** `compileArgument` gives a value, a `Scope` or a `BoundTable`. */
export function compileHandlebarsCall(
  { name, args, options }: Call,
  context: MergeContext,
  compileArgument: (argument: Expression) => Evaluate,
): (scope: Scope, block?: BlockOptions) => unknown {
  const helper = handlebarsHelperNamed(name, context.helpers)!;
  const values = args.map(compileArgument);
  // Handlebars lists the hash from its last entry to its first.
  const hash = [...options].reverse().map(([key, value]) => [key, compileArgument(value)] as const);
  // The helper may read `data.last`, and any field through `this`.
  for (let { region } = context; region; region = region.outer) region.last = true;
  context.found.paths?.noteUnknownRead();
  return (scope, block) => {
    const [self, data] = [toPlain(scope, scope), dataOf(scope)];
    const last = {
      name,
      hash: Object.fromEntries(hash.map(([key, value]) => [key, toPlain(value(scope), scope)])),
      data,
      lookupProperty: propertyOf,
      ...block?.(self, data),
    };
    const given = [...values.map((value) => toPlain(value(scope), scope)), last];
    const result = runHelper(name, () => helper.apply(self as never, given as never[]));
    const toHtml = (result as { toHTML?: unknown } | null | undefined)?.toHTML;
    if (typeof toHtml === 'function') return String(toHtml.call(result));
    return result instanceof String || result instanceof Number ? result.valueOf() : result;
  };
}
