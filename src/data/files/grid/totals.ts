/**
 * Recognises totals and balance lines. There are three kinds of evidence, and a total mostly needs two: a
 * label ("Total"), an empty cell where records have a date or name, and amounts that are the sum of other
 * rows.
 */

import { Decimal } from '../../../base/decimal.js';
import { filledCount, isCodeName, isFigure, kindOf, textOf, type CellKind } from './cells.js';
import { FIGURE_HEADING, labelOf, type Label } from './labels.js';
import { HEAD_ROWS, type ColumnNames, type GridRow } from './types.js';

/** `total-if-last` is a total only if the table ends with that row. */
export type TotalVerdict = 'total' | 'balance' | 'total-if-last' | undefined;

/** Every row is checked in this many columns of each sort, which bounds the cost in a wide table. */
const [MOST_AMOUNTS, MOST_KEYS, MOST_LABELS] = [12, 4, 3];
/** A total may cover the rows since any of this many earlier totals. */
const MOST_STARTS = 64;
/** From the strongest evidence to the weakest. A row counts by its strongest label. */
const LABELS: readonly Label[] = ['balance', 'level', 'alone', 'ends', 'holds', 'name'];
const [POINT, COMMA] = [0x2e, 0x2c];

interface AmountColumn {
  readonly column: number;
  /** The character code of its decimal mark, or 0 if it shows none. */
  readonly mark: number;
}

/** The sums of the amount columns over a number of records. */
interface Sums {
  readonly values: Float64Array;
  count: number;
}

/** A rough reading that is quick enough for every row. It serves as evidence, and is never printed. */
function roughAmount(cell: unknown, mark: number): number {
  if (typeof cell !== 'string')
    return typeof cell === 'number' ? cell : cell instanceof Decimal ? cell.toNumber() : 0;
  let [units, divisor, step, sign] = [0, 1, 1, 1];
  for (let at = 0; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    if (code >= 0x30 && code <= 0x39) {
      units = units * 10 + code - 0x30;
      divisor *= step;
    } else if (code === mark) step = 10;
    else if (code === 0x2d || code === 0x28 || code === 0x2212) sign = -1;
  }
  return (sign * units) / divisor || 0;
}

function decimalMark(cells: readonly unknown[]): number {
  for (const cell of cells) {
    const mark = typeof cell === 'string' && /([.,])(?:\d\d?|\d{4,})\D*$|^\D*0([.,])/.exec(cell);
    if (mark && kindOf(cell) === 'number') return (mark[1] ?? mark[2]) === ',' ? COMMA : POINT;
  }
  return 0;
}

/** Whether a column of numbers identifies its rows, by its name or by counting them. */
function holdsCodes(name: string | undefined, cells: readonly unknown[]): boolean {
  const numbers = cells.filter((cell) => kindOf(cell) === 'number').map(textOf);
  if (!numbers.every((text) => /^\d+$/.test(text))) return false;
  if (numbers.every((text) => /^(19|20)\d\d[01]\d[0-3]\d$/.test(text))) return true;
  const counts = numbers.length > 2 && numbers.every((text, at) => Number(text) === Number(numbers[0]) + at);
  return isCodeName(name) || (counts && !FIGURE_HEADING.test(name ?? ''));
}

/** Quick for the usual cell, which is long or starts with a letter or digit. */
function lacksValue(cell: unknown): boolean {
  if (typeof cell !== 'string') return cell == null;
  return cell === '' || (cell.charCodeAt(0) < 0x30 && kindOf(cell) === 'empty');
}

/** Tells totals and balance lines from records, by their labels, their empty cells and running sums. */
export class TotalFinder {
  private readonly amounts: AmountColumn[] = [];
  /** Dates and codes: a row that has one of its own is most likely a record. */
  private readonly identities: number[] = [];
  /** The columns, other than amounts, that every record so far has filled. */
  private keys: number[];
  private readonly labelColumns: number[];
  /** The running sums of all records so far. */
  private readonly sums: Sums;
  /**
   * The running sums at the top and at each gap or total since. A subtotal is the growth since one of them.
   */
  private readonly starts: Sums[];
  private startsWithTotal = false;
  /** A total has come after the first record. */
  private hasLaterTotals = false;
  private hasUnlabelledSubtotals = false;
  /** No record has come since the last total. */
  private afterTotal = false;
  /** The latest record. */
  private previous: GridRow | undefined;
  /** Stands in for `previous` when the first row is judged. */
  private readonly second: GridRow | undefined;

