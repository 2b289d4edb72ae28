import { FanfoldError, quote } from '../../model/diagnostics.js';
import { Lazy } from '../../model/pending.js';
import { wholeNumber, type Helper } from '../helper.js';
import { isEmpty, isTrue, print, toDate, toDecimal } from '../values.js';
import type { CurrencyStyle } from './numbers.js';

const wordSwitches = new Lazy(() => import('./word.js'));
const CURRENCY_DISPLAYS = new Map(
  Object.entries({ symbol: 'symbol', narrow: 'narrowSymbol', code: 'code', name: 'name' } as const),
);

/** Formatting an empty value prints nothing. */
function formatter(helper: Helper): Helper {
  return { ...helper, call: (args, ...rest) => (isEmpty(args[0]) ? '' : helper.call(args, ...rest)) };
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
    decimals: isEmpty(decimals) ? undefined : wholeNumber(decimals, 'decimals', 0, 20),
    display: CURRENCY_DISPLAYS.get(shown),
    accounting: isTrue(accounting),
  };
}

/** The helpers that spell a number or a date. */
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
    call(args, [label], formats, options) {
      // An empty code in the data is an error: the document's own currency may be the wrong one.
      const chosen =
        args.length === 1 ? formats : formats.with({ currency: print(args[1], 'The currency').trim() });
      return chosen.amount(options && currencyStyle(options))(toDecimal(args[0], label!));
    },
  }),
  date: formatter({
    takes: [1, 2],
    call: ([value, picture], [label], formats) =>
      formats.date(toDate(value, label!), print(picture, 'The picture') || 'medium'),
  }),
  words: formatter({
    takes: [1, 1],
    call: ([value], [label], formats) => formats.words.get()(toDecimal(value, label!)),
  }),
  wordFormat: formatter({
    takes: [1, 1],
    options: ['number', 'date', 'as', 'locale'],
    call: ([value], [label], formats, options = {}) =>
      wordSwitches.get().applySwitches(value, label!, formats, options),
  }),
};
