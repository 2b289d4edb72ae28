/** Reads fields, totals and tables for JSX code, through the expressions that XML would use. */

import { BoundedCache } from '../../src/base/cache.js';
import { FanfoldError, type Location } from '../../src/base/diagnostics.js';
import type { MergeContext, Tolerance } from '../../src/merge/context.js';
import { compileExpression } from '../../src/merge/expressions/index.js';
import { AbsentField, BoundTable, findName, followPath, nameOf } from '../../src/merge/expressions/lookup.js';
import { repeatingRegion } from '../../src/merge/expressions/paths.js';
import { RecordSelection } from '../../src/merge/regions/selection.js';
import { Scope, type Evaluate, type LookupName } from '../../src/merge/scope.js';
import type { Expression } from '../../src/template/syntax.js';
import { callOf, literal, pathOf } from '../shapes/shape-writer.js';

export interface Ordering {
  readonly sort?: string | undefined;
  readonly by?: string | undefined;
}

/** Compiles and caches the reads that are made by the code at one place in the template. */
export class DataReader {
  private readonly expressions = new BoundedCache<string, Evaluate>(500);
  private readonly selections = new BoundedCache<string, RecordSelection>(500);
  private readonly names = new BoundedCache<string, readonly LookupName[]>(500);
  private readonly runnings: ReadonlyMap<string, Evaluate>;

  constructor(
    private readonly context: MergeContext,
    private readonly location: Location,
    running: readonly string[] = [],
  ) {
    // Code may ask for `last` or a running total at any record, but a region must be told of both before its first.
    const region = repeatingRegion(context.region);
    if (region) region.last = true;
    const compile = (field: string): Evaluate =>
      compileExpression(callOf('running', [literal(field, location)], location), context, 'none');
    this.runnings = new Map(running.map((field) => [field.trim(), compile(field)]));
  }

  field(scope: Scope, name: string, tolerance: Tolerance = 'none'): unknown {
    return this.evaluate(scope, `${tolerance}\0${name}`, () => pathOf(name, this.location), tolerance);
  }

  aggregate(scope: Scope, helper: string, names: readonly string[]): unknown {
    const args = (): Expression[] => names.map((name) => literal(name, this.location));
    return this.evaluate(scope, `${helper}\0${names.join('\0')}`, () =>
      callOf(helper, args(), this.location),
    );
  }

  running(scope: Scope, field: string): unknown {
    const sumIn = this.runnings.get(field);
    if (sumIn) return sumIn(scope);
    throw new FanfoldError('invalid-region', `The region keeps no running total of "${field}".`, {
      hint: `Give it running="${field}".`,
    });
  }

  /** All the records of a table, in memory. */
  records(scope: Scope, name: string, { sort, by }: Ordering = {}): Scope[] {
    const { location, selections } = this;
    const key = `${name}\0${sort}\0${by}`;
    let selection = selections.get(key);
    if (!selection) {
      const given = Object.entries({ sort, by }).filter(([, fields]) => fields);
      const options = new Map(given.map(([option, fields]) => [option, literal(fields!, location)]));
      const source = pathOf(name, location);
      // An empty `otherwise` acts as an {{else}}: code handles an empty table itself.
      const head = {
        kind: 'region',
        form: 'table',
        source,
        options,
        aliases: [],
        location,
        otherwise: [],
      } as const;
      selection = selections.set(key, new RecordSelection(head, { ...this.context, unconditional: false }));
    }
    const records = selection.open(scope, { whole: true });
    const all: Scope[] = [];
    for (let record = records.peek(); record; records.advance(), record = records.peek()) all.push(record);
    return all;
  }

  /** The enclosing record of this name, or else the first record of the table of this name. */
  record(scope: Scope, name: string): Scope | undefined {
    const names = this.names.get(name) ?? this.names.set(name, pathOf(name, this.location).parts.map(nameOf));
    const found = followPath(findName(scope, names[0]!, 'record', false), names, 1, 'record');
    if (found instanceof Scope) return found;
    if (found instanceof BoundTable) {
      const rows = found.peek();
      return rows[0] && found.home.child(found.frame(), rows[0], 0, found.table.neighbours ?? rows);
    }
    if (found instanceof AbsentField && found.omitted) return undefined;
    // `records` throws the right error for a name that is unknown, or that belongs to a plain value.
    return this.records(scope, name)[0];
  }

  private evaluate(
    scope: Scope,
    key: string,
    write: () => Expression,
    tolerance: Tolerance = 'none',
  ): unknown {
    const { expressions, context } = this;
    return (expressions.get(key) ?? expressions.set(key, compileExpression(write(), context, tolerance)))(
      scope,
    );
  }
}
