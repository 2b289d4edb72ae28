/**
 * Finds what a region is about: a table to repeat, or one record that is made of any value, as for `#with` on a list
 * or text, `{{#name}}` on a truth value, and the context of a partial.
 */

import { ITEM_FIELD, type Row } from '../../data/table.js';
import type { Expression, Path, RegionHead } from '../../template/syntax.js';
import type { MergeContext, RegionNeeds } from '../context.js';
import { callsHelper } from '../expressions/handlebars-helpers.js';
import { compileSubject, noteUse } from '../expressions/index.js';
import { asValue } from '../expressions/lookup-helper.js';
import { BoundTable, nameOf, valueOfRecord, type Want } from '../expressions/lookup.js';
import { compileSubjectPath, compileTablePath, labelOf, tableOfValue } from '../expressions/paths.js';
import { isEmpty, isNested, isTrue, rawOf } from '../expressions/values.js';
import { Scope, type BlockFrame, type Evaluate, type TableFrame } from '../scope.js';

/** The one record of a region that does not repeat a table. */
export interface SoleRecord {
  readonly frame: TableFrame;
  readonly row: Row;
}

type RecordSettings = Omit<BlockFrame, 'sameRecord' | 'list'> & {
  /** What the record is called in messages. */
  readonly label: string;
  readonly region: RegionNeeds | undefined;
  readonly aliases: readonly string[];
};

/** Makes a record of a value, a `Scope` or a `BoundTable`, to stand inside `scope`. May throw a `Pending`. */
export function recordFrom(subject: unknown, scope: Scope, settings: RecordSettings): SoleRecord {
  const { label, region, aliases, ...rest } = settings;
  const made = (frame: TableFrame, row: Row, list?: unknown): SoleRecord => {
    const block = { ...rest, sameRecord: subject === scope, list };
    return { frame: { ...frame, region, aliases, key: undefined, escaped: false, block }, row };
  };
  if (subject instanceof Scope) return made(subject.frame, subject.row, subject.frame.block?.list);
  const name = nameOf(`(${label})`);
  const bound =
    subject instanceof BoundTable ? subject : isNested(subject) && tableOfValue(subject, name, label, scope);
  if (bound) {
    const rows = bound.peek();
    // The only row of a table shows its fields, as it does in a path.
    if (rows.length === 1 && !Object.hasOwn(rows[0]!, ITEM_FIELD))
      return made(bound.frame(), rows[0]!, bound.single ? undefined : bound);
    if (rows.length === 0 && isRelation(bound)) return made(bound.frame(), { [ITEM_FIELD]: null }, bound);
  }
  const item = bound ? '' : (subject ?? null);
  const table = scope.run.binding.session.tableOf([rawOf(item)], name.text, scope.frame.columns)!;
  return made(
    new BoundTable(table, name, scope, undefined).frame(),
    { [ITEM_FIELD]: item },
    bound || undefined,
  );
}

/** Whether a table is the rows of a `<source>` that match the current record, such as an invoice's customer. */
function isRelation({ source }: BoundTable): boolean {
  return source?.declaration.where !== undefined || source?.declaration.query !== undefined;
}

/**
 * Works a value out once for each record. A step that is run again must meet the same rows, or what it has waited
 * for would be lost with them.
 */
export function oncePerRecord<T>(evaluate: Evaluate<T>): Evaluate<T> {
  return (scope) => {
    const results = scope.remember(evaluate, () => new Map<string, T>());
    // One row may stand at several positions, and be merged under several locales.
    let key = scope.formats.locale;
    for (let record: Scope | undefined = scope; record; record = record.parent) key += ` ${record.index}`;
    if (!results.has(key)) results.set(key, evaluate(scope));
    return results.get(key) as T;
  };
}

