/**
 * This folder reads the text in a table's columns as numbers and dates, by one convention for each column.
 * Start here: `TableColumns` keeps the first rows (the look-ahead) as evidence, and a `ColumnReader` for
 * each column in use. The other files parse single texts, or weigh the evidence for a convention.
 */

import type { DateTime } from '../../base/date-time.js';
import type { Decimal } from '../../base/decimal.js';
import { FanfoldError, type Warning } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import { LOOK_AHEAD_BYTES, LOOK_AHEAD_ROWS } from '../limits.js';
import { estimateBytes, fieldOf, isRecord, toRows, type Batch } from '../rows.js';
import type { OpenOptions } from '../settings.js';
import type { Columns, Row } from '../table.js';
import { kindOf, kindOfColumn, type Kind } from './column-kind.js';
import { ColumnReader, type ColumnEvidence, type Verdict } from './column-reader.js';
import { isCredit, marksOnlyCredits, unmarkedDebitsError } from './credit-markers.js';
import { weighDateOrders } from './date-order.js';
import { DATES } from './dates.js';
import { weighDecimalMarks } from './decimal-mark.js';
import type { ColumnSample, Surroundings } from './notation.js';
import { NUMBERS } from './numbers.js';

/** What a table's columns get from the run that reads them. */
export interface ColumnsHost {
  /** The locale that the template or the options state. */
  locale(): string | undefined;
  warn(warning: Warning): void;
}

/** What has been learnt of a table so far, in a form that another thread or machine can take over. */
export interface Findings {
  readonly label: string;
  readonly settings: OpenOptions;
  readonly names: readonly string[];
  readonly numbers: readonly [string, Verdict | undefined][];
  readonly dates: readonly [string, Verdict | undefined][];
  readonly kinds: readonly [string, Kind][];
  readonly markedDebits: readonly string[];
  readonly children: readonly [string, Findings][];
}

/** Learns a table's fields and their conventions from the rows that pass through `observe`. */
export class TableColumns implements Columns {
  /** Set by a stream: throws a `Pending` while it can add to the look-ahead. */
  lookFurther: (() => void) | undefined;
  private readonly known = new Set<string>();
  private readonly lastNames: string[] = [];
  private readonly matches = new Map<string, readonly string[]>();
  private readonly inherited = new Map<string, string>();
  private readonly children = new Map<string, TableColumns>();
  private readonly numbers = new Map<string, ColumnReader<Decimal>>();
  private readonly dates = new Map<string, ColumnReader<DateTime>>();
  private readonly kinds = new Map<string, Kind>();
  /** The columns whose credits are known to differ in sign from their debits. */
  private readonly markedDebits = new Set<string>();
  private readonly samples = new Map<string, ColumnSample>();
  private readonly sample: Row[] = [];
  private sampleWeight = 0;
  private latest: Batch = [];
  /** How many rows of `latest` are in `sample` too. */
  private sampledOfLatest = 0;
  private csv: { readonly delimiter: string | undefined } | undefined;
  private host: ColumnsHost | undefined;

  /** `label` names the table in messages. */
  constructor(
    readonly label: string,
    public settings: OpenOptions = {},
    /** Set for a copy that sees only some of the rows. It is called instead of deciding anything, and throws. */
    private readonly undecided?: () => never,
  ) {}

  /** The field separator of a CSV file, which says something of its decimal mark. A single column has none. */
  get delimiter(): string | undefined {
    return this.csv?.delimiter;
  }

  /** Also marks the table as a CSV file. */
  set delimiter(delimiter: string | undefined) {
    this.csv = { delimiter };
  }

  attach(host: ColumnsHost): void {
    if (this.host === host) return;
    this.host = host;
    for (const child of this.children.values()) child.attach(host);
  }

