import type { DataInput } from '../data/index.js';
import { FanfoldError, locate, systemCodeOf } from '../model/diagnostics.js';
import { settle } from '../model/pending.js';
import type { Summary } from '../render/events.js';
import { eachRecord, type EachOptions } from '../render/render.js';
import type { Template } from '../render/template.js';
import { FileNames } from './file-names.js';

export interface FilesSummary extends Summary {
  failed: number;
  /** Records for which the template prints nothing. */
  skipped: number;
}

export interface FilesOptions extends EachOptions {
  /** A record failed. The others go on. */
  onFailure(error: FanfoldError): void;
  onProgress(summary: Readonly<FilesSummary>): void;
}

/** When this many records fail before one succeeds, the fault is not theirs. */
const FAILURES_AT_START = 20;

/** These would fail every record that is left. */
function endsTheRun(error: FanfoldError): boolean {
  return error.code === 'output'
    ? systemCodeOf(error.cause) !== 'ENAMETOOLONG'
    : error.code === 'database' || error.code === 'usage';
}

/** Writes a file for each record, named by `pattern`. */
export async function renderFiles(
  template: Template,
  data: DataInput | undefined,
  pattern: string,
  options: FilesOptions,
): Promise<FilesSummary> {
  const names = new FileNames(pattern, options.helpers);
  const summary: FilesSummary = { records: 0, pages: 0, bytes: 0, warnings: 0, failed: 0, skipped: 0 };
  const causes = new Set<string>();
  for await (const { scope, job } of eachRecord(template, data, options)) {
    let name: string | undefined;
    try {
      if (options.onWarning) job.on('warning', options.onWarning);
      name = await settle(() => names.nameFor(scope));
      const { pages, bytes, warnings } = await job.toFile(name);
      summary.records++;
      summary.pages += pages;
      summary.bytes += bytes;
      summary.warnings += warnings;
    } catch (error) {
      options.signal?.throwIfAborted();
      if (!(error instanceof FanfoldError) || endsTheRun(error)) throw error;
      if (error.code === 'no-records') {
        summary.skipped++;
        continue;
      }
      locate(error, undefined, scope.describe());
      if (error.record && !error.record.parent && name !== undefined)
        error.record = { key: name, ...error.record };
      if (summary.records === 0) causes.add(error.message);
      if (
        ++summary.failed === FAILURES_AT_START &&
        summary.records === 0 &&
        causes.size === 1 &&
        error.code.startsWith('unknown-')
      )
        throw error;
      options.onFailure(error);
    }
    options.onProgress(summary);
  }
  return summary;
}
