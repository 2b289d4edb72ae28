/**
 * Aggregates over the rows of a table (`sum`, `avg`, `min`, `max` and `count`), whether it is in memory or streamed.
 * The results for long tables are cached.
 */

import { Decimal } from '../../base/decimal.js';
import { FanfoldError, locate, type Location } from '../../base/diagnostics.js';
import { Lazy, Pending, settleEach } from '../../base/pending.js';
import type { Row, Table } from '../../data/table.js';
import type { Evaluate, Scope } from '../scope.js';
import type { BoundTable } from './lookup.js';
import { SameCurrencyCheck } from './mixed-currencies.js';
import { compare, isEmpty, toDecimal } from './values.js';

/** Takes the values of a column one at a time. `add` changes nothing if it throws. */
export interface Accumulator<T = unknown> {
  add(record: Scope): void;
  result(): T;
}

type Reducer = (term: Evaluate, label: string, location?: Location) => Accumulator;

function summing(finish: (sum: Decimal, count: number) => unknown): Reducer {
  return (term, label, location) => {
    const currency = new SameCurrencyCheck(`The total of ${label}`, location);
    let [sum, count] = [Decimal.ZERO, 0];
    return {
      add(record) {
        const value = term(record);
        if (isEmpty(value)) return;
        sum = sum.add(toDecimal(value, label));
        currency.add(value, record);
        count++;
      },
      result: () => currency.mark(finish(sum, count)),
    };
  };
}

function extreme(sign: 1 | -1): Reducer {
  return (term, label, location) => {
    const currency = new SameCurrencyCheck(`The comparison of ${label}`, location);
    let best: unknown = null;
    return {
      add(record) {
        const value = term(record);
        if (isEmpty(value)) return;
        currency.add(value, record);
        if (best === null || sign * compare(value, best, [label], record.formats) > 0) best = value;
      },
      result: () => best,
    };
  };
}

/** The aggregate helpers by name. Each makes a new accumulator. */
export const REDUCERS: Readonly<Record<string, Reducer>> = {
  sum: summing((sum) => sum),
  avg: summing((sum, count) => (count === 0 ? null : sum.divide(Decimal.from(count)))),
  min: extreme(-1),
  max: extreme(1),
  count(term) {
    let count = 0;
    return { add: (record) => void (count += isEmpty(term(record)) ? 0 : 1), result: () => count };
  },
};

/** Below this many rows, working a result out again costs less than remembering it. */
const FEW_ROWS = 24;

async function eachBatch(table: Table, visit: (batch: readonly Row[]) => Promise<void>): Promise<void> {
  const cursor = table.open();
  try {
    for (let batch = await cursor.read(); batch; batch = await cursor.read()) await visit(batch);
  } finally {
    await cursor.close();
  }
}

/** Folds a whole table. `token` stands for the expression, under which the result is remembered. May throw a `Pending`. */
export function fold<T>(
  bound: BoundTable,
  scope: Scope,
  token: object,
  where: Evaluate<boolean> | undefined,
  start: () => Accumulator<T>,
): T {
  const { table, home } = bound;
  const { rows } = table;
  const many = !rows || rows.length > FEW_ROWS;
  const known = many
    ? ((home.memory.values.get(token) ?? scope.memory.values.get(token)) as { get(): T } | undefined)
    : undefined;
  if (known) return known.get();

  const frame = bound.frame();
  const accumulator = start();
  let index = 0;
  const visit = (row: Row, batch: readonly Row[]): void => {
    const record = scope.child(frame, row, index, batch);
    try {
      if (!where || where(record)) accumulator.add(record);
    } catch (error) {
      throw error instanceof FanfoldError
        ? locate(error, undefined, record.copy({ frame: { ...frame, region: token } }).describe())
        : error;
    }
    index++;
  };
  const finish = (): T => {
    const result = accumulator.result();
    // A result that used nothing from the records around it is the same wherever the table is in scope.
    if (many) (frame.escaped ? scope : home).memory.values.set(token, { get: () => result });
    return result;
  };
  if (rows) {
    try {
      for (const row of rows) visit(row, table.neighbours ?? rows);
      return finish();
    } catch (thrown) {
      // Starting a long table over after each wait would take quadratic time.
      if (!(thrown instanceof Pending) || !many) throw thrown;
      const rest = new Lazy(() =>
        settleEach(rows.slice(index), (row) => visit(row, table.neighbours ?? rows)).then(finish),
      );
      return scope.remember(token, () => rest).get();
    }
  }
  const streamed = new Lazy(() =>
    eachBatch(table, (batch) => settleEach(batch, (row) => visit(row, batch))).then(finish),
  );
  return scope.remember(token, () => streamed).get();
}

/** All the rows of a table, for content that cannot be streamed. */
export function loadRows(table: Table): Lazy<readonly Row[]> {
  return new Lazy(async () => {
    const rows: Row[] = [];
    await eachBatch(table, async (batch) => void rows.push(...batch));
    return rows;
  });
}
