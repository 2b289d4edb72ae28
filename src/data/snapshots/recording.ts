/**
 * Wraps a data session to note which tables a template reads for each record of a bulk run, and encodes those
 * tables. Their hashes tell `--resume` whether a record has changed, and their rows let a `Replay` render it
 * elsewhere.
 */

import { createHash, hash } from 'node:crypto';
import type { SourceDeclaration } from '../../model/data-source.js';
import { StoredList } from '../catalog.js';
import type { Findings, TableColumns } from '../columns/index.js';
import { isRecord, setField } from '../rows.js';
import type { DataSession, Relation, SingleTablePlan } from '../session-types.js';
import { UnportableValueError, ValueCodec } from '../storage/codec.js';
import type { Columns, Row, Table } from '../table.js';
import { batchesOf } from '../tables/basic.js';
import { listKey, relationKey, tableKey, type DataOutline } from './replay.js';

/** A table of more characters than this is hashed, but not sent to a worker. */
const MAX_TEXT = 8_000_000;
/** A record that looks up more tables than this is neither hashed nor sent. */
const MAX_LOOKUPS = 5000;
/** Objects from code may refer to each other, so the search for lists has to end. */
const DEEPEST_LIST = 4;

/** A table, encoded and hashed. */
export interface TableCopy {
  /** The number that `numberOf` gives its columns. */
  readonly columns: number;
  readonly hash: string;
  /** The encoded batches of rows. Undefined if they are too long to send. */
  readonly text: string | undefined;
}

/** Notes the tables that a template reads through `session`. */
export class Recording {
  /** The session to merge with. */
  readonly session: DataSession;
  /**
   * The tables that are read whole, and not for one parent. They count as inputs of every later record too,
   * because the merge caches what it computes from them and may not read them again.
   */
  readonly shared = new Map<string, Table>();
  /** The top-level fields, with null for each list that stays in its file. Such a list counts as a table. */
  readonly fields: Row;
  /** The path in `fields` of each list that stays in its file. */
  private readonly lists = new Map<unknown, readonly string[]>();
  /** The tables looked up for the current record. Undefined while nothing is being recorded. */
  private lookups: Map<string, Table> | undefined;
  private readonly codec = new ValueCodec(true);
  private readonly relations = new Map<SourceDeclaration, Relation>();
  private readonly numbers = new WeakMap<Columns, number>();
  private readonly numbered: TableColumns[] = [];
  private readonly copies = new WeakMap<Table, TableCopy>();

  constructor(private readonly inner: DataSession) {
    this.fields = this.withoutLists(inner.fields, []);
    this.session = {
      ...delegateTo(inner),
      table: (name: string | undefined): Table => {
        const table = inner.table(name);
        if (this.lookups) this.shared.set(tableKey(name), table);
        return table;
      },
      tableOf: (value, name, owner): Table | undefined => {
        const table = inner.tableOf(value, name, owner);
        if (this.lookups && value instanceof StoredList && this.lists.has(value))
          this.shared.set(listKey(this.lists.get(value)!), table!);
        return table;
      },
      relation: (source: SourceDeclaration): Relation => this.relations.get(source) ?? this.watch(source),
    };
  }

  /** Runs `work`, and gives the tables that it looked up, or undefined for too many. Calls must not overlap. */
  async lookupsOf(work: () => Promise<void>): Promise<ReadonlyMap<string, Table> | undefined> {
    const lookups = (this.lookups = new Map<string, Table>());
    try {
      await work();
      return lookups.size > MAX_LOOKUPS ? undefined : lookups;
    } finally {
      this.lookups = undefined;
    }
  }

  /** Undefined for a value that cannot be sent, such as a stream or an object of a class. */
  encode(value: unknown): string | undefined {
    try {
      return this.codec.encode(value);
    } catch (error) {
      if (error instanceof UnportableValueError) return undefined;
      throw error;
    }
  }

