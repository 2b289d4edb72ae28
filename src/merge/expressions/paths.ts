/**
 * Compiles paths, such as `Customer.Name`, `../Total`, `Lines.length` and `@index`, into closures that give a value
 * or a table.
 */

import { FanfoldError, suggest } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import { dayOf } from '../../base/time-zone.js';
import type { Expression, Path } from '../../template/syntax.js';
import type { MergeContext, RegionNeeds, Tolerance } from '../context.js';
import { tableOfRows } from '../regions/batches.js';
import { Scope, type Evaluate, type LookupName } from '../scope.js';
import { fold, REDUCERS } from './aggregates.js';
import {
  AbsentField,
  BoundTable,
  findName,
  followPath,
  nameOf,
  namesInScope,
  valueOfRecord,
  type Want,
} from './lookup.js';
import { AbsentProp, compileProp } from './props.js';
import { charactersOf } from './text-helpers.js';
import { warnOfUnmatchedKey } from './unmatched-keys.js';
import { isEmpty, isNested, itemOf, propertyOf, textOf } from './values.js';

const POSITIONS: Readonly<Record<string, Evaluate>> = {
  index: (scope) => scope.position,
  number: (scope) => scope.position + 1,
  first: (scope) => scope.position === 0,
  last: (scope) => scope.last,
  key: (scope) => scope.describe()?.key ?? scope.position,
};
const VARIABLES = [...Object.keys(POSITIONS), 'param', 'root', 'now', 'today'];

/** An expression much as it was written, for messages. */
export function labelOf(expression: Expression): string {
  if (expression.kind === 'literal')
    return typeof expression.value === 'string' ? JSON.stringify(expression.value) : String(expression.value);
  if (expression.kind === 'path' && expression.quoted) return JSON.stringify(expression.parts[0]);
  if (expression.kind === 'call') {
    if (expression.supply) return expression.name;
    const options = [...expression.options].map(([name, value]) => `${name}=${labelOf(value)}`);
    return `(${[expression.name, ...expression.args.map(labelOf), ...options].join(' ')})`;
  }
  const parts = expression.parts.map((part) => (/^[\p{L}\d_-]+$/u.test(part) ? part : `[${part}]`));
  return (expression.variable ? '@' : '') + '../'.repeat(expression.depth) + (parts.join('.') || 'this');
}

/** The scope `depth` records further out, as `../` asks for. */
function outward(scope: Scope, depth: number): Scope {
  let outer = scope;
  for (let step = 0; step < depth; step++) {
    for (; outer.frame.block?.sameRecord; outer = outer.parent!) outer.frame.escaped = true;
    outer = parentOf(outer);
  }
  return outer;
}

function parentOf(outer: Scope): Scope {
  outer.frame.escaped = true;
  if (!outer.parent) throw new FanfoldError('unknown-field', 'This "../" leads out of the outermost record.');
  return outer.parent;
}

/** The current record of the region that `needs` identifies: `scope` itself, or one around it. */
export function recordOf(scope: Scope, needs: RegionNeeds): Scope {
  let record = scope;
  while (record.frame.region !== needs && record.parent) record = parentOf(record);
  return record;
}

/** The outermost record if the data is one table, which has no fields around its records. Otherwise the root. */
export function rootRecord(scope: Scope): Scope {
  if (!scope.run.binding.session.single) return scope.root;
  let record = scope;
  while (record.parent?.parent) record = parentOf(record);
  return record.frame.region ? record : scope.root;
}

/** The scope in which a component was used, `regions` out. The rows of a total or a chart are no region. */
function scopeOfUse(scope: Scope, regions: number): Scope {
  let [outer, left] = [scope, regions];
  while (outer.parent && (!outer.frame.region || left-- > 0)) outer = parentOf(outer);
  return outer;
}

/** The nearest region that repeats, `depth` regions out. */
export function repeatingRegion(region: RegionNeeds | undefined, depth = 0): RegionNeeds | undefined {
  return region && (depth > 0 || region.form === 'with') ? repeatingRegion(region.outer, depth - 1) : region;
}

