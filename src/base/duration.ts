import { Decimal } from './decimal.js';

/** An elapsed time from a workbook. It counts as its number of days, and prints as its cell shows it. */
export class Duration extends Decimal {
  constructor(
    days: Decimal,
    readonly spelling: string,
  ) {
    super(days.units, days.scale);
  }
}
