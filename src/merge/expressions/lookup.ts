/**
 * Resolves names at run time. A name is looked for in the current record, then in the records around it, then among
 * the data's tables and the template's `<source>` elements. An exact match wins over a loose one.
 */

import { FanfoldError, locate, suggest } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import { Lazy } from '../../base/pending.js';
import { ITEM_FIELD, type Row, type Table } from '../../data/table.js';
import { Scope, type CompiledSource, type LookupName, type TableFrame } from '../scope.js';
import { warnOfUnmatchedKey, type UnmatchedKey } from './unmatched-keys.js';
import { ColumnText, isNested, parse, rawOf } from './values.js';

/** The result of a lookup that found nothing. */
export class AbsentField {
  constructor(
    readonly name: string,
    readonly scope: Scope,
    /** Other rows of the table have the field. */
    readonly omitted: boolean,
    /** Only the record itself was searched, and not those around it. */
    readonly own: boolean,
  ) {}

  toError(): FanfoldError {
    if (this.omitted) {
      return new FanfoldError(
        'unknown-field',
        `This record has no field "${this.name}", though others have.`,
        {
          hint: `Test it with {{#if ${this.name}}}, or write {{default ${this.name} ""}}.`,
        },
      );
    }
    return new FanfoldError('unknown-field', `There is no field "${this.name}".`, {
      hint: suggest(this.name, namesInScope(this.scope, this.own)),
    });
  }
}

/** A field of a list's rows, asked for where the whole list is the record. */
class FieldOfRows extends AbsentField {
  override toError(): FanfoldError {
    return new FanfoldError(
      'unknown-field',
      `"${this.name}" is a field of each row, but here this is the whole list.`,
      {
        hint: 'Repeat the rows with {{#each}}. {{#with}} and a partial print their content once.',
      },
    );
  }
}

/** A table that a lookup has found, with what its rows need in order to become scopes. */
export class BoundTable {
  /** The key that was looked up, for a relation whose rows may turn out to be none. */
  request: UnmatchedKey | undefined = undefined;

  constructor(
    readonly table: Table,
    readonly name: LookupName,
    /** The scope in which the table was found. */
    readonly home: Scope,
    readonly source: CompiledSource | undefined,
    /** The data has one object here, and not a list. */
    readonly single = false,
  ) {}

  frame(region?: object, aliases = NO_ALIASES): TableFrame {
    const { name, home, source } = this;
    const { columns } = this.table;
    return {
      text: name.text,
      loose: name.loose,
      columns,
      source,
      home,
      region,
      aliases,
      key: source?.key,
      members: undefined,
      escaped: false,
    };
  }

  /** The table's first rows, or all if they are in memory. May throw a `Pending`. */
  peek(): readonly Row[] {
    const { table, home } = this;
    if (table.rows) return table.rows;
    let first = firstRows.get(table);
    if (!first) firstRows.set(table, (first = new Lazy(() => home.run.binding.session.peek(table))));
    return first.get();
  }
}

/** What is wanted of a name: any value, something to take a field from, or something to repeat. */
export type Want = 'value' | 'record' | 'table';

export type OnUnmatched = (key: UnmatchedKey) => void;

const NO_ALIASES: readonly string[] = [];
const NOT_HERE = Symbol('not here');
/** The field that holds an entry's name, in the rows that `#each` makes of an object. */
export const ENTRY_KEY = '@key';
const MAX_NESTING = 64;
const firstRows = new WeakMap<Table, Lazy<readonly Row[]>>();

export const nameOf = (text: string): LookupName => ({ text, loose: looseName(text) });

/** The names that a lookup could find, for suggestions. With `own`, only those of the record itself. */
export function namesInScope(scope: Scope, own: boolean): string[] {
  const { frame, parent, run } = scope;
  const here = [...frame.columns.names(), ...(frame.source?.computed.map(({ text }) => text) ?? [])];
  if (parent) return own ? here : [...here, ...namesInScope(parent, false)];
  return [...here, ...run.binding.sources.map(({ text }) => text), ...run.binding.session.tableNames];
}