function compileVariable(path: Path, context: MergeContext, want: Want): Evaluate {
  const { location, parts } = path;
  const [name = '', ...rest] = parts;
  if (name === 'root') {
    const fromRoot = compileFind({ ...path, variable: false, depth: 0, parts: rest }, context, want);
    return (scope) => {
      const found = fromRoot(scope.root);
      const record = found instanceof AbsentField || rest.length === 0 ? rootRecord(scope) : scope.root;
      return record.parent ? fromRoot(record) : found;
    };
  }
  if (name === 'props')
    throw new FanfoldError('unknown-field', '@props has no meaning outside a component.', { location });
  if (name === 'now') return ({ run, formats }) => formats.inZone(run.binding.now);
  if (name === 'today') return ({ run, formats }) => dayOf(run.binding.now, formats.zone);
  if (name === 'param' && rest.length > 0) {
    return (scope) => {
      let value: unknown = scope.run.binding.params;
      for (const part of rest) {
        if (!isNested(value) || !Object.hasOwn(value, part))
          return new AbsentParameter(rest.join('.'), scope, false, true);
        value = (value as Record<string, unknown>)[part];
      }
      return value;
    };
  }
  return compilePosition(path, repeatingRegion(context.region, path.depth), false);
}

/** A variable of the nearest region that has it: a position, or what a block helper has passed as `data`. */
function compilePosition(path: Path, region: RegionNeeds | undefined, inBlock: boolean): Evaluate {
  const { location, parts } = path;
  const [name = '', ...rest] = parts;
  const isPosition = Object.hasOwn(POSITIONS, name) && rest.length === 0;
  if (region?.isBlock) {
    const around = compilePosition(path, repeatingRegion(region.outer), true);
    region.last ||= name === 'last';
    return (scope) => {
      const record = recordOf(scope, region);
      const { block } = record.frame;
      if (!block && isPosition) return POSITIONS[name]!(record);
      if (!block?.variables || !Object.hasOwn(block.variables, name)) return around(scope);
      return parts.reduce<unknown>((value, part) => propertyOf(value, part), block.variables);
    };
  }
  if (!isPosition) {
    if (region) return compilePosition(path, repeatingRegion(region.outer), inBlock);
    if (inBlock) return (scope) => new AbsentField(labelOf(path), scope, false, true);
    throw new FanfoldError('unknown-field', `There is no variable "${labelOf(path)}".`, {
      location,
      hint: suggest(name, VARIABLES),
    });
  }
  if (!region) {
    // The error waits until the variable is printed, since the data may yet make the whole template repeat.
    return () => {
      throw new FanfoldError('unknown-field', `@${name} has no meaning outside a region.`, { location });
    };
  }
  region.last ||= name === 'last';
  return (scope) => POSITIONS[name]!(recordOf(scope, region));
}

class AbsentParameter extends AbsentField {
  override toError(): FanfoldError {
    const nearest = suggest(this.name, Object.keys(this.scope.run.binding.params));
    const hint = nearest?.startsWith('Did')
      ? nearest
      : `Pass it with --param ${this.name}=VALUE, or in the option params.`;
    return new FanfoldError('unknown-field', `There is no parameter "${this.name}".`, { hint });
  }
}

/** The nearest region that declares a name with `as |name|`. */
export function regionNaming(name: string, region: RegionNeeds | undefined): RegionNeeds | undefined {
  return !region || region.aliases?.includes(name) ? region : regionNaming(name, region.outer);
}

