/** Converts `<table>` to a table node. */

import type { CssElement } from '../../base/css.js';
import { FanfoldError } from '../../base/diagnostics.js';
import { ANONYMOUS, Declarations } from '../../model/cascade.js';
import type { Block, Cell, Row } from '../../model/nodes.js';
import type { Length } from '../../model/units.js';
import { EXTENT, integerFrom } from '../../model/vocabulary/types.js';
import { inheritedInside, type ConvertChildren, type HtmlConversion, type Inherited } from './conversion.js';
import type { CssDeclaration } from './css-properties.js';
import type { ResolvedStyle } from './styles.js';

const MAX_COLUMNS = 1000;
/** A header with more rows than this would take too much of each page, so it prints once. */
const MOST_REPEATED_ROWS = 3;
const SPAN = integerFrom(0, 1e9);
const AUTO = new Declarations({ width: 'auto' });

const childrenNamed = ({ children }: CssElement, ...names: string[]): CssElement[] =>
  children.filter((child): child is CssElement => typeof child !== 'string' && names.includes(child.name));

const widthIn = (css: readonly CssDeclaration[]): Length | undefined =>
  EXTENT.parse(css.findLast(([name]) => name === 'width')?.[1] ?? '');

/** Unless its `scope` says otherwise, a `<th>` heads its column in a row of headers, and else its row. */
function roleOf(
  { name, attributes: { scope } }: CssElement,
  row: CssElement,
  group: CssElement,
): CssDeclaration[] {
  if (name !== 'th') return [];
  const isEmpty = ({ children }: CssElement): boolean => children.length === 0;
  const headsColumn = scope
    ? scope.startsWith('col')
    : group.name === 'thead' || childrenNamed(row, 'td').every(isEmpty);
  return [['role', headsColumn ? 'columnheader' : 'rowheader']];
}

/** Reads the rows of one table, and meanwhile finds the number and widths of its columns. */
class HtmlTableReader {
  /** By column: the width that its `<col>` or its first cell with one asks for. */
  readonly widths: (Length | undefined)[] = [];
  columns = 0;
  /** By row: the column after its last cell. */
  private readonly ends = new Map<readonly Cell[], number>();

  constructor(
    private readonly table: CssElement,
    private readonly conversion: HtmlConversion,
    private readonly contents: ConvertChildren,
  ) {
    for (const column of childrenNamed(table, 'colgroup').flatMap((group) => childrenNamed(group, 'col'))) {
      const width = widthIn(conversion.cssOf(column));
      for (let count = SPAN.parse(column.attributes.span ?? '') || 1; count > 0; count--)
        if (this.widths.push(width) > MAX_COLUMNS) throw tooWide();
    }
  }

  /** The rows of a `<thead>`, `<tbody>` or `<tfoot>`, which take its styles. No rowspan reaches beyond the group. */
  rowsOf(group: CssElement, inherited: Inherited): Row[] {
    const { conversion } = this;
    const shared = conversion.cssOf(group);
    const rows = childrenNamed(group, 'tr');
    const coveredUntil: number[] = [];
    const built: Row[] = [];
    rows.forEach((row, place) => {
      const { declared, display } = conversion.resolveStyle(row, 'plain', [
        ...shared,
        ...conversion.cssOf(row),
      ]);
      if (display === 'none') return;
      const cells: Cell[] = [];
      let column = 0;
      for (const element of childrenNamed(row, 'td', 'th')) {
        while ((coveredUntil[column] ?? 0) > built.length) column++;
        const cell = this.cellOf(
          element,
          column,
          rows.length - place,
          inheritedInside(declared, inherited),
          roleOf(element, row, group),
        );
        if (!cell) continue;
        // A cell stops short of one that comes down from above, so that neither is printed over.
        let colspan = 1;
        while (colspan < cell.colspan && (coveredUntil[column + colspan] ?? 0) <= built.length) colspan++;
        for (const end = column + colspan; column < end; column++)
          coveredUntil[column] = built.length + cell.rowspan;
        if (column > MAX_COLUMNS) throw tooWide();
        cells.push({ ...cell, colspan });
      }
      // A lone cell with a colspan of 100 only means "all the way across".
      this.columns = Math.max(this.columns, column - (cells.at(-1)?.colspan ?? 1) + 1);
      built.push({ kind: 'row', ...conversion.styled(declared), cells, repeat: false, tallies: undefined });
      this.ends.set(cells, column);
    });
    return built;
  }

