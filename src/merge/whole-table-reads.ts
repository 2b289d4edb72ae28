/**
 * Finds out what a template without regions reads: tables as a whole, in totals, charts and crosstabs, or the fields of
 * one record. Only the second is a reason to repeat it for each row.
 */

import { looseName } from '../base/names.js';
import { ROW_ATTRIBUTES } from '../model/vocabulary/summaries.js';
import { pathFromName } from '../template/parse/expression.js';
import {
  constantOf,
  type Expression,
  type Path,
  type Region,
  type TemplateElement,
  type TemplateNode,
  type TemplateTree,
} from '../template/syntax.js';
import { REDUCERS } from './expressions/aggregates.js';

const OF_THE_RUN = ['param', 'now', 'today'];

/** Walks a template. `level` counts the passes over a table that stand between an expression and the record. */
class ReadFinder {
  readonly tables: Path[] = [];
  readonly fields: Path[] = [];
  hasRegion = false;

  nodes(nodes: readonly TemplateNode[], level: number): void {
    for (const node of nodes) {
      if (node.kind === 'field') this.expression(node.expression, level);
      else if (node.kind === 'element') this.element(node);
      else if (node.kind === 'region') this.region(node, level);
      else if (node.kind === 'if') {
        this.expression(node.test, level);
        this.nodes([...node.children, ...(node.otherwise ?? [])], level);
      }
    }
  }

  private region({ hash, source, children }: Region<TemplateNode>, level: number): void {
    if (!hash || source.parts.length > 0 || source.depth > 0) return void (this.hasRegion ||= level === 0);
    // A partial with no context of its own reads the same record, apart from the names in its hash.
    const before = this.fields.length;
    this.nodes(children, level);
    this.fields.push(...this.fields.splice(before).filter(({ parts }) => !hash.has(parts[0] ?? '')));
    for (const value of hash.values()) this.expression(value, level);
  }

  private element(element: TemplateElement): void {
    const { name, attributes, style, children, location } = element;
    const ofRows = ROW_ATTRIBUTES.get(name);
    if (ofRows) this.table(pathFromName(constantOf(element, 'source')!, location), 0);
    for (const { name: key, parts } of [...attributes.values(), ...(style?.merged ?? [])])
      this.nodes(parts, ofRows?.includes(key) ? 1 : 0);
    this.nodes(children, 0);
  }

  private expression(expression: Expression, level: number): void {
    if (expression.kind === 'path') this.path(expression, level);
    if (expression.kind !== 'call') return;
    const { name, args, options, supply } = expression;
    const isTotal = Object.hasOwn(REDUCERS, name) && !supply;
    const [first, ...others] = args.map((arg) =>
      isTotal && arg.kind === 'literal' ? pathFromName(String(arg.value), arg.location) : arg,
    );
    if (isTotal && first?.kind === 'path') this.table(first, level);
    else if (first) this.expression(first, level);
    for (const other of [...others, ...options.values()]) this.expression(other, isTotal ? level + 1 : level);
  }

  private path(path: Path, level: number): void {
    const { parts, variable, prop, outside, depth } = path;
    if (prop) for (const given of prop.given.values()) this.nodes(given, 0);
    else if (parts.length > 1 && parts.at(-1) === 'length')
      this.table({ ...path, parts: parts.slice(0, -1) }, level);
    else if (variable ? !OF_THE_RUN.includes(parts[0]!) : outside !== undefined || depth >= level)
      this.fields.push(path);
  }

  private table(path: Path, level: number): void {
    const { parts, variable, depth } = path;
    if (variable && parts[0] === 'root')
      this.tables.push({ ...path, variable: false, parts: parts.slice(1) });
    else if (variable) this.path(path, level);
    // Inside another total, a name may be that of a list in its rows.
    else if (depth >= level) this.tables.push(path);
  }
}

/** The tables that the template reads as a whole. None if it may also read a record. */
export function tablesReadWhole({ document, sources }: TemplateTree): Path[] {
  const found = new ReadFinder();
  found.nodes([document], 0);
  const headOf = ({ parts }: Path): string => looseName(parts[0] ?? '');
  const names = new Set(found.tables.map(headOf));
  // `{{#if Sales}}` asks about the table.
  const readsField = found.fields.some((path) => path.parts.length !== 1 || !names.has(headOf(path)));
  const followsRecord = sources.some(
    ({ name, where, query }) => names.has(looseName(name)) && /%[^%']+%/.test(where ?? query ?? ''),
  );
  const isInRecord = found.tables.some(({ parts }) => parts.length !== 1);
  return found.hasRegion || readsField || followsRecord || isInRecord ? [] : found.tables;
}
