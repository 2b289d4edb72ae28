/** Writes one worksheet: its columns, its rows, and then its filter, links and print settings. */
import type { PageSetup } from '../../../model/nodes.js';
import { PAPER_SIZES } from '../../../model/units.js';
import { LOOK_AHEAD } from '../grid.js';
import type { SheetStart } from '../index.js';
import type { SheetLine, SheetServices, SourceTable } from '../lines.js';
import { SheetDrawing, type WorkbookMedia } from './drawing.js';
import type { XlsxPackage } from './package.js';
import { planOf, type SheetPlan } from './plan.js';
import { RowWriter } from './rows.js';
import type { ScratchStore, XmlSpool } from './spool.js';
import type { XlsxStyles } from './styles.js';
import {
  columnName,
  DECLARATION,
  escapeText,
  MAIN,
  relationship,
  RELATIONSHIPS,
  RELATIONSHIPS_START,
} from './xml.js';

/** Widths are counted in digits of the workbook's first font, which are 7 pixels wide. */
const POINTS_PER_DIGIT = 5.25;
const PAPER_NUMBERS = { Letter: 1, Tabloid: 3, Legal: 5, Executive: 7, A3: 8, A4: 9, A5: 11 } as const;

/** What the sheets of a workbook share. */
export interface WorkbookParts {
  readonly file: XlsxPackage;
  readonly styles: XlsxStyles;
  readonly media: WorkbookMedia;
  readonly store: ScratchStore;
  readonly warn: SheetServices['warn'];
}

/** What the workbook has to say about a sheet. */
export interface SheetListing {
  readonly hasDrawing: boolean;
  /** Absolute ranges: what its filter covers, and the rows that every printed page repeats. */
  readonly filter: string | undefined;
  readonly titles: string | undefined;
}

/** The sheet prints one page wide, on the paper size of the template. */
function printSetup({ width, height, margin }: PageSetup): string {
  const [short, long] = [Math.min(width, height), Math.max(width, height)];
  const paper = Object.entries(PAPER_NUMBERS).find(([name]) => {
    const size = PAPER_SIZES[name as keyof typeof PAPER_NUMBERS];
    return Math.abs(size.width - short) + Math.abs(size.height - long) < 2;
  });
  const inches = (points: number, least: number): string =>
    Math.min(1.5, Math.max(least, points / 72)).toFixed(2);
  return (
    `<pageMargins left="${inches(margin.left, 0.3)}" right="${inches(margin.right, 0.3)}" top="${inches(margin.top, 0.7)}"` +
    ` bottom="${inches(margin.bottom, 0.7)}" header="0.3" footer="0.3"/>` +
    `<pageSetup${paper ? ` paperSize="${paper[1]}"` : ''} fitToHeight="0" orientation="${width > height ? 'landscape' : 'portrait'}"/>`
  );
}

/** One sheet. Its first lines wait until they have decided its columns. */
export class Worksheet {
  count = 0;
  private early: SheetLine[] = [];
  private begun: { readonly plan: SheetPlan; readonly rows: RowWriter } | undefined;
  private readonly drawing: SheetDrawing;
  private table: SourceTable | undefined;
  /** The sheet holds more than one table, so it gets no filter and no repeated header. */
  private hasOthers = false;
  /** The row with the names of the columns, and the last with a cell in each. */
  private readonly filter = { top: 0, bottom: 0, from: 0, to: 0 };

  constructor(
    private readonly number: number,
    readonly start: SheetStart,
    private readonly shared: WorkbookParts,
  ) {
    this.drawing = new SheetDrawing(shared.media, shared.store);
  }

  add(line: SheetLine): void {
    this.count++;
    this.noteTable(line);
    if (this.begun) this.shared.file.write(this.begun.rows.xmlOf(line));
    else if (this.early.push(line) === LOOK_AHEAD) this.begin();
  }

