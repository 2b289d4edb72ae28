/** Parses one text as a date or time. A text such as `03/04/2026` gives a candidate for each order. */

import { DateTime } from '../../base/date-time.js';
import { plainCharacters } from '../../base/plain-characters.js';
import { Candidates, type Notation } from './notation.js';
import { splitTime } from './times.js';

const MAX_LENGTH = 80;
/** A two-digit year below this is in the 2000s. */
const CENTURY_PIVOT = 50;
const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl', 'sv', 'da'];
const NUMERIC = /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,2}|\d{4})\.?$/;
const SPACED = /^(?:(?:19|20)\d\d \d\d \d\d|\d\d \d\d (?:19|20)\d\d)$/;
/** A time stamp of OFX, the banks' format: `20260324120000.000[-5:EST]`. */
const OFX_STAMP =
  /^(\d{8})(?:(\d\d)(\d\d)(\d\d)?(\.\d{3})?)? ?(?:\[([+-]?)(\d\d?)(?:\.(\d\d?))?(?::[^\]]*)?\])?$/;
/** Banks write the part of an hour in an OFX zone as a fraction or as minutes. */
const OFX_MINUTES: Readonly<Record<string, string>> = { 0: '00', 5: '30', 50: '30', 75: '45' };
const COMPACT = /^(\d\d)(\d\d)(\d\d|\d{4})$/;
const COMPACT_WITH_TIME = /^(\d{8})[T ]?(\d\d)(\d\d)(\d\d)(Z|[+-]\d{4})?$/;
/** `Tue Mar 24 10:00:00 PST 2026`, as Unix and Java print it. */
const YEAR_AFTER_TIME = /^(\D+ \d\d?)( \d\d:\d\d:\d\d(?: \S+)?)( \d{4})$/;
const EAST_ASIAN = /^(\d{2}|\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]$/;
const WITH_ERA = /^(令和|平成|昭和|民國|民国|[RHS](?=\d\d?[./]))(\d{1,3}|元)[年./](\d\d?)[月./](\d\d?)日?$/;
/** The year before the first of each Japanese era, and of Taiwan's. */
const ERAS: Readonly<Record<string, number>> = {
  ...{ 令和: 2018, R: 2018, 平成: 1988, H: 1988, 昭和: 1925, S: 1925 },
  ...{ 民國: 1911, 民国: 1911 },
};
const BUDDHIST_ERA = 543;
const WEEKDAY_BESIDE = /^([\p{L}\p{M}.-]+),? (?=\d)|(?<=[\d.日일]),? ?\(?([\p{L}\p{M}.]+)\)?$/u;
const EAST_ASIAN_WEEKDAY = /^(?:[月火水木金土日](?:曜日?)?|[월화수목금토일](?:요일)?|(?:星期|周|週).)$/;

type Result = DateTime | Candidates<DateTime> | undefined;
type MakeDate = (year: string | number, month: string | number, day: string) => DateTime | undefined;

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

const calendarWord = (word: string): number | undefined =>
  (calendarWords ??= listCalendarWords()).get(word.toLowerCase()) ?? calendarWords.get(plainWord(word));

/** A Spanish, French or Italian Tuesday is "mar", as March is. */
const isWeekday = (word: string): boolean =>
  calendarWord(word) === 0 || plainWord(word) === 'mar' || EAST_ASIAN_WEEKDAY.test(word);

/** The Gregorian year for two or four digits. */
function yearOf(digits: string): number | undefined {
  const year = Number(digits);
  if (digits.length === 2) return year + (year < CENTURY_PIVOT ? 2000 : 1900);
  if (digits.length !== 4) return undefined;
  // Thai data counts Buddhist years. 2500 more often stands for "no end".
  return year >= 2460 && year < 2600 && year !== 2500 ? year - BUDDHIST_ERA : year;
}

/** Recent years of the Persian and Islamic calendars, whose months are not ours. */
const isHijri = (year: number, isFirst: boolean): boolean => year >= (isFirst ? 1300 : 1420) && year <= 1460;

/** Whether the first of three short numbers is surely a year. A mistyped 32/01/26 must not pass for 2032. */
const isNoDay = (digits: string): boolean => Number(digits) >= CENTURY_PIVOT || digits === '00';

/** The candidates that are real dates. Undefined if there is none. */
function candidatesOf(first: string, dates: Readonly<Record<string, DateTime | undefined>>): Result {
  if (!dates.dmy && !dates.mdy && !(dates.ymd && isNoDay(first))) return undefined;
  const candidates = new Map<string, DateTime>();
  for (const order in dates) if (dates[order]) candidates.set(order, dates[order]);
  return new Candidates(candidates);
}

/** Tries three numbers in each order. The `known` order of the column is tried first, to save time. */
function readParts(first: string, second: string, third: string, make: MakeDate, known?: string): Result {
  const dmy = known === 'mdy' ? undefined : make(third, second, first);
  if (dmy && (known === 'dmy' || (third.length === 4 && Number(first) === Number(second)))) return dmy;
  const mdy = make(third, first, second);
  if (mdy && known === 'mdy') return mdy;
  const ymd = third.length <= 2 ? make(first, second, third) : undefined;
  if (ymd && known === 'ymd') return ymd;
  return candidatesOf(first, { dmy: dmy ?? make(third, second, first), mdy, ymd });
}

