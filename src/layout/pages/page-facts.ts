import { Decimal } from '../../base/decimal.js';
import { FanfoldError } from '../../base/diagnostics.js';
import type { CountScope, Reference } from '../../model/nodes.js';
import type { Origin } from '../../model/origin.js';
import type { LateValue } from '../late-value.js';
import type { NumberedTitle } from '../title-numbering.js';
import { PageCounter } from './page-counter.js';
import { RecordState } from './record-state.js';

/**
 * Answers what content asks about its page: the page's number and side, totals brought forward, and the text of
 * references.
 */
export class PageFacts {
  /** Set when something depends on whether the page is odd or even. */
  usedSides = false;
  /** Set when the page prints its number within its record. */
  printsRecordNumber = false;
  bodyWidth = 0;
  paperWidth = 0;

  constructor(
    readonly record: RecordState,
    readonly counters: Readonly<Record<CountScope, PageCounter>>,
    /** The page is a recto: the front of the paper when both sides are printed. */
    readonly onRecto: boolean,
    /** That of the page's section. References and contents give the page's number in its digits. */
    readonly locale: string,
  ) {}

  number(scope: CountScope, locale = this.locale): string {
    const counter = this.counters[scope];
    return counter.spell(counter.last + 1, locale);
  }

  isOdd(): boolean {
    this.usedSides = true;
    return this.counters.record.last % 2 === 0;
  }

  /** The sum of a tally on the record's earlier pages. */
  broughtForward(name: string): Decimal {
    return this.record.totals.get(name) ?? Decimal.ZERO;
  }

  /** The text of a `<ref>`, or a late value if its target has not been laid out yet. */
  reference(reference: Reference, origin: Origin): string | LateValue {
    const { record } = this;
    const { to, show } = reference;
    const textOf = (page: string | undefined, title: NumberedTitle | undefined): string => {
      const text = show === 'page' ? page : title?.[show === 'caption' ? 'text' : show];
      if (text) return text;
      throw new FanfoldError('unknown-reference', `The element with the id "${to}" has no ${show} to show.`, {
        location: origin.location,
        record: origin.record?.describe(),
        hint: 'Give the id to a caption, a numbered heading, a numbered list item or a counter.',
      });
    };
    const met = show === 'page' || record.anchors.has(to) ? undefined : record.numbering.byId.get(to);
    if (met) return textOf(undefined, met);
    const late: LateValue = {
      resolve() {
        const found = record.find(to, origin);
        return found instanceof RecordState ? undefined : textOf(found.page, found.title);
      },
      wait: (waiter) => (record.find(to, origin) as RecordState).wait(waiter),
    };
    return late.resolve() ?? late;
  }
}
