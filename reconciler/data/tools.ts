import { REDUCERS } from '../../src/merge/expressions/aggregates.js';
import { HELPERS } from '../../src/merge/expressions/helpers.js';
import { noteHelperResult } from '../../src/merge/elements/merged-values.js';
import { currencyCheckFor, type CurrencyCheck } from '../../src/merge/expressions/mixed-currencies.js';
import type { Scope } from '../../src/merge/scope.js';
import { isNested, rawOf } from '../../src/merge/expressions/values.js';
import { DateTime } from '../../src/base/date-time.js';
import { Decimal } from '../../src/base/decimal.js';
import { FanfoldError, locate } from '../../src/base/diagnostics.js';
import { noteCaller } from '../faults.js';
import { PLACE, type Props } from '../tree.js';
import { needsColumn, Origins } from './origins.js';
import type { Ordering, Reader } from './reader.js';
import { recordIn, suspending } from './records.js';

/**
 * A first look at a template, before its sources and formats are known. Helpers that fail give a stand-in.
 * In a `rough` one, tables are read as far as they can be, and components that fail are left out.
 */
export interface Draft {
  readonly rough: boolean;
  /** The template has asked for data or formats, and so has to be rendered again. */
  touched: boolean;
  /** The tables that it has asked for. */
  readonly tables: Set<string>;
}

type Work = (...args: unknown[]) => unknown;

const FORMATTERS = ['number', 'percent', 'currency', 'date', 'words'];
const ARITHMETIC = ['add', 'sub', 'mul', 'div', 'abs', 'round'];
const COMPARISONS = ['eq', 'ne', 'lt', 'le', 'gt', 'ge'];
const LABELS = Array.from({ length: 64 }, (_, index) => (index === 0 ? 'The value' : `Value ${index + 1}`));
const NO_DATE = new DateTime(0, 'date');

/** The `Helpers` for one record. They are getters, so that taking them apart keeps them bound. */
export class Tools {
  private origins: Origins | undefined = undefined;
  private view: unknown = undefined;

  constructor(
    readonly scope: Scope,
    private readonly reader: Reader,
    private readonly draft?: Draft,
  ) {}

  get isRough(): boolean {
    return this.draft?.rough ?? false;
  }

  current(computing?: string): unknown {
    return (this.view ??= recordIn(this.scope, computing));
  }

  /** For `useRecord`. Data that is one table has no fields outside the region that repeats it. */
  nearest(): unknown {
    const { scope, draft } = this.touch();
    if (draft || scope.parent || !scope.run.binding.session.single) return this.current();
    const hint =
      'Move the component into the region. A <Field> in a header or footer finds the record from outside.';
    throw new FanfoldError('invalid-region', 'There is no record outside the region.', { hint });
  }

  /** A value that code has worked out, as a number or date of its column where it is text from the data. */
  read(value: unknown): unknown {
    return needsColumn(value) ? (this.origins ??= new Origins(this.scope)).find(value) : value;
  }

  touch(): this {
    if (this.draft) this.draft.touched = true;
    return this;
  }

  /** The tools inside an element, which may set formats. */
  within(props: Props): Tools {
    if (props.locale == null && props.currency == null && props.timeZone == null) return this;
    const [locale, currency, timeZone] = [props.locale, props.currency, props.timeZone].map((given) =>
      typeof given === 'string' ? given.trim() || undefined : undefined,
    );
    try {
      const formats = this.scope.formats.with({ locale, currency, timeZone });
      const inner = new Tools(this.scope.copy({ formats }), this.reader, this.draft);
      inner.origins = this.origins ??= new Origins(this.scope);
      return inner;
    } catch (error) {
      throw locate(error, props[PLACE]);
    }
  }

  get index(): number {
    return this.touch().scope.position;
  }

  get first(): boolean {
    return this.index === 0;
  }

  get last(): boolean {
    return this.touch().scope.last;
  }

  get params(): unknown {
    return this.touch().scope.run.binding.params;
  }

  get now(): unknown {
    return this.touch().reader.field(this.scope, '@now');
  }

  get today(): unknown {
    return this.touch().reader.field(this.scope, '@today');
  }

  get field(): Work {
    return (name) => this.reading(undefined, '', () => rawOf(this.reader.field(this.scope, String(name))));
  }

