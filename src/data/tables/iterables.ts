/** Reads a caller's iterable, generator or stream as batches of rows. */

import { FanfoldError } from '../../base/diagnostics.js';
import { closeQuietly } from '../context.js';
import { BATCH_BYTES, BATCH_ROWS } from '../limits.js';
import { estimateBytes, toRow, type AnyIterable } from '../rows.js';
import type { Row } from '../table.js';
import type { Batches } from './basic.js';

const FIRST_BATCH_ROWS = 32;
/** How long a batch waits for more rows once it has one, in milliseconds. */
const BATCH_WAIT_MILLISECONDS = 5;
/** The generators and streams already read. A used one looks empty, so its rows would be missing with no error. */
const started = new WeakSet<object>();

/** Collects rows until there are enough for a batch. Batches start small and double. */
class BatchCollector {
  rows: Row[] = [];
  private weight = 0;
  private size = FIRST_BATCH_ROWS;

  get isFull(): boolean {
    return this.rows.length >= this.size || this.weight >= BATCH_BYTES;
  }

  add(item: unknown): void {
    const row = toRow(item);
    this.rows.push(row);
    this.weight += estimateBytes(row);
  }

  take(): Row[] {
    const { rows } = this;
    [this.rows, this.weight, this.size] = [[], 0, Math.min(this.size * 2, BATCH_ROWS)];
    return rows;
  }
}

export async function* iterableBatches(items: AnyIterable, label: string): Batches {
  if (started.has(items)) {
    throw new FanfoldError('invalid-data', `The rows of ${label} were used up by an earlier render.`, {
      hint: 'Give each render its own generator or stream, or an array.',
    });
  }
  if ('next' in items || 'pipe' in items || 'getReader' in items) started.add(items);
  if (Symbol.asyncIterator in items) return yield* asyncBatches(items[Symbol.asyncIterator]());
  const collector = new BatchCollector();
  for (const item of items) {
    collector.add(item);
    if (collector.isFull) yield collector.take();
  }
  yield collector.take();
}

/** Pulls no more than a batch ahead, and hands over what it has when the producer stalls. */
async function* asyncBatches(iterator: AsyncIterator<unknown>): Batches {
  const collector = new BatchCollector();
  const state: { pumping: boolean; ended: boolean; failure?: { error: unknown } } = {
    pumping: false,
    ended: false,
  };
  let timer: ReturnType<typeof setTimeout> | undefined;
  let wake = (): void => undefined;
  const wakeSoon = (): void => void (timer ??= setTimeout(() => wake(), BATCH_WAIT_MILLISECONDS));

  async function pump(): Promise<void> {
    state.pumping = true;
    try {
      while (!state.ended && !collector.isFull) {
        const step = await iterator.next();
        if (step.done) state.ended = true;
        else collector.add(step.value);
        if (!state.ended) wakeSoon();
      }
    } catch (error) {
      [state.failure, state.ended] = [{ error }, true];
    }
    state.pumping = false;
    wake();
  }

  try {
    do {
      await new Promise<void>((resolve) => {
        wake = resolve;
        if (!state.pumping) void pump();
      });
      clearTimeout(timer);
      timer = undefined;
      yield collector.take();
      // Rows that came in meanwhile have missed their timer.
      clearTimeout(timer);
      timer = undefined;
      if (collector.rows.length > 0) wakeSoon();
    } while (!state.ended || collector.rows.length > 0);
    if (state.failure) throw state.failure.error;
  } finally {
    clearTimeout(timer);
    if (!state.ended) {
      state.ended = true;
      const stopped = closeQuietly({ close: async () => void (await iterator.return?.()) });
      if (!state.pumping) await stopped;
    }
  }
}
