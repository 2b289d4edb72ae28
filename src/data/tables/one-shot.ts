/** The table for a generator, a stream or standard input. Its rows are spooled if the template reads them twice. */

import { FanfoldError } from '../../base/diagnostics.js';
import { Pending } from '../../base/pending.js';
import type { TableColumns } from '../columns/index.js';
import type { DataContext } from '../context.js';
import type { Batch } from '../rows.js';
import { RowSpool } from '../storage/spool.js';
import type { Cursor, OnBadRow, Table } from '../table.js';
import { HeldBadRows, refuseBadRow } from './bad-rows.js';
import { BatchCursor, StreamedTable, type Batches } from './basic.js';

/** A table over a stream that can be read only once. */
export class OneShotTable implements Table {
  readonly rows = undefined;
  private readonly source: Cursor;
  private readonly badRows: HeldBadRows;
  /** Batches read from the source that the one reader has not taken yet. */
  private readonly waiting: Batch[] = [];
  /** Each tells whether the template needs a second pass. */
  private readonly reasonsToKeep: (() => boolean)[] = [];
  private spool: RowSpool | undefined;
  private spooled: Promise<void> = Promise.resolve();
  private first: Batch | undefined;
  private pulling: Promise<void> | undefined;
  private ended = false;
  private taken = false;

  constructor(
    private readonly context: DataContext,
    readonly columns: TableColumns,
    read: (onBadRow: OnBadRow) => Batches,
  ) {
    this.badRows = new HeldBadRows(context.options.holdsBadRows);
    this.source = new BatchCursor(context, () => read(this.badRows.onBadRow));
    columns.lookFurther = () => {
      if (!this.ended && !columns.sampleIsFull) throw new Pending(this.pull());
    };
  }

  /** Keeps the rows for more passes if `needed` says so when the first one begins. */
  keepIf(needed: () => boolean): void {
    this.reasonsToKeep.push(needed);
  }

  async peek(): Promise<Batch> {
    if (!this.first) await this.pull();
    return this.first ?? [];
  }

  open(): Cursor {
    return new BatchCursor(this.context, () => this.pass(refuseBadRow));
  }

  withoutBadRows(onBadRow: OnBadRow): Table {
    return new StreamedTable(this.context, this.columns, () => this.pass(onBadRow));
  }

  private pass(onBadRow: OnBadRow): Batches {
    if (!this.taken && this.reasonsToKeep.some((needed) => needed()))
      this.spool ??= new RowSpool(this.context);
    // Spooled rows are read again by other passes, which would not know that a bad row was skipped.
    this.badRows.passTo(this.spool ? refuseBadRow : onBadRow);
    return this.spool ? this.replay(this.spool) : this.readOnce();
  }

  /** Several readers may wait for the same batch. A failure stays, so that each of them sees it. */
  private pull(): Promise<void> {
    return (this.pulling ??= this.source.read().then((batch) => {
      if (!this.first && this.badRows.first) throw this.badRows.first;
      if (batch) {
        this.columns.observe(batch);
        this.first ??= batch;
        this.waiting.push(batch);
      } else this.ended = true;
      this.pulling = undefined;
    }));
  }

  private async *readOnce(): Batches {
    if (this.taken) {
      throw new FanfoldError('invalid-data', `The rows of ${this.columns.label} can be read only once.`, {
        hint: 'The template reads them a second time. Give them as a file or an array.',
      });
    }
    this.taken = true;
    while (this.waiting.length > 0 || !this.ended) {
      if (this.waiting.length > 0) yield this.waiting.shift()!;
      else await this.pull();
    }
  }

  private async *replay(spool: RowSpool): Batches {
    for (let position = 0; ;) {
      for (const batch of this.waiting.splice(0)) this.spooled = this.spooled.then(() => spool.add(batch));
      const { spooled, ended } = this;
      await spooled;
      if (position < spool.length) yield spool.at(position++);
      else if (ended) return;
      else if (spooled === this.spooled && this.waiting.length === 0) await this.pull();
    }
  }
}
