/**
 * The merge turns a parsed template and its data into a lazy list of document nodes, for layout or a spreadsheet. A
 * template is compiled once into closures (`Program`), and `Merge` binds those to the data: start with
 * `Merge.document`, then read `Scope`, which every closure is given. The closures are synchronous: one that lacks
 * data throws a `Pending` and is run again, so it must change nothing lasting until it can no longer throw.
 */

import { FanfoldError, locate, suggest, type Warning } from '../base/diagnostics.js';
import { looseName } from '../base/names.js';
import { settle } from '../base/pending.js';
import type { DataSession, SingleTablePlan } from '../data/session-types.js';
import type { Conformance } from '../model/conformance.js';
import type { MergedDocument, TopLevelNode as DocumentPart } from '../model/nodes.js';
import { constantOf, type Part, type TemplateTree } from '../template/syntax.js';
import type { CustomHelper, RegionNeeds, TableUse } from './context.js';
import { compileText } from './elements/attributes.js';
import { Formats } from './formats/index.js';
import { planFor } from './plan.js';
import { noRecords, Program } from './program.js';
import { BadRowFilter, type OnReject } from './regions/bad-row-filter.js';
import { collectInTurn, collectLater, type Entry } from './regions/lazy-sequence.js';
import {
  MergeRun,
  RecordMemory,
  Scope,
  SILENT_LISTENER,
  type DataBinding,
  type MergeListener,
  type MergeOptions,
  type TableFrame,
} from './scope.js';
import { FileSettingsCollector } from './settings-collector.js';

export type { SingleTablePlan };
export type { CustomHelper } from './context.js';
export { helpersOf, type HandlebarsHelper } from './expressions/handlebars-helpers.js';
export type { FieldEvent, MergeListener, MergeOptions, Scope } from './scope.js';

const NO_HELPERS = {};

/** Caches the compiled forms of one template, by the helpers that they call and the table that they repeat for. */
export class ProgramCache {
  private readonly known = new WeakMap<object, Map<string | undefined, Program>>();

  constructor(readonly tree: TemplateTree) {}

  get(helpers: Readonly<Record<string, CustomHelper>> = NO_HELPERS, repeatFor?: string): Program {
    let byName = this.known.get(helpers);
    if (!byName || byName.size > 20) this.known.set(helpers, (byName = new Map()));
    let program = byName.get(repeatFor);
    if (!program) byName.set(repeatFor, (program = new Program(this.tree, helpers, repeatFor)));
    return program;
  }
}

export interface BindOptions extends MergeOptions {
  readonly helpers: Readonly<Record<string, CustomHelper>> | undefined;
  readonly locale: string | undefined;
  /** The caller reads each record, as for a file's name, so a template that reads none still repeats. */
  readonly usesRecords?: boolean | undefined;
}

/** What is known of a JSX template only once its code has run. */
interface JsxUsage {
  /** The tables that the code has read outside its regions. */
  readonly uses: readonly TableUse[];
  /** Throws the errors that show only once every record has been rendered. */
  finish(): void;
}

/** A copy of `record` that belongs to the document whose root scope is `root`. */
function reparent(root: Scope, record: Scope): Scope {
  return record.parent ? record.copy({ run: root.run, parent: root }) : root;
}

/** A compiled template bound to one data session. It makes the merged documents. */
export class Merge {
  private constructor(
    readonly program: Program,
    readonly plan: SingleTablePlan,
    private readonly binding: DataBinding,
    private readonly formats: Formats,
    private readonly code: JsxUsage | undefined,
  ) {}

  static async bind(programs: ProgramCache, session: DataSession, options: BindOptions): Promise<Merge> {
    const read = { tables: [], record: options.usesRecords ?? false };
    return Merge.of(programs, session, options, await planFor(programs.tree, session, read, options.helpers));
  }

