/** Makes a catalog of the data that a caller passes to a render: an array, an iterable, an object or a `DataSet`. */

import { FanfoldError } from '../base/diagnostics.js';
import {
  catalogOf,
  DataSet,
  StoredList,
  type Catalog,
  type CatalogEntry,
  type DataInput,
} from './catalog.js';
import { TableColumns } from './columns/index.js';
import type { DataContext } from './context.js';
import { isList, isRecord, setField, toRows, type AnyIterable } from './rows.js';
import type { OpenOptions } from './settings.js';
import type { Row, Table } from './table.js';
import { MemoryTable } from './tables/basic.js';
import { iterableBatches } from './tables/iterables.js';
import { OneShotTable } from './tables/one-shot.js';
import { rereadableTable } from './tables/rereadable.js';

export function memoryTable(items: readonly unknown[], columns: TableColumns): Table {
  const rows = toRows(items);
  columns.observe(rows);
  return new MemoryTable(columns, rows);
}

/** A list as a table. Only a `StoredList` gives a promise, since its first rows have to be read from the file. */
export function listTable(
  context: DataContext,
  list: AnyIterable,
  columns: TableColumns,
): Table | Promise<Table> {
  if (Array.isArray(list)) return memoryTable(list, columns);
  if (list instanceof Set) return memoryTable([...list], columns);
  if (list instanceof StoredList) return rereadableTable(context, columns, list.batches);
  return new OneShotTable(context, columns, () => iterableBatches(list, columns.label));
}

function listEntry(
  context: DataContext,
  name: string | undefined,
  list: AnyIterable,
  base: OpenOptions,
): CatalogEntry {
  const label = name === undefined ? 'the data' : `"${name}"`;
  let stream: OneShotTable | undefined;
  return {
    name,
    load(settings) {
      stream?.columns.configure(settings);
      const table = stream ?? listTable(context, list, new TableColumns(label, { ...base, ...settings }));
      if (table instanceof OneShotTable) stream = table;
      return table;
    },
  };
}

/** An object's lists are its tables, and the rest are its fields. */
export function objectCatalog(context: DataContext, object: Row, settings: OpenOptions): Catalog {
  const fields = {};
  const entries: CatalogEntry[] = [];
  for (const [name, value] of Object.entries(object)) {
    if (isList(value)) entries.push(listEntry(context, name, value, settings));
    else setField(fields, name, value);
  }
  return catalogOf({ fields, entries, isDocument: true, settings });
}

/** Joins several catalogs into one. Throws if two have a table or field of one name. */
export function combineCatalogs(catalogs: readonly Catalog[]): Catalog {
  if (catalogs.length === 1) return catalogs[0]!;
  const fields = {};
  const names = new Set<string>();
  const claim = (name: string | undefined): void => {
    const hint = 'Name each one: --data NAME=FILE.';
    if (name === undefined)
      throw new FanfoldError('usage', 'Beside other data, a stream needs a name.', { hint });
    if (names.has(name)) throw new FanfoldError('usage', `Two data sources both have "${name}".`, { hint });
    names.add(name);
  };
  for (const catalog of catalogs) {
    const listed = catalog.entries.filter(({ unlisted }) => !unlisted);
    for (const name of new Set(listed.map((entry) => entry.name))) claim(name);
    for (const [name, value] of Object.entries(catalog.fields)) {
      claim(name);
      setField(fields, name, value);
    }
  }
  return catalogOf({
    fields,
    entries: catalogs.flatMap((catalog) => catalog.entries),
    connections: catalogs.flatMap((catalog) => catalog.connections),
    settings: Object.assign({}, ...catalogs.map((catalog) => catalog.settings)) as OpenOptions,
  });
}

/**
 * The catalog of a data set that is the value of field `name`. A single table takes that name. Otherwise the
 * top-level fields move under it.
 */
function nameCatalog(name: string, catalog: Catalog): Catalog {
  if (catalog.single) return { ...catalog, entries: [{ ...catalog.entries[0]!, name }] };
  const hasFields = Object.keys(catalog.fields).length > 0;
  return { ...catalog, fields: hasFields ? { [name]: catalog.fields } : {} };
}

export async function openCatalog(context: DataContext, data: DataInput | undefined): Promise<Catalog> {
  if (data === undefined || data === null) return catalogOf({});
  if (data instanceof DataSet) return data.open(context);
  if (isList(data)) return catalogOf({ entries: [listEntry(context, undefined, data, {})], single: true });
  if (!isRecord(data) || data instanceof Promise) {
    throw new FanfoldError('usage', 'The data must be a data set, a list of records or an object.', {
      hint: 'For a file or a database, pass the result of await openData(source).',
    });
  }
  const own = {};
  const catalogs: Catalog[] = [];
  for (const [name, value] of Object.entries(data)) {
    if (value instanceof Promise) {
      throw new FanfoldError('usage', `"${name}" in the data is a promise.`, { hint: 'Await it first.' });
    }
    if (value instanceof DataSet) catalogs.push(nameCatalog(name, await value.open(context)));
    else setField(own, name, value);
  }
  return combineCatalogs([objectCatalog(context, own, {}), ...catalogs]);
}
