/** Puts the groups of a summary in the order in which they print. */

import { DateTime } from '../../base/date-time.js';
import { Decimal } from '../../base/decimal.js';
import { FanfoldError } from '../../base/diagnostics.js';
import { compareDates } from '../../base/time-zone.js';
import { isEmpty, parse, type Parsed } from '../expressions/values.js';
import type { Formats } from '../formats/index.js';
import { placesInTime } from './calendar.js';
import type { Group, Summary } from './summary.js';

/** Numbers come first, then dates, then text, then nothing. */
const rankOf = (value: Parsed): number =>
  value instanceof Decimal ? 0 : value instanceof DateTime ? 1 : value === undefined ? 3 : 2;

function sortedBy(
  groups: readonly Group[],
  values: readonly Parsed[],
  sign: number,
  formats: Formats,
): Group[] {
  const compare = (one: Parsed, other: Parsed): number => {
    if (rankOf(one) !== rankOf(other)) return rankOf(one) - rankOf(other);
    if (one instanceof Decimal) return sign * one.compare(other as Decimal);
    if (one instanceof DateTime) return sign * compareDates(one, other as DateTime, formats.zone);
    return sign * formats.collator().compare(String(one), String(other));
  };
  return [...groups.keys()].sort((a, b) => compare(values[a], values[b])).map((index) => groups[index]!);
}

/** A key such as "n/a" in a column of numbers is still a key, and sorts as text. */
function meaningOf({ key, unformatted, label }: Group): Parsed {
  try {
    const meaning = parse(unformatted ?? key, label);
    return typeof meaning === 'string' ? meaning.trim() : meaning;
  } catch (error) {
    if (error instanceof FanfoldError && error.code === 'invalid-value') return label;
    throw error;
  }
}

function byKey(groups: readonly Group[], sign: number, formats: Formats): Group[] {
  const labels = groups.map(({ label }) => label);
  const places = groups[0]?.unformatted == null ? placesInTime(labels, formats.locale) : undefined;
  const values = groups.map((group, index) =>
    places?.[index] === undefined ? meaningOf(group) : Decimal.from(places[index]),
  );
  return sortedBy(groups, values, sign, formats);
}

/** The groups directly inside `group`, in order. May throw a `Pending`. */
function groupsIn(
  group: Group,
  side: 'rows' | 'columns',
  summary: Summary,
  formats: Formats,
): readonly Group[] {
  if (group.sorted || !group.children) return group.sorted ?? [];
  const { order } = summary.spec[side][group.depth]!;
  const groups = [...group.children.values()];
  if (order === 'data') return (group.sorted = groups);
  const named = groups.filter(({ key }) => !isEmpty(key));
  const blank = groups.filter(({ key }) => isEmpty(key));
  const sorted = [...byKey(named, order === 'descending' ? -1 : 1, formats), ...blank];
  if (order === 'ascending' || order === 'descending') return (group.sorted = sorted);
  const totals = sorted.map((each) =>
    parse(
      side === 'rows' ? summary.totalOf(each, summary.allColumns) : summary.totalOf(summary.allRows, each),
      'The total',
    ),
  );
  return (group.sorted = sortedBy(sorted, totals, order === 'largest' ? -1 : 1, formats));
}

/** All the groups of an axis in order, each after those inside it, as a total follows what it adds up. */
export function allGroups(side: 'rows' | 'columns', summary: Summary, formats: Formats): Group[] {
  const all: Group[] = [];
  const visit = (group: Group): void => {
    groupsIn(group, side, summary, formats).forEach(visit);
    all.push(group);
  };
  visit(side === 'rows' ? summary.allRows : summary.allColumns);
  return all;
}

/** A group and those around it, from the outermost level. */
export function pathTo(group: Group): Group[] {
  return group.parent ? [...pathTo(group.parent), group] : [];
}
