/** Works out from a template alone which fields it reads, how they nest, and what it uses each for. */

import { Decimal } from '../../base/decimal.js';
import { looseName } from '../../base/names.js';
import { REDUCERS } from '../../merge/expressions/aggregates.js';
import type { HelperOptions } from '../../merge/expressions/handlebars-helpers.js';
import { splitFieldNames } from '../../merge/regions/selection.js';
import { ROW_ATTRIBUTES } from '../../model/vocabulary/summaries.js';
import { termsOf } from '../../template/compile/row-attributes.js';
import { isFileSetting } from '../../template/compile/sections.js';
import { pathFromName } from '../../template/parse/expression.js';
import {
  argumentsOf,
  flattenControls,
  type Call,
  type Expression,
  type Field,
  type Part,
  type Path,
  type Region,
  type TemplateDataSource,
  type TemplateElement,
  type TemplateNode,
  type TemplateTree,
} from '../../template/syntax.js';

/** What a template does with a value. */
export type Usage = 'text' | 'number' | 'whole' | 'date' | 'image' | 'any';

/** A value, object or table as the template reads it. */
export class FieldShape {
  /** Keyed by `looseName`, so that different spellings of one name are one field. */
  readonly fields = new Map<string, FieldShape>();
  readonly usages = new Set<Usage>();
  /** The template repeats or totals this field. */
  list = false;
  /** The template allows for its absence. */
  optional = false;
  /** The template reads it with `{{#name}}`, which takes a list, an object, text or a truth value. */
  anyKind = false;

  constructor(readonly name: string) {}

  field(name: string): FieldShape {
    const key = looseName(name);
    if (!this.fields.has(key)) this.fields.set(key, new FieldShape(name));
    return this.fields.get(key)!;
  }
}

/** A record that is in scope at some point of the template, linked to the records around it. */
interface RecordLevel {
  readonly shape: FieldShape;
  /** The names that stand for the record itself: its region's and its alias. */
  readonly names: readonly string[];
  readonly source: TemplateDataSource | undefined;
  readonly outer: RecordLevel | undefined;
  /** The record is a row of a total or a chart, and not of a region. */
  readonly passing?: boolean;
  /** The name that the region gives to the record's index. */
  readonly index?: string | undefined;
  /** The names of a partial's hash or a helper's block parameters, which are not data. */
  readonly locals?: readonly string[];
  /** A block helper chooses the record, so the fields read in it may not be the data's. */
  readonly guessed?: boolean;
}

const NUMERIC = ['number', 'percent', 'currency', 'words', 'round', 'floor', 'ceil', 'abs'];
const ARITHMETIC = ['add', 'sub', 'mul', 'div', 'mod'];
const TEXTUAL = [
  'like',
  'concat',
  'upper',
  'lower',
  'substring',
  'replace',
  'trim',
  'pad',
  'chunk',
  'mask',
  'split',
];
const ORDERINGS = ['lt', 'le', 'gt', 'ge'];
const IMAGE_SOURCES = ['src', 'href'];

/**
 * The fields that a template reads. One that stands in a region counts as that region's, although
 * a record around it may supply it, since only data can tell.
 */
export function fieldsOf(
  tree: TemplateTree,
  { handlebarsHelpers = {} }: HelperOptions = {},
): { data: FieldShape; params: FieldShape } {
  const reader = new FieldReader(tree.sources, Object.keys(handlebarsHelpers));
  const { document } = tree;
  const content = document.children.filter((node) => !isFileSetting(node));
  reader.nodes(content, reader.root);
  // The title, the formats and the passwords may use the fields of the outermost record.
  const [first] = content;
  const record = first?.kind === 'region' ? reader.inside(first, reader.root) : reader.root;
  reader.attributes(document, record);
  reader.nodes(document.children.filter(isFileSetting), record);
  return { data: reader.root.shape, params: reader.params };
}

/** Walks a template, and adds each field that it meets to the shape of the record in scope. */
class FieldReader {
  readonly root: RecordLevel = { shape: new FieldShape(''), names: [], source: undefined, outer: undefined };
  readonly params = new FieldShape('');
  private readonly entered = new Set<TemplateDataSource>();

  constructor(
    private readonly sources: readonly TemplateDataSource[],
    private readonly handlebarsHelpers: readonly string[],
  ) {}

  private isHelper({ callable, parts }: Path): boolean {
    return callable === true && this.handlebarsHelpers.includes(parts[0]!);
  }

  nodes(nodes: readonly (TemplateNode | Part)[], level: RecordLevel, usage: Usage = 'text'): void {
    for (const node of nodes) {
      if (node.kind === 'field') this.expression(node.expression, level, usage);
      else if (node.kind === 'element') {
        this.attributes(node, level);
        this.nodes(node.children, level);
      } else if (node.kind !== 'text') {
        if (node.kind === 'if') this.expression(node.test, level, 'any', true);
        this.nodes(node.children, node.kind === 'if' ? level : this.inside(node, level));
        this.nodes(node.otherwise ?? [], level);
      }
    }
  }