  get findings(): Findings {
    return {
      label: this.label,
      settings: this.settings,
      names: this.names(),
      numbers: [...this.numbers].map(([name, { verdict }]) => [name, verdict]),
      dates: [...this.dates].map(([name, { verdict }]) => [name, verdict]),
      kinds: [...this.kinds],
      markedDebits: [...this.markedDebits],
      children: [...this.children].map(([name, child]) => [name, child.findings]),
    };
  }

  /** How its columns have been read so far, as text to compare. */
  get conventions(): string {
    let text = '';
    for (const readers of [this.numbers, this.dates])
      for (const [name, { verdict }] of readers) if (verdict) text += `${name}=${verdict[0]},`;
    for (const [name, kind] of this.kinds) text += `${name}=${kind},`;
    for (const child of this.children.values()) text += child.conventions;
    return text;
  }

  /** Takes over what another thread or run has learnt of this table. */
  adopt({ names, numbers, dates, kinds, markedDebits, children }: Findings): void {
    this.declare(names);
    for (const [name, verdict] of numbers) if (verdict) this.numberReader(name).adopt(verdict);
    for (const [name, verdict] of dates) if (verdict) this.dateReader(name).adopt(verdict);
    for (const [name, kind] of kinds) this.kinds.set(name, kind);
    for (const name of markedDebits) this.markedDebits.add(name);
    for (const [name, findings] of children) {
      if (!this.children.has(name))
        this.children.set(name, new TableColumns(findings.label, findings.settings, this.undecided));
      this.children.get(name)!.adopt(findings);
    }
  }

  get sampleIsFull(): boolean {
    return this.sample.length >= LOOK_AHEAD_ROWS || this.sampleWeight >= LOOK_AHEAD_BYTES;
  }

  configure(settings: OpenOptions): void {
    this.settings = { ...this.settings, ...settings };
    this.numbers.clear();
    this.dates.clear();
    for (const child of this.children.values()) child.configure(settings);
  }

  declare(names: Iterable<string>): void {
    for (const name of names) this.add(name);
  }

  /** Learns field names from a batch, adds it to the look-ahead, and checks earlier guesses against it. */
  observe(rows: Batch): void {
    if (rows === this.latest || this.undecided) return;
    this.latest = rows;
    const { lastNames } = this;
    for (const row of rows) {
      // Rows mostly have the same fields in the same order, and comparing beats a lookup.
      let position = 0;
      for (const name in row) {
        if (lastNames[position] !== name && Object.hasOwn(row, name)) this.add((lastNames[position] = name));
        position++;
      }
    }
    let index = 0;
    for (; index < rows.length && !this.sampleIsFull; index++) {
      this.sample.push(rows[index]!);
      this.sampleWeight += estimateBytes(rows[index]);
    }
    this.sampledOfLatest = index;
    if (this.samples.size > 0) this.samples.clear();
    this.review(this.numbers);
    this.review(this.dates);
    for (const [name, child] of this.children) child.observe(recordsIn(rows, name));
  }

  names(): readonly string[] {
    return [...this.known];
  }

  match(name: string): readonly string[] {
    let found = this.matches.get(name);
    if (found === undefined) {
      const loose = looseName(name);
      found = this.known.has(name) ? [name] : this.names().filter((other) => looseName(other) === loose);
      this.matches.set(name, found);
    }
    return found;
  }

  noteInherited(name: string): void {
    if (!this.inherited.has(name)) this.inherited.set(name, looseName(name));
  }

  nested(name: string): TableColumns {
    let child = this.children.get(name);
    if (!child) {
      this.undecided?.();
      this.children.set(name, (child = new TableColumns(`"${name}" in ${this.label}`, this.settings)));
      child.host = this.host;
      child.observe(recordsIn(this.lookAhead(), name));
    }
    return child;
  }

  number(name: string, text: string): Decimal | undefined {
    if (isCredit(text)) this.checkCredit(name, text);
    return this.numberReader(name).read(text);
  }

