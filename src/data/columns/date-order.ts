/**
 * Chooses the order of day, month and year for a column in which no date proves it, as `03/04/26` does not.
 * The evidence is which part varies, the order of the rows, other columns, the separator and the locale.
 */

import { DateTime, DAY } from '../../base/date-time.js';
import { kindOfColumn } from './column-kind.js';
import { DATES } from './dates.js';
import { Candidates, type ColumnSample, type Surroundings } from './notation.js';
import { currencyIn } from './numbers.js';

/** Fewer different dates may be in order by chance. */
const ENOUGH_TO_SORT = 5;

/** A column's dates as one order reads them. */
class DateSeries {
  /** Without the time, and without a date that repeats the one before it. */
  readonly days: number[] = [];

  constructor(dates: Iterable<DateTime>) {
    for (const { clock } of dates) {
      const day = Math.floor(clock / DAY);
      if (day !== this.days.at(-1)) this.days.push(day);
    }
  }

  /** In days, with a month added so that short spans do not differ by large factors. */
  get span(): number {
    const sorted = this.ascending;
    return sorted.at(-1)! - sorted[0]! + 30;
  }

  private get ascending(): number[] {
    return this.days.toSorted((one, other) => one - other);
  }

  get isSorted(): boolean {
    return isSorted(this.days);
  }

  /** Whether more than two years pass between two neighbouring dates, which suggests a wrong order. */
  get skipsYears(): boolean {
    const sorted = this.ascending;
    return sorted.some((day, index) => index > 0 && day - sorted[index - 1]! > 2 * 365);
  }
}

function isSorted<T>(values: readonly T[]): boolean {
  const steps = values
    .slice(1)
    .map((value, index) => (value > values[index]! ? 1 : value < values[index]! ? -1 : 0));
  return !steps.includes(1) || !steps.includes(-1);
}

/** A column's dates, and those of its texts that depend on the order. */
class AmbiguousDates {
  readonly texts: string[] = [];
  /** With the dates that are the same in every order. */
  private readonly dates: (Candidates<DateTime> | DateTime)[] = [];

  constructor({ texts }: ColumnSample) {
    const known = new Map<string, ReturnType<typeof DATES.read>>();
    for (const text of texts) {
      if (!known.has(text)) known.set(text, DATES.read(text));
      const result = known.get(text);
      if (result instanceof Candidates) this.texts.push(text.trim());
      if (result) this.dates.push(result);
    }
  }

  /** The orders that all of them allow. */
  get orders(): string[] {
    return Object.keys(DATES.conventions).filter((order) =>
      this.dates.every((date) => date instanceof DateTime || date.byConvention.has(order)),
    );
  }

  /** Undefined for compact dates and those with the name of a month. */
  get separator(): string | undefined {
    return /\d([-/.]) ?\d+\1/.exec(this.texts[0] ?? '')?.[1];
  }

  get isCompact(): boolean {
    return /^\d{6}\b/.test(this.texts[0] ?? '');
  }

  series(order: string): DateSeries {
    return new DateSeries(
      this.dates.map((date) => (date instanceof DateTime ? date : date.byConvention.get(order)!)),
    );
  }
}

/**
 * Whether short dates have their year first. `26/03/04` and `26/03/25` span three weeks if so, and 21 years
 * if not. The order that gives the shorter span, and keeps the rows sorted, is the likelier.
 */
function yearIsFirst(
  dates: AmbiguousDates,
  others: readonly string[],
): 'yes' | 'no' | 'maybe' | 'no-evidence' {
  const ymd = dates.series('ymd');
  const rivals = others.map((order) => dates.series(order));
  const count = new Set(ymd.days).size;
  const shortest = Math.min(...rivals.map(({ span }) => span));
  if (count === 1 || shortest < 365) return count > 1 && shortest < ymd.span / 2 ? 'no' : 'no-evidence';
  const rivalIsSorted = rivals.some((rival) => rival.isSorted);
  if (count >= 3 && rivalIsSorted && !ymd.isSorted) return 'no';
  const isSortedByYear = count >= ENOUGH_TO_SORT && ymd.isSorted && !rivalIsSorted;
  if (shortest < 2 * ymd.span) return isSortedByYear && ymd.span < shortest ? 'maybe' : 'no';
  const skipYears = rivals.every((rival) => rival.skipsYears);
  // Contracts and yearly figures are dated on the first, middle or last of a month.
  if (dates.texts.every((text) => /^(01|15|30|31)/.test(text))) return skipYears ? 'maybe' : 'no';
  return isSortedByYear || (count >= 3 && ymd.isSorted && skipYears && shortest > 8 * ymd.span)
    ? 'yes'
    : 'maybe';
}

