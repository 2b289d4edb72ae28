/** The table of built-in helpers: arithmetic and comparison, together with those for formats, text and dates. */

import { Decimal } from '../../base/decimal.js';
import { FanfoldError } from '../../base/diagnostics.js';
import { FORMAT_HELPERS } from '../formats/helpers.js';
import { DATE_HELPERS } from './date-helpers.js';
import { wholeNumber, type Helper } from './helper-type.js';
import { TEXT_HELPERS } from './text-helpers.js';
import { areEqual, compare, isEmpty, print, toDecimal } from './values.js';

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

/** To a number of places: down for -1, up for 1, and to the nearest for 0. */
function rounding(direction: -1 | 0 | 1): Helper {
  return {
    takes: [1, 2],
    call([value, given = Decimal.ZERO], [label]) {
      const [number, places] = [
        toDecimal(value, label!),
        wholeNumber(given, 'The number of places', -30, 100),
      ];
      const nearest = number.round(places);
      if (direction === 0 || number.compare(nearest) !== direction) return nearest;
      return nearest.add(Decimal.from(direction).shift(-places));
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
  ...TEXT_HELPERS,
  ...DATE_HELPERS,

  add: arithmetic((left, right) => left.add(right)),
  sub: arithmetic((left, right) => left.subtract(right)),
  mul: arithmetic((left, right) => left.multiply(right)),
  div: arithmetic((left, right) => left.divide(right)),
  abs: { takes: [1, 1], call: ([value], [label]) => toDecimal(value, label!).abs() },
  round: rounding(0),
  floor: rounding(-1),
  ceil: rounding(1),
  mod: {
    takes: [2, 2],
    call([value, by], labels) {
      const [dividend, divisor] = [toDecimal(value, labels[0]!), toDecimal(by, labels[1]!)];
      if (divisor.sign === 0) throw new FanfoldError('invalid-value', `Cannot divide ${dividend} by zero.`);
      const scale = Math.max(dividend.scale, divisor.scale);
      return new Decimal(dividend.round(scale).units % divisor.round(scale).units, scale);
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
