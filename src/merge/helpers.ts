import { Decimal } from '../model/decimal.js';
import { FanfoldError, quote } from '../model/diagnostics.js';
import { Lazy } from '../model/pending.js';
import type { Formats } from './formats/index.js';
import type { CurrencyStyle } from './formats/numbers.js';
import { areEqual, compare, isEmpty, isTrue, print, toDate, toDecimal } from './values.js';

export interface Helper {
  /** The fewest and the most arguments. */
  readonly takes: readonly [number, number];
  readonly options?: readonly string[];
  /** `labels` name the arguments in messages. */
  call(
    args: readonly unknown[],
    labels: readonly string[],
    formats: Formats,
    options: Readonly<Record<string, unknown>> | undefined,
  ): unknown;
}

const MANY = Infinity;
const wordSwitches = new Lazy(() => import('./formats/word.js'));
const CURRENCY_DISPLAYS = new Map(
  Object.entries({ symbol: 'symbol', narrow: 'narrowSymbol', code: 'code', name: 'name' } as const),
);

function wholeNumber(value: unknown, label: string, least: number, most: number): number {
  const number = toDecimal(value, label).toNumber();
  if (Number.isInteger(number) && number >= least && number <= most) return number;
  throw new FanfoldError(
    'invalid-value',
    `${label} must be a whole number from ${least} to ${most}, not ${number}.`,
  );
}

function arithmetic(combine: (left: Decimal, right: Decimal) => Decimal): Helper {
  return {
    takes: [2, MANY],
    call(args, labels) {
      let result = toDecimal(args[0], labels[0]!);
      for (let index = 1; index < args.length; index++)
        result = combine(result, toDecimal(args[index], labels[index]!));
      return result;
    },
  };
}

function ordering(holds: (difference: number) => boolean): Helper {
  return {
    takes: [2, 2],
    call: ([left, right], labels, formats) =>
      !isEmpty(left) && !isEmpty(right) && holds(compare(left, right, labels, formats.collator)),
  };
}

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

/** `*` stands for any characters and `?` for one. Each `*` takes as few as it can, so no pattern is slow. */
function isLike(text: readonly string[], pattern: readonly string[]): boolean {
  let [at, next, star, resume] = [0, 0, -1, 0];
  while (at < text.length) {
    if (pattern[next] === '*') [star, resume] = [next++, at];
    else if (pattern[next] === '?' || pattern[next] === text[at]) [at, next] = [at + 1, next + 1];
    else if (star < 0) return false;
    else [at, next] = [++resume, star + 1];
  }
  return pattern.slice(next).every((sign) => sign === '*');
}

/** The helpers that need only the values of their arguments. */
export const HELPERS: Readonly<Record<string, Helper>> = {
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

  add: arithmetic((left, right) => left.add(right)),
  sub: arithmetic((left, right) => left.subtract(right)),
  mul: arithmetic((left, right) => left.multiply(right)),
  div: arithmetic((left, right) => left.divide(right)),
  abs: { takes: [1, 1], call: ([value], [label]) => toDecimal(value, label!).abs() },
  round: {
    takes: [1, 2],
    call: ([value, places = Decimal.ZERO], [label]) =>
      toDecimal(value, label!).round(wholeNumber(places, 'The number of places', -30, 100)),
  },
  addDays: {
    takes: [2, 2],
    call: ([value, days], [label, daysLabel]) =>
      toDate(value, label!).addDays(wholeNumber(days, daysLabel!, -500_000, 500_000)),
  },

  eq: { takes: [2, 2], call: ([left, right], labels) => areEqual(left, right, labels) },
  ne: { takes: [2, 2], call: ([left, right], labels) => !areEqual(left, right, labels) },
  lt: ordering((difference) => difference < 0),
  le: ordering((difference) => difference <= 0),
  gt: ordering((difference) => difference > 0),
  ge: ordering((difference) => difference >= 0),
  like: {
    takes: [2, 2],
    call: ([value, pattern], [label]) =>
      isLike([...print(value, label!)], [...print(pattern, 'The pattern')]),
  },

  concat: {
    takes: [1, MANY],
    call: (args, labels) => args.map((value, index) => print(value, labels[index]!)).join(''),
  },
  upper: {
    takes: [1, 1],
    call: ([value], [label], { locale }) => print(value, label!).toLocaleUpperCase(locale),
  },
  lower: {
    takes: [1, 1],
    call: ([value], [label], { locale }) => print(value, label!).toLocaleLowerCase(locale),
  },
};
