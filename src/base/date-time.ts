/** Dates and times as the data gives them, with or without an offset from UTC, and their ISO 8601 form. */

const ISO =
  /^(?:(\d{4})-(\d\d)-(\d\d))?(?:(?:^|[T ])(\d\d):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;
/** In milliseconds. */
export const DAY = 86_400_000;

export interface DateParts {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour?: number;
  readonly minute?: number;
  readonly second?: number;
  readonly millisecond?: number;
}

export type DateKind = 'date' | 'time' | 'date-time';

/** A date, a time or both, as a clock shows it. Only a value with an `offset` is an instant. */
export class DateTime {
  /** @internal */
  constructor(
    /** @internal The clock's reading, in milliseconds as if it were UTC. */
    readonly clock: number,
    readonly kind: DateKind,
    /** Minutes east of UTC. */
    readonly offset?: number,
    /** @internal The value as the data wrote it, which is how it prints by default. */
    readonly spelling?: string,
  ) {}

  /** @internal Undefined for a day or time that does not exist. */
  static of(parts: DateParts, kind: DateKind, offset?: number, spelling?: string): DateTime | undefined {
    const { year, month, day, hour = 0, minute = 0, second = 0, millisecond = 0 } = parts;
    const date = new Date(0);
    date.setUTCFullYear(year, month - 1, day);
    if (date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) return undefined;
    if (hour > 23 || minute > 59 || second > 59) return undefined;
    return new DateTime(date.setUTCHours(hour, minute, second, millisecond), kind, offset, spelling);
  }

  /** Reads ISO 8601: `2026-03-04`, `14:30`, `2026-03-04 14:30:00+01:00`. */
  static parse(text: string): DateTime | undefined {
    const match = text === '' ? null : ISO.exec(text);
    if (!match) return undefined;
    const [, year, month, day, hour, minute, second, fraction, zone] = match;
    const parts = {
      year: Number(year ?? 1970),
      month: Number(month ?? 1),
      day: Number(day ?? 1),
      hour: Number(hour ?? 0),
      minute: Number(minute ?? 0),
      second: Number(second ?? 0),
      millisecond: Number((fraction ?? '').padEnd(3, '0').slice(0, 3)),
    };
    const kind = year === undefined ? 'time' : hour === undefined ? 'date' : 'date-time';
    return DateTime.of(parts, kind, zone === undefined ? undefined : offsetOf(zone), text);
  }

  /** @internal Workbooks and databases often store a day as a number such as 20260131. */
  static fromDigits(digits: string): DateTime | undefined {
    const [, year, month, day] = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:\.0+)?$/.exec(digits) ?? [];
    return year === undefined ? undefined : DateTime.parse(`${year}-${month}-${day}`);
  }

  static fromDate(date: Date): DateTime {
    return new DateTime(date.getTime(), 'date-time', 0);
  }

  /** @internal `new Date('2026-03-04')` is how a program writes a plain date, so midnight in UTC counts as one. */
  static fromData(date: Date): DateTime {
    return date.getTime() % DAY === 0 ? new DateTime(date.getTime(), 'date') : DateTime.fromDate(date);
  }

  /** Milliseconds for comparing. A value without a zone compares by its clock. */
  get instant(): number {
    return this.clock - (this.offset ?? 0) * 60_000;
  }

  addDays(days: number): DateTime {
    return new DateTime(this.clock + days * DAY, this.kind, this.offset);
  }

  toString(): string {
    if (this.spelling !== undefined) return this.spelling;
    const [date, rest] = new Date(this.clock).toISOString().split('T') as [string, string];
    if (this.kind === 'date') return date;
    const time = rest.replace(/(\.000)?Z$/, '') + zoneOf(this.offset);
    return this.kind === 'time' ? time : `${date}${this.offset === undefined ? ' ' : 'T'}${time}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

/** The minutes east of UTC for `Z`, `+05:30` or `-0800`. */
function offsetOf(zone: string): number {
  const digits = zone.replace(/\D/g, '');
  const minutes = Number(digits.slice(0, 2)) * 60 + Number(digits.slice(2));
  return zone.startsWith('-') ? -minutes : minutes;
}

/** `Z`, `+05:30`, or nothing for no zone. */
export function zoneOf(offset: number | undefined): string {
  if (offset === undefined) return '';
  if (offset === 0) return 'Z';
  const [hours, minutes] = [Math.floor(Math.abs(offset) / 60), Math.abs(offset) % 60];
  return `${offset < 0 ? '-' : '+'}${String(hours).padStart(2, '0')}:${String(minutes).padStart(2, '0')}`;
}
