/** Searches and filters the records, for the preview's record list. */

import { FanfoldError } from '../../base/diagnostics.js';
import { settle } from '../../base/pending.js';
import { AbsentField, BoundTable, findName, nameOf } from '../../merge/expressions/lookup.js';
import { compare, isEmpty, print } from '../../merge/expressions/values.js';
import type { Formats } from '../../merge/formats/index.js';
import type { Scope } from '../../merge/index.js';
import { pathFromName } from '../../template/parse/expression.js';
import type { ListedRecord, SearchRequest, SearchResult } from '../protocol.js';
import { entriesOf, shortened, valuesIn } from './fields.js';
import { PasswordMasks } from './password-masks.js';
import { PreviewProject, type EngineSettings } from './project.js';
import { choiceOf, recordsOf } from './records.js';

type Filter = NonNullable<SearchRequest['filter']>;

/** Case and accents do not count. */
const folded = (text: string): string =>
  (/^[ -~]*$/.test(text) ? text : text.normalize('NFD').replace(/\p{M}/gu, '')).trim().toLowerCase();

/** The values at a path, one for each row of the lists on the way. Throws a `Pending` while a list is being loaded. */
function valuesAt(record: Scope, [name, ...rest]: readonly string[]): unknown[] {
  if (rest.length === 0) return [findName(record, nameOf(name!), 'value', true)];
  const own = findName(record, nameOf(name!), 'table', true);
  const table = own instanceof BoundTable ? own : findName(record, nameOf(name!), 'table', false);
  if (!(table instanceof BoundTable)) return [undefined];
  const rows = table.peek();
  return rows.flatMap((row, index) => valuesAt(table.home.child(table.frame(), row, index, rows), rest));
}

/** Numbers and dates are ordered as a template orders them. */
function passes(found: unknown, { field, test, value: wanted }: Filter, formats: Formats): boolean {
  const value = found instanceof AbsentField ? undefined : found;
  if (test === 'empty') return isEmpty(value);
  const text = folded(print(value, field));
  if (test === 'contains') return text.includes(folded(wanted));
  if (test === 'is' || test === 'is-not') return (text === folded(wanted)) === (test === 'is');
  if (isEmpty(value)) return false;
  const order = compare(value, wanted.trim(), [field, 'The value'], formats);
  return test === 'above' ? order > 0 : order < 0;
}

/** The first records that have all the words and pass the filter. It reads no further than it has to. */
export async function search(
  settings: EngineSettings,
  { text, filter, count, drafts }: SearchRequest,
  signal: AbortSignal,
): Promise<SearchResult> {
  const project = await new PreviewProject(settings, drafts, signal).load();
  const words = folded(text).split(/\s+/).filter(Boolean);
  const number = /^#(\d+)$/.exec(text.trim())?.[1];
  const path = filter ? pathFromName(filter.field, { file: settings.file }).parts : [];

  const filtered = async (record: Scope): Promise<string[] | undefined> => {
    if (!filter) return [];
    const values = await settle(() => valuesAt(record, path)).catch((error: unknown) =>
      // A record whose field cannot be worked out has no value to test.
      error instanceof FanfoldError && error.code === 'invalid-value' ? [] : Promise.reject(error),
    );
    const index = values.findIndex((value) => passes(value, filter, record.formats));
    if (index < 0) return undefined;
    return filter.test === 'empty' || values[index] instanceof AbsentField ? [] : [print(values[index], '')];
  };

  return project.read(
    () => undefined,
    async (context) => {
      const records: ListedRecord[] = [];
      const masks = new PasswordMasks(context.merge);
      for await (const record of recordsOf(context)) {
        if (number !== undefined && record.index + 1 < Number(number)) continue;
        const passed = await filtered(record);
        if (!passed) continue;
        const entries = await entriesOf(record, { rows: words.length > 0 ? Infinity : 1, computed: false });
        const values = valuesIn(entries).map(({ value }) => value);
        const lower = values.map(folded);
        const hits = number ? [] : words.map((word) => lower.findIndex((value) => value.includes(word)));
        if (hits.includes(-1)) continue;
        if (records.length === count) return { records, more: true };
        const choice = choiceOf(record);
        const telling = new Set([...passed, ...hits.map((hit) => values[hit]!), ...values.slice(0, 8)]);
        const mask = await masks.maskFor(record);
        const detail = [...telling]
          .filter((value) => value !== '' && value !== choice.key && mask(value) === value)
          .join(' · ');
        records.push({ ...choice, detail: shortened(detail, 120) });
      }
      return { records, more: false };
    },
  );
}
