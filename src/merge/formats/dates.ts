/** Compiles a date style (`short`, `long`, `iso`, …) or a pattern such as `dd MMM yyyy` into a function. */

import { DateTime, zoneOf } from '../../base/date-time.js';
import { FanfoldError, quote } from '../../base/diagnostics.js';
import { inDigitsOf } from '../../model/locale.js';

export type DateFormat = (value: DateTime) => string;
type Piece = (clock: Date, value: DateTime) => string;

const STYLES = ['short', 'medium', 'long', 'full'] as const;
const HINT = `Use ${STYLES.join(', ')}, iso, or yyyy MMMM MMM MM dd EEEE HH hh mm ss a. Put other letters in single quotes.`;

const padded = (number: number, width: number): string => String(number).padStart(width, '0');

export function dateFormat(picture: string, locale: string): DateFormat {
  if (picture === 'iso')
    return (value) => new DateTime(value.clock, value.kind, value.offset).toString().replace(' ', 'T');
  const style = STYLES.find((name) => name === picture);
  if (style) {
    const dates = new Intl.DateTimeFormat(locale, { dateStyle: style, timeZone: 'UTC' });
    let times: Intl.DateTimeFormat | undefined;
    return ({ kind, clock }) =>
      (kind === 'time'
        ? (times ??= new Intl.DateTimeFormat(locale, { timeStyle: 'short', timeZone: 'UTC' }))
        : dates
      ).format(clock);
  }
  const tokens = picture.match(/'(?:[^']|'')*'|AM\/PM|am\/pm|([A-Za-z])\1*|./gs) ?? [];
  const hasDay = tokens.some((token) => /^(dd?|DD?)$/.test(token));
  const refuse = (reason: string): FanfoldError =>
    new FanfoldError('invalid-value', `The date picture ${quote(picture)} ${reason}.`, { hint: HINT });
  if (tokens.some((token) => token.startsWith('m')) && !tokens.some((token) => /^[Hhs]/.test(token))) {
    throw refuse('has minutes (mm) but no hour; the month is MM');
  }
  // A picture of figures alone may make a password, a file name or a code, so it keeps the digits 0 to 9.
  const hasWords = tokens.some((token) => /^(MMM|EEE)/.test(token));
  const pieces = tokens.map((token): Piece => {
    const piece = pieceOf(token, locale, hasDay);
    if (!piece) throw refuse(`has the unknown part "${token}"`);
    const isNumber = /^[yYMdDHhmsSQ]/.test(token) && hasWords;
    return isNumber ? (clock, value) => inDigitsOf(locale, piece(clock, value)) : piece;
  });
  return (value) => {
    const clock = new Date(value.clock);
    let text = '';
    for (const piece of pieces) text += piece(clock, value);
    return text;
  };
}

/**
 * Prints the name of a month, weekday or half of the day, asking `Intl` once for each. Some languages spell a month
 * differently beside a day.
 */
function names(
  locale: string,
  type: Intl.DateTimeFormatPartTypes,
  options: Intl.DateTimeFormatOptions,
  keyOf: (clock: Date) => number,
): Piece {
  const known: string[] = [];
  const base = { timeZone: 'UTC', calendar: 'gregory' };
  const format = new Intl.DateTimeFormat(locale, { ...options, ...base });
  const lookUp = (clock: Date): string => {
    const name = format.formatToParts(clock).find((part) => part.type === type)?.value ?? '';
    // Beside a day, some locales give a month as a number.
    return /^\d+$/.test(name)
      ? new Intl.DateTimeFormat(locale, { month: options.month, ...base }).format(clock)
      : name;
  };
  return (clock) => (known[keyOf(clock)] ??= lookUp(clock));
}

function pieceOf(token: string, locale: string, hasDay: boolean): Piece | undefined {
  const width = token.length;
  const length = width === 3 ? 'short' : 'long';
  if (/^'.*'$/s.test(token)) return () => (token === "''" ? "'" : token.slice(1, -1).replaceAll("''", "'"));
  if (!/^[A-Za-z']/.test(token)) return () => token;
  if (/^(y{4}|Y{4}|y)$/.test(token)) return (clock) => padded(clock.getUTCFullYear(), width);
  if (/^(yy|YY)$/.test(token)) return (clock) => padded(clock.getUTCFullYear() % 100, 2);
  if (/^MM?$/.test(token)) return (clock) => padded(clock.getUTCMonth() + 1, width);
  if (/^M{3,4}$/.test(token))
    return names(locale, 'month', { month: length, day: hasDay ? 'numeric' : undefined }, (clock) =>
      clock.getUTCMonth(),
    );
  if (/^(dd?|DD?)$/.test(token)) return (clock) => padded(clock.getUTCDate(), width);
  if (/^(E{3,4}|d{3,4})$/.test(token))
    return names(locale, 'weekday', { weekday: length }, (clock) => clock.getUTCDay());
  if (/^HH?$/.test(token)) return (clock) => padded(clock.getUTCHours(), width);
  if (/^hh?$/.test(token)) return (clock) => padded(clock.getUTCHours() % 12 || 12, width);
  if (/^mm?$/.test(token)) return (clock) => padded(clock.getUTCMinutes(), width);
  if (/^ss?$/.test(token)) return (clock) => padded(clock.getUTCSeconds(), width);
  if (token === 'SSS') return (clock) => padded(clock.getUTCMilliseconds(), 3);
  if (token === 'Q') return (clock) => String(Math.floor(clock.getUTCMonth() / 3) + 1);
  if (token === 'XXX') return (_, value) => zoneOf(value.offset);
  if (/^(a|tt|AM\/PM|am\/pm)$/.test(token))
    return names(locale, 'dayPeriod', { hour: 'numeric', hour12: true }, (clock) => clock.getUTCHours());
  return undefined;
}
