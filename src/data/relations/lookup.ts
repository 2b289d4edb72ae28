import { Lazy } from '../../model/pending.js';
import type { Context } from '../context.js';
import { buildIndex, MemoryIndex, type RowIndex } from '../storage/row-index.js';
import type { Table } from '../table.js';
import { MemoryTable } from '../tables/basic.js';
import { computeBatches } from '../tables/shaping.js';
import { keyOfParent, keyOfRow } from './conditions.js';
import type { Comparison } from './where.js';

export type Values = readonly unknown[];

/** The parent of a relation, for counting the rows that belong to none. */
export interface Parent {
  /** Its columns, in the order of the relation's keys. */
  readonly columns: readonly string[];
  /** Its table or view, if it is in a database. */
  readonly stored: { readonly connection: object; readonly table: string } | undefined;
  /** Every row's key. Undefined if it cannot be read again. */
  readonly keys: (() => AsyncIterable<readonly (string | undefined)[]>) | undefined;
}

/** Finds the rows that belong to a parent. */
export interface Lookup {
  /** May throw a `Pending`. */
  find(values: Values, upcoming: () => Iterable<Values>): Table;
  /** Whether some key is known to have more than one row. */
  readonly repeats?: boolean;
  countOrphans?(parent: Parent): Promise<number>;
}

/** Reads a table once, and answers from an index of it. */
export class IndexedLookup implements Lookup {
  private readonly empty: Table;
  private readonly building: Lazy<RowIndex>;
  private index: RowIndex | undefined;
  private total = 0;

  constructor(
    private readonly context: Context,
    private readonly table: Table,
    private readonly keys: readonly Comparison[],
  ) {
    const { columns, rows } = table;
    this.empty = new MemoryTable(columns, []);
    this.building = new Lazy(() => this.build());
    if (rows) {
      this.index = new MemoryIndex(columns).add({
        rows,
        keys: rows.map((row) => keyOfRow(row, keys, columns)),
      });
      this.total = rows.length;
    }
  }

  get repeats(): boolean {
    return this.index !== undefined && this.index.keyCount < this.index.rowCount;
  }

  find(values: Values): Table {
    const index = this.index ?? this.building.get();
    const key = keyOfParent(values, this.keys);
    return (key === undefined ? undefined : index.find(key)) ?? this.empty;
  }

  async countOrphans(parent: Parent): Promise<number> {
    const index = this.index ?? (await this.build());
    // The template may have skipped some parents' rows, so those not found yet get a second chance.
    if (index.foundCount < index.rowCount && parent.keys) {
      for await (const keys of parent.keys()) for (const key of keys) if (key !== undefined) index.find(key);
    }
    return this.total - index.foundCount;
  }

  private async build(): Promise<RowIndex> {
    const { columns } = this.table;
    const batches = computeBatches(this.context, this.table, (row) => {
      this.total++;
      return keyOfRow(row, this.keys, columns);
    });
    return (this.index = await buildIndex(this.context, columns, batches));
  }
}
