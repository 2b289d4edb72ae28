/** Warns when a key finds no row in a related table, as when an invoice names a customer who is not in the data. */

import { quote, type Location } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import { keyOf } from '../../data/keys.js';
import { identifies, isNamedAfter } from '../../data/relations/key-names.js';
import type { Relation } from '../../data/session-types.js';
import type { Columns } from '../../data/table.js';
import type { CompiledSource, Evaluate, Scope } from '../scope.js';

/** A request for the rows of a `<source>` that found none. */
export interface UnmatchedKey {
  readonly source: CompiledSource;
  readonly relation: Relation;
  /** The parent's values, in the order of the relation's references. */
  readonly values: readonly unknown[];
  readonly parent: Scope;
}

const namesOf = (source: CompiledSource | undefined): (string | undefined)[] => [
  source?.text,
  source?.declaration.from,
];
const isDeclaredKey = (column: string, source: CompiledSource | undefined): boolean =>
  (source?.declaration.key ?? '').split(',').some((field) => looseName(field) === looseName(column));
const isFirst = (column: string, columns: Columns): boolean =>
  looseName(columns.names()[0] ?? '') === looseName(column);

/**
 * Whether the parent points at one row of the source, as an invoice does at its customer. Otherwise the rows point
 * at the parent, as its lines do, and it is normal to have none. Judged by the declared keys and the names.
 */
export function isLookup({ source, relation, parent }: UnmatchedKey, columns: Columns): boolean {
  const parentNames = [parent.frame.text, ...namesOf(parent.frame.source)];
  return relation.keyColumns.some((column, index) => {
    const field = relation.references[index]!.at(-1)!;
    if (column === undefined || identifies(field, parentNames)) return false;
    if (isDeclaredKey(field, parent.frame.source) && !parent.frame.members) return false;
    if (isDeclaredKey(column, source) || identifies(column, namesOf(source))) return true;
    if (isNamedAfter(field, namesOf(source))) return true;
    return isFirst(column, columns) && !isFirst(field, parent.frame.columns);
  });
}

/** Warns that something was left blank for want of a row, unless the template is testing for that. */
export function warnOfUnmatchedKey(
  unmatched: UnmatchedKey,
  scope: Scope,
  hint: string,
  location?: Location,
): void {
  const { source, relation, values } = unmatched;
  if (scope.run.testDepth > 0) return;
  const keys = relation.references.flatMap((reference, index) => {
    const column = relation.keyColumns[index] ?? (source.declaration.query && reference.join('.'));
    return column ? [{ column, key: keyOf(values[index]) }] : [];
  });
  // An empty key says that there is nothing to look up.
  if (keys.length === 0 || keys.some(({ key }) => key === '')) return;
  const wanted = keys.map(({ column, key }) => `${column} ${quote(key)}`).join(' and ');
  scope.run.listener.warn({
    code: 'data',
    message: `"${source.text}" has no row with ${wanted}, so its fields are left blank.`,
    location: location ?? source.declaration.location,
    record: scope.describe(),
    hint: `Correct the key, or add the row. ${hint}`,
  });
}

/** Evaluates an expression of `#if` or `default`, in which a lookup may find nothing. */
export function asTest<T>(evaluate: Evaluate<T>): Evaluate<T> {
  return (scope) => {
    const { run } = scope;
    run.testDepth++;
    try {
      return evaluate(scope);
    } finally {
      run.testDepth--;
    }
  };
}
