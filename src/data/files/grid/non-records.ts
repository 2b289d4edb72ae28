/** Applies the settings `totals`, `balances` and `notes` to the rows that look like one of those. */

import { FanfoldError } from '../../../base/diagnostics.js';
import { settingPhrase } from '../../settings.js';
import { columnKinds, firstTableOf, textOf } from './cells.js';
import { headerPhrase } from './header.js';
import { labelOf } from './labels.js';
import { NoteFinder, type NoteVerdict } from './notes.js';
import { TotalFinder } from './totals.js';
import { placeOf, type ColumnNames, type GridRow, type GridSource } from './types.js';

type Kind = NonNullable<NoteVerdict> | 'total' | 'declared-total' | 'balance';

/** The setting that rules each kind of row, and what a warning calls it. A kind that is certain has no name. */
const KINDS: Readonly<Record<Kind, readonly [setting: 'totals' | 'balances' | 'notes', what?: string]>> = {
  total: ['totals', 'a total'],
  'declared-total': ['totals'],
  balance: ['balances', 'an opening or closing balance'],
  note: ['notes', 'a note'],
  section: ['notes', 'the heading of a section'],
  heading: ['notes', 'units or more column names'],
  table: ['notes', 'the header of another table'],
  footer: ['notes'],
  'repeated-header': ['notes'],
};
const MOST_WARNINGS = 20;
/** So many rows tell what each column holds. */
const SAMPLE_ROWS = 60;

/** Leaves out, or warns of, the rows of a table that are not records. */
export class NonRecordFilter {
  private readonly totals: TotalFinder;
  private readonly notes: NoteFinder;
  /** The number of columns up to the last that has a name. */
  private readonly named: number;
  /** A row that is a total if the table ends with it. */
  private held: GridRow | undefined;
  private warnings = 0;
  private recordsHaveGaps = false;

  constructor(
    private readonly grid: GridSource,
    private readonly header: readonly GridRow[],
    names: ColumnNames,
    body: readonly GridRow[],
  ) {
    const sample = firstTableOf(body.slice(0, SAMPLE_ROWS));
    const kinds = columnKinds(sample);
    this.totals = new TotalFinder(names, kinds, sample);
    this.notes = new NoteFinder(grid, header, names, kinds, sample);
    this.named = names.findLastIndex((name) => name !== undefined) + 1;
  }

  /** The rows of a chunk that are to be read as records. */
  filter(rows: readonly GridRow[]): GridRow[] {
    const kept: GridRow[] = [];
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index]!;
      const total = this.totals.judge(rows, index);
      const note = this.notes.judge(row);
      if (this.held) this.release(row.afterGap === true || note !== undefined, kept);
      if (row.role === 'totals') this.take(row, 'declared-total', kept);
      else if (total === 'total-if-last' && !note) this.held = row;
      else this.take(row, total === 'total' || total === 'balance' ? total : note, kept);
    }
    return kept;
  }

  /** The row that was held back, if it is to be read. */
  finish(): GridRow[] {
    const kept: GridRow[] = [];
    if (this.held) this.release(true, kept);
    return kept;
  }

  private release(isLast: boolean, kept: GridRow[]): void {
    this.take(this.held!, isLast ? 'total' : undefined, kept);
    this.held = undefined;
  }

  /** Adds a row to `kept`, or leaves it out, as its kind's setting says. A record has no kind. */
  private take(row: GridRow, kind: Kind | undefined, kept: GridRow[]): void {
    if (kind === undefined) {
      if (row.afterGap) this.recordsHaveGaps = true;
      this.totals.addRecord(row);
      kept.push(row);
      return;
    }
    this.totals.addBreak(kind === 'total');
    const [setting, what] = KINDS[kind];
    const { settings, delimiter, context } = this.grid;
    const rule = settings[setting] ?? 'warn';
    // Without its header, the rows of another table would pass for records of this one.
    if (rule === 'skip' ? kind !== 'table' : rule === 'warn' && what === undefined) return;
    kept.push(row);
    if (rule === 'keep') {
      if (delimiter !== undefined) while (row.cells.length < this.named) row.cells.push('');
      return;
    }
    const details = { location: placeOf(this.grid, row), hint: this.hintFor(row, kind) };
    const isShort = delimiter !== undefined && settings.shortRows !== 'pad' && row.cells.length < this.named;
    const isLong = delimiter !== undefined && kind === 'table' && row.cells.length > this.named;
    if (isShort || isLong) {
      const count = row.cells.length;
      const message = `This row has ${count} field${count === 1 ? '' : 's'} for ${this.named} columns, and looks like ${what}.`;
      row.problems = [new FanfoldError('invalid-data', message, details)];
    } else if (this.warnings++ < MOST_WARNINGS) {
      const message = `Row ${row.line} looks like ${what}, but is read as a record.`;
      context.warn({ code: 'data', message, ...details });
    }
  }

  private hintFor(row: GridRow, kind: Kind): string {
    const [setting] = KINDS[kind];
    const keep = `If it is a record, pass ${settingPhrase(setting, 'keep')}.`;
    if (kind === 'table') {
      const end =
        this.notes.afterGap && !this.recordsHaveGaps
          ? settingPhrase('end-at', 'blank')
          : settingPhrase('skip-rows', `${row.line}-`);
      return `To read the table above it, pass ${end}. To read the one below, pass ${headerPhrase(this.grid, row, this.header)}. ${keep}`;
    }
    const skip = `To leave out such rows, pass ${settingPhrase(setting, 'skip')}.`;
    if (kind === 'balance') {
      // A real record may have such a label too, and `skip` would take it along.
      const label = textOf(row.cells.find((cell) => labelOf(cell) === 'balance'));
      const onlyThis = `To leave out only those with this label, pass ${settingPhrase('skip-text', label)} as well as the following.`;
      return `${skip} ${onlyThis} ${keep}`;
    }
    if (kind !== 'heading' || this.header.length === 0) return `${skip} ${keep}`;
    const depth = settingPhrase('header-depth', String(this.header.length + 1));
    return `${skip} To add it to the names, pass ${depth}. If it is the header, pass ${headerPhrase(this.grid, row, this.header)}. ${keep}`;
  }
}
