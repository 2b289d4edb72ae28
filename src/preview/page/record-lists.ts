/** The sidebar's two lists of records, the search results and the worst cases, and the toolbar's record stepper. */

import { counted, messageOf } from '../../base/diagnostics.js';
import type {
  Drafts,
  FieldTest,
  ListedRecord,
  RecordChoice,
  SearchRequest,
  View,
  WorstCaseScan,
  WorstKind,
} from '../protocol.js';
import { api } from './api.js';
import { byId, debounced, element, makeOneTabStop, note, refill } from './dom.js';
import { pathsOf } from './fields.js';

const LISTED_AT_ONCE = 100;
const WORST_TITLES: Readonly<Record<WorstKind, string>> = {
  problems: 'Errors and warnings',
  pages: 'Most pages',
  longest: 'Longest value',
  empty: 'Most empty fields',
};

export type Choice = RecordChoice | 'all';

/** The lists that records are picked from: all that match a search, and the worst. */
export class RecordLists {
  private readonly list = byId('record-list');
  private readonly text = byId<HTMLInputElement>('record-search');
  private readonly field = byId<HTMLSelectElement>('filter-field');
  private readonly test = byId<HTMLSelectElement>('filter-test');
  private readonly value = byId<HTMLInputElement>('filter-value');
  private view: View | undefined;
  private current: Choice | undefined;
  private scan: WorstCaseScan | undefined;
  private listed: readonly ListedRecord[] = [];
  private more = false;
  private count = LISTED_AT_ONCE;
  private searching = new AbortController();

  constructor(
    private readonly pick: (choice: Choice) => void,
    private readonly drafts: () => Drafts,
  ) {
    const searchSoon = debounced(() => void this.search(), 120);
    for (const control of [this.text, this.field, this.test, this.value]) {
      control.oninput = () => {
        byId('filter-rest').hidden = this.field.value === '';
        this.value.hidden = this.test.value === 'empty';
        this.count = LISTED_AT_ONCE;
        this.list.ariaBusy = 'true';
        searchSoon();
      };
    }
    this.text.onkeydown = async (event) => {
      if (event.key === 'ArrowDown') this.list.querySelector('button')?.focus();
      if (event.key !== 'Enter') return;
      await this.search();
      if (this.listed[0]) pick(this.listed[0]);
    };
  }

  /** With `changed`, the template or the data may be different, and so the list is made again. */
  show(view: View, changed: boolean): void {
    if (view.record === undefined) return;
    const isFirst = this.view === undefined;
    [this.view, this.current] = [view, view.record];
    const chosen = this.field.value;
    const paths = [...new Set([...pathsOf(view.fields ?? []), ...(chosen ? [chosen] : [])])];
    const options = [new Option('Filter by a field…', ''), ...paths.map((path) => new Option(path))];
    if (options.some(({ value }, index) => value !== this.field.options[index]?.value)) {
      this.field.replaceChildren(...options);
      this.field.value = chosen;
    }
    if (changed || isFirst) void this.search();
    if (isFirst || view.region === undefined) this.showScan(this.scan);
    this.markCurrent();
  }

  /** Picks the next or the previous record. While a search or a filter is set, only its matches count. */
  async step(by: 1 | -1): Promise<void> {
    const { current, scan } = this;
    if (!current || this.view?.region === undefined) return;
    const from = current === 'all' ? 0 : current.number;
    const isLast = scan?.state === 'done' && from >= scan.records;
    let next: RecordChoice | undefined =
      from + by < 1 || (by > 0 && isLast) ? undefined : { number: from + by };
    if (this.isNarrowed) {
      if (by > 0 && this.more && from >= this.listed.at(-1)!.number) await this.listMore();
      next =
        by > 0
          ? this.listed.find(({ number }) => number > from)
          : this.listed.findLast(({ number }) => number < from);
    }
    if (next) this.pick((this.current = next));
  }

