import type { Scope } from '../merge/index.js';
import { FanfoldError, locate, systemCodeOf } from '../base/diagnostics.js';
import type { BulkOptions, BulkSummary } from './options.js';

/** When this many records fail alike before one succeeds, the fault is not theirs. */
const FAILURES_AT_START = 20;

/** These would fail every record that is left. */
function endsTheRun(error: FanfoldError): boolean {
  return error.code === 'output'
    ? !['ENAMETOOLONG', 'EISDIR', 'ENOTDIR'].includes(systemCodeOf(error.cause) ?? '')
    : ['database', 'usage', 'queue', 'missing-driver'].includes(error.code);
}

/** Tells the faults of one record from those of the run. */
export class Failures {
  private readonly causes = new Set<string>();

  constructor(
    private readonly summary: BulkSummary & { kept?: number },
    private readonly options: BulkOptions,
  ) {}

  /** Counts and reports a record's fault, and throws any other. Undefined for a record that prints nothing. */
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