function readNumeric(match: RegExpExecArray, make: MakeDate, known?: string): Result {
  const [, first = '', separator, second = '', third = ''] = match;
  if (first.length <= 2)
    return isHijri(Number(third), false) ? undefined : readParts(first, second, third, make, known);
  const year = Number(first);
  if (first.length === 4) return isHijri(year, true) ? undefined : make(first, second, third);
  return separator === '/' && year >= 100 && year < 130 ? make(year + ERAS.民國!, second, third) : undefined;
}

/** `20260324`, `24032026` or `260324`. */
function readCompact(
  [text, first = '', second = '', third = '']: RegExpExecArray,
  make: MakeDate,
  known?: string,
): Result {
  if (third.length === 2) return readParts(first, second, third, make, known);
  // No month is 19 or 20, so a year at the end cannot be taken for a month and a day.
  if (/^(19|20)/.test(third)) return readParts(first, second, third, make, known);
  return isHijri(Number(first + second), true)
    ? undefined
    : make(first + second, text.slice(4, 6), text.slice(6));
}

/** `4 March 2026`, `Wed, Mar 4th, 2026`, `04-Mar-26`, `2026-Mar-04`. */
function readWithMonthName(text: string, make: MakeDate, known?: string): Result {
  const [first, second, extra] = text.match(/\d+/g) ?? [];
  if (first === undefined || second === undefined || extra !== undefined) return undefined;
  // "March 1-15" and "1-15 March" are ranges of days.
  if (!/^[\p{L}\p{M}\d\s,./-]+$/u.test(text) || /\p{L}\.? \d\d? ?- ?\d\d$|^\d\d? ?- ?\d\d /u.test(text))
    return undefined;
  const words = text.match(/[\p{L}\p{M}]+/gu) ?? [];
  const meanings = words.map(calendarWord);
  const named = meanings.findLastIndex((meaning) => meaning !== 0);
  const month = meanings[named];
  if (month === undefined || !words.slice(0, named).every(isWeekday)) return undefined;
  if (first.length === 4) return make(first, month, second);
  const dayFirst = make(second, month, first);
  if (!/^\d\d[-/]?\p{L}+[-/]?\d\d$/u.test(text) || (dayFirst && known && known !== 'ymd')) return dayFirst;
  // The name settles the month, so only the place of the year is open.
  const ymd = make(first, month, second);
  if (known === 'ymd' && ymd) return ymd;
  return dayFirst && !ymd ? dayFirst : candidatesOf(first, { dmy: dayFirst, mdy: dayFirst, ymd });
}

function readDay(text: string, make: MakeDate, known?: string): Result {
  let match = NUMERIC.exec(SPACED.test(text) ? text.replaceAll(' ', '/') : text);
  if (match) return readNumeric(match, make, known);
  if ((match = COMPACT.exec(text))) return readCompact(match, make, known);
  if ((match = EAST_ASIAN.exec(text))) return make(match[1]!, match[2]!, match[3]!);
  if ((match = WITH_ERA.exec(text)))
    return make(ERAS[match[1]!]! + (Number(match[2]) || 1), match[3]!, match[4]!);
  const named = readWithMonthName(text, make, known);
  if (named || !(match = WEEKDAY_BESIDE.exec(text)) || !isWeekday(match[1] ?? match[2]!)) return named;
  const rest = text.replace(match[0], '');
  return COMPACT.test(rest) ? undefined : readDay(rest, make, known);
}

/** Respells an OFX time stamp as `20260324 12:00:00.000-05:00`, and leaves other text as it is. */
function respellOfxStamp(text: string): string {
  const match = /[[.]/.test(text) ? OFX_STAMP.exec(text) : null;
  if (!match) return text;
  const [, day, hour, minute, second = '00', fraction = '', sign, zoneHours, part = '0'] = match;
  if (hour === undefined) return day!;
  const zone = zoneHours ? `${sign || '+'}${zoneHours.padStart(2, '0')}:${OFX_MINUTES[part] ?? part}` : '';
  return `${day} ${hour}:${minute}:${second}${fraction}${zone}`;
}

function readDate(spelling: string, known?: string): Result {
  if (spelling.length > MAX_LENGTH) return undefined;
  const iso = DateTime.parse(spelling);
  if (iso) return iso;
  let text = plainCharacters(spelling).trim().replace(/\s+/g, ' ');
  // A leading apostrophe keeps a spreadsheet from converting the text. Before digits alone, it marks a code.
  if (/^'\d+\D/.test(text)) text = text.slice(1);
  if (text.length >= 11)
    text = respellOfxStamp(text)
      .replace(COMPACT_WITH_TIME, '$1 $2:$3:$4$5')
      .replace(YEAR_AFTER_TIME, '$1$3$2');
  const parts = splitTime(text);
  if (!parts) return undefined;
  const { date, clock } = parts;
  if (clock && date === '')
    return DateTime.of({ year: 1970, month: 1, day: 1, ...clock }, 'time', clock.offset, spelling);
  const make: MakeDate = (written, month, day) => {
    const year = typeof written === 'number' ? written : yearOf(written);
    if (year === undefined) return undefined;
    const whole = { year, month: Number(month), day: Number(day), ...clock };
    return DateTime.of(whole, clock ? 'date-time' : 'date', clock?.offset, spelling);
  };
  return readDay(date, make, known);
}

export const DATES: Notation<DateTime> = {
  setting: 'date-order',
  conventions: { dmy: 'the day first', mdy: 'the month first', ymd: 'the year first' },
  read: readDate,
  isUnlike: (text, witness) => !text.startsWith(witness.slice(0, 10)),
};