  date(name: string, text: string): DateTime | undefined {
    return this.dateReader(name).read(text);
  }

  private numberReader(name: string): ColumnReader<Decimal> {
    let reader = this.numbers.get(name);
    if (!reader) {
      const evidence = this.evidence(name, this.settings.decimal, weighDecimalMarks);
      this.numbers.set(name, (reader = new ColumnReader(NUMBERS, evidence)));
    }
    return reader;
  }

  private dateReader(name: string): ColumnReader<DateTime> {
    let reader = this.dates.get(name);
    if (!reader) {
      const evidence = this.evidence(name, this.settings.dateOrder, weighDateOrders);
      this.dates.set(name, (reader = new ColumnReader(DATES, evidence)));
    }
    return reader;
  }

  parsed(name: string, text: string): Decimal | DateTime | string {
    if (text === '') return text;
    let kind = this.kinds.get(name);
    if (!kind) this.kinds.set(name, (kind = kindOfColumn(this.sampleOf(name)) ?? kindOf(text)));
    if (kind === 'text') return text;
    return (kind === 'number' ? this.number(name, text) : this.date(name, text)) ?? text;
  }

  private add(name: string): void {
    if (this.known.has(name)) return;
    if (this.inherited.size > 0 && [...this.inherited.values()].includes(looseName(name))) {
      const message = `A later row of ${this.label} has the field "${name}", but for the earlier rows that name meant something outside them.`;
      throw new FanfoldError('ambiguous-field', message, {
        hint: `Give the first row the field too (null will do), or write {{../${name}}} for an outer field.`,
      });
    }
    this.known.add(name);
    this.matches.clear();
  }

  private lookAhead(): readonly Row[] {
    this.undecided?.();
    return this.sample.concat(this.latest.slice(this.sampledOfLatest));
  }

  private sampleOf(name: string): ColumnSample {
    let sample = this.samples.get(name);
    if (!sample) this.samples.set(name, (sample = { name, texts: textsIn(this.lookAhead(), name) }));
    return sample;
  }

  private labelOf(name: string): string {
    return `column "${name}" of ${this.label}`;
  }

  private evidence(name: string, setting: string | undefined, weigh: typeof weighDateOrders): ColumnEvidence {
    const around = (): Surroundings => ({
      isCsv: this.csv !== undefined,
      delimiter: this.delimiter,
      locale: this.host?.locale(),
      neighbours: () => this.names().flatMap((other) => (other === name ? [] : this.sampleOf(other))),
    });
    return {
      label: this.labelOf(name),
      setting,
      sample: () => this.sampleOf(name),
      weigh: (allowed, column) => weigh(allowed, column, around()),
      lookFurther: () => this.lookFurther?.(),
    };
  }

  private checkCredit(name: string, text: string): void {
    if (this.markedDebits.has(name)) return;
    if (marksOnlyCredits(this.sampleOf(name).texts)) {
      this.lookFurther?.();
      throw unmarkedDebitsError(text, this.labelOf(name));
    }
    this.markedDebits.add(name);
  }

  private review(readers: ReadonlyMap<string, ColumnReader<unknown>>): void {
    for (const [name, reader] of readers) {
      const warning = reader.review(() => textsIn(this.latest, name));
      if (warning) this.host?.warn(warning);
    }
  }
}

function textsIn(rows: Batch, name: string): string[] {
  const texts: string[] = [];
  for (const row of rows) {
    const value = fieldOf(row, name);
    if (typeof value === 'string' && value.trim() !== '') texts.push(value);
  }
  return texts;
}

/** The objects, and the items of the arrays, in one column. */
function recordsIn(rows: Batch, name: string): Batch {
  const found: Row[] = [];
  for (const row of rows) {
    const value = fieldOf(row, name);
    if (Array.isArray(value)) for (const item of toRows(value)) found.push(item);
    else if (isRecord(value)) found.push(value);
  }
  return found;
}
