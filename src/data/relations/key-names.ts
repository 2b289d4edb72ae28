/** Guesses from a column's name which table's rows it identifies. Only warnings depend on these guesses. */

import { looseName } from '../../base/names.js';

type Names = readonly (string | undefined)[];

const stemOf = (column: string): string => looseName(column).replace(/(id|no|nr|number|code|key)$/, '');

/** Whether a column is named after one of these tables, as `CustomerID` is after `customers`. */
export function isNamedAfter(column: string, tables: Names): boolean {
  const stem = stemOf(column);
  const fits = (table: string): boolean =>
    table.startsWith(stem.replace(/y$/, '')) && table.length <= stem.length + 2;
  return stem !== '' && tables.some((table) => table && fits(looseName(table)));
}

/** Whether a column's name suggests that it tells the rows of one of these tables apart: `CustomerID`, or just `Id`. */
export function identifies(column: string, tables: Names): boolean {
  return stemOf(column) === '' || isNamedAfter(column, tables);
}
