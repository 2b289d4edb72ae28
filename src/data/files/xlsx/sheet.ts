/** Streams the rows of one worksheet, and notes formulas whose saved result is missing or a placeholder. */

import { DateTime } from '../../../base/date-time.js';
import { Decimal } from '../../../base/decimal.js';
import { FanfoldError, type Warning } from '../../../base/diagnostics.js';
import { MAX_COLUMNS } from '../../limits.js';
import { settingPhrase } from '../../settings.js';
import type { Chunks } from '../bytes.js';
import type { GridRow } from '../grid/types.js';
import type { DataFile } from '../text.js';
import { parseXml, type Attributes, type XmlHandler } from '../xml-events.js';
import { damaged } from './archive.js';
import { numberReader, unescapeText } from './cell-values.js';
import { MergeFiller, readMerges } from './merges.js';
import { columnOf, factorColumns, sumsOwnColumn, type CellRange } from './references.js';
import { readTables, type ExcelTable, type Sheet, type Workbook } from './workbook.js';

const readGeneral = numberReader(undefined, false);

const RECALCULATE =
  'Open the workbook in Excel and save it, so that its formulas are worked out. In LibreOffice, choose Data > Calculate > Recalculate Hard first.';

/** What is stored about a sheet apart from its rows. */
export interface SheetLayout {
  readonly merges: readonly CellRange[];
  readonly tables: readonly ExcelTable[];
}

/**
 * Collects rows from the XML events of a worksheet: `<c>` is a cell, `<v>` its value and `<f>` its formula.
 */
class SheetHandler implements XmlHandler {
  private readonly rows: GridRow[] = [];
  private row: GridRow = { cells: [], line: 0 };
  private column = -1;
  private cell: Attributes | undefined;
  /** Undefined while the cell has shown no value. */
  private stored: string | undefined;
  /** Undefined for a cell with no formula. */
  private formula: string | undefined;
  /** The text of `<is>`. Some writers store it in `<v>` as well. */
  private inline: string | undefined;
  private element = '';
  private inPhonetics = false;
  /** The columns in which a formula has a result other than a placeholder. */
  private readonly calculated = new Set<number>();
  private readonly placeholders: { row: GridRow; column: number; reference: string | undefined }[] = [];

  constructor(
    private readonly dataFile: DataFile,
    private readonly workbook: Workbook,
    private readonly file: string,
  ) {}

  open(name: string, attributes: Attributes): void {
    if (name === 'c') {
      this.column = attributes.r ? columnOf(attributes.r) : this.column + 1;
      this.cell = attributes;
      this.stored = this.inline = this.formula = undefined;
    } else if (name === 'row') {
      this.row = { cells: [], line: attributes.r ? Number(attributes.r) : this.row.line + 1 };
      this.column = -1;
    } else if (this.cell) {
      this.element = name;
      if (name === 'v') this.stored ??= '';
      else if (name === 't') this.inline ??= '';
      else if (name === 'f') this.formula = '';
      else if (name === 'rPh') this.inPhonetics = true;
    }
  }

  text(text: string): void {
    if (this.element === 'v') this.stored += text;
    else if (this.element === 'f') this.formula += text;
    else if (this.element === 't' && !this.inPhonetics) this.inline += text;
  }

  close(name: string): void {
    const { row } = this;
    this.element = '';
    if (name === 'rPh') this.inPhonetics = false;
    else if (name === 'row' && row.cells.length > 0) this.rows.push(row);
    else if (name === 'c' && this.cell) {
      const value = this.formula === undefined ? this.valueOf(this.cell) : this.resultOf(this.cell);
      this.cell = undefined;
      if (value === null) return;
      if (!(this.column >= 0 && this.column < MAX_COLUMNS))
        throw damaged(this.file, 'a cell lies outside the sheet');
      while (row.cells.length < this.column) row.cells.push(null);
      row.cells[this.column] = value;
    }
  }

  /** The rows that have been completed since the last call. */
  takeRows(): GridRow[] {
    for (const { row, column, reference } of this.placeholders.splice(0)) {
      if (this.calculated.has(column)) continue;
      this.report(row, {
        code: 'data',
        message: `The formulas in column ${reference?.replace(/\d+/, '') ?? column + 1} were never worked out: the program that wrote the workbook saved a placeholder for each.`,
        location: { file: this.file, line: row.line },
        hint: `${RECALCULATE} If the saved results are right, pass ${settingPhrase('formulas', 'trust')}.`,
      });
    }
    return this.rows.splice(0);
  }

  private report(row: GridRow, problem: FanfoldError | Warning): void {
    if (this.dataFile.settings.formulas !== 'trust') (row.problems ??= []).push(problem);
  }

