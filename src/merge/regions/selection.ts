/**
 * Chooses the records of a region: finds its table, and applies the options `where`, `sort`, `by`, `batch` and
 * `key`.
 */

import { DateTime } from '../../base/date-time.js';
import { FanfoldError, type Location } from '../../base/diagnostics.js';
import { compositeKey } from '../../data/keys.js';
import type { RowFunction, SortKey } from '../../data/session-types.js';
import type { Table } from '../../data/table.js';
import { pathFromName } from '../../template/parse/expression.js';
import type { Expression, Literal, Path, RegionHead } from '../../template/syntax.js';
import type { MergeContext, RegionNeeds } from '../context.js';
import { loadRows, REDUCERS } from '../expressions/aggregates.js';
import { compileExpression, compileTest, located, noteUse } from '../expressions/index.js';
import { BoundTable, ENTRY_KEY } from '../expressions/lookup.js';
import { labelOf, sameTable } from '../expressions/paths.js';
import { isLookup, warnOfUnmatchedKey } from '../expressions/unmatched-keys.js';
import { parse, print, rawOf } from '../expressions/values.js';
import type { Evaluate, Scope, TableFrame } from '../scope.js';
import type { BadRowFilter } from './bad-row-filter.js';
import { batchSizeOf, inBatchesOf, tableOfRows } from './batches.js';
import { RecordCursor } from './record-cursor.js';
import { compileRegionSubject, type SoleRecord } from './subjects.js';

const ORDER = /\s(asc|desc)\s*$/i;

/** The fields of `by="Year, Month"`, or the one expression given in their place. */
function fieldsOf(option: Expression | undefined, suffix = /$/): Expression[] {
  if (option?.kind !== 'literal') return option ? [option] : [];
  return splitFieldNames(option).map((name) => pathFromName(name.replace(suffix, ''), option.location));
}

/** Splits a list of field names at the commas that are not in brackets. */
export function splitFieldNames({ value }: Pick<Literal, 'value'>): string[] {
  return String(value).match(/(?:\[[^\]]*\]|[^,])+/g) ?? [];
}

/** A record's key as text: the values of the key's fields, joined by commas. */
export function compileKey(option: Expression, context: MergeContext): Evaluate<string> {
  const fields = fieldsOf(option).map(
    (field) => [compileExpression(field, context, 'omitted'), labelOf(field)] as const,
  );
  return located(
    (scope) => fields.map(([value, label]) => print(value(scope), label)).join(', '),
    option.location,
  );
}

function pathsIn(expression: Expression | undefined): Expression[] {
  return expression?.kind === 'call'
    ? [expression, ...[...expression.args, ...expression.options.values()].flatMap(pathsIn)]
    : expression
      ? [expression]
      : [];
}

/** Whether an option of a region with `by` totals the region's own table, and so is about its groups. */
export function isAboutGroups(option: Expression | undefined, { source, options }: RegionHead): boolean {
  return (
    options.has('by') &&
    pathsIn(option).some((call) => {
      const [table] = call.kind === 'call' && Object.hasOwn(REDUCERS, call.name) ? call.args : [];
      const path = table?.kind === 'literal' ? pathFromName(String(table.value), table.location) : table;
      return path?.kind === 'path' && path.depth === 0 && sameTable(path, source);
    })
  );
}

/** Refuses variables in `where`, `sort` and `by` that would be the same for every row, and so do nothing. */
function checkOptions({ options }: RegionHead, location: Location): void {
  const isVariable = (part: Expression | undefined): part is Path =>
    part?.kind === 'path' && part.variable && part.depth === 0;
  for (const name of ['where', 'sort', 'by']) {
    const option = options.get(name);
    const position = pathsIn(option).find(
      (part) => isVariable(part) && /^(index|number|first|last)$/.test(part.parts[0]!),
    );
    if (position) {
      const hint = 'Put {{#if (lt @index 2)}} inside the region.';
      throw new FanfoldError(
        'invalid-region',
        `${labelOf(position)} is not known until ${name} has been applied.`,
        { location, hint },
      );
    }
    if (name !== 'where' && isVariable(option)) {
      throw new FanfoldError(
        'invalid-region',
        `${name} takes field names in quotes, and cannot read them from ${labelOf(option)}.`,
        { location },
      );
    }
  }
}

