/**
 * Writes a merged document as a spreadsheet. It reads the merge's nodes in place of layout, from which it borrows
 * only track widths and numbering. Start at `SheetBuilder`, which turns the nodes into lines (rows of cells); a
 * `SpreadsheetWriter` turns those into CSV or, in `xlsx/`, a workbook.
 */
import { FanfoldError } from '../../base/diagnostics.js';
import { waiting } from '../../base/pending.js';
import { plainText } from '../../layout/title-numbering.js';
import type { Block, MergedDocument, PageSetup, Repeated, Section, Sequence } from '../../model/nodes.js';
import type { Origin } from '../../model/origin.js';
import { ROOT_STYLE, type Style } from '../../model/style.js';
import { CellTextBuilder } from './cell-text.js';
import { SheetFlow } from './flow.js';
import { ColumnGrid, edgesOf, firstOf, longest, type SheetPlace } from './grid.js';
import { splitHeaderOrFooter } from './header-footer.js';
import { showsOnSheet, unsupported, type SheetLine, type SheetServices, type Steps } from './lines.js';
import { framed } from './looks.js';

/** The heading that names a sheet is among this many blocks, and this deep in boxes. */
const [NAMED_WITHIN, NAMED_DEPTH] = [5, 3];

/** Comes before the lines of each sheet. */
export interface SheetStart {
  readonly name: string | undefined;
  /** The widths of the columns, in points. */
  readonly widths: readonly number[];
  readonly setup: PageSetup;
  readonly direction: Style['direction'];
  readonly header: string;
  readonly footer: string;
}

/** The text of the heading that the blocks start with, if any. May throw a `Pending`. */
function headingIn(blocks: Sequence<Block>, depth = 0): string | undefined {
  for (let index = 0, block; index < NAMED_WITHIN && (block = blocks.at(index)); index++) {
    if (block.kind === 'table') return undefined;
    const found =
      block.kind === 'paragraph' && block.title?.label === ''
        ? block.title.bookmark || plainText(block.content)
        : block.kind === 'box' && depth < NAMED_DEPTH && headingIn(block.children, depth + 1);
    if (found) return found;
  }
  return undefined;
}

/** Turns a document into sheets of lines: one for each section, unless that goes on from the one before. */
export class SheetBuilder {
  private readonly cellText: CellTextBuilder;
  /** The latest section of imported PDF pages, for the error if there is nothing else. */
  private inserted: Origin | undefined;
  private current:
    { readonly section: Section; readonly start: SheetStart; readonly flow: SheetFlow } | undefined;

  /** `stacked` is for CSV: blocks go one below the other, and page headers and footers are left out. */
  constructor(
    private readonly document: MergedDocument,
    private readonly services: SheetServices,
    private readonly stacked: boolean,
  ) {
    this.cellText = new CellTextBuilder(services);
  }

  *run(): Steps<SheetStart | SheetLine> {
    const { parts } = this.document;
    for (let index = 0; ; index++) {
      const part = yield* waiting(() => parts.at(index));
      if (!part) break;
      parts.release?.(index);
      if (part.kind === 'section') yield* this.section(part);
      else {
        if (part.restarts) this.cellText.startRecord();
        part.reached?.();
      }
    }
    if (!this.current && this.inserted) {
      const message = 'The template has only the pages of a PDF file, which a spreadsheet cannot hold.';
      throw new FanfoldError('invalid-structure', message, { location: this.inserted.location });
    }
  }

  private *section(section: Section): Steps<SheetStart | SheetLine> {
    const { setup, importedPdf, sheetName } = section;
    if (importedPdf?.kind === 'pages') {
      this.inserted = importedPdf;
      return this.services.warn(unsupported('The pages of a PDF file are left out of a sheet.', importedPdf));
    }
    if (importedPdf) this.services.warn(unsupported('Stationery is left out of a sheet.', importedPdf));
    const extent = { left: 0, width: setup.width - setup.margin.left - setup.margin.right };
    const style = section.declared.resolve(section.inherits.resolve(ROOT_STYLE, extent.width), extent.width);
    const before = this.current;
    const goesOn =
      before &&
      (sheetName === undefined ? section.start === 'continuous' : sheetName === before.section.sheetName);
    const isShared = sheetName !== undefined || section.start === 'continuous';
    const [header, footer] = yield* waiting(() =>
      [section.headers, section.footers].map((all) =>
        splitHeaderOrFooter(this.stacked ? [] : all, style, this.cellText, isShared),
      ),
    );
    let [above, below] = [header!.parts, footer!.parts];
    const areas = yield* waiting(() => this.areasOf(section));
    if (goesOn) {
      before.flow.separate();
      if (header!.printed !== before.start.header) above = section.headers.filter(showsOnSheet);
      if (footer!.printed !== before.start.footer) below = section.footers.filter(showsOnSheet);
    } else {
      this.cellText.startSection();
      // Parts for the last page are not measured, since merging them may need all the data.
      const parts = [section, ...above, ...areas, ...below].filter(
        (part) => !('on' in part) || part.on !== 'last',
      );
      const edges = this.stacked
        ? []
        : yield* waiting(() => longest(parts.map(({ children }) => edgesOf(children, style, extent))));
      const start: SheetStart = {
        name:
          sheetName ?? (yield* waiting(() => headingIn(section.children))) ?? section.record?.describe()?.key,
        widths: edges.slice(1).map((edge, index) => edge - edges[index]!),
        setup,
        direction: style.direction,
        header: header!.printed,
        footer: footer!.printed,
      };
      this.current = {
        section,
        start,
        flow: new SheetFlow(this.cellText, this.stacked ? undefined : new ColumnGrid(edges)),
      };
      yield start;
    }
    const { flow } = this.current!;
    const place: SheetPlace = { ...extent, from: 0, to: flow.grid?.to ?? 1, counters: [], isShared: false };
    function* repeatedLines(parts: readonly Repeated<Block>[]): Steps<SheetLine> {
      for (const { children, declared } of parts) {
        flow.separate();
        yield* flow.blocks(children, declared.resolve(style, extent.width), place);
        flow.separate();
      }
    }
    function* lines(): Steps<SheetLine> {
      yield* repeatedLines([...above, ...areas]);
      yield* flow.blocks(section.children, style, place);
      yield* repeatedLines(below);
    }
    yield* style.background && flow.grid ? framed(lines(), style, place, section) : lines();
  }

  /** An area has no fixed place in a sheet, so it goes above the body. May throw a `Pending`. */
  private areasOf({ areas }: Section): Repeated<Block>[] {
    const shown = areas.filter((area) => showsOnSheet(area) && firstOf(area.children, 1).length > 0);
    for (const area of shown.filter(({ layer }) => layer === 'background'))
      this.services.warn(unsupported('An area in the background is left out of a sheet.', area));
    return shown.filter(({ layer }) => layer !== 'background');
  }
}
