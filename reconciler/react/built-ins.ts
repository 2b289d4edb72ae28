import { Children, Component, Fragment, type ReactElement, type ReactNode } from 'react';
import { DateTime } from '../../src/base/date-time.js';
import { Decimal } from '../../src/base/decimal.js';
import { FanfoldError, type Location } from '../../src/base/diagnostics.js';
import type { Tools } from '../data/tools.js';
import { markOwn, OBJECT_AS_TEXT } from '../faults.js';
import { Item, PLACE, type Props, type Rendered } from '../tree.js';
import { componentName, isRegion, type Tag } from '../vocabulary.js';
import { ToolsContext, useTools } from './context.js';
import { ELEMENT_TYPE, elementOf } from './elements.js';
import { EMPTY_VALUE, LEAF, PARENT } from './host.js';

/** A built-in component has its tag under this key. */
export const TAG = Symbol('tag');

type Tagged = { readonly [TAG]?: Tag };

const NO_CHILDREN: readonly Rendered[] = [];

// Data holds these, and React prints an object only if it is iterable. This older name for that is React's alone.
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

function itemOf(tag: Tag, props: Props): Item | undefined {
  const { children } = props;
  if (typeof children === 'string' && !isRegion(tag)) return new Item(tag, props, [children]);
  if (children === undefined || isRegion(tag)) return new Item(tag, props, NO_CHILDREN);
  const gathered: Rendered[] = [];
  return gather(children, gathered) ? new Item(tag, props, gathered) : undefined;
}

const RENDERABLE = ['$$typeof', 'then', '@@iterator', Symbol.iterator];

/** Children as React should get them. It would drop an empty value or a function, and refuse an object with no place. */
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

/** Leaves out what cannot be rendered until the sources that the document declares are known. */
class Forgiving extends Component<{ children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override render(): ReactNode {
    return this.state.failed ? null : this.props.children;
  }
}

function renderParent(tag: Tag, given: Props, outer: Tools): ReactElement {
  const tools = outer.within(given);
  const children = tools.isRough
    ? Children.map(given.children as ReactNode, (child) => elementOf(Forgiving, { children: child }))
    : checkChildren(given.children, given[PLACE]);
  const host = elementOf(PARENT, { tag, given, children });
  return tools === outer ? host : elementOf(ToolsContext, { value: tools, children: host });
}

/** The component for a built-in element. */
export function builtIn<Given>(tag: Tag): (props: Given) => ReactElement {
  const component = (given: Given): ReactElement => {
    const item = itemOf(tag, given as Props);
    // Context is the one hook that a component may read on some renders only.
    return item ? elementOf(LEAF, { item }) : renderParent(tag, given as Props, useTools());
  };
  markOwn(component, componentName(tag.name));
  return Object.assign(component, { [TAG]: tag });
}
