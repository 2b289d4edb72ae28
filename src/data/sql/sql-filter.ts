/** Translates the comparisons of a `where` into SQL conditions, where that cannot lose a matching row. */

import { DateTime } from '../../base/date-time.js';
import { Decimal } from '../../base/decimal.js';
import { dateOfKey, keyOf } from '../keys.js';
import { withoutTime } from '../relations/conditions.js';
import type { Comparison } from '../relations/where.js';
import type { ColumnKind, Dialect, StoredTable } from './connection.js';
import { holdsText, mayBeIrregular, mayBeNumberWithSigns } from './irregular-keys.js';

const INTEGER = /^-?(0|[1-9]\d{0,19})$/;
const DECIMAL = /^-?(0|[1-9]\d{0,34})(\.\d{1,30})?$/;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

const isInteger = (key: string): boolean =>
  INTEGER.test(key) && BigInt.asIntN(64, BigInt(key)) === BigInt(key);

export const canFilterInSql = (kind: ColumnKind): boolean =>
  !['timestamp', 'other', 'unsorted', 'large'].includes(kind);

/** The forms in which a column of this kind could hold a value. None if it cannot hold it at all. */
function storedForms(value: unknown, kind: ColumnKind): unknown[] {
  const key = keyOf(value);
  if (kind === 'integer') return isInteger(key) ? [BigInt(key)] : INTEGER.test(key) ? [key] : [];
  if (kind === 'decimal') return DECIMAL.test(key) ? [key] : [];
  if (kind === 'uuid') return UUID.test(key) ? [key] : [];
  if (kind === 'date') return DateTime.parse(key)?.kind === 'date' ? [key] : [];
  const texts = key.includes('\0')
    ? []
    : typeof value === 'object' && !(value instanceof DateTime)
      ? [key]
      : [key, String(value)];
  if (kind === 'text') return texts;
  if (value instanceof Uint8Array) return [value];
  return [...texts, ...(isInteger(key) ? [BigInt(key)] : DECIMAL.test(key) ? [Number(key)] : [])];
}

/**
 * Builds SQL conditions that spare the database from sending rows that cannot match. The comparisons are
 * checked again on the rows that come back, so that they mean the same as they do on files.
 */
export class SqlFilter {
  readonly conditions: string[] = [];
  readonly values: unknown[] = [];

  constructor(
    private readonly dialect: Dialect,
    private readonly table: StoredTable,
  ) {}

  /** Adds the condition that a column holds one of these values. */
  among(column: string, wanted: readonly unknown[]): this {
    const kind = this.table.kinds.get(column)!;
    if (!canFilterInSql(kind)) return this;
    const forms = [...new Set(wanted.flatMap((value) => storedForms(value, kind)))];
    // Lists of a few fixed lengths let the server reuse its prepared statements.
    while (this.dialect.name === 'mysql' && forms.length & (forms.length - 1)) forms.push(forms[0]);
    const placeholders = forms.map((form) =>
      this.bind(form, kind === 'integer' && typeof form === 'string' ? 'decimal' : kind),
    );
    this.conditions.push(
      placeholders.length === 0 ? '1 = 0' : `${this.dialect.quote(column)} in (${placeholders.join(', ')})`,
    );
    return this;
  }

  /** Adds a condition for each comparison with a constant that SQL can safely check. */
  constants(comparisons: readonly Comparison[]): this {
    for (const comparison of comparisons) {
      const { column, operator, constant } = comparison;
      const [kind, key] = [this.table.kinds.get(column)!, keyOf(withoutTime(constant, comparison))];
      if (operator === '!=' || key === '' || typeof constant === 'boolean') continue;
      const isNumber = DECIMAL.test(key);
      const bound = kind === 'integer' && isInteger(key) ? BigInt(key) : key;
      if (((kind === 'integer' || kind === 'decimal') && isNumber) || (kind === 'date' && dateOfKey(key))) {
        const placeholder = this.bind(bound, kind === 'integer' && bound === key ? 'decimal' : kind);
        this.conditions.push(`${this.dialect.quote(column)} ${operator} ${placeholder}`);
      } else if (operator === '=' && kind === 'uuid') this.among(column, [constant]);
      else if (operator === '=' && holdsText(kind)) this.equalsText(column, constant, key);
    }
    return this;
  }

  /** Text equals a constant in other spellings too, such as with spaces around it, so those rows are sent as well. */
  private equalsText(column: string, constant: unknown, key: string): void {
    const isWhole = isInteger(key);
    // A fraction or a date has too many spellings.
    if (!isWhole && (Decimal.parse(key) || DateTime.parse(key))) return;
    const exact = this.among(column, [constant]).conditions.pop();
    const others = (isWhole ? mayBeNumberWithSigns : mayBeIrregular)(this.dialect, column);
    this.conditions.push(`(${exact} or ${others})`);
  }

  private bind(value: unknown, kind: ColumnKind): string {
    return this.dialect.placeholder(this.values.push(value), kind);
  }
}
