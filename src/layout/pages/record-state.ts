import { BoundedCache } from '../../base/cache.js';
import { Decimal } from '../../base/decimal.js';
import { FanfoldError, suggest } from '../../base/diagnostics.js';
import type { Origin } from '../../model/nodes.js';
import type { Destination } from '../../model/page.js';
import type { Waiter } from '../late.js';
import { Numbering, type Numbered } from '../numbering.js';
import { PageCounter } from './counters.js';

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
