/** The region option `batch`, which repeats the content once for every so many rows, as for a page of labels. */

import { FanfoldError } from '../../base/diagnostics.js';
import type { GroupedTable } from '../../data/session-types.js';
import type { Columns, Cursor, Row, Table } from '../../data/table.js';
import type { RegionHead } from '../../template/syntax.js';

const MOST_IN_BATCH = 10_000;

/** The size that a region's option `batch` gives, if it has one. */
export function batchSizeOf({ options }: RegionHead): number | undefined {
  const option = options.get('batch');
  if (!option) return undefined;
  const { location } = option;
  const size = option.kind === 'literal' ? Number(String(option.value)) : NaN;
  if (options.has('by'))
    throw new FanfoldError('invalid-region', 'A region has by or batch, not both.', { location });
  if (Number.isInteger(size) && size >= 1 && size <= MOST_IN_BATCH) return size;
  throw new FanfoldError('invalid-region', `batch must be a whole number from 1 to ${MOST_IN_BATCH}.`, {
    location,
  });
}

/** One row for each `size` rows of a table, which are its members. */
export function inBatchesOf(table: Table, size: number): GroupedTable {
  const { columns } = table;
  const members = new WeakMap<Row, Table>();
  /** Takes the full batches out of `rows`, and at the end the rest too. */
  const take = (rows: Row[], ended: boolean): Row[] => {
    const firsts: Row[] = [];
    let start = 0;
    for (; start + (ended ? 1 : size) <= rows.length; start += size) {
      // A copy, since one object may stand in a list many times.
      firsts.push({ ...rows[start] });
      members.set(firsts.at(-1)!, tableOfRows(columns, rows.slice(start, start + size)));
    }
    rows.splice(0, start);
    return firsts;
  };
  const open = (): Cursor => {
    const [cursor, waiting] = [table.open(), [] as Row[]];
    let ended = false;
    return {
      close: () => cursor.close(),
      async read() {
        while (!ended) {
          const rows = await cursor.read();
          ended = !rows;
          for (const row of rows ?? []) waiting.push(row);
          const firsts = take(waiting, ended);
          if (firsts.length > 0) return firsts;
        }
        return undefined;
      },
    };
  };
  const firsts = table.rows
    ? tableOfRows(columns, take([...table.rows], true))
    : { columns, rows: undefined, open };
  return { ...firsts, members: (first) => members.get(first)! };
}

/** A table over rows that are in memory. */
export function tableOfRows(columns: Columns, rows: readonly Row[]): Table {
  const open = (): Cursor => {
    const batches = rows.length > 0 ? [rows] : [];
    return { read: async () => batches.pop(), close: async () => {} };
  };
  return { columns, rows, open };
}
