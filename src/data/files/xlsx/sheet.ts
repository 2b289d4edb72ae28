import { DateTime } from '../../../model/date-time.js';
import { FanfoldError } from '../../../model/diagnostics.js';
import { MAX_COLUMNS } from '../../limits.js';
import type { Chunks } from '../bytes.js';
import type { GridRow } from '../grid.js';
import type { Reading } from '../text.js';
import { parseXml, type Attributes, type XmlHandler } from '../xml-events.js';
import { damaged } from './archive.js';
import { numberReader, unescapeText } from './cell-values.js';
import type { Sheet, Workbook } from './workbook.js';

const readGeneral = numberReader(undefined, false);

/** `AB12` is in column 27, counting from 0. */
function columnOf(reference: string): number {
  let number = 0;
  for (let at = 0; reference.charCodeAt(at) >= 0x41; at++)
    number = number * 26 + (reference.charCodeAt(at) & 0x1f);
  return number - 1;
}

class SheetHandler implements XmlHandler {
  readonly rows: GridRow[] = [];
  private cells: unknown[] = [];
  private line = 0;
  private column = -1;
  private cell: Attributes | undefined;
  /** Undefined while the cell has shown no value. */
  private stored: string | undefined;
  private hasFormula = false;
  private inValue = false;
  private inPhonetics = false;

  constructor(
    private readonly reading: Reading,
    private readonly workbook: Workbook,
    private readonly file: string,
  ) {}

  open(name: string, attributes: Attributes): void {
    if (name === 'c') {
      this.column = attributes.r ? columnOf(attributes.r) : this.column + 1;
      this.cell = attributes;
      this.stored = undefined;
      this.hasFormula = false;
    } else if (name === 'row') {
      this.line = attributes.r ? Number(attributes.r) : this.line + 1;
      this.cells = [];
      this.column = -1;
    } else if (this.cell) {
      this.inValue = name === 'v' || name === 't';
      if (this.inValue) this.stored ??= '';
      this.hasFormula ||= name === 'f';
      this.inPhonetics ||= name === 'rPh';
    }
  }

  text(text: string): void {
    if (this.inValue && !this.inPhonetics) this.stored += text;
  }

  close(name: string): void {
    this.inValue = false;
    if (name === 'rPh') this.inPhonetics = false;
    else if (name === 'row' && this.cells.length > 0) this.rows.push({ cells: this.cells, line: this.line });
    else if (name === 'c' && this.cell) {
      const value = this.valueOf(this.cell);
      this.cell = undefined;
      if (value === null) return;
      if (!(this.column >= 0 && this.column < MAX_COLUMNS))
        throw damaged(this.file, 'a cell lies outside the sheet');
      while (this.cells.length < this.column) this.cells.push(null);
      this.cells[this.column] = value;
    }
  }

  private valueOf({ t: type = 'n', s: style = '0', r: reference }: Attributes): unknown {
    const { stored, file, line } = this;
    if (this.hasFormula && (stored === undefined || (stored === '' && type !== 'str'))) {
      throw new FanfoldError(
        'invalid-data',
        `The formula in ${reference ?? 'this row'} has no saved result.`,
        {
          location: { file, line },
          hint: 'Open the workbook in Excel or LibreOffice and save it, so that its formulas are worked out.',
        },
      );
    }
    if (stored === undefined || stored === '') return null;
    if (type === 'n') return (this.workbook.numberReaders[Number(style)] ?? readGeneral)(stored);
    if (type === 'b') return stored === '1' || stored === 'true';
    if (type === 'd') return DateTime.parse(stored.replace(/T00:00:00(\.0+)?Z?$|Z$/, '')) ?? stored;
    if (type === 'e') {
      this.reading.context.warn({
        code: 'data',
        message: `A cell holds the error ${stored}, which is read as text.`,
        location: { file, line },
        hint: 'Correct its formula in the workbook.',
      });
    }
    if (type !== 's') return unescapeText(stored);
    const shared = this.workbook.strings[Number(stored)];
    if (shared === undefined) throw damaged(file, `the text of ${reference ?? 'a cell'} is missing`);
    return shared;
  }
}

export const sheetLabel = ({ source }: Reading, sheet: Sheet): string => `${source.file} [${sheet.name}]`;

export async function* sheetRows(reading: Reading, workbook: Workbook, sheet: Sheet): Chunks<GridRow[]> {
  const file = sheetLabel(reading, sheet);
  const handler = new SheetHandler(reading, workbook, file);
  for await (const { rows } of parseXml(workbook.archive.text(sheet.part), file, handler))
    yield rows.splice(0);
}

/** Looks at no value, so that a fault in a sheet that is not used stays harmless. */
export async function hasValues(reading: Reading, workbook: Workbook, sheet: Sheet): Promise<boolean> {
  let found = false;
  const handler = { open: (name: string) => void (found ||= name === 'v' || name === 'is' || name === 'f') };
  const steps = parseXml(workbook.archive.text(sheet.part), sheetLabel(reading, sheet), handler);
  while (!found && !(await steps.next()).done);
  await steps.return();
  return found;
}
