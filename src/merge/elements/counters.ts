/**
 * Compiles `<counter>`, which numbers clauses and the like on several levels. Counters count during the merge, and
 * remember what they gave each record, so that a step can be run again.
 */

import { FanfoldError } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import { inDigitsOf } from '../../model/locale.js';
import { spellNumber, type NumberStyle } from '../../model/numbering.js';
import { constantOf, type TemplateElement } from '../../template/syntax.js';
import { located } from '../expressions/index.js';
import type { Evaluate, MergeRun, Scope } from '../scope.js';

const LEVEL = /%(01|[1aAiI_])/g;

/** The state of one document's counters. Both maps are weak, so a record's entries are freed with it. */
interface Counts {
  /** By the record that they restart in, and then by name: the number of each level. */
  readonly levels: WeakMap<object, Map<string, number[]>>;
  /** By the record of each element: what it has printed. A step that is run again must not count again. */
  readonly given: WeakMap<object, Map<TemplateElement, Map<string, string>>>;
}

const countsOf = new WeakMap<MergeRun, Counts>();

function entry<Key, Value>(
  map: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  create: () => Value,
): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

const positionOf = ({ parent, index }: Scope): string => (parent ? `${positionOf(parent)}.${index}` : '');

/**
 * The record in which a counter restarts: that of the region named `within`, else that of the outermost group, else
 * the root.
 */
function homeOf(scope: Scope, within: string | undefined): Scope {
  let home = scope.root;
  for (let record = scope; record.parent; record = record.parent) {
    const { region, loose } = record.frame;
    if (within !== undefined && loose === looseName(within)) return record;
    if ((region as { form?: string } | undefined)?.form === 'group') home = record;
  }
  if (within === undefined) return home;
  throw new FanfoldError('invalid-attribute', `This counter stands in no region named "${within}".`);
}

function spell(format: string, levels: readonly number[], locale: string): string {
  let level = levels.length - (format.match(LEVEL)?.length ?? 0);
  return format.replace(LEVEL, (_, style: string) => {
    const number = levels[level++] ?? 1;
    if (style === '_') return '';
    return style === '01'
      ? inDigitsOf(locale, String(number).padStart(2, '0'))
      : spellNumber(number, style as NumberStyle, locale);
  });
}

/** The text of a `<counter>`. Counters are met in the order of the document, since regions are merged in turn. */
export function compileCounter(element: TemplateElement): Evaluate<string> {
  const [name = '', format = '%1', within] = ['name', 'format', 'within'].map((key) =>
    constantOf<string>(element, key),
  );
  const [level = 1, start = 1] = ['level', 'start'].map((key) => constantOf<number>(element, key));
  const count = (scope: Scope, { levels }: Counts): string => {
    const home = homeOf(scope, within);
    const byName = entry(levels, home.memory, () => new Map<string, number[]>());
    const numbers = entry(byName, `${positionOf(home)} ${name}`, (): number[] => []);
    while (numbers.length < level - 1) numbers.push(1);
    numbers.splice(level - 1, Infinity, (numbers[level - 1] ?? start - 1) + 1);
    return spell(format, numbers, scope.formats.locale);
  };
  return located((scope) => {
    const counts = entry(countsOf, scope.run, () => ({ levels: new WeakMap(), given: new WeakMap() }));
    const byElement = entry(counts.given, scope.supplies?.values ?? scope.memory, () => new Map());
    const byPosition = entry(byElement, element, () => new Map<string, string>());
    return entry(byPosition, positionOf(scope), () => count(scope, counts));
  }, element.location);
}

/** A counter's text without what its format has before the first level and after the last: "3.b" for "(3.b)". */
export function bareNumberOf(element: TemplateElement, text: string): string {
  const around = (constantOf<string>(element, 'format') ?? '%1').replaceAll('%_', '').split(LEVEL);
  return text.slice(around[0]!.length, text.length - around.at(-1)!.length);
}
