/** Prepares `<pdf-pages>`, which stands among the sections and inserts the pages of an imported PDF. */

import { FanfoldError } from '../../base/diagnostics.js';
import { TEXT } from '../../model/vocabulary/types.js';
import {
  constantOf,
  flattenControls,
  isControl,
  isElement,
  type TemplateElement,
  type TemplateNode,
} from '../syntax.js';

/** A `<fill>` without a value reads the field of its own name. The attribute `implied` holds that field. */
function withValue(node: TemplateNode): TemplateNode {
  if (isControl(node))
    return { ...node, children: node.children.map(withValue), otherwise: node.otherwise?.map(withValue) };
  if (node.kind !== 'element' || node.name !== 'fill' || node.attributes.has('value')) return node;
  const { location } = node;
  const name = constantOf<string>(node, 'name');
  if (name === undefined)
    throw new FanfoldError('invalid-attribute', 'A <fill> whose name is merged needs a value.', { location });
  const expression = {
    kind: 'path',
    parts: [name],
    depth: 0,
    own: false,
    variable: false,
    location,
  } as const;
  const parts = [{ kind: 'field', expression, location } as const];
  const implied = { name: 'implied', parts, type: TEXT, constant: undefined, location };
  return { ...node, attributes: new Map([...node.attributes, ['implied', implied]]) };
}

/** A `<pdf-pages>` with what it inherits. Its pages have their own paper and look, so that is only the `<email>`. */
export function completeInserted(element: TemplateElement, around: readonly TemplateNode[]): TemplateElement {
  const emails = around.filter((node) => flattenControls([node]).every((leaf) => isElement(leaf, 'email')));
  return { ...element, children: [...emails, ...element.children.map(withValue)] };
}

/** Refuses a header, footer or area beside which there are only inserted pages, since those do not inherit it. */
export function refuseUnprinted(inheritable: readonly TemplateNode[], parts: readonly TemplateNode[]): void {
  const pages = flattenControls(parts).filter((part) => isElement(part, 'section', 'pdf-pages'));
  const unprinted = flattenControls(inheritable).find((node) => isElement(node, 'header', 'footer', 'area'));
  if (!unprinted || pages.length === 0 || pages.some(({ name }) => name === 'section')) return;
  throw new FanfoldError('invalid-structure', `This <${unprinted.name}> would print on no page.`, {
    location: unprinted.location,
    hint: 'To print it over inserted pages, put it inside <pdf-pages>.',
  });
}
