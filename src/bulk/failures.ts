/** Decides whether an error fails only its record or ends the whole bulk run. */

import { FanfoldError, locate, systemCodeOf } from '../base/diagnostics.js';
import type { Scope } from '../merge/index.js';
import type { BulkOptions, BulkSummary } from './options.js';

/** If the first records all fail with one unknown name, the template is wrong. The run ends after this many. */
const FAILURES_AT_START = 20;

/** Whether the error would also fail every record that is left, as a full disk or a lost database does. */
function endsTheRun(error: FanfoldError): boolean {
  return error.code === 'output'
    ? !['ENAMETOOLONG', 'EISDIR', 'ENOTDIR'].includes(systemCodeOf(error.cause) ?? '')
    : ['database', 'usage', 'queue', 'missing-driver'].includes(error.code);
}

/** Counts and reports the errors of single records, and rethrows those that end the run. */
export class FailureCounter {
  private readonly causes = new Set<string>();

  constructor(
    private readonly summary: BulkSummary & { kept?: number },
    private readonly options: BulkOptions,
  ) {}

  /** Returns the error, with its record filled in, or undefined for a record that merely prints nothing. */
  note(error: unknown, scope: Scope | undefined, name?: string): FanfoldError | undefined {
    const { summary, causes, options } = this;
    options.signal?.throwIfAborted();
    if (!(error instanceof FanfoldError) || endsTheRun(error)) throw error;
    if (error.code === 'no-records') return void summary.skipped++;
    locate(error, undefined, scope?.describe());
    if (error.record && !error.record.parent && name !== undefined)
      error.record = { key: name, ...error.record };
    const noneYet = summary.records + (summary.kept ?? 0) === 0;
    if (noneYet && causes.size < 2) causes.add(error.message);
    if (
      ++summary.failed === FAILURES_AT_START &&
      noneYet &&
      causes.size === 1 &&
      error.code.startsWith('unknown-')
    )
      throw error;
    options.onFailure?.(error);
    return error;
  }
}
