/**
 * The state of a merge at run time. Every compiled closure takes a `Scope`, which is one record inside the records
 * around it. From there it reaches the `TableFrame` (one pass over a table), the `MergeRun` (one document) and the
 * `DataBinding` (all documents made from one data session).
 */

import type { DateTime } from '../base/date-time.js';
import type { Decimal } from '../base/decimal.js';
import type { Location, RecordInfo, Warning } from '../base/diagnostics.js';
import type { DataSession } from '../data/session-types.js';
import { ITEM_FIELD, type Columns, type Row, type Table } from '../data/table.js';
import type { Email, Paragraph, Tally } from '../model/nodes.js';
import type { RecordHandle } from '../model/origin.js';
import type { Field, MessageFolder, TemplateDataSource } from '../template/syntax.js';
import type { Formats } from './formats/index.js';
import type { FileSettingsCollector } from './settings-collector.js';

/** A compiled piece of template. Variables of this type end in `In`, so `styleIn(scope)` is the style in that scope. */
export type Evaluate<T = unknown> = (scope: Scope) => T;

/** A name as written, and its normalised (`looseName`) form for inexact matches. */
export interface LookupName {
  readonly text: string;
  readonly loose: string;
}

/** A `<source>` element, with its computed fields and key compiled. */
export interface CompiledSource extends LookupName {
  readonly declaration: TemplateDataSource;
  readonly computed: readonly (LookupName & { readonly evaluate: Evaluate })[];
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
export interface PrintedField {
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
  printed(field: Field, text: string, scope: Scope): PrintedField;
  /** JSX code gets bare text from a helper, so the value is kept with the record until that text turns up in a cell. */
  noteHelperResult(result: unknown, scope: Scope): void;
  /** JSX code has been given a record of another table, and may print its fields. */
  noteRecord(record: Scope, scope: Scope): void;
}

/** Reads a file of messages. It has no bytes if it is not there. */
export type ReadMessages = (src: string) => Promise<Uint8Array>;

export interface MergeOptions {
  readonly readMessages?: ReadMessages | undefined;
  readonly params: Readonly<Record<string, unknown>>;
  readonly now: DateTime;
  readonly missing: 'error' | 'blank';
  readonly limit: number | undefined;
  readonly onField: ((event: FieldEvent) => unknown) | undefined;
  /** Without this callback, an `<email>` is not merged. It may be called more than once for the same e-mail. */
  readonly onEmail?: ((email: Email) => void) | undefined;
  /** Set for a spreadsheet, whose cells need the values behind the text. */
  readonly cellValues?: CellValueTracker | undefined;
  /** Leaves `<e-invoice>` elements out. */
  readonly omitsInvoices?: boolean | undefined;
}

/** What all documents made from one data session share. */
export interface DataBinding extends MergeOptions {
  readonly session: DataSession;
  readonly messages: MessageFolder | undefined;
  readonly sources: readonly CompiledSource[];
  /** The loose name under which the template reads the data's single table. */
  readonly alias: string | undefined;
  /** The sources whose every row the template has visited. */
  readonly visited: Set<string>;
  readonly memory: RecordMemory;
  /** Whether a document has depended on the position of its record. */
  readsPosition: boolean;
}

/** Receives the events of a merge. */
export interface MergeListener {
  warn(warning: Warning): void;
  record(edge: 'start' | 'end', scope: Scope): void;
  /** Called with each value that goes into a password. */
  secret?(value: string): void;
}

/** Ignores all events. For reading data that goes into no document. */
export const SILENT_LISTENER: MergeListener = { warn(): void {}, record(): void {} };

/** The state of merging one document. */
export class MergeRun {
  /**
   * Goes up whenever content is left to be merged later. Callers compare it before and after, to defer what follows
   * too.
   */
  deferrals = 0;
  /** Where the tallies of the row being merged go. */
  rowTallies: Tally[] | undefined;
  /** How many records of the primary region have been reported to the listener. */
  reportedRecords = 0;
  firstRecord: Scope | undefined;
  /** How deep computed fields and relations have called each other. */
  nesting = 0;
  /** Above zero while `#if` or `default` is finding out whether a value exists. */
  testDepth = 0;

  constructor(
    readonly binding: DataBinding,
    readonly listener: MergeListener,
    /** The document is for one record of the outermost region, which is in scope throughout. */
    readonly isForOneRecord: boolean,
    /** Shared by the runs that make one file. */
    readonly settings: FileSettingsCollector<Scope>,
  ) {}