  get running(): Work {
    return (field) => this.guarded(Decimal.ZERO, () => this.reader.running(this.scope, String(field)));
  }

  get record(): Work {
    return (name) =>
      this.reading(undefined, {}, () => {
        const record = this.reader.record(this.scope, String(name));
        if (record) return this.handOut(record);
        const hint = `To test for one, use records("${String(name)}").`;
        throw new FanfoldError('invalid-value', `There is no ${String(name)} for this record.`, { hint });
      });
  }

  get records(): Work {
    return (name, ordering) =>
      this.reading(String(name), [], () =>
        this.reader.records(this.scope, String(name), ordering as Ordering).map((one) => this.handOut(one)),
      );
  }

  private handOut(record: Scope): unknown {
    (this.origins ??= new Origins(this.scope)).add(record);
    this.scope.run.binding.figures?.lend(record, this.scope);
    return recordIn(record);
  }

  private guarded(standIn: unknown, work: () => unknown): unknown {
    this.touch();
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof FanfoldError)) throw suspending(thrown);
      if (this.draft) return standIn;
      noteCaller(thrown);
      throw thrown;
    }
  }

  private reading(table: string | undefined, standIn: unknown, work: () => unknown): unknown {
    const { draft } = this.touch();
    if (table !== undefined) draft?.tables.add(table);
    return draft && !draft.rough ? standIn : this.guarded(standIn, work);
  }

  private compute(
    name: string,
    given: unknown[],
    standIn: unknown,
    check: CurrencyCheck | undefined,
  ): unknown {
    return this.guarded(standIn, () => {
      const helper = HELPERS[name]!;
      const options = helper.options && given.length > 1 && isNested(given.at(-1)) ? given.pop() : undefined;
      while (given.length > helper.takes[0] && given.at(-1) === undefined && helper.takes[1] !== Infinity)
        given.pop();
      // A formatter's second argument is its picture.
      const values = standIn === '' ? 1 : given.length;
      const args = given.map((arg, index) => (index < values ? this.read(arg) : arg));
      const computed = helper.call(
        args,
        LABELS,
        this.scope.formats,
        options as Record<string, unknown> | undefined,
      );
      const result = check ? check(args, computed, this.scope) : computed;
      this.scope.run.binding.figures?.keep(result, this.scope);
      noteHelperResult(name, result, this.scope);
      return result;
    });
  }

  private total(name: string, table: string, term: unknown, where: Work | undefined): unknown {
    const { scope, reader } = this;
    if (typeof term !== 'function' && !where)
      return rawOf(reader.aggregate(scope, name, name === 'count' ? [table] : [table, String(term)]));
    let tools!: Tools;
    const valueIn = (record: Scope): unknown => {
      if (typeof term === 'string') return reader.field(record, `this.${term}`, 'omitted');
      return typeof term === 'function' ? tools.read(term(tools.current(), tools)) : true;
    };
    const accumulator = REDUCERS[name]!(valueIn, typeof term === 'string' ? term : 'The value');
    for (const record of reader.records(scope, table)) {
      tools = new Tools(record, reader);
      try {
        if (!where || where(tools.current(), tools)) accumulator.add(record);
      } catch (error) {
        throw locate(error, undefined, record.describe());
      }
    }
    return rawOf(accumulator.result());
  }

  static {
    const define = (name: string, bind: (tools: Tools) => Work): void =>
      void Object.defineProperty(Tools.prototype, name, {
        get(this: Tools) {
          return bind(this);
        },
      });
    const standIns = [
      [FORMATTERS, ''],
      [ARITHMETIC, Decimal.ZERO],
      [COMPARISONS, false],
      [['addDays'], NO_DATE],
    ] as const;
    for (const [names, standIn] of standIns) {
      for (const name of names) {
        const check = currencyCheckFor(name, LABELS.slice(0, 2), undefined);
        define(
          name,
          (tools) =>
            (...args) =>
              tools.compute(name, args, standIn, check),
        );
      }
    }
    for (const name of Object.keys(REDUCERS)) {
      define(name, (tools) => (table, ...rest) => {
        const [term, options] = name === 'count' ? [undefined, ...rest] : rest;
        const where = (options as { where?: Work } | undefined)?.where;
        const standIn = name === 'count' ? 0 : Decimal.ZERO;
        return tools.reading(String(table), standIn, () => tools.total(name, String(table), term, where));
      });
    }
  }
}
