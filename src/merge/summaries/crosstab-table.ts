/** Builds the table of a `<crosstab>`: its headings, a row for each group, and the totals. */

import { FanfoldError } from '../../base/diagnostics.js';
import { ANONYMOUS, Declarations } from '../../model/cascade.js';
import { TRANSPARENT, type Color } from '../../model/color.js';
import type { Cell, PageFilter, Paragraph, Repeated, Row, Sequence, Table } from '../../model/nodes.js';
import type { Origin } from '../../model/origin.js';
import type { Length } from '../../model/units.js';
import type { Field, TemplateElement } from '../../template/syntax.js';
import { compileLoneField } from '../elements/merged-values.js';
import { located } from '../expressions/index.js';
import { LazySequence, Producer, type Entry } from '../regions/lazy-sequence.js';
import type { Scope } from '../scope.js';
import { CrosstabStyles, type CrosstabPart } from './crosstab-styles.js';
import { cellTexts, type Share } from './crosstab-values.js';
import { allGroups, pathTo } from './order.js';
import { summarize, type Axis, type Group, type Summary, type SummarySpec } from './summary.js';

const MOST_CELLS = 200_000;
const MOST_COLUMNS = 1000;
/** More rows than this are built as layout asks for them. */
const BUILT_AT_ONCE = 100;

/** The attributes of a crosstab that say how it is shown. */
export interface CrosstabOptions {
  readonly share: Share | undefined;
  readonly format: string | undefined;
  readonly showTotalRow: boolean;
  readonly showTotalColumn: boolean;
  readonly showSubtotals: boolean;
  readonly totalLabel: string;
  readonly rowsLabel: string | undefined;
  readonly blankLabel: string;
  readonly missingText: string;
  readonly emptyText: string;
  readonly keyWidth: Length | 'auto';
  readonly valueWidth: Length | 'auto';
  readonly stripe: Color[] | undefined;
}

type TableContent = Pick<Table, 'columns' | 'headers' | 'footers' | 'rows' | 'stripes' | 'spacing'>;

function checkSize(rows: number, columns: number): void {
  if (columns <= MOST_COLUMNS && rows * columns <= MOST_CELLS) return;
  const [most, hint] =
    columns > MOST_COLUMNS
      ? [`${MOST_COLUMNS} columns`, 'Swap rows and columns, or group']
      : [`${MOST_CELLS} cells`, 'Group'];
  throw new FanfoldError(
    'limit',
    `A crosstab can have ${most}, and this one has reached ${rows} rows by ${columns} columns.`,
    { hint: `${hint} by something coarser, as in columns='{{date Day "yyyy"}}', or add a where.` },
  );
}

/** Whether the groups at this depth of an axis get a row or column. */
function isShown(depth: number, axis: Axis, showTotal: boolean, showSubtotals: boolean): boolean {
  return depth === axis.length || (depth === 0 ? showTotal : showSubtotals);
}

/** Builds the rows for one group at a time. */
class GroupRows extends Producer<Row> {
  private index = 0;

  constructor(
    private readonly count: number,
    private readonly rowsAt: (index: number) => Row[],
  ) {
    super();
  }

  next(out: Entry<Row>[]): boolean {
    out.push(...this.rowsAt(this.index));
    return ++this.index < this.count;
  }
}

class CrosstabBuilder {
  private readonly origin: Origin;
  private readonly styles: CrosstabStyles;
  private readonly textOf: ReturnType<typeof cellTexts>;
  /** Values are printed as if by this field, so that they stay on one line and are numbers in a spreadsheet. */
  private readonly valueField: Field;
  private readonly columns: readonly Group[];
  /** The groups that have a row in the body. */
  private readonly groups: readonly Group[];

