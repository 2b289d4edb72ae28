/** Collects the errors and warnings of a check, and groups those that have one cause. */

import { BoundedCache } from '../../base/cache.js';
import {
  describePlace,
  suggest,
  type Details,
  type FanfoldError,
  type Location,
  type RecordInfo,
  type Warning,
} from '../../base/diagnostics.js';
import type { MergeInspector } from '../../merge/context.js';
import { namesInScope, type AbsentField } from '../../merge/expressions/lookup.js';
import { labelOf } from '../../merge/expressions/paths.js';
import type { Path } from '../../template/syntax.js';

export type Severity = 'error' | 'warning';

/** One cause at one place in the template. */
export interface Problem {
  readonly severity: Severity;
  readonly code: string;
  /** The message of the first occurrence. */
  readonly message: string;
  readonly location: Location | undefined;
  readonly hint: string | undefined;
  /** How many records have this problem; 0 when it belongs to no record. */
  count: number;
  readonly examples: { readonly record: RecordInfo; readonly message: string }[];
}

type Found = Details & { readonly code: string; readonly message: string };

const MOST_EXAMPLES = 3;
const MOST_PROBLEMS = 1000;

/** A message without what differs from record to record: quoted values and measures. Names stay. */
function causeOf(code: string, message: string): string {
  if (code === 'missing-glyph') return '';
  if (/^(unknown|ambiguous)-field$|^unknown-table$|-message$/.test(code)) return message;
  return message.replace(/"(?:\\.|[^"\\])*"|\d[\d.,]*/g, '');
}

/** The problems found so far, grouped by cause. Memory is bounded, however many records there are. */
export class Findings implements MergeInspector {
  /** There were more than `MOST_PROBLEMS` causes, so some are missing. */
  overflowed = false;
  private readonly groups = new Map<string, { problem: Problem; rows: WeakSet<object> }>();
  /**
   * The records already counted for each problem. One can recur, since steps are run again and headers repeat on
   * each page.
   */
  private readonly counted = new BoundedCache<string, true>(20_000);
  /**
   * The fields that conditions test, by place and name: `found` once any record has had the field, and until then
   * the warning to give.
   */
  private readonly tests = new Map<string, Found | 'found'>();
  private readonly testKeys = new WeakMap<Path, string>();

  readonly reportError = (error: FanfoldError, row?: object): void => this.add('error', error, row);

  readonly warn = (warning: Warning): void => this.add('warning', warning);

  tested(path: Path, absent: AbsentField | undefined): void {
    let key = this.testKeys.get(path);
    if (!key) this.testKeys.set(path, (key = `${describePlace(path.location)} ${labelOf(path)}`));
    if (!absent) this.tests.set(key, 'found');
    else if (!this.tests.has(key)) {
      this.tests.set(key, {
        code: 'never-present',
        message: `No record has the field "${absent.name}", so this test always comes out the same.`,
        location: path.location,
        hint: suggest(absent.name, namesInScope(absent.scope, absent.own)),
      });
    }
  }

  /** Warns of tested fields that no record had. Call it after the last record. */
  concludeTests(): void {
    for (const test of this.tests.values()) if (test !== 'found') this.add('warning', test);
  }

  get hasErrors(): boolean {
    return this.problems().some(({ severity }) => severity === 'error');
  }

  /** Errors first, and each kind in the order of the template. */
  problems(): Problem[] {
    const place = ({ location }: Problem): [string, number, number] => [
      location?.file ?? '',
      location?.line ?? 0,
      location?.column ?? 0,
    ];
    return [...this.groups.values()]
      .map(({ problem }) => problem)
      .sort((one, other) => {
        const [a, b] = [place(one), place(other)];
        return (
          one.severity.localeCompare(other.severity) || a[0].localeCompare(b[0]) || a[1] - b[1] || a[2] - b[2]
        );
      });
  }

  private add(severity: Severity, found: Found, row?: object): void {
    const { code, message, location, hint, record } = found;
    const key = [severity, code, location && describePlace(location), causeOf(code, message)].join('\0');
    let group = this.groups.get(key);
    if (!group) {
      if ((this.overflowed ||= this.groups.size >= MOST_PROBLEMS)) return;
      const problem = { severity, code, message, location, hint, count: 0, examples: [] };
      this.groups.set(key, (group = { problem, rows: new WeakSet() }));
    }
    if (!record) return;
    // A row has no number while it is being filtered or sorted, so it is told from others by its identity.
    if (row && record.number === undefined) {
      if (group.rows.has(row)) return;
      group.rows.add(row);
    } else {
      const occurrence = key + JSON.stringify(record);
      if (this.counted.get(occurrence)) return;
      this.counted.set(occurrence, true);
    }
    if (++group.problem.count <= MOST_EXAMPLES) group.problem.examples.push({ record, message });
  }
}
