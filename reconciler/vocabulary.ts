import { camelCase } from '../src/base/names.js';
import { INVOICE_TERMS } from '../src/model/vocabulary/attachments.js';
import { attributesOf, ELEMENTS, SHAPE_ELEMENTS } from '../src/model/vocabulary/index.js';
import { FORMAT_ATTRIBUTES } from '../src/model/vocabulary/page-elements.js';
import { TEXT, type AttributeSpec, type ElementSpec } from '../src/model/vocabulary/types.js';

/** The vocabulary under the names that JSX gives it. */

/** JavaScript has imports and functions for what these do. */
const XML_ONLY = ['include', 'component', 'slot', 'fragment'];
/** As React spells them in HTML. It keeps `key` for itself. */
const RENAMED: Readonly<Record<string, string>> = {
  class: 'className',
  colspan: 'colSpan',
  rowspan: 'rowSpan',
  key: 'recordKey',
};
/** These count as merged data, since nothing tells whether they came from the data. */
const OF_DATA = ['src', 'href', 'file', 'stationery', 'value', 'id', 'bookmark', 'start'];

/**
 * When a prop's value is read. `compiled`: each value is compiled by itself. `either`: so are the first few,
 * and the rest are merged. `merged`: it is merged, and an empty one is still passed on.
 */
export type Timing = 'compiled' | 'either' | 'merged';

export class Prop {
  constructor(
    readonly name: string,
    readonly attribute: string,
    readonly spec: AttributeSpec,
    readonly timing: Timing,
  ) {}
}

export function componentName(element: string): string {
  return element[0]!.toUpperCase() + camelCase(element.slice(1));
}

export function propName(attribute: string): string {
  return Object.hasOwn(RENAMED, attribute) ? RENAMED[attribute]! : camelCase(attribute);
}

/** Components are rendered under these, so they have to be known by then, and cannot be functions. */
export function isFormat(attribute: string): boolean {
  return Object.hasOwn(FORMAT_ATTRIBUTES, attribute);
}

function timingOf(element: string, attribute: string, spec: AttributeSpec, inDrawing: boolean): Timing {
  if (spec.fixed || ['style', 'header', 'footer'].includes(element)) return 'compiled';
  if (spec.emptyCounts) return 'merged';
  if (element === 'chart' && (attribute === 'label' || attribute === 'value')) return 'compiled';
  if (attribute === 'white-space' || attribute === 'class' || isFormat(attribute)) return 'compiled';
  if (element === 'e-invoice' || Object.hasOwn(INVOICE_TERMS, element)) return 'merged';
  return (spec.type === TEXT && OF_DATA.includes(attribute)) || (inDrawing && spec.type === TEXT)
    ? 'merged'
    : 'either';
}

/** An element as it is inside drawings, or outside them. */
export class Kind {
  readonly props = new Map<string, Prop>();

  constructor(
    readonly name: string,
    readonly spec: ElementSpec,
    inDrawing: boolean,
  ) {
    for (const [attribute, details] of attributesOf(spec)) {
      const timing = timingOf(name, attribute, details, inDrawing);
      this.props.set(propName(attribute), new Prop(propName(attribute), attribute, details, timing));
    }
  }
}

/** What one component stands for. Only `Image` is both an element and a shape. */
export class Tag {
  readonly element: Kind | undefined;
  readonly shape: Kind | undefined;

  constructor(readonly name: string) {
    this.element = Object.hasOwn(ELEMENTS, name) ? new Kind(name, ELEMENTS[name]!, false) : undefined;
    this.shape = Object.hasOwn(SHAPE_ELEMENTS, name)
      ? new Kind(name, SHAPE_ELEMENTS[name]!, true)
      : undefined;
  }
}

export const ELEMENT_NAMES: readonly string[] = Object.keys({ ...ELEMENTS, ...SHAPE_ELEMENTS }).filter(
  (name) => !XML_ONLY.includes(name),
);

export const FIELD = new Tag('field');
export const GROUP_REGION = new Tag('group-region');
export const TABLE_REGION = new Tag('table-region');

export function isRegion(tag: Tag): boolean {
  return tag === GROUP_REGION || tag === TABLE_REGION;
}
