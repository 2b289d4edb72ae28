/** What is known while a template is compiled, before there is any data. `Scope` is its counterpart at run time. */

import type { Decimal } from '../base/decimal.js';
import type { FanfoldError } from '../base/diagnostics.js';
import type { Expression, Part, Path } from '../template/syntax.js';
import type { AbsentField } from './expressions/lookup.js';
import type { PathUses } from './expressions/path-uses.js';
import type { Evaluate } from './scope.js';

/** A user's helper. It gets text, `Decimal`s, `DateTime`s or what the data holds, then its `name=value` options. */
export type CustomHelper = (...args: never[]) => unknown;

/**
 * What the expressions inside a region need it to work out for each record. The object is also the region's
 * identity: a frame's `region` is compared with it.
 */
export interface RegionNeeds {
  readonly form: 'group' | 'table' | 'each' | 'with';
  readonly outer: RegionNeeds | undefined;
  /** One for each use of the `running` helper. */
  readonly runningTotals: {
    readonly term: Evaluate<Decimal | undefined>;
    readonly start: Evaluate<Decimal>;
  }[];
  /** `@last` is used, so the region must read one row ahead. */
  last: boolean;
  /** The names from `as |item index|`. */
  readonly aliases?: readonly string[];
  /** It is a `{{#name}}` block, so only the data tells whether it repeats and which `@variables` it has. */
  readonly isBlock?: boolean;
}

/** One place where the template reads a table. */
export interface TableUse {
  readonly path: Path;
  readonly by: 'region' | 'aggregate' | 'chart' | 'length';
  readonly where: Expression | undefined;
  /** The use is inside a region. */
  readonly nested: boolean;
}

/** Receives what is found while a template is checked. Without one, no checking code is compiled in. */
export interface MergeInspector {
  /** Reports an error that the merge has recovered from, in the record that has this row. */
  reportError(error: FanfoldError, row?: object): void;
  /** `#if` or `default` has looked for a field. */
  tested(path: Path, absent: AbsentField | undefined): void;
}

/** The surroundings of the piece of template that is being compiled. */
export interface MergeContext {
  readonly helpers: Readonly<Record<string, CustomHelper>>;
  /** Collects every place where the template reads a table. */
  readonly uses: TableUse[];
  /** The innermost region around the piece. */
  readonly region: RegionNeeds | undefined;
  /**
   * The regions over the records that the document is about. The first is the primary region, which reports each
   * record to the listener.
   */
  readonly outermost: readonly object[];
  /**
   * Filled in while compiling: the compiled primary region, the kinds of tables of contents, and the paths that are
   * read.
   */
  readonly found: {
    primary?: object;
    readonly contents: Set<'document' | 'record'>;
    readonly paths?: PathUses;
  };
  /** The document claims PDF/A. */
  readonly isArchival?: boolean;
  /** The piece is inside no condition and no filtered region. */
  readonly unconditional: boolean;
  /**
   * The loose name of the computed field being compiled. Inside it, that name means the column, not the field
   * itself.
   */
  readonly computing?: string | undefined;
  readonly inspector?: MergeInspector | undefined;
  /**
   * With an inspector: an error here is reported, and the merge goes on. Off for the parts of an expression, where a
   * made-up value would cause further errors.
   */
  readonly recovers?: boolean;
  /**
   * The piece is a file setting outside the records. A field that is absent there is looked for in each record
   * later.
   */
  readonly awaitsRecords?: boolean;
  /**
   * Compiles the value given to a component's prop. It is passed in because the expression compiler lies below the
   * attribute compiler.
   */
  readonly compileValue?: (parts: readonly Part[], context: MergeContext) => Evaluate;
  /** Compiles the content of a block helper as text. It is passed in for the same reason. */
  readonly compileText?: (parts: readonly Part[], context: MergeContext) => Evaluate<string>;
  /** The piece is being compiled as text for a block helper around it. */
  readonly inHelperText?: boolean;
}

/** Which absent fields count as empty, and not as errors. `omitted`: those that other rows of the table have. */
export type Tolerance = 'none' | 'omitted' | 'all';
