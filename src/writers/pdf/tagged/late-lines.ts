/** Takes apart a line that waits for a late value, so that it can be tagged, and collects the text of links. */
import type { Item } from '../../../model/items.js';
import type { Tag, TagItem } from '../../../model/tags.js';

/** A line taken apart, so that each piece of it can be marked from outside. */
export interface Pieces {
  /** Its tags, and the content that lies between them. */
  readonly sequence: readonly (TagItem | readonly Item[])[];
  /** Its artifacts, which are drawn before and after that content. */
  readonly under: readonly Item[];
  readonly over: readonly Item[];
}

export function piecesOf(items: readonly Item[]): Pieces {
  const sequence: (TagItem | Item[])[] = [];
  const [under, over]: [Item[], Item[]] = [[], []];
  let artifactDepth = 0;
  for (const item of items) {
    const last = sequence.at(-1);
    if (item.kind === 'tag') {
      if (artifactDepth === 0 && item.tag?.name !== 'Artifact') sequence.push(item);
      else artifactDepth += item.tag ? 1 : -1;
    } else if (item.kind === 'stroke') over.push(item);
    else if (item.kind === 'fill' || artifactDepth > 0) under.push(item);
    else if (Array.isArray(last)) last.push(item);
    else sequence.push([item]);
  }
  return { sequence, under, over };
}

/** The text of each link without a description, in order. A link whose text is not known yet is handed to `late`. */
export function linkTexts(
  items: readonly Item[],
  late?: (tag: Tag, slot: number, index: number) => void,
  texts = new Map<Tag, string>(),
): Map<Tag, string> {
  const open: Tag[] = [];
  for (const item of items) {
    if (item.kind === 'tag' && item.tag) open.push(item.tag);
    else if (item.kind === 'tag') open.pop();
    else if (item.kind === 'layer') linkTexts(item.items, late, texts);
    else if (item.kind === 'slot')
      [...linkTexts(item.draft ?? []).keys()].forEach((tag, index) => late?.(tag, item.slot, index));
    else if (item.kind === 'text') {
      const link = open.find(({ name, alt }) => name === 'Link' && alt === undefined);
      if (link) texts.set(link, (texts.get(link) ?? '') + item.text);
    }
  }
  return texts;
}