  attributes({ name, attributes, style }: TemplateElement, level: RecordLevel): void {
    const source = ROW_ATTRIBUTES.has(name) ? attributes.get('source')! : undefined;
    const rows =
      source && this.rowsOf(pathFromName(source.constant!.value as string, source.location), level);
    for (const { parts } of style?.merged ?? []) this.nodes(parts, level);
    for (const [key, attribute] of attributes) {
      const { parts } = attribute;
      const isSummed = !/count|min|max/.test(String(attributes.get('aggregate')?.constant?.value));
      const isNumber =
        (key === 'value' && (name === 'tally' || (rows && isSummed))) ||
        (key === 'start' && name === 'total');
      const usage = isNumber ? 'number' : name === 'image' && IMAGE_SOURCES.includes(key) ? 'image' : 'text';
      if (key === 'implied') this.expression((parts[0] as Field).expression, level, usage, true);
      else if (!rows || !ROW_ATTRIBUTES.get(name)!.includes(key))
        this.nodes(parts, level, parts.length === 1 ? usage : 'text');
      else this.nodes(termsOf(attribute).flat(), rows, key === 'where' ? 'any' : usage);
    }
  }

  /** Notes what a region's options read, and gives the scope of its content. */
  inside(region: Region<TemplateNode | Part>, outer: RecordLevel): RecordLevel {
    const { form, source, options, aliases, otherwise, value, block, hash, children } = region;
    for (const argument of argumentsOf(region)) this.expression(argument, outer, hash ? 'text' : 'any');
    // Most block helpers keep the record.
    if (block && (argumentsOf(region).length > 0 || this.isHelper(source)))
      return { ...outer, locals: aliases, outer, guessed: true };
    // A block that reads nothing is a test.
    if (block && flattenControls(children as TemplateNode[]).every(({ kind }) => kind === 'text')) {
      this.expression(source, outer, 'any', true);
      return { ...outer, outer };
    }
    const found = value || this.isHelper(source) ? noData() : this.find(source, outer, true);
    const level = {
      ...found,
      names: [...found.names, ...aliases.slice(0, 1).map(looseName)],
      index: aliases[1],
      locals: [...(hash?.keys() ?? [])],
      outer,
    };
    level.shape.list ||= form !== 'with' && (source.parts.length > 0 || form === 'each');
    level.shape.anyKind ||= block !== undefined;
    const isRow = /^\d+$/.test(source.parts.at(-1) ?? '');
    level.shape.optional ||=
      (form === 'with' && !isRow && !hash) || (form === 'each' && (otherwise ?? block) !== undefined);
    for (const [name, value] of options) {
      if (name === 'separator') this.expression(value, outer, 'text');
      else if (name === 'batch') continue;
      else if (name === 'where') this.expression(value, level, 'any');
      else this.named(value, level, 'text');
    }
    return level;
  }

  private rowsOf(path: Path, outer: RecordLevel): RecordLevel {
    const found = this.find(path, outer, true);
    found.shape.list = true;
    return { ...found, outer, passing: true };
  }

  /** Fields named in text, as in `sort="Date desc, Sku"`, or an expression in its place. */
  private named(expression: Expression, level: RecordLevel, usage: Usage): void {
    if (expression.kind !== 'literal') return this.expression(expression, level, usage);
    for (const name of splitFieldNames(expression))
      this.expression(pathFromName(name.replace(/\s(asc|desc)\s*$/i, ''), expression.location), level, usage);
  }

  private expression(expression: Expression, level: RecordLevel, usage: Usage, optional = false): void {
    if (expression.kind === 'call') this.call(expression, level, usage, optional);
    if (expression.kind !== 'path' || this.isHelper(expression)) return;
    // A test of `Lines.length` asks whether a list has rows.
    if (usage === 'any' && expression.parts.length > 1 && expression.parts.at(-1) === 'length')
      return void this.rowsOf({ ...expression, parts: expression.parts.slice(0, -1) }, level);
    const { shape } = this.find(expression, level, false, optional || expression.quoted || level.guessed);
    shape.usages.add(usage);
  }

  private call({ name, args, options }: Call, level: RecordLevel, usage: Usage, optional: boolean): void {
    const [first, second] = args;
    const asPath = (arg: Expression): Expression =>
      arg.kind === 'literal' && typeof arg.value === 'string' ? pathFromName(arg.value, arg.location) : arg;
    const table = first && Object.hasOwn(REDUCERS, name) ? asPath(first) : undefined;
    const inner = table?.kind === 'path' ? this.rowsOf(table, level) : level;
    for (const [option, value] of options)
      this.expression(value, inner, option === 'start' ? 'number' : 'any');
    if (table)
      return (
        second && this.expression(asPath(second), inner, name === 'sum' || name === 'avg' ? 'number' : 'text')
      );
    if (name === 'running' && first) return this.expression(asPath(first), level, 'number');
    if (name === 'wordFormat' && first)
      return this.expression(
        first,
        level,
        options.has('date') ? 'date' : options.has('number') ? 'number' : 'text',
        optional,
      );
    const ordersNumbers =
      ORDERINGS.includes(name) && args.some((arg) => arg.kind === 'literal' && arg.value instanceof Decimal);
    args.forEach((arg, index) => {
      if (name === 'default') this.expression(arg, level, usage, optional || index + 1 < args.length);
      else this.expression(arg, level, ordersNumbers ? 'number' : usageIn(name, index), optional);
    });
  }