  /** Undefined if a row cannot be encoded. */
  async copyOf(table: Table): Promise<TableCopy | undefined> {
    let copy = this.copies.get(table);
    if (copy) return copy;
    const columns = this.numberOf(table.columns);
    const { settings } = table.columns as TableColumns;
    if (table.rows) {
      const text = this.encode([table.rows]);
      if (text === undefined) return undefined;
      const digest = hash('sha256', JSON.stringify(settings) + text);
      copy = { columns, hash: digest, text: text.length > MAX_TEXT ? undefined : text };
    } else {
      const digest = createHash('sha256').update(JSON.stringify(settings));
      const batches: (readonly Row[])[] = [];
      let length = 0;
      for await (const batch of batchesOf(table)) {
        // Row by row, because batches may be cut differently from one run to the next.
        for (const row of batch) {
          const text = this.encode(row);
          if (text === undefined) return undefined;
          digest.update(text);
          length += text.length;
        }
        if (length <= MAX_TEXT) batches.push(batch);
      }
      copy = {
        columns,
        hash: digest.digest('hex'),
        text: length > MAX_TEXT ? undefined : this.encode(batches),
      };
    }
    this.copies.set(table, copy);
    return copy;
  }

  /** A number for a table's columns, by which the replay finds them in `findings`. */
  numberOf(columns: Columns): number {
    if (!this.numbers.has(columns))
      this.numbers.set(columns, this.numbered.push(columns as TableColumns) - 1);
    return this.numbers.get(columns)!;
  }

  /** How the tables so far write their numbers and dates, as text for a hash. */
  get conventions(): string {
    return this.numbered.reduce((text, { conventions }) => text + conventions, '');
  }

  /** What is known of each table's columns, in the order of `numberOf`. */
  get findings(): Findings[] {
    return this.numbered.map(({ findings }) => findings);
  }

  /**
   * What a replay needs besides the records. `first` is the first record, which a JSX template is run with to
   * discover its own structure. Undefined if the fields cannot be encoded.
   */
  outline(plan: SingleTablePlan, first: Row | undefined, firstColumns: Columns): DataOutline | undefined {
    const { fieldColumns, tableNames, single, isDocument } = this.inner;
    const rows = this.encode([this.fields, ...(single && first ? [first] : [])]);
    if (rows === undefined) return undefined;
    return {
      rows,
      lists: [...this.lists.values()],
      columns: [this.numberOf(fieldColumns), this.numberOf(firstColumns)],
      tableNames,
      single,
      isDocument,
      plan,
      relations: [...this.relations].map(([{ name }, { references, ordered, keyColumns }]) => ({
        name,
        references,
        ordered,
        keyColumns,
      })),
    };
  }

  private withoutLists(row: Row, path: readonly string[]): Row {
    let result = row;
    for (const [name, value] of path.length < DEEPEST_LIST ? Object.entries(row) : []) {
      if (value instanceof StoredList) this.lists.set(value, [...path, name]);
      const inner =
        value instanceof StoredList
          ? null
          : isRecord(value)
            ? this.withoutLists(value, [...path, name])
            : value;
      if (!Object.is(inner, value)) setField((result = result === row ? { ...row } : result), name, inner);
    }
    return result;
  }

  private watch(source: SourceDeclaration): Relation {
    const inner = this.inner.relation(source);
    const relation: Relation = {
      references: inner.references,
      ordered: inner.ordered,
      keyColumns: inner.keyColumns,
      rowsFor: (values, upcoming, zone) => {
        const { lookups } = this;
        // What `upcoming` reads belongs to later records, so it is not recorded.
        this.lookups = undefined;
        try {
          const table = inner.rowsFor(values, upcoming, zone);
          if (lookups && lookups.size <= MAX_LOOKUPS)
            (values.length === 0 ? this.shared : lookups).set(
              relationKey(source.name, this.encode(values), zone),
              table,
            );
          return table;
        } finally {
          this.lookups = lookups;
        }
      },
    };
    this.relations.set(source, relation);
    return relation;
  }
}

function delegateTo(inner: DataSession): Omit<DataSession, 'table' | 'tableOf' | 'relation'> {
  const { fields, fieldColumns, tableNames, single, isDocument } = inner;
  return {
    fields,
    fieldColumns,
    tableNames,
    single,
    isDocument,
    peek: inner.peek.bind(inner),
    filter: inner.filter.bind(inner),
    sort: inner.sort.bind(inner),
    group: inner.group.bind(inner),
    reportOrphans: inner.reportOrphans.bind(inner),
    close: inner.close.bind(inner),
  };
}
