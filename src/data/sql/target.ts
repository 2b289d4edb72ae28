import { locate } from '../../base/diagnostics.js';
import type { SourceDeclaration } from '../../model/source.js';
import type { TableColumns } from '../columns/table-columns.js';
import type { OpenOptions } from '../settings.js';
import type { Batches } from '../tables/basic.js';
import type { Connection, Statement } from './connection.js';

/** A `<source>` and the database that it reads. */
export interface Target {
  readonly connection: Connection;
  readonly source: SourceDeclaration;
  readonly settings: OpenOptions;
}

/** Runs a statement, and reports a failure at the source. */
export async function* readFor(
  { connection, source }: Target,
  statement: Statement,
  columns: TableColumns,
): Batches {
  try {
    yield* connection.read(statement, columns);
  } catch (error) {
    throw locate(error, source.location);
  }
}
