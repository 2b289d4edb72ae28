/** Reads the components that a program passes as an option, as opposed to those that a template defines. */

import { FanfoldError } from '../../base/diagnostics.js';
import { readXmlContent } from '../parse/index.js';
import type { DeriveProps, WrittenNode } from '../syntax.js';

/** An element from code: the XML that it stands for, and perhaps a function that works out further props. */
export type Component = string | { readonly template: string; readonly props?: DeriveProps };

export function readComponent(
  name: string,
  component: Component,
): { body: readonly WrittenNode[]; derive: DeriveProps | undefined } {
  const { template, props } =
    typeof component === 'string' ? { template: component, props: undefined } : Object(component);
  if (typeof template !== 'string' || (props !== undefined && typeof props !== 'function')) {
    throw new FanfoldError('usage', `The component ${name} must be XML text, or { template, props }.`, {
      hint: "Write it as { template: '<p>{{@props.text}}</p>', props: (given) => ({ text: … }) }.",
    });
  }
  return { body: readXmlContent(template, `component ${name}`), derive: props };
}