/** The exact match among `candidates`, else the only loose one. */
function pick<T extends LookupName>(candidates: readonly T[], name: LookupName): T | undefined {
  let loose: T | undefined;
  for (const candidate of candidates) {
    if (candidate.text === name.text) return candidate;
    if (candidate.loose === name.loose) loose = candidate;
  }
  return loose;
}

function ambiguous(name: LookupName, matches: readonly string[]): FanfoldError {
  return new FanfoldError('ambiguous-field', `"${name.text}" could be "${matches.join('" or "')}".`, {
    hint: 'Write the name exactly as the data does.',
  });
}

/** Runs `work`, but refuses a computed field or source that recurses without end. */
function withNestingLimit<T>(scope: Scope, what: string, work: () => T): T {
  const { run } = scope;
  if (run.nesting >= MAX_NESTING) throw new FanfoldError('invalid-structure', `${what} depends on itself.`);
  run.nesting++;
  try {
    return work();
  } finally {
    run.nesting--;
  }
}

/** A field of this one record. */
function fieldOf(scope: Scope, name: LookupName, want: Want): unknown {
  const { row, frame } = scope;
  const computed = frame.source && pick(frame.source.computed, name);
  const exact = Object.hasOwn(row, name.text);
  if (computed && (computed.text === name.text || !exact)) {
    const inner = scope.parent === frame.home ? scope : scope.copy({ parent: frame.home });
    return withNestingLimit(scope, `The computed field "${computed.text}"`, () => computed.evaluate(inner));
  }
  let column = name.text;
  if (!exact) {
    const matches = frame.columns.match(name.text);
    if (matches.length === 0) return NOT_HERE;
    const present = matches.length === 1 ? matches : matches.filter((match) => Object.hasOwn(row, match));
    if (present.length > 1) throw ambiguous(name, present);
    column = present[0] ?? name.text;
    if (!Object.hasOwn(row, column)) return new AbsentField(column, scope, true, true);
  }
  const value = row[column];
  if (typeof value === 'string') return new ColumnText(value, frame.columns, column);
  if (want === 'value' || !isNested(value)) return value;
  const { session, sources } = scope.run.binding;
  const table = session.tableOf(value, column, frame.columns);
  if (!table) return value;
  const single = !(Symbol.iterator in value || Symbol.asyncIterator in value) && table.rows?.length === 1;
  return new BoundTable(table, name, scope, pick(sources, name), single);
}

/**
 * Finds a name in a record and, unless `own`, in those around it. Gives a value, a `Scope`, a `BoundTable` or an
 * `AbsentField`.
 */
export function findName(start: Scope, name: LookupName, want: Want, own: boolean): unknown {
  let fallback: unknown = NOT_HERE;
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    const { frame } = scope;
    const { block } = frame;
    if (block?.names?.has(name.text))
      return fallback === NOT_HERE ? block.names.get(name.text)!(want) : fallback;
    if (frame.aliases.includes(name.text))
      return frame.aliases[0] === name.text
        ? (block?.list ?? scope)
        : (scope.row[ENTRY_KEY] ?? scope.position);
    if (block?.sameRecord) {
      frame.escaped = true;
      continue;
    }
    const named = frame.loose === name.loose;
    if (named && want === 'table' && frame.members)
      return new BoundTable(frame.members(scope.row), name, scope, frame.source);
    const declared = !scope.parent && want !== 'value' ? declaredTable(start, name) : undefined;
    if (declared) return declared;

    const value = fieldOf(scope, name, want);
    if (value !== NOT_HERE) {
      if (want === 'value') {
        for (let inner = start; inner !== scope; inner = inner.parent!)
          if (!inner.frame.block?.sameRecord) inner.frame.columns.noteInherited(name.text);
      }
      if (want === 'value' || value instanceof BoundTable) return value;
      // A plain field does not hide a table of the same name, but an empty list of its own does.
      const empty = value == null || value instanceof AbsentField;
      if (empty && !named && !pick(start.run.binding.sources, name))
        return want === 'table' && fallback !== NOT_HERE ? fallback : value;
      if (fallback === NOT_HERE) fallback = value;
    }
    if (named && want === 'record') return block?.list ?? scope;
    if (value === NOT_HERE && (block || ITEM_FIELD in scope.row)) {
      const inItem = findInItem(scope, name, want);
      if (inItem !== NOT_HERE) return inItem;
    }
    if (own) break;
    frame.escaped = true;
  }
  const table =
    (own && recordBehind(start).parent ? undefined : rootTable(start, name)) ??
    (want === 'value' && !own ? declaredTable(start, name) : undefined);
  return table ?? (fallback === NOT_HERE ? new AbsentField(name.text, start, false, own) : fallback);
}

