/**
 * Gives each `<source>` of a template its rows, such as the lines of the current order. `SourceRelations` holds
 * the sources of a session, and warns at the end of child rows that matched no parent. Start at `SourceRelation`,
 * which parses one source's `where` or `query` and chooses how to look its rows up.
 */

import { locate } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import { settle } from '../../base/pending.js';
import type { SourceDeclaration } from '../../model/data-source.js';
import type { CatalogEntry } from '../catalog.js';
import type { DataContext } from '../context.js';
import { fieldOf } from '../rows.js';
import type { Relation } from '../session-types.js';
import type { OpenOptions } from '../settings.js';
import type { Row } from '../table.js';
import { computeBatches } from '../tables/filter-sort-group.js';
import { OneShotTable } from '../tables/one-shot.js';
import { isKey } from './conditions.js';
import { identifies } from './key-names.js';
import type { ParentTable, ParentValues } from './lookup.js';
import { SourceRelation, type TableFinder } from './source-relation.js';
import type { Comparison } from './where.js';

export type { TableFinder };

/** The `<source>`s that a template has declared in one data session. */
export class SourceRelations {
  private readonly declared = new Map<SourceDeclaration, SourceRelation>();

  constructor(
    private readonly context: DataContext,
    private readonly tables: TableFinder,
  ) {}

  declare(source: SourceDeclaration): Relation {
    try {
      const isName = (name: string): boolean => !!(this.named(name) ?? this.tables.find(name));
      const relation =
        this.declared.get(source) ?? new SourceRelation(this.context, this.tables, source, isName);
      this.declared.set(source, relation);
      return relation;
    } catch (error) {
      throw locate(error, source.location);
    }
  }

  /** The combined settings of the sources declared so far that read this table. */
  settingsFor(entry: CatalogEntry): OpenOptions {
    const readers = [...this.declared.values()].filter(
      ({ source, boundSingle }) => (this.tables.find(source.from ?? source.name) ?? boundSingle) === entry,
    );
    return Object.assign({}, ...readers.map(({ settings }) => settings)) as OpenOptions;
  }

  /** Warns of child rows without a parent. `visited` names the tables whose every row the template went through. */
  async reportOrphans(visited: ReadonlySet<string>): Promise<void> {
    const whole = new Set([...visited].map(looseName));
    for (const child of this.declared.values()) {
      const keys = child.comparisons.filter(isKey);
      const paths = keys.map(({ reference }) => child.references[reference!]!);
      const parentName = paths[0]?.[0];
      if (!child.lookup?.countOrphans || parentName === undefined || !whole.has(looseName(parentName)))
        continue;
      if (paths.some((path) => path.length !== 2 || path[0] !== parentName)) continue;
      const parentSource = this.named(parentName);
      if (parentSource && (parentSource.source.query !== undefined || parentSource.comparisons.length > 0))
        continue;
      const fields = paths.map((path) => path[1]!);
      // A customer without orders is no orphan: that table is looked up, and does not belong to the orders.
      const belongs =
        child.lookup.repeats ||
        (keys.every(({ column }) => !identifies(column, [child.source.name, child.source.from])) &&
          fields.some((field) => identifies(field, [parentName, parentSource?.source.from])));
      const parent = belongs && (await this.describeParent(child, parentName, keys));
      const count = parent ? await child.lookup.countOrphans(parent) : 0;
      if (count === 0) continue;
      const [rows, they] =
        count === 1 ? ['1 row', 'matches'] : [`${count.toLocaleString('en-US')} rows`, 'match'];
      this.context.warn({
        code: 'orphan-rows',
        message: `${rows} of "${child.source.name}" ${they} no "${parentName}", and ${count === 1 ? 'was' : 'were'} not printed.`,
        location: child.source.location,
        hint: `Look for missing or mistyped values of ${keys.map(({ column }) => column).join(', ')}.`,
      });
    }
  }

  private named(name: string): SourceRelation | undefined {
    return [...this.declared.values()].find(({ source }) => looseName(source.name) === looseName(name));
  }

  /** Undefined where the child's rows cannot be checked against the parent table. */
  private async describeParent(
    child: SourceRelation,
    name: string,
    keys: readonly Comparison[],
  ): Promise<ParentTable | undefined> {
    const fields = keys.map(({ reference }) => child.references[reference!]![1]!);
    const { catalog } = this.tables;
    const source = this.named(name);
    const entry =
      source?.entry ?? this.tables.find(name) ?? (catalog.single ? catalog.entries[0] : undefined);
    // In a table that refers to itself, the top rows rightly have no parent.
    if (!entry || entry === child.entry) return undefined;
    const table = await settle(() => source?.rowsFor([], () => []) ?? this.tables.load(entry, {}));
    const columns = fields.flatMap((field) => table.columns.match(field).slice(0, 1));
    // A computed field is not among the columns.
    if (columns.length < fields.length) return undefined;
    const { context } = this;
    const valuesOf = (row: Row): ParentValues => {
      const values: unknown[] = [];
      keys.forEach(({ reference }, index) => (values[reference!] = fieldOf(row, columns[index]!)));
      return values;
    };
    async function* values(): AsyncIterable<readonly ParentValues[]> {
      for await (const batch of computeBatches(context, table, valuesOf)) yield batch.keys;
    }
    return { columns, stored: entry.stored, values: table instanceof OneShotTable ? undefined : values };
  }
}
