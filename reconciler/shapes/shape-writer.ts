/**
 * Writes a shape (the tokens of rendered JSX, with holes for its values) as the nodes that XML is read into, so that
 * the template compiler and the merge serve both.
 */

import { FanfoldError, locate, type Location } from '../../src/base/diagnostics.js';
import { print } from '../../src/merge/expressions/values.js';
import type { Evaluate, Scope } from '../../src/merge/scope.js';
import { isNumberOrDateType } from '../../src/model/vocabulary/e-invoice.js';
import { pathFromName } from '../../src/template/parse/expression.js';
import type {
  Call,
  Expression,
  Field,
  LateChildren,
  Part,
  Path,
  Text,
  WrittenAttribute,
  WrittenElement,
  WrittenNode,
} from '../../src/template/syntax.js';
import { ColumnFinder, needsColumn } from '../data/column-finder.js';
import type { RenderedElement } from '../tree.js';
import { componentName, ElementKind, FIELD, GROUP_REGION, Prop, type Tag } from '../vocabulary.js';
import { END, HOLE, RUN, slotInside, SPACE, type Slot } from './shape.js';
import type { TallyNames } from './tallies.js';

export interface RegionBody {
  readonly item: Evaluate<RenderedElement>;
  /** `children`, or `empty`. */
  readonly prop: string;
  readonly running: readonly string[];
  readonly name: string;
}

/** What the holes of a shape are filled with. */
export interface Filling {
  readonly tallies: TallyNames;
  value(index: number): Evaluate;
  /** Calls a function that was given as a prop, with the record in scope. */
  call(work: unknown, scope: Scope, site: { name: string; location: Location; computing?: string }): unknown;
  run(items: Evaluate<readonly RenderedElement[]>, slot: Slot, location: Location): LateChildren['compile'];
  region(region: RegionBody, slot: Slot, location: Location): LateChildren['compile'];
}

const NAMED_FORMATS = ['number', 'currency', 'percent', 'words', 'date'];
export const FILE_PROPERTIES = ['title', 'author', 'subject', 'keywords'];
const NO_OPTIONS = new Map<string, Expression>();
/** For each slot, an element that may stand in it. It is the placeholder for content that is not yet rendered. */
const PLACEHOLDERS = {
  document: 'section',
  block: 'box',
  inline: 'span',
  table: 'row',
  row: 'cell',
  list: 'item',
  shape: 'g',
  lettering: 'tspan',
  input: 'option',
  invoice: 'charge',
  'invoice-line': 'charge',
};

export const literal = (value: string | boolean, location: Location): Expression => ({
  kind: 'literal',
  value,
  location,
});

export function callOf(
  name: string,
  args: readonly Expression[],
  location: Location,
  supply?: Evaluate,
): Call {
  return { kind: 'call', name, args, options: NO_OPTIONS, location, ...(supply && { supply }) };
}

export function pathOf(name: string, location: Location): Path {
  return { ...pathFromName(name.replace(/^@/, ''), location), variable: name.startsWith('@') };
}

export function suppliedField(name: string, supply: Evaluate, location: Location): Field {
  return { kind: 'field', expression: callOf(name, [], location, supply), location };
}

const textOf = (text: string, location: Location): Text => ({ kind: 'text', text, soft: false, location });

/**
 * A node for content that is rendered during the merge. It is an always-true `if` around a placeholder, so that the
 * template compiler accepts it in `slot`.
 */
export function lateNode(
  compile: LateChildren['compile'],
  slot: Exclude<Slot, 'other'>,
  location: Location,
): WrittenNode {
  const element = (
    name: string,
    attributes: WrittenAttribute[],
    children: WrittenNode[],
  ): WrittenElement => ({
    kind: 'element',
    name,
    attributes,
    children,
    location,
  });
  const unknown = [suppliedField('', () => '', location)];
  // A tally of unknown name keeps the compiler from refusing totals whose tallies are not yet rendered.
  const tally = element(
    'tally',
    ['name', 'value'].map((name) => ({ name, parts: unknown, location })),
    [],
  );
  const example = element(
    PLACEHOLDERS[slot],
    [],
    /^(shape|lettering|invoice|input)/.test(slot) ? [] : [tally],
  );
  const late: LateChildren = { compile, prepare: () => [] };
  const test = literal(true, location);
  return { kind: 'if', test, negated: false, children: [example], otherwise: undefined, location, late };
}

/** Reads a shape's tokens in order, and makes template nodes of them. */
export class ShapeWriter {
  private position = 0;
  private holes = 0;

  constructor(
    private readonly tokens: readonly unknown[],
    private readonly filling: Filling,
  ) {}

  nodes(slot: Slot, around: Location): WrittenNode[] {
    const nodes: WrittenNode[] = [];
    while (this.position < this.tokens.length) {
      const token = this.next();
      if (token === END) break;
      if (token === SPACE) nodes.push(textOf(' ', around));
      else if (token === HOLE) nodes.push(suppliedField('The text', this.hole(), around));
      else if (token === RUN)
        nodes.push(lateNode(this.filling.run(this.hole(), slot, around), slot as 'block', around));
      else {
        const location = (this.next() as Location | undefined) ?? around;
        if (token instanceof ElementKind) nodes.push(this.element(token, slot, location));
        else nodes.push(token === FIELD ? this.field(location) : this.region(token as Tag, slot, location));
      }
    }
    return nodes;
  }