  constructor(
    element: TemplateElement,
    private readonly summary: Summary,
    private readonly options: CrosstabOptions,
    private readonly scope: Scope,
  ) {
    const { location } = element;
    const { rows, columns } = summary.spec;
    const { showTotalColumn, showSubtotals } = options;
    this.origin = { location, record: scope.handle };
    this.styles = CrosstabStyles.of(element);
    this.textOf = cellTexts(summary, options, scope);
    const expression = { kind: 'call', name: 'number', args: [], options: new Map(), location } as const;
    this.valueField = { kind: 'field', expression, location };
    this.columns = allGroups('columns', summary, scope.formats).filter(({ depth }) =>
      isShown(depth, columns, showTotalColumn, showSubtotals),
    );
    this.groups = allGroups('rows', summary, scope.formats).filter(({ depth }) =>
      isShown(depth, rows, false, showSubtotals),
    );
  }

  build(): TableContent {
    const { keyWidth, valueWidth, stripe, showTotalRow, totalLabel } = this.options;
    const valueColumn = new Declarations({ width: valueWidth });
    const hasTotal = showTotalRow && this.groups.length > 0;
    const totalRow = (): Row =>
      this.row([
        this.cell(['key', 'total'], totalLabel),
        ...this.valueCells(this.summary.allRows, ['total']),
      ]);
    return {
      columns: [new Declarations({ width: keyWidth }), ...this.columns.map(() => valueColumn)],
      headers: [this.repeated('all', this.headerRows())],
      footers: hasTotal ? [this.repeated('last', [totalRow()])] : [],
      rows: this.body(),
      stripes: stripe?.length === 1 ? [TRANSPARENT, ...stripe] : stripe,
      spacing: undefined,
    };
  }

  /** A row for each level of columns. A heading spans the columns inside its group, and a total the levels below. */
  private headerRows(): Row[] {
    const { rows, columns, values } = this.summary.spec;
    const { rowsLabel, totalLabel } = this.options;
    const levels = this.groups.length > 0 ? Math.max(columns.length, 1) : 1;
    const corner = rowsLabel ?? rows.flatMap(({ name }) => name || []).join(' / ');
    const cells = Array.from({ length: levels }, (): Cell[] => []);
    cells[0]!.push({ ...this.cell(['header'], corner), rowspan: levels });
    let previous: Group[] = [];
    for (const column of this.columns) {
      const path = pathTo(column);
      path.forEach((group, level) => {
        const row = cells[level]!;
        if (group === previous[level]) row.push({ ...row.at(-1)!, colspan: row.pop()!.colspan + 1 });
        else
          row.push(
            this.keyCell(['header', level + 1 < levels ? 'over-columns' : 'over-values'], group, columns),
          );
      });
      if (path.length < levels) {
        const label = (columns.length === 0 && values[0]!.name) || totalLabel;
        cells[path.length]!.push({
          ...this.cell(['header', 'over-values'], label),
          rowspan: levels - path.length,
        });
      }
      previous = path;
    }
    return cells.map((row) => this.row(row));
  }

  private body(): Sequence<Row> {
    const { groups, scope } = this;
    if (groups.length === 0)
      return [
        this.row([{ ...this.cell(['message'], this.options.emptyText), colspan: this.columns.length + 1 }]),
      ];
    if (groups.length <= BUILT_AT_ONCE) return groups.flatMap((_, index) => this.rowsAt(index));
    const rowsAt = (index: number): Row[] =>
      located(() => this.rowsAt(index), this.summary.spec.location)(scope);
    return new LazySequence<Row>([new GroupRows(groups.length, rowsAt)]);
  }

  /** The row of a group, after the sub-header of the groups around it if it is the first in them. */
  private rowsAt(index: number): Row[] {
    const { rows: axis } = this.summary.spec;
    const group = this.groups[index]!;
    const parent = group.parent!;
    // A subtotal never starts a page.
    const keepsWithNext = (this.groups[index + 1]?.depth ?? axis.length) < axis.length;
    if (group.depth < axis.length) {
      const label = this.cell(['key', 'subtotal'], `${this.options.totalLabel} ${this.labelOf(group)}`);
      return [this.row([label, ...this.valueCells(group, ['subtotal'])], keepsWithNext, group)];
    }
    const key = this.keyCell(axis.length > 1 ? ['key', 'indented'] : ['key'], group, axis);
    const row = this.row([key, ...this.valueCells(group, [])], keepsWithNext, parent);
    return axis.length > 1 && parent.sorted![0] === group ? [this.subHeader(parent), row] : [row];
  }

