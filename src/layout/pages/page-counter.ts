import { spellNumber, type NumberStyle } from '../../model/numbering.js';
import type { LateValue, Waiter } from '../late-value.js';

/** Counts the pages of a document, record or section, and spells their numbers. */
export class PageCounter {
  style: NumberStyle = '1';
  prefix = '';
  private latest: (LateValue & Pick<PageCounter, 'style' | 'prefix'> & { locale: string }) | undefined;
  private ended = false;
  private readonly waiters: Waiter[] = [];

  /** `last` is the number of the latest page counted. */
  constructor(public last = 0) {}

  spell(number: number, locale: string): string {
    return this.prefix + spellNumber(number, this.style, locale);
  }

  /** The number of the last page as a late value, in the current style and with the current prefix. */
  total(locale: string): LateValue {
    const { style, prefix, latest } = this;
    if (latest?.style === style && latest.prefix === prefix && latest.locale === locale) return latest;
    const resolve = (): string | undefined =>
      this.ended ? prefix + spellNumber(this.last, style, locale) : undefined;
    this.latest = { style, prefix, locale, resolve, wait: (waiter) => this.waiters.push(waiter) };
    return this.latest;
  }

  /** Says that no page follows, which makes the total known. */
  end(): void {
    this.ended = true;
    for (const waiter of this.waiters.splice(0)) waiter();
  }
}