  /** Like `bind`, where the plan is known already. */
  static of(
    programs: ProgramCache,
    session: DataSession,
    options: BindOptions,
    { alias, repeatFor }: SingleTablePlan,
    code?: JsxUsage,
  ): Merge {
    const program = programs.get(options.helpers, repeatFor);
    const { document } = programs.tree;
    const [locale, currency, timeZone] = ['locale', 'currency', 'time-zone'].map((name) =>
      constantOf<string>(document, name),
    );
    const plain = Formats.of({ locale: options.locale });
    const chosen = options.cellValues?.watch(plain) ?? plain;
    const binding: DataBinding = {
      ...options,
      session,
      messages: programs.tree.messages,
      sources: program.sources,
      alias: alias && looseName(alias),
      visited: new Set(),
      memory: new RecordMemory(),
      readsPosition: false,
    };
    try {
      const formats = chosen.with({ locale, currency, timeZone });
      const merge = new Merge(program, { alias, repeatFor }, binding, formats, code);
      const merged = timeZone ?? merge.zoneOutsideRecords();
      return merged === timeZone
        ? merge
        : new Merge(program, merge.plan, binding, formats.with({ timeZone: merged }), code);
    } catch (error) {
      throw locate(error, document.location);
    }
  }

  /**
   * The document's `time-zone`, if a parameter or a top-level field gives it. Then it also applies when records are
   * filtered and sorted.
   */
  private zoneOutsideRecords(): string | undefined {
    try {
      return this.program.timeZone(this.rootScope(SILENT_LISTENER));
    } catch {
      // The zone depends on the record, and any error in it is reported with that record.
      return undefined;
    }
  }

  /**
   * Warns when there is data and the template reads none of it, as happens with a template in another engine's
   * syntax.
   */
  async checkDataIsRead(warn: (warning: Warning) => void): Promise<void> {
    const { program, binding, code } = this;
    // JSX code can read the data in ways that cannot be seen from here.
    if (code) return;
    const declared = [
      ...program.sources.map(({ text }) => text),
      ...(this.plan.repeatFor ? [] : [this.plan.alias ?? '']),
    ];
    const names = await program.paths.unreadNames(binding.session, declared, binding.missing === 'blank');
    if (names.length === 0) return;
    const example = /^[\p{L}\d_]+$/u.test(names[0]!) ? names[0] : `[${names[0]}]`;
    warn({
      code: 'data',
      message: 'The template prints nothing from the data.',
      location: program.tree.document.location,
      hint: `Write a field as {{${example}}}. ${suggest('', names)} If the same text is meant for every record, add {{#if this}}{{/if}}.`,
    });
  }

  /**
   * Whether the table `name` may be read more than once, so that a one-shot stream of it must be kept on disk. With
   * a file for each record, every file reads the other tables again.
   */
  readsTwice(name: string, filePerRecord: boolean): boolean {
    const { program, binding, code } = this;
    const { single, tableNames, fields } = binding.session;
    if (single && name === (single.name ?? '')) {
      const declared = program.tree.sources.filter(({ where }) => !where).map((source) => source.name);
      const names = [name, ...(binding.alias === undefined ? declared : [binding.alias])];
      return program.readsTwice(names, true, code?.uses);
    }
    const atRoot = tableNames.includes(name) || Object.hasOwn(fields, name);
    const primaryName = program.primary?.head.source.parts[0] ?? '';
    const from = program.tree.sources.find(
      (source) => looseName(source.name) === looseName(primaryName),
    )?.from;
    return (
      program.readsTwice([name], atRoot, code?.uses) ||
      (filePerRecord && atRoot && looseName(from ?? primaryName) !== looseName(name))
    );
  }

  /** The whole document, the one for `record`, or those of several records one after another. */
  document(listener: MergeListener, record?: Scope | Scope[]): MergedDocument {
    if (Array.isArray(record)) return this.joined(listener, record);
    const root = this.rootScope(listener, record !== undefined);
    const scope = record ? reparent(root, record) : root;

    const { parts, metadata, contents, tree } = this.program;
    return {
      conformance: constantOf<Conformance>(tree.document, 'conformance'),
      settings: root.run.settings,
      contents,
      parts: collectLater(parts, scope),
      metadata() {
        try {
          return metadata(scope);
        } catch (error) {
          // A title written for a file of one record takes the first record when all go into one file.
          const { firstRecord } = scope.run;
          if (firstRecord && error instanceof FanfoldError && error.code === 'unknown-field')
            return metadata(firstRecord);
          throw error;
        }
      },
    };
  }

