/** Names the columns, from the header and the `column-names` setting. */

import { FanfoldError } from '../../../base/diagnostics.js';
import { MAX_COLUMNS } from '../../limits.js';
import { splitNames } from '../../settings.js';
import { extentOf, firstTableOf, isEmpty, textOf } from './cells.js';
import { placeOf, type ColumnNames, type GridRow, type GridSource } from './types.js';

/** One name for each column, joined from the rows of a header. Empty where it has none. */
export function spreadNames(header: readonly GridRow[]): string[] {
  const lowest = header.at(-1)?.cells ?? [];
  const width = Math.max(0, ...header.map(({ cells }) => cells.length));
  const parts = Array.from({ length: width }, () => new Set<string>());
  for (const { cells, spans } of header) {
    let start = 0;
    parts.forEach((part, column) => {
      if (!isEmpty(cells[column])) start = column;
      // A CSV file has lost its merged cells, so an upper name reaches as far as the next one.
      const reaches = spans ? column <= (spans.get(start) ?? start) : true;
      const spreads = cells !== lowest && reaches && !isEmpty(lowest[column]);
      part.add(textOf(cells[spreads ? start : column]));
    });
  }
  return parts.map((part) => [...part].join(' ').trim().replace(/\s+/g, ' '));
}

/** Numbers every use of a repeated name, so that a template cannot get the wrong one by the plain name. */
function numberRepeats(names: ColumnNames): ColumnNames {
  const uses = new Map<string | undefined, number>();
  for (const name of names) uses.set(name, (uses.get(name) ?? 0) + 1);
  const numbers = new Map<string, number>();
  return names.map((name) => {
    if (name === undefined || uses.get(name) === 1) return name;
    let number = (numbers.get(name) ?? 0) + 1;
    while (uses.has(`${name} ${number}`)) number++;
    numbers.set(name, number);
    return `${name} ${number}`;
  });
}

export function nameColumns(
  grid: GridSource,
  header: readonly GridRow[],
  body: readonly GridRow[],
): ColumnNames {
  const { columnNames } = grid.settings;
  const given = columnNames === undefined ? [] : splitNames(columnNames);
  const top = header.length > 0 ? header : body.slice(0, 1);
  const found =
    grid.delimiter === undefined ? [...header, ...body].map(extentOf) : top.map(({ cells }) => cells.length);
  const width = Math.max(given.length, ...found);
  if (width > MAX_COLUMNS) {
    throw new FanfoldError('limit', `The table has more than ${MAX_COLUMNS} columns.`, {
      location: { file: grid.file },
    });
  }
  const widest = Math.max(...found, ...firstTableOf(body).map(({ cells }) => cells.length));
  if (grid.delimiter !== undefined && top[0] && given.length > widest) {
    const message = `column-names has ${given.length} names, but the table has ${widest} columns.`;
    throw new FanfoldError('invalid-data', message, {
      location: placeOf(grid, top[0]),
      hint: 'Give one name for each column, in order. Put a name that holds a comma in [brackets].',
    });
  }
  const written = spreadNames(header);
  return numberRepeats(
    Array.from({ length: width }, (_, index) => {
      const name = given[index] || written[index];
      if (name) return name;
      const used = header.length === 0 || body.some(({ cells }) => !isEmpty(cells[index]));
      return used ? `Column${index + 1}` : undefined;
    }),
  );
}
