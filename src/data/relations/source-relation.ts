/**
 * Answers one `<source>` with the rows for a given parent. Files and lists are read once and indexed; a database
 * is asked for the rows of many parents at a time.
 */

import { BoundedCache } from '../../base/cache.js';
import { FanfoldError, locate } from '../../base/diagnostics.js';
import { Lazy, settle } from '../../base/pending.js';
import type { TimeZone } from '../../base/time-zone.js';
import type { SourceDeclaration } from '../../model/data-source.js';
import type { Catalog, CatalogEntry } from '../catalog.js';
import type { DataContext } from '../context.js';
import { dateOfKey, keyOf } from '../keys.js';
import type { Relation } from '../session-types.js';
import { checkSettings, type OpenOptions } from '../settings.js';
import { parseQuery, type Query } from '../sql/query-text.js';
import type { Table } from '../table.js';
import { filterTable } from '../tables/filter-sort-group.js';
import { OneShotTable } from '../tables/one-shot.js';
import { isConstant, isKey, isRange, meets, resolveColumn } from './conditions.js';
import { IndexedLookup, type ParentValues, type RowLookup } from './lookup.js';
import { ParentReferences, parseWhere, type Comparison } from './where.js';

/** What a relation needs of its session. */
export interface TableFinder {
  readonly catalog: Catalog;
  find(name: string): CatalogEntry | undefined;
  /** May throw a `Pending`. */
  load(entry: CatalogEntry, settings: OpenOptions): Table;
  unknownTable(name: string): FanfoldError;
}

const CACHED_RESULTS = 4096;

/** One `<source>`. Nothing is opened until its rows are first asked for. */
export class SourceRelation implements Relation {
  readonly references: readonly (readonly string[])[];
  readonly ordered: readonly boolean[];
  readonly keyColumns: readonly (string | undefined)[];
  /** The comparisons of `where`. Until the table is open, their columns are spelled as in the template. */
  comparisons: readonly Comparison[];
  lookup: RowLookup | undefined;
  readonly settings: OpenOptions;
  private readonly query: Query | undefined;
  /** How many of `references` are in the query. Those of `where` come after them. */
  private readonly queryReferences: number;
  private readonly results = new BoundedCache<string, Table>(CACHED_RESULTS);
  private readonly opening = new Lazy(() => this.openAsync());
  /** The comparisons that `lookup` does not apply, which are checked row by row. */
  private remaining: readonly Comparison[] = [];
  /** The time zone of the first call. Dates select other rows in another zone, so each zone gets its own relation. */
  private first: { readonly zone: TimeZone | undefined } | undefined;
  private readonly otherZones = new Map<TimeZone | undefined, SourceRelation>();

  constructor(
    private readonly context: DataContext,
    private readonly tables: TableFinder,
    readonly source: SourceDeclaration,
    private readonly isName: (name: string) => boolean,
  ) {
    const { query, from, where } = source;
    const { params } = context.options;
    const references = new ParentReferences();
    if (query !== undefined && from !== undefined) {
      throw new FanfoldError('invalid-attribute', 'A source has "from" or "query", not both.');
    }
    const dialect = tables.catalog.connections[0]?.dialect.name;
    this.query = query === undefined ? undefined : parseQuery(query, { references, params, isName, dialect });
    this.queryReferences = references.paths.length;
    this.comparisons = where?.trim() ? parseWhere(where, references, params) : [];
    this.references = references.paths;
    const ranges = this.comparisons.filter(({ operator }) => operator !== '=' && operator !== '!=');
    this.ordered = this.references.map((_, number) => ranges.some(({ reference }) => reference === number));
    const keys = this.comparisons.filter(isKey);
    this.keyColumns = this.references.map(
      (_, number) => keys.find(({ reference }) => reference === number)?.column,
    );
    this.settings = checkSettings(source.settings);
  }

  /** The table that the source reads. Undefined for a query. */
  get entry(): CatalogEntry | undefined {
    const { from, name } = this.source;
    const found = this.query ? undefined : (this.tables.find(from ?? name) ?? this.boundSingle);
    if (found || this.query) return found;
    throw this.tables.unknownTable(from ?? name);
  }

  /** The data's only table, if this source reads it without naming it. */
  get boundSingle(): CatalogEntry | undefined {
    const { single, entries } = this.tables.catalog;
    const namesNone = this.source.from === undefined && this.references.length === 0;
    return single && (entries[0]!.name === undefined || namesNone) ? entries[0] : undefined;
  }

