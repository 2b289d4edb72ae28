/**
 * Formats the typed arguments of a message, such as `{total, number, currency}`, as the formatting helpers do. A
 * style is a name, a picture, or an ICU skeleton (`::…`), which the parser has turned into options of `Intl`.
 */

import { BoundedCache } from '../../base/cache.js';
import type { DateTime } from '../../base/date-time.js';
import { Decimal } from '../../base/decimal.js';
import { FanfoldError } from '../../base/diagnostics.js';
import { DEFAULT_LOCALE } from '../../model/locale.js';
import { dateFormat } from '../formats/dates.js';
import type { Formats } from '../formats/index.js';
import { pictureFormat } from '../formats/numbers.js';

type Style<Options> = string | { readonly parsedOptions: Options } | null | undefined;
type Format<Value> = (value: Value, formats: Formats) => string;

/** Makes one of something for each locale, since making an `Intl` format is slow. */
function byLocale<T>(create: (locale: string) => T): (locale: string) => T {
  const known = new BoundedCache<string, T>(100);
  return (locale) => known.get(locale) ?? known.set(locale, create(locale));
}

export function numberStyle(style: Style<object>): Format<Decimal> {
  if (style && typeof style === 'object') return numberSkeleton(style.parsedOptions);
  if (style === 'integer') return (value, formats) => formats.number('number')(value.round(0));
  // Finds a bad picture now, so that the error points to the message.
  if (style && style !== 'currency' && style !== 'percent') pictureFormat(style, DEFAULT_LOCALE, () => '');
  return (value, formats) => formats.number(style ?? 'number')(value);
}

function numberSkeleton({
  scale = 1,
  ...options
}: Intl.NumberFormatOptions & { scale?: number }): Format<Decimal> {
  const count = Object.keys(options).length;
  if (count === 0 && scale === 1) throw new Error('its number skeleton is unknown');
  const factor = Decimal.from(scale);
  const { currency } = options;
  if (currency && count === 2)
    return (value, formats) => formats.with({ currency }).amount()(value.multiply(factor));
  const formatIn = byLocale((locale) => new Intl.NumberFormat(locale, options));
  formatIn(DEFAULT_LOCALE);
  return (value, { locale }) =>
    formatIn(locale).format(value.multiply(factor).toString() as Intl.StringNumericLiteral);
}

export function dateStyle(style: Style<Intl.DateTimeFormatOptions>): Format<DateTime> {
  if (style && typeof style === 'object') return intlDate(style.parsedOptions);
  if (style) dateFormat(style, DEFAULT_LOCALE);
  return (value, formats) => formats.date(value, style ?? 'medium');
}

export function timeStyle(style: Style<Intl.DateTimeFormatOptions>): Format<DateTime> {
  if (style === 'long' || style === 'full') throw noZoneNames();
  return !style || style === 'short' || style === 'medium'
    ? intlDate({ timeStyle: style === 'short' ? 'short' : 'medium' })
    : dateStyle(style);
}

/** A date in the data has at most an offset, and so no name of a zone. */
const noZoneNames = (): FanfoldError =>
  new FanfoldError('invalid-message', 'it prints the name of a time zone', {
    hint: 'Use short or medium, or print the offset with a picture: {at, time, HH:mm XXX}.',
  });

function intlDate(options: Intl.DateTimeFormatOptions): Format<DateTime> {
  if (options.timeZoneName) throw noZoneNames();
  const formatIn = byLocale((locale) => new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC' }));
  return (value, formats) => formatIn(formats.locale).format(formats.inZone(value).clock);
}

const pluralRules = new BoundedCache<string, Intl.PluralRules>(100);

/** The category of a number as it prints: in English 1 is `one`, and 1.0 is `other`. */
export function pluralCategory(
  count: Decimal,
  locale: string,
  type: Intl.PluralRuleType = 'cardinal',
): string {
  const [whole = '', fraction = ''] = count.abs().toString().split('.');
  // The rules look only at the last digits, so a long number is shortened to one that floating point holds exactly.
  const shorten = (digits: string): string => (digits.length > 7 ? `1${digits.slice(-6)}` : digits);
  const decimals = shorten(fraction);
  const key = `${locale} ${type} ${decimals.length}`;
  const rules =
    pluralRules.get(key) ??
    pluralRules.set(key, new Intl.PluralRules(locale, { type, minimumFractionDigits: decimals.length }));
  return rules.select(Number(`${shorten(whole)}.${decimals}`));
}
