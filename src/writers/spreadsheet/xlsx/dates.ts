/** Turns dates into Excel's serial numbers, and the template's date formats ("pictures") into Excel's format codes. */
import { BoundedCache } from '../../../base/cache.js';
import { DAY, zoneOf, type DateTime } from '../../../base/date-time.js';
import type { DateCellValue } from '../../../model/cell-value.js';
import { literal } from './numbers.js';

const EPOCH = Date.UTC(1899, 11, 30);
/** Excel counts a 29 February 1900 and others do not, so they agree only from the day after. */
const [FIRST, END] = [Date.UTC(1900, 2, 1), Date.UTC(10_000, 0, 1)];
const STYLES = ['short', 'medium', 'long', 'full'] as const;
/** Windows' numbers for languages, by which a format asks for the names of their months. */
const LANGUAGES: Readonly<Record<string, string>> = {
  ...{ ar: '401', bg: '402', ca: '403', cs: '405', da: '406', de: '407', el: '408', en: '409', es: 'C0A' },
  ...{ et: '425', fi: '40B', fr: '40C', he: '40D', hi: '439', hr: '41A', hu: '40E', id: '421', is: '40F' },
  ...{ it: '410', ja: '411', ko: '412', lt: '427', lv: '426', nb: '414', nl: '413', no: '414', pl: '415' },
  ...{ pt: '816', ro: '418', ru: '419', sk: '41B', sl: '424', sv: '41D', tr: '41F', uk: '422', vi: '42A' },
  zh: '804',
};
const TOKENS: readonly (readonly [RegExp, string])[] = [
  [/^(y{4}|Y{4}|y)$/, 'yyyy'],
  [/^(yy|YY|M{1,4}|[dD]{1,2}|d{3,4}|HH?|hh?|mm?|ss?)$/, '$&'],
  [/^EEE$/, 'ddd'],
  [/^EEEE$/, 'dddd'],
  [/^(a|tt|AM\/PM|am\/pm)$/, 'AM/PM'],
];
/** A Monday in January, so that one-digit fields show whether they are padded. */
const SAMPLE = Date.UTC(2006, 0, 2, 3, 4);

const known = new BoundedCache<string, string>(200);

/** The date as Excel's count of days. Undefined outside the years that Excel has. */
export function storedDate({ clock, kind }: DateTime): string | undefined {
  if (kind === 'time') return String((((clock % DAY) + DAY) % DAY) / DAY);
  return clock >= FIRST && clock < END ? String((clock - EPOCH) / DAY) : undefined;
}

function isoCode({ kind, clock, offset }: DateTime): string {
  const time = `hh:mm:ss${clock % 1000 === 0 ? '' : '.000'}${literal(zoneOf(offset))}`;
  return kind === 'date' ? 'yyyy-mm-dd' : kind === 'time' ? time : `yyyy-mm-dd ${time}`;
}

/** The code for literal text between the parts of a date. Excel would show its own locale's sign for a bare slash. */
const between = (text: string): string =>
  /^[ ,:-]*$/.test(text)
    ? text
    : text === '/' || text === '.'
      ? `\\${text}`
      : `"${text.replaceAll('"', '"\\""')}"`;

function styleCode(style: (typeof STYLES)[number], locale: string, isTime: boolean): string | undefined {
  const options = isTime ? ({ timeStyle: 'short' } as const) : { dateStyle: style };
  const format = new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC' });
  if (format.resolvedOptions().calendar !== 'gregory') return undefined;
  const codes = format.formatToParts(SAMPLE).map(({ type, value }) => {
    const padded = (letter: string): string => letter.repeat([...value].length);
    if (type === 'literal')
      return between(value.replace(/[\u00a0\u202f]/g, ' ').replace(/[\u200e\u200f]/g, ''));
    if (type === 'month')
      return /\p{Nd}/u.test(value) ? padded('m').slice(0, 2) : style === 'medium' ? 'mmm' : 'mmmm';
    return {
      year: padded('y'),
      day: padded('d'),
      hour: padded('h'),
      minute: 'mm',
      weekday: 'dddd',
      dayPeriod: 'AM/PM',
    }[type as string];
  });
  return codes.includes(undefined) ? undefined : codes.join('');
}

/** Excel has one letter for months and minutes, and takes it for minutes after an hour or before a second. */
function confusesMinutes(tokens: readonly string[]): boolean {
  const parts = tokens.filter((token) => /^[A-Za-z]/.test(token));
  return parts.some(
    (part, index) =>
      /^(mm?|MM?)$/.test(part) &&
      part.startsWith('m') !== (/^h/i.test(parts[index - 1] ?? '') || /^s/.test(parts[index + 1] ?? '')),
  );
}

function pictureCode(picture: string): string | undefined {
  const tokens = picture.match(/'(?:[^']|'')*'|AM\/PM|am\/pm|([A-Za-z])\1*|[^A-Za-z']+/gs) ?? [];
  if (confusesMinutes(tokens)) return undefined;
  const codes = tokens.map((token) => {
    if (token.startsWith("'"))
      return between(token === "''" ? "'" : token.slice(1, -1).replaceAll("''", "'"));
    if (!/^[A-Za-z]/.test(token)) return between(token.replace(/\p{Cc}/gu, ''));
    if (token === 'SSS') return '000';
    const [pattern, code] = TOKENS.find(([candidate]) => candidate.test(token)) ?? [];
    return pattern && (code === '$&' ? token.toLowerCase() : code);
  });
  return codes.includes(undefined) ? undefined : codes.join('').replace('s\\.000', 's.000');
}

/** Undefined for a picture that Excel has no way to show, such as a quarter or another calendar. */
export function dateCode({ value, picture, locale }: DateCellValue): string | undefined {
  if (picture === undefined || picture === 'iso') return isoCode(value);
  const isTime = value.kind === 'time';
  const key = `${locale} ${isTime} ${picture}`;
  let code = known.get(key);
  if (code === undefined) {
    const style = STYLES.find((name) => name === picture);
    code = (style ? styleCode(style, locale, isTime) : pictureCode(picture)) ?? '';
    const language = LANGUAGES[locale.split('-')[0]!.toLowerCase()];
    known.set(key, (code = language && /mmm|ddd|AM/.test(code) ? `[$-${language}]${code}` : code));
  }
  return code || undefined;
}
