/** PDF/UA tags within a line: links, code, changes of language, and what a screen reader is to skip. */

import type { Item, TextItem } from '../../model/items.js';
import type { Inline, Span } from '../../model/nodes.js';
import type { Origin } from '../../model/origin.js';
import type { Tag } from '../../model/tags.js';
import type { PageCanvas } from '../canvas.js';
import type { TextLine } from '../inline/break-lines.js';
import type { PreparedText, SpanStyle } from '../inline/runs.js';
import type { FragmentTagger, LineFragment } from '../inline/set-line.js';
import { tagItem } from './open-tags.js';

function spoken(content: readonly Inline[]): string {
  const parts = content.map((item) => {
    if (typeof item === 'string') return item;
    if (item.kind === 'span') return spoken(item.content);
    return item.kind === 'graphic' ? ` ${(item.graphic.options.alt as string | undefined) ?? ''} ` : ' ';
  });
  return parts.join('');
}

/** A link's alternative text. Undefined for a `<ref>`, whose text may not be known yet. */
function descriptionOf({ href, origin }: NonNullable<SpanStyle['link']>): string | undefined {
  if (!('content' in origin)) return undefined;
  const text = spoken((origin as Span).content);
  return text.replace(/\s+/g, ' ').trim() || href;
}

/** Screen readers do not take a gap for a space (ISO 32000-1, 14.8.2.5), so this makes a real one to follow `item`. */
function spaceAfter(item: TextItem): TextItem | undefined {
  const { face } = item.font;
  const id = face.glyphFor(0x20);
  if (id === 0 || item.text.endsWith(' ')) return undefined;
  const advance = face.advance(id);
  const backwards = item.glyphs !== undefined && item.glyphs[0]?.cluster !== 0;
  return {
    ...item,
    x: item.x + (backwards ? (-advance * item.size) / face.unitsPerEm : item.width),
    width: 0,
    text: ' ',
    glyphs: [{ id, advance, dx: 0, dy: 0, text: ' ', cluster: 0 }],
  };
}

/** Tags what lies inside the lines of one paragraph on one page. An element that wraps has one tag on all its lines. */
export class LineTagger implements FragmentTagger {
  private readonly known = new Map<unknown, Tag>();
  private readonly artifact: Tag;

  constructor(
    private readonly prepared: PreparedText,
    private readonly origin: Origin,
  ) {
    this.artifact = { name: 'Artifact', origin };
  }

  /** The tags depend on no late value, so a line has the same ones when it is set again. */
  draw(
    canvas: PageCanvas,
    fragments: readonly LineFragment[],
    line: TextLine,
    draw: (fragment: LineFragment) => void,
  ): void {
    const { items, marks } = canvas;
    const open: Tag[] = [];
    let latest: TextItem | undefined;
    const enter = (tags: readonly Tag[]): void => {
      while (open.some((tag, depth) => tag !== tags[depth])) {
        open.pop();
        items.push(tagItem());
      }
      for (const tag of tags.slice(open.length)) {
        open.push(tag);
        items.push(tagItem(tag));
      }
    };
    const endWord = (): void => {
      const space = latest && spaceAfter(latest);
      latest = undefined;
      if (!space) return;
      if (open.at(-1) === this.artifact) enter(open.slice(0, -1));
      items.push(space);
    };

    for (const fragment of fragments) {
      const { spanStyle, filler } = fragment;
      const tags = this.tagsOf(spanStyle);
      const hyphen = line.ending === 'hyphen' && fragment === fragments.at(-1);
      const read = !filler && !hyphen && spanStyle.role !== 'artifact';
      if (filler) endWord();
      enter(read ? tags : [...tags, this.artifact]);
      const start = canvas.checkpoint();
      draw(fragment);
      if (read) latest = items.slice(start.items).findLast(isText) ?? latest;
      for (const mark of marks.slice(start.marks)) if (mark.kind === 'link') mark.tag = tags[0];
    }
    if (line.next > line.end && line.next < this.prepared.text.length) endWord();
    enter([]);
  }

  private tagsOf({ link, role, look }: SpanStyle): Tag[] {
    const { origin, prepared } = this;
    const { lang } = look.style;
    const tags: Tag[] = [];
    if (link)
      tags.push(this.once(link, () => ({ name: 'Link', origin: link.origin, alt: descriptionOf(link) })));
    if (role === 'code') tags.push(this.once(`code ${lang}`, () => ({ name: 'Code', origin, lang })));
    else if (lang !== prepared.look.style.lang)
      tags.push(this.once(lang, () => ({ name: 'Span', origin, lang })));
    return tags;
  }

  private once(key: unknown, create: () => Tag): Tag {
    if (!this.known.has(key)) this.known.set(key, create());
    return this.known.get(key)!;
  }
}

const isText = (item: Item): item is TextItem => item.kind === 'text';
