/** An index of rows by key in the session's temporary file, for tables too large to index in memory. */

import { BoundedCache } from '../../base/cache.js';
import type { Extent, ScratchFile } from '../../platform/scratch-file.js';
import type { DataContext } from '../context.js';
import { detach, type Batch } from '../rows.js';
import type { Columns, Cursor, Row, Table } from '../table.js';
import { memoryCursor, StreamedTable, type Batches } from '../tables/basic.js';
import { ValueCodec } from './codec.js';
import { BlockWriter, ExternalSort } from './external-sort.js';
import type { KeyedBatch, RowIndex } from './row-index.js';

const BLOCK_LENGTH = 4 << 10;
/** A key with more blocks than this is streamed. */
const MAX_LOADED_BLOCKS = 64;
const BLOCKS_PER_BATCH = 8;
const CACHED_TABLES = 4096;
/** Small, so that rows are freed young, which costs the collector next to nothing. */
const CACHED_CHARACTERS = 1 << 15;

const compareText = (left: string, right: string): number => (left < right ? -1 : left > right ? 1 : 0);
const beforeTab = (line: string): string => line.slice(0, line.indexOf('\t'));

/** The rows of one key, read again if they have left the cache. */
class LoadedTable implements Table {
  constructor(
    readonly columns: Columns,
    private readonly load: () => Batch,
  ) {}

  get rows(): Batch {
    return this.load();
  }

  open(): Cursor {
    return memoryCursor(this.load());
  }
}

/**
 * Rows sorted by key in small blocks of `key TAB position TAB row` lines. Memory holds each block's first
 * and last key, and one bit for each row.
 */
export class DiskIndex implements RowIndex {
  rowCount = 0;
  keyCount = 0;
  foundCount = 0;
  private readonly codec = new ValueCodec();
  private readonly sort: ExternalSort<string>;
  private blocks: readonly Extent[] = [];
  private readonly firstKeys: string[] = [];
  private readonly lastKeys: string[] = [];
  /** One bit for each row, by position: whether `find` has returned it. */
  private found = new Uint8Array(0);
  private readonly tables = new BoundedCache<string, Table>(CACHED_TABLES);
  private readonly loaded = new BoundedCache<string, { rows: Batch; size: number }>(
    CACHED_CHARACTERS,
    ({ size }) => size,
  );

  constructor(
    private readonly context: DataContext,
    private readonly columns: Columns,
    private readonly file: ScratchFile,
  ) {
    this.sort = new ExternalSort(context, file, beforeTab, compareText);
  }

  add({ rows, keys }: KeyedBatch): void {
    keys.forEach((key, index) => {
      if (key === undefined) return;
      const quoted = JSON.stringify(key);
      this.sort.add(quoted, [quoted, this.rowCount++, this.codec.encode(rows[index])].join('\t'));
    });
  }

  async finish(): Promise<this> {
    const writer = new BlockWriter(this.file, BLOCK_LENGTH, '\n');
    let previous: string | undefined;
    await this.sort.finish(({ key, line }) => {
      if (key !== previous) this.keyCount++;
      previous = key;
      if (this.firstKeys.length === writer.blocks.length) this.firstKeys.push(detach(key));
      writer.add(line);
      if (this.lastKeys.length < writer.blocks.length) this.lastKeys.push(detach(key));
    });
    this.blocks = writer.finish();
    if (this.lastKeys.length < this.blocks.length) this.lastKeys.push(previous!);
    this.found = new Uint8Array(Math.ceil(this.rowCount / 8));
    return this;
  }

  find(key: string): Table | undefined {
    const quoted = JSON.stringify(key);
    const cached = this.tables.get(quoted);
    if (cached) return cached;
    const blocks = this.blocksOf(quoted);
    if (blocks.length > MAX_LOADED_BLOCKS) {
      for (const block of blocks) this.rowTexts(quoted, [block]);
      return this.tables.set(
        quoted,
        new StreamedTable(this.context, this.columns, () => this.stream(quoted, blocks)),
      );
    }
    const load = (): Batch => {
      const known = this.loaded.get(quoted);
      if (known) return known.rows;
      const joined = this.rowTexts(quoted, blocks).join();
      return this.loaded.set(quoted, { rows: this.codec.decodeRows(joined), size: joined.length + 50 }).rows;
    };
    return load().length === 0 ? undefined : this.tables.set(quoted, new LoadedTable(this.columns, load));
  }

  /** The first row of each key, in the order in which they were added. `note` is called with each row and its key. */
  async firstRows(note: (row: Row, key: string) => void): Promise<Table> {
    const { context, file, codec } = this;
    const positionOf = (line: string): number => Number(line.split('\t', 2)[1]);
    const sort = new ExternalSort(context, file, positionOf, (left, right) => left - right);
    let previous: string | undefined;
    for (const [number, block] of this.blocks.entries()) {
      for (const line of file.readText(block).split('\n')) {
        const key = beforeTab(line);
        if (key !== previous) sort.add(positionOf(line), detach(line));
        previous = key;
      }
      if (number % 1000 === 999) await context.yieldToEventLoop();
    }
    const writer = new BlockWriter(file, BLOCK_LENGTH * BLOCKS_PER_BATCH, '\n');
    await sort.finish(({ line }) => writer.add(line));
    const blocks = writer.finish();
    const read = (line: string): Row => {
      const [key, , text] = line.split('\t') as [string, string, string];
      const row = codec.decode<Row>(text);
      note(row, JSON.parse(key) as string);
      return row;
    };
    return new StreamedTable(context, this.columns, async function* () {
      for (const block of blocks) yield file.readText(block).split('\n').map(read);
    });
  }

  /** The blocks that may hold a key, found by binary search. */
  private blocksOf(quoted: string): readonly Extent[] {
    let [low, high] = [0, this.blocks.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.lastKeys[middle]! < quoted) low = middle + 1;
      else high = middle;
    }
    while (high < this.blocks.length && this.firstKeys[high]! <= quoted) high++;
    return this.blocks.slice(low, high);
  }

  /** The encoded rows of a key in these blocks, which count as found from now on. */
  private rowTexts(quoted: string, blocks: readonly Extent[]): string[] {
    const start = `\n${quoted}\t`;
    const texts: string[] = [];
    for (const block of blocks) {
      const text = `\n${this.file.readText(block)}\n`;
      for (let at = text.indexOf(start); at >= 0 && text.startsWith(start, at);) {
        const tab = text.indexOf('\t', at + start.length);
        this.markFound(Number(text.slice(at + start.length, tab)));
        at = text.indexOf('\n', tab);
        texts.push(text.slice(tab + 1, at));
      }
    }
    return texts;
  }

  private markFound(position: number): void {
    const [byte, bit] = [Math.floor(position / 8), 1 << (position % 8)];
    if (!(this.found[byte]! & bit)) this.foundCount++;
    this.found[byte]! |= bit;
  }

  private async *stream(quoted: string, blocks: readonly Extent[]): Batches {
    for (let start = 0; start < blocks.length; start += BLOCKS_PER_BATCH) {
      yield this.codec.decodeRows(
        this.rowTexts(quoted, blocks.slice(start, start + BLOCKS_PER_BATCH)).join(),
      );
    }
  }
}
