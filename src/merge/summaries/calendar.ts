/** Recognises keys that name a period, such as "Mar", "March 2026", "Q1 2026" or "Tuesday", to sort them by time. */

import { BoundedCache } from '../../base/cache.js';
import { DAY } from '../../base/date-time.js';

const A_MONDAY = Date.UTC(2024, 0, 1);
/** A quarter, half, week or period by its number, as in Q1 or KW 12. */
const NUMBERED = /^(?:q|h|w|t|p|kw|wk|week)\s?(\d{1,2})$/;
const YEAR_LAST = /^(.+?)[\s,./'’-]+(?:de |fy ?)?(\d{4}|\d{2})$/;
const YEAR_FIRST = /^(\d{4})[\s,./-]+(.+)$/;
const MONTH_AND_NUMBER = /^(.+?)[\s-](\d{1,2})$/;
const MONTH_AND_YEAR = /^(0?[1-9]|1[0-2])[/-](\d{4})$/;

const namesByLocale = new BoundedCache<string, ReadonlyMap<string, number>>(20);

const normalize = (text: string): string => text.toLowerCase().replace(/\.$/, '');

/** The place of each month in the year and of each day in the week, by its names in English and in `locale`. */
function namesIn(locale: string): ReadonlyMap<string, number> {
  const known = namesByLocale.get(locale);
  if (known) return known;
  const names = new Map([['sept', 9]]);
  for (const language of ['en', locale]) {
    const spell = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
      new Intl.DateTimeFormat(language, { ...options, timeZone: 'UTC', calendar: 'gregory' });
    for (const length of ['long', 'short'] as const) {
      const [months, days] = [spell({ month: length }), spell({ weekday: length })];
      // "mar" is both March and Tuesday in Spanish, so the days have names of their own.
      for (let day = 0; day < 7; day++) names.set(`day ${normalize(days.format(A_MONDAY + day * DAY))}`, day);
      for (let month = 0; month < 12; month++)
        names.set(normalize(months.format(Date.UTC(2024, month, 1))), month + 1);
    }
  }
  return namesByLocale.set(locale, names);
}

function periodOf(text: string, names: ReadonlyMap<string, number>): number | undefined {
  const placeOf = (name = ''): number => names.get(normalize(name)) ?? Number(NUMBERED.exec(name)?.[1]);
  const [last, first, figures] = [YEAR_LAST, YEAR_FIRST, MONTH_AND_YEAR].map((form) => form.exec(text));
  return [
    placeOf(text),
    Number(last?.[2]) * 100 + placeOf(last?.[1]),
    Number(first?.[1]) * 100 + placeOf(first?.[2]),
    Number(figures?.[2]) * 100 + Number(figures?.[1]),
  ].find((place) => !Number.isNaN(place));
}

/** In "Jan 12" the number may be a day or a year. Only a few years in a row are taken for years. */
function mayBeDays(keys: readonly string[], names: ReadonlyMap<string, number>): boolean {
  const numbers = keys.flatMap((key) => {
    const [, month = '', number] = MONTH_AND_NUMBER.exec(key) ?? [];
    return names.has(normalize(month)) ? [Number(number)] : [];
  });
  const spread = [...new Set(numbers)].sort((a, b) => a - b);
  return numbers.length === keys.length && (spread[0]! < 10 || spread.at(-1)! - spread[0]! > 3);
}

/**
 * The place in time of each key, or undefined if the keys are not periods. One key among several, such as "Other", may
 * have no place. With more, April and May are more likely to be people. Keys in doubt keep the order that
 * they are given in.
 */
export function placesInTime(keys: readonly string[], locale: string): (number | undefined)[] | undefined {
  const names = namesIn(locale);
  if (mayBeDays(keys, names)) return [...keys.keys()];
  const allowed = keys.length > 3 ? 1 : 0;
  return [
    keys.map((key) => periodOf(key.toLowerCase(), names)),
    keys.map((key) => names.get(`day ${normalize(key)}`)),
  ].find((places) => places.filter((place) => place === undefined).length <= allowed);
}