  /** Shortens the colspans that reach past the table's last column. Call it when all rows have been read. */
  clipped(rows: readonly Row[]): Row[] {
    return rows.map((row) => {
      const excess = this.ends.get(row.cells)! - this.columns;
      const last = row.cells.at(-1);
      if (excess <= 0 || !last) return row;
      return { ...row, cells: row.cells.with(-1, { ...last, colspan: last.colspan - excess }) };
    });
  }

  private cellOf(
    element: CssElement,
    column: number,
    rowsLeft: number,
    outer: Inherited,
    role: readonly CssDeclaration[],
  ): Cell | undefined {
    const { conversion } = this;
    const { name, attributes, children } = element;
    const css = conversion.cssOf(element, this.table);
    const variant = !conversion.options.ruledTables ? 'plain' : name === 'th' ? 'ruledHeader' : 'ruledCell';
    const { declared, display } = conversion.resolveStyle(element, variant, [...css, ...role]);
    if (display === 'none') return undefined;
    const colspan = Math.min(SPAN.parse(attributes.colspan ?? '') || 1, MAX_COLUMNS - column);
    if (colspan === 1) this.widths[column] ??= widthIn(css);
    return {
      kind: 'cell',
      ...conversion.styled(declared),
      colspan,
      rowspan: Math.min(rowsLeft, (SPAN.parse(attributes.rowspan ?? '') ?? 1) || rowsLeft),
      children: this.contents(children, { ...inheritedInside(declared, outer), inItem: false }),
    };
  }
}

/** As in a browser, widths that leave no room, or that fill a table of a set width, only give proportions. */
function columnsOf(widths: readonly (Length | undefined)[], tableHasWidth: boolean): Declarations[] {
  const percent = widths.reduce((sum, width) => sum + (width?.unit === '%' ? width.value : 0), 0);
  const shared =
    tableHasWidth && widths.every((width) => width?.unit === 'pt') ? 'pt' : percent >= 100 && '%';
  return widths.map((width) =>
    width?.value
      ? new Declarations({ width: width.unit === shared ? { ...width, unit: '*' } : width })
      : AUTO,
  );
}

const tooWide = (): FanfoldError => new FanfoldError('limit', `A table may have ${MAX_COLUMNS} columns.`);

/** A table, after its caption. Its `<thead>` repeats on each page. */
export function tableOf(
  element: CssElement,
  { declared, spacing }: ResolvedStyle,
  outer: Inherited,
  conversion: HtmlConversion,
  contents: ConvertChildren,
): Block[] {
  const inherited = inheritedInside(declared, outer);
  const captions = childrenNamed(element, 'caption').flatMap((caption) => {
    const style = conversion.resolveStyle(caption);
    if (style.display === 'none') return [];
    const children = contents(caption.children, inherited);
    return [
      {
        kind: 'box',
        ...conversion.styled(style.declared),
        layout: 'block',
        gap: undefined,
        children,
      } as const,
    ];
  });
  const reader = new HtmlTableReader(element, conversion, contents);
  const [top, body, foot] = ['thead', 'tbody', 'tfoot'].map((name) =>
    childrenNamed(element, name).flatMap((group) => reader.rowsOf(group, inherited)),
  ) as [Row[], Row[], Row[]];
  if ([...top, ...body, ...foot].every(({ cells }) => cells.length === 0)) return captions;
  const repeats = top.length > 0 && top.length <= MOST_REPEATED_ROWS && body.length > 0;
  const widths = Array.from({ length: reader.columns }, (_, index) => reader.widths[index]);
  const columns = columnsOf(widths, declared.all.width !== 'auto');
  return [
    ...captions,
    {
      kind: 'table',
      ...conversion.styled(declared),
      columns,
      headers: repeats ? [{ ...conversion.styled(ANONYMOUS), on: 'all', children: reader.clipped(top) }] : [],
      footers: [],
      rows: reader.clipped([...(repeats ? [] : top), ...body, ...foot]),
      stripes: undefined,
      spacing: spacing ? [spacing, spacing] : undefined,
    },
  ];
}
