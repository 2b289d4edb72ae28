import type { Row } from '../../data/table.js';
import { FanfoldError } from '../../base/diagnostics.js';
import type { Scope } from '../scope.js';

/** Hears of a row that cannot become a record. A malformed one has no scope. */
export type OnReject = (error: FanfoldError, record?: Scope) => void;

/** Takes out the records whose `where` or `sort` meets a bad value, so that the others can go on. */
export class Screen {
  /** A step that has to wait is run again, and meets the same rows. */
  private readonly rejected = new WeakSet<Row>();
  /** The groups that have lost a row, and so cannot be printed. */
  readonly spoiled = new Set<string>();

  constructor(readonly onReject: OnReject) {}

  /** `groupOf` is given for a row that is only a part of a record. */
  passes(record: Scope, test: (record: Scope) => boolean, groupOf?: (record: Scope) => string): boolean {
    try {
      return test(record);
    } catch (error) {
      if (!(error instanceof FanfoldError) || !isAboutOneValue(error)) throw error;
      const group = groupOf?.(record);
      if (!this.rejected.has(record.row) && !(group !== undefined && this.spoiled.has(group)))
        this.onReject(error, record);
      this.rejected.add(record.row);
      if (group !== undefined) this.spoiled.add(group);
      return false;
    }
  }
}

const isAboutOneValue = ({ code }: FanfoldError): boolean =>
  code === 'invalid-value' || code === 'invalid-data';
