import { nonconforming } from '../model/conformance.js';
import type { FanfoldError } from '../base/diagnostics.js';
import type { Origin } from '../model/nodes.js';
import type { Item, Page } from '../model/page.js';
import { inReadingOrder, type Tag } from '../model/tags.js';

interface Heading {
  readonly level: number;
  readonly origin: Origin;
}

/** Pages that are read one after another. What stands before its first heading may not be laid out yet. */
interface Stretch {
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
export class ReadingOrder {
  /** The pages before the first gap, that gap's pages, the pages after it, and so on. */
  private readonly stretches: Stretch[] = [{ first: undefined, latest: 0 }];
  private readonly open: Tag[] = [];
  private floats = new Map<Tag | undefined, Item>();
  /** A heading counts once it has content. */
  private heading: Tag | undefined;

  constructor(private readonly report: (error: FanfoldError) => void) {}

  openGap(): void {
    this.stretches.push({ first: undefined, latest: 0 }, { first: undefined, latest: 0 });
  }

  check({ items, gap }: Page): void {
    const { layers, floats } = inReadingOrder(items);
    this.floats = floats;
    this.read(layers, this.stretches.at(gap === undefined ? -1 : 2 * gap + 1)!);
  }

  /** Checks the headings on either side of each table of contents. */
  finish(): void {
    let before = 0;
    for (const { first, latest } of this.stretches) {
      if (first) this.follow(before, first);
      before = latest || before;
    }
  }

  private read(items: readonly Item[], stretch: Stretch): void {
    const { open } = this;
    for (const item of items) {
      if (item.kind === 'layer') this.read(item.items, stretch);
      else if (item.kind === 'slot') this.read(item.draft ?? [], stretch);
      else if (item.kind === 'tag' && item.tag) this.enter(item.tag, stretch);
      else if (item.kind === 'tag') this.heading = open.pop() === this.heading ? undefined : this.heading;
      else if (this.heading && item.kind !== 'fill' && item.kind !== 'stroke' && this.isRead) {
        const heading = { level: Number(this.heading.name.slice(1)), origin: this.heading.origin };
        if (stretch.latest > 0 || stretch === this.stretches[0]) this.follow(stretch.latest, heading);
        else stretch.first = heading;
        [stretch.latest, this.heading] = [heading.level, undefined];
      }
    }
  }

  private get isRead(): boolean {
    return this.open.every(({ name }) => name !== 'Artifact');
  }

  private enter(tag: Tag, stretch: Stretch): void {
    const { name, origin } = tag;
    this.open.push(tag);
    if (name[0] === 'H' && !tag.resumes) this.heading = tag;
    if (name === 'Figure' && tag.alt === undefined && this.isRead)
      this.report(missingAlternative(tag.shows ?? 'picture', origin));
    if (this.floats.has(tag)) this.read([this.floats.get(tag)!], stretch);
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
