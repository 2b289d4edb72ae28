/**
 * The rules of PDF/UA that follow the reading order: no heading level is skipped, and each figure has alternative
 * text.
 */

import type { FanfoldError } from '../base/diagnostics.js';
import { nonconforming } from '../model/conformance.js';
import { inReadingOrder, type Item } from '../model/items.js';
import type { Origin } from '../model/origin.js';
import type { Page } from '../model/page.js';
import type { Tag } from '../model/tags.js';

interface Heading {
  readonly level: number;
  readonly origin: Origin;
}

/**
 * The first heading and the latest heading level of some consecutive pages. The first is checked at the end, since
 * a table of contents before these pages may not be laid out yet.
 */
interface HeadingRange {
  first: Heading | undefined;
  latest: number;
}

export function missingAlternative(what: string, origin: Origin): FanfoldError {
  return nonconforming(
    `This ${what} has no alternative text, which PDF/UA-1 needs.`,
    origin,
    'Say what it shows with alt="…", or write alt="" if it only decorates.',
  );
}

/** Checks what a screen reader meets: the levels of headings, and the descriptions of figures. */
export class ReadingOrderCheck {
  /** The pages before the first gap left for a table of contents, that gap's pages, the pages after it, and so on. */
  private readonly ranges: HeadingRange[] = [{ first: undefined, latest: 0 }];
  private readonly open: Tag[] = [];
  private floats = new Map<Tag | undefined, Item>();
  /** The open heading, which is checked once it turns out to have content. */
  private heading: Tag | undefined;

  constructor(private readonly report: (error: FanfoldError) => void) {}

  /** Notes that layout has left a gap here, for a table of contents whose pages come later. */
  openGap(): void {
    this.ranges.push({ first: undefined, latest: 0 }, { first: undefined, latest: 0 });
  }

  check({ items, gap }: Page): void {
    const { layers, floats } = inReadingOrder(items);
    this.floats = floats;
    this.read(layers, this.ranges.at(gap === undefined ? -1 : 2 * gap + 1)!);
  }

  /** Checks the headings on either side of each table of contents. */
  finish(): void {
    let before = 0;
    for (const { first, latest } of this.ranges) {
      if (first) this.follow(before, first);
      before = latest || before;
    }
  }

  private read(items: readonly Item[], range: HeadingRange): void {
    const { open } = this;
    for (const item of items) {
      if (item.kind === 'layer') this.read(item.items, range);
      else if (item.kind === 'slot') this.read(item.draft ?? [], range);
      else if (item.kind === 'tag' && item.tag) this.enter(item.tag, range);
      else if (item.kind === 'tag') this.heading = open.pop() === this.heading ? undefined : this.heading;
      else if (this.heading && item.kind !== 'fill' && item.kind !== 'stroke' && this.isRead) {
        const heading = { level: Number(this.heading.name.slice(1)), origin: this.heading.origin };
        if (range.latest > 0 || range === this.ranges[0]) this.follow(range.latest, heading);
        else range.first = heading;
        [range.latest, this.heading] = [heading.level, undefined];
      }
    }
  }

  private get isRead(): boolean {
    return this.open.every(({ name }) => name !== 'Artifact');
  }

  private enter(tag: Tag, range: HeadingRange): void {
    const { name, origin } = tag;
    this.open.push(tag);
    if (name[0] === 'H' && !tag.resumes) this.heading = tag;
    if (name === 'Figure' && tag.alt === undefined && this.isRead)
      this.report(missingAlternative(tag.shows ?? 'picture', origin));
    if (this.floats.has(tag)) this.read([this.floats.get(tag)!], range);
  }

  private follow(before: number, { level, origin }: Heading): void {
    if (level <= before + 1) return;
    const message =
      before === 0
        ? `The first heading has level ${level}, but PDF/UA-1 needs it to have level 1.`
        : `This heading of level ${level} follows one of level ${before}, but PDF/UA-1 allows no level to be skipped.`;
    this.report(nonconforming(message, origin, `Give it level ${before + 1}, and its look through styles.`));
  }
}
