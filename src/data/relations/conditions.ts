import { DateTime } from '../../model/date-time.js';
import { Decimal } from '../../model/decimal.js';
import { FanfoldError, quote, suggest } from '../../model/diagnostics.js';
import { joinKey, keyOf } from '../keys.js';
import { fieldOf } from '../rows.js';
import type { Columns, Row } from '../table.js';
import type { Comparison, Operator } from './where.js';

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

export const isKey = ({ operator, reference }: Comparison): boolean =>
  operator === '=' && reference !== undefined;
export const isConstant = ({ reference }: Comparison): boolean => reference === undefined;
/** Depends on the parent, but cannot be looked up in an index. */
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
function valueOf(row: Row, name: string, columns: Columns): unknown {
  const value = fieldOf(row, name);
  if (value !== undefined) return value;
  const [spelling] = columns.match(name);
  return spelling === undefined ? undefined : fieldOf(row, spelling);
}

function typed(value: unknown): unknown {
  if (typeof value === 'bigint' || (typeof value === 'number' && Number.isFinite(value)))
    return Decimal.from(value);
  return value instanceof Date ? DateTime.fromDate(value) : value;
}

/** How a row's value stands to an operand, if they are of one kind. A text operand takes the row's kind. */
function orderOf(value: unknown, operand: unknown, column: string, columns: Columns): number | undefined {
  let [left, right] = [typed(value), typed(operand)];
  if (typeof left === 'string') {
    const isCode = /^0\d+$/.test(left);
    if (right instanceof Decimal && !isCode) left = columns.number(column, left) ?? left;
    else if (right instanceof DateTime) left = columns.date(column, left) ?? left;
    else left = columns.parsed(column, left);
  }
  if (typeof right === 'string' && left instanceof Decimal && !/^0\d/.test(right))
    right = Decimal.parse(right.trim());
  if (typeof right === 'string' && left instanceof DateTime) right = DateTime.parse(right.trim());
  if (left instanceof Decimal && right instanceof Decimal) return left.compare(right);
  if (left instanceof DateTime && right instanceof DateTime) return left.instant - right.instant;
  if (typeof left !== 'string' || typeof right !== 'string') return undefined;
  return left < right ? -1 : left > right ? 1 : 0;
}

function holds(
  value: unknown,
  operator: Operator,
  operand: unknown,
  column: string,
  columns: Columns,
): boolean {
  const [key, wanted] = [keyOf(value), keyOf(operand)];
  if (operator === '=' || operator === '!=') {
    let equal = key === wanted;
    if (!equal && key !== '' && wanted !== '') {
      const asTruth = typeof value === 'boolean' || typeof operand === 'boolean';
      equal = asTruth
        ? TRUTHS.get(key.toLowerCase()) === TRUTHS.get(wanted.toLowerCase())
        : orderOf(value, operand, column, columns) === 0;
    }
    return equal === (operator === '=');
  }
  if (key === '' || wanted === '') return false;
  const order = orderOf(value, operand, column, columns);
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
  return comparisons.every(({ column, operator, constant, reference }) => {
    const operand = reference === undefined ? constant : values[reference];
    return holds(valueOf(row, column, columns), operator, operand, column, columns);
  });
}

export function keyOfRow(row: Row, keys: readonly Comparison[], columns: Columns): string | undefined {
  return keys.length === 0 ? '' : joinKey(keys.map(({ column }) => valueOf(row, column, columns)));
}

export function keyOfParent(values: readonly unknown[], keys: readonly Comparison[]): string | undefined {
  return keys.length === 0 ? '' : joinKey(keys.map(({ reference }) => values[reference!]));
}
