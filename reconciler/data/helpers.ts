/** The public types of the helpers that JSX templates call. */

import type { DateTime } from '../../src/base/date-time.js';
import type { Decimal } from '../../src/base/decimal.js';

/** A number as data may hold it. Text is read by the conventions of its column. */
export type NumberValue = string | number | bigint | Decimal;
export type DateValue = string | Date | DateTime;
type Empty = null | undefined;
type TextValue = NumberValue | Empty;
type Comparable = NumberValue | DateValue | boolean | Empty;

/** A field's name, or a function of each record. */
export type Term<T, Value> = string | ((record: T, helpers: Helpers) => Value | Empty);

export interface TotalOptions<T> {
  where?: (record: T, helpers: Helpers) => unknown;
}

export interface CurrencyOptions {
  decimals?: number;
  display?: 'symbol' | 'narrow' | 'code' | 'name';
  accounting?: boolean;
}

type WordsOptions = Pick<CurrencyOptions, 'decimals'>;

type Fields = Record<string, unknown>;

/** The helpers of XML templates, for the record in scope and the nearest locale, currency and time zone. */
export interface Helpers {
  /** Formatting an empty value gives the empty string. */
  number(value: NumberValue | Empty, picture?: string): string;
  percent(value: NumberValue | Empty, picture?: string): string;
  currency(value: NumberValue | Empty, options?: CurrencyOptions): string;
  currency(value: NumberValue | Empty, code: string, options?: CurrencyOptions): string;
  /** A picture such as `d MMM yyyy`, or `short`, `medium`, `long`, `full` or `iso`. */
  date(value: DateValue | Empty, picture?: string): string;
  /** Rounds as `currency` does. */
  words(value: NumberValue | Empty, options?: WordsOptions): string;
  words(value: NumberValue | Empty, code: string, options?: WordsOptions): string;

  /** The message `key` of `<Messages>`, with these values for its arguments. */
  t(key: string, values?: Readonly<Record<string, Comparable>>): string;

  /** Arithmetic is exact. */
  add(first: NumberValue, second: NumberValue, ...more: NumberValue[]): Decimal;
  sub(first: NumberValue, second: NumberValue, ...more: NumberValue[]): Decimal;
  mul(first: NumberValue, second: NumberValue, ...more: NumberValue[]): Decimal;
  div(first: NumberValue, second: NumberValue, ...more: NumberValue[]): Decimal;
  abs(value: NumberValue): Decimal;
  /** Halves round away from zero. */
  round(value: NumberValue, places?: number): Decimal;
  floor(value: NumberValue, places?: number): Decimal;
  ceil(value: NumberValue, places?: number): Decimal;
  /** The remainder, with the sign of `value`. */
  mod(value: NumberValue, divisor: NumberValue): Decimal;

  addDays(value: DateValue, days: NumberValue): DateTime;
  /** A day that the month lacks becomes its last: 31 January gives 28 February. */
  addMonths(value: DateValue, months: NumberValue): DateTime;
  endOfMonth(value: DateValue): DateTime;
  /** Calendar days, and negative if `to` is the earlier. */
  daysBetween(from: DateValue, to: DateValue): number;

  /** These count characters as people do. Positions count from 0, or from the end if negative. */
  substring(text: TextValue, start: number, end?: number): string;
  replace(text: TextValue, sought: string, replacement: TextValue): string;
  trim(text: TextValue): string;
  pad(text: TextValue, width: number, filling?: string, options?: { side?: 'left' | 'right' }): string;
  chunk(text: TextValue, size: number, options?: { from?: 'left' | 'right' }): string;
  chunk(text: TextValue, size: number, separator: string, options?: { from?: 'left' | 'right' }): string;
  /** Hides all but the `last` characters, which are 4 by default, and any `first` ones. */
  mask(text: TextValue, last?: number, sign?: string, options?: { first?: number }): string;
  split(text: TextValue, separator: string): string[];
  join(list: readonly TextValue[] | Empty, separator?: string): string;
  join(list: readonly object[] | Empty, separator: string, options: { field: string }): string;

  /** Numbers and dates compare by value. */
  eq(left: Comparable, right: Comparable): boolean;
  ne(left: Comparable, right: Comparable): boolean;
  lt(left: Comparable, right: Comparable): boolean;
  le(left: Comparable, right: Comparable): boolean;
  gt(left: Comparable, right: Comparable): boolean;
  ge(left: Comparable, right: Comparable): boolean;

  /** Totals skip empty values. A total that is given a function loads its whole table into memory. */
  sum<T = Fields>(table: string, term: Term<T, NumberValue>, options?: TotalOptions<T>): Decimal;
  avg<T = Fields>(table: string, term: Term<T, NumberValue>, options?: TotalOptions<T>): Decimal | null;
  min<T = Fields, Value = string>(
    table: string,
    term: Term<T, Value>,
    options?: TotalOptions<T>,
  ): Value | null;
  max<T = Fields, Value = string>(
    table: string,
    term: Term<T, Value>,
    options?: TotalOptions<T>,
  ): Value | null;
  count<T = Fields>(table: string, options?: TotalOptions<T>): number;
  /** The sum of a field up to and with this record. The region's `running` prop has to name it. */
  running(field: string): Decimal;

  /** A field of this record or of one around it, such as `Customer.City`. An unknown name is an error. */
  field<Value = string>(name: string): Value;
  /** The record of this name that is in scope, or else the first of that table. It is an error if there is none. */
  record<T = Fields>(name: string): T;
  /** All the records of a table or relation, in memory. */
  records<T = Fields>(name: string, options?: { sort?: string; by?: string }): T[];

  /** The place of the record in its region, from 0. */
  readonly index: number;
  readonly first: boolean;
  readonly last: boolean;
  /** From `--param`, or the option `params`. */
  readonly params: Readonly<Fields>;
  readonly now: DateTime;
  readonly today: DateTime;
}
