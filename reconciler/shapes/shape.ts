/**
 * Splits rendered content into a shape, which is what an XML template would say, and the values that fill its holes.
 * Records mostly give the same shape, so each shape is compiled only once.
 */

import { FanfoldError, suggest, type Location } from '../../src/base/diagnostics.js';
import { isNested } from '../../src/merge/expressions/values.js';
import { BOOLEAN, TEXT } from '../../src/model/vocabulary/types.js';
import { propHabit } from '../habits.js';
import { PLACE, type Rendered, type RenderedElement } from '../tree.js';
import {
  componentName,
  FIELD,
  isFormat,
  isRegion,
  type ElementKind,
  type Prop,
  type Tag,
} from '../vocabulary.js';

/**
 * The kind of content that a place in the template accepts. Here `shape` is a drawing's, and `lettering` is text in
 * a drawing.
 */
export type Slot =
  | 'document'
  | 'block'
  | 'inline'
  | 'table'
  | 'row'
  | 'list'
  | 'shape'
  | 'lettering'
  | 'invoice'
  | 'invoice-line'
  | 'input'
  | 'other';

/** The token for a value that varies from record to record. */
export const HOLE = Symbol('hole');
export const END = Symbol('end');
export const SPACE = Symbol('space');
/**
 * The token for a series of blocks, rows or list items. Each has its own shape, so their number does not change the
 * parent's.
 */
export const RUN = Symbol('run');

/** A prop's first values each make a shape. After this many, further ones fill a hole. */
const MAX_VARIANTS = 16;
const REGION_PROPS = ['name', 'where', 'sort', 'by', 'batch', 'recordKey', 'separator', 'running', 'empty'];
const FIELD_PROPS = ['name', 'format'];

/**
 * A sequence of tokens, stored as a node of a trie: the path from the root spells the shape. `first` is the first
 * child, which is kept out of the map `others` because it is nearly always the one wanted.
 */
export class ContentShape<Compiled = unknown> {
  compiled: Compiled | undefined = undefined;
  first: ContentShape<Compiled> | undefined = undefined;
  others: Map<unknown, ContentShape<Compiled>> | undefined = undefined;

  constructor(
    readonly token?: unknown,
    readonly before?: ContentShape<Compiled>,
  ) {}

  tokens(): unknown[] {
    const tokens = [this.token];
    for (let shape = this.before; shape; shape = shape.before) tokens.push(shape.token);
    return tokens.reverse().slice(1);
  }
}

/** The kind of content that an element accepts, when it stands in `outer`. */
export function slotInside({ name, spec: { holds } }: ElementKind, outer: Slot): Slot {
  if (outer === 'shape' || outer === 'lettering') return holds.includes('inline') ? 'lettering' : 'shape';
  if (outer === 'table' && (name === 'header' || name === 'footer')) return 'table';
  const slots = [
    'document',
    'block',
    'inline',
    'table',
    'row',
    'list',
    'shape',
    'invoice',
    'invoice-line',
    'input',
  ] as const;
  return slots.find((slot) => holds.includes(slot)) ?? 'other';
}

/** Whether an element can be compiled apart from its siblings, as one of a `RUN`. */
function standsAlone(item: Rendered, slot: Slot): boolean {
  if (typeof item === 'string' || item.readsTable) return false;
  const standsIn = item.tag.element?.spec.standsIn;
  return standsIn?.length === 1 && standsIn[0] === slot && item.tag.name !== 'column';
}

const isBreak = (item: Rendered): boolean => typeof item !== 'string' && item.tag.name === 'br';

function unknownProp(tag: Tag, name: string, known: Iterable<string>, location?: Location): FanfoldError {
  const hint = propHabit(name) ?? suggest(name, known);
  return new FanfoldError('unknown-attribute', `<${componentName(tag.name)}> has no prop "${name}".`, {
    location,
    hint,
  });
}

function formatByFunction(name: string, location?: Location): FanfoldError {
  const hint = `Set it on an element inside the region, as in <Section ${name}={record.Field}>.`;
  return new FanfoldError('invalid-attribute', `${name} cannot be a function.`, { location, hint });
}

/**
 * Walks rendered content and the trie of shapes together. It ends at the content's shape, with the values of the
 * holes gathered.
 */
export class ShapeWalk<Compiled> {
  readonly values: unknown[] = [];
  /** How many nodes this walk has added to the trie. */
  added = 0;

  constructor(public shape: ContentShape<Compiled>) {}