  /** `sample` is the table's first rows. */
  constructor(
    names: ColumnNames,
    private readonly kinds: readonly CellKind[],
    sample: readonly GridRow[],
  ) {
    const figured = sample.filter(({ cells }) => cells.some((cell) => isFigure(kindOf(cell))));
    const unlabelled = figured.filter(({ cells }) => !cells.some(labelOf));
    const keys: number[] = [];
    const texts: number[] = [];
    kinds.forEach((kind, column) => {
      const cells = unlabelled.map((row) => row.cells[column]);
      if (kind === 'number' && !holdsCodes(names[column], cells)) {
        this.amounts.push({ column, mark: decimalMark(figured.map((row) => row.cells[column])) });
        return;
      }
      // Hours such as 7:30 have a total too, so they identify no record.
      if (kind === 'date' && cells.some((cell) => /^\d+:\d\d/.test(textOf(cell)))) return;
      if (kind === 'text') texts.push(column);
      if (cells.filter((cell) => !lacksValue(cell)).length * 2 < Math.max(1, cells.length)) return;
      keys.push(column);
      if (isFigure(kind)) this.identities.push(column);
    });
    this.amounts.splice(MOST_AMOUNTS);
    this.keys = [...new Set([...this.identities.slice(0, 1), ...keys])].slice(0, MOST_KEYS);
    this.labelColumns = texts.slice(0, MOST_LABELS);
    if (kinds[0] !== 'text') this.labelColumns.push(0);
    this.sums = { values: new Float64Array(this.amounts.length), count: 0 };
    this.starts = [this.copyOfSums()];
    this.second = sample[1];
  }

  /** Judges `rows[index]`. The rows after it show a total that stands above its records. */
  judge(rows: readonly GridRow[], index: number): TotalVerdict {
    const row = rows[index]!;
    const isUnusual = this.isUnusual(row);
    if (row.role === 'sum' && (isUnusual || !this.isIdentified(row))) return 'total';
    if (isUnusual) return this.weigh(rows, index);
    if (this.isUnlabelledSubtotal(rows, index)) return 'total';
    const next = rows[index + 1];
    return (!next || next.afterGap) && this.isSumOfAll(row) ? 'total-if-last' : undefined;
  }

  addRecord(row: GridRow): void {
    if (row.afterGap) this.addBreak(false);
    this.afterTotal = false;
    this.addTo(this.sums, row);
    this.previous = row;
    // A row of one cell may head a group, whose subtotal counts from here.
    if (this.amounts[0] && lacksValue(row.cells[this.amounts[0].column]) && filledCount(row) === 1)
      this.addBreak(false);
  }

  /** Notes a row that is no record. The next subtotal may count from here. */
  addBreak(isTotal: boolean): void {
    this.afterTotal ||= isTotal;
    if (this.previous) this.hasLaterTotals ||= isTotal;
    else this.startsWithTotal ||= isTotal;
    if (this.starts.at(-1)!.count === this.sums.count) return;
    if (this.starts.push(this.copyOfSums()) > MOST_STARTS) this.starts.splice(1, 1);
  }

  private copyOfSums(): Sums {
    return { values: this.sums.values.slice(), count: this.sums.count };
  }

  private addTo(sums: Sums, { cells }: GridRow): void {
    const { amounts } = this;
    for (let at = 0; at < amounts.length; at++)
      sums.values[at]! += roughAmount(cells[amounts[at]!.column], amounts[at]!.mark);
    sums.count++;
  }

  /** The quick test that every row gets: whether it has a label, or lacks a value that all records have. */
  private isUnusual({ cells }: GridRow): boolean {
    for (const column of this.keys) if (lacksValue(cells[column])) return true;
    for (const column of this.labelColumns) {
      const cell = cells[column];
      // The first column is checked even if it holds figures, since a label may take the place of one.
      if (column === 0 && isFigure(this.kinds[0])) {
        if (typeof cell === 'string' && cell.charCodeAt(0) > 0x39 && kindOf(cell) === 'text') return true;
      } else if (labelOf(cell)) return true;
    }
    return false;
  }

  /** How many amounts of a row equal the growth from `start` to `end`. None, unless half of them do. */
  private matches({ cells }: GridRow, end: Sums, start?: Sums): number {
    let [filled, equal] = [0, 0];
    this.amounts.forEach(({ column, mark }, at) => {
      const amount = roughAmount(cells[column], mark);
      if (amount === 0) return;
      filled++;
      // A total of unrounded amounts may be a cent away from the sum of the rounded ones.
      const slack = (Math.abs(amount) >= 10 ? 0.011 : 1e-9) + Math.abs(amount) * 1e-11;
      if (Math.abs(end.values[at]! - (start?.values[at] ?? 0) - amount) <= slack) equal++;
    });
    return equal * 2 >= filled ? equal : 0;
  }

