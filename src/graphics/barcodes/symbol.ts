/** What the barcode encoders return, and the error that they throw. */
import { FanfoldError } from '../../base/diagnostics.js';

/** A two-dimensional code. */
export interface MatrixSymbol {
  readonly columns: number;
  readonly rows: number;
  /** In modules; above 1 for stacked codes. */
  readonly rowHeight: number;
  dark(x: number, y: number): boolean;
}

/** A linear code: the widths of its bars and spaces in modules, starting with a bar. */
export interface LinearSymbol {
  readonly widths: readonly number[];
}

/** `cause` completes "Cannot encode VALUE as TYPE: …". */
export function unencodable(cause: string, hint?: string): FanfoldError {
  return new FanfoldError('invalid-graphic', cause, { hint });
}

export const isAscii = (text: string): boolean => /^\p{ASCII}*$/u.test(text);