/** What a name means in a record that stands for a list or for null. */
function findInItem(scope: Scope, name: LookupName, want: Want): unknown {
  const { block } = scope.frame;
  const item = scope.row[ITEM_FIELD];
  // A partial that is given null prints blanks, and not the fields of the record around it.
  if (block && item === null)
    return pick(scope.run.binding.sources, name) || rootTable(scope, name) ? NOT_HERE : null;
  const list = block?.list;
  if ((list || Array.isArray(item)) && /^\d+$/.test(name.text))
    return followPath(list ?? fieldOf(scope, nameOf(ITEM_FIELD), 'table'), [name], 0, want);
  const isOfRows = list instanceof BoundTable && list.table.columns.match(name.text).length > 0;
  return isOfRows ? new FieldOfRows(name.text, scope, false, true) : NOT_HERE;
}

/** The record that a scope stands for: itself, unless it only adds names to the one around it. */
export function recordBehind(scope: Scope): Scope {
  return scope.frame.block?.sameRecord ? recordBehind(scope.parent!) : scope;
}

/** A top-level table of the data. */
function rootTable(scope: Scope, name: LookupName): BoundTable | undefined {
  const { session, alias } = scope.run.binding;
  if (alias === name.loose) return new BoundTable(session.table(undefined), name, scope.root, undefined);
  const exact = session.tableNames.includes(name.text);
  const matches = exact
    ? [name.text]
    : session.tableNames.filter((candidate) => looseName(candidate) === name.loose);
  if (matches.length > 1) throw ambiguous(name, matches);
  return matches[0] === undefined
    ? undefined
    : new BoundTable(session.table(matches[0]), name, scope.root, undefined);
}

/** The table of a `<source>` element. */
function declaredTable(scope: Scope, name: LookupName): BoundTable | undefined {
  const source = pick(scope.run.binding.sources, name);
  if (!source) return undefined;
  const { declaration } = source;
  try {
    return (
      nestedList(scope, source) ??
      withNestingLimit(scope, `The source "${source.text}"`, () => related(scope, source))
    );
  } catch (error) {
    throw locate(error, declaration.location);
  }
}

/** A source without a condition may stand for a list inside the records, to give it computed fields. */
function nestedList(start: Scope, source: CompiledSource): BoundTable | undefined {
  const { from = source.text, where, query } = source.declaration;
  if (where !== undefined || query !== undefined) return undefined;
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    const value = fieldOf(scope, nameOf(from), 'table');
    if (value instanceof BoundTable) return new BoundTable(value.table, source, scope, source, value.single);
    const lacksIt = value === null || value instanceof AbsentField;
    const { session } = scope.run.binding;
    if (lacksIt)
      return new BoundTable(session.tableOf([], from, scope.frame.columns)!, source, scope, source);
  }
  return undefined;
}

const referenceNames = new WeakMap<readonly string[], readonly LookupName[]>();

/**
 * The rows of a source that match the current records, as an order's lines do. The keys of the records that come
 * next are offered too, so that one query can serve many.
 */
