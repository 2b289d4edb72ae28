import type { ImportedAnnotations } from '../../model/existing.js';
import type { Block, Section, Sequence } from '../../model/nodes.js';
import type { Bookmark, Item } from '../../model/page.js';
import type { Size } from '../../model/units.js';
import type { Context } from '../context.js';
import type { PageCounter } from './counters.js';

/** At most this many blocks before or after a table of contents, such as a title or a note, go on its pages. */
const COMPANIONS = 12;

/** What a page takes from an existing PDF. */
export interface Underlay {
  readonly items: readonly Item[];
  readonly annotations?: ImportedAnnotations;
  /** `page` is this page's place in the order of production. */
  readonly bookmarks?: ((page: number) => Bookmark[]) | undefined;
}

/** May throw a `Pending`. */
export type Backdrop = (context: Context, paper: Size, first: boolean) => Underlay;

/** Part of a section that starts on a page of its own. A section is one stretch unless it has a table of contents. */
export interface Stretch {
  readonly section: Section;
  readonly children: Sequence<Block>;
  /** Set when it holds a table of contents, which can be laid out only after what it lists. */
  readonly contents: readonly Block[] | undefined;
  readonly opensSection: boolean;
  readonly backdrop?: Backdrop;
  /** Set where the stretches of a section count their pages together. */
  readonly counter?: PageCounter;
  /** The stretch after it in its section. Call it once `children` has been read to its end. May throw a `Pending`. */
  next(): Stretch | undefined;
}

const isHeading = (block: Block | undefined): boolean =>
  block?.kind === 'paragraph' && block.title?.listed === true && block.title.label === '';

/** May throw a `Pending`. */
export function firstStretch(section: Section, hasContents: boolean): Stretch {
  if (!hasContents)
    return {
      section,
      children: section.children,
      contents: undefined,
      opensSection: true,
      next: () => undefined,
    };
  let headings = 0;
  for (let index = 0; index <= COMPANIONS && headings <= 2; index++) {
    const block = section.children.at(index);
    if (!block) break;
    if (block.kind === 'toc' && (headings <= 1 || section.children.at(endOfContents(section, index))))
      return contentsFrom(section, 0, index);
    if (isHeading(block)) headings++;
  }
  return bodyFrom(section, 0);
}

/** A table of contents takes its heading along. */
function startsContents({ children }: Section, index: number): boolean {
  const block = children.at(index);
  return block?.kind === 'toc' || (isHeading(block) && children.at(index + 1)?.kind === 'toc');
}

function endOfContents(section: Section, start: number): number {
  const { children } = section;
  let end = start;
  while (startsContents(section, end) || children.at(end)?.kind === 'break') end++;
  let note = end;
  while (note < end + COMPANIONS && children.at(note)?.kind === 'paragraph' && !isHeading(children.at(note)))
    note++;
  return children.at(note) || children.at(end - 1)?.kind === 'break' ? end : note;
}

function contentsFrom(section: Section, start: number, contents: number): Stretch {
  const end = endOfContents(section, contents);
  const blocks = Array.from({ length: end - start }, (_, index) => section.children.at(start + index)!);
  const next = (): Stretch | undefined => (section.children.at(end) ? bodyFrom(section, end) : undefined);
  return { section, children: blocks, contents: blocks, opensSection: start === 0, next };
}

function bodyFrom(section: Section, start: number): Stretch {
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
