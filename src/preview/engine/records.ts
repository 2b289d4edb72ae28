/** Iterates over the records of a template's outermost region, and finds the one that the user chose. */

import { FanfoldError } from '../../base/diagnostics.js';
import type { Scope } from '../../merge/index.js';
import { SILENT_LISTENER } from '../../merge/scope.js';
import type { RenderContext } from '../../render/context.js';
import { Pacer } from '../../render/pacer.js';
import type { RecordChoice } from '../protocol.js';

/** Pauses more often than a render does, since the next keystroke may cancel the work. */
export const previewPacer = (signal: AbortSignal | undefined): Pacer => new Pacer(signal, 10);

/** Whether there is one outermost region, whose records can be shown one by one. */
export function hasRecords({ merge: { program } }: RenderContext): boolean {
  return program.primary !== undefined && program.competingRegions.length === 0;
}

/** The records of the outermost region, of which there may be none. */
export async function* recordsOf(context: RenderContext): AsyncGenerator<Scope, void> {
  if (!hasRecords(context)) return;
  const pacer = previewPacer(context.options.signal);
  try {
    for await (const record of context.merge.records(SILENT_LISTENER)) {
      yield record;
      if (pacer.isDue) await pacer.rest();
    }
  } catch (error) {
    if (!(error instanceof FanfoldError && error.code === 'no-records')) throw error;
  }
}

export function choiceOf(record: Scope): RecordChoice {
  return { number: record.index + 1, key: record.describe()?.key };
}

/** The record with that key, else the one at that place, else the last. */
export async function findRecord(
  context: RenderContext,
  { number, key }: RecordChoice,
): Promise<Scope | undefined> {
  let nearest: Scope | undefined;
  for await (const record of recordsOf(context)) {
    if (record.index < number) nearest = record;
    const own = key === undefined ? undefined : record.describe()?.key;
    if (own === undefined ? record.index + 1 >= number : own === key) return record;
  }
  return nearest;
}
