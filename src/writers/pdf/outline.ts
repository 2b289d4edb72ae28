/** Writes the bookmarks, which PDF calls the document outline. */
import type { PdfFile } from './file.js';
import { textString } from './syntax.js';

interface Entry {
  readonly id: number;
  readonly level: number;
  readonly entries: string;
  first: number;
  last: number;
  children: number;
}

/** The bookmarks of ISO 32000-1, 12.3.3. Only the entries on the path to the newest one are held. */
export class OutlineWriter {
  private readonly path: Entry[] = [];

  constructor(private readonly file: PdfFile) {}

  /** With the key `A`, the destination is an action. */
  add(title: string, level: number, destination: string, key: 'Dest' | 'A' = 'Dest'): void {
    const { path, file } = this;
    if (path.length === 0)
      path.push({ id: file.reserve(), level: 0, entries: '', first: 0, last: 0, children: 0 });
    const id = file.reserve();
    while (path.at(-1)!.level >= level) {
      const entry = path.pop()!;
      const isPreviousSibling = path.at(-1)!.level < level;
      this.write(entry, isPreviousSibling ? `/Next ${id} 0 R` : '');
    }
    const parent = path.at(-1)!;
    const previous = parent.last ? `/Prev ${parent.last} 0 R` : '';
    const entries = `/Title${textString(title)}/Parent ${parent.id} 0 R${previous}/${key} ${destination}`;
    parent.first ||= id;
    parent.last = id;
    parent.children++;
    path.push({ id, level, entries, first: 0, last: 0, children: 0 });
  }

  /** Writes what is left, and returns the catalog's entry for the outline. */
  finish(): string {
    const [root, ...open] = this.path;
    if (!root) return '';
    for (const entry of open) this.write(entry, '');
    this.file.object(
      `<</Type/Outlines/First ${root.first} 0 R/Last ${root.last} 0 R/Count ${root.children}>>`,
      root.id,
    );
    return `/Outlines ${root.id} 0 R`;
  }

  private write({ id, entries, first, last, children }: Entry, next: string): void {
    // A negative count shows the entry folded.
    const below = children > 0 ? `/First ${first} 0 R/Last ${last} 0 R/Count ${-children}` : '';
    this.file.object(`<<${entries}${next}${below}>>`, id);
  }
}
