/** Builds the structure elements of a table: its row groups, rows and cells. */
import type { Tag } from '../../../model/tags.js';
import { StructElement, type OpenElements, type TableBuilder } from './elements.js';

/** A long table has several bodies, so that the list of its rows need not be held. */
const ROWS_IN_A_BODY = 1000;

/** A cell that may still get content, or cover more rows. */
interface OpenCell {
  readonly element: StructElement;
  readonly colspan: number;
  rowspan: number;
  rowsLeft: number;
}

/** The header, body or footer of a table. Every row of it covers every column, as checkers demand. */
class RowGroup {
  private readonly cells: (OpenCell | undefined)[] = [];
  private row: StructElement | undefined;
  private scope: Tag['scope'];
  /** The first column of the row that has no cell yet. */
  private column = 0;

  constructor(
    public element: StructElement,
    private readonly elements: OpenElements,
    private readonly grid: NonNullable<Tag['grid']>,
  ) {}

  get spansOn(): boolean {
    return this.cells.some((cell) => cell && cell.rowsLeft > 0);
  }

  openRow(tag: Tag, scope: Tag['scope']): StructElement {
    if (tag.resumes && this.row) return this.row;
    this.endRow();
    this.cells.forEach((cell, column) => {
      if (cell && cell.rowsLeft-- > 0) cell.rowspan++;
      else this.release(column);
    });
    const row = (this.row = new StructElement('TR', this.element));
    [this.scope, this.column, row.holds] = [tag.scope ?? scope, 0, 1];
    return this.grid.arranges ? row : this.elements.attach(row);
  }

  /** If the column has an open cell, the tag continues that cell, as after a page break. */
  openCell(tag: Tag): StructElement {
    const { column, colspan, rowspan, stated } = tag.cell!;
    const earlier = this.cells[column];
    if (earlier) return earlier.element;
    this.padTo(column);
    const scope = stated ? tag.scope : (this.scope ?? tag.scope);
    const element = this.grid.arranges
      ? new StructElement('Div', this.element.parent, tag.lang)
      : new StructElement(scope ? 'TH' : 'TD', this.row, tag.lang);
    element.holds = 1;
    this.cells[column] = { element, colspan, rowspan: 1, rowsLeft: rowspan - 1 };
    this.column = column + colspan;
    if (!this.grid.arranges)
      element.attributes = `/O/Table${scope ? `/Scope/${scope}` : ''}${colspan > 1 ? `/ColSpan ${colspan}` : ''}`;
    return this.elements.attach(element);
  }

  /** Ends the group's last row and all its cells, also those that would span further. */
  end(): void {
    this.endRow();
    this.cells.forEach((_, column) => this.release(column));
  }

  private endRow(): void {
    if (!this.row) return;
    this.padTo(this.grid.columns);
    this.row.holds = 0;
    this.row = undefined;
  }

  private release(column: number): void {
    const cell = this.cells[column];
    if (!cell) return;
    if (cell.rowspan > 1 && !this.grid.arranges) cell.element.attributes += `/RowSpan ${cell.rowspan}`;
    cell.element.holds = 0;
    this.cells[column] = undefined;
  }

  private padTo(end: number): void {
    while (this.column < end && !this.grid.arranges) {
      const above = this.cells[this.column];
      if (!above) this.elements.attach(new StructElement('TD', this.row));
      this.column += above?.colspan ?? 1;
    }
  }
}

/**
 * Joins the pages of a table into one table (ISO 32000-1, 14.8.4.3.4). A table that is only for layout keeps just its
 * cells.
 */
export class TableStructure implements TableBuilder {
  private readonly groups: Record<'THead' | 'TBody' | 'TFoot', RowGroup>;
  private current: RowGroup;
  private scope: Tag['scope'];

  constructor(
    private readonly table: StructElement,
    elements: OpenElements,
    grid: NonNullable<Tag['grid']>,
  ) {
    const group = (name: string): RowGroup => new RowGroup(this.held(name), elements, grid);
    this.groups = { THead: group('THead'), TBody: group('TBody'), TFoot: group('TFoot') };
    this.current = this.groups.TBody;
  }

  openGroup({ name, scope }: Tag): void {
    [this.current, this.scope] = [this.groups[name as 'THead' | 'TFoot'], scope];
  }

  closeGroup(): void {
    this.current.end();
    [this.current, this.scope] = [this.groups.TBody, undefined];
  }

  openRow(tag: Tag): StructElement {
    const group = this.current;
    const full = group === this.groups.TBody && group.element.kids.length >= ROWS_IN_A_BODY;
    if (full && !tag.resumes && !group.spansOn) {
      group.element.holds = 0;
      group.element = this.held('TBody');
    }
    return group.openRow(tag, this.scope);
  }

  openCell(tag: Tag): StructElement {
    return this.current.openCell(tag);
  }

  end(): void {
    const { table, groups } = this;
    for (const group of Object.values(groups)) {
      group.end();
      group.element.holds = 0;
    }
    const [head, foot] = [groups.THead.element, groups.TFoot.element];
    const bodies = table.kids.filter((id) => id !== head.id && id !== foot.id);
    table.kids = [head.id, ...bodies, foot.id].filter((id) => id !== 0);
    // A table must have a body.
    if (bodies.length === 0) (foot.id ? foot : head).name = 'TBody';
    table.table = undefined;
  }

  private held(name: string): StructElement {
    const element = new StructElement(name, this.table);
    element.holds = 1;
    return element;
  }
}
