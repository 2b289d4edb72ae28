const BLOCK_BITS = 12;
const BLOCK = 1 << BLOCK_BITS;

/** A growing list of numbers in typed arrays. It keeps the numbers that must be remembered for every page small. */
export class NumberList {
  /**
   * The list is kept in blocks, so that growing never copies a large array. A block is an Int32Array until it gets a
   * number that does not fit in one.
   */
  private readonly blocks: (Int32Array | Float64Array | undefined)[] = [];
  length = 0;

  at(index: number): number {
    return this.blocks[index >> BLOCK_BITS]?.[index & (BLOCK - 1)] ?? 0;
  }

  set(index: number, value: number): void {
    const [blockIndex, place] = [index >> BLOCK_BITS, index & (BLOCK - 1)];
    let block = this.blocks[blockIndex];
    const wide = block instanceof Float64Array || (value | 0) !== value;
    if (!block || place >= block.length || wide !== block instanceof Float64Array) {
      const size = blockIndex > 0 ? BLOCK : Math.min(BLOCK, Math.max(16, 2 * place, block?.length ?? 0));
      const larger = wide ? new Float64Array(size) : new Int32Array(size);
      if (block) larger.set(block);
      this.blocks[blockIndex] = block = larger;
    }
    block[place] = value;
    if (index >= this.length) this.length = index + 1;
  }

  push(value: number): void {
    this.set(this.length, value);
  }
}
