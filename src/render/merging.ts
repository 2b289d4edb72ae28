/** The first and last step of every output format: starting the merge, and checking it when it has ended. */
import type { Scope } from '../merge/index.js';
import type { MergedDocument } from '../model/nodes.js';
import type { RenderContext } from './context.js';
import type { Reporter } from './events.js';

/** The part of the data that goes into one file: a single record, or the records of a volume. */
export type RecordsOfFile = Scope | Scope[];

/** The document for all the data, or only for `records`. Its content is merged as it is read. */
export function mergeDocument(
  { merge }: RenderContext,
  reporter: Reporter,
  records?: RecordsOfFile,
): MergedDocument {
  const { summary, warn } = reporter;
  return merge.document(
    {
      warn,
      record(edge, scope) {
        if (edge === 'end') summary.records++;
        reporter.emit(edge === 'start' ? 'recordStart' : 'recordEnd', () => ({
          number: scope.index + 1,
          key: scope.describe()?.key,
          record: scope.row,
        }));
      },
    },
    records,
  );
}

/** The checks that have to wait for the end of the document: that it is not empty, and that no row was left over. */
export async function finishMerge(
  { merge }: RenderContext,
  { summary }: Reporter,
  records?: RecordsOfFile,
): Promise<void> {
  if (!records || summary.pages === 0) merge.checkRecords(summary.records, summary.pages);
  // Whoever picks the records finishes the merge, after the last file.
  if (!records) await merge.finish();
  // A template without a region takes all its data as one record.
  if (!merge.program.primary) summary.records = 1;
}
