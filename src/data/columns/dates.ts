import { DateTime, type DateParts } from '../../model/date-time.js';
import { Readings, type Notation } from './notation.js';

const MAX_LENGTH = 80;
/** A two-digit year below this is in the 2000s. */
const CENTURY_PIVOT = 50;
const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl', 'sv', 'da'];
const TIME =
  /(?:^|,?\s+(?:at\s+)?|T)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?\s*(?:([ap])\.?m\.?)?\s*(Z|UTC|GMT|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?)?$/i;
const NUMERIC = /^(\d{1,2}|\d{4})([-/.]) ?(\d\d?)\2 ?(\d{1,2}|\d{4})\.?$/;
const YEAR_FIRST = /^(\d{4})(?:(\d\d)(\d\d)|[年년] ?(\d\d?)[月월] ?(\d\d?)[日일])$/;

type Clock = Omit<DateParts, 'year' | 'month' | 'day'> & { readonly offset?: number | undefined };
type MakeDate = (year: string, month: string | number, day: string) => DateTime | undefined;

const plainWord = (word: string): string =>
  word
    .normalize('NFD')
    .replace(/[\p{M}.]/gu, '')
    .toLowerCase();
let calendarWords: ReadonlyMap<string, number> | undefined;

/** Months by name, from 1, and 0 for weekdays and other words that say nothing. */
function listCalendarWords(): ReadonlyMap<string, number> {
  const words = new Map(['st', 'nd', 'rd', 'th', 'of', 'de', 'er'].map((word) => [word, 0]));
  for (const style of ['long', 'short'] as const) {
    for (const language of LANGUAGES) {
      const weekdays = new Intl.DateTimeFormat(language, { weekday: style, timeZone: 'UTC' });
      const months = new Intl.DateTimeFormat(language, { month: style, timeZone: 'UTC' });
      for (let day = 1; day <= 7; day++) {
        const word = plainWord(weekdays.format(Date.UTC(2001, 0, day)));
        if (!words.has(word)) words.set(word, 0);
      }
      for (let month = 1; month <= 12; month++) {
        words.set(plainWord(months.format(Date.UTC(2001, month - 1))), month);
      }
    }
  }
  return words.set('sept', 9).set('mrz', 3);
}

function readClock([, hours, minute, second, fraction, half, zone]: RegExpExecArray): Clock | undefined {
  let hour = Number(hours);
  if (half !== undefined) {
    if (hour > 12) return undefined;
    hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  }
  const offset = zone && DateTime.parse(`00:00${zone.replace(/^(UTC|GMT)/i, '') || 'Z'}`)?.offset;
  return {
    hour,
    minute: Number(minute),
    second: Number(second ?? 0),
    millisecond: Number((fraction ?? '').padEnd(3, '0').slice(0, 3)),
    offset: offset === '' ? undefined : offset,
  };
}

/** `4 March 2026`, `Wed, Mar 4th, 2026`, `04-Mar-26`, `2026-Mar-04`. */
function readWithMonthName(text: string, make: MakeDate): DateTime | undefined {
  const [first, second, extra] = text.match(/\d+/g) ?? [];
  if (first === undefined || second === undefined || extra !== undefined) return undefined;
  if (!/^[\p{L}\p{M}\d\s,./-]+$/u.test(text)) return undefined;
  const words = text.match(/[\p{L}\p{M}]+/gu) ?? [];
  const values = words.map((word) => (calendarWords ??= listCalendarWords()).get(plainWord(word)));
  // The last one, since a Spanish or French Tuesday is "mar" too.
  const month = values.findLast((value) => value !== 0);
  if (month === undefined || values.includes(undefined)) return undefined;
  return first.length === 4 ? make(first, month, second) : make(second, month, first);
}

function readNumeric(match: RegExpExecArray, make: MakeDate): DateTime | Readings<DateTime> | undefined {
  const [, first = '', , second = '', third = ''] = match;
  if (first.length === 4) return make(first, second, third);
  const [dmy, mdy] = [make(third, second, first), make(third, first, second)];
  const ymd = third.length <= 2 ? make(first, second, third) : undefined;
  if (dmy && dmy.clock === mdy?.clock && third.length === 4) return dmy;
  const readings = Object.entries({ dmy, mdy, ymd }).filter(
    (entry): entry is [string, DateTime] => !!entry[1],
  );
  return readings.length > 0 ? new Readings(new Map(readings)) : undefined;
}

function readDate(spelling: string, known?: string): DateTime | Readings<DateTime> | undefined {
  if (spelling.length > MAX_LENGTH) return undefined;
  const iso = DateTime.parse(spelling);
  if (iso) return iso;
  const text = spelling.trim().replace(/\s+/g, ' ');
  const time = TIME.exec(text);
  const clock = time ? readClock(time) : {};
  if (!clock) return undefined;
  if (time?.index === 0)
    return DateTime.of({ year: 1970, month: 1, day: 1, ...clock }, 'time', clock.offset, spelling);
  const make: MakeDate = (digits, month, day) => {
    if (digits.length !== 2 && digits.length !== 4) return undefined;
    const year = Number(digits) + (digits.length === 4 ? 0 : Number(digits) < CENTURY_PIVOT ? 2000 : 1900);
    const parts = { year, month: Number(month), day: Number(day), ...clock };
    return DateTime.of(parts, time ? 'date-time' : 'date', clock.offset, spelling);
  };
  const date = text.slice(0, time?.index);
  const yearFirst = YEAR_FIRST.exec(date);
  if (yearFirst) return make(yearFirst[1]!, yearFirst[2] ?? yearFirst[4]!, yearFirst[3] ?? yearFirst[5]!);
  const numeric = NUMERIC.exec(date);
  if (!numeric) return readWithMonthName(date, make);
  const result = readNumeric(numeric, make);
  if (!(result instanceof Readings) || known === 'ymd') return result;
  // Nearly every date with a short year could be year-first, so that order counts only when it is set.
  const others = new Map([...result.byConvention].filter(([order]) => order !== 'ymd'));
  if (others.size === 2 && others.get('dmy')!.clock === others.get('mdy')!.clock) return others.get('dmy');
  return others.size > 0 ? new Readings(others) : undefined;
}

export const DATES: Notation<DateTime> = {
  setting: 'date-order',
  conventions: { dmy: 'the day first', mdy: 'the month first', ymd: 'the year first' },
  read: readDate,
};
