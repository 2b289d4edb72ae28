/**
 * Streams the result of a MySQL statement. A connection runs one statement at a time, so when another must start,
 * the rest of this result is read into a spool.
 */

import type { Connection as Client, ExecuteValues, FieldPacket } from 'mysql2';
import type { TableColumns } from '../../columns/index.js';
import type { DataContext } from '../../context.js';
import { BATCH_BYTES, BATCH_ROWS } from '../../limits.js';
import { estimateBytes, type Batch } from '../../rows.js';
import { RowSpool } from '../../storage/spool.js';
import type { Row } from '../../table.js';
import { resultMaker, type Statement } from '../connection.js';
import { readerFor } from './values.js';

/** The rows of one statement as they arrive. The socket pauses while a batch waits for its reader. */
export class MysqlResult {
  private readonly arrived: Batch[] = [];
  private rows: Row[] = [];
  private weight = 0;
  private spool: RowSpool | undefined;
  private position = 0;
  private spooling: Promise<void> | undefined;
  private abandoned = false;
  private failure: { readonly cause: unknown } | undefined;
  private wake = (): void => undefined;
  ended = false;

  constructor(private readonly client: Client) {}

  start({ sql, values }: Statement, columns: TableColumns): void {
    let toRecord: (cells: unknown[]) => Row;
    const bound = values.map((value) => (typeof value === 'bigint' ? String(value) : value));
    this.client
      .execute(sql, bound as ExecuteValues[])
      .on('fields', (fields: FieldPacket[] = []) => {
        const make = resultMaker(
          fields.map(({ name }) => name),
          columns,
        );
        const readers = fields.map(readerFor);
        toRecord = (cells) => make(cells.map((cell, index) => readers[index]!(cell)));
      })
      .on('result', (cells) => {
        try {
          if (!this.abandoned && !this.failure) this.add(toRecord(cells as unknown as unknown[]));
        } catch (cause) {
          this.failure = { cause };
        }
      })
      .on('error', (cause) => this.end({ cause }))
      .on('end', () => this.end());
  }

  end(failure?: { readonly cause: unknown }): void {
    if (this.ended) return;
    this.failure ??= failure;
    this.ended = true;
    this.arrived.push(this.rows);
    this.client.resume();
    this.wake();
  }

  async next(): Promise<Batch | undefined> {
    if (!this.spooling) await this.arrival();
    await this.spooling;
    if (this.failure) throw this.failure.cause;
    return this.spool && this.position < this.spool.length
      ? this.spool.at(this.position++)
      : this.arrived.shift();
  }

  /** Frees the connection for another statement by reading the rest, to disk if there is much of it. */
  finish(context: DataContext): Promise<void> {
    const spoolRest = async (): Promise<void> => {
      this.spool = new RowSpool(context);
      while (!this.ended) {
        await this.arrival();
        for (const batch of this.arrived.splice(0)) if (!this.abandoned) await this.spool.add(batch);
      }
    };
    return (this.spooling ??= spoolRest());
  }

  /** Drops the rows that are still to come, since nobody will read them. */
  abandon(): void {
    this.abandoned = true;
  }

  private add(row: Row): void {
    this.rows.push(row);
    if ((this.weight += estimateBytes(row)) < 4 * BATCH_BYTES && this.rows.length < BATCH_ROWS) return;
    this.arrived.push(this.rows);
    [this.rows, this.weight] = [[], 0];
    this.client.pause();
    this.wake();
  }

  /** Waits until a batch has arrived or the result has ended. */
  private async arrival(): Promise<void> {
    if (this.arrived.length > 0 || this.ended) return;
    await new Promise<void>((resolve) => {
      const other = this.wake;
      this.wake = () => {
        this.wake = () => undefined;
        other();
        resolve();
      };
      this.client.resume();
    });
  }
}
