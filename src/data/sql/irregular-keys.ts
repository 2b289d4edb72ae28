/**
 * Finds stored keys that SQL would fail to match. SQL compares text by its spelling, but to Fanfold "CD " is the
 * key "CD" and "7.0" the key 7. A stored key with such another spelling is "irregular": `in (…)` would miss it.
 */

import { TableColumns } from '../columns/index.js';
import { dateOfKey, keyOf } from '../keys.js';
import type { ColumnKind, Dialect, StoredTable } from './connection.js';
import { readFor, type SqlSource } from './sql-source.js';

export const holdsText = (kind: ColumnKind): boolean => kind === 'text' || kind === 'untyped';

/** SQL that is true of every irregular key, and of few others. */
export function mayBeIrregular(dialect: Dialect, column: string): string {
  const name = dialect.quote(column);
  const text = dialect.name === 'postgres' ? `${name}::text` : name;
  const edges =
    dialect.name === 'sqlite'
      ? [`unicode(${text})`, `unicode(substr(${text}, -1))`]
      : [`ascii(${text})`, `ascii(right(${text}, 1))`];
  const tests = [
    ...edges.map((code) => `${code} not between 33 and 126`),
    ...['%.0', '%.00', '____-__-_____:%'].map((pattern) => `${text} like '${pattern}'`),
  ].join(' or ');
  // In SQLite numbers sort before all text, so an index can skip a column of numbers.
  return dialect.name === 'sqlite' ? `(${name} >= '' and (${tests}))` : `(${tests})`;
}

/** SQL that is true of text with anything but digits, which may still equal a whole number: "+7", "7,00", "$7". */
export function mayBeNumberWithSigns(dialect: Dialect, column: string): string {
  const name = dialect.quote(column);
  if (dialect.name === 'sqlite') return `(${name} >= '' and ${name} glob '*[^0-9]*')`;
  return dialect.name === 'postgres' ? `${name}::text collate "C" ~ '[^0-9]'` : `${name} regexp '[^0-9]'`;
}

/** Whether a column holds an irregular key. The database scans it, and sends only the few candidates. */
export async function hasIrregularKeys(
  sqlSource: SqlSource,
  table: StoredTable,
  column: string,
): Promise<boolean> {
  if (!holdsText(table.kinds.get(column)!)) return false;
  const { dialect } = sqlSource.connection;
  const sql = `select ${dialect.quote(column)} as found from ${table.sql} where ${mayBeIrregular(dialect, column)}`;
  const isIrregular = (value: unknown): boolean =>
    typeof value === 'string' &&
    (dateOfKey(value)?.kind === 'date-time' || ![value, ''].includes(keyOf(value)));
  for await (const rows of readFor(sqlSource, { sql, values: [] }, new TableColumns('')))
    if (rows.some(({ found }) => isIrregular(found))) return true;
  return false;
}
