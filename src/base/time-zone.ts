/** Converts dates and times between time zones, and compares them. */

import { BoundedCache } from './cache.js';
import { DateTime, DAY } from './date-time.js';

const MINUTE = 60_000;
const zones = new BoundedCache<string, TimeZone>(100);

/** A zone of the IANA database, such as Europe/Berlin. It converts between instants and what clocks there show. */
export class TimeZone {
  private readonly format: Intl.DateTimeFormat;
  /** The offset at the start of each day in UTC. Asking `Intl` is slow, and most days keep one offset. */
  private readonly offsetsByDay = new BoundedCache<number, number>(2000);

  private constructor(readonly name: string) {
    this.format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  }

  /** Throws a `RangeError` for an unknown name. */
  static named(name: string): TimeZone {
    return zones.get(name) ?? zones.set(name, new TimeZone(name));
  }

  /** An instant as the clocks here show it. A value without an offset is never shifted. */
  local(value: DateTime): DateTime {
    return value.offset === undefined || value.kind !== 'date-time' ? value : this.at(value.instant);
  }

  /** The instant that a value means here. A plain date means the start of its day. */
  instantOf(value: DateTime): number {
    return value.offset !== undefined || value.kind === 'time'
      ? value.instant
      : this.whenClocksShow(value.clock);
  }

  /** Keeps the time of day on the clocks here, so a day may have 23 or 25 hours. */
  addDays(value: DateTime, days: number): DateTime {
    const local = this.local(value);
    if (local === value) return value.addDays(days);
    return days === 0 ? local : this.at(this.whenClocksShow(local.clock + days * DAY));
  }

  private at(instant: number): DateTime {
    const offset = this.offsetAt(instant);
    return new DateTime(instant + offset * MINUTE, 'date-time', offset);
  }

  /**
   * The instant at which local clocks show `clock`. As in RFC 5545, a time that they skip moves forward, and one that
   * they repeat means its first occurrence.
   */
  private whenClocksShow(clock: number): number {
    const [before, after] = [this.offsetAt(clock - DAY), this.offsetAt(clock + DAY)];
    const fits = (offset: number): boolean => this.offsetAt(clock - offset * MINUTE) === offset;
    return clock - (before === after || fits(before) || !fits(after) ? before : after) * MINUTE;
  }

  private offsetAt(instant: number): number {
    const day = Math.floor(instant / DAY);
    const offset = this.offsetOn(day);
    return offset === this.offsetOn(day + 1) ? offset : this.lookUpOffset(instant);
  }

  private offsetOn(day: number): number {
    return this.offsetsByDay.get(day) ?? this.offsetsByDay.set(day, this.lookUpOffset(day * DAY));
  }

  private lookUpOffset(instant: number): number {
    const [, sign, hours = 0, minutes = 0] =
      /GMT([+\-−])(\d\d):(\d\d)/.exec(this.format.format(instant)) ?? [];
    return (sign === '+' ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) || 0;
  }
}

/** The day on which a value prints: in `zone`, or without one by its own clock. */
export function dayOf(value: DateTime, zone: TimeZone | undefined): DateTime {
  return new DateTime(Math.floor((zone?.local(value) ?? value).clock / DAY) * DAY, 'date');
}

/** Negative, zero or positive. A plain date stands for its whole day, so it equals every time on that day. */
export function compareDates(left: DateTime, right: DateTime, zone: TimeZone | undefined): number {
  if (left.kind === 'time' || right.kind === 'time') return left.instant - right.instant;
  if (left.kind !== right.kind) return dayOf(left, zone).clock - dayOf(right, zone).clock;
  if (!zone || (left.offset === undefined) === (right.offset === undefined))
    return left.instant - right.instant;
  return zone.instantOf(left) - zone.instantOf(right);
}
