/** The helpers that format a value: `number`, `percent`, `currency`, `date`, `words` and `wordFormat`. */

import { decimalsOf, minorUnitsOf } from '../../base/currencies.js';
import type { Decimal } from '../../base/decimal.js';
import { FanfoldError, quote } from '../../base/diagnostics.js';
import { Lazy } from '../../base/pending.js';
import { wholeNumber, type Helper } from '../expressions/helper-type.js';
import { isEmpty, isTrue, print, toDate, toDecimal } from '../expressions/values.js';
import type { Formats } from './index.js';
import type { CurrencyStyle } from './numbers.js';

const wordSwitches = new Lazy(() => import('./word-switches.js'));
const CURRENCY_DISPLAYS = new Map(
  Object.entries({ symbol: 'symbol', narrow: 'narrowSymbol', code: 'code', name: 'name' } as const),
);

/** Formatting an empty value prints nothing. */
function formatter(helper: Helper): Helper {
  return { ...helper, call: (args, ...rest) => (isEmpty(args[0]) ? '' : helper.call(args, ...rest)) };
}

const givenDecimals = (decimals: unknown): number | undefined =>
  isEmpty(decimals) ? undefined : wholeNumber(decimals, 'decimals', 0, 20);

/** A second argument names the currency. An empty one is an error: the document's own may be the wrong one. */
const withCurrency = (formats: Formats, args: readonly unknown[]): Formats =>
  args.length === 1 ? formats : formats.with({ currency: print(args[1], 'The currency').trim() });

/**
 * How many decimals `words` writes: as many as `currency` prints, or all where there is no currency. A whole number
 * has none.
 */
function decimalsInWords(value: Decimal, currency: string | undefined): number {
  if (value.scale === 0) return 0;
  return currency ? decimalsOf(value, minorUnitsOf(currency)) : Math.max(2, value.trim().scale);
}

function currencyStyle({ decimals, display, accounting }: Readonly<Record<string, unknown>>): CurrencyStyle {
  const shown = print(display, 'display') || 'symbol';
  if (!CURRENCY_DISPLAYS.has(shown)) {
    throw new FanfoldError(
      'invalid-value',
      `display must be one of ${[...CURRENCY_DISPLAYS.keys()].join(', ')}, not ${quote(shown)}.`,
    );
  }
  return {
    decimals: givenDecimals(decimals),
    display: CURRENCY_DISPLAYS.get(shown),
    accounting: isTrue(accounting),
  };
}

export const FORMAT_HELPERS: Readonly<Record<string, Helper>> = {
  number: formatter({
    takes: [1, 2],
    call: ([value, picture], [label], formats) =>
      formats.number(print(picture, 'The picture') || 'number')(toDecimal(value, label!)),
  }),
  percent: formatter({
    takes: [1, 2],
    call([value, picture], [label], formats) {
      const text = print(picture, 'The picture');
      const whole =
        text === '' ? 'percent' : text.includes('%') ? text : text.replace(/[#0](?=[^#0;]*(;|$))/g, '$&%');
      return formats.number(whole)(toDecimal(value, label!));
    },
  }),
  currency: formatter({
    takes: [1, 2],
    options: ['decimals', 'display', 'accounting'],
    call: (args, [label], formats, options) =>
      withCurrency(formats, args).amount(options && currencyStyle(options))(toDecimal(args[0], label!)),
  }),
  date: formatter({
    takes: [1, 2],
    call: ([value, picture], [label], formats) =>
      formats.date(toDate(value, label!), print(picture, 'The picture') || 'medium'),
  }),
  words: formatter({
    takes: [1, 2],
    options: ['decimals'],
    call(args, [label], formats, options) {
      const value = toDecimal(args[0], label!);
      const { currency } = withCurrency(formats, args);
      return formats.words.get()(value, givenDecimals(options?.decimals) ?? decimalsInWords(value, currency));
    },
  }),
  wordFormat: formatter({
    takes: [1, 1],
    options: ['number', 'date', 'as', 'locale'],
    call: ([value], [label], formats, options = {}) =>
      wordSwitches.get().applySwitches(value, label!, formats, options),
  }),
};