  private next(): unknown {
    return this.tokens[this.position++];
  }

  private hole<T>(): Evaluate<T> {
    return this.filling.value(this.holes++) as Evaluate<T>;
  }

  private element(kind: ElementKind, slot: Slot, location: Location): WrittenElement {
    const attributes: WrittenAttribute[] = [];
    const named: { name?: string } = {};
    while (this.tokens[this.position] instanceof Prop) {
      const [prop, token] = [this.next() as Prop, this.next()];
      if (kind.name === 'computed' && prop.name === 'name') named.name = String(token);
      if ((kind.name === 'tally' && prop.name === 'name') || (kind.name === 'total' && prop.name === 'of'))
        this.filling.tallies.note(kind.name, token === HOLE ? undefined : String(token), location);
      const part =
        token === HOLE ? this.merged(kind, prop, named, location) : constant(prop, token, location);
      attributes.push({ name: prop.attribute, parts: [part], location });
    }
    const children = this.nodes(slotInside(kind, slot), location);
    return { kind: 'element', name: kind.name, attributes, children, location };
  }

  /** The field for a prop whose value is a hole. A value that is a function is called with the record. */
  private merged(
    kind: ElementKind,
    { name, spec }: Prop,
    computed: { name?: string },
    location: Location,
  ): Part {
    const valueIn = this.hole();
    const ofFile = kind.name === 'document' && FILE_PROPERTIES.includes(name);
    const isNumber = kind.name === 'tally' || kind.name === 'total' || isNumberOrDateType(spec.type);
    const supply: Evaluate = (scope) => {
      const value = valueIn(scope);
      if (typeof value !== 'function')
        return isNumber && needsColumn(value) ? new ColumnFinder(scope).find(value) : value;
      const record = ofFile && !scope.parent ? (scope.run.firstRecord ?? scope) : scope;
      const result = this.filling.call(value, record, { name, location, computing: computed.name });
      return isNumberOrDateType(spec.type) && needsColumn(result)
        ? new ColumnFinder(scope).find(result)
        : result;
    };
    return suppliedField(name, supply, location);
  }

  private settings(tag: Tag, location: Location): Map<string, string | typeof HOLE> {
    const settings = new Map<string, string | typeof HOLE>();
    for (let name = this.next(); name !== END; name = this.next())
      settings.set(name as string, this.next() as string);
    const refuse = (message: string): FanfoldError =>
      new FanfoldError('invalid-attribute', `<${componentName(tag.name)}> ${message}`, { location });
    if (!settings.get('name')) throw refuse('needs the prop name.');
    const wrong = ['name', 'format', 'separator', 'running'].find((name) => settings.get(name) === HOLE);
    if (wrong) throw refuse(`takes text as its ${wrong}, not a function.`);
    if (typeof settings.get('where') === 'string')
      throw refuse('takes a function of the record as its where.');
    return settings;
  }

  private field(location: Location): Field {
    const settings = this.settings(FIELD, location) as Map<string, string>;
    const [path, format] = [pathOf(settings.get('name')!, location), settings.get('format')];
    if (!format) return { kind: 'field', expression: path, location };
    const isNumber = /[#0]/.test(format.replace(/'[^']*'/g, ''));
    const expression = NAMED_FORMATS.includes(format)
      ? callOf(format, [path], location)
      : callOf(isNumber ? 'number' : 'date', [path, literal(format, location)], location);
    return { kind: 'field', expression, location };
  }

  private region(tag: Tag, outer: Slot, location: Location): WrittenNode {
    const settings = this.settings(tag, location);
    const item = this.hole<RenderedElement>();
    const form = tag === GROUP_REGION ? 'group' : 'table';
    const slot = slotOfRegion(outer, form, settings.has('separator'));
    if (slot === 'other')
      throw new FanfoldError('invalid-structure', 'A region cannot stand here.', { location });

    const options = new Map<string, Expression>();
    for (const name of ['where', 'sort', 'by', 'batch', 'recordKey', 'separator']) {
      const given = settings.get(name);
      if (given === undefined) continue;
      const supply: Evaluate = (scope) => {
        const value = this.filling.call(item(scope).props[name], scope, { name, location });
        return name === 'where' ? Boolean(value) : value;
      };
      const option = given === HOLE ? callOf(name, [], location, supply) : literal(given, location);
      options.set(name === 'recordKey' ? 'key' : name, option);
    }
    const name = settings.get('name') as string;
    const content = (prop: string, running: readonly string[]): WrittenNode[] => [
      lateNode(this.filling.region({ item, prop, running, name }, slot, location), slot, location),
    ];
    return {
      kind: 'region',
      form,
      source: pathOf(name, location),
      options,
      aliases: [],
      children: content('children', (settings.get('running') as string | undefined)?.split(',') ?? []),
      otherwise: settings.has('empty') ? content('empty', []) : undefined,
      location,
    };
  }
}

/** What a region repeats follows from where it stands, since its content is not known until a record comes. */
function slotOfRegion(outer: Slot, form: 'group' | 'table', separated: boolean): Slot {
  if (outer !== 'document' && outer !== 'block') return outer;
  return separated ? 'inline' : form === 'group' ? outer : 'block';
}

function constant({ name }: Prop, value: unknown, location: Location): Text {
  try {
    return textOf(print(value, name), location);
  } catch (error) {
    throw locate(error, location);
  }
}
