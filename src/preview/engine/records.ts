import { setImmediate as pause } from 'node:timers/promises';
import type { Scope } from '../../merge/index.js';
import { UNHEARD } from '../../merge/scope.js';
import { FanfoldError } from '../../model/diagnostics.js';
import type { Reading } from '../../render/reading.js';
import type { RecordChoice } from '../protocol.js';

const BUSY_MILLISECONDS = 10;

/** Lets other calls and cancellations through while work goes on with data that is in memory. */
export class Pacer {
  private rested = performance.now();

  constructor(private readonly signal: AbortSignal | undefined) {}

  get isDue(): boolean {
    return performance.now() - this.rested > BUSY_MILLISECONDS;
  }

  async rest(): Promise<void> {
    await pause();
    this.signal?.throwIfAborted();
    this.rested = performance.now();
  }
}

/** Whether there is one outermost region, whose records can be shown one by one. */
export function hasRecords({ merge: { program } }: Reading): boolean {
  return program.primary !== undefined && program.rivals.length === 0;
}

/** The records of that region, of which there may be none. */
export async function* recordsOf(reading: Reading): AsyncGenerator<Scope, void> {
  if (!hasRecords(reading)) return;
  const pacer = new Pacer(reading.options.signal);
  try {
    for await (const record of reading.merge.records(UNHEARD)) {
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
  reading: Reading,
  { number, key }: RecordChoice,
): Promise<Scope | undefined> {
  let nearest: Scope | undefined;
  for await (const record of recordsOf(reading)) {
    if (record.index < number) nearest = record;
    const own = key === undefined ? undefined : record.describe()?.key;
    if (own === undefined ? record.index + 1 >= number : own === key) return record;
  }
  return nearest;
}