/** The closure gives a value, a `Scope`, a `BoundTable` or an `AbsentField`. */
export function compileFind(path: Path, context: MergeContext, want: Want): Evaluate {
  if (path.outside !== undefined) {
    const { outside, ...there } = path;
    let { region } = context;
    for (let step = 0; step < outside; step++) region = region?.outer;
    const search = compileFind(there, { ...context, region }, want);
    return (scope) => search(scopeOfUse(scope, outside));
  }
  if (path.prop) return compileProp(path, context);
  if (path.variable) return compileVariable(path, context, want);
  const { depth, own } = path;
  const names = path.parts.map(nameOf);
  const [head] = names;
  if (!head) {
    return (scope) => {
      const record = outward(scope, depth);
      return record.frame.block?.list ?? record;
    };
  }
  // A name from `as |item|` wins over the fields of the records inside its region.
  const naming = depth === 0 && !own ? regionNaming(head.text, context.region) : undefined;
  if (naming) {
    const search = compileFind({ ...path, quoted: false }, { ...context, region: undefined }, want);
    return (scope) => search(recordOf(scope, naming));
  }
  if (path.quoted) {
    const search = compileFind({ ...path, quoted: false }, context, want);
    return (scope) => (namesInScope(scope, false).includes(head.text) ? search(scope) : head.text);
  }
  if (names.length > 1) return compileFollow(path, context, want);
  if (depth === 0 && context.computing === head.loose) {
    return (scope) => findName(scope.copy({ frame: { ...scope.frame, source: undefined } }), head, want, own);
  }
  const dotted = nameOf(`${head.text}.`);
  return (scope) => {
    const start = depth === 0 ? scope : outward(scope, depth);
    const found = findName(start, head, want, own);
    return found instanceof AbsentField && !found.omitted
      ? (findDotted(start, [dotted], want, own) ?? [found])[0]
      : found;
  };
}

/** A column may have dots in its name, as "Amount incl. VAT" and "No." do. Gives its value in a list, or nothing. */
function findDotted(
  start: Scope,
  names: readonly LookupName[],
  want: Want,
  own: boolean,
): [unknown] | undefined {
  for (const name of names) {
    const found = findName(start, name, want, own);
    if (!(found instanceof AbsentField) || found.omitted) return [found];
  }
  return undefined;
}

/** A path of several names. */
function compileFollow(path: Path, context: MergeContext, want: Want): Evaluate {
  const { depth, own, parts, location } = path;
  const names = parts.map(nameOf);
  const dotted = [parts.join('.'), `${parts.join('.')}.`].map(nameOf);
  const hint = `If it may be missing, write {{default ${labelOf(path)} ""}}, or test for it with {{#if ${labelOf({ ...path, parts: parts.slice(0, -1) })}}}.`;
  return (scope) => {
    const start = outward(scope, depth);
    const first = findName(start, names[0]!, 'record', own);
    const hasFields = first instanceof BoundTable || first instanceof Scope;
    const whole = hasFields ? undefined : findDotted(start, dotted, want, own);
    if (whole) return whole[0];
    return followPath(first, names, 1, want, (key) => {
      if (!context.found.paths?.isTested(path)) warnOfUnmatchedKey(key, scope, hint, location);
    });
  };
}

/** `Lines.length` is the number of rows, unless they have a field of that name. */
function compileLength(path: Path, context: MergeContext, field: Evaluate): Evaluate {
  const list = { ...path, parts: path.parts.slice(0, -1) };
  const listIn = compileFind(list, context, 'table');
  context.uses.push({ path: list, by: 'length', where: undefined, nested: context.region !== undefined });
  return (scope) => {
    const found = listIn(scope);
    const value = found instanceof Scope ? itemOf(found.row) : found;
    if (Array.isArray(value)) return value.length;
    const text = textOf(value);
    if (text !== undefined) return charactersOf(text).length;
    if (!(found instanceof BoundTable) || found.single) return field(scope);
    found.peek();
    if (found.table.columns.match('length').length > 0) return field(scope);
    return (
      found.table.rows?.length ?? fold(found, scope, path, undefined, () => REDUCERS.count!(() => true, ''))
    );
  };
}

function tolerates(absent: AbsentField, tolerance: Tolerance, scope: Scope): boolean {
  return (
    tolerance === 'all' ||
    (tolerance === 'omitted' && absent.omitted) ||
    scope.run.binding.missing === 'blank'
  );
}

