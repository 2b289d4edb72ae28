/** The first pass over an XML data file, which learns which elements are lists, records or plain text. */

import { FanfoldError } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import { MAX_COLUMNS } from '../limits.js';
import { detach } from '../rows.js';
import { textChunks, type DataFile } from './text.js';
import { parseWholeXml } from './xml-events.js';

/** A list longer than this many characters stays in the file. */
export const MAX_HELD_LIST = 512 << 10;
/** Attributes that belong to XML itself, and hold no data. */
const RESERVED_ATTRIBUTE = /^(xmlns(:|$)|xsi:|xml:space$)/;

/** What the elements at one path look like, over the whole file. So one child and many read alike. */
export class ElementShape {
  readonly children = new Map<string, ElementShape>();
  readonly attributes = new Set<string>();
  hasText = false;
  isList = false;
  /** The characters that all such elements take. */
  size = 0;
  /** The parent element in which one was last seen. */
  lastParent = -1;

  /** Whether it becomes an object of fields, and not text. */
  get isRecord(): boolean {
    if (this.children.size === 0 && this.attributes.size === 0) return false;
    return this.isList || !this.hasText;
  }

  /** The one child of an element that only wraps it, as `<Lines>` does `<Line>`. */
  get wrapped(): [string, ElementShape] | undefined {
    const isWrapper = !this.isList && !this.hasText && this.children.size === 1;
    const child = isWrapper ? this.children.entries().next().value : undefined;
    return child && (child[1].isList || child[1].isRecord) ? child : undefined;
  }
}

/** Makes `<Line>` a list within `<Lines>`, even in a file where it never repeats. */
function markPlurals(name: string, shape: ElementShape): void {
  for (const [childName, child] of shape.children) {
    const singular = looseName(childName);
    const plurals = [`${singular}s`, `${singular}es`, `${singular.slice(0, -1)}ies`, `${singular}list`];
    if (shape.children.size === 1 && plurals.includes(looseName(name))) child.isList = true;
    markPlurals(childName, child);
  }
}

/** The shape of the root element. */
export async function readShape(dataFile: DataFile): Promise<ElementShape> {
  const { file } = dataFile.source;
  const top = new ElementShape();
  const open = [{ shape: top, start: 0 }];
  let names = 0;
  const named = (name: string): string => {
    if (++names <= MAX_COLUMNS) return detach(name);
    throw new FanfoldError('limit', `The XML has more than ${MAX_COLUMNS} different fields.`, {
      location: { file },
    });
  };
  await parseWholeXml(textChunks(dataFile, true), file, {
    open(name, attributes, start) {
      const parent = open.at(-1)!;
      let shape = parent.shape.children.get(name);
      if (!shape) parent.shape.children.set(named(name), (shape = new ElementShape()));
      if (shape.lastParent === parent.start) shape.isList = true;
      shape.lastParent = parent.start;
      for (const attribute in attributes) {
        if (!shape.attributes.has(attribute) && !RESERVED_ATTRIBUTE.test(attribute))
          shape.attributes.add(named(attribute));
      }
      open.push({ shape, start });
    },
    text(text) {
      open.at(-1)!.shape.hasText ||= text.trim() !== '';
    },
    close(_, end) {
      const { shape, start } = open.pop()!;
      shape.size += end - start + 1;
    },
  });
  const [name, root] = top.children.entries().next().value!;
  markPlurals(name, root);
  // A file of records that happens to hold just one.
  const only = root.wrapped?.[1];
  if (only && !only.wrapped && only.size <= MAX_HELD_LIST) only.isList = true;
  return root;
}
