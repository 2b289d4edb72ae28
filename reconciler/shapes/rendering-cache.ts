/** Keeps what React rendered for a region's records, since a merge step is run again after a `Pending`. */

import { itemOf } from '../../src/merge/expressions/values.js';
import type { Scope } from '../../src/merge/scope.js';
import type { Rendering } from '../react/index.js';
import type { Rendered } from '../tree.js';

/** A region of up to this many records may be merged again from its start, after a wait. */
const RENDERINGS_KEPT = 101;

function sameRecord(one: Scope | undefined, other: Scope | undefined): boolean {
  if (!one || !other || one === other) return one === other;
  return (
    itemOf(one.row) === itemOf(other.row) &&
    one.formats === other.formats &&
    sameRecord(one.parent, other.parent)
  );
}

/** The renderings of one region: of all its records while it is short, and then of the latest only. */
export class RenderingCache {
  private readonly known: { scope: Scope; rendering: Rendering }[] = [];

  /** With `whole`, the region is needed all at once, however long it is. */
  get(scope: Scope, whole: boolean, start: () => Rendering): Rendered[] {
    const place = whole ? scope.index : Math.min(scope.index, RENDERINGS_KEPT);
    let entry = this.known[place];
    if (!entry || entry.scope.index !== scope.index || !sameRecord(entry.scope, scope)) {
      if (place === RENDERINGS_KEPT && !whole && !entry) this.known.length = 0;
      entry = this.known[place] = { scope, rendering: start() };
    }
    return entry.rendering.get();
  }
}
