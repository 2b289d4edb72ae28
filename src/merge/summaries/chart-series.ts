/** Makes the labels and series of a chart that groups its rows. */

import { FanfoldError } from '../../base/diagnostics.js';
import type { ChartData } from '../../model/graphic.js';
import { SameCurrencyCheck } from '../expressions/mixed-currencies.js';
import { toDecimal } from '../expressions/values.js';
import type { Scope } from '../scope.js';
import { allGroups, pathTo } from './order.js';
import { summarize, type Group, type SummarySpec } from './summary.js';

const MOST_SERIES = 100;
const MOST_VALUES = 100_000;

export function groupedChartData(
  spec: SummarySpec,
  { mostGroups, blankLabel }: { mostGroups: number; blankLabel: string },
  scope: Scope,
): Omit<ChartData, 'format'> {
  const shows = (row: number, column: number): boolean =>
    row === spec.rows.length && column === spec.columns.length;
  const checkSize = (groups: number, series: number): void => {
    if (groups <= mostGroups && series <= MOST_SERIES && groups * series <= MOST_VALUES) return;
    throw new FanfoldError(
      'limit',
      `A chart can show ${mostGroups} groups, ${MOST_SERIES} series and ${MOST_VALUES} values.`,
      { hint: `Group by something coarser, as in by='{{date Day "yyyy-MM"}}', or add a where.` },
    );
  };
  const summary = summarize(spec, { shows, checkSize }, scope);
  const innermost = (side: 'rows' | 'columns'): Group[] =>
    allGroups(side, summary, scope.formats).filter(({ depth }) => depth === spec[side].length);
  const nameOf = (group: Group): string =>
    pathTo(group)
      .map(({ label }) => label || blankLabel)
      .join(', ');
  const groups = innermost('rows');
  // All values share one scale, even those that are never added up.
  const currency = new SameCurrencyCheck('The chart', spec.location);
  return {
    labels: groups.map((group) => (spec.labelIn ? group.label : nameOf(group))),
    series: innermost('columns').flatMap((column) =>
      spec.values.map(({ name, label }, index) => ({
        name: nameOf(column) || name,
        values: groups.map((group) => {
          const total = summary.totalOf(group, column, index);
          currency.add(total, scope);
          return total === undefined ? undefined : toDecimal(total, label);
        }),
      })),
    ),
  };
}
