/** Implements the helpers that JSX code gets from `useHelpers` or as a function's second argument. */

import { DateTime } from '../../src/base/date-time.js';
import { Decimal } from '../../src/base/decimal.js';
import { FanfoldError, locate } from '../../src/base/diagnostics.js';
import { noteHelperResult } from '../../src/merge/elements/merged-values.js';
import { REDUCERS } from '../../src/merge/expressions/aggregates.js';
import { HELPERS } from '../../src/merge/expressions/helpers.js';
import { currencyCheckFor, type CurrencyCheck } from '../../src/merge/expressions/mixed-currencies.js';
import { isNested, rawOf } from '../../src/merge/expressions/values.js';
import { translate } from '../../src/merge/messages/index.js';
import type { Scope } from '../../src/merge/scope.js';
import { noteCaller } from '../errors.js';
import { PLACE, type Props } from '../tree.js';
import { ColumnFinder, needsColumn } from './column-finder.js';
import type { DataReader, Ordering } from './reader.js';
import { recordIn, suspending } from './records.js';

/**
 * The state of the first pass over a template, before its sources and formats are known. Reads of data, and helpers
 * that fail, give placeholders. A `lenient` pass reads what data it can, and leaves out components that fail.
 */
export interface FirstPass {
  readonly lenient: boolean;
  /** The template has asked for data or formats, and so has to be rendered again. */
  usedData: boolean;
  /** The template may have read the record in scope. */
  usedRecord?: boolean;
  /** The tables that the template has asked for. */
  readonly tables: Set<string>;
}

type Work = (...args: unknown[]) => unknown;

const FORMATTERS = ['number', 'percent', 'currency', 'date', 'words'];
const ARITHMETIC = ['add', 'sub', 'mul', 'div', 'abs', 'round', 'floor', 'ceil', 'mod'];
const TEXT_HELPERS = ['substring', 'replace', 'trim', 'pad', 'chunk', 'mask', 'join'];
const COMPARISONS = ['eq', 'ne', 'lt', 'le', 'gt', 'ge'];
const LABELS = Array.from({ length: 64 }, (_, index) => (index === 0 ? 'The value' : `Value ${index + 1}`));
const NO_DATE = new DateTime(0, 'date');

/** The `Helpers` for one record. Each is a getter that returns a bound function, so that code can destructure them. */
export class RecordHelpers {
  private columnFinder: ColumnFinder | undefined = undefined;
  private view: unknown = undefined;

  constructor(
    readonly scope: Scope,
    private readonly reader: DataReader,
    private readonly firstPass?: FirstPass,
  ) {}

  get isLenient(): boolean {
    return this.firstPass?.lenient ?? false;
  }

  current(computing?: string): unknown {
    return (this.view ??= recordIn(this.scope, computing));
  }

  /** For `useRecord`. Data that is one table has no fields outside the region that repeats it. */
  nearest(): unknown {
    const { scope, firstPass } = this.noteUse();
    if (firstPass) firstPass.usedRecord = true;
    if (firstPass || scope.parent || !scope.run.binding.session.single) return this.current();
    const hint =
      'Move the component into the region. A <Field> in a header or footer finds the record from outside.';
    throw new FanfoldError('invalid-region', 'There is no record outside the region.', { hint });
  }

  /** If `value` is ambiguous text from the data, pairs it with its column, which says what number or date it means. */
  withColumn(value: unknown): unknown {
    return needsColumn(value) ? (this.columnFinder ??= new ColumnFinder(this.scope)).find(value) : value;
  }

  noteUse(): this {
    if (this.firstPass) this.firstPass.usedData = true;
    return this;
  }

  /** The helpers for the inside of an element, which may set its own locale, currency or time zone. */
  within(props: Props): RecordHelpers {
    if (props.locale == null && props.currency == null && props.timeZone == null) return this;
    const [locale, currency, timeZone] = [props.locale, props.currency, props.timeZone].map((given) =>
      typeof given === 'string' ? given.trim() || undefined : undefined,
    );
    try {
      const formats = this.scope.formats.with({ locale, currency, timeZone });
      const inner = new RecordHelpers(this.scope.copy({ formats }), this.reader, this.firstPass);
      inner.columnFinder = this.columnFinder ??= new ColumnFinder(this.scope);
      return inner;
    } catch (error) {
      throw locate(error, props[PLACE]);
    }
  }

  get index(): number {
    if (this.firstPass) this.firstPass.usedRecord = true;
    return this.noteUse().scope.position;
  }

  get first(): boolean {
    return this.index === 0;
  }

  get last(): boolean {
    return this.noteUse().scope.last;
  }

  get params(): unknown {
    return this.noteUse().scope.run.binding.params;
  }

  get now(): unknown {
    return this.noteUse().reader.field(this.scope, '@now');
  }

  get today(): unknown {
    return this.noteUse().reader.field(this.scope, '@today');
  }

  get field(): Work {
    return (name) => this.readData(undefined, '', () => rawOf(this.reader.field(this.scope, String(name))));
  }

  get t(): Work {
    return (key, values) =>
      this.guarded('', () => {
        const given = Object.entries(values ?? {}).map(
          ([name, value]) => [name, { label: name, value: this.withColumn(value) }] as const,
        );
        return translate(this.scope, key, new Map(given));
      });
  }