/** The value that a path names. An absent field is an error, or undefined where `tolerance` allows it. */
export function compilePath(path: Path, context: MergeContext, tolerance: Tolerance): Evaluate {
  const inspector = tolerance === 'all' && !path.variable ? context.inspector : undefined;
  const field = compileFind(path, context, 'value');
  const isLength =
    path.parts.at(-1) === 'length' && (!path.variable || (path.parts.length > 2 && !path.prop));
  const valueIn = isLength ? compileLength(path, context, field) : field;
  context.found.paths?.noteRead(path, tolerance === 'all' || path.quoted === true);
  const search: Evaluate = !inspector
    ? valueIn
    : (scope) => {
        const value = valueIn(scope);
        // A path that ends early in a null says nothing of its last field.
        if (value !== null || path.parts.length === 1)
          inspector.tested(path, value instanceof AbsentField && !value.omitted ? value : undefined);
        return value;
      };
  return (scope) => {
    const value = search(scope);
    if (value instanceof Scope) return valueOfRecord(value);
    if (value instanceof BoundTable) return value.table.rows?.map(itemOf) ?? value;
    if (!(value instanceof AbsentField)) return value;
    if (!tolerates(value, tolerance, scope)) throw value.toError();
    if (context.awaitsRecords && !scope.parent && !path.variable) scope.run.settings.missedField = true;
    return undefined;
  };
}

/** Like `compilePath`, but a record stays a `Scope` and a table a `BoundTable`. */
export function compileSubjectPath(
  path: Path,
  context: MergeContext,
  tolerance: Tolerance,
  want: Want,
): Evaluate {
  if (path.parts.at(-1) === 'length') return compilePath(path, context, tolerance);
  const search = compileFind(path, context, want);
  context.found.paths?.noteRead(path, tolerance === 'all');
  return (scope) => {
    const found = search(scope);
    if (!(found instanceof AbsentField)) return found;
    if (tolerates(found, tolerance, scope)) return undefined;
    throw found.toError();
  };
}

/** The table that a path names, or undefined if the path's value is empty. */
export function compileTablePath(
  path: Path,
  context: MergeContext,
  tolerance: Tolerance,
): Evaluate<BoundTable | undefined> {
  const search = compileFind(path, context, 'table');
  context.found.paths?.noteRead(path, tolerance === 'all');
  const name = nameOf(path.parts.at(-1) ?? 'this');
  const label = labelOf(path);
  const byPosition = /^\d+$/.test(name.text);
  return (scope) => {
    const found = search(scope);
    if (found instanceof BoundTable) return found;
    if (found instanceof AbsentField) {
      if (found.omitted || tolerates(found, tolerance, scope)) return undefined;
      if (found instanceof AbsentParameter || found instanceof AbsentProp) throw found.toError();
      const hint =
        suggest(found.name, namesInScope(found.scope, found.own)) ??
        'Give the data with --data, or as the second argument of render.';
      throw new FanfoldError('unknown-table', `There is no table or list "${found.name}".`, { hint });
    }
    if (byPosition && found instanceof Scope && itemOf(found.row) === found.row) {
      // A row keeps the columns of its table, so that a field that it omits is not taken from another.
      const { frame, row } = found;
      return new BoundTable(
        tableOfRows(frame.columns, [row]),
        frame,
        frame.home ?? scope,
        frame.source,
        true,
      );
    }
    const value = found instanceof Scope ? itemOf(found.row) : found;
    return tableOfValue(value, name, label, scope);
  };
}

/** A list or an object as a table, or undefined for an empty value. */
export function tableOfValue(
  value: unknown,
  name: LookupName,
  label: string,
  scope: Scope,
): BoundTable | undefined {
  if (isEmpty(value) || value === false) return undefined;
  const table = isNested(value)
    ? scope.run.binding.session.tableOf(value, name.text, scope.frame.columns)
    : undefined;
  if (table)
    return new BoundTable(
      table,
      name,
      scope,
      undefined,
      !(Symbol.iterator in (value as object) || Symbol.asyncIterator in (value as object)),
    );
  throw new FanfoldError('invalid-value', `${label} is a plain value, not a table or list.`);
}

export function sameTable(one: Path, other: Path): boolean {
  return looseName(one.parts.join('.')) === looseName(other.parts.join('.'));
}