  /** With `whole`, elements at this level stay in this shape, and form no `RUN`. */
  content(content: readonly Rendered[], slot: Slot, whole = false): this {
    const hasRuns =
      !whole &&
      (slot === 'block' || slot === 'table' || slot === 'list' || slot === 'invoice' || slot === 'input');
    let run: RenderedElement[] | undefined;
    for (let index = 0; index < content.length; index++) {
      const item = content[index]!;
      if (item === '' && !this.keepsEmpty(content, slot)) continue;
      if (hasRuns && standsAlone(item, slot)) {
        if (!run) this.hole(RUN, (run = []));
        run.push(item as RenderedElement);
        continue;
      }
      run = undefined;
      if (typeof item !== 'string') this.item(item, slot);
      else if (item === ' ') this.step(SPACE);
      else this.hole(HOLE, item);
    }
    return this;
  }

  item(item: RenderedElement, slot: Slot): this {
    const { tag, props, children } = item;
    const kind =
      slot === 'shape' || slot === 'lettering' ? (tag.shape ?? tag.element) : (tag.element ?? tag.shape);
    this.step(kind ?? tag);
    this.step(props[PLACE]);
    if (!kind) return this.settings(item);
    for (const name in props) {
      if (name === 'children') continue;
      const prop = kind.props.get(name);
      if (!prop) throw unknownProp(tag, name, kind.props.keys(), props[PLACE]);
      if (typeof props[name] === 'function' && isFormat(prop.attribute))
        throw formatByFunction(name, props[PLACE]);
      this.prop(prop, props[name]);
    }
    const inner = slotInside(kind, slot);
    if (children.length > 0) this.content(children, inner);
    // A paragraph that was given nothing is a blank line; one whose content came out empty takes no space.
    else if (inner === 'inline' && 'children' in props && kind.spec.holds.length > 0) this.hole(HOLE, '');
    this.step(END);
    return this;
  }

  /** An empty value matters only in text, where a line that holds nothing else is removed. */
  private keepsEmpty(content: readonly Rendered[], slot: Slot): boolean {
    return slot === 'inline' || (slot === 'block' && (content.length === 1 || content.some(isBreak)));
  }

  private prop(prop: Prop, value: unknown): void {
    const { timing, spec } = prop;
    const unset =
      value == null ||
      (value === '' && spec.type !== TEXT) ||
      (value === false && spec.type !== BOOLEAN && prop.name !== 'bookmark');
    if (unset && !(timing === 'merged' && (spec.required || spec.emptyCounts))) return;
    this.step(prop);
    if (value instanceof URL) this.step(value.href);
    else if (timing === 'merged' || typeof value === 'function' || isNested(value) || value instanceof Date)
      this.hole(HOLE, unset ? null : value);
    else {
      const token = typeof value === 'object' ? String(value) : value;
      const { first, others } = this.shape;
      const crowded = timing === 'either' && others && others.size >= MAX_VARIANTS;
      if (crowded && first!.token !== token && !others.has(token) && String(token).trim())
        this.hole(HOLE, token);
      else this.step(token);
    }
  }

  /**
   * Adds the props of a region or a `<Field>`. A region also fills a hole, since its content is still to be
   * rendered.
   */
  private settings(item: RenderedElement): this {
    const { tag, props } = item;
    const known = tag === FIELD ? FIELD_PROPS : REGION_PROPS;
    for (const name in props) {
      const value = props[name];
      if (name === 'children' && isRegion(tag)) continue;
      if (!known.includes(name)) throw unknownProp(tag, name, known, props[PLACE]);
      if (value === undefined) continue;
      this.step(name);
      if (name === 'empty' || typeof value === 'function') this.step(HOLE);
      else this.step(String(value));
    }
    if (isRegion(tag)) this.values.push(item);
    this.step(END);
    return this;
  }

  private hole(token: symbol, value: unknown): void {
    this.step(token);
    this.values.push(value);
  }

  private step(token: unknown): void {
    const { shape } = this;
    const { first } = shape;
    this.shape = first !== undefined && first.token === token ? first : this.branch(shape, token);
  }

  private branch(shape: ContentShape<Compiled>, token: unknown): ContentShape<Compiled> {
    let next = shape.others?.get(token);
    if (next) return next;
    next = new ContentShape(token, shape);
    this.added++;
    if (shape.first) (shape.others ??= new Map()).set(token, next);
    else shape.first = next;
    return next;
  }
}