/** The values of a partial's hash. Each is worked out when it is read, so that a table stays streamed. */
function compileHash(
  hash: ReadonlyMap<string, Expression>,
  context: MergeContext,
): Evaluate<BlockFrame['names']> {
  const values = [...hash].map(([name, expression]) => {
    const isPath = expression.kind === 'path' && !callsHelper(expression, context);
    const valueIn = compileSubject(expression, context, 'omitted', 'value');
    // Under its new name a stream may be read any number of times.
    if (isPath) noteUse(expression, 'length', context);
    const nestedIn = isPath
      ? compileSubjectPath(expression, context, 'omitted', 'record')
      : oncePerRecord(valueIn);
    const tableIn = isPath ? compileSubjectPath(expression, context, 'omitted', 'table') : undefined;
    const read = (scope: Scope, want: Want): unknown => {
      if (want === 'value') return valueIn(scope);
      // Inside a region with `by`, its name is a record, but repeats the rows of the group.
      const table = want === 'table' ? tableIn?.(scope) : undefined;
      if (table instanceof BoundTable) return table;
      const found = nestedIn(scope);
      const isPlain = found instanceof Scope || found instanceof BoundTable || !isNested(found);
      return isPlain ? found : tableOfValue(found, nameOf(`(${name})`), name, scope);
    };
    return [name, read] as const;
  });
  return (scope) => new Map(values.map(([name, read]) => [name, (want) => read(scope, want)]));
}

/** The plain value of a field, which for `{{#name}}` hides a list of that name further out, but not a `<source>`. */
function compilePlainField(path: Path, context: MergeContext): Evaluate {
  const valueIn = compileSubjectPath(path, context, 'all', 'value');
  const { loose } = nameOf(path.parts.at(-1) ?? '');
  return (scope) => {
    if (scope.run.binding.sources.some((source) => source.loose === loose)) return undefined;
    const value = valueIn(scope);
    return isNested(value) ? undefined : value;
  };
}

/** The closure gives undefined where the region has no record. */
export function compileRegionSubject(
  head: RegionHead & { readonly otherwise?: unknown },
  needs: RegionNeeds,
  context: MergeContext,
): Evaluate<BoundTable | SoleRecord | undefined> {
  const { form, source, value = source, block, hash, options, aliases } = head;
  const optional = form === 'with' || (form === 'each' && head.otherwise !== undefined);
  const tolerance = (optional || block) && !hash ? 'all' : 'omitted';
  const isPath = value.kind === 'path' && !callsHelper(value, context);
  const takesAnyValue = block !== undefined || (form === 'with' && options.size === 0);
  const tableIn = isPath ? compileTablePath(value, context, tolerance) : undefined;
  if (tableIn && !takesAnyValue) return tableIn;

  const label = labelOf(value);
  const foundIn = isPath
    ? compileSubjectPath(value, context, tolerance, 'table')
    : oncePerRecord(compileSubject(value, { ...context, recovers: false }, tolerance, 'table'));
  const asTable = (found: unknown, scope: Scope): BoundTable | undefined =>
    found instanceof BoundTable
      ? found
      : tableIn
        ? tableIn(scope)
        : tableOfValue(asValue(found), nameOf(label), label, scope);
  if (!takesAnyValue) return (scope) => asTable(foundIn(scope), scope);

  // As `this`, a stream may be read any number of times.
  if (isPath && !block) noteUse(value, 'length', context);
  const settings = { label, region: needs, aliases, once: true, identity: {} };
  if (hash) {
    const namesIn = compileHash(hash, context);
    return (scope) => recordFrom(foundIn(scope), scope, { ...settings, names: namesIn(scope) });
  }
  const plainIn = block && isPath ? compilePlainField(value, context) : undefined;
  return (scope) => {
    const found = plainIn?.(scope) ?? foundIn(scope);
    const item = found instanceof Scope ? valueOfRecord(found) : found;
    if (!isNested(item)) {
      if (block ? !isTrue(item) : isEmpty(item) || item === false) return undefined;
      return recordFrom(block && /^true$/i.test(String(rawOf(item))) ? scope : item, scope, settings);
    }
    if (found instanceof Scope && !isPath && !Array.isArray(item)) return recordFrom(found, scope, settings);
    const bound = asTable(found, scope)!;
    if (block)
      return bound.single ? recordFrom(found instanceof Scope ? found : bound, scope, settings) : bound;
    // An empty table goes on, for the warning of a key that finds no row.
    if (bound.single || bound.peek().length === 0) return bound;
    return recordFrom(bound, scope, settings);
  };
}