function related(scope: Scope, source: CompiledSource): BoundTable {
  const relation = scope.run.binding.session.relation(source.declaration);
  let home = scope.root;
  const valuesIn = (start: Scope): unknown[] =>
    relation.references.map((reference, index) => {
      let names = referenceNames.get(reference);
      if (!names) referenceNames.set(reference, (names = reference.map(nameOf)));
      const parent = names.length > 1 ? parentRecord(start, names[0]!, source, start === scope) : start;
      if (start === scope && parent instanceof Scope && parent.depth > home.depth) home = parent;
      const value =
        names.length > 1 ? followPath(parent, names, 1, 'value') : findName(start, names[0]!, 'value', false);
      if (value instanceof AbsentField && !value.omitted) throw value.toError();
      if (value instanceof AbsentField) return null;
      return relation.ordered[index] ? parse(value, reference.join('.')) : rawOf(value);
    });
  const values = valuesIn(scope);
  function* upcoming(): Iterable<readonly unknown[]> {
    const { batch, row, frame, parent } = home;
    for (const next of parent ? batch.slice(batch.indexOf(row) + 1) : []) {
      try {
        yield valuesIn(parent!.child(frame, next, 0, batch));
      } catch {
        // This only looks ahead. The error is reported when that row is merged.
      }
    }
  }
  const bound = new BoundTable(relation.rowsFor(values, upcoming, scope.formats.zone), source, home, source);
  if (values.length > 0 && !bound.table.rows?.length)
    bound.request = { source, relation, values, parent: home };
  return bound;
}

/** The record that a source's condition refers to by name, as `Order` in `Order.Id`. */
function parentRecord(scope: Scope, name: LookupName, source: CompiledSource, isPrinted: boolean): unknown {
  const found = findName(scope, name, 'record', false);
  if (!(found instanceof BoundTable)) return found;
  if (isPrinted && found.request && found.peek().length === 0) {
    const hint = `If it may be missing, use ${source.text} inside {{#if ${found.request.source.text}}}.`;
    warnOfUnmatchedKey(found.request, scope, hint);
  }
  if (found.home.parent || found.peek().length <= 1) return firstRecord(found);
  throw new FanfoldError(
    'invalid-region',
    `"${source.text}" is used where there is no current ${name.text}.`,
    {
      hint: `Use it between {{GroupStart:${name.text}}} and {{GroupEnd:${name.text}}}.`,
    },
  );
}

function firstRecord(bound: BoundTable): Scope | null {
  const rows = bound.peek();
  return rows.length === 0
    ? null
    : bound.home.child(bound.frame(), rows[0]!, 0, bound.table.neighbours ?? rows);
}

/** The rows that a record of a region with `by` or `batch` stands for. */
export function groupRowsOf(group: Scope): BoundTable {
  const { frame, row } = group;
  return new BoundTable(frame.members!(row), frame, group, frame.source);
}

/** Follows `names`, from `index` on, into what has been found so far. A path through a table reads its first row. */
export function followPath(
  found: unknown,
  names: readonly LookupName[],
  index: number,
  want: Want,
  onUnmatched?: OnUnmatched,
): unknown {
  let value = found;
  for (; index < names.length; index++) {
    const name = names[index]!;
    // Under `by` or `batch`, a position means one of the rows that the record stands for.
    if (value instanceof Scope && value.frame.members && /^\d+$/.test(name.text) && !(name.text in value.row))
      value = groupRowsOf(value);
    if (value instanceof BoundTable) {
      const position = /^\d+$/.test(name.text) && !value.single ? Number(name.text) : undefined;
      if (position !== undefined) {
        const rows = value.peek();
        if (position >= rows.length && !value.table.rows) {
          throw new FanfoldError(
            'invalid-value',
            `"${value.name.text}" is streamed, so its rows cannot be reached by position.`,
            { hint: 'Use a region with a where.' },
          );
        }
        value = rows[position] ? value.home.child(value.frame(), rows[position], position, rows) : null;
        continue;
      }
      const { request } = value;
      value = firstRecord(value);
      if (request && value === null) onUnmatched?.(request);
    }
    if (value == null || value instanceof AbsentField) return value;
    if (!(value instanceof Scope)) {
      throw new FanfoldError(
        'invalid-value',
        `"${names[index - 1]!.text}" is a plain value, so it has no field "${name.text}".`,
      );
    }
    const wanted = index + 1 < names.length ? 'record' : want;
    const field = findName(value, name, wanted, true);
    value =
      (field instanceof AbsentField && !field.omitted && wanted !== 'value' && declaredTable(value, name)) ||
      field;
  }
  return value;
}

/** A record as a value: the item itself for a list of plain values. */
export function valueOfRecord(scope: Scope): unknown {
  return Object.hasOwn(scope.row, ITEM_FIELD) ? fieldOf(scope, nameOf(ITEM_FIELD), 'value') : scope.row;
}