  *finish(): Generator<void, SheetListing> {
    const { file } = this.shared;
    const { plan, rows } = this.begun ?? this.begin();
    const { setup, header, footer } = this.start;
    const { number, drawing } = this;
    function* list(name: string, spool: XmlSpool): Generator<void> {
      if (spool.count === 0) return;
      file.write(`<${name}>`);
      for (const piece of spool.read()) yield file.write(piece);
      file.write(`</${name}>`);
    }
    rows.endMerges();
    const { top, bottom, from, to } = this.filter;
    const filters = plan.header && top > 0 && !this.hasOthers && !rows.hasTallMerges;
    const filter = filters
      ? `$${columnName(from)}$${top}:$${columnName(to - 1)}$${Math.max(top, bottom)}`
      : undefined;
    file.write(`</sheetData>${filter ? `<autoFilter ref="${filter.replaceAll('$', '')}"/>` : ''}`);
    yield* list('mergeCells', rows.merges);
    yield* list('hyperlinks', rows.links);
    const headerFooter =
      (header && `<oddHeader>${escapeText(header)}</oddHeader>`) +
      (footer && `<oddFooter>${escapeText(footer)}</oddFooter>`);
    file.write(
      `${printSetup(setup)}${headerFooter && `<headerFooter>${headerFooter}</headerFooter>`}` +
        // Codes such as 007 are text on purpose, so Excel's warning about numbers stored as text is turned off.
        '<ignoredErrors><ignoredError sqref="A1:XFD1048576" numberStoredAsText="1"/></ignoredErrors>' +
        `${drawing.isEmpty ? '' : '<drawing r:id="drawing"/>'}</worksheet>`,
    );
    file.close();
    if (!drawing.isEmpty || rows.targets.count > 0) {
      file.open(`xl/worksheets/_rels/sheet${number}.xml.rels`);
      file.write(
        RELATIONSHIPS_START +
          (drawing.isEmpty ? '' : relationship('drawing', 'drawing', `../drawings/drawing${number}.xml`)),
      );
      for (const piece of rows.targets.read()) yield file.write(piece);
      file.write('</Relationships>');
      file.close();
    }
    if (!drawing.isEmpty) yield* drawing.write(file, number);
    const titles = plan.header && !this.hasOthers ? `$${plan.header[0]}:$${plan.header[1]}` : undefined;
    return { hasDrawing: !drawing.isEmpty, filter, titles };
  }

  /** Totals under a table span its columns or stand in its footer, and so stay out of the filter. */
  private noteTable({ table, part, slots }: SheetLine): void {
    if (!table) return;
    this.hasOthers ||= table !== (this.table ??= table);
    if (part === 'footer' || slots.length !== table.columns || slots.length === 0) return;
    if (part === 'body') this.filter.bottom = this.count;
    else Object.assign(this.filter, { top: this.count, from: slots[0]!.from, to: slots.at(-1)!.to });
  }

  private begin(): { readonly plan: SheetPlan; readonly rows: RowWriter } {
    const { file, styles, store, warn } = this.shared;
    const plan = planOf(this.early, this.start.widths);
    const frozen = plan.header?.[1];
    const pane = frozen
      ? `<pane ySplit="${frozen}" topLeftCell="A${frozen + 1}" activePane="bottomLeft" state="frozen"/>`
      : '';
    const view =
      (plan.header ? '' : ' showGridLines="0"') +
      (this.start.direction === 'rtl' ? ' rightToLeft="1"' : '') +
      (this.number === 1 ? ' tabSelected="1"' : '');
    const columns = plan.widths.map(
      (width, index) =>
        `<col min="${index + 1}" max="${index + 1}" width="${(width / POINTS_PER_DIGIT).toFixed(2)}" customWidth="1"/>`,
    );
    file.open(`xl/worksheets/sheet${this.number}.xml`);
    file.write(
      `${DECLARATION}<worksheet xmlns="${MAIN}" xmlns:r="${RELATIONSHIPS}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>` +
        `<sheetViews><sheetView${view} workbookViewId="0">${pane}</sheetView></sheetViews>` +
        `<sheetFormatPr defaultRowHeight="15"/><cols>${columns.join('')}</cols><sheetData>`,
    );
    const rows = new RowWriter(plan, styles, this.drawing, store, warn);
    for (const line of this.early.splice(0)) file.write(rows.xmlOf(line));
    return (this.begun = { plan, rows });
  }
}
