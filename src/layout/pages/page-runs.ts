/**
 * Divides a section into page runs. A table of contents can be laid out only after what it lists, so it gets pages
 * of its own, apart from the content before and after it.
 */

import type { ImportedAnnotations } from '../../model/imported-pdf.js';
import type { Item } from '../../model/items.js';
import type { Block, Section, Sequence } from '../../model/nodes.js';
import type { Bookmark } from '../../model/page.js';
import type { Size } from '../../model/units.js';
import type { LayoutContext } from '../context.js';
import type { PageCounter } from './page-counter.js';

/** At most this many blocks before or after a table of contents, such as a title or a note, go on its pages. */
const MAX_BLOCKS_AROUND_TOC = 12;

/** What a page takes from an imported PDF, which is drawn under its own content. */
export interface Underlay {
  readonly items: readonly Item[];
  readonly annotations?: ImportedAnnotations;
  /** `page` is this page's index in the order of layout. */
  readonly bookmarks?: ((page: number) => Bookmark[]) | undefined;
}

/** Draws the imported page under a page. `first` is set for the first of its section. May throw a `Pending`. */
export type DrawUnderlay = (context: LayoutContext, paper: Size, first: boolean) => Underlay;

/**
 * Part of a section that starts on a page of its own. A section is one page run, unless it has a table of contents
 * or stands for `<pdf-pages>`.
 */
export interface PageRun {
  readonly section: Section;
  readonly children: Sequence<Block>;
  /** The run's blocks, if it holds a table of contents. */
  readonly contents: readonly Block[] | undefined;
  readonly opensSection: boolean;
  readonly drawUnderlay?: DrawUnderlay;
  /** Set where the page runs of a section count their pages together. */
  readonly counter?: PageCounter;
  /** The next page run of the section. Call this once `children` has been read to its end. May throw a `Pending`. */
  next(): PageRun | undefined;
}

const isHeading = (block: Block | undefined): boolean =>
  block?.kind === 'paragraph' && block.title?.listed === true && block.title.label === '';

/** The first page run of a section. `hasContents` says that the document has a table of contents. May throw a `Pending`. */
export function firstPageRun(section: Section, hasContents: boolean): PageRun {
  if (!hasContents)
    return {
      section,
      children: section.children,
      contents: undefined,
      opensSection: true,
      next: () => undefined,
    };
  let headings = 0;
  for (let index = 0; index <= MAX_BLOCKS_AROUND_TOC && headings <= 2; index++) {
    const block = section.children.at(index);
    if (!block) break;
    if (block.kind === 'toc' && (headings <= 1 || section.children.at(endOfContents(section, index))))
      return contentsFrom(section, 0, index);
    if (isHeading(block)) headings++;
  }
  return bodyFrom(section, 0);
}

/** Whether a table of contents, or the heading just before one, stands at `index`. */
function startsContents({ children }: Section, index: number): boolean {
  const block = children.at(index);
  return block?.kind === 'toc' || (isHeading(block) && children.at(index + 1)?.kind === 'toc');
}

/**
 * The index after the last block that shares the pages of the table of contents. A few paragraphs that end the
 * section do.
 */
function endOfContents(section: Section, start: number): number {
  const { children } = section;
  let end = start;
  while (startsContents(section, end) || children.at(end)?.kind === 'break') end++;
  let note = end;
  while (
    note < end + MAX_BLOCKS_AROUND_TOC &&
    children.at(note)?.kind === 'paragraph' &&
    !isHeading(children.at(note))
  )
    note++;
  return children.at(note) || children.at(end - 1)?.kind === 'break' ? end : note;
}

function contentsFrom(section: Section, start: number, contents: number): PageRun {
  const end = endOfContents(section, contents);
  const blocks = Array.from({ length: end - start }, (_, index) => section.children.at(start + index)!);
  const next = (): PageRun | undefined => (section.children.at(end) ? bodyFrom(section, end) : undefined);
  return { section, children: blocks, contents: blocks, opensSection: start === 0, next };
}

function bodyFrom(section: Section, start: number): PageRun {
  let end: number | undefined;
  const children: Sequence<Block> = {
    at(index) {
      if (end === undefined && startsContents(section, start + index)) end = start + index;
      return end !== undefined && start + index >= end ? undefined : section.children.at(start + index);
    },
    release: (index) => section.children.release?.(start + index),
  };
  return {
    section,
    children,
    contents: undefined,
    opensSection: start === 0,
    next: () => (end === undefined ? undefined : contentsFrom(section, end, end)),
  };
}
