/** Works out and formats what the cells of a crosstab show: totals, or their shares. */

import { DateTime } from '../../base/date-time.js';
import { Decimal } from '../../base/decimal.js';
import { currencyCheckFor } from '../expressions/mixed-currencies.js';
import { parse, print, toDecimal } from '../expressions/values.js';
import type { Scope } from '../scope.js';
import type { Group, Summary } from './summary.js';

export type Share = 'row' | 'column' | 'total';

/** More decimals than this come from a division, and not from the data. */
const MOST_DECIMALS = 6;

/** All cells get the same number of decimals, so that their digits line up. */
function usualPicture({ decimals, spec: { aggregate } }: Summary): string {
  if (aggregate === 'min' || aggregate === 'max') return 'number';
  const places = decimals > MOST_DECIMALS ? 2 : aggregate === 'avg' ? Math.max(decimals, 2) : decimals;
  return places === 0 ? 'number' : `#,##0.${'0'.repeat(places)}`;
}

/** Gives a function from a cell to its text, which is undefined if the cell has no value. It may throw a `Pending`. */
export function cellTexts(
  summary: Summary,
  { share, format }: { readonly share: Share | undefined; readonly format: string | undefined },
  scope: Scope,
): (row: Group, column: Group) => string | undefined {
  const { allRows, allColumns, spec } = summary;
  const { label } = spec.values[0]!;
  const { formats } = scope;
  const picture = format ?? (share ? '0.0%' : usualPicture(summary));
  const checkCurrency = format === 'currency' ? currencyCheckFor(format, [label], spec.location) : undefined;
  return (row, column) => {
    const total = summary.totalOf(row, column);
    if (total === undefined) return undefined;
    if (share) {
      const whole = summary.totalOf(
        share === 'row' ? row : allRows,
        share === 'column' ? column : allColumns,
      );
      const divisor = toDecimal(whole, label);
      return divisor.sign === 0
        ? undefined
        : formats.number(picture)(toDecimal(total, label).divide(divisor));
    }
    checkCurrency?.([total], undefined, scope);
    // The least or greatest value may be a date or text.
    const value = parse(total, label);
    if (value instanceof DateTime) return formats.date(value, format ?? 'medium');
    if (value instanceof Decimal || format) return formats.number(picture)(toDecimal(total, label));
    return print(total, label);
  };
}
