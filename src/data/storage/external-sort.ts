/** An external merge sort: lines are sorted in runs that fit in memory, written to a temporary file, and merged. */

import type { Extent, ScratchFile } from '../../platform/scratch-file.js';
import type { DataContext } from '../context.js';

const BLOCK_LENGTH = 32 << 10;
/** What an entry takes in memory beside its text. */
const ENTRY_OVERHEAD = 160;
const ENTRIES_BETWEEN_YIELDS = 50_000;

/** `line` holds no line break, and gives `key` back through the sort's `keyOf`. */
export interface SortEntry<K> {
  readonly key: K;
  readonly line: string;
}

interface SortedRun<K> {
  readonly number: number;
  readonly entries: Iterator<SortEntry<K>, undefined>;
  head: SortEntry<K>;
}

/** A stable merge sort of lines that do not fit in memory. */
export class ExternalSort<K> {
  private entries: SortEntry<K>[] = [];
  private weight = 0;
  private readonly runs: Extent[][] = [];

  constructor(
    private readonly context: DataContext,
    private readonly file: ScratchFile,
    private readonly keyOf: (line: string) => K,
    private readonly compare: (left: K, right: K) => number,
  ) {}

  add(key: K, line: string): void {
    this.entries.push({ key, line });
    this.weight += line.length + ENTRY_OVERHEAD;
    if (this.weight >= this.context.spillBytes / 2) this.writeRun();
  }

  /** Visits every entry in order. */
  async finish(visit: (entry: SortEntry<K>) => void): Promise<void> {
    this.writeRun();
    const heap = this.runs.map((blocks, number): SortedRun<K> => {
      const entries = this.readRun(blocks);
      return { number, entries, head: entries.next().value! };
    });
    // A sorted array is a heap.
    heap.sort((left, right) => this.order(left, right));
    for (let count = 1; heap.length > 0; count++) {
      const run = heap[0]!;
      visit(run.head);
      const next = run.entries.next().value;
      if (next) run.head = next;
      else if (heap.length > 1) heap[0] = heap.pop()!;
      else break;
      this.siftDown(heap);
      if (count % ENTRIES_BETWEEN_YIELDS === 0) await this.context.yieldToEventLoop();
    }
  }

  private order(left: SortedRun<K>, right: SortedRun<K>): number {
    return this.compare(left.head.key, right.head.key) || left.number - right.number;
  }

  private siftDown(heap: SortedRun<K>[]): void {
    const run = heap[0]!;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && this.order(heap[child + 1]!, heap[child]!) < 0) child++;
      if (this.order(run, heap[child]!) < 0) break;
      heap[at] = heap[child]!;
      at = child;
    }
    heap[at] = run;
  }

  private writeRun(): void {
    if (this.entries.length === 0) return;
    const writer = new BlockWriter(this.file, BLOCK_LENGTH, '\n');
    for (const { line } of this.entries.sort((left, right) => this.compare(left.key, right.key)))
      writer.add(line);
    this.runs.push(writer.finish());
    [this.entries, this.weight] = [[], 0];
  }

  private *readRun(blocks: readonly Extent[]): Generator<SortEntry<K>, undefined> {
    for (const block of blocks) {
      const text = this.file.readText(block);
      for (let start = 0, end; start < text.length; start = end + 1) {
        end = text.indexOf('\n', start);
        if (end < 0) end = text.length;
        const line = text.slice(start, end);
        yield { key: this.keyOf(line), line };
      }
    }
  }
}

/** Writes pieces of text, joined by `separator`, in blocks of about `blockLength` characters. */
export class BlockWriter {
  readonly blocks: Extent[] = [];
  private pieces: string[] = [];
  private length = 0;

  constructor(
    private readonly file: ScratchFile,
    private readonly blockLength: number,
    private readonly separator: string,
  ) {}

  add(piece: string): void {
    this.pieces.push(piece);
    this.length += piece.length + 1;
    if (this.length >= this.blockLength) this.finish();
  }

  finish(): Extent[] {
    if (this.pieces.length > 0) this.blocks.push(this.file.writeText(this.pieces.join(this.separator)));
    [this.pieces, this.length] = [[], 0];
    return this.blocks;
  }
}
