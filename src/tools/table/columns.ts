/** Finds a table's columns and measures their values, in a first pass over the data. */

import { FanfoldError, suggest } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import { looksLikeNumber } from '../../data/index.js';
import { PATH_SEPARATOR, type FlatLine } from './flatten.js';

/** The width of a line of text, in ems. */
export type Measure = (text: string) => number;

const MAX_COLUMNS = 500;
/** A column is numeric above this share of numbers, so that a few "n/a" do not make it text. */
const NUMERIC_SHARE = 0.8;

/** Measurements of one column's values. Widths are in ems. */
export class ColumnStats {
  widest = 0;
  widestWord = 0;
  private totalWidth = 0;
  private filled = 0;
  private numbers = 0;
  /** Some value has a leading zero. */
  hasCodes = false;
  /** Some value has more digits than a spreadsheet keeps, as a card number has. */
  hasLongCodes = false;

  constructor(readonly path: string) {}

  get names(): string[] {
    return this.path.split(PATH_SEPARATOR);
  }

  get isEmpty(): boolean {
    return this.filled === 0;
  }

  get isNumeric(): boolean {
    return !this.hasCodes && this.numbers > NUMERIC_SHARE * this.filled;
  }

  get meanWidth(): number {
    return this.totalWidth / Math.max(1, this.filled);
  }

  add(text: string, measure: Measure): void {
    if (text === '') return;
    this.filled++;
    this.hasCodes ||= /^0\d+$/.test(text);
    this.hasLongCodes ||= /^\d{16,}$/.test(text);
    const isNumber = looksLikeNumber(text);
    if (isNumber) this.numbers++;
    for (const line of text.split('\n')) {
      const width = measure(line);
      this.totalWidth += width;
      this.widest = Math.max(this.widest, width);
      if (width <= this.widestWord) continue;
      for (const word of isNumber ? [line] : line.split(' '))
        this.widestWord = Math.max(this.widestWord, measure(word));
    }
  }
}

/** Learns the columns from every line, so that none is missed and no amount is too wide for its place. */
export class ColumnCollector {
  private readonly byPath = new Map<string, ColumnStats>();
  private readonly ordered: ColumnStats[] = [];

  constructor(private readonly measure: Measure) {}

  /**
   * The columns in the order of `declared`, the header's names. An object's keys would put a name such as 2026
   * first.
   */
  columns(declared: readonly string[]): ColumnStats[] {
    const isParent = ({ path }: ColumnStats): boolean =>
      this.ordered.some((other) => other.path.startsWith(path + PATH_SEPARATOR));
    const rank = ({ names }: ColumnStats): number => declared.indexOf(names[0]!);
    return this.ordered
      .filter((column) => !(column.isEmpty && isParent(column)))
      .sort((left, right) => rank(left) - rank(right));
  }

  add(line: FlatLine): void {
    let previous: ColumnStats | undefined;
    for (const [path, text] of line) {
      previous = this.byPath.get(path) ?? this.insert(path, previous);
      previous.add(text, this.measure);
    }
  }

  private insert(path: string, after: ColumnStats | undefined): ColumnStats {
    if (this.ordered.length === MAX_COLUMNS) {
      throw new FanfoldError('limit', `The table has more than ${MAX_COLUMNS} columns.`, {
        hint: 'Choose some with --columns.',
      });
    }
    const column = new ColumnStats(path);
    this.byPath.set(path, column);
    this.ordered.splice(after ? this.ordered.indexOf(after) + 1 : this.ordered.length, 0, column);
    return column;
  }
}

/** Whether `name` is this path, or a field that holds it. */
export function covers(name: string, path: string): boolean {
  return `${looseName(path.replaceAll(PATH_SEPARATOR, '.'))}.`.startsWith(`${looseName(name)}.`);
}

/** The columns that `names` ask for, in that order. `known` names the others, for a hint. */
export function chooseColumns(
  columns: readonly ColumnStats[],
  names: readonly string[],
  known: Iterable<string>,
): ColumnStats[] {
  const chosen = names.flatMap((name) => {
    const found = columns.filter(({ path }) => covers(name, path));
    if (found.length > 0) return found;
    const labels = [...known].map((path) => path.replaceAll(PATH_SEPARATOR, '.'));
    throw new FanfoldError('unknown-field', `There is no column "${name}".`, { hint: suggest(name, labels) });
  });
  return [...new Set(chosen)];
}