  rowsFor(values: ParentValues, upcoming: () => Iterable<ParentValues>, zone?: TimeZone): Table {
    if (!this.first) {
      this.first = { zone };
      this.comparisons = this.comparisons.map((comparison) => ({ ...comparison, zone }));
    }
    if (zone !== this.first.zone && this.comparesDates(values))
      return this.inZone(zone).rowsFor(values, upcoming, zone);
    try {
      const lookup = (this.lookup ??= this.open());
      if (this.remaining.length === 0) return lookup.find(values, upcoming);
      const key = JSON.stringify(values.map((value) => String(dateOfKey(value) ?? keyOf(value))));
      const known = this.results.get(key);
      if (known) return known;
      const table = lookup.find(values, upcoming);
      const kept = filterTable(this.context, table, (row) =>
        meets(row, this.remaining, table.columns, values),
      );
      return this.results.set(key, kept);
    } catch (error) {
      throw locate(error, this.source.location);
    }
  }

  private comparesDates(values: ParentValues): boolean {
    return this.comparisons.some(({ constant, reference }) =>
      dateOfKey(reference === undefined ? constant : values[reference]),
    );
  }

  private inZone(zone: TimeZone | undefined): SourceRelation {
    if (!this.otherZones.has(zone))
      this.otherZones.set(zone, new SourceRelation(this.context, this.tables, this.source, this.isName));
    return this.otherZones.get(zone)!;
  }

  /** Throws a `Pending` while the table opens, which rows in memory never need. */
  private open(): RowLookup {
    const { entry } = this;
    if (!entry || (entry.stored && this.comparisons.length > 0)) return this.opening.get();
    const table = this.tables.load(entry, this.settings);
    if (!(table instanceof OneShotTable)) return this.lookupIn(table);
    const { readsTwice } = this.context.options;
    table.keepIf(() => readsTwice(this.source.name) || readsTwice(entry.name ?? this.source.from ?? ''));
    return this.comparisons.length === 0 ? this.lookupIn(table) : this.opening.get();
  }

  private async openAsync(): Promise<RowLookup> {
    const { context, entry, query, source } = this;
    if (entry && !entry.stored) {
      const table = await settle(() => this.tables.load(entry, this.settings));
      await table.peek?.();
      return settle(() => this.lookupIn(table));
    }
    const { correlatedLookup, queryTable, storedLookup } = await import('../sql/lookups.js');
    if (entry?.stored) {
      const settings = { ...entry.stored.settings, ...this.settings };
      const sqlSource = { connection: entry.stored.connection, source, settings };
      const opened = await storedLookup(context, sqlSource, entry.stored.table, this.comparisons);
      if ('table' in opened) return this.lookupIn(opened.table);
      [this.comparisons, this.remaining] = [opened.comparisons, opened.comparisons.filter(isRange)];
      return opened.lookup;
    }
    const { connections, settings } = this.tables.catalog;
    if (connections.length !== 1) {
      const has = connections.length === 0 ? 'none' : 'several';
      throw new FanfoldError(
        'invalid-data',
        `The query of "${source.name}" needs one database, and the data has ${has}.`,
        {
          hint: 'Pass a SQLite file or a database URL, or use "from" and "where", which work on files too.',
        },
      );
    }
    const sqlSource = { connection: connections[0]!, source, settings: { ...settings, ...this.settings } };
    if (this.queryReferences === 0) return this.lookupIn(await queryTable(context, sqlSource, query!, []));
    return correlatedLookup(context, sqlSource, query!, this.comparisons);
  }

  private lookupIn(whole: Table): RowLookup {
    const { columns } = whole;
    this.comparisons = this.comparisons.map((comparison) => ({
      ...comparison,
      column: resolveColumn(columns, comparison.column, this.source.from ?? this.source.name),
    }));
    const constants = this.comparisons.filter(isConstant);
    const table =
      constants.length === 0
        ? whole
        : filterTable(this.context, whole, (row) => meets(row, constants, columns));
    this.remaining = this.comparisons.filter(isRange);
    if (this.references.length === 0) return { find: () => table };
    return new IndexedLookup(this.context, table, this.comparisons.filter(isKey));
  }
}
