/**
 * Steps through the records of a region, reading a batch of rows at a time. Works out each record's `@last` and
 * running totals, and refuses duplicate keys.
 */

import { FanfoldError, quote, type Location } from '../../base/diagnostics.js';
import { KeySet } from '../../base/key-set.js';
import { Lazy } from '../../base/pending.js';
import type { Cursor, Row, Table } from '../../data/table.js';
import type { RegionNeeds } from '../context.js';
import { addToRunning } from '../expressions/mixed-currencies.js';
import type { Scope, TableFrame } from '../scope.js';

/** What a cursor needs to know of its region. */
interface CursorSettings {
  readonly needs: RegionNeeds;
  readonly declaresKey: boolean;
  readonly location: Location;
}

/** One pass over a region's records. `peek` may throw a `Pending`; only `advance` moves on. */
export class RecordCursor {
  index = 0;
  /** Off for a caller that deals with duplicate keys itself. */
  checksKeys = true;
  private batch: readonly Row[];
  private position = 0;
  private current: Scope | undefined;
  private sums: Scope['sums'];
  private cursor: Cursor | undefined;
  private upcomingBatch: Lazy<readonly Row[] | undefined> | undefined;
  private keys: KeySet | undefined;

  constructor(
    private readonly selection: CursorSettings,
    private readonly parent: Scope,
    private readonly table: Table | undefined,
    private readonly frame: TableFrame | undefined,
    private readonly limit: number,
  ) {
    this.batch = table?.rows ?? [];
  }

  /** The number of rows, when they are in memory. */
  get size(): number | undefined {
    return this.table ? this.table.rows?.length : 0;
  }

  peek(): Scope | undefined {
    if (this.current || this.index >= this.limit) return this.current;
    if (this.position === this.batch.length) {
      const next = this.nextBatch();
      if (!next) return undefined;
      [this.batch, this.position, this.upcomingBatch] = [next, 0, undefined];
    }
    const { batch, position, index } = this;
    const scope = this.parent.child(this.frame!, batch[position]!, index, this.table!.neighbours ?? batch);
    const { last, runningTotals } = this.selection.needs;
    if (last) scope.last = index + 1 === this.limit || (position + 1 === batch.length && !this.nextBatch());
    if (runningTotals.length > 0) {
      scope.sums = runningTotals.map(({ term, start }, place) => {
        const [before, amount] = [this.sums?.[place] ?? start(scope), term(scope)];
        return amount ? addToRunning(before, amount, scope, this.selection.location) : before;
      });
    }
    if (this.checksKeys) this.checkKey(scope);
    return (this.current = scope);
  }

  advance(): void {
    this.sums = this.current?.sums;
    this.current = undefined;
    this.position++;
    this.index++;
  }

  private checkKey(scope: Scope): void {
    const { key, members, source } = scope.frame;
    if (!key || !(this.selection.declaresKey || (source?.key && !members))) return;
    const text = key(scope);
    if ((this.keys ??= new KeySet()).add(text)) return;
    throw new FanfoldError(
      'duplicate-key',
      `Two records of ${scope.frame.text} have the key ${quote(text)}.`,
      {
        location: this.selection.location,
        record: scope.describe(),
        hint: 'A key must name one record. Add a field to it, as in key="OrderID, Line".',
      },
    );
  }

  private nextBatch(): readonly Row[] | undefined {
    const { table } = this;
    if (!table || table.rows) return undefined;
    const cursor = (this.cursor ??= table.open());
    this.upcomingBatch ??= new Lazy(async () => (await cursor.read()) ?? void (await cursor.close()));
    return this.upcomingBatch.get();
  }
}
