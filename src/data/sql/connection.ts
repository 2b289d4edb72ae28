/**
 * The interface that each database implements, and the helpers that they share for ordering rows and converting
 * values.
 */

import { DateTime } from '../../base/date-time.js';
import { Decimal } from '../../base/decimal.js';
import { FanfoldError } from '../../base/diagnostics.js';
import { loadOptional } from '../../platform/optional.js';
import type { TableColumns } from '../columns/index.js';
import { checkNesting, parseExactJson } from '../exact-json.js';
import { rowMaker } from '../rows.js';
import type { Row } from '../table.js';
import type { Batches } from '../tables/basic.js';

/**
 * A column's type, as far as it matters for SQL that we write. `timestamp`, `other`, `unsorted` and `large`
 * columns are never compared in SQL, and the last two are never sorted by. `untyped` is SQLite's, and may hold
 * anything.
 */
export type ColumnKind =
  'integer' | 'decimal' | 'text' | 'uuid' | 'date' | 'untyped' | 'timestamp' | 'other' | 'unsorted' | 'large';

/** A table or view of a database. */
export interface StoredTable {
  /** Its quoted name. */
  readonly sql: string;
  readonly kinds: ReadonlyMap<string, ColumnKind>;
  /** SQL terms that give its rows a stable order. Empty where they have one anyway. */
  readonly order: readonly string[];
  /** The quoted columns that the user may read, where that is not all of them. */
  readonly granted?: readonly string[];
}

export interface Dialect {
  readonly name: 'postgres' | 'mysql' | 'sqlite';
  quote(identifier: string): string;
  /** The placeholder for bound value `number`, from 1, which is to be compared with a column of this kind. */
  placeholder(number: number, kind?: ColumnKind): string;
  concat(placeholders: readonly string[]): string;
}

export interface Statement {
  readonly sql: string;
  readonly values: readonly unknown[];
  /** The result is known to be small, so it needs no cursor. */
  readonly small?: boolean;
}

/** One read-only snapshot of a database. Any number of its queries may be open at once. */
export interface Connection {
  readonly dialect: Dialect;
  /** For each table and view: its name, and then its aliases. */
  tables(): Promise<readonly (readonly [string, ...string[]])[]>;
  describe(table: string): Promise<StoredTable>;
  /** Runs a query, and declares the names of the result's columns in `columns`. */
  read(statement: Statement, columns: TableColumns): Batches;
}

export const quoteName = (identifier: string): string => `"${identifier.replaceAll('"', '""')}"`;

/** A view keeps its own order, and is otherwise ordered by every column that can be sorted. */
export function viewOrder(definition: string, kinds: StoredTable['kinds'], dialect: Dialect): string[] {
  let outer = definition;
  for (let before = ''; before !== outer;) [before, outer] = [outer, outer.replace(/\([^()]*\)/g, '')];
  if (/\border\s+by\b/i.test(outer)) return [];
  return [...kinds]
    .filter(([, kind]) => kind !== 'unsorted' && kind !== 'large')
    .map(([name]) => dialect.quote(name));
}

/** A table of which the user may read only the columns in `kinds`. Its key can order it only if it is among them. */
export function partlyGranted(table: StoredTable, dialect: Dialect, isView: boolean): StoredTable {
  const granted = [...table.kinds.keys()].map((name) => dialect.quote(name));
  const hasKey = table.order.length > 0 && table.order.every((term) => granted.includes(term));
  return { ...table, granted, order: isView || hasKey ? table.order : viewOrder('', table.kinds, dialect) };
}

/** A value as drivers take it: text, a number, a boolean, bytes or null. */
export function bindable(value: unknown): unknown {
  if (value === undefined || value === null) return null;
  if (typeof value !== 'object') return value;
  if (value instanceof Uint8Array) return Buffer.from(value.buffer, value.byteOffset, value.length);
  if (value instanceof Date) return value.toISOString();
  return value instanceof Decimal || value instanceof DateTime ? String(value) : JSON.stringify(value);
}

export function exactInteger(value: string | bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : BigInt(value);
}

/** A floating-point number that JavaScript would print with an exponent becomes a decimal. */
export function plainFloat(value: number): number | Decimal {
  const size = Math.abs(value);
  return Number.isFinite(value) && size !== 0 && (size < 1e-6 || size >= 1e21) ? Decimal.from(value) : value;
}

export function readJson(text: string): unknown {
  checkNesting(text);
  return parseExactJson(text);
}

/** Makes records of a result's rows. A join may repeat a column, as long as the values agree. */
export function resultMaker(
  names: readonly string[],
  columns: TableColumns,
): (values: readonly unknown[]) => Row {
  columns.declare(names);
  const make = rowMaker(names, null);
  const repeats = names.flatMap((name, index) =>
    names.indexOf(name) < index ? [[names.indexOf(name), index] as const] : [],
  );
  if (repeats.length === 0) return make;
  return (values) => {
    const clash = repeats.find(
      ([first, again]) => String(bindable(values[first])) !== String(bindable(values[again])),
    );
    if (!clash) return make(values);
    throw new FanfoldError(
      'invalid-data',
      `The query gives two different columns named "${names[clash[0]]}".`,
      {
        hint: 'Rename one with AS.',
      },
    );
  };
}

export function loadDriver<T>(name: string, load: () => Promise<T>): Promise<T> {
  return loadOptional('This database', name, load);
}
