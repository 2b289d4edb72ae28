/** The table of built-in helpers: arithmetic, comparison and text, together with the formatting helpers. */

import { Decimal } from '../../base/decimal.js';
import { FORMAT_HELPERS } from '../formats/helpers.js';
import { wholeNumber, type Helper } from './helper-type.js';
import { areEqual, compare, isEmpty, print, toDate, toDecimal } from './values.js';

const MANY = Infinity;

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
      !isEmpty(left) && !isEmpty(right) && holds(compare(left, right, labels, formats)),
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
  ...FORMAT_HELPERS,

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
    call([value, days], [label, daysLabel], formats) {
      const [date, count] = [toDate(value, label!), wholeNumber(days, daysLabel!, -500_000, 500_000)];
      return formats.zone?.addDays(date, count) ?? date.addDays(count);
    },
  },

  eq: { takes: [2, 2], call: ([left, right], labels, formats) => areEqual(left, right, labels, formats) },
  ne: { takes: [2, 2], call: ([left, right], labels, formats) => !areEqual(left, right, labels, formats) },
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