  private joined(listener: MergeListener, records: readonly Scope[]): MergedDocument {
    const edge = { restarts: true, reached: undefined };
    const settings = new FileSettingsCollector<Scope>();
    const emits = records.map((record) => (_: Scope, out: Entry<DocumentPart>[]) => {
      out.push({ kind: 'record-start', ...edge });
      this.program.parts(reparent(this.rootScope(listener, true, settings), record), out);
      out.push({ kind: 'record-end', ...edge });
    });
    return { ...this.document(listener, records[0]), settings, parts: collectInTurn(emits, records[0]!) };
  }

  /** Throws if there are no pages, or if there are no records and the template has no `{{else}}` for that case. */
  checkRecords(count: number, pages: number): void {
    const { primary } = this.program;
    const needed =
      this.binding.session.single !== undefined && primary && primary.head.otherwise === undefined;
    if (pages === 0 || (count === 0 && needed && primary.inside.unconditional)) throw noRecords(primary);
  }

  /**
   * The records of the outermost region, for making a document of each. Data with no such region is one record. With
   * `onReject`, bad rows are reported and skipped, and the caller must check for duplicate keys.
   */
  async *records(listener: MergeListener, onReject?: OnReject): AsyncGenerator<Scope> {
    const { primary, competingRegions } = this.program;
    const root = this.rootScope(listener, false);
    if (!primary) return yield root;
    if (competingRegions.length > 0) {
      throw new FanfoldError(
        'invalid-region',
        `A file for each record needs one outermost region, but there are ${competingRegions.join(' and ')}.`,
        {
          location: primary.location,
          hint: 'Put {{GroupStart:Name}} and {{GroupEnd:Name}} around all the content.',
        },
      );
    }
    const badRows = onReject && new BadRowFilter(onReject);
    const records = await settle(() => primary.open(root, { limit: this.binding.limit, badRows }));
    records.checksKeys = !badRows;
    const peek = (): Scope | undefined => records.peek();
    for (let record = await settle(peek); record; records.advance(), record = await settle(peek))
      yield record;
    if (records.index === 0) throw noRecords(primary);
  }

  /** Called when every record has been merged. */
  async finish(): Promise<void> {
    const { session, visited, limit } = this.binding;
    this.code?.finish();
    if (limit === undefined) await session.reportOrphans(visited);
  }

  /** Starts a new run, and gives the scope that holds the data's top-level fields. */
  rootScope(
    listener: MergeListener,
    isForOneRecord = false,
    settings = new FileSettingsCollector<Scope>(),
  ): Scope {
    const { fields, fieldColumns: columns } = this.binding.session;
    const frame: TableFrame = {
      text: '',
      loose: '\0',
      columns,
      source: undefined,
      home: undefined,
      region: undefined,
      aliases: [],
      key: undefined,
      members: undefined,
      escaped: false,
    };
    return new Scope(
      new MergeRun(this.binding, listener, isForOneRecord, settings),
      undefined,
      frame,
      fields,
      0,
      [],
      this.formats,
    );
  }
}

/** Text that is merged with a record but is no part of the template, such as a file name. */
export function compileOutsideText(
  parts: readonly Part[],
  helpers: BindOptions['helpers'],
  escape: (value: string) => string,
): (record: Scope) => string {
  const region: RegionNeeds = { form: 'group', outer: undefined, runningTotals: [], last: false };
  const context = {
    helpers: helpers ?? NO_HELPERS,
    uses: [],
    region,
    outermost: [],
    found: { contents: new Set<never>() },
    unconditional: false,
    compileText,
  };
  const textIn = compileText(parts, context, escape);
  return (record) => textIn(record.copy({ frame: { ...record.frame, region } }));
}