/** Dates and times without an offset take their place among instants by the zone in force. */
function sortKeyOf(value: SortKey, { formats }: Scope): SortKey {
  const zone = value instanceof DateTime && value.offset === undefined ? formats.zone : undefined;
  return zone ? new DateTime(zone.instantOf(value as DateTime), 'date-time', 0) : value;
}

interface OpenOptions {
  readonly whole?: boolean;
  readonly limit?: number | undefined;
  readonly badRows?: BadRowFilter | undefined;
}

/** The records that a region repeats: its table, filtered, ordered and grouped. */
export class RecordSelection {
  readonly needs: RegionNeeds;
  /** The context for compiling the region's content. */
  readonly inside: MergeContext;
  readonly location: Location;
  private readonly subjectIn: Evaluate<BoundTable | SoleRecord | undefined>;
  private readonly where: Evaluate<boolean> | undefined;
  private readonly sortKeys: Evaluate<SortKey>[];
  private readonly descending: boolean[];
  private readonly by: Evaluate[];
  private readonly batchSize: number | undefined;
  private readonly key: Evaluate<string> | undefined;
  /** Whether each option applies to the groups that `by` makes, and not to the rows. */
  private readonly groupsFirst: { readonly where: boolean; readonly sort: boolean };
  readonly declaresKey: boolean;
  /** The template says what happens when there are no records. */
  private readonly providesForNone: boolean;

  constructor(
    readonly head: RegionHead & { readonly location: Location; readonly otherwise?: unknown },
    context: MergeContext,
  ) {
    const { form, source, options, aliases, block, location } = head;
    const [where, sort, by, key] = ['where', 'sort', 'by', 'key'].map((name) => options.get(name));
    checkOptions(head, location);
    this.batchSize = batchSizeOf(head);
    this.groupsFirst = { where: isAboutGroups(where, head), sort: isAboutGroups(sort, head) };
    // With `by`, the totals inside cover only rows that have passed the filter.
    noteUse(source, 'region', context, by || this.batchSize ? undefined : where);
    this.location = location;
    this.needs = {
      form,
      outer: context.region,
      runningTotals: [],
      last: false,
      aliases,
      isBlock: block !== undefined,
    };
    this.inside = { ...context, region: this.needs, unconditional: context.unconditional && !where };
    this.subjectIn = located(compileRegionSubject(head, this.needs, context), location);
    this.where = where && located(compileTest(where, this.inside, 'omitted'), location);
    this.sortKeys = fieldsOf(sort, ORDER).map((field) => {
      const [value, label] = [compileExpression(field, this.inside, 'omitted'), labelOf(field)];
      return located((scope) => sortKeyOf(parse(value(scope), label), scope), location);
    });
    this.descending =
      sort?.kind === 'literal' ? splitFieldNames(sort).map((name) => /\sdesc\s*$/i.test(name)) : [false];
    this.by = fieldsOf(by).map((field) =>
      located(compileExpression(field, this.inside, 'omitted'), location),
    );
    this.key = (key ?? by) && compileKey((key ?? by)!, this.inside);
    this.declaresKey = key !== undefined;
    this.providesForNone = form === 'with' || block !== undefined || head.otherwise !== undefined;
  }

  /** May throw a `Pending`. With `whole`, all the rows are brought into memory. */
  open(scope: Scope, { whole = false, limit = Infinity, badRows }: OpenOptions = {}): RecordCursor {
    const bound = this.subjectIn(scope);
    if (!bound) return new RecordCursor(this, scope, undefined, undefined, limit);
    if (!(bound instanceof BoundTable))
      return new RecordCursor(this, scope, tableOfRows(bound.frame.columns, [bound.row]), bound.frame, limit);
    if (bound.request && !this.providesForNone) this.checkLookup(bound, scope);
    if (!bound.home.parent && this.inside.unconditional) scope.run.binding.visited.add(bound.name.text);
    if (!whole || bound.table.rows) {
      // A running total would be wrong for every record after one that is left out.
      const [rows, own] = this.arrange(
        bound,
        scope,
        this.needs.runningTotals.length > 0 ? undefined : badRows,
      );
      // Filtering or sorting rows in memory gives a stream if it has to wait for something.
      if (!whole || rows.rows) return new RecordCursor(this, scope, rows, own, limit);
    }
    const [table, frame, loading] = scope.remember(this, () => {
      const shaped = this.arrange(bound, scope);
      return [...shaped, loadRows(shaped[0])] as const;
    });
    return new RecordCursor(
      this,
      scope,
      { columns: table.columns, rows: loading.get(), open: () => table.open() },
      frame,
      limit,
    );
  }

