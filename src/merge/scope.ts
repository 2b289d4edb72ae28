import type { DataSession } from '../data/contract.js';
import { ITEM_FIELD, type Columns, type Row, type Table } from '../data/table.js';
import type { DateTime } from '../base/date-time.js';
import type { Decimal } from '../base/decimal.js';
import type { Location, RecordInfo, Warning } from '../base/diagnostics.js';
import type { Email, Paragraph, RecordHandle, Tally } from '../model/nodes.js';
import type { Field, Source } from '../template/syntax.js';
import type { Formats } from './formats/index.js';
import type { SettingsOfFile } from './settings-collector.js';

export type Evaluate<T = unknown> = (scope: Scope) => T;

/** A name with its loose form worked out once. */
export interface Name {
  readonly text: string;
  readonly loose: string;
}

export interface CompiledSource extends Name {
  readonly declaration: Source;
  readonly computed: readonly (Name & { readonly evaluate: Evaluate })[];
  readonly key: Evaluate<string> | undefined;
}

export interface FieldEvent {
  /** The field or expression as the template writes it. */
  readonly name: string;
  readonly value: unknown;
  readonly record: Row;
  readonly location: Location;
}

/** A field that has been printed, while its paragraph is still being built. */
export interface Printed {
  /** Puts the field's typed value on the paragraph, if any other text there is only a unit. May throw a `Pending`. */
  into(paragraph: Paragraph): Paragraph;
}

/** Follows what the merge prints, so that a spreadsheet's cell can hold the number or date behind a field's text. */
export interface CellValueTracker {
  /** The value of the field that was printed last. */
  value: unknown;
  /** Wraps the formats, so that the tracker sees each value that they format. */
  watch(formats: Formats): Formats;
  /** To be called right after `field` has been printed as `text`. */
  printed(field: Field, text: string, scope: Scope): Printed;
  /** JSX code gets bare text from a helper, so the value is kept with the record until that text turns up in a cell. */
  keep(result: unknown, scope: Scope): void;
  /** JSX code has been given a record of another table, and may print its fields. */
  lend(record: Scope, scope: Scope): void;
}

export interface MergeOptions {
  readonly params: Readonly<Record<string, unknown>>;
  readonly now: DateTime;
  readonly missing: 'error' | 'blank';
  readonly limit: number | undefined;
  readonly onField: ((event: FieldEvent) => unknown) | undefined;
  /** Without it, an `<email>` is not merged. It may be told of the same one more than once. */
  readonly onEmail?: ((email: Email) => void) | undefined;
  /** Set for a spreadsheet, whose cells need the values behind the text. */
  readonly figures?: CellValueTracker | undefined;
  readonly omitsInvoices?: boolean | undefined;
}

/** What the documents made from one reading of the data share. */
export interface Binding extends MergeOptions {
  readonly session: DataSession;
  readonly sources: readonly CompiledSource[];
  /** The loose name under which the template reads the data's single table. */
  readonly alias: string | undefined;
  /** The sources whose every row the template has visited. */
  readonly visited: Set<string>;
  readonly memory: Memory;
  /** Whether a document has depended on the position of its record. */
  readsPosition: boolean;
}

export interface Listener {
  warn(warning: Warning): void;
  record(edge: 'start' | 'end', scope: Scope): void;
  /** Told of each value that goes into a password. */
  secret?(value: string): void;
}

/** For a look at the data that is no part of any document. */
export const UNHEARD: Listener = { warn(): void {}, record(): void {} };

/** The state of merging one document. */
export class Run {
  /** Goes up whenever content is left to be merged later, so that what follows it can wait too. */
  postponed = 0;
  /** Where the tallies of the row being merged go. */
  rowTallies: Tally[] | undefined;
  /** How many records of the outermost region have been announced. */
  announced = 0;
  firstRecord: Scope | undefined;
  /** How deep computed fields and relations have called each other. */
  nesting = 0;
  /** Above zero while `#if` or `default` is finding out whether a value exists. */
  testing = 0;

  constructor(
    readonly binding: Binding,
    readonly listener: Listener,
    /** The document is for one record of the outermost region, which is in scope throughout. */
    readonly pinned: boolean,
    /** Shared by the runs that make one file. */
    readonly settings: SettingsOfFile<Scope>,
  ) {}

