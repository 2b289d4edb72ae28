/** Writes one table of a document as CSV. */
import { csvField, escapeFormula } from '../../base/csv.js';
import { describePlace, FanfoldError } from '../../base/diagnostics.js';
import { LOOK_AHEAD } from './grid.js';
import { textOf, unsupported, type SheetLine, type SheetServices, type SourceTable } from './lines.js';
import type { SpreadsheetWriter } from './writer.js';

/** Without it, Excel takes UTF-8 for the system's code page. */
const BYTE_ORDER_MARK = '\ufeff';
const CHUNK = 65_536;

const isSame = (one: SourceTable, other: SourceTable): boolean =>
  one === other ||
  (one.columns === other.columns && describePlace(one.location) === describePlace(other.location));

/** Writes the rows of one table of the template, from every record that prints it, as they are printed. */
export class CsvWriter implements SpreadsheetWriter {
  sheets = 0;
  private text = BYTE_ORDER_MARK;
  /** The lines that wait until the table is chosen. */
  private early: SheetLine[] = [];
  private table: SourceTable | undefined;
  private readonly headers = new Set<string>();
  /** The chosen table as the first record printed it. Later records do not repeat its header rows. */
  private first: SourceTable | undefined;
  private hasWarned = false;

  constructor(private readonly warn: SheetServices['warn']) {}

  get isFull(): boolean {
    return this.text.length >= CHUNK;
  }

  take(): Uint8Array {
    const chunk = new TextEncoder().encode(this.text);
    this.text = '';
    return chunk;
  }

  startSheet(): undefined {
    this.sheets = 1;
  }

  /** The table is the first with a header, if one comes soon. Tables without one often only lay out an address. */
  add(line: SheetLine): undefined {
    if (this.table) this.write(line);
    else if (!line.table) this.leaveOut(line);
    else if (this.early.push(line) === LOOK_AHEAD || line.part === 'header') this.choose(line.table);
  }

  finish(): undefined {
    const table = this.table ?? this.early[0]?.table;
    if (!table)
      throw new FanfoldError(
        'invalid-structure',
        'A CSV file holds the rows of a table, and the document has none.',
      );
    this.choose(table);
  }

  close(): void {}

  private choose(table: SourceTable): void {
    this.table = table;
    for (const line of this.early.splice(0)) this.write(line);
  }

  private write(line: SheetLine): void {
    const { table, slots, part } = line;
    if (!table || !isSame(table, this.table!)) return this.leaveOut(line);
    const fields = slots.map(
      ({ content, from, to }) => csvField(escapeFormula(textOf(content))) + ','.repeat(to - from - 1),
    );
    // An empty line would be no record at all.
    const text = `${fields.join(',') || '""'}\r\n`;
    this.first ??= table;
    if (part === 'header' && table === this.first) this.headers.add(text);
    else if (part === 'header' && this.headers.has(text)) return;
    this.text += text;
  }

  private leaveOut({ slots }: SheetLine): void {
    const slot = slots.find(({ content }) => textOf(content) !== '');
    if (!slot || this.hasWarned) return;
    this.hasWarned = true;
    const message =
      'A CSV file holds one table, so this and whatever else stands outside that table is left out.';
    this.warn(unsupported(message, slot.origin, 'An .xlsx file holds all of it.'));
  }
}
