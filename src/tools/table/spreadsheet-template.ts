/** Generates the template and the rows for a table that is written as XLSX or CSV. */

import { ITEM_FIELD, type Columns, type Row } from '../../data/index.js';
import { ColumnText, numberIn, print } from '../../merge/expressions/values.js';
import { namesIdentifier } from '../../model/identifier-names.js';
import type { ColumnStats } from './columns.js';
import type { Paper } from './design.js';
import { flattenValues } from './flatten.js';
import { BAND, INK } from './pdf-template.js';

const FONT_SIZE = 11;
/** In ems. Longer text wraps. */
const [NARROWEST, WIDEST] = [3, 32];
/** For a cell's padding, and fonts that are wider than the one measured. */
const [SLACK, FACTOR] = [1, 1.08];

/** Each column's own name, or its path where it is nested. */
const headingOf = ({ names }: ColumnStats): string =>
  names.map((name) => (name === ITEM_FIELD ? 'Value' : name)).join('.');

const isAllText = (column: ColumnStats): boolean => column.hasCodes || column.hasLongCodes;
const isCode = (column: ColumnStats): boolean =>
  isAllText(column) || Boolean(namesIdentifier(column.names.at(-1)!));

/** The template for a table in a spreadsheet: one row of headings, and nothing in the way of sorting. */
export function sheetTemplate(
  columns: readonly ColumnStats[],
  paper: Paper,
  title: string | undefined,
): { xml: string; fields: Row } {
  const widths = columns.map(({ widest }) =>
    Math.ceil(FONT_SIZE * (FACTOR * Math.min(WIDEST, Math.max(NARROWEST, widest)) + SLACK)),
  );
  const turned = widths.reduce((sum, width) => sum + width) > paper.width;
  const tracks = columns.map(
    (column, index) =>
      `<column width="${widths[index]}"${column.isNumeric && !isCode(column) ? ' text-align="right"' : ''}/>`,
  );
  const cells = columns
    .map((column, index) => `<cell>{{${isAllText(column) ? 'concat ' : ''}C${index}}}</cell>`)
    .join('');
  const xml = `
    <document title="{{Title}}" font-size="${FONT_SIZE}" color="${INK}">
      <section size="${paper.width} ${paper.height}" margin="36" sheet-name="{{default Title 'Data'}}"${turned ? ' orientation="landscape"' : ''}>
        <footer><p text-align="right">Page <page-number/> of <page-count/></p></footer>
        <p font-size="15" font-weight="bold" margin="0 0 10">{{Title}}</p>
        <table>
          ${tracks.join('')}
          <header>
            <row background="${BAND}" font-weight="bold" border-bottom="0.75 solid ${INK}">
              ${columns.map((_, index) => `<cell>{{concat H${index}}}</cell>`).join('')}
            </row>
          </header>
          {{TableStart:Rows}}<row>${cells}</row>{{TableStart:More}}<row>${cells}</row>{{TableEnd:More}}{{TableEnd:Rows}}
        </table>
      </section>
    </document>`;
  return {
    xml,
    fields: Object.fromEntries([
      ['Title', title ?? ''],
      ...columns.map((column, index) => [`H${index}`, headingOf(column)]),
    ]) as Row,
  };
}

/**
 * Gives a function that turns a record into the row that the template reads. Text keeps its source column, which
 * says how to parse it.
 */
export function sheetShaper(columns: readonly ColumnStats[], source: Columns): (record: Row) => Row {
  const places = columns.map(({ path, names }, index) => ({
    path,
    field: `C${index}`,
    name: names.at(-1)!,
    isId: namesIdentifier(names.at(-1)!),
    owner: names.slice(0, -1).reduce((outer, name) => outer.nested(name), source),
  }));
  const cellsOf = (line: ReadonlyMap<string, unknown>): Record<string, unknown> => {
    const cells: Record<string, unknown> = {};
    for (const { path, field, name, isId, owner } of places) {
      const value = line.get(path) ?? '';
      const isText = typeof value === 'string' || (isId && numberIn(value) !== undefined);
      cells[field] = isText ? new ColumnText(print(value, name), owner, name) : value;
    }
    return cells;
  };
  return (record) => {
    const [first, ...rest] = flattenValues(record);
    const shown = rest.filter((line) => columns.some(({ path }) => (line.get(path) ?? '') !== ''));
    return Object.assign(cellsOf(first!), { More: shown.map(cellsOf) });
  };
}
