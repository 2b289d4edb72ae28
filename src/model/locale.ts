/** What a locale says of writing: its digits, and the direction of its script. */

import { BoundedCache } from '../base/cache.js';

export const DEFAULT_LOCALE = 'en-US';

/** By ISO 15924 code. `Intl.Locale` tells the direction only in some runtimes. */
const RIGHT_TO_LEFT_SCRIPTS = /^(Adlm|Arab|Aran|Hebr|Mand|Mend|Nkoo|Rohg|Samr|Syrc|Thaa|Yezi)$/;

const knownDigits = new BoundedCache<string, readonly string[]>(100);

/** The standard form of a tag. Undefined for one that `Intl` cannot parse. */
export function parseLocale(tag: string): Intl.Locale | undefined {
  try {
    return new Intl.Locale(tag);
  } catch {
    return undefined;
  }
}

export function directionOfLocale(locale: string): 'ltr' | 'rtl' {
  return RIGHT_TO_LEFT_SCRIPTS.test(parseLocale(locale)?.maximize().script ?? '') ? 'rtl' : 'ltr';
}

function digitsOf(locale: string): string[] {
  // For a locale that it does not know, Intl would use the machine's.
  const isKnown = parseLocale(locale) && Intl.NumberFormat.supportedLocalesOf(locale).length > 0;
  const format = new Intl.NumberFormat(isKnown ? locale : DEFAULT_LOCALE);
  return Array.from({ length: 10 }, (_, digit) => format.format(digit));
}

/** The text with the locale's digits in place of 0 to 9. */
export function inDigitsOf(locale: string, text: string): string {
  if (locale === DEFAULT_LOCALE) return text;
  const digits = knownDigits.get(locale) ?? knownDigits.set(locale, digitsOf(locale));
  return digits[0] === '0' ? text : text.replace(/\d/g, (digit) => digits[Number(digit)]!);
}
