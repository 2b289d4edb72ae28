/** The parent tree, by which a reader finds the structure element of a piece of content. */
import type { PdfFile } from '../file.js';

const ENTRIES_IN_A_LEAF = 256;

/** Leads from pages and annotations back to their elements (ISO 32000-1, 14.7.4.4). It is written a leaf at a time. */
export class ParentTree {
  private readonly leaves: number[] = [];
  private entries: string[] = [];
  private nextKey = 0;

  constructor(private readonly file: PdfFile) {}

  /** Returns the key of object `id`. */
  add(id: number): number {
    if (this.entries.length === ENTRIES_IN_A_LEAF) this.writeLeaf();
    this.entries.push(`${this.nextKey} ${id} 0 R`);
    return this.nextKey++;
  }

  /** Writes what is left, and returns the entries of the structure tree's root. */
  finish(): string {
    if (this.leaves.length > 0) this.writeLeaf();
    const root =
      this.leaves.length > 0
        ? `/Kids[${this.leaves.map((id) => `${id} 0 R`).join(' ')}]`
        : `/Nums[${this.entries.join(' ')}]`;
    return `/ParentTree ${this.file.object(`<<${root}>>`)} 0 R/ParentTreeNextKey ${this.nextKey}`;
  }

  private writeLeaf(): void {
    const { entries, nextKey } = this;
    this.leaves.push(
      this.file.object(`<</Limits[${nextKey - entries.length} ${nextKey - 1}]/Nums[${entries.join(' ')}]>>`),
    );
    this.entries = [];
  }
}
