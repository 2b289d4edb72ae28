/**
 * Stands in for the data in a worker. A replay decides nothing itself, not even how a column writes its dates. If
 * the template asks for more than was recorded, it throws, and the main thread renders that record instead.
 */

import { FanfoldError } from '../../base/diagnostics.js';
import type { TimeZone } from '../../base/time-zone.js';
import { StoredList } from '../catalog.js';
import { TableColumns, type Findings } from '../columns/index.js';
import { setField } from '../rows.js';
import type { DataSession, Relation, SingleTablePlan } from '../session-types.js';
import { ValueCodec } from '../storage/codec.js';
import type { Cursor, Row, Table } from '../table.js';
import { MemoryTable } from '../tables/basic.js';

export type { Findings };

/** Everything about a data session except the rows of its tables. */
export interface DataOutline extends Pick<DataSession, 'tableNames' | 'single' | 'isDocument'> {
  /** The top-level fields, and then the first row of a single table, encoded. */
  readonly rows: string;
  /** The paths in the fields of the lists that stay in their file. */
  readonly lists: readonly (readonly string[])[];
  readonly columns: readonly [fields: number, firstRow: number];
  readonly plan: SingleTablePlan;
  readonly relations: readonly (Omit<Relation, 'rowsFor'> & { readonly name: string })[];
}

/** The keys under which a recording stores a table, and a replay finds it. */
export const tableKey = (name: string | undefined): string => `table ${name ?? ''}`;
export const listKey = (path: readonly string[]): string => `list ${JSON.stringify(path)}`;
export const relationKey = (name: string, values: string | undefined, zone: TimeZone | undefined): string =>
  `source ${name} ${zone?.name} ${values}`;

/** Answers a template with the tables that a `Recording` saw it read. */
export class Replay {
  /** The tables that are read whole, which all records share. */
  readonly shared = new Map<string, Table>();
  /** The tables that were looked up for the current record. */
  lookups = new Map<string, Table>();
  /** Set when the template has asked for something that was not recorded, even if it caught the error. */
  missed = false;
  private readonly codec = new ValueCodec(true);
  private readonly numbered: TableColumns[] = [];

  readonly miss = (): never => {
    this.missed = true;
    throw new FanfoldError('invalid-data', 'The record reads data that did not come with it.');
  };

  /** Takes over what the main thread knows of each table's columns. */
  adopt(all: readonly Findings[]): void {
    all.forEach((findings, number) => {
      (this.numbered[number] ??= new TableColumns(findings.label, findings.settings, this.miss)).adopt(
        findings,
      );
    });
  }

  decode<T>(text: string): T {
    return this.codec.decode(text);
  }

  tableOf(columns: number, rows: readonly Row[]): Table {
    return new MemoryTable(this.numbered[columns]!, rows);
  }

  /** Makes a table from the `text` of a `TableCopy`. */
  restore(columns: number, text: string): Table {
    const batches = this.decode<Row[][]>(text);
    return this.tableOf(columns, batches.length === 1 ? batches[0]! : batches.flat());
  }

  /** `blank` is a session without data, which does the sorting and filtering. */
  sessionFor(outline: DataOutline, blank: DataSession): DataSession {
    const { tableNames, single, isDocument, plan } = outline;
    const [fields, first] = this.decode<Row[]>(outline.rows);
    const relations = new Map(
      outline.relations.map(({ name, ...relation }): [string, Relation] => {
        const rowsFor: Relation['rowsFor'] = (values, _, zone) =>
          (values.length === 0 ? this.shared : this.lookups).get(
            relationKey(name, this.codec.encode(values), zone),
          ) ?? this.miss();
        return [name, { ...relation, rowsFor }];
      }),
    );
    const lists = new Map<unknown, string>();
    for (const path of outline.lists) {
      const list = new StoredList(this.miss);
      setField(
        path.slice(0, -1).reduce((row, name) => row[name] as Row, fields!),
        path.at(-1)!,
        list,
      );
      lists.set(list, listKey(path));
    }
    const tableOf = blank.tableOf.bind(blank);
    const head = first && this.headOnly(outline.columns[1], first);
    const own: Partial<DataSession> = {
      fields,
      fieldColumns: this.numbered[outline.columns[0]],
      tableNames,
      single,
      isDocument,
      plan,
      table: (name) => this.shared.get(tableKey(name)) ?? head ?? this.miss(),
      tableOf: (value, name, owner) =>
        lists.has(value) ? (this.shared.get(lists.get(value)!) ?? this.miss()) : tableOf(value, name, owner),
      relation: ({ name }) => relations.get(name) ?? this.miss(),
    };
    return Object.assign(blank, own);
  }

  /** A table whose first row can be read, and no more. */
  private headOnly(columns: number, first: Row): Table {
    const open = (): Cursor => {
      let reads = 0;
      return { read: async () => (reads++ === 0 ? [first] : this.miss()), close: async () => undefined };
    };
    return { columns: this.numbered[columns]!, rows: undefined, open };
  }
}
