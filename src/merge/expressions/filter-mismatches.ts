/** Warns of a total that includes rows which the region over the same table filters out. */

import { describePlace, type Warning } from '../../base/diagnostics.js';
import type { Expression } from '../../template/syntax.js';
import type { TableUse } from '../context.js';
import { labelOf, sameTable } from './paths.js';

/** The conditions that a filter joins with `and`, as they are written. */
function conditionsOf(where: Expression | undefined): string[] {
  if (where?.kind === 'call' && where.name === 'and') return where.args.flatMap(conditionsOf);
  return where ? [labelOf(where)] : [];
}

/** Whether every row that a total covers is one that the region prints. */
function isWithin(total: TableUse, region: TableUse): boolean {
  const own = conditionsOf(total.where);
  return conditionsOf(region.where).every((condition) => own.includes(condition));
}

/**
 * A total that takes in rows which are not printed usually lacks its filter. A subtotal of the printed rows is
 * deliberate. So is a filter that says `true`, or a different filter beside a total that has the region's.
 */
export function filterMismatches(uses: readonly TableUse[]): Warning[] {
  const totals = uses.filter(({ by }) => by === 'aggregate');
  return totals.flatMap((total): Warning[] => {
    const regions = uses.filter(({ by, path }) => by === 'region' && sameTable(path, total.path));
    const isOfPrinted = (use: TableUse): boolean =>
      sameTable(use.path, total.path) && regions.some((region) => isWithin(use, region));
    const isDeliberate =
      total.where && (conditionsOf(total.where).includes('true') || totals.some(isOfPrinted));
    if (regions.length === 0 || isOfPrinted(total) || isDeliberate) return [];
    const [region] = regions as [TableUse];
    const filter = labelOf(region.where!);
    const [ofPrinted, asItIs] = total.where
      ? [`(and ${filter} ${labelOf(total.where)})`, `(and true ${labelOf(total.where)})`]
      : [filter, 'true'];
    return [
      {
        code: 'filter-mismatch',
        message: `This total covers other rows of ${labelOf(total.path)} than the region at ${describePlace(region.path.location)} prints.`,
        location: total.path.location,
        hint: `To total printed rows only, give it where=${ofPrinted}. To take in the others too, write where=${asItIs}.`,
      },
    ];
  });
}
