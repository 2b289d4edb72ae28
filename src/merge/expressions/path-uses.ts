/**
 * Records which fields a template reads and tests. That shows when it reads none of its data, and when it has
 * provided for a missing record.
 */

import { looseName } from '../../base/names.js';
import { settle } from '../../base/pending.js';
import type { DataSession } from '../../data/session-types.js';
import { ITEM_FIELD } from '../../data/table.js';
import type { Path } from '../../template/syntax.js';

const keyOf = (parts: readonly string[]): string => parts.map(looseName).join('.');

/** The paths that a template's expressions use, filled in while it is compiled. */
export class PathUses {
  /** The names that may be absent without an error, as in `#if` and `default`. */
  private readonly optional = new Set<string>();
  private readonly required = new Set<string>();
  private readonly tested = new Set<string>();

  /** `implied` is the table that a template without regions repeats for, which its author did not write. */
  constructor(private readonly implied: Path) {}

  noteRead(path: Path, isOptional: boolean): void {
    const { parts, variable } = path;
    const [head = ITEM_FIELD, next = ITEM_FIELD] = parts;
    if (path === this.implied || path.prop) return;
    if (variable && ['param', 'now', 'today'].includes(head)) return;
    // A position such as `@number` is always there to read.
    const name = variable && head === 'root' ? next : variable ? ITEM_FIELD : head;
    (isOptional ? this.optional : this.required).add(name);
    if (!variable && parts.length > 1) this.optional.add(parts.join('.'));
  }

  /** Notes that code may read any field. */
  noteUnknownRead(): void {
    this.optional.add(ITEM_FIELD);
  }

  noteTest({ parts }: Path): void {
    this.tested.add(keyOf(parts));
  }

  /** Whether the template asks somewhere if this field, or the record that holds it, exists. */
  isTested({ parts }: Path): boolean {
    return parts.some((_, index) => this.tested.has(keyOf(parts.slice(0, index + 1))));
  }

  /**
   * The names in the data, if the template reads none of them and would not fail for it.
   * `declared` are the names of the template's sources.
   */
  async unreadNames(
    session: DataSession,
    declared: readonly string[],
    allOptional: boolean,
  ): Promise<string[]> {
    if (this.required.size > 0 && !allOptional) return [];
    const single = session.single && (await settle(() => session.table(undefined)));
    const names = single ? single.columns.names() : [...session.fieldColumns.names(), ...session.tableNames];
    const known = new Set([ITEM_FIELD, ...names, ...declared, ...session.tableNames].map(looseName));
    return [...this.optional, ...this.required].some((name) => known.has(looseName(name)))
      ? []
      : [...new Set(names)];
  }
}
