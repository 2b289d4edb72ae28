import { spellNumber } from '../../model/numbering.js';
import type { NumberStyle } from '../../model/page.js';
import type { Late, Waiter } from '../late.js';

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
