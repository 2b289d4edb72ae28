/** Remembers where each object lies in the file, for the cross-reference table, in little memory. */
import { NumberList } from '../../base/number-list.js';

/** The locations of this many objects are packed together, so that an index among them fits in 16 bits. */
const BLOCK = 32_768;

/**
 * A packed block: runs of locations, each one less than the one before. A location not yet known is a run of its own.
 */
interface Runs {
  readonly starts: Uint16Array;
  readonly firsts: Float64Array;
}

function runsOf(locations: NumberList): Runs {
  const starts: number[] = [];
  for (let at = 0; at < BLOCK; at++) {
    const before = locations.at(at - 1);
    if (at === 0 || before >= 0 || locations.at(at) !== before - 1) starts.push(at);
  }
  return { starts: Uint16Array.from(starts), firsts: Float64Array.from(starts, (at) => locations.at(at)) };
}

function runAt({ starts }: Runs, at: number): number {
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle]! <= at) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * By object number: its byte offset, a negative number if it is in an object stream, or 0 until it is set (once).
 * Neighbours in an object stream count down, so the hundreds of elements on a tagged page pack into a few runs.
 */
export class ObjectLocations {
  private readonly blocks: (NumberList | Runs)[] = [];

  at(id: number): number {
    const block = this.blocks[Math.floor(id / BLOCK)];
    if (!block || block instanceof NumberList) return block?.at(id % BLOCK) ?? 0;
    const run = runAt(block, id % BLOCK);
    return block.firsts[run]! - ((id % BLOCK) - block.starts[run]!);
  }

  set(id: number, location: number): void {
    const { blocks } = this;
    const index = Math.floor(id / BLOCK);
    while (index >= blocks.length) {
      const settled = blocks.push(new NumberList()) - 3;
      if (settled >= 0) blocks[settled] = runsOf(blocks[settled] as NumberList);
    }
    const block = blocks[index]!;
    if (block instanceof NumberList) block.set(id % BLOCK, location);
    else block.firsts[runAt(block, id % BLOCK)] = location;
  }
}
