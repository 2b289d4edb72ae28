/**
 * The `DataSession` of one render. It finds and loads the tables of a catalog by name, each only once, and passes
 * relations, filters, sorts and groups on to the code for those.
 */

import { FanfoldError, suggest } from '../base/diagnostics.js';
import { looseName } from '../base/names.js';
import { Lazy } from '../base/pending.js';
import type { TimeZone } from '../base/time-zone.js';
import type { SourceDeclaration } from '../model/data-source.js';
import type { Catalog, CatalogEntry, DataInput } from './catalog.js';
import { TableColumns, type ColumnsHost } from './columns/index.js';
import { DataContext } from './context.js';
import { listTable, memoryTable, openCatalog } from './in-memory.js';
import { SourceRelations, type TableFinder } from './relations/index.js';
import { isList, isRecord, type Batch } from './rows.js';
import type {
  DataSession,
  GroupedTable,
  Relation,
  RowFunction,
  SessionOptions,
  SortKeys,
} from './session-types.js';
import type { OpenOptions } from './settings.js';
import type { Columns, Row, Table } from './table.js';
import { filterTable, groupTable, keyComparer, sortTable } from './tables/filter-sort-group.js';
import { OneShotTable } from './tables/one-shot.js';

/** `get` throws a `Pending` until the table has loaded. */
type Getter = { get(): Table };

function getterOf(table: Table | Promise<Table>): Getter {
  return table instanceof Promise ? new Lazy(() => table) : { get: () => table };
}

/** Undefined for a malformed locale, which is reported later, when a value is formatted with it. */
function validLocale(locale: string | undefined): string | undefined {
  try {
    return Intl.NumberFormat.supportedLocalesOf(locale)[0];
  } catch {
    return undefined;
  }
}

/** A data session over the fields and tables of one catalog. */
class CatalogSession implements DataSession, TableFinder {
  readonly fields: Row;
  readonly fieldColumns: TableColumns;
  readonly tableNames: readonly string[];
  readonly single: { readonly name: string | undefined } | undefined;
  readonly isDocument: boolean;
  /** Each entry's tables, by their settings as JSON: two sources may read one file in different ways. */
  private readonly loaded = new Map<CatalogEntry, Map<string, Getter>>();
  private readonly named = new Map<string | undefined, Table>();
  private readonly iterables = new WeakMap<object, Getter>();
  private readonly relations: SourceRelations;
  private readonly declared = new Map<SourceDeclaration, Relation>();
  private readonly host: ColumnsHost;

  constructor(
    private readonly context: DataContext,
    readonly catalog: Catalog,
  ) {
    this.host = {
      locale: () => validLocale(context.options.locale?.()),
      warn: (warning) => context.warn(warning),
    };
    this.fields = catalog.fields;
    this.fieldColumns = new TableColumns('the data', catalog.settings);
    this.fieldColumns.attach(this.host);
    this.fieldColumns.observe([catalog.fields]);
    this.tableNames = [
      ...new Set(catalog.entries.flatMap(({ name, unlisted }) => (unlisted ? [] : (name ?? [])))),
    ];
    this.single = catalog.single ? { name: catalog.entries[0]!.name } : undefined;
    this.isDocument = catalog.isDocument;
    this.relations = new SourceRelations(context, this);
  }

  table(name: string | undefined): Table {
    let table = this.named.get(name);
    if (table) return table;
    const entry = name === undefined ? this.single && this.catalog.entries[0] : this.find(name);
    if (!entry) throw this.unknownTable(name ?? '');
    table = this.load(entry, this.single ? this.relations.settingsFor(entry) : {});
    if (table instanceof OneShotTable) table.keepIf(() => this.context.options.readsTwice(entry.name ?? ''));
    this.named.set(name, table);
    return table;
  }