  get running(): Work {
    return (field) => this.guarded(Decimal.ZERO, () => this.reader.running(this.scope, String(field)));
  }

  get record(): Work {
    return (name) =>
      this.readData(undefined, {}, () => {
        const record = this.reader.record(this.scope, String(name));
        if (record) return this.handOut(record);
        const hint = `To test for one, use records("${String(name)}").`;
        throw new FanfoldError('invalid-value', `There is no ${String(name)} for this record.`, { hint });
      });
  }

  get records(): Work {
    return (name, ordering) =>
      this.readData(String(name), [], () =>
        this.reader.records(this.scope, String(name), ordering as Ordering).map((one) => this.handOut(one)),
      );
  }

  /** Gives code a record of another table, and remembers it so that its values can be traced to their columns. */
  private handOut(record: Scope): unknown {
    (this.columnFinder ??= new ColumnFinder(this.scope)).add(record);
    this.scope.run.binding.cellValues?.noteRecord(record, this.scope);
    return recordIn(record);
  }

  /** Runs a helper. In the first pass an error gives `placeholder` instead. */
  private guarded(placeholder: unknown, work: () => unknown): unknown {
    this.noteUse();
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof FanfoldError)) throw suspending(thrown);
      if (this.firstPass) return placeholder;
      noteCaller(thrown);
      throw thrown;
    }
  }

  /** Runs a read of the data. The first pass only notes `table` and gives `placeholder`, unless it is lenient. */
  private readData(table: string | undefined, placeholder: unknown, work: () => unknown): unknown {
    const { firstPass } = this.noteUse();
    if (table !== undefined) firstPass?.tables.add(table);
    else if (firstPass) firstPass.usedRecord = true;
    return firstPass && !firstPass.lenient ? placeholder : this.guarded(placeholder, work);
  }

  private compute(
    name: string,
    given: unknown[],
    placeholder: unknown,
    check: CurrencyCheck | undefined,
  ): unknown {
    return this.guarded(placeholder, () => {
      const helper = HELPERS[name]!;
      const options = helper.options && given.length > 1 && isNested(given.at(-1)) ? given.pop() : undefined;
      while (given.length > helper.takes[0] && given.at(-1) === undefined && helper.takes[1] !== Infinity)
        given.pop();
      // Where the result is text, only the first argument is a value. The others are pictures, widths and the like.
      const values = placeholder === '' ? 1 : given.length;
      const args = given.map((arg, index) => (index < values ? this.withColumn(arg) : arg));
      const computed = helper.call(
        args,
        LABELS,
        this.scope.formats,
        options as Record<string, unknown> | undefined,
      );
      const result = check ? check(args, computed, this.scope) : computed;
      this.scope.run.binding.cellValues?.noteHelperResult(result, this.scope);
      noteHelperResult(name, result, this.scope);
      return result;
    });
  }

  private total(name: string, table: string, term: unknown, where: Work | undefined): unknown {
    const { scope, reader } = this;
    if (typeof term !== 'function' && !where)
      return rawOf(reader.aggregate(scope, name, name === 'count' ? [table] : [table, String(term)]));
    let helpers!: RecordHelpers;
    const valueIn = (record: Scope): unknown => {
      if (typeof term === 'string') return reader.field(record, `this.${term}`, 'omitted');
      return typeof term === 'function' ? helpers.withColumn(term(helpers.current(), helpers)) : true;
    };
    const accumulator = REDUCERS[name]!(valueIn, typeof term === 'string' ? term : 'The value');
    for (const record of reader.records(scope, table)) {
      helpers = new RecordHelpers(record, reader);
      try {
        if (!where || where(helpers.current(), helpers)) accumulator.add(record);
      } catch (error) {
        throw locate(error, undefined, record.describe());
      }
    }
    return rawOf(accumulator.result());
  }

  static {
    const define = (name: string, bind: (helpers: RecordHelpers) => Work): void =>
      void Object.defineProperty(RecordHelpers.prototype, name, {
        get(this: RecordHelpers) {
          return bind(this);
        },
      });
    const placeholders = [
      [FORMATTERS, ''],
      [ARITHMETIC, Decimal.ZERO],
      [COMPARISONS, false],
      [TEXT_HELPERS, ''],
      [['split'], []],
      [['addDays', 'addMonths', 'endOfMonth'], NO_DATE],
      [['daysBetween'], 0],
    ] as const;
    for (const [names, placeholder] of placeholders) {
      for (const name of names) {
        const check = currencyCheckFor(name, LABELS.slice(0, 2), undefined);
        define(
          name,
          (helpers) =>
            (...args) =>
              helpers.compute(name, args, placeholder, check),
        );
      }
    }
    for (const name of Object.keys(REDUCERS)) {
      define(name, (helpers) => (table, ...rest) => {
        const [term, options] = name === 'count' ? [undefined, ...rest] : rest;
        const where = (options as { where?: Work } | undefined)?.where;
        const placeholder = name === 'count' ? 0 : Decimal.ZERO;
        return helpers.readData(String(table), placeholder, () =>
          helpers.total(name, String(table), term, where),
        );
      });
    }
  }
}
