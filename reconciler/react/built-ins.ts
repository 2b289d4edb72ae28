/**
 * Makes the components for built-in elements. One that holds no component of the user's is turned into a
 * `RenderedElement` directly, which spares React the work.
 */

import { Children, Component, Fragment, type ReactElement, type ReactNode } from 'react';
import { DateTime } from '../../src/base/date-time.js';
import { Decimal } from '../../src/base/decimal.js';
import { FanfoldError, type Location } from '../../src/base/diagnostics.js';
import type { RecordHelpers } from '../data/record-helpers.js';
import { markOwn, OBJECT_AS_TEXT } from '../errors.js';
import { PLACE, RenderedElement, type Props, type Rendered } from '../tree.js';
import { componentName, isRegion, type Tag } from '../vocabulary.js';
import { HelpersContext, useRecordHelpers } from './context.js';
import { ELEMENT_TYPE, elementOf } from './elements.js';
import { EMPTY_VALUE, LEAF, PARENT } from './host.js';

/** A built-in component has its tag under this key. */
export const TAG = Symbol('tag');

type Tagged = { readonly [TAG]?: Tag };

const NO_CHILDREN: readonly Rendered[] = [];

// React prints an object only if it is iterable. Only React still honours '@@iterator', so to other code these values
// stay non-iterable.
for (const { prototype } of [Decimal, DateTime]) {
  Object.defineProperty(prototype, '@@iterator', {
    configurable: true,
    value(this: Decimal | DateTime) {
      return [this.toString()].values();
    },
  });
}

/** Adds children to `out`. False as soon as it meets one that React has to render. */
function gather(child: unknown, out: Rendered[]): boolean {
  if (typeof child === 'string') out.push(child);
  else if (child == null) out.push('');
  else if (typeof child === 'number' || typeof child === 'bigint') out.push(String(child));
  else if (Array.isArray(child)) {
    for (let index = 0; index < child.length; index++) if (!gather(child[index], out)) return false;
  } else if ((child as { $$typeof?: symbol }).$$typeof === ELEMENT_TYPE) {
    const { type, props } = child as ReactElement<Props>;
    if (type === Fragment) return gather(props.children, out);
    const tag = (type as Tagged | undefined)?.[TAG];
    const item = tag && itemOf(tag, props);
    if (!item) return false;
    out.push(item);
  } else if (child instanceof Decimal || child instanceof DateTime) out.push(child.toString());
  else return typeof child === 'boolean';
  return true;
}

function itemOf(tag: Tag, props: Props): RenderedElement | undefined {
  const { children } = props;
  if (typeof children === 'string' && !isRegion(tag)) return new RenderedElement(tag, props, [children]);
  if (children === undefined || isRegion(tag)) return new RenderedElement(tag, props, NO_CHILDREN);
  const gathered: Rendered[] = [];
  return gather(children, gathered) ? new RenderedElement(tag, props, gathered) : undefined;
}

const RENDERABLE = ['$$typeof', 'then', '@@iterator', Symbol.iterator];

/**
 * Prepares children for React, which would silently drop an empty value or a function, and would refuse an object
 * without saying where.
 */
export function checkChildren(child: unknown, location?: Location): unknown {
  if (Array.isArray(child)) return child.map((one) => checkChildren(one, location));
  if (typeof child === 'function') {
    const hint = 'Call it, or write it as an element.';
    throw new FanfoldError('invalid-value', 'Only a region takes a function as its child.', {
      location,
      hint,
    });
  }
  if (typeof child === 'object' && child !== null && !RENDERABLE.some((key) => key in child))
    throw new FanfoldError('invalid-value', OBJECT_AS_TEXT[0], { location, hint: OBJECT_AS_TEXT[1] });
  return child == null || child === '' ? EMPTY_VALUE : child;
}

/**
 * An error boundary for the first pass. It leaves out what cannot be rendered until the document's sources are
 * known.
 */
class IgnoreErrors extends Component<{ children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override render(): ReactNode {
    return this.state.failed ? null : this.props.children;
  }
}

function renderParent(tag: Tag, given: Props, outer: RecordHelpers): ReactElement {
  const helpers = outer.within(given);
  const children = helpers.isLenient
    ? Children.map(given.children as ReactNode, (child) => elementOf(IgnoreErrors, { children: child }))
    : checkChildren(given.children, given[PLACE]);
  const host = elementOf(PARENT, { tag, given, children });
  return helpers === outer ? host : elementOf(HelpersContext, { value: helpers, children: host });
}

/** The component for a built-in element. */
export function builtIn<Given>(tag: Tag): (props: Given) => ReactElement {
  const component = (given: Given): ReactElement => {
    const item = itemOf(tag, given as Props);
    // Context is the one hook that a component may read on some renders only.
    return item ? elementOf(LEAF, { item }) : renderParent(tag, given as Props, useRecordHelpers());
  };
  markOwn(component, componentName(tag.name));
  return Object.assign(component, { [TAG]: tag });
}
