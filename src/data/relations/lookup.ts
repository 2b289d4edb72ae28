/** Finds the child rows of a parent record: the interface, and the implementation that indexes a whole table. */

import { Lazy, settleEach } from '../../base/pending.js';
import type { DataContext } from '../context.js';
import { dateOfKey } from '../keys.js';
import { buildIndex } from '../storage/build-index.js';
import { MemoryIndex, type RowIndex } from '../storage/row-index.js';
import type { Row, Table } from '../table.js';
import { MemoryTable } from '../tables/basic.js';
import { computeBatches } from '../tables/filter-sort-group.js';
import { keyOfParent, keyOfRow, valueOf } from './conditions.js';
import type { Comparison } from './where.js';

/** A parent's values for the `%Parent.Field%` references of a source, by their number. */
export type ParentValues = readonly unknown[];

/** The parent of a relation, for counting the rows that belong to none. */
export interface ParentTable {
  /** Its columns, in the order of the relation's keys. */
  readonly columns: readonly string[];
  /** Its table or view, if it is in a database. */
  readonly stored: { readonly connection: object; readonly table: string } | undefined;
  /** Reads every parent's values, as `find` takes them. Undefined if the table cannot be read again. */
  readonly values: (() => AsyncIterable<readonly ParentValues[]>) | undefined;
}

/** Finds the rows that belong to a parent. */
export interface RowLookup {
  /** `upcoming` gives the next parents, whose rows may be fetched in the same query. May throw a `Pending`. */
  find(values: ParentValues, upcoming: () => Iterable<ParentValues>): Table;
  /** Whether some key is known to have more than one row. */
  readonly repeats?: boolean;
  /** How many rows belong to no parent. */
  countOrphans?(parent: ParentTable): Promise<number>;
}

/** Reads a table once, and answers from an index of it. */
export class IndexedLookup implements RowLookup {
  private readonly empty: Table;
  private readonly building: Lazy<RowIndex>;
  private index: RowIndex | undefined;
  private total = 0;
  /** The keys whose column holds dates with times. */
  private readonly timed = new Set<Comparison>();
  /** For parents with a plain date in one of those keys: an index of the rows by their day. */
  private readonly dayLookups = new Map<string, IndexedLookup>();

  constructor(
    private readonly context: DataContext,
    private readonly table: Table,
    private readonly keys: readonly Comparison[],
    private readonly byDay?: ReadonlySet<Comparison>,
  ) {
    const { columns, rows } = table;
    this.empty = new MemoryTable(columns, []);
    this.building = new Lazy(() => this.build());
    if (rows) this.index = new MemoryIndex(columns).add({ rows, keys: rows.map((row) => this.add(row)) });
  }

  get repeats(): boolean {
    return this.index !== undefined && this.index.keyCount < this.index.rowCount;
  }

  find(values: ParentValues): Table {
    const index = this.index ?? this.building.get();
    const dayLookup = this.timed.size > 0 ? this.dayLookupFor(values) : undefined;
    if (dayLookup) return dayLookup.find(values);
    const key = keyOfParent(values, this.keys, this.timed);
    return (key === undefined ? undefined : index.find(key)) ?? this.empty;
  }

  async countOrphans(parent: ParentTable): Promise<number> {
    const index = this.index ?? (await this.build());
    // The template may not have asked for every parent's rows, so look all parents up before counting.
    if (this.foundCount < index.rowCount && parent.values) {
      for await (const batch of parent.values()) await settleEach(batch, (values) => void this.find(values));
    }
    return Math.max(0, this.total - this.foundCount);
  }

  private get foundCount(): number {
    const own = this.index?.foundCount ?? 0;
    return [...this.dayLookups.values()].reduce((sum, lookup) => sum + lookup.foundCount, own);
  }

  private dayLookupFor(values: ParentValues): IndexedLookup | undefined {
    const byDay = [...this.timed].filter(({ reference }) => dateOfKey(values[reference!])?.kind === 'date');
    if (byDay.length === 0) return undefined;
    const name = byDay.map((key) => this.keys.indexOf(key)).join();
    if (!this.dayLookups.has(name))
      this.dayLookups.set(name, new IndexedLookup(this.context, this.table, this.keys, new Set(byDay)));
    return this.dayLookups.get(name);
  }

  /** Counts a row, and gives its key. */
  private add(row: Row): string | undefined {
    const { columns } = this.table;
    this.total++;
    for (const key of this.keys) {
      if (!this.byDay?.has(key) && dateOfKey(valueOf(row, key.column, columns))?.kind === 'date-time')
        this.timed.add(key);
    }
    return keyOfRow(row, this.keys, columns, this.byDay);
  }

  private async build(): Promise<RowIndex> {
    const batches = computeBatches(this.context, this.table, (row) => this.add(row));
    return (this.index = await buildIndex(this.context, this.table.columns, batches));
  }
}
