/** The structure tags of an accessible (PDF/UA) document, which layout puts among the items of a page. */

import type { Origin } from './origin.js';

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
  /** The span may reach past the last row. */
  readonly rowspan: number;
  /** The template says whether the cell is a header, which overrides what its row implies. */
  readonly stated: boolean;
}

/** The part of an element that lies in one column of one page. */
export interface Tag {
  readonly name: TagName;
  readonly origin: Origin;
  /** Whether the element began in an earlier part, and whether it continues in a later one. */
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
  /** For a table. With `arranges` it only serves for layout, and screen readers are not told of it. */
  readonly grid?: { readonly columns: number; readonly arranges: boolean };
  readonly cell?: CellPlace;
  /** Whether a header cell heads its column or its row. On a row or a group of rows, it makes their cells headers. */
  readonly scope?: 'Column' | 'Row' | undefined;
}

/**
 * Starts an element among the items of a page or, with no tag, ends the innermost open one. Since it is an item,
 * layout moves or undoes it together with what it encloses. Only a PDF/UA document has any.
 */
export interface TagItem {
  readonly kind: 'tag';
  x: number;
  y: number;
  readonly tag: Tag | undefined;
}
