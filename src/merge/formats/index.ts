/**
 * This folder formats numbers, amounts and dates for a locale. Start with `Formats`, which each scope holds, and
 * which the formatting helpers call. A "picture" is a format pattern, such as `#,##0.00` or `dd MMM yyyy`.
 */

import { BoundedCache } from '../../base/cache.js';
import type { DateTime } from '../../base/date-time.js';
import { FanfoldError, quote } from '../../base/diagnostics.js';
import { Lazy } from '../../base/pending.js';
import { TimeZone } from '../../base/time-zone.js';
import type { CellValue } from '../../model/cell-value.js';
import { DEFAULT_LOCALE } from '../../model/locale.js';
import { dateFormat, type DateFormat } from './dates.js';
import { loadWords } from './number-words.js';
import {
  currencyFormat,
  exactFormat,
  pictureFormat,
  type CurrencyStyle,
  type NumberFormat,
} from './numbers.js';

export interface FormatSettings {
  readonly locale: string;
  readonly currency: string | undefined;
  readonly timeZone: string | undefined;
}

const known = new BoundedCache<string, Formats>(100);

/** The formats of one locale, currency and time zone. Making a format is slow, so each is cached. */
export class Formats implements FormatSettings {
  private readonly numbers = new BoundedCache<string, NumberFormat>(100);
  private readonly dates = new BoundedCache<string, DateFormat>(100);
  readonly zone: TimeZone | undefined;
  private ordering: Intl.Collator | undefined;
  private money: NumberFormat | undefined;
  /** Set for a spreadsheet. A helper that formats a value without these methods reports the value here. */
  declare readonly onCellValue?: (value: CellValue) => void;
  /** Writes numbers in words. The language is loaded on first use. */
  readonly words = new Lazy(() => loadWords(this.writtenLocale));
  readonly locale: string;

  private constructor(
    private readonly writtenLocale: string,
    readonly currency: string | undefined,
    readonly timeZone: string | undefined,
  ) {
    // Biblical Hebrew has words for numbers, but Intl has no formats for it.
    const locale = (this.locale = writtenLocale.replace(/^hbo\b/, 'he'));
    // For a locale that it does not know, Intl would use the machine's.
    if (locale !== DEFAULT_LOCALE && !attempt(() => Intl.NumberFormat.supportedLocalesOf(locale).length)) {
      throw new FanfoldError('invalid-value', `There is no locale ${quote(locale)}.`, {
        hint: 'Write it as en-US, de-DE or fr.',
      });
    }
    if (currency !== undefined && !/^[A-Za-z]{3}$/.test(currency)) {
      throw new FanfoldError('invalid-value', `${quote(currency)} is not a currency code.`, {
        hint: 'Write it as USD or EUR.',
      });
    }
    this.zone = timeZone === undefined ? undefined : attempt(() => TimeZone.named(timeZone));
    if (timeZone !== undefined && !this.zone) {
      throw new FanfoldError('invalid-value', `There is no time zone ${quote(timeZone)}.`, {
        hint: 'Write it as Europe/Paris or UTC.',
      });
    }
  }

  static of({ locale = DEFAULT_LOCALE, currency, timeZone }: Partial<FormatSettings>): Formats {
    const key = `${locale}\n${currency}\n${timeZone}`;
    return known.get(key) ?? known.set(key, new Formats(locale, currency, timeZone));
  }

  with({
    locale = this.writtenLocale,
    currency = this.currency,
    timeZone = this.timeZone,
  }: Partial<FormatSettings>): Formats {
    return Formats.of({ locale, currency, timeZone });
  }

  readonly collator = (): Intl.Collator =>
    (this.ordering ??= new Intl.Collator(this.locale, { numeric: true }));

  /** `number`, `percent`, `currency`, or a picture. */
  number(name: string): NumberFormat {
    return this.numbers.get(name) ?? this.numbers.set(name, this.createNumber(name));
  }

  amount(style?: CurrencyStyle): NumberFormat {
    if (!style) return (this.money ??= currencyFormat(this.locale, this.currencyCode(), {}));
    const key = `\n${style.decimals} ${style.display} ${style.accounting}`;
    return (
      this.numbers.get(key) ?? this.numbers.set(key, currencyFormat(this.locale, this.currencyCode(), style))
    );
  }

  date(value: DateTime, picture: string): string {
    return (this.dates.get(picture) ?? this.dates.set(picture, dateFormat(picture, this.locale)))(
      this.inZone(value),
    );
  }

  inZone(value: DateTime): DateTime {
    return this.zone?.local(value) ?? value;
  }

  private createNumber(name: string): NumberFormat {
    if (name === 'currency') return this.amount();
    if (name === 'number') return exactFormat(this.locale, {});
    if (name === 'percent') return exactFormat(this.locale, { style: 'percent' });
    return pictureFormat(name, this.locale, () => {
      const parts = new Intl.NumberFormat(this.locale, {
        style: 'currency',
        currency: this.currencyCode(),
      }).formatToParts(0);
      return parts.find((part) => part.type === 'currency')!.value;
    });
  }

  private currencyCode(): string {
    if (this.currency !== undefined) return this.currency;
    throw new FanfoldError('invalid-value', 'No currency is set.', {
      hint: 'Add currency="USD" to <document>, or name one: {{currency Total "EUR"}}.',
    });
  }
}

function attempt<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
