/** Handles the malformed rows of a file, which either fail a pass over the table or are reported and skipped. */

import { FanfoldError } from '../../base/diagnostics.js';
import type { Batch } from '../rows.js';
import type { OnBadRow, Row } from '../table.js';

/** With more malformed rows than this among the first ones, the file as a whole is wrong. */
const MAX_HELD = 100;

export const refuseBadRow: OnBadRow = (error) => {
  throw error;
};

/** Holds the errors of malformed rows that are read ahead, until it is known whether the pass may skip them. */
export class HeldBadRows {
  private readonly held: FanfoldError[] = [];
  private handler: OnBadRow | undefined;

  constructor(allowed: boolean | undefined) {
    if (!allowed) this.handler = refuseBadRow;
  }

  get first(): FanfoldError | undefined {
    return this.held[0];
  }

  readonly onBadRow: OnBadRow = (error) => {
    if (this.handler) this.handler(error);
    else if (this.held.push(error) > MAX_HELD) throw this.held[0]!;
  };

  /** Hands the errors held so far, and all later ones, to `handler`. */
  passTo(handler: OnBadRow): void {
    this.handler = handler;
    this.held.forEach((error) => handler(error));
  }
}

/** Makes rows of `items`. A batch ends at an item that makes none, so its rows keep their true positions. */
export function* batchesAroundBadRows<T>(
  items: readonly T[],
  make: (item: T) => Row | undefined,
  onBadRow: OnBadRow,
): Generator<Batch> {
  let rows: Row[] = [];
  for (const item of items) {
    try {
      const row = make(item);
      if (row) rows.push(row);
    } catch (error) {
      if (!(error instanceof FanfoldError)) throw error;
      if (onBadRow !== refuseBadRow) yield rows;
      rows = [];
      onBadRow(error);
    }
  }
  yield rows;
}
