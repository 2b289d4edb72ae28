/** What layout remembers of a record from page to page. */

import { BoundedCache } from '../../base/cache.js';
import { Decimal } from '../../base/decimal.js';
import { FanfoldError, suggest } from '../../base/diagnostics.js';
import type { Origin } from '../../model/origin.js';
import type { Destination } from '../../model/page.js';
import type { Waiter } from '../late-value.js';
import { TitleNumbering, type NumberedTitle } from '../title-numbering.js';
import { PageCounter } from './page-counter.js';

/** An element that links, references or a table of contents can point to. */
export interface LinkTarget {
  readonly destination: Destination;
  /** Its page's number, as printed within the record that holds the target. */
  readonly page: string;
  readonly title: NumberedTitle | undefined;
  /** Set when the page itself prints another number: that within an inner record. */
  readonly printed: string | undefined;
  /** Set when a later element has the same id. */
  repeated: boolean;
  /** The first reference or link to it. */
  wantedBy: Origin | undefined;
}

/**
 * What restarts with each record: page numbers, totals, title numbers and ids. Records nest, and the document is
 * the outermost.
 */
export class RecordState {
  pages = new PageCounter();
  /** The pages of a table of contents that precedes what it lists. They are numbered apart: i, ii, iii. */
  readonly frontTocPages = new PageCounter();
  hasPages = false;
  readonly totals = new Map<string, Decimal>();
  private paragraphs: BoundedCache<object, unknown> | undefined;
  private counters: TitleNumbering | undefined;
  readonly anchors = new Map<string, LinkTarget>();
  readonly titles: (LinkTarget & { readonly title: NumberedTitle })[] = [];
  ended = false;
  private readonly waiters: Waiter[] = [];

  constructor(readonly outer: RecordState | undefined) {
    this.frontTocPages.style = 'i';
  }

  /**
   * A cache of prepared paragraphs with page numbers or totals, such as those of a footer, which print on many
   * pages.
   */
  get prepared(): BoundedCache<object, unknown> {
    return (this.paragraphs ??= new BoundedCache(16));
  }

  get numbering(): TitleNumbering {
    return (this.counters ??= new TitleNumbering());
  }

  /**
   * Finds an id in this record, or else in the records around it. If the id may still come, returns the record to
   * wait for.
   */
  find(id: string, origin: Origin): LinkTarget | RecordState {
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

  /** Calls `waiter` when the record ends. */
  wait(waiter: Waiter): void {
    this.waiters.push(waiter);
  }

  end(): void {
    this.ended = true;
    this.pages.end();
    this.frontTocPages.end();
    for (const waiter of this.waiters.splice(0)) waiter();
  }
}
