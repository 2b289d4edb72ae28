/** Numbers headings and captions ("titles"), and says how tables of contents, references and bookmarks show them. */

import { BoundedCache } from '../base/cache.js';
import type { Inline, Paragraph, Span } from '../model/nodes.js';
import { applyNumbering } from '../model/numbering.js';
import type { Style } from '../model/style.js';

/** A heading, caption or list item, as contents and references show it. */
export interface NumberedTitle {
  /** `''` for a heading, else a caption's label. */
  readonly kind: string;
  readonly level: number;
  /** It may appear in a table of contents. */
  readonly listed: boolean;
  /** "2.3", or `''` if it has none. */
  readonly number: string;
  /** "Figure 2", or a heading's number as it is printed. */
  readonly label: string;
  /** What is printed before the text. */
  readonly prefix: string;
  readonly text: string;
  readonly bookmark: string | undefined;
}

/** The text of inline content, without page numbers, graphics and the like. */
export function plainText(content: readonly Inline[]): string {
  return content
    .map((item) => (typeof item === 'string' ? item : item.kind === 'span' ? plainText(item.content) : ''))
    .join('');
}

/** A `<counter>`, as references show it. */
export function titleOfCounter({ number, content }: Span): NumberedTitle | undefined {
  if (number === undefined) return undefined;
  const label = plainText(content).trim();
  return { kind: '', level: 1, listed: false, number, label, prefix: '', text: '', bookmark: undefined };
}

/** The counters of headings and captions within one record. Layout first meets them in document order. */
export class TitleNumbering {
  /** The titles numbered lately, so that a page that is laid out again does not count them twice. */
  private readonly given = new BoundedCache<Paragraph, NumberedTitle>(2000);
  private readonly headings: number[] = [];
  private readonly captions = new Map<string, { all: number; chapter: number; inChapter: number }>();
  /** The titles numbered so far that have an id. */
  readonly byId = new Map<string, NumberedTitle>();

  /** Gives a title the next number, spelled as its style says, or the number that it was given before. */
  of(paragraph: Paragraph, { numbering: pattern, locale }: Style): NumberedTitle {
    let numbered = this.given.get(paragraph);
    if (numbered) return numbered;
    const { label: kind, level, listed, separator, bookmark } = paragraph.title!;
    const counted = pattern !== undefined && pattern !== 'none';
    const { full, bare } = counted
      ? applyNumbering(pattern, kind ? this.nextCaption(kind, pattern) : this.nextHeading(level), locale)
      : { full: '', bare: '' };
    const label = kind && counted ? `${kind}\u00a0${full}` : full;
    const text = plainText(paragraph.content).replace(/\s+/g, ' ').trim();
    const shown = bookmark === false ? undefined : (bookmark ?? `${label} ${text}`.trim());
    numbered = {
      kind,
      level,
      listed,
      number: bare,
      label,
      prefix: counted ? label + separator : '',
      text,
      bookmark: shown,
    };
    this.given.set(paragraph, numbered);
    if (paragraph.id !== undefined && !this.byId.has(paragraph.id)) this.byId.set(paragraph.id, numbered);
    return numbered;
  }

  private nextHeading(level: number): number[] {
    const { headings } = this;
    headings.length = Math.min(headings.length, level);
    while (headings.length < level) headings.push(0);
    headings[level - 1]!++;
    // Levels above that are not numbered do not show.
    return headings.slice(headings.findIndex((counter) => counter > 0));
  }

  /** A pattern with two counters numbers captions within their chapter. */
  private nextCaption(kind: string, pattern: string): number[] {
    const chapter = this.headings[0] ?? 0;
    const last = this.captions.get(kind);
    const next = {
      all: (last?.all ?? 0) + 1,
      chapter,
      inChapter: last?.chapter === chapter ? last.inChapter + 1 : 1,
    };
    this.captions.set(kind, next);
    const byChapter = applyNumbering(pattern, [1, 1]).bare !== applyNumbering(pattern, [1]).bare;
    return byChapter && chapter > 0 ? [chapter, next.inChapter] : [next.all];
  }
}

/** Followed by N, this is a link to the record's Nth title. No id in a template can start with it. */
export const TITLE_LINK = '#\0';
