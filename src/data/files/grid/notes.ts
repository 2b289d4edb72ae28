/** Recognises the rows of words that are no records: notes, footers, headings and further headers. */

import {
  filledCells,
  filledCount,
  isEmpty,
  isFigure,
  isWordRow,
  kindOf,
  textOf,
  type CellKind,
} from './cells.js';
import { FIGURE_HEADING, labelOf, NOTE_START } from './labels.js';
import type { ColumnNames, GridRow, GridSource } from './types.js';

/**
 * `footer` and `repeated-header` are certain. `heading` is a row of units or more names right below the
 * header, `section` the heading of a group of records, and `table` the header of another table.
 */
export type NoteVerdict = 'note' | 'section' | 'footer' | 'repeated-header' | 'heading' | 'table' | undefined;

const wordCount = (text: string): number => text.split(/\s+/, 20).length;
/** Files that are joined end to end keep their byte-order marks, which hide the quotes from the tokenizer. */
const nameIn = (cell: unknown): string => textOf(cell).replace(/^"(.*)"$/, '$1');

const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;

/** A rough test, quick enough for every row. */
function seemsFigure(cell: unknown): boolean {
  if (typeof cell !== 'string') return cell != null;
  return cell !== '' && (isDigit(cell.charCodeAt(0)) || isDigit(cell.charCodeAt(cell.length - 1)));
}

