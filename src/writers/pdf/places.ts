import { NumberList } from '../../base/number-list.js';

/** The places of this many objects are packed together. It keeps their positions within 16 bits. */
const BLOCK = 32_768;

/** Runs of places, each one less than the one before. A place that is not known yet is a run of its own. */
interface Runs {
  readonly starts: Uint16Array;
  readonly firsts: Float64Array;
}

function runsOf(places: NumberList): Runs {
  const starts: number[] = [];
  for (let at = 0; at < BLOCK; at++) {
    const before = places.at(at - 1);
    if (at === 0 || before >= 0 || places.at(at) !== before - 1) starts.push(at);
  }
  return { starts: Uint16Array.from(starts), firsts: Float64Array.from(starts, (at) => places.at(at)) };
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
 * By object number: where the object lies, or 0. Each is set once. Neighbours in an object stream count down from a
 * negative number, so the hundreds of elements on a tagged page take a few numbers in all.
 */
export class Places {
  private readonly blocks: (NumberList | Runs)[] = [];

  at(id: number): number {
    const block = this.blocks[Math.floor(id / BLOCK)];
    if (!block || block instanceof NumberList) return block?.at(id % BLOCK) ?? 0;
    const run = runAt(block, id % BLOCK);
    return block.firsts[run]! - ((id % BLOCK) - block.starts[run]!);
  }

  set(id: number, place: number): void {
    const { blocks } = this;
    const index = Math.floor(id / BLOCK);
    while (index >= blocks.length) {
      const settled = blocks.push(new NumberList()) - 3;
      if (settled >= 0) blocks[settled] = runsOf(blocks[settled] as NumberList);
    }
    const block = blocks[index]!;
    if (block instanceof NumberList) block.set(id % BLOCK, place);
    else block.firsts[runAt(block, id % BLOCK)] = place;
  }
}