  /** The number of records, above or below, that a row is the sum of. */
  private summed(rows: readonly GridRow[], index: number): number {
    const row = rows[index]!;
    const start = this.starts.find((from) => this.matches(row, this.sums, from) > 0);
    if (start) return this.sums.count - start.count;
    const below: Sums = { values: new Float64Array(this.amounts.length), count: 0 };
    const end = Math.min(rows.length, index + HEAD_ROWS);
    for (let at = index + 1; at <= end; at++) {
      if (at < end && !this.isUnusual(rows[at]!)) this.addTo(below, rows[at]!);
      else if (this.matches(row, below) > 0) return below.count;
      // The group goes on out of sight, so it is taken to be like the groups before it.
      else if (at === end && this.startsWithTotal && this.hasLaterTotals) return HEAD_ROWS;
      else if (this.previous) break;
    }
    return 0;
  }

  /** A last row with an unknown label is a total if it lacks a date or a price, or its sum is too exact for chance. */
  private isSumOfAll(row: GridRow): boolean {
    if (this.sums.count < 2 || this.isIdentified(row)) return false;
    const equal = this.matches(row, this.sums);
    if (equal === 0 || this.newTexts(row) > 1) return false;
    const lacksAmount = ({ cells }: GridRow): boolean =>
      this.amounts.some(({ column }) => lacksValue(cells[column]));
    if (this.identities.length > 0 || (lacksAmount(row) && !lacksAmount(this.previous!))) return true;
    // The likelier a match is by chance, the more records the row must be the sum of.
    return this.sums.count > (equal > 1 ? 2 : this.hasExactAmount(row) ? 3 : 7);
  }

  /** Whether an amount has three significant digits or more, so that it seldom equals a sum by chance. */
  private hasExactAmount({ cells }: GridRow): boolean {
    return this.amounts.some(({ column }) => /[1-9].*\d.*[1-9]/.test(textOf(cells[column])));
  }

  /**
   * Whether a complete row with no known label, such as `Iyonke,30.35`, is the sum of the group above it.
   * One such row may be chance, so the first counts only if the next group ends in the same way.
   */
  private isUnlabelledSubtotal(rows: readonly GridRow[], index: number): boolean {
    const start = this.starts.at(-1)!;
    const count = this.sums.count - start.count;
    if (count < 2 || count > HEAD_ROWS) return false;
    const row = rows[index]!;
    const isCandidate = (each: GridRow): boolean => this.hasExactAmount(each) && !this.isIdentified(each);
    if (this.matches(row, this.sums, start) === 0 || !isCandidate(row) || this.newTexts(row) > 1)
      return false;
    if (this.hasUnlabelledSubtotals) return true;
    const below: Sums = { values: new Float64Array(this.amounts.length), count: 0 };
    for (const next of rows.slice(index + 1, index + HEAD_ROWS)) {
      if (below.count > 1 && this.matches(next, below) > 0)
        return (this.hasUnlabelledSubtotals = isCandidate(next));
      this.addTo(below, next);
    }
    return false;
  }

  /** The texts that a row does not share with the record beside it, as it may a currency or a group. */
  private newTexts({ cells }: GridRow): number {
    const beside = (this.previous ?? this.second)?.cells;
    return cells.filter((cell, column) => kindOf(cell) === 'text' && cell !== beside?.[column]).length;
  }

  /**
   * Judges a row that `isUnusual`. Its `missing` columns are those of `keys` in which it has no proper
   * value.
   */
  private weigh(rows: readonly GridRow[], index: number): TotalVerdict {
    const row = rows[index]!;
    const { cells } = row;
    const labels = cells.map(labelOf);
    const label = LABELS.find((each) => labels.includes(each));
    const hasAmount = label
      ? cells.some((cell, column) => !labels[column] && /\d/.test(textOf(cell)))
      : cells.some((cell, column) => kindOf(cell) === 'number' && !this.keys.includes(column));
    if (!hasAmount) return undefined;
    if (label === 'balance') return 'balance';
    const lacks = (column: number): boolean =>
      lacksValue(cells[column]) ||
      (isFigure(this.kinds[column]) && kindOf(cells[column]) !== this.kinds[column]);
    const missing = this.keys.filter(lacks);
    const verdict = label
      ? this.weighLabelled(rows, index, label, missing)
      : this.weighUnlabelled(rows, index, missing);
    // A record has left these columns empty, so an empty cell in them is evidence no longer.
    if (!verdict && missing.length > 0 && missing.length < Math.max(2, this.keys.length))
      this.keys = this.keys.filter((column) => !missing.includes(column));
    return verdict;
  }

