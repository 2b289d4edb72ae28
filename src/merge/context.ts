import type { Decimal } from '../base/decimal.js';
import type { FanfoldError } from '../base/diagnostics.js';
import type { Expression, Part, Path } from '../template/syntax.js';
import type { Absent } from './expressions/lookup.js';
import type { PathUses } from './expressions/path-uses.js';
import type { Evaluate } from './scope.js';

/** A user's helper. It gets text, `Decimal`s, `DateTime`s or what the data holds, then its `name=value` options. */
export type CustomHelper = (...args: never[]) => unknown;

/** What the expressions inside a region ask of it. */
export interface RegionNeeds {
  readonly form: 'group' | 'table' | 'each' | 'with';
  readonly outer: RegionNeeds | undefined;
  readonly runnings: { readonly term: Evaluate<Decimal | undefined>; readonly start: Evaluate<Decimal> }[];
  last: boolean;
}

/** One place where the template reads a table. */
export interface TableUse {
  readonly path: Path;
  readonly by: 'region' | 'aggregate' | 'chart' | 'length';
  readonly where: Expression | undefined;
  /** It stands inside a region. */
  readonly nested: boolean;
}

/** Watches a template that is being checked. Other templates are compiled without a trace of it. */
export interface Inspector {
  /** A fault that the merge goes on after, in the record that has this row. */
  fault(error: FanfoldError, row?: object): void;
  /** `#if` or `default` has looked for a field. */
  tested(path: Path, absent: Absent | undefined): void;
}

/** Where a piece of the template stands, while it is compiled. */
export interface Context {
  readonly helpers: Readonly<Record<string, CustomHelper>>;
  readonly uses: TableUse[];
  readonly region: RegionNeeds | undefined;
  /** The regions over the records that the document is about. The first one announces them. */
  readonly outermost: readonly object[];
  /** Receives the compiled form of that first region, where there are tables of contents, and the paths that are read. */
  readonly found: {
    primary?: object;
    readonly contents: Set<'document' | 'record'>;
    readonly paths?: PathUses;
  };
  /** The document claims PDF/A. */
  readonly isArchival?: boolean;
  /** No condition or filter stands between it and the document. */
  readonly unconditional: boolean;
  /** Inside a computed field: its name, which there means the column of that name. */
  readonly computing?: string | undefined;
  readonly inspector?: Inspector | undefined;
  /** With an inspector: a fault stops here. It does not inside an expression, where it would cause others. */
  readonly recovers?: boolean;
  /** In a setting of the file, where a field that is absent outside the records is looked for in them. */
  readonly awaitsRecords?: boolean;
  /** Compiles the attribute of a component, for the expression that reads it. */
  readonly compileValue?: (parts: readonly Part[], context: Context) => Evaluate;
}

/** Which absent fields count as empty, and not as errors. */
export type Tolerance = 'none' | 'omitted' | 'all';
