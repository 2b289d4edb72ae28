/**
 * Where regions or conditions make the cells of a row, the data decides how many there are and in what order.
 * This warns when that puts a value under the wrong heading.
 */

import { counted, quote, type Warning } from '../../base/diagnostics.js';
import type { Cell, Row, Sequence, Table } from '../../model/nodes.js';
import { Scope } from '../scope.js';

const HINT =
  'Give each row a cell for every heading. For columns that come from the data, write ' +
  '<crosstab source="Sales" rows="Region" columns="Month" value="Amount"/> in place of the table. ' +
  'For a condition, add {{else}}<cell/>.';

const widthOf = ({ cells }: Row): number => cells.reduce((sum, { colspan }) => sum + colspan, 0);

/** The record of the region inside the row that made a cell, if one did. */
function regionRecordOf({ record }: Cell, row: Row): Scope | undefined {
  const rowDepth = row.record instanceof Scope ? row.record.depth : 0;
  return record instanceof Scope && record.depth > rowDepth ? record : undefined;
}

/** For each column, the key of the group that made its cell. */
function keysOf(row: Row): (string | undefined)[] {
  return row.cells.flatMap((cell) => {
    const maker = regionRecordOf(cell, row);
    return new Array<string | undefined>(cell.colspan).fill(maker?.frame.key && maker.describe()?.key);
  });
}

function problemOf(row: Row, header: Row): string | undefined {
  const [keys, headings] = [keysOf(row), keysOf(header)];
  const column = keys.findIndex(
    (key, index) => key !== undefined && key !== headings[index] && headings.includes(key),
  );
  if (column >= 0) {
    const under = headings[column] === undefined ? 'another heading' : quote(headings[column]);
    const shorter =
      keys.length < headings.length ? 'This row is shorter than the header, and its' : "This row's";
    return `${shorter} cell for ${quote(keys[column]!)} stands under ${under}.`;
  }
  if (keys.length >= headings.length) return undefined;
  // A short row is harmless if its last cell is under its own heading, or if only its last cells were left out.
  const endsInPlace = keys.at(-1) !== undefined && keys.at(-1) === headings[keys.length - 1];
  if (endsInPlace || row.varies === 'at-end') return undefined;
  return `This row is shorter than the header: it has ${counted(keys.length, 'column')} of ${headings.length}, so its cells may stand under the wrong headings.`;
}

/** The rows of a table, checked against its header as they are read. */
export function withColumnCheck(table: Table, warn: (warning: Warning) => void): Sequence<Row> {
  const { rows, headers } = table;
  const headerRows = headers.flatMap(({ children }) => (Array.isArray(children) ? (children as Row[]) : []));
  // The row with the most cells names the columns. One across the table is only a title.
  let header = headerRows
    .filter(({ cells }) => cells.length > 1)
    .sort((one, other) => widthOf(other) - widthOf(one) || other.cells.length - one.cells.length)[0];
  let checked = 0;
  let spannedUntil = 0;
  const check = (row: Row, index: number): void => {
    // Without a <header>, a first row whose cells come from the data serves as one.
    if (index === 0 && headerRows.length === 0 && row.varies) header = row;
    const isFromSameTemplateRow = headerRows.length === 0 && row.location === header?.location;
    const isComparable = row.varies && index >= spannedUntil && !isFromSameTemplateRow;
    const message = header && isComparable && problemOf(row, header);
    if (message)
      warn({ code: 'data', message, location: row.location, record: row.record?.describe(), hint: HINT });
    for (const { rowspan } of row.cells)
      if (rowspan > 1) spannedUntil = Math.max(spannedUntil, index + rowspan);
  };
  if (Array.isArray(rows)) {
    (rows as Row[]).forEach(check);
    return rows;
  }
  return {
    at(index) {
      const row = rows.at(index);
      if (row && index >= checked) {
        checked = index + 1;
        check(row, index);
      }
      return row;
    },
    release: (index) => rows.release?.(index),
  };
}
