const BLOCK_BITS = 12;
const BLOCK = 1 << BLOCK_BITS;

/** A growing list of numbers in typed arrays, for what must be remembered about every page. */
export class NumberList {
  /** In blocks, so that growing leaves no large arrays behind. One stays narrow while its numbers are whole and small. */
  private readonly blocks: (Int32Array | Float64Array | undefined)[] = [];
  length = 0;

  at(index: number): number {
    return this.blocks[index >> BLOCK_BITS]?.[index & (BLOCK - 1)] ?? 0;
  }

  set(index: number, value: number): void {
    const [number, place] = [index >> BLOCK_BITS, index & (BLOCK - 1)];
    let block = this.blocks[number];
    const wide = block instanceof Float64Array || (value | 0) !== value;
    if (!block || place >= block.length || wide !== block instanceof Float64Array) {
      const size = number > 0 ? BLOCK : Math.min(BLOCK, Math.max(16, 2 * place, block?.length ?? 0));
      const larger = wide ? new Float64Array(size) : new Int32Array(size);
      if (block) larger.set(block);
      this.blocks[number] = block = larger;
    }
    block[place] = value;
    if (index >= this.length) this.length = index + 1;
  }

  push(value: number): void {
    this.set(this.length, value);
  }
}
