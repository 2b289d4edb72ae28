/** Evaluates the comparisons of a `<source>`'s `where` on rows, and makes the keys that match children to parents. */

import { DateTime } from '../../base/date-time.js';
import { Decimal } from '../../base/decimal.js';
import { FanfoldError, quote, suggest } from '../../base/diagnostics.js';
import { compareDates, dayOf } from '../../base/time-zone.js';
import { dateOfKey, joinKey, keyOf } from '../keys.js';
import { fieldOf } from '../rows.js';
import type { Columns, Row } from '../table.js';
import type { Comparison } from './where.js';

const TRUTHS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);
const HOLDS: Readonly<Record<string, (order: number) => boolean>> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

/** Whether a column must equal a value of the parent, which an index can answer. */
export const isKey = ({ operator, reference }: Comparison): boolean =>
  operator === '=' && reference !== undefined;
export const isConstant = ({ reference }: Comparison): boolean => reference === undefined;
/** Whether a comparison depends on the parent but is no equality, and so must be checked row by row. */
export const isRange = (comparison: Comparison): boolean => !isKey(comparison) && !isConstant(comparison);

/** The column that `name` means. A table with no columns has no rows, and any name will do. */
export function resolveColumn(columns: Columns, name: string, table: string): string {
  const [found, other] = columns.match(name);
  if (other !== undefined) {
    throw new FanfoldError(
      'ambiguous-field',
      `"${name}" may be the column "${found}" or "${other}" of "${table}".`,
      {
        hint: 'Write its name exactly.',
      },
    );
  }
  if (found !== undefined || columns.names().length === 0) return found ?? name;
  throw new FanfoldError('unknown-field', `"${table}" has no column "${name}".`, {
    hint: suggest(name, columns.names()),
  });
}

/** A row's value by column name, which may be spelled another way in later rows of JSON. */
export function valueOf(row: Row, name: string, columns: Columns): unknown {
  const value = fieldOf(row, name);
  if (value !== undefined) return value;
  const [spelling] = columns.match(name);
  return spelling === undefined ? undefined : fieldOf(row, spelling);
}

function typed(value: unknown): unknown {
  if (typeof value === 'bigint' || (typeof value === 'number' && Number.isFinite(value)))
    return Decimal.from(value);
  return value instanceof Date ? DateTime.fromData(value) : value;
}

/**
 * Compares a row's value with an operand, as for sorting. Text is first read as the number or date that the other
 * side is. Undefined if they are of different types.
 */
function orderOf(
  value: unknown,
  operand: unknown,
  { column, zone }: Comparison,
  columns: Columns,
): number | undefined {
  const [date, otherDate] = [dateOfKey(value), dateOfKey(operand)];
  if (date && otherDate) return compareDates(date, otherDate, zone);
  let [left, right] = [typed(value), typed(operand)];
  if (typeof left === 'string') {
    const isCode = /^0\d+$/.test(left);
    if (right instanceof Decimal && !isCode) left = columns.number(column, left) ?? left;
    else if (right instanceof DateTime) left = columns.date(column, left) ?? left;
    else left = columns.parsed(column, left);
  }
  if (otherDate && left instanceof Decimal) left = DateTime.fromDigits(String(left)) ?? left;
  if (typeof right === 'string' && left instanceof Decimal && !/^0\d/.test(right))
    right = Decimal.parse(right.trim());
  if (typeof right === 'string' && left instanceof DateTime) right = DateTime.parse(right.trim());
  if (left instanceof Decimal && right instanceof Decimal) return left.compare(right);
  if (left instanceof DateTime && right instanceof DateTime) return compareDates(left, right, zone);
  if (typeof left !== 'string' || typeof right !== 'string') return undefined;
  return left < right ? -1 : left > right ? 1 : 0;
}

function holds(value: unknown, operand: unknown, comparison: Comparison, columns: Columns): boolean {
  const { column, operator } = comparison;
  const [key, wanted] = [keyOf(value), keyOf(operand)];
  if (operator === '=' || operator === '!=') {
    // Whether two dates are equal depends on the zone, which these keys do not know.
    let equal = key === wanted && !dateOfKey(value);
    if (!equal && key !== '' && wanted !== '') {
      const asTruth = typeof value === 'boolean' || typeof operand === 'boolean';
      equal = asTruth
        ? TRUTHS.get(key.toLowerCase()) === TRUTHS.get(wanted.toLowerCase())
        : orderOf(value, operand, comparison, columns) === 0;
    }
    return equal === (operator === '=');
  }
  if (key === '' || wanted === '') return false;
  const order = orderOf(value, operand, comparison, columns);
  if (order !== undefined) return HOLDS[operator]!(order);
  throw new FanfoldError(
    'invalid-value',
    `${quote(key)} in column "${column}" cannot be compared with ${quote(wanted)}.`,
    {
      hint: 'Both must be numbers, dates or text. In "where" and parameters, write 1234.5 and 2026-03-04.',
    },
  );
}

/** Whether a row meets every comparison. `values` are the parent's. */
export function meets(
  row: Row,
  comparisons: readonly Comparison[],
  columns: Columns,
  values: readonly unknown[] = [],
): boolean {
  return comparisons.every((comparison) => {
    const { column, constant, reference } = comparison;
    const operand = reference === undefined ? constant : values[reference];
    return holds(valueOf(row, column, columns), operand, comparison, columns);
  });
}

/** A date with a time becomes its day. Any other value stays as it is. */
export function withoutTime(value: unknown, { zone }: Comparison): unknown {
  const date = dateOfKey(value);
  return date?.kind === 'date-time' ? dayOf(date, zone) : value;
}

/** The key under which a row is indexed. In the columns of `byDay`, only the day of a time counts. */
export function keyOfRow(
  row: Row,
  keys: readonly Comparison[],
  columns: Columns,
  byDay?: ReadonlySet<Comparison>,
): string | undefined {
  const values = keys.map((key) => {
    const value = valueOf(row, key.column, columns);
    return byDay?.has(key) ? withoutTime(value, key) : value;
  });
  return keys.length === 0 ? '' : joinKey(values, keys[0]!.zone);
}

/** The key that a parent looks for. A time of day counts only in the keys of `timed`, whose columns hold times. */
export function keyOfParent(
  values: readonly unknown[],
  keys: readonly Comparison[],
  timed?: ReadonlySet<Comparison>,
): string | undefined {
  const [only] = keys;
  // The usual relation has one key, and is asked for many times in each record.
  if (keys.length === 1 && !timed?.size)
    return keyOf(withoutTime(values[only!.reference!], only!), only!.zone) || undefined;
  const wanted = keys.map((key) =>
    timed?.has(key) ? values[key.reference!] : withoutTime(values[key.reference!], key),
  );
  return keys.length === 0 ? '' : joinKey(wanted, keys[0]!.zone);
}
