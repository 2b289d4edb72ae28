import type { Origin } from './nodes.js';
import type { Item } from './page.js';

/** What `role` can say about an element. All but the first two are ARIA's words. */
export const ROLES = [
  'artifact',
  'content',
  'presentation',
  'columnheader',
  'rowheader',
  'cell',
  'blockquote',
  'caption',
  'code',
] as const;
export type Role = (typeof ROLES)[number];

/** The standard structure types of ISO 32000-1, 14.8.4, and `Artifact` for what is not read. */
export type TagName =
  | ('Sect' | 'Div' | 'BlockQuote' | 'Caption' | 'P' | `H${number}` | 'TOC' | 'TOCI')
  | ('L' | 'LI' | 'Lbl' | 'LBody')
  | ('Table' | 'THead' | 'TFoot' | 'TR' | 'TH' | 'TD')
  | ('Span' | 'Code' | 'Reference' | 'Link' | 'Figure' | 'Form' | 'Annot')
  | 'Artifact';

/** A cell's place in its table. */
export interface CellPlace {
  readonly column: number;
  readonly colspan: number;
  /** It may reach past the last row. */
  readonly rowspan: number;
  /** The template says whether it is a header, so its row has no say. */
  readonly stated: boolean;
}

/** The part of an element that lies in one column of one page. */
export interface Tag {
  readonly name: TagName;
  readonly origin: Origin;
  /** It goes on from an earlier part, and in a later one. */
  resumes?: boolean;
  continues?: boolean;
  readonly lang?: string | undefined;
  /** What a figure shows, or what a link says. */
  readonly alt?: string | undefined;
  /** For messages: the kind of figure. */
  readonly shows?: string;
  /** Text with no element of its own, which can stand directly in a cell or list item. */
  readonly loose?: boolean;
  /** For an artifact that belongs to the page: which kind it is. */
  readonly pagination?: 'Header' | 'Footer' | 'Other';
  /** For an area: whether it is read before the body of its page, or after it. */
  readonly early?: boolean;
  readonly numbering?: string;
  /** For a table. One that only arranges things is no table to its reader. */
  readonly grid?: { readonly columns: number; readonly arranges: boolean };
  readonly cell?: CellPlace;
  /** What a header cell heads. On a row or a group of rows, it makes their cells headers. */
  readonly scope?: 'Column' | 'Row' | undefined;
}

/**
 * Starts an element among the items of a page or, with no tag, ends the latest. Being an item, it is moved and
 * taken back along with what it encloses. Only a document that claims PDF/UA has any.
 */
export interface TagItem {
  readonly kind: 'tag';
  x: number;
  y: number;
  readonly tag: Tag | undefined;
}

/** The layers of a page, which are listed in the order of painting, in that of reading. A float is read at its anchor. */
export function inReadingOrder(all: readonly Item[]): { layers: Item[]; floats: Map<Tag | undefined, Item> } {
  const layers: Item[] = [];
  const floats = new Map<Tag | undefined, Item>();
  for (const item of all) {
    if (item.kind === 'layer' && item.anchor) floats.set(item.anchor, item);
    else layers.push(item);
  }
  const rankOf = (item: Item): number => {
    const first = item.kind === 'layer' ? item.items[0] : undefined;
    const early = first?.kind === 'tag' ? first.tag?.early : undefined;
    return early === undefined ? 0 : early ? -1 : 1;
  };
  return { layers: layers.sort((one, other) => rankOf(one) - rankOf(other)), floats };
}