  /** The frame that `open` gives the records of this table, for a record that was read elsewhere. */
  frameFor(bound: BoundTable, members: TableFrame['members']): TableFrame {
    const plain = bound.frame(this.needs, this.head.aliases);
    return { ...plain, key: this.key ?? plain.key, members };
  }

  /** A region over a lookup prints one record, and leaves a hole in the page when the key finds none. */
  private checkLookup(bound: BoundTable, scope: Scope): void {
    const { request, table } = bound;
    if (table.rows?.length !== 0 || !isLookup(request!, table.columns)) return;
    if (this.inside.found.paths?.isTested(this.head.source)) return;
    warnOfUnmatchedKey(request!, scope, 'If it may be missing, give the region an {{else}}.', this.location);
  }

  /** Filters, sorts and groups the table. */
  private arrange(found: BoundTable, scope: Scope, badRows?: BadRowFilter): [Table, TableFrame] {
    const { session } = scope.run.binding;
    const entries = this.head.form === 'each' && found.single;
    const bound = entries ? entriesOf(found, scope) : found;
    const plain = bound.frame(this.needs, this.head.aliases);
    const key = this.key ?? (entries ? ({ row }: Scope): string => String(row[ENTRY_KEY]) : plain.key);
    const frame = key === plain.key ? plain : { ...plain, key };
    // Rows have no position until they have been chosen and ordered.
    const onRows =
      <T>(within: TableFrame, compute: (record: Scope) => T): RowFunction<T> =>
      (row, batch) =>
        compute(scope.child(within, row, -1, batch));
    const keys = (record: Scope): SortKey[] => this.sortKeys.map((sortKey) => sortKey(record));
    const valuesOf = (record: Scope): unknown[] => this.by.map((field) => rawOf(field(record)));
    const zone = scope.formats.zone;
    const groupOf =
      this.by.length > 0 ? (record: Scope): string => compositeKey(valuesOf(record), zone) : undefined;
    const refine = (rows: Table, within: TableFrame, grouped: boolean): Table => {
      const where = this.groupsFirst.where === grouped ? this.where : undefined;
      const sorts = this.sortKeys.length > 0 && this.groupsFirst.sort === grouped;
      let keep = where;
      if (badRows && (where || sorts)) {
        const tryOut = (record: Scope): boolean => {
          if (where && !where(record)) return false;
          // The sort keys are worked out only to meet any error here, where the row can still be left out.
          if (sorts) keys(record);
          return true;
        };
        keep = (record) => badRows.passes(record, tryOut, grouped ? undefined : groupOf);
      }
      const kept = keep ? session.filter(rows, onRows(within, keep)) : rows;
      return sorts ? session.sort(kept, onRows(within, keys), this.descending, scope.formats.locale) : kept;
    };
    // Nobody can tell which group a malformed row is missing from.
    const rows = (badRows && !groupOf && bound.table.withoutBadRows?.(badRows.onReject)) || bound.table;
    const table = refine(rows, frame, false);
    if (this.batchSize) {
      const batches = inBatchesOf(table, this.batchSize);
      return [batches, { ...frame, members: batches.members }];
    }
    if (!groupOf) return [table, frame];
    const groups = session.group(table, onRows(frame, valuesOf), zone);
    const grouped: TableFrame = { ...frame, members: (first) => groups.members(first) };
    const isWhole = (record: Scope): boolean => !badRows!.incompleteGroups.has(groupOf(record));
    const mayLackRows = badRows && table !== rows;
    return [
      refine(mayLackRows ? session.filter(groups, onRows(frame, isWhole)) : groups, grouped, true),
      grouped,
    ];
  }
}

/** As in Handlebars, `#each` over an object runs over its values, with their names as `@key`. */
function entriesOf({ table, name, home }: BoundTable, scope: Scope): BoundTable {
  const rows = Object.entries(table.rows![0]!).map(([key, value]) => {
    const plain = typeof value !== 'object' || Object.getPrototypeOf(value ?? 0) !== Object.prototype;
    return { ...(plain ? { this: value } : value), [ENTRY_KEY]: key };
  });
  return new BoundTable(
    scope.run.binding.session.tableOf(rows, ENTRY_KEY, table.columns)!,
    name,
    home,
    undefined,
  );
}