  /** It names all the outer levels, since only one sub-header is repeated on the next page. */
  private subHeader(group: Group): Row {
    const label = pathTo(group)
      .map((each) => this.labelOf(each))
      .join(' / ');
    const cell = { ...this.cell(['group'], label), colspan: this.columns.length + 1 };
    return { ...this.row([cell], true, group), repeat: true, heads: (next) => next.region === group };
  }

  private valueCells(row: Group, ofRow: readonly CrosstabPart[]): Cell[] {
    const levels = this.summary.spec.columns.length;
    return this.columns.map((column) => {
      const ofColumn: CrosstabPart[] =
        column.depth === levels ? [] : [column.depth === 0 ? 'total-column' : 'subtotal'];
      const parts: CrosstabPart[] = ['value', ...ofColumn, ...ofRow];
      const text = this.textOf(row, column);
      return text === undefined
        ? this.cell(parts, this.options.missingText)
        : this.cell(parts, text, { field: this.valueField, value: text });
    });
  }

  private labelOf({ label }: Group): string {
    return label || this.options.blankLabel;
  }

  private keyCell(parts: readonly CrosstabPart[], group: Group, axis: Axis): Cell {
    const { field } = axis[group.depth - 1]!;
    return this.cell(
      parts,
      this.labelOf(group),
      field && group.label ? { field, value: group.key } : undefined,
    );
  }

  /** `from` is the field and the value that the text stands for, which give a spreadsheet's cell its type. */
  private cell(parts: readonly CrosstabPart[], text: string, from?: { field: Field; value: unknown }): Cell {
    const { origin, scope } = this;
    let paragraph: Paragraph = {
      kind: 'paragraph',
      ...origin,
      declared: ANONYMOUS,
      id: undefined,
      content: from ? compileLoneField(from.field)(text, scope) : [text],
      title: undefined,
    };
    const { cellValues } = scope.run.binding;
    if (cellValues && from) {
      cellValues.value = from.value;
      paragraph = cellValues.printed(from.field, text, scope).into(paragraph);
    }
    const [declared, children] = [this.styles.cell(parts), text.trim() === '' ? [] : [paragraph]];
    return { kind: 'cell', ...origin, declared, id: undefined, colspan: 1, rowspan: 1, children };
  }

  /** `region` is the group under whose sub-header the row belongs. */
  private row(cells: readonly Cell[], keepsWithNext = false, region?: Group): Row {
    const declared = keepsWithNext ? this.styles.rowKeptWithNext : this.styles.row;
    return {
      kind: 'row',
      ...this.origin,
      declared,
      id: undefined,
      cells,
      repeat: false,
      region,
      tallies: undefined,
    };
  }

  private repeated(on: PageFilter, children: readonly Row[]): Repeated<Row> {
    return { ...this.origin, declared: ANONYMOUS, id: undefined, on, children };
  }
}

/** Reads the rows, and gives the content of the table. May throw a `Pending`. */
export function crosstabTable(
  element: TemplateElement,
  spec: SummarySpec,
  options: CrosstabOptions,
  scope: Scope,
): TableContent {
  const { share, showTotalRow, showTotalColumn, showSubtotals } = options;
  // A share needs its total, even where that is not printed.
  const shows = (row: number, column: number): boolean =>
    isShown(row, spec.rows, showTotalRow || share === 'column' || share === 'total', showSubtotals) &&
    isShown(column, spec.columns, showTotalColumn || share === 'row' || share === 'total', showSubtotals);
  return new CrosstabBuilder(element, summarize(spec, { shows, checkSize }, scope), options, scope).build();
}
