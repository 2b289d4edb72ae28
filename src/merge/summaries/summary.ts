/** Groups rows along two axes in one pass. It keeps a running total for each cell, and none of the rows. */

import type { Location } from '../../base/diagnostics.js';
import { keyOf } from '../../data/keys.js';
import type { Aggregate, GroupOrder } from '../../model/vocabulary/summaries.js';
import type { Field } from '../../template/syntax.js';
import { REDUCERS, type Accumulator } from '../expressions/aggregates.js';
import { asAmount } from '../expressions/mixed-currencies.js';
import { ColumnText, isEmpty, print, rawOf, toDecimal } from '../expressions/values.js';
import type { Evaluate, Scope } from '../scope.js';

/** A key or value that is worked out for each row. */
export interface Term {
  /** The name of its field. Empty for an expression. */
  readonly name: string;
  /** What messages call it. */
  readonly label: string;
  /** Undefined if it is text with fields in it. */
  readonly field: Field | undefined;
  readonly valueIn: Evaluate;
  /** For a formatted date or number: the value before it was formatted, by which it sorts. */
  readonly unformattedIn: Evaluate | undefined;
}

/** The levels of keys along the rows or the columns, from the outermost. */
export type Axis = readonly (Term & { readonly order: GroupOrder })[];

/** Reads an element's table into the accumulator that `start` makes. May throw a `Pending`. */
export type FoldRows = <T>(scope: Scope, start: () => Accumulator<T>) => T;

export interface SummarySpec {
  readonly foldRows: FoldRows;
  readonly rows: Axis;
  readonly columns: Axis;
  readonly values: readonly Term[];
  readonly aggregate: Aggregate;
  /** Names a group of the innermost level of rows in place of its key. */
  readonly labelIn?: Evaluate<string> | undefined;
  readonly location: Location;
}

/** What a crosstab or chart asks of its summary. */
export interface SummaryUse {
  /** Whether cells at these depths are shown. Totals that are not must not warn of mixed currencies. */
  shows(rowDepth: number, columnDepth: number): boolean;
  /** Throws if there are too many innermost groups. */
  checkSize(rows: number, columns: number): void;
}

/** The rows that share the keys of the first `depth` levels of an axis. At depth 0, that is all rows. */
export class Group {
  /** By key, in the order of the data. Undefined at the innermost level. */
  children: Map<string, Group> | undefined;
  /** `children` in the order that they print, once that is known. */
  sorted: readonly Group[] | undefined;
  /** For a group of rows: the totals of its values, by group of columns. */
  cells: Map<Group, Accumulator[]> | undefined;

  constructor(
    readonly parent: Group | undefined,
    readonly depth: number,
    /** The key as the group's first row has it. */
    readonly key: unknown,
    readonly unformatted: unknown,
    readonly label: string,
  ) {}
}

/** Text that was cut from a file keeps that whole piece of the file in memory, unless it is copied. */
function detached<T>(value: T): T {
  if (value instanceof ColumnText)
    return new ColumnText(structuredClone(value.text), value.columns, value.column) as T;
  return typeof value === 'string' ? structuredClone(value) : value;
}

const sortsByTotal = (axis: Axis, depth: number): boolean =>
  axis[depth - 1]?.order === 'largest' || axis[depth - 1]?.order === 'smallest';

export class Summary implements Accumulator<Summary> {
  readonly allRows = new Group(undefined, 0, undefined, undefined, '');
  readonly allColumns = new Group(undefined, 0, undefined, undefined, '');
  /** The most decimals that a summed value has. */
  decimals = 0;
  private readonly innermost = { rows: 0, columns: 0 };
  /** The depths of row and column at which totals are kept. */
  private readonly depths: (readonly [number, number])[] = [];
  /** The values of the row being added, which the accumulators read. */
  private current: readonly unknown[] = [];
  private readonly readers: readonly Evaluate[];

  constructor(
    readonly spec: SummarySpec,
    private readonly use: SummaryUse,
  ) {
    const { rows, columns, values } = spec;
    this.readers = values.map((_, index) => () => this.current[index]);
    for (let row = 0; row <= rows.length; row++) {
      for (let column = 0; column <= columns.length; column++) {
        const sorts =
          (column === 0 && sortsByTotal(rows, row)) || (row === 0 && sortsByTotal(columns, column));
        if (sorts || use.shows(row, column)) this.depths.push([row, column]);
      }
    }
  }

  add(record: Scope): void {
    // What may throw a `Pending` comes before any total changes. Finding a group twice does no harm.
    this.current = this.spec.values.map((term) => this.valueOf(term, record));
    const [rows, columns] = [this.groupsOf(record, 'rows'), this.groupsOf(record, 'columns')];
    // A cell whose values are all empty has no sum, and must not show 0.
    if (this.spec.aggregate !== 'count' && this.current.every(isEmpty)) return;
    for (const [rowDepth, columnDepth] of this.depths)
      for (const total of this.cellOf(rows[rowDepth]!, columns[columnDepth]!)) total.add(record);
  }

  result(): Summary {
    return this;
  }

  /** The total of one of the values in a cell. Undefined if the cell has no rows. */
  totalOf(row: Group, column: Group, value = 0): unknown {
    return row.cells?.get(column)?.[value]!.result() ?? undefined;
  }

  private valueOf({ valueIn, label }: Term, record: Scope): unknown {
    const value = valueIn(record);
    const { aggregate } = this.spec;
    if (isEmpty(value) || (aggregate !== 'sum' && aggregate !== 'avg')) return value;
    const amount = toDecimal(value, label);
    this.decimals = Math.max(this.decimals, amount.scale);
    return asAmount(amount, value);
  }

  /** The groups that a row belongs to along an axis, from depth 0 on. */
  private groupsOf(record: Scope, side: 'rows' | 'columns'): Group[] {
    const axis = this.spec[side];
    let group = side === 'rows' ? this.allRows : this.allColumns;
    const groups = [group];
    for (const { valueIn, unformattedIn, label } of axis) {
      const value = valueIn(record);
      const key = keyOf(rawOf(value), record.formats.zone);
      let child = group.children?.get(key);
      if (!child) {
        const isInnermost = groups.length === axis.length;
        const named = isInnermost && side === 'rows' ? this.spec.labelIn?.(record) : undefined;
        const [kept, unformatted] = [detached(value), detached(unformattedIn?.(record))];
        child = new Group(
          group,
          groups.length,
          kept,
          unformatted,
          detached(named) ?? print(kept, label).trim(),
        );
        (group.children ??= new Map()).set(detached(key), child);
        if (isInnermost) this.innermost[side]++;
        this.use.checkSize(this.innermost.rows, this.innermost.columns || 1);
      }
      groups.push((group = child));
    }
    return groups;
  }

  private cellOf(row: Group, column: Group): Accumulator[] {
    let cell = row.cells?.get(column);
    if (cell) return cell;
    const { values, aggregate, location } = this.spec;
    cell = values.map(({ label }, index) => REDUCERS[aggregate]!(this.readers[index]!, label, location));
    (row.cells ??= new Map()).set(column, cell);
    return cell;
  }
}

/** May throw a `Pending`. */
export function summarize(spec: SummarySpec, use: SummaryUse, scope: Scope): Summary {
  return spec.foldRows(scope, () => new Summary(spec, use));
}
