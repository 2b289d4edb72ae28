import { FanfoldError } from '../../base/diagnostics.js';
import type { Batch } from '../rows.js';
import type { OnBadRow, Row } from '../table.js';

/** More than this in the look-ahead is a fault of the file, and not of some rows. */
const MOST_HELD = 100;

export const refuseBadRow: OnBadRow = (error) => {
  throw error;
};

/** Holds the malformed rows of a look-ahead until it is known whether their reader can do without them. */
export class HeldBadRows {
  private readonly held: FanfoldError[] = [];
  private heir: OnBadRow | undefined;

  constructor(allowed: boolean | undefined) {
    if (!allowed) this.heir = refuseBadRow;
  }

  get first(): FanfoldError | undefined {
    return this.held[0];
  }

  readonly meet: OnBadRow = (error) => {
    if (this.heir) this.heir(error);
    else if (this.held.push(error) > MOST_HELD) throw this.held[0]!;
  };

  /** Those so far, and all that are to come. */
  passTo(heir: OnBadRow): void {
    this.heir = heir;
    this.held.forEach((error) => heir(error));
  }
}

/** Makes rows of `items`. A batch ends at an item that makes none, so its rows keep their true positions. */
export function* rowsBetweenFaults<T>(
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
