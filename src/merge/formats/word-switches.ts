/**
 * Applies the formatting switches of a Microsoft Word field (ECMA-376, 17.16.4), for the `wordFormat` helper. As in
 * Word, a switch that does not suit the value leaves it as it is.
 */

import { BoundedCache } from '../../base/cache.js';
import type { DateTime } from '../../base/date-time.js';
import type { Decimal } from '../../base/decimal.js';
import { FanfoldError, quote, suggest } from '../../base/diagnostics.js';
import { digitPictureOf, wordNumberFormat } from '../../base/word-number-format.js';
import { spellNumber } from '../../model/numbering.js';
import { dateIn, numberIn, print, textOf } from '../expressions/values.js';
import type { Formats } from './index.js';

const DATE_PART = /'[^']*'?|\\.|AM\/PM|A\/P|d{1,4}|y+|m{1,4}|hh?|ss?|./gis;
const ORDINAL_WORDS: Readonly<Record<string, string>> = {
  one: 'first',
  two: 'second',
  three: 'third',
  five: 'fifth',
  eight: 'eighth',
  nine: 'ninth',
  twelve: 'twelfth',
};
const ORDINAL_ENDS: Readonly<Record<string, string>> = { one: 'st', two: 'nd', few: 'rd' };

const numberFormats = new BoundedCache<
  string,
  { spell: (value: Decimal) => string; picture: string | undefined }
>(200);
const datePictures = new BoundedCache<string, string>(200);

/**
 * Translates Word's date picture into Fanfold's. It starts with `HH`, which the caller cuts off, since minutes
 * without an hour would be refused. NULs keep the parts from running together.
 */
function datePicture(picture: string): string {
  const parts = (picture.match(DATE_PART) ?? []).map((part) => {
    if (/^(AM\/PM|A\/P)$/i.test(part)) return 'a';
    if (/^y+$/i.test(part)) return part.length > 2 ? 'yyyy' : 'yy';
    if (/^(d+|s+)$/i.test(part)) return part.toLowerCase();
    if (/^(M+|mm?|h+|H+)$/.test(part)) return part;
    if (/^m+$/i.test(part)) return part.toUpperCase();
    return [...part.replace(/^\\|'/g, '')]
      .map((sign) => (/[a-z]/i.test(sign) ? `'${sign}'` : sign))
      .join('\0');
  });
  return `HH\0${parts.join('\0')}`;
}

function formatDate(date: DateTime, picture: string, formats: Formats): string {
  const ours = datePictures.get(picture) ?? datePictures.set(picture, datePicture(picture));
  const text = formats.date(date, ours).slice(2).replaceAll('\0', '');
  formats.onCellValue?.({
    kind: 'date',
    text,
    value: formats.inZone(date),
    picture: ours.slice(3),
    locale: formats.locale,
  });
  return text;
}

function inEnglish(name: string, { locale }: Formats): void {
  if (!/^en\b/.test(locale))
    throw new FanfoldError(
      'invalid-value',
      `${name} is written only in English, and the locale is ${locale}.`,
    );
}

const isWhole = (number: Decimal, most: number): boolean => number.sign > 0 && number.toNumber() <= most;
const counted = (style: 'i' | 'I') => (number: Decimal) => spellNumber(number.round(0).toNumber(), style);

/** After z comes aa, then bb. */
function letters(number: Decimal): string {
  if (!isWhole(number.round(0), 780)) return number.toString();
  const index = number.round(0).toNumber() - 1;
  return String.fromCharCode(97 + (index % 26)).repeat(Math.floor(index / 26) + 1);
}

const OF_NUMBERS: Readonly<Record<string, (number: Decimal, formats: Formats) => string>> = {
  arabic: (number) => number.round(0).toString(),
  arabicdash: (number) => `- ${number.round(0)} -`,
  roman: counted('i'),
  alphabetic: letters,
  hex: (number) => number.round(0).units.toString(16).toUpperCase(),
  cardtext: (number, formats) => formats.words.get()(number, 0),
  dollartext: (number, formats) => formats.words.get()(number, 2),
  ordinal(number, formats) {
    inEnglish('Ordinal', formats);
    const whole = number.round(0);
    const kind = new Intl.PluralRules('en', { type: 'ordinal' }).select(Number(whole.units % 100n));
    return `${whole}${ORDINAL_ENDS[kind] ?? 'th'}`;
  },
  ordtext(number, formats) {
    inEnglish('OrdText', formats);
    return formats.words
      .get()(number, 0)
      .replace(/[a-z]+$/, (word) => ORDINAL_WORDS[word] ?? `${word.replace(/y$/, 'ie')}th`);
  },
};

const OF_TEXT: Readonly<Record<string, (text: string, locale: string) => string>> = {
  upper: (text, locale) => text.toLocaleUpperCase(locale),
  lower: (text, locale) => text.toLocaleLowerCase(locale),
  caps: (text, locale) =>
    text
      .toLocaleLowerCase(locale)
      .replace(/(?<![\p{L}\p{M}\d'’])\p{L}/gu, (letter) => letter.toLocaleUpperCase(locale)),
  firstcap: (text, locale) => text.replace(/\p{L}/u, (letter) => letter.toLocaleUpperCase(locale)),
};

/** A general switch, such as `\* Upper` or `\* Roman`. */
function applyGeneral(value: unknown, label: string, name: string, formats: Formats): unknown {
  const key = name.toLowerCase();
  if (Object.hasOwn(OF_TEXT, key)) return OF_TEXT[key]!(print(value, label), formats.locale);
  if (!Object.hasOwn(OF_NUMBERS, key)) {
    throw new FanfoldError('invalid-value', `There is no format ${quote(name)}.`, {
      hint: suggest(name, Object.keys({ ...OF_TEXT, ...OF_NUMBERS })),
    });
  }
  const number = numberIn(value);
  if (!number) return value;
  const text = OF_NUMBERS[key]!(number, formats);
  return /^(R|AL|Al)/.test(name) ? text.toUpperCase() : text;
}

export function applySwitches(
  value: unknown,
  label: string,
  around: Formats,
  options: Readonly<Record<string, unknown>>,
): string {
  const [numeric, dated, general, locale] = ['number', 'date', 'as', 'locale'].map((name) =>
    print(options[name], name),
  ) as [string, string, string, string];
  const formats = locale ? around.with({ locale }) : around;
  let result = value;
  const date = dated ? dateIn(result) : undefined;
  if (date) result = formatDate(date, dated, formats);
  const read = numeric ? numberIn(result) : undefined;
  if (read) {
    // Data that says 15% is read as 0.15, and the picture's own sign does not multiply it back.
    const number = numeric.includes('%') && textOf(result)?.includes('%') ? read.shift(2) : read;
    const key = `${locale} ${numeric}`;
    const { spell, picture } =
      numberFormats.get(key) ??
      numberFormats.set(key, {
        spell: wordNumberFormat(numeric, locale),
        picture: digitPictureOf(numeric, locale),
      });
    const text = (result = spell(number));
    if (picture) formats.onCellValue?.({ kind: 'number', text, value: number, notation: { picture, spell } });
  }
  for (const name of general.match(/\S+/g) ?? []) result = applyGeneral(result, label, name, formats);
  return print(result, label);
}
