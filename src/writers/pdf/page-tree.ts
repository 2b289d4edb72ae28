/** Puts the pages in reading order, which may differ from the order in which they are written. */
import { NumberList } from '../../base/number-list.js';
import type { PageLabel } from '../../model/page.js';
import type { PdfFile } from './file.js';
import { textString } from './syntax.js';

const KIDS = 64;
const LABEL_STYLES = { '1': 'D', a: 'a', A: 'A', i: 'r', I: 'R' } as const;

/** Pages that were produced one after another and stand together. */
interface Leaf {
  readonly id: number;
  readonly first: number;
  count: number;
}

interface TreeNode {
  readonly id: number;
  readonly count: number;
  readonly kids: () => number[];
}

/** The page tree of ISO 32000-1, 7.7.3, with every page at the same depth, and the page labels of 12.4.2. */
export class PageTree {
  private readonly ids = new NumberList();
  private readonly numbers = new NumberList();
  /** By page: the place of its label's style and prefix in `labelKinds`. */
  private readonly kinds = new NumberList();
  private readonly labelKinds = new Map<string, number>();
  private labelled = false;
  /** In reading order: the pages before the first gap, the first gap's pages, the pages after it, and so on. */
  private readonly pageGroups: Leaf[][] = [[]];
  private count = 0;

  constructor(private readonly file: PdfFile) {}

  /** The object number of a page, by the order of production. The page may still be to come. */
  idOf(page: number): number {
    if (this.ids.at(page) === 0) this.ids.set(page, this.file.reserve());
    return this.ids.at(page);
  }

  /** The object number of the page that is read first. */
  get first(): number {
    return this.idOf(this.pageGroups.flat()[0]!.first);
  }

  /** Keeps a place in the reading order for pages that are written later. */
  openGap(): void {
    this.pageGroups.push([], []);
  }

  /** Adds a page at the end, or in gap number `gap`. Returns the object numbers of the page and its parent. */
  add(label: PageLabel, gap: number | undefined): { id: number; parent: number } {
    const page = this.count++;
    const leaves = this.pageGroups.at(gap === undefined ? -1 : 2 * gap + 1)!;
    let leaf = leaves.at(-1);
    if (!leaf || leaf.count === KIDS || leaf.first + leaf.count !== page) {
      leaves.push((leaf = { id: this.file.reserve(), first: page, count: 0 }));
    }
    leaf.count++;

    const kind = `/S/${LABEL_STYLES[label.style]}${label.prefix ? `/P${textString(label.prefix)}` : ''}`;
    if (!this.labelKinds.has(kind)) this.labelKinds.set(kind, this.labelKinds.size);
    this.kinds.push(this.labelKinds.get(kind)!);
    this.numbers.push(label.number);
    this.labelled ||= label.chosen;
    return { id: this.idOf(page), parent: leaf.id };
  }

  /** Writes the tree, and returns the catalog's entries for it. */
  finish(): string {
    const leaves = this.pageGroups.flat();
    let level: TreeNode[] = leaves.map(({ id, first, count }) => ({
      id,
      count,
      kids: () => Array.from({ length: count }, (_, index) => this.idOf(first + index)),
    }));
    while (level.length > 1) {
      const size = Math.ceil(level.length / Math.ceil(level.length / KIDS));
      const parents: TreeNode[] = [];
      for (let start = 0; start < level.length; start += size) {
        const children = level.slice(start, start + size);
        const id = this.file.reserve();
        for (const child of children) this.writeNode(child, `/Parent ${id} 0 R`);
        const count = children.reduce((sum, child) => sum + child.count, 0);
        parents.push({ id, count, kids: () => children.map((child) => child.id) });
      }
      level = parents;
    }
    this.writeNode(level[0]!, '');
    return `/Pages ${level[0]!.id} 0 R${this.labelled ? `/PageLabels<</Nums[${this.labelRanges(leaves)}]>>` : ''}`;
  }

  private writeNode({ id, count, kids }: TreeNode, parent: string): void {
    const references = kids().map((kid) => `${kid} 0 R`);
    this.file.object(`<</Type/Pages${parent}/Count ${count}/Kids[${references.join(' ')}]>>`, id);
  }

  private labelRanges(leaves: readonly Leaf[]): string {
    const names = [...this.labelKinds.keys()];
    let [ranges, position, lastKind, lastNumber] = ['', 0, -1, 0];
    for (const { first, count } of leaves) {
      for (let page = first; page < first + count; page++, position++) {
        const [kind, number] = [this.kinds.at(page), this.numbers.at(page)];
        if (kind !== lastKind || number !== lastNumber + 1)
          ranges += `${position}<<${names[kind]}/St ${number}>>`;
        [lastKind, lastNumber] = [kind, number];
      }
    }
    return ranges;
  }
}