/** The orders that a column allows and does not itself make unlikely. */
function ownOrders(dates: AmbiguousDates, orders: readonly string[]): readonly string[] {
  const others = orders.filter((order) => order !== 'ymd');
  if (others.length === 0 || others.length === orders.length) return orders;
  const answer = yearIsFirst(dates, others);
  return answer === 'yes' ? ['ymd'] : answer === 'no' ? others : orders;
}

/** The orders that other columns, written alike, show by themselves. */
function neighbourOrders(dates: AmbiguousDates, around: Surroundings): Set<string> {
  const found = new Set<string>();
  for (const column of around.neighbours()) {
    if (!/\d[-/.] ?\d+[-/.]/.test(column.texts[0] ?? '') || kindOfColumn(column) !== 'date') continue;
    const other = new AmbiguousDates(column);
    if (other.texts.length === 0 || other.separator !== dates.separator) continue;
    const [order, another] = ownOrders(other, other.orders);
    if (order && !another) found.add(order);
  }
  return found;
}

/** The locale's order, if it has a region and writes dates with this separator. */
function localeOrder(locale: string | undefined, separator: string | undefined): string | undefined {
  if (locale === undefined || separator === undefined) return undefined;
  const { language, region } = new Intl.Locale(locale);
  // English is written in every order, and so is Canada's.
  if (language === 'en' && (region === undefined || region === 'CA')) return undefined;
  const parts = new Intl.DateTimeFormat(locale, { dateStyle: 'short', timeZone: 'UTC' }).formatToParts(0);
  if (!parts.some(({ type, value }) => type === 'literal' && value.includes(separator))) return undefined;
  return parts.flatMap(({ type }) => (/^(day|month|year)$/.test(type) ? type[0]! : [])).join('');
}

/** The one order in which the rows are sorted, if there are at least so many dates. */
function sortedOrder(dates: AmbiguousDates, orders: readonly string[], least: number): string | undefined {
  const [order, another] = orders.filter((each) => dates.series(each).isSorted);
  return order && !another && dates.series(order).days.length >= least ? order : undefined;
}

/** Semicolons, euros and pounds are not from where the month comes first. */
function looksEuropean(around: Surroundings): boolean {
  const isEuropean = (text: string): boolean => /^(€|£|EUR|GBP)$/.test(currencyIn(text) ?? text);
  return around.delimiter === ';' || around.neighbours().some(({ texts }) => isEuropean(texts[0] ?? ''));
}

/** Of the orders that every date of a column allows, those that the evidence leaves. */
export function weighDateOrders(
  allowed: readonly string[],
  column: ColumnSample,
  around: Surroundings,
): readonly string[] {
  const dates = new AmbiguousDates(column);
  const { separator } = dates;
  let orders = ownOrders(dates, allowed);
  if (orders.length === 1 && orders[0] !== 'ymd') return orders;
  // `disputed` is set where the other columns disagree with each other.
  const [shown, disputed] = neighbourOrders(dates, around);
  if (orders.length === 1) return shown && shown !== 'ymd' ? allowed : orders;
  if (shown && !disputed && orders.includes(shown)) return [shown];

  const local = localeOrder(around.locale, separator);
  if (orders.includes('ymd')) {
    const others = orders.filter((order) => order !== 'ymd');
    const isLikely = yearIsFirst(dates, others) === 'maybe';
    if (local === 'ymd' && isLikely) return [local];
    const isYearly = local !== undefined && others.includes(local) && !dates.series(local).skipsYears;
    if ((isLikely && !isYearly) || local === 'ymd' || dates.isCompact) return orders;
    orders = others;
  }
  if (orders.length === 1 || disputed) return orders;
  // Nobody who puts the month first writes dates with dots.
  if (separator === '.') return ['dmy'];
  const sorted = sortedOrder(dates, orders, ENOUGH_TO_SORT);
  // Rows that were sorted as text look as if the month came first.
  if (sorted && !isSorted(dates.texts)) return local && local !== sorted ? orders : [sorted];
  // The locale decides last, and only if neither the rows' order nor the rest of the table speaks against it.
  const isContradicted =
    (sortedOrder(dates, orders, 3) ?? local) !== local || (local === 'mdy' && looksEuropean(around));
  return local && orders.includes(local) && !isContradicted ? [local] : orders;
}
