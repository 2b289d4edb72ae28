/** Parses the time of day and the zone at the end of a text, as in `24/03/2026 2:30 PM CET`. */

import type { DateParts } from '../../base/date-time.js';

/** Hours east of UTC. Names that several zones share, such as CST and IST, are left out. */
const ZONES: Readonly<Record<string, number>> = {
  ...{ Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2 },
  ...{ EET: 2, EEST: 3, MSK: 3, SAST: 2, HKT: 8, SGT: 8, JST: 9, KST: 9 },
  ...{ AWST: 8, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13 },
  ...{ EST: -5, EDT: -4, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10 },
};
const CLOCK = String.raw`(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,12}))?)?\s*(?:([ap])\.? ?m\.?|Uhr)?`;
const ZONE = String.raw`(?:(?:UTC|GMT)?([+-])(\d\d|(?<=[CT].)\d)(?::?(\d\d))?(?: [A-Z]{3,4}| ?\([^()]+\)|\[[\w/+-]+\])?|([A-Z]{1,4}))`;
const TIME = new RegExp(String.raw`(?:^|,?\s+(?:at\s+|-\s+)?|T)${CLOCK}\s*${ZONE}?$`, 'i');

export type Clock = Omit<DateParts, 'year' | 'month' | 'day'> & { readonly offset?: number | undefined };

/** Takes a time off the end of a text. Undefined if it has one that cannot be read. */
export function splitTime(text: string): { date: string; clock: Clock | undefined } | undefined {
  const match = text.includes(':') ? TIME.exec(text) : null;
  if (!match) return { date: text, clock: undefined };
  const [, hours, minute, second, fraction, half, sign, zoneHours, zoneMinutes, zoneName] = match;
  let hour = Number(hours);
  if (half !== undefined) {
    if (hour > 12) return undefined;
    hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  }
  let offset: number | undefined;
  if (sign) offset = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes ?? 0)) || 0;
  else if (zoneName) offset = (ZONES[zoneName.toUpperCase()] ?? NaN) * 60;
  if (Number.isNaN(offset) || Number(zoneHours) > 14) return undefined;
  const millisecond = Number((fraction ?? '').padEnd(3, '0').slice(0, 3));
  const clock = { hour, minute: Number(minute), second: Number(second ?? 0), millisecond, offset };
  return { date: text.slice(0, match.index), clock };
}
