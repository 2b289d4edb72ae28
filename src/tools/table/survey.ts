import { looksLikeNumber } from '../../data/index.js';
import { FanfoldError, suggest } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import { PATH_SEPARATOR, type Line } from './flatten.js';

/** The width of a line of text, in ems. */
export type Measure = (text: string) => number;

const MAX_COLUMNS = 500;
/** Some "n/a" does not make a column of amounts text. */
const NUMERIC_SHARE = 0.8;

/** What one column holds. Widths are in ems. */
export class Column {
  widest = 0;
  widestWord = 0;
  private totalWidth = 0;
  private filled = 0;
  private numbers = 0;
  /** Some value has a leading zero. */
  hasCodes = false;
  /** It has more digits than a spreadsheet keeps, as the number of a card has. */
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
export class Survey {
  private readonly byPath = new Map<string, Column>();
  private readonly ordered: Column[] = [];

  constructor(private readonly measure: Measure) {}

  /** `declared` are the names in the order of the header, which an object does not keep for names such as 2026. */
  columns(declared: readonly string[]): Column[] {
    const isParent = ({ path }: Column): boolean =>
      this.ordered.some((other) => other.path.startsWith(path + PATH_SEPARATOR));
    const rank = ({ names }: Column): number => declared.indexOf(names[0]!);
    return this.ordered
      .filter((column) => !(column.isEmpty && isParent(column)))
      .sort((left, right) => rank(left) - rank(right));
  }

  add(line: Line): void {
    let previous: Column | undefined;
    for (const [path, text] of line) {
      previous = this.byPath.get(path) ?? this.insert(path, previous);
      previous.add(text, this.measure);
    }
  }

  private insert(path: string, after: Column | undefined): Column {
    if (this.ordered.length === MAX_COLUMNS) {
      throw new FanfoldError('limit', `The table has more than ${MAX_COLUMNS} columns.`, {
        hint: 'Choose some with --columns.',
      });
    }
    const column = new Column(path);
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
  columns: readonly Column[],
  names: readonly string[],
  known: Iterable<string>,
): Column[] {
  const chosen = names.flatMap((name) => {
    const found = columns.filter(({ path }) => covers(name, path));
    if (found.length > 0) return found;
    const labels = [...known].map((path) => path.replaceAll(PATH_SEPARATOR, '.'));
    throw new FanfoldError('unknown-field', `There is no column "${name}".`, { hint: suggest(name, labels) });
  });
  return [...new Set(chosen)];
}