  /** Called for each record of the outermost region. May throw a `Pending`. */
  meet(record: Scope): void {
    this.firstRecord ??= record;
    this.settings.meet(record);
  }
}

/** What the records of one pass over a table share. */
export interface Frame extends Name {
  readonly columns: Columns;
  readonly source: CompiledSource | undefined;
  /** The scope in which the table was found, which is what its computed fields see around them. */
  readonly home: Scope | undefined;
  /** Identifies the region that makes the pass. */
  readonly region: object | undefined;
  readonly aliases: readonly string[];
  readonly key: Evaluate<string> | undefined;
  /** Under `by`: the rows of a record's key. */
  readonly members: ((first: Row) => Table) | undefined;
  /** Set when a lookup goes past a record of this frame. */
  escaped: boolean;
}

/** Results that last as long as the rows that they were worked out from. */
export class Memory {
  readonly values = new Map<object, unknown>();
  private readonly byRow = new WeakMap<Row, Memory>();
  private items: Map<unknown, Memory> | undefined;

  below(row: Row): Memory {
    // A row that wraps a plain value is made anew each time.
    const [map, key]: [WeakMap<Row, Memory>, Row] = Object.hasOwn(row, ITEM_FIELD)
      ? [(this.items ??= new Map()), row[ITEM_FIELD] as Row]
      : [this.byRow, row];
    let memory = map.get(key);
    if (!memory) map.set(key, (memory = new Memory()));
    return memory;
  }
}

/** The values of one piece of JSX, inside those of the pieces around it. */
export interface Supplies {
  readonly owner: object;
  readonly values: readonly unknown[];
  readonly outer: Supplies | undefined;
}

/** One record, inside the records around it. The root holds the data's top-level fields. */
export class Scope implements RecordHandle {
  /** What nodes keep of it. */
  handle: RecordHandle | undefined = this;
  last = false;
  /** The running totals of its region, up to and with this record. */
  sums: readonly Decimal[] | undefined = undefined;
  supplies: Supplies | undefined = undefined;

  constructor(
    readonly run: Run,
    readonly parent: Scope | undefined,
    readonly frame: Frame,
    readonly row: Row,
    readonly index: number,
    /** The rows that came with this one, whose relations can be fetched together. */
    readonly batch: readonly Row[],
    readonly formats: Formats,
  ) {}

  get root(): Scope {
    return this.parent?.root ?? this;
  }

  /** Its index, as the template reads it. */
  get position(): number {
    if (!this.parent?.parent) this.run.binding.readsPosition = true;
    return this.index;
  }

  get depth(): number {
    return this.parent ? this.parent.depth + 1 : 0;
  }

  /** Shared by every scope over the same rows, so that it outlives a step that is run again. */
  get memory(): Memory {
    return this.parent ? this.parent.memory.below(this.row) : this.run.binding.memory;
  }

  remember<T>(token: object, create: () => T): T {
    const { values } = this.memory;
    if (!values.has(token)) values.set(token, create());
    return values.get(token) as T;
  }

  child(frame: Frame, row: Row, index: number, batch: readonly Row[]): Scope {
    const child = new Scope(this.run, this, frame, row, index, batch, this.formats);
    child.supplies = this.supplies;
    return child;
  }

  copy(changes: { run?: Run; parent?: Scope | undefined; formats?: Formats; frame?: Frame }): Scope {
    const { run = this.run, parent = this.parent, formats = this.formats, frame = this.frame } = changes;
    const copy = new Scope(run, parent, frame, this.row, this.index, this.batch, formats);
    copy.last = this.last;
    copy.sums = this.sums;
    copy.supplies = this.supplies;
    return copy;
  }

  describe(): RecordInfo | undefined {
    const outer = this.parent?.describe();
    if (!this.parent || !this.frame.region) return outer;
    const key = this.keyIfKnown();
    return {
      region: this.frame.text,
      ...(this.index >= 0 && { number: this.index + 1 }),
      ...(key !== undefined && { key }),
      ...(outer && { parent: outer }),
    };
  }

  private keyIfKnown(): string | undefined {
    try {
      // A copy without a key, because a fault in the key would describe this record again.
      return this.frame.key?.(this.copy({ frame: { ...this.frame, key: undefined } }));
    } catch {
      return undefined;
    }
  }
}
