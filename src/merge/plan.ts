/**
 * Decides how a template reads data that is one table: its outermost region, or else its totals and charts, take
 * the table, whatever name they use (`alias`), or the whole template repeats for each row (`repeatFor`). Nothing else
 * in the merge is bound by a guess.
 */

import { FanfoldError } from '../base/diagnostics.js';
import { looseName } from '../base/names.js';
import { settle } from '../base/pending.js';
import type { DataSession, SingleTablePlan } from '../data/session-types.js';
import type { Row } from '../data/table.js';
import type { Path, TemplateTree } from '../template/syntax.js';
import { blocksOverTable } from './blocks-over-table.js';
import type { MergeContext } from './context.js';
import { labelOf } from './expressions/paths.js';
import { isNested } from './expressions/values.js';
import { outermostRegions } from './program.js';
import { tablesReadWhole } from './whole-table-reads.js';

/** The name under which a template that repeats whole reads data that has no name. */
const UNNAMED = 'data';

/** What the caller, or the code of a JSX template outside its regions, reads. The tree does not show it. */
interface ReadByCode {
  /** These count as its regions if it has none. */
  readonly tables: readonly Path[];
  readonly record: boolean;
}

export async function planFor(
  tree: TemplateTree,
  session: DataSession,
  code: ReadByCode,
  helpers?: MergeContext['helpers'],
): Promise<SingleTablePlan> {
  if (session.plan) return session.plan;
  // Declared first, so that their settings apply to the first look at the data.
  for (const source of tree.sources) session.relation(source);
  if (!session.single) return {};
  const own = session.single.name;
  const repeated = outermostRegions(tree.document.children);
  const headOf = ({ source }: { source: Path }): string =>
    source.parts[source.variable && source.parts[0] === 'root' ? 1 : 0] ?? '';
  const table = await settle(() => session.table(undefined));
  const rows = await session.peek(table);
  if (repeated.length === 0)
    repeated.push(...blocksOverTable(tree.document.children, helpers, table.columns));
  const regions =
    repeated.length > 0 ? repeated : code.tables.map((source) => ({ source, location: source.location }));
  const sourceOf = (name: string): TemplateTree['sources'][number] | undefined =>
    tree.sources.find((source) => looseName(source.name) === looseName(name));
  const nestedIn = (name: string): boolean =>
    table.columns
      .match(name)
      .some(
        (column) =>
          rows.some((row: Row) => isNested(row[column])) || rows.every((row) => row[column] == null),
      );
  const isList = (name: string): boolean => nestedIn(sourceOf(name)?.from ?? name);
  const byName = (name: string): boolean =>
    looseName(name) === looseName(own ?? '') || (sourceOf(name) !== undefined && !isList(name));

  if (regions.some((region) => byName(headOf(region)))) return {};
  if (regions.length === 0 && !code.record) {
    // A template that only totals or charts the table is one document.
    const whole = tablesReadWhole(tree).map((source) => headOf({ source }));
    const [name] = whole;
    const computed = tree.sources.flatMap((source) => [...source.computed.keys()].map(looseName));
    const isField = (each: string): boolean =>
      table.columns.match(sourceOf(each)?.from ?? each).length > 0 || computed.includes(looseName(each));
    if (name !== undefined && !whole.some(isField)) {
      if (whole.every(byName)) return {};
      if (new Set(whole.map(looseName)).size === 1) {
        table.columns.noteInherited(name);
        return { alias: name };
      }
    }
  }
  if (regions.length === 0 || regions.some((region) => isList(headOf(region)))) {
    const declared = tree.sources.find((source) => !source.where && !source.query && !isList(source.name));
    return declared ? { repeatFor: declared.name } : { repeatFor: own ?? UNNAMED, alias: own ?? UNNAMED };
  }
  const names = [...new Set(regions.map((region) => looseName(headOf(region))))];
  if (names.length === 1 || rows.length === 0) {
    // If a later record has a list of this name, the guess was wrong. This lets the data report that.
    table.columns.noteInherited(headOf(regions[0]!));
    return { alias: headOf(regions[0]!) };
  }
  const written = [...new Set(regions.map((region) => labelOf(region.source)))];
  throw new FanfoldError(
    'unknown-table',
    `The data is one table, but the template repeats ${written.join(' and ')}.`,
    {
      location: regions[1]!.location,
      hint: `Name each table, as in --data ${written[0]}=FILE.`,
    },
  );
}
