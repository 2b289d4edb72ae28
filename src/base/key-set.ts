/** A compact set of strings, for finding duplicates among millions of keys. It keeps only their hashes. */

/** Remembers which keys have been seen, in 16 to 32 bytes each, by their 64-bit hashes. */
export class KeySet {
  /**
   * An open-addressing hash table. Each slot is the two 32-bit halves of a hash; a first half of 0 marks a free
   * slot.
   */
  private table = new Int32Array(32);
  private size = 0;

  /** False if the key was there already. */
  add(key: string): boolean {
    if (!this.isNew(key, true)) return false;
    if (++this.size * 4 > this.table.length) this.grow();
    return true;
  }

  has(key: string): boolean {
    return !this.isNew(key, false);
  }

  private isNew(key: string, keep: boolean): boolean {
    let [high, low] = [0x811c9dc5, 0x9e3779b9];
    for (let index = 0; index < key.length; index++) {
      const code = key.charCodeAt(index);
      high = Math.imul(high ^ code, 0x85ebca6b);
      high ^= high >>> 15;
      low = Math.imul(low + code, 0xc2b2ae35);
      low ^= low >>> 13;
    }
    return this.insert(high || 1, low, keep);
  }

  private insert(high: number, low: number, keep = true): boolean {
    const { table } = this;
    const mask = table.length - 1;
    let at = (low << 1) & mask;
    for (; table[at] !== 0; at = (at + 2) & mask)
      if (table[at] === (high | 0) && table[at + 1] === (low | 0)) return false;
    if (!keep) return true;
    table[at] = high;
    table[at + 1] = low;
    return true;
  }

  private grow(): void {
    const old = this.table;
    this.table = new Int32Array(old.length * 2);
    for (let at = 0; at < old.length; at += 2) if (old[at] !== 0) this.insert(old[at]!, old[at + 1]!);
  }
}