  /**
   * Follows a path, and adds the fields on the way. What is not data, such as a computed field or an index, gets a
   * throwaway shape.
   */
  private find(path: Path, start: RecordLevel, isTable: boolean, optional = false): RecordLevel {
    const nowhere = noData();
    let level = start;
    for (let left = path.outside ?? -1; left >= 0 && level.outer && (level.passing || left-- > 0);)
      level = level.outer;
    let { parts } = path;
    if (path.prop) for (const given of path.prop.given.values()) this.nodes(given, level, 'any');
    if (path.variable && parts[0] !== 'root' && parts[0] !== 'param') return nowhere;
    if (path.variable) {
      level = parts[0] === 'root' ? this.root : { ...nowhere, shape: this.params };
      parts = parts.slice(1);
    } else for (let step = 0; step < path.depth; step++) level = level.outer ?? level;

    let found = level;
    for (const [index, part] of parts.entries()) {
      const loose = looseName(part);
      const holdsMore = isTable || index + 1 < parts.length;
      const searched = index === 0 && !path.own ? around(level) : [found];
      const same = searched.find(
        ({ names }) => index === 0 && names.includes(loose) && (holdsMore || names.at(1) === loose),
      );
      const source = holdsMore ? this.sources.find(({ name }) => looseName(name) === loose) : undefined;
      const isComputed = searched.some(
        (record) =>
          record.index === part ||
          record.locals?.includes(part) ||
          [...(record.source?.computed.keys() ?? [])].some((name) => looseName(name) === loose),
      );
      if (same) found = same;
      else if (source) found = this.declared(source, found);
      else if (isComputed) return nowhere;
      else if (index > 0 && /^\d+$/.test(part)) found.shape.list = true;
      else {
        found = { shape: found.shape.field(part), names: [loose], source: undefined, outer: found };
        found.shape.optional ||= optional && index + 1 === parts.length;
      }
    }
    return found;
  }

  /**
   * Enters a declared source. One with a condition or a query is a top-level table, and any other may be a list
   * inside the records.
   */
  private declared(source: TemplateDataSource, outer: RecordLevel): RecordLevel {
    const { name, from = name, where, query, key, computed, location } = source;
    const home = where === undefined && query === undefined ? outer : this.root;
    // What a query gives is not for the user to supply.
    const shape = query === undefined ? home.shape.field(from) : new FieldShape(name);
    const level: RecordLevel = { shape, names: [looseName(name)], source, outer };
    shape.list = true;
    if (this.entered.has(source)) return level;
    this.entered.add(source);
    if (key) this.named({ kind: 'literal', value: key, location }, level, 'text');
    for (const comparison of where?.split(/\s+and\s+/i) ?? []) {
      const column = /^\s*(?:\[([^\]]+)\]|([\p{L}_][^=<>!%]*?))\s*[=<>!]/u.exec(comparison);
      if (column) shape.field(column[1] ?? column[2]!).usages.add('text');
      for (const [, reference] of comparison.matchAll(/%([^%]+)%/g))
        this.expression(pathFromName(reference!, location), outer, 'text');
    }
    for (const [field, parts] of computed) {
      // Inside a computed field, its own name means the column.
      const others = new Map([...computed].filter(([other]) => other !== field));
      this.nodes(parts, { ...level, source: { ...source, computed: others } }, 'any');
    }
    return level;
  }
}

/** A record whose fields do not come from the data. */
const noData = (): RecordLevel => ({
  shape: new FieldShape(''),
  names: [],
  source: undefined,
  outer: undefined,
});

const around = (level: RecordLevel): RecordLevel[] => [level, ...(level.outer ? around(level.outer) : [])];

function usageIn(helper: string, index: number): Usage {
  if (ARITHMETIC.includes(helper) || (NUMERIC.includes(helper) && index === 0)) return 'number';
  if (helper === 'addDays' || helper === 'addMonths') return index === 0 ? 'date' : 'whole';
  if ((helper === 'substring' && index > 0) || (/^(pad|chunk|mask)$/.test(helper) && index === 1))
    return 'whole';
  if (helper === 'daysBetween' || helper === 'endOfMonth' || (helper === 'date' && index === 0))
    return 'date';
  return [...NUMERIC, 'date', ...TEXTUAL].includes(helper) ? 'text' : 'any';
}