  private get hasTotals(): boolean {
    return this.startsWithTotal || this.hasLaterTotals;
  }

  /** Rows such as "VAT" and "Amount due" follow a total that stands below its records. */
  private get followsFootTotal(): boolean {
    return this.afterTotal && this.previous !== undefined;
  }

  /** Whether a total came earlier, or a row with another label is near. */
  private hasOtherTotals(rows: readonly GridRow[], index: number): boolean {
    const own = rows[index]!.cells;
    const isLabelled = ({ cells }: GridRow): boolean =>
      this.labelColumns.some((column) => cells[column] !== own[column] && labelOf(cells[column]));
    return this.hasTotals || rows.slice(index + 1, index + HEAD_ROWS).some(isLabelled);
  }

  /** Whether a row has a date, or a code other than that of the record above. */
  private isIdentified({ cells }: GridRow): boolean {
    const beside = this.previous?.cells;
    const isOwn = (column: number): boolean =>
      this.kinds[column] === 'date' || textOf(cells[column]) !== textOf(beside?.[column]);
    return this.identities.some((column) => kindOf(cells[column]) === this.kinds[column] && isOwn(column));
  }

  /**
   * The weaker the label, the more other evidence is needed. A row is "bare" if the label is its only new
   * text.
   */
  private weighLabelled(
    rows: readonly GridRow[],
    index: number,
    label: Label,
    missing: readonly number[],
  ): TotalVerdict {
    const row = rows[index]!;
    const isBare = this.newTexts(row) <= 1;
    if (label === 'level' && (isBare || missing.length > 0)) return 'total';
    const summed = this.summed(rows, index);
    const isSure = label === 'alone' || label === 'level';
    const leads = labelOf(row.cells.find((cell) => kindOf(cell) === 'text')) !== undefined;
    // `Summe Januar,2026-01-31,150.00` adds up, so its date does not make it a record.
    if (summed > 1 && label !== 'name' && (isBare || (isSure && leads))) return 'total';
    if (this.isIdentified(row)) return summed > 1 && isBare && missing.length > 0 ? 'total' : undefined;
    if (summed > 0 && missing.length > 0) return 'total';
    // `Total Care,30` may equal the two rows above it by chance.
    if (summed > 0 && isBare && (label !== 'name' || summed > 2 || this.hasOtherTotals(rows, index)))
      return 'total';
    // From here on the amounts need not add up, as in `Total:,,999.00`.
    if (label === 'alone' && missing.length > 0) return 'total';
    if (!isBare) return undefined;
    if (this.followsFootTotal && (label !== 'name' || missing.length > 0)) return 'total';
    if (label === 'alone' && this.keys.length <= 1) return this.previous ? 'total-if-last' : 'total';
    const lacksIdentity = missing.some((column) => this.identities.includes(column));
    return missing.length > 1 || (label === 'ends' && lacksIdentity) ? 'total' : undefined;
  }

  /** A row such as `,,150.00`. The fewer values it lacks, the more records it must be the sum of. */
  private weighUnlabelled(rows: readonly GridRow[], index: number, missing: readonly number[]): TotalVerdict {
    const row = rows[index]!;
    if (missing.length === 0 || this.isIdentified(row)) return undefined;
    const texts = this.newTexts(row);
    if (texts > 1) return undefined;
    const summed = this.summed(rows, index);
    const isNameless = texts === 0 && missing.length === this.keys.length;
    const lacksMuch = missing.length > 1 || missing.some((column) => this.identities.includes(column));
    if (summed > (texts === 0 || lacksMuch ? 1 : 3)) return 'total';
    // The subtotal of a group of one is known only by the totals before it.
    if (summed === 1 && isNameless && (lacksMuch || this.hasTotals)) return 'total';
    if (this.followsFootTotal && lacksMuch) return 'total';
    // A row that does not add up must lack its first value and another, and stand first or last.
    if (missing.length < 2 || !missing.includes(Math.min(...this.keys))) return undefined;
    return this.previous ? 'total-if-last' : isNameless ? 'total' : undefined;
  }
}
