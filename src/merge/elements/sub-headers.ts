/**
 * A sub-header is a table row with `repeat`, which prints again at the top of each page. This decides which rows it
 * heads: those up to the end of the record that it belongs to.
 */

import type { Row } from '../../model/nodes.js';
import type { RecordHandle } from '../../model/origin.js';
import type { RegionNeeds } from '../context.js';
import { Scope } from '../scope.js';

/** The regions that hold ordinary rows. One around a sub-header alone only supplies its fields. */
const withBodyRows = new WeakSet<RegionNeeds>();

export function noteBodyRow(region: RegionNeeds | undefined): void {
  for (let around = region; around; around = around.outer) withBodyRows.add(around);
}

const isInside = (region: RegionNeeds | undefined, outer: RegionNeeds): boolean =>
  region !== undefined && (region === outer || isInside(region.outer, outer));

function recordIn(region: RegionNeeds, handle: RecordHandle | undefined): Scope | undefined {
  let scope = handle instanceof Scope ? handle : undefined;
  while (scope && scope.frame.region !== region) scope = scope.parent;
  return scope;
}

/**
 * A test of whether a later row is still under the sub-header, which is in the region `written` and was merged for
 * `record`.
 */
export function headsOf(written: RegionNeeds | undefined, record: RecordHandle | undefined): Row['heads'] {
  return (next) => {
    let region = written;
    while (region && !withBodyRows.has(region)) region = region.outer;
    if (!region) return true;
    const nextRegion = next.region as RegionNeeds | undefined;
    if (!isInside(nextRegion, region)) return false;
    // In a flat list, some records are headings for the ones that follow.
    if (nextRegion === region) return true;
    const [own, other] = [recordIn(region, record), recordIn(region, next.record)];
    return !own || !other || own.index === other.index;
  };
}
