/** Generates the template and the rows for a table that is printed as a PDF. */

import { ITEM_FIELD, type Row } from '../../data/index.js';
import type { ColumnStats } from './columns.js';
import { MARGIN, PADDING, type Design } from './design.js';
import type { FlatLine } from './flatten.js';

export const [INK, MUTED, RULE, BAND] = ['#1d2939', '#667085', '#d0d5dd', '#f2f4f7'];

/** Neighbouring columns that come from one nested field. */
interface Group {
  readonly label: string;
  readonly start: number;
  span: number;
}

function groupsOf(columns: readonly ColumnStats[]): Group[] {
  const groups: Group[] = [];
  for (const [start, { names }] of columns.entries()) {
    const label = names.slice(0, -1).join(' › ');
    if (groups.at(-1)?.label === label) groups.at(-1)!.span++;
    else groups.push({ label, start, span: 1 });
  }
  return groups;
}

/** The template for a table, and the fields that it reads beside `Rows`. All text comes in as data. */
export function tableTemplate(
  columns: readonly ColumnStats[],
  design: Design,
  title: string | undefined,
): { xml: string; fields: Row } {
  const { width, height, fontSize, widths, indents } = design;
  const indent = (index: number): string =>
    `padding-left="${(PADDING * fontSize + indents[index]!).toFixed(2)}"`;
  const groups = groupsOf(columns);
  const fields = Object.fromEntries([
    ['Title', title ?? ''],
    ...groups.map(({ label }, index) => [`G${index}`, label]),
    ...columns.map(({ names }, index) => [`H${index}`, names.at(-1) === ITEM_FIELD ? 'Value' : names.at(-1)]),
  ]) as Row;
  const cells = (prefix: string, styles = ''): string =>
    columns.map((_, index) => `<cell ${indent(index)} ${styles}>{{${prefix}${index}}}</cell>`).join('');
  const groupCells = groups.map(({ start, span }, index) => {
    const rule = index === 0 ? '' : ` border-left="0.5 solid ${RULE}"`;
    return `<cell colspan="${span}" text-align="left" padding-bottom="0" ${indent(start)}${rule}>{{G${index}}}</cell>`;
  });
  const tracks = columns.map(
    ({ isNumeric }, index) => `<column width="${widths[index]}"${isNumeric ? ' text-align="right"' : ''}/>`,
  );
  const hasGroups = groups.some(({ label }) => label !== '');
  const xml = `
    <document title="{{Title}}" font-size="${fontSize}" line-height="1.2" color="${INK}">
      <section size="${width} ${height}" margin="${MARGIN + 6} ${MARGIN} ${MARGIN + 14}">
        <footer>
          <p font-size="7.5" color="${MUTED}" text-align="right">{{#if Title}}{{Title}} · {{/if}}Page <page-number/> of <page-count/></p>
        </footer>
        <p font-size="15" font-weight="bold" margin="0 0 10">{{Title}}</p>
        <table width="${widths.reduce((total, each) => total + each).toFixed(2)}" border-bottom="0.5 solid ${RULE}">
          <style for="cell" padding="${(0.35 * fontSize).toFixed(2)} ${(PADDING * fontSize).toFixed(2)}"/>
          ${tracks.join('')}
          <header>
            ${hasGroups ? `<row background="${BAND}" color="${MUTED}">${groupCells.join('')}</row>` : ''}
            <row background="${BAND}" font-weight="bold" vertical-align="bottom" border-bottom="0.75 solid ${INK}">${cells('H')}</row>
          </header>
          {{TableStart:Rows}}
          <row border-top="0.5 solid ${RULE}">${cells('C')}</row>
          {{TableStart:More}}<row>${cells('C', 'padding-top="0"')}</row>{{TableEnd:More}}
          {{TableEnd:Rows}}
        </table>
      </section>
    </document>`;
  return { xml, fields };
}

/**
 * Gives a function that turns a record's lines into the row that the template reads: cells `C0`, `C1`…, with further
 * lines in `More`.
 */
export function rowShaper(columns: readonly ColumnStats[]): (lines: readonly FlatLine[]) => Row {
  const names = columns.map((_, index) => `C${index}`);
  const cellsOf = (line: FlatLine): Record<string, unknown> => {
    const cells: Record<string, unknown> = {};
    columns.forEach(({ path }, index) => (cells[names[index]!] = line.get(path) ?? ''));
    return cells;
  };
  return ([first, ...rest]) => {
    const shown = rest.filter((line) => columns.some(({ path }) => line.get(path)));
    return Object.assign(cellsOf(first!), { More: shown.map(cellsOf) });
  };
}
