/** The template language's elements and attributes, under the names that JSX gives them. */

import { camelCase } from '../src/base/names.js';
import { INVOICE_TERMS } from '../src/model/vocabulary/e-invoice.js';
import { attributesOf, ELEMENTS, SHAPE_ELEMENTS } from '../src/model/vocabulary/index.js';
import { FORMAT_ATTRIBUTES } from '../src/model/vocabulary/page-elements.js';
import { ROW_ATTRIBUTES } from '../src/model/vocabulary/summaries.js';
import { TEXT, type AttributeSpec, type ElementSpec } from '../src/model/vocabulary/types.js';

/** JavaScript has imports and functions for what these do. */
const XML_ONLY = ['include', 'component', 'slot', 'fragment'];
/** Attributes that take React's spelling. `key` needs another name because React reserves it. */
const RENAMED: Readonly<Record<string, string>> = {
  class: 'className',
  colspan: 'colSpan',
  rowspan: 'rowSpan',
  key: 'recordKey',
};
/** These attributes always count as coming from the data, since JSX does not show whether they did. */
const OF_DATA = ['src', 'href', 'file', 'stationery', 'value', 'id', 'bookmark', 'start'];

/**
 * How a prop's value reaches the template. `compiled`: as a constant, so each new value compiles the content again.
 * `merged`: as a field, even when the value is empty. `either`: the first few values as constants, and the rest as
 * fields.
 */
export type Timing = 'compiled' | 'either' | 'merged';

/** A prop of a built-in component, and the XML attribute that it stands for. */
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

/**
 * Whether an attribute sets the locale, currency or time zone. Child components need these as they render, so they
 * cannot be functions.
 */
export function isFormat(attribute: string): boolean {
  return Object.hasOwn(FORMAT_ATTRIBUTES, attribute);
}

function timingOf(element: string, attribute: string, spec: AttributeSpec, inDrawing: boolean): Timing {
  if (spec.fixed || ['style', 'header', 'footer'].includes(element)) return 'compiled';
  if (spec.emptyCounts) return 'merged';
  if (ROW_ATTRIBUTES.get(element)?.includes(attribute)) return 'compiled';
  if (attribute === 'white-space' || attribute === 'class' || isFormat(attribute)) return 'compiled';
  if (element === 'e-invoice' || Object.hasOwn(INVOICE_TERMS, element)) return 'merged';
  return (spec.type === TEXT && OF_DATA.includes(attribute)) || (inDrawing && spec.type === TEXT)
    ? 'merged'
    : 'either';
}

/** An element's props. An element may have one set inside drawings and another outside them. */
export class ElementKind {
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

/**
 * The element that a built-in component stands for. Only `Image` has both meanings: an element, and a shape in a
 * drawing.
 */
export class Tag {
  readonly element: ElementKind | undefined;
  readonly shape: ElementKind | undefined;

  constructor(readonly name: string) {
    this.element = Object.hasOwn(ELEMENTS, name) ? new ElementKind(name, ELEMENTS[name]!, false) : undefined;
    this.shape = Object.hasOwn(SHAPE_ELEMENTS, name)
      ? new ElementKind(name, SHAPE_ELEMENTS[name]!, true)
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
