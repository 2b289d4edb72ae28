/**
 * Parses cell references such as `C2:C9`, and recognises two kinds of formula. None is evaluated: a sum marks its
 * row as a possible total, and a product or quotient of cells shows whether a saved 0 is only a placeholder.
 */

/** A block of cells. Rows count from 1 and columns from 0. */
export interface CellRange {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

const RANGE = /^\$?([A-Z]{1,3})\$?(\d+)(?::\$?([A-Z]{1,3})\$?(\d+))?$/i;
const AGGREGATE = /\b(?:SUM|SUBTOTAL|AGGREGATE|AVERAGE)\((?:\d+,)*([^()]+)\)/i;

/** `AB12` is in column 27, counting from 0. */
export function columnOf(reference: string): number {
  let number = 0;
  for (let at = 0; reference.charCodeAt(at) >= 0x41; at++)
    number = number * 26 + (reference.charCodeAt(at) & 0x1f);
  return number - 1;
}

export function parseRange(reference: string): CellRange | undefined {
  const [, left, top, right = left, bottom = top] = RANGE.exec(reference.trim()) ?? [];
  if (left === undefined) return undefined;
  return { top: Number(top), bottom: Number(bottom), left: columnOf(left), right: columnOf(right!) };
}

/** The columns that a formula such as `C2*D2` multiplies, if it does nothing else and keeps to this row. */
export function factorColumns(formula: string, row: number): number[] | undefined {
  const factors = formula.split(/[*/]/).filter((factor) => !(Number(factor) > 0));
  const cells = factors.map(parseRange);
  if (cells.length === 0 || !cells.every((cell) => cell?.top === row && cell.bottom === row))
    return undefined;
  return cells.map((cell) => cell!.left);
}

/** Whether a formula adds up other rows of its own column, as `SUM(C2:C9)` or `C5+C9` does in C10. */
export function sumsOwnColumn(formula: string, column: number): boolean {
  const listed = AGGREGATE.exec(formula)?.[1];
  const terms = listed?.split(/[,+]/) ?? formula.replace(/^[=+]+/, '').split('+');
  if (listed === undefined && terms.length < 2) return false;
  return terms.every((term) => {
    const range = parseRange(term);
    return range?.left === column && range.right === column;
  });
}
