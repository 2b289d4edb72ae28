/** The two basic tables, one over an array and one over a generator of batches, with their cursors. */

import type { DataContext } from '../context.js';
import { BATCH_ROWS } from '../limits.js';
import type { Batch } from '../rows.js';
import type { Columns, Cursor, Table } from '../table.js';

/** Batches of rows, of which some may be empty. */
export type Batches = AsyncGenerator<Batch, void, undefined>;

/** A table whose rows are all in an array. */
export class MemoryTable implements Table {
  constructor(
    readonly columns: Columns,
    readonly rows: Batch,
    readonly neighbours?: Batch,
  ) {}

  open(): Cursor {
    return memoryCursor(this.rows);
  }
}

export function memoryCursor(rows: Batch): Cursor {
  let position = 0;
  return {
    read: async () => (position < rows.length ? rows.slice(position, (position += BATCH_ROWS)) : undefined),
    close: async () => void (position = rows.length),
  };
}

/** A cursor over a generator. The session closes it if its reader does not. */
export class BatchCursor implements Cursor {
  private batches: Batches | undefined;
  private reading = false;
  private closed = false;

  constructor(
    private readonly context: DataContext,
    private readonly start: () => Batches,
  ) {}

  async read(): Promise<Batch | undefined> {
    while (!this.closed) {
      this.context.checkRunning();
      if (!this.batches) this.batches = this.context.track(this).start();
      this.reading = true;
      const step = this.batches.next().finally(() => (this.reading = false));
      const { done, value } = await this.context.unlessAborted(step);
      if (done) await this.close();
      else if (value.length > 0) return value;
    }
    // A table that was cut short by the end of the session must not pass for a whole one.
    this.context.checkRunning();
    return undefined;
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    this.context.release(this);
    const finished = this.batches?.return().catch(() => undefined);
    // A generator ends only after its current step, which may wait for a producer forever.
    if (!this.reading) await finished;
  }
}

/** A table that calls `batches` anew for each pass. */
export class StreamedTable implements Table {
  readonly rows = undefined;

  constructor(
    private readonly context: DataContext,
    readonly columns: Columns,
    private readonly batches: () => Batches,
  ) {}

  open(): Cursor {
    return new BatchCursor(this.context, this.batches);
  }
}

/** The rest of a cursor, which is closed however the loop over it ends. */
export async function* drain(cursor: Cursor): Batches {
  try {
    for (let batch = await cursor.read(); batch; batch = await cursor.read()) yield batch;
  } finally {
    await cursor.close();
  }
}

export function batchesOf(table: Table): Batches {
  return drain(table.open());
}

/** A table that is worked out when it is first read, and only once. */
export function deferredTable(context: DataContext, columns: Columns, make: () => Promise<Table>): Table {
  let made: Promise<Table> | undefined;
  return new StreamedTable(context, columns, async function* () {
    yield* batchesOf(await (made ??= make()));
  });
}

/** Cuts rows into batches of equal size. */
export function* inBatches<T>(rows: readonly T[]): Generator<readonly T[]> {
  const size = Math.ceil(rows.length / Math.ceil(rows.length / BATCH_ROWS));
  for (let start = 0; start < rows.length; start += size) yield rows.slice(start, start + size);
}