  /** Finds a table by its exact name or alias, or else ignoring case, spaces, hyphens and underscores. */
  find(name: string): CatalogEntry | undefined {
    const { entries } = this.catalog;
    const loose = looseName(name);
    const tests: ((entry: CatalogEntry) => boolean | undefined)[] = [
      (entry) => entry.name === name,
      (entry) => entry.aliases?.includes(name),
      (entry) => entry.name !== undefined && looseName(entry.name) === loose,
      (entry) => entry.aliases?.some((alias) => looseName(alias) === loose),
    ];
    const found = tests.map((test) => entries.filter(test)).find((matches) => matches.length > 0) ?? [];
    if (found.length <= 1) return found[0];
    const names = found.map((entry) => `"${entry.aliases?.[0] ?? entry.name}"`);
    throw new FanfoldError('ambiguous-field', `The table "${name}" may be ${names.join(' or ')}.`, {
      hint: `Name one of them exactly, as in <source name="${name}" from=${names[0]}/>.`,
    });
  }

  load(entry: CatalogEntry, settings: OpenOptions): Table {
    const variants = this.loaded.get(entry) ?? new Map<string, Getter>();
    const variant = JSON.stringify(settings);
    if (!variants.has(variant)) this.loaded.set(entry, variants.set(variant, getterOf(entry.load(settings))));
    return this.attached(variants.get(variant)!.get());
  }

  /** Lets a table's columns see the session's locale and report warnings. */
  private attached(table: Table): Table {
    (table.columns as TableColumns).attach(this.host);
    return table;
  }

  unknownTable(name: string): FanfoldError {
    const hint = this.single
      ? `The data is one table. To give it this name, pass --data ${name}=FILE.`
      : (suggest(name, this.tableNames) ?? 'The data has no tables. Pass some with --data.');
    return new FanfoldError('unknown-table', `The data has no table "${name}".`, { hint });
  }

  async peek(table: Table): Promise<Batch> {
    if (table.rows) return table.rows;
    if (table.peek) return table.peek();
    const cursor = table.open();
    try {
      return (await cursor.read()) ?? [];
    } finally {
      await cursor.close();
    }
  }

  tableOf(value: unknown, name: string, owner: Columns): Table | undefined {
    if (typeof value !== 'object' || value === null) return undefined;
    // `TableColumns` is the only implementation of `Columns`.
    const parent = owner as TableColumns;
    if (Array.isArray(value)) return memoryTable(value, parent.nested(name));
    if (isRecord(value)) return memoryTable([value], parent.nested(name));
    if (!isList(value)) return undefined;
    let getter = this.iterables.get(value);
    if (!getter) {
      const table = listTable(this.context, value, parent.nested(name));
      if (table instanceof OneShotTable) table.keepIf(() => this.context.options.readsTwice(name));
      this.iterables.set(value, (getter = getterOf(table)));
    }
    return getter.get();
  }

  relation(source: SourceDeclaration): Relation {
    const known = this.declared.get(source);
    if (known) return known;
    const relation = this.relations.declare(source);
    const { references, ordered, keyColumns } = relation;
    const attaching: Relation = {
      references,
      ordered,
      keyColumns,
      rowsFor: (values, upcoming, zone) => this.attached(relation.rowsFor(values, upcoming, zone)),
    };
    this.declared.set(source, attaching);
    return attaching;
  }

  filter(table: Table, keep: RowFunction<boolean>): Table {
    return filterTable(this.context, table, keep);
  }

  sort(table: Table, keys: RowFunction<SortKeys>, descending: readonly boolean[], locale: string): Table {
    return sortTable(this.context, table, keys, keyComparer(descending, locale));
  }

  group(table: Table, key: RowFunction<readonly unknown[]>, zone?: TimeZone): GroupedTable {
    return groupTable(this.context, table, key, zone);
  }

  reportOrphans(visited: ReadonlySet<string>): Promise<void> {
    return this.relations.reportOrphans(visited);
  }

  close(): Promise<void> {
    return this.context.close();
  }
}

/** Opens the data for one render. The caller closes the session. */
export async function openSession(
  data: DataInput | undefined,
  options: SessionOptions,
): Promise<DataSession> {
  const context = new DataContext(options);
  try {
    return new CatalogSession(context, await context.unlessAborted(openCatalog(context, data)));
  } catch (error) {
    await context.close();
    throw error;
  }
}
