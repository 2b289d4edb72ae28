/** The typed values behind printed text, and their formats, so that a spreadsheet gets numbers and dates as such. */

import type { DateTime } from '../base/date-time.js';
import type { Decimal } from '../base/decimal.js';

/** The value behind a text. The merge keeps it only when the output is a workbook. */
export type CellValue =
  | NumberCellValue
  | DateCellValue
  | { readonly kind: 'truth'; readonly text: string; readonly value: boolean };

export interface NumberCellValue {
  readonly kind: 'number';
  readonly text: string;
  readonly value: Decimal;
  /** Undefined if the number prints as the data wrote it. */
  readonly notation: Notation | undefined;
  /** A currency or percent sign that the template writes before or after the field. */
  readonly unit?: readonly [before: string, after: string];
}

/** Turns a number into text. */
export interface NumberFormat {
  (value: Decimal): string;
  /** Set if the number of decimals depends on the value. Gives a format that always has as many as `value` gets. */
  readonly fixedFor?: ((value: Decimal) => NumberFormat) | undefined;
}

/** How a number was formatted. */
export interface Notation {
  /** `number`, `percent`, `currency`, or a picture. */
  readonly picture: string;
  readonly spell: (value: Decimal) => string;
}

export interface DateCellValue {
  readonly kind: 'date';
  readonly text: string;
  readonly value: DateTime;
  /** Undefined if the date prints as the data wrote it. */
  readonly picture: string | undefined;
  readonly locale: string;
}