/** Text, other than a code such as "SW1A 1AA" that may stand among numbers. */
const isProse = (cell: unknown): boolean =>
  kindOf(cell) === 'text' && !(/^[^([]*\d/.test(textOf(cell)) && wordCount(textOf(cell)) <= 2);

/** The column of a lone cell such as `North`, if a later row has `Total for North` there. */
function findTotalledColumn(sample: readonly GridRow[]): number | undefined {
  for (const [index, row] of sample.entries()) {
    if (filledCount(row) !== 1) continue;
    const column = row.cells.findIndex((cell) => !isEmpty(cell));
    const name = textOf(row.cells[column]);
    const isItsTotal = ({ cells }: GridRow): boolean => {
      const text = textOf(cells[column]);
      return (text.endsWith(` ${name}`) || text.startsWith(`${name} `)) && labelOf(text) === 'ends';
    };
    if (sample.slice(index + 2).some(isItsTotal)) return column;
  }
  return undefined;
}

/**
 * The column that holds section headings, as in `North,,`, if the table starts with one. A record may also
 * have just a name, so either most records leave that column empty, or several such rows stand above complete ones.
 */
function findSectionColumn(sample: readonly GridRow[], figureColumns: readonly number[]): number | undefined {
  const [first] = sample;
  if (!first || filledCount(first) !== 1 || figureColumns.length === 0) return undefined;
  const column = first.cells.findIndex((cell) => !isEmpty(cell));
  const records = sample.filter((row) => filledCount(row) > 1);
  if (records.length < 2 || column >= figureColumns.at(-1)!) return undefined;
  if (records.filter(({ cells }) => isEmpty(cells[column])).length > records.length / 2) return column;
  const headings = sample.filter((row) => filledCount(row) === 1 && kindOf(row.cells[column]) === 'text');
  const areComplete = records.every((row) => filledCount(row) > 2);
  const headsTwo = (row: GridRow): boolean => {
    const at = sample.indexOf(row);
    return [sample[at + 1], sample[at + 2]].every((below) => below && records.includes(below));
  };
  // The sample may end within the last section.
  const full = headings.filter(headsTwo).length;
  return areComplete && full >= 2 && full >= headings.length / 2 ? column : undefined;
}

/** Tells notes, footers and further headers from records, by what stands in the columns of figures. */
export class NoteFinder {
  /** An empty row has come since the last record. */
  afterGap = false;
  private readonly figureColumns: number[];
  private readonly width: number;
  /** A CSV row with fewer fields is no record. */
  private readonly least: number;
  /** In a file that has an empty line after most rows, one means nothing. */
  private readonly gapsMatter: boolean;
  /** The most words that a record has in its first cell. A note has clearly more. */
  private readonly usualWords: number;
  /** A repeated header has this text in this column. */
  private readonly headerCells: (readonly [row: GridRow, column: number, text: string])[];
  private readonly sectionColumn: number | undefined;
  /** No record has come yet below the header. */
  private atTop: boolean;
  private afterNote = false;

  constructor(
    { delimiter, settings }: GridSource,
    header: readonly GridRow[],
    names: ColumnNames,
    private readonly kinds: readonly CellKind[],
    sample: readonly GridRow[],
  ) {
    this.figureColumns = kinds.flatMap((kind, column) => (isFigure(kind) ? [column] : []));
    this.width = names.filter((name) => name !== undefined).length;
    const named = names.findLastIndex((name) => name !== undefined) + 1;
    this.least = delimiter !== undefined && settings.shortRows !== 'pad' ? named : 0;
    const records = sample.filter((row) => filledCells(row).length > 1);
    this.gapsMatter = records.filter((row) => row.afterGap).length <= Math.max(1, records.length / 2);
    this.usualWords = Math.max(0, ...records.map((row) => wordCount(textOf(filledCells(row)[0]))));
    this.sectionColumn =
      this.width > 2
        ? (findTotalledColumn(sample) ?? findSectionColumn(sample, this.figureColumns))
        : undefined;
    this.atTop = header.length > 0;
    this.headerCells = header.flatMap((row) => {
      const column = row.cells.findLastIndex((cell) => !isEmpty(cell));
      return this.width > 1 ? [[row, column, textOf(row.cells[column])] as const] : [];
    });
  }

  judge(row: GridRow): NoteVerdict {
    if (row.afterGap && this.gapsMatter) this.afterGap = true;
    const verdict = this.repeatsHeader(row) ? 'repeated-header' : this.weigh(row);
    if (!verdict) this.afterGap = this.atTop = false;
    this.afterNote = verdict === 'note' || verdict === 'footer';
    return verdict;
  }

  private repeatsHeader({ cells }: GridRow): boolean {
    for (const [header, column, text] of this.headerCells) {
      const cell = cells[column];
      if (typeof cell !== 'string' || cell.length < text.length || !cell.includes(text)) continue;
      const longer = cells.length > header.cells.length ? cells : header.cells;
      if (longer.every((_, at) => nameIn(cells[at]) === nameIn(header.cells[at]))) return true;
    }
    return false;
  }

  /** Settles most rows: those with a figure, and more cells than a note has. */
  private isUsual({ cells }: GridRow): boolean {
    const { figureColumns } = this;
    if (figureColumns.length > 0 && !figureColumns.some((column) => seemsFigure(cells[column]))) return false;
    let wanted = Math.min(this.width, 3);
    for (const cell of cells) if (!isEmpty(cell) && --wanted === 0) return true;
    return false;
  }

  /** Tries the rules in turn. "Misplaced" cells hold words in a column of figures. */
  private weigh(row: GridRow): NoteVerdict {
    const { cells } = row;
    if (row.role === 'header') return 'table';
    const isShort = cells.length < this.least;
    if (this.width < 2) return undefined;
    if (!isShort && !this.afterGap && !this.atTop && !this.afterNote && this.isUsual(row)) return undefined;
    const filled = filledCells(row);
    // A rule such as `-----`.
    if (filled.every((cell) => typeof cell === 'string' && /^\s*[-=_*]{3,}\s*$/.test(cell))) return 'note';
    const misplaced = this.figureColumns.filter((column) => isProse(cells[column]));
    const hasFigures = this.figureColumns.some((column) => isFigure(kindOf(cells[column])));
    if (this.atTop && !hasFigures && this.isHeading(row, misplaced)) return 'heading';
    // One cell merged across the table.
    if (filled.length === 1 && row.spans && !hasFigures) return 'note';
    if (filled.length === 1) {
      const isSection = this.sectionColumn !== undefined && !isEmpty(cells[this.sectionColumn]);
      return (
        this.weighLoneCell(filled[0], misplaced.length > 0, isShort) ?? (isSection ? 'section' : undefined)
      );
    }
    if (isWordRow(row) && this.startsTable(row, misplaced, isShort)) return 'table';
    if (kindOf(filled[0]) !== 'text') return undefined;
    // A few words and no figures, as in `Prices exclude VAT,see terms,,,`.
    const isThin = !hasFigures && filled.length * 2 <= this.width;
    if (isThin && (misplaced.length > 0 || (this.afterNote && this.figureColumns.length > 0))) return 'note';
    // A pair such as "Exported on", "2026-01-31".
    const isSparse = filled.length === 2 && this.width > 2;
    const label = textOf(filled[0]);
    const standsOut = this.kinds[cells.indexOf(filled[0])] === 'date' && misplaced.length > 0;
    const isMarked = /[:：]$/.test(label) || NOTE_START.test(filled.join(' '));
    if (isMarked && (isSparse || (filled.length === 2 && this.afterGap))) return 'note';
    if (isSparse && (this.afterGap ? isShort || misplaced.length > 0 : standsOut)) return 'note';
    return !hasFigures && misplaced.length > 1 && standsOut && filled.length < this.width
      ? 'note'
      : undefined;
  }

  /** Whether a row below the header holds units or more names, as `,kg,EUR` does. */
  private isHeading({ cells }: GridRow, misplaced: readonly number[]): boolean {
    const words = misplaced.map((column) => textOf(cells[column]));
    if (words.length === 0 || (words.length === 1 && misplaced[0] === 0)) return false;
    return isEmpty(cells[0]) || new Set(words).size > 1 || words.some((word) => FIGURE_HEADING.test(word));
  }

  /**
   * Whether a row of words is another table's header. With no empty row above, it needs a name such as
   * `Amount`.
   */
  private startsTable({ cells }: GridRow, misplaced: readonly number[], isShort: boolean): boolean {
    if (!this.afterGap) return misplaced.some((at) => FIGURE_HEADING.test(textOf(cells[at])));
    if (cells.some((cell) => /[:：]$/.test(textOf(cell)) || NOTE_START.test(textOf(cell)))) return false;
    const isWider = cells.slice(this.kinds.length).some((cell) => !isEmpty(cell));
    return misplaced.length > 0 || isShort || (isWider && this.figureColumns.length > 0);
  }

  /**
   * A row of one cell is a note if it starts like one, is a sentence, or stands apart. Else it may be a
   * record with only a name.
   */
  private weighLoneCell(cell: unknown, isMisplaced: boolean, isShort: boolean): NoteVerdict {
    if (kindOf(cell) !== 'text') return undefined;
    const text = textOf(cell);
    const isMarked = NOTE_START.test(text);
    const words = wordCount(text);
    // `,Beginning Balance,,` has a label, and no amount to make it a balance.
    if (!isShort && this.width > 2 && labelOf(text) === 'balance') return 'note';
    if (isShort) return this.afterGap && (isMarked || words > this.usualWords + 2) ? 'footer' : 'note';
    const isSentence = words > this.usualWords + 3 && (words > 5 || /[.。]$/.test(text));
    const isSetApart =
      (this.afterGap || this.afterNote) && (this.figureColumns.length > 0 || words > this.usualWords + 1);
    return isMarked || isSentence || isSetApart || (isMisplaced && this.width > 2) ? 'note' : undefined;
  }
}
