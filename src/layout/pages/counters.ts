import { BoundedCache } from '../../base/cache.js';
import { Decimal } from '../../base/decimal.js';
import { FanfoldError, suggest } from '../../base/diagnostics.js';
import type { CountScope, Origin, Reference } from '../../model/nodes.js';
import { spellNumber } from '../../model/numbering.js';
import type { Destination, NumberStyle } from '../../model/page.js';
import type { Late, Waiter } from '../late.js';
import { Numbering, type Numbered } from '../numbering.js';

/** Counts a run of pages. */
export class PageCounter {
  style: NumberStyle = '1';
  prefix = '';
  private latest: (Late & Pick<PageCounter, 'style' | 'prefix'>) | undefined;
  private ended = false;
  private readonly waiters: Waiter[] = [];

  constructor(public last = 0) {}

  spell(number: number): string {
    return this.prefix + spellNumber(number, this.style);
  }

  /** The number of the last page, spelled as pages are now. */
  total(): Late {
    const { style, prefix, latest } = this;
    if (latest?.style === style && latest.prefix === prefix) return latest;
    const resolve = (): string | undefined =>
      this.ended ? prefix + spellNumber(this.last, style) : undefined;
    this.latest = { style, prefix, resolve, wait: (waiter) => this.waiters.push(waiter) };
    return this.latest;
  }

  end(): void {
    this.ended = true;
    for (const waiter of this.waiters.splice(0)) waiter();
  }
}

export interface Target {
  readonly destination: Destination;
  /** Its page's number, as printed within the record that holds the target. */
  readonly page: string;
  readonly title: Numbered | undefined;
  /** Set when the page itself prints another number: that within an inner record. */
  readonly printed: string | undefined;
  /** Set when a later element has the same id. */
  repeated: boolean;
  /** The first reference or link to it. */
  wantedBy: Origin | undefined;
}

/** What restarts with each record: page numbers, totals, numbering and ids. The document is the outermost. */
export class RecordState {
  pages = new PageCounter();
  /** Contents in front are numbered apart. */
  readonly frontPages = new PageCounter();
  hasPages = false;
  readonly totals = new Map<string, Decimal>();
  private paragraphs: BoundedCache<object, unknown> | undefined;
  private counters: Numbering | undefined;
  readonly anchors = new Map<string, Target>();
  readonly titles: (Target & { readonly title: Numbered })[] = [];
  ended = false;
  private readonly waiters: Waiter[] = [];

  constructor(readonly outer: RecordState | undefined) {
    this.frontPages.style = 'i';
  }

  /** Its paragraphs with page numbers or totals, such as those of a footer, which print on many pages. */
  get prepared(): BoundedCache<object, unknown> {
    return (this.paragraphs ??= new BoundedCache(16));
  }

  get numbering(): Numbering {
    return (this.counters ??= new Numbering());
  }

  /** An id means the element in this record if there is one, else in the records around it. */
  find(id: string, origin: Origin): Target | RecordState {
    const target = this.anchors.get(id);
    if (target) target.wantedBy ??= origin;
    if (target || !this.ended) return target ?? this;
    if (this.outer) return this.outer.find(id, origin);
    throw new FanfoldError('unknown-reference', `No element has the id "${id}".`, {
      location: origin.location,
      record: origin.record?.describe(),
      hint: suggest(id, this.anchors.keys()),
    });
  }

  wait(waiter: Waiter): void {
    this.waiters.push(waiter);
  }

  end(): void {
    this.ended = true;
    this.pages.end();
    this.frontPages.end();
    for (const waiter of this.waiters.splice(0)) waiter();
  }
}

/** What is known of the page being laid out. */
export class PageFacts {
  /** Set when something depends on the side of the sheet. */
  usedSides = false;
  /** Set when the page prints its number within its record. */
  printsRecordNumber = false;
  bodyWidth = 0;

  constructor(
    readonly record: RecordState,
    readonly counters: Readonly<Record<CountScope, PageCounter>>,
    /** It is the front of a sheet. */
    readonly onFront: boolean,
  ) {}

  number(scope: CountScope): string {
    const counter = this.counters[scope];
    return counter.spell(counter.last + 1);
  }

  isOdd(): boolean {
    this.usedSides = true;
    return this.counters.record.last % 2 === 0;
  }

  /** The sum of a tally on the pages before this one. */
  broughtForward(name: string): Decimal {
    return this.record.totals.get(name) ?? Decimal.ZERO;
  }

  reference(reference: Reference, origin: Origin): string | Late {
    const { record } = this;
    const { to, show } = reference;
    const textOf = (page: string | undefined, title: Numbered | undefined): string => {
      const text = show === 'page' ? page : title?.[show === 'caption' ? 'text' : show];
      if (text) return text;
      throw new FanfoldError('unknown-reference', `The element with the id "${to}" has no ${show} to show.`, {
        location: origin.location,
        record: origin.record?.describe(),
        hint: 'Give the id to a caption, a numbered heading or a numbered list item.',
      });
    };
    const met = show === 'page' || record.anchors.has(to) ? undefined : record.numbering.byId.get(to);
    if (met) return textOf(undefined, met);
    const late: Late = {
      resolve() {
        const found = record.find(to, origin);
        return found instanceof RecordState ? undefined : textOf(found.page, found.title);
      },
      wait: (waiter) => (record.find(to, origin) as RecordState).wait(waiter),
    };
    return late.resolve() ?? late;
  }
}
