/** Lets a bulk run go on past rows with bad values, which would otherwise fail the whole pass over their table. */

import { FanfoldError } from '../../base/diagnostics.js';
import type { Row } from '../../data/table.js';
import type { Scope } from '../scope.js';

/** Called for a row that cannot become a record. A malformed row has no scope. */
export type OnReject = (error: FanfoldError, record?: Scope) => void;

/** Takes out the records whose `where` or `sort` meets a bad value, so that the others can go on. */
export class BadRowFilter {
  /** Keeps a row from being reported twice, since a step that throws a `Pending` meets the same rows again. */
  private readonly rejected = new WeakSet<Row>();
  /** The groups that have lost a row, and so cannot be printed. */
  readonly incompleteGroups = new Set<string>();

  constructor(readonly onReject: OnReject) {}

  /** The result of `test`, or false if it meets a bad value. `groupOf` is given where rows are grouped into records. */
  passes(record: Scope, test: (record: Scope) => boolean, groupOf?: (record: Scope) => string): boolean {
    try {
      return test(record);
    } catch (error) {
      if (!(error instanceof FanfoldError) || !isAboutOneValue(error)) throw error;
      const group = groupOf?.(record);
      if (!this.rejected.has(record.row) && !(group !== undefined && this.incompleteGroups.has(group)))
        this.onReject(error, record);
      this.rejected.add(record.row);
      if (group !== undefined) this.incompleteGroups.add(group);
      return false;
    }
  }
}

const isAboutOneValue = ({ code }: FanfoldError): boolean =>
  code === 'invalid-value' || code === 'invalid-data';
