/** The helpers that calculate with dates, on the calendar of the time zone in force. */

import { DAY, type DateTime } from '../../base/date-time.js';
import { FanfoldError, quote } from '../../base/diagnostics.js';
import { dayOf } from '../../base/time-zone.js';
import type { Formats } from '../formats/index.js';
import { wholeNumber, type Helper } from './helper-type.js';
import { toDate } from './values.js';

const [MOST_DAYS, MOST_MONTHS] = [500_000, 12_000];

function dated(value: unknown, label: string): DateTime {
  const date = toDate(value, label);
  if (date.kind !== 'time') return date;
  throw new FanfoldError('invalid-value', `${label} is ${quote(String(date))}, a time without a date.`);
}

const addDays = (date: DateTime, days: number, { zone }: Formats): DateTime =>
  zone?.addDays(date, days) ?? date.addDays(days);

/** The days from `day` to the same day `months` later, or to that month's last day if it is shorter. */
function daysToMonth(day: DateTime, months: number, dayOfMonth = new Date(day.clock).getUTCDate()): number {
  const target = new Date(day.clock);
  // Day 0 is the last day of the month before.
  target.setUTCMonth(target.getUTCMonth() + months + 1, 0);
  target.setUTCDate(Math.min(dayOfMonth, target.getUTCDate()));
  return (target.getTime() - day.clock) / DAY;
}

export const DATE_HELPERS: Readonly<Record<string, Helper>> = {
  addDays: {
    takes: [2, 2],
    call: ([value, days], [label, daysLabel], formats) =>
      addDays(toDate(value, label!), wholeNumber(days, daysLabel!, -MOST_DAYS, MOST_DAYS), formats),
  },
  addMonths: {
    takes: [2, 2],
    call([value, months], [label, monthsLabel], formats) {
      const date = dated(value, label!);
      const count = wholeNumber(months, monthsLabel!, -MOST_MONTHS, MOST_MONTHS);
      return addDays(date, daysToMonth(dayOf(date, formats.zone), count), formats);
    },
  },
  endOfMonth: {
    takes: [1, 1],
    call([value], [label], { zone }) {
      const day = dayOf(dated(value, label!), zone);
      return day.addDays(daysToMonth(day, 0, 31));
    },
  },
  daysBetween: {
    takes: [2, 2],
    call([from, to], [fromLabel, toLabel], { zone }) {
      return (dayOf(dated(to, toLabel!), zone).clock - dayOf(dated(from, fromLabel!), zone).clock) / DAY;
    },
  },
};
