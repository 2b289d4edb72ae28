/** Runs SQL on behalf of a `<source>`, so that an error points at that element in the template. */

import { locate } from '../../base/diagnostics.js';
import type { SourceDeclaration } from '../../model/data-source.js';
import type { TableColumns } from '../columns/index.js';
import type { OpenOptions } from '../settings.js';
import type { Batches } from '../tables/basic.js';
import type { Connection, Statement } from './connection.js';

/** A `<source>` and the database that it reads. */
export interface SqlSource {
  readonly connection: Connection;
  readonly source: SourceDeclaration;
  readonly settings: OpenOptions;
}

export async function* readFor(
  { connection, source }: SqlSource,
  statement: Statement,
  columns: TableColumns,
): Batches {
  try {
    yield* connection.read(statement, columns);
  } catch (error) {
    throw locate(error, source.location);
  }
}