  private resultOf(cell: Attributes): unknown {
    const { row, column, file } = this;
    const stored = this.inline ?? this.stored;
    const isSum = sumsOwnColumn(this.formula!, column);
    if (isSum) row.role = 'sum';
    if (stored === undefined || (stored === '' && cell.t !== 'str')) {
      const message = `The formula in ${cell.r ?? 'this row'} has no saved result.`;
      const cure = isSum
        ? `To leave out rows of totals, pass ${settingPhrase('totals', 'skip')}.`
        : `To read such cells as empty, pass ${settingPhrase('formulas', 'trust')}.`;
      const details = { location: { file, line: row.line }, hint: `${RECALCULATE} ${cure}` };
      this.report(row, new FanfoldError('invalid-data', message, details));
      // The row must not pass for an empty one, or its error would be dropped with it.
      return row.problems ? `=${this.formula}` : null;
    }
    if (cell.t === 's' || Number(stored) !== 0) this.calculated.add(column);
    else if (this.workbook.needsCalculation || this.cannotBeZero())
      this.placeholders.push({ row, column, reference: cell.r });
    return this.valueOf(cell);
  }

  /** LibreOffice saves placeholders as if they were results, but a product of other numbers is never zero. */
  private cannotBeZero(): boolean {
    const { cells, line } = this.row;
    const isNonZero = (value: unknown): boolean =>
      value instanceof Decimal ? value.sign !== 0 : typeof value === 'number' && value !== 0;
    return factorColumns(this.formula!, line)?.every((column) => isNonZero(cells[column])) ?? false;
  }

  private valueOf({ t: type = 'n', s: style = '0', r: reference }: Attributes): unknown {
    const { stored, inline, file, row } = this;
    if (inline) return unescapeText(inline);
    if (stored === undefined || stored === '') return null;
    if (type === 'n') return (this.workbook.numberReaders[Number(style)] ?? readGeneral)(stored);
    if (type === 'b') return stored === '1' || stored === 'true';
    if (type === 'd') return DateTime.parse(stored.replace(/T00:00:00(\.0+)?Z?$|Z$/, '')) ?? stored;
    if (type === 'e') {
      this.report(row, {
        code: 'data',
        message: `A cell holds the error ${stored}, which is read as text.`,
        location: { file, line: row.line },
        hint: `Correct its formula in the workbook, or accept the text with ${settingPhrase('formulas', 'trust')}.`,
      });
    }
    if (type !== 's') return unescapeText(stored);
    const shared = this.workbook.strings[Number(stored)];
    if (shared === undefined) throw damaged(file, `the text of ${reference ?? 'a cell'} is missing`);
    return shared;
  }
}

export const sheetLabel = ({ source }: DataFile, sheet: Sheet): string => `${source.file} [${sheet.name}]`;

export async function readLayout(dataFile: DataFile, workbook: Workbook, sheet: Sheet): Promise<SheetLayout> {
  return {
    merges: await readMerges(workbook.archive, sheet.part),
    tables: await readTables(workbook, sheet, sheetLabel(dataFile, sheet)),
  };
}

/** Marks the header or totals row of an Excel table. With cells beside the table, the row may be a record too. */
function markRole(row: GridRow, { range, hasHeader, hasTotals }: ExcelTable): void {
  const [isHeader, isTotals] = [hasHeader && row.line === range.top, hasTotals && row.line === range.bottom];
  if (!isHeader && !isTotals) return;
  const isWithin = row.cells.every((cell, at) => cell === null || (at >= range.left && at <= range.right));
  if (isTotals) row.role = isWithin ? 'totals' : 'sum';
  else if (isWithin) row.role = 'header';
}

export async function* sheetRows(
  dataFile: DataFile,
  workbook: Workbook,
  sheet: Sheet,
  { merges, tables }: SheetLayout,
): Chunks<GridRow[]> {
  const file = sheetLabel(dataFile, sheet);
  const handler = new SheetHandler(dataFile, workbook, file);
  const filler = new MergeFiller(merges);
  for await (const parsed of parseXml(workbook.archive.text(sheet.part), file, handler)) {
    const rows = parsed.takeRows();
    for (const row of rows) {
      for (const table of tables) markRole(row, table);
      filler.fill(row);
    }
    yield rows;
  }
}

/** Looks at no value, so that an error in a sheet that is not used stays harmless. */
export async function hasValues(dataFile: DataFile, workbook: Workbook, sheet: Sheet): Promise<boolean> {
  let found = false;
  const handler = { open: (name: string) => void (found ||= name === 'v' || name === 'is' || name === 'f') };
  const steps = parseXml(workbook.archive.text(sheet.part), sheetLabel(dataFile, sheet), handler);
  while (!found && !(await steps.next()).done);
  await steps.return();
  return found;
}
