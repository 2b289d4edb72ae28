/** Lists a record's fields with their values as text, for the field list, the inspector and the search. */

import { FanfoldError } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import { settle } from '../../base/pending.js';
import { ITEM_FIELD } from '../../data/index.js';
import { AbsentField, BoundTable, findName, nameOf } from '../../merge/expressions/lookup.js';
import { isNested, print } from '../../merge/expressions/values.js';
import type { Scope } from '../../merge/index.js';
import type { Field } from '../protocol.js';
import type { Mask, PasswordMasks } from './password-masks.js';

/** Records from code may refer to each other in circles. */
const MAX_DEPTH = 4;
const PLAIN_NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;

export interface Extent {
  /** How many rows of each list to go into. */
  readonly rows: number;
  readonly computed: boolean;
}

/** A field with the rows of its list, where it is one. */
export interface FieldEntry extends Field {
  readonly rows?: readonly (readonly FieldEntry[])[];
}

function textOf(value: unknown, name: string): string {
  if (value == null || value instanceof AbsentField) return '';
  if (ArrayBuffer.isView(value)) return `(${value.byteLength} bytes)`;
  return print(value, name);
}

/**
 * The names of the tables related to this record: sources whose condition refers to it alone. For the root, the
 * top-level tables.
 */
function relationsOf({ frame, run, parent }: Scope): string[] {
  const { sources, session } = run.binding;
  if (!parent) {
    const roots = sources.filter(({ declaration }) => !declaration.where?.includes('%'));
    return session.isDocument ? [...session.tableNames] : roots.map(({ text }) => text);
  }
  return sources
    .filter(({ declaration: { where = '' }, loose }) => {
      const owners = [...where.matchAll(/%([^%.]+)\./g)].map(([, owner]) => looseName(owner!));
      return loose !== frame.loose && owners.length > 0 && owners.every((owner) => owner === frame.loose);
    })
    .map(({ text }) => text);
}

async function tableEntries(
  bound: BoundTable,
  name: string,
  extent: Extent,
  depth: number,
): Promise<FieldEntry[]> {
  const first = await settle(() => bound.peek());
  const frame = bound.frame();
  const rows: FieldEntry[][] = [];
  for (const [index, row] of first.slice(0, depth < MAX_DEPTH ? extent.rows : 0).entries())
    rows.push(await entriesOf(bound.home.child(frame, row, index, first), extent, depth + 1));
  // A relation that gives one row is most often read as an object is, as in Customer.Name.
  const isObject = bound.single || (bound.source?.declaration.where !== undefined && first.length === 1);
  if (isObject) return (rows[0] ?? []).map((entry) => ({ ...entry, name: `${name}.${entry.name}` }));
  const value = `${first.length}${bound.table.rows ? '' : '+'} row${first.length === 1 ? '' : 's'}`;
  return [{ name, value, kind: 'list', rows }];
}

/** All that a template can read from a record: its columns, computed fields, objects, lists and relations. */
export async function entriesOf(record: Scope, extent: Extent, depth = 0): Promise<FieldEntry[]> {
  const { row, frame } = record;
  const computed = frame.source?.computed.map(({ text }) => text) ?? [];
  const related = relationsOf(record);
  const columns = [...new Set([...Object.keys(row), ...frame.columns.names()])];
  const entries: FieldEntry[] = [];
  for (const column of new Set([...columns, ...(extent.computed ? computed : []), ...related])) {
    const name = column === ITEM_FIELD || PLAIN_NAME.test(column) ? column : `[${column}]`;
    const kind = extent.computed && computed.includes(column) ? 'computed' : 'value';
    const own = Object.hasOwn(row, column) ? row[column] : undefined;
    const isRelation = related.includes(column) && own === undefined;
    try {
      const isPlain = kind === 'value' && !isRelation && !isNested(own);
      const want = kind === 'computed' ? 'value' : 'table';
      const value = isPlain ? own : await settle(() => findName(record, nameOf(column), want, !isRelation));
      if (value instanceof BoundTable) entries.push(...(await tableEntries(value, name, extent, depth)));
      else entries.push({ name, value: textOf(value, name), kind });
    } catch (error) {
      if (!(error instanceof FanfoldError)) throw error;
      entries.push({ name, value: `(${error.message})`, kind: 'computed' });
    }
  }
  return entries;
}

const SHOWN_LENGTH = 300;

export const shortened = (text: string, length = SHOWN_LENGTH): string =>
  text.length > length ? `${text.slice(0, length - 1)}…` : text;

function shown({ rows, value, ...entry }: FieldEntry, mask: Mask): Field {
  const fields = rows && (rows[0] ?? []).map((field) => shown(field, mask));
  return { ...entry, value: shortened(mask(value)), ...(fields && { fields }) };
}

/** A record's fields as the page lists them. */
export async function fieldsOfRecord(record: Scope, masks: PasswordMasks): Promise<Field[]> {
  const mask = await masks.maskFor(record);
  return (await entriesOf(record, { rows: 1, computed: true })).map((entry) => shown(entry, mask));
}

/** The plain values among `entries` and in their lists, by names such as `Line.Sku`. */
export function valuesIn(entries: readonly FieldEntry[], prefix = ''): { name: string; value: string }[] {
  return entries.flatMap(({ name, value, rows }) =>
    rows ? rows.flatMap((row) => valuesIn(row, `${prefix}${name}.`)) : { name: prefix + name, value },
  );
}