  showScan(scan: WorstCaseScan | undefined): void {
    // The last results stay while a new scan has none, so that a save does not empty the list.
    if (scan?.state === 'running' && scan.records === 0 && this.scan)
      scan = { ...scan, worst: this.scan.worst };
    this.scan = scan;
    const { state = 'running', records = 0, withProblems = 0, worst, message } = scan ?? {};
    const summary = {
      running: `Laying out every record… ${records.toLocaleString('en-US')} so far.`,
      done: `Laid out ${counted(records, 'record')}: ${withProblems.toLocaleString('en-US')} with errors or warnings.`,
      failed: `Stopped after ${counted(records, 'record')}. ${message}`,
    }[state];
    const groups = Object.entries(WORST_TITLES).flatMap(([kind, title]) => {
      const rows = worst?.[kind as WorstKind].map((record) => this.rowFor(record)) ?? [];
      return rows.length > 0
        ? element('div', { role: 'group', ariaLabel: title }, element('h3', {}, title), ...rows)
        : [];
    });
    const hasRecords = this.view?.region !== undefined;
    refill(
      byId('worst'),
      hasRecords ? [note(summary), ...groups] : [note('There are no records to compare.')],
    );
    byId('tab-worst').classList.toggle('alert', hasRecords && (withProblems > 0 || state === 'failed'));
    this.markCurrent();
  }

  private get filter(): SearchRequest['filter'] {
    const filter = { field: this.field.value, test: this.test.value as FieldTest, value: this.value.value };
    return filter.field !== '' && (filter.test === 'empty' || filter.value !== '') ? filter : undefined;
  }

  private get isNarrowed(): boolean {
    return this.text.value.trim() !== '' || this.filter !== undefined;
  }

  private listMore(): Promise<void> {
    this.count += LISTED_AT_ONCE;
    return this.search();
  }

  private async search(): Promise<void> {
    this.searching.abort();
    const { signal } = (this.searching = new AbortController());
    const { list, filter, count } = this;
    list.ariaBusy = 'true';
    try {
      const { records, more } = await api.search(
        { text: this.text.value, filter, count, drafts: this.drafts() },
        signal,
      );
      [this.listed, this.more] = [records, more];
      const all = element('button', { className: 'row', onclick: () => this.pick('all') }, 'All records');
      all.dataset.record = 'all';
      const none = this.isNarrowed ? 'No record matches.' : 'There are no records to choose from.';
      refill(list, [
        records.length === 0 ? note(none) : !this.isNarrowed && all,
        ...records.map((record) => this.rowFor(record)),
        more && element('button', { className: 'row link', onclick: () => this.listMore() }, 'List more'),
      ]);
      this.markCurrent();
    } catch (error) {
      if (signal.aborted) return;
      [this.listed, this.more] = [[], false];
      refill(list, [note(messageOf(error))]);
    }
    list.ariaBusy = 'false';
  }

  private rowFor({ number, key, detail }: ListedRecord): HTMLElement {
    const row = element(
      'button',
      { className: 'row record', title: detail, onclick: () => this.pick({ number, key }) },
      element('span', { className: 'number' }, String(number)),
      element(
        'span',
        { className: 'about' },
        key !== undefined && element('strong', {}, key),
        element('span', {}, detail),
      ),
    );
    row.dataset.record = String(number);
    return row;
  }

  private markCurrent(): void {
    const { record = 'all', region } = this.view ?? {};
    const chosen = record === 'all' ? record : String(record.number);
    for (const row of document.querySelectorAll<HTMLElement>('[data-record]'))
      row.ariaCurrent = String(row.dataset.record === chosen);
    makeOneTabStop(this.list);
    const total = this.scan?.state === 'done' ? this.scan.records.toLocaleString('en-US') : undefined;
    const place =
      record === 'all' ? total : `${record.number.toLocaleString('en-US')}${total ? ` of ${total}` : ''}`;
    const name = record === 'all' ? 'All records' : (record.key ?? 'Record');
    byId('stepper').hidden = region === undefined;
    byId('current-record').replaceChildren(element('strong', {}, name), ' ', element('span', {}, place));
  }
}
