/** Presents the tables and views of a database as a catalog, and writes the SELECT that reads one. */

import { catalogOf, type Catalog, type CatalogEntry } from '../catalog.js';
import { TableColumns } from '../columns/index.js';
import type { DataContext } from '../context.js';
import type { OpenOptions } from '../settings.js';
import { rereadableTable } from '../tables/rereadable.js';
import type { Connection, StoredTable } from './connection.js';

export function selectFrom(table: StoredTable, conditions: readonly string[]): string {
  const where = conditions.length > 0 ? ` where ${conditions.join(' and ')}` : '';
  const order = table.order.length > 0 ? ` order by ${table.order.join(', ')}` : '';
  return `select ${table.granted?.join(', ') ?? '*'} from ${table.sql}${where}${order}`;
}

export async function databaseCatalog(
  context: DataContext,
  connection: Connection,
  settings: OpenOptions,
): Promise<Catalog> {
  const entries = (await connection.tables()).map(([table, ...aliases]): CatalogEntry => ({
    name: table,
    aliases,
    stored: { connection, table, settings },
    async load(own) {
      const statement = { sql: selectFrom(await connection.describe(table), []), values: [] };
      const columns = new TableColumns(`"${table}"`, { ...settings, ...own });
      return rereadableTable(context, columns, () => connection.read(statement, columns));
    },
  }));
  return catalogOf({ entries, connections: [connection], settings });
}