  /** Called for each record of the outermost region. May throw a `Pending`. */
  noteRecord(record: Scope): void {
    this.firstRecord ??= record;
    this.settings.noteRecord(record);
  }
}

/** What the records of one pass over a table share. Its name is the one that the template uses for the table. */
export interface TableFrame extends LookupName {
  readonly columns: Columns;
  readonly source: CompiledSource | undefined;
  /** The scope in which the table was found, which is what its computed fields see around them. */
  readonly home: Scope | undefined;
  /** Identifies the region that makes the pass. */
  readonly region: object | undefined;
  readonly aliases: readonly string[];
  readonly key: Evaluate<string> | undefined;
  /** Under `by` or `batch`: the rows of the group that a record stands for. */
  readonly members: ((first: Row) => Table) | undefined;
  /** Set when a lookup goes on to a record outside this frame. A total then depends on more than its table. */
  escaped: boolean;
  readonly block?: BlockFrame;
}

/** What is special about a record that a partial, a block helper, `#with` or `{{#name}}` makes of any value. */
export interface BlockFrame {
  /** The content is not repeated, so that positions and messages are those of the record around it. */
  readonly once: boolean;
  /** The record is still the one around it. Only names have been added. */
  readonly sameRecord: boolean;
  /** The table that `this` means, as a `BoundTable`. */
  readonly list?: unknown;
  /** A partial's hash, or a helper's block parameters. */
  readonly names?: ReadonlyMap<string, (want: 'value' | 'record' | 'table') => unknown> | undefined;
  /** The `@variables` that a helper has set. */
  readonly variables?: Readonly<Record<string, unknown>> | undefined;
  /** Stands for the record among cached results, since its row may be shared or made anew. */
  readonly identity: Row;
}

/** Cached results of one record. They are freed with its row. */
export class RecordMemory {
  readonly values = new Map<object, unknown>();
  private readonly byRow = new WeakMap<Row, RecordMemory>();
  private items: Map<unknown, RecordMemory> | undefined;

  /** The cache of a record inside this one. */
  below(row: Row): RecordMemory {
    // A row that wraps a plain value is made anew each time, so the value itself is the key.
    const [map, key]: [WeakMap<Row, RecordMemory>, Row] = Object.hasOwn(row, ITEM_FIELD)
      ? [(this.items ??= new Map()), row[ITEM_FIELD] as Row]
      : [this.byRow, row];
    let memory = map.get(key);
    if (!memory) map.set(key, (memory = new RecordMemory()));
    return memory;
  }
}

/** The values that one piece of JSX has rendered for a record, linked to those of the pieces around it. */
export interface SuppliedValues {
  readonly owner: object;
  readonly values: readonly unknown[];
  readonly outer: SuppliedValues | undefined;
}

/** One record, inside the records around it. The root holds the data's top-level fields. */
export class Scope implements RecordHandle {
  /** What nodes keep as their `record`. Undefined while building a node that all records share. */
  handle: RecordHandle | undefined = this;
  /** Whether this is its region's last record. Worked out only if the template uses `@last`. */
  last = false;
  /** The running totals of its region, up to and with this record. */
  sums: readonly Decimal[] | undefined = undefined;
  supplies: SuppliedValues | undefined = undefined;

  constructor(
    readonly run: MergeRun,
    readonly parent: Scope | undefined,
    readonly frame: TableFrame,
    readonly row: Row,
    readonly index: number,
    /** The rows that came with this one, whose relations can be fetched together. */
    readonly batch: readonly Row[],
    readonly formats: Formats,
  ) {}

  get root(): Scope {
    return this.parent?.root ?? this;
  }

  /** `index`, for the template to read. Notes that the output now depends on the position of an outermost record. */
  get position(): number {
    if (!this.parent?.parent) this.run.binding.readsPosition = true;
    return this.index;
  }

  get depth(): number {
    return this.parent ? this.parent.depth + 1 : 0;
  }

  /** Shared by every scope over the same rows, so that it outlives a step that is run again. */
  get memory(): RecordMemory {
    return this.parent
      ? this.parent.memory.below(this.frame.block?.identity ?? this.row)
      : this.run.binding.memory;
  }

  /** Works a value out once for this record. `token` identifies what is asked for. */
  remember<T>(token: object, create: () => T): T {
    const { values } = this.memory;
    if (!values.has(token)) values.set(token, create());
    return values.get(token) as T;
  }

  child(frame: TableFrame, row: Row, index: number, batch: readonly Row[]): Scope {
    const child = new Scope(this.run, this, frame, row, index, batch, this.formats);
    child.supplies = this.supplies;
    return child;
  }

  copy(changes: {
    run?: MergeRun;
    parent?: Scope | undefined;
    formats?: Formats;
    frame?: TableFrame;
  }): Scope {
    const { run = this.run, parent = this.parent, formats = this.formats, frame = this.frame } = changes;
    const copy = new Scope(run, parent, frame, this.row, this.index, this.batch, formats);
    copy.last = this.last;
    copy.sums = this.sums;
    copy.supplies = this.supplies;
    return copy;
  }

  /** Names the record for messages. */
  describe(): RecordInfo | undefined {
    const outer = this.parent?.describe();
    if (!this.parent || !this.frame.region || this.frame.block?.once) return outer;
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
      // A copy without a key, because an error in the key would describe this record again.
      return this.frame.key?.(this.copy({ frame: { ...this.frame, key: undefined } }));
    } catch {
      return undefined;
    }
  }
}
