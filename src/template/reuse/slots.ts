/** Hands the children of an element that uses a component to the `<slot>` elements in that component's body. */

import { FanfoldError, suggest } from '../../base/diagnostics.js';
import { ELEMENTS } from '../../model/vocabulary/index.js';
import { checkAttributes } from '../compile/attributes.js';
import { plainText } from '../parse/parts.js';
import { isBlank, isControl, type WrittenElement, type WrittenNode } from '../syntax.js';

/** The name of a `<slot>`, or `''` for the default slot. */
export function nameOfSlot(slot: WrittenElement): string {
  return (checkAttributes(slot, ELEMENTS.slot!).others.get('name')?.constant?.value as string) ?? '';
}

/** The names of the slots in the body of a component. Those of a component defined inside it are not its own. */
export function slotsIn(nodes: readonly WrittenNode[], names = new Set<string>()): Set<string> {
  for (const node of nodes) {
    if (isControl(node)) slotsIn([...node.children, ...(node.otherwise ?? [])], names);
    if (node.kind !== 'element' || node.name === 'component') continue;
    if (node.name === 'slot') names.add(nameOfSlot(node));
    slotsIn(node.children, names);
  }
  return names;
}

/** The name of the slot that a child goes to. */
function targetOf(node: WrittenNode): string {
  const attribute = node.kind === 'element' ? node.attributes.find(({ name }) => name === 'slot') : undefined;
  const name = attribute ? plainText(attribute.parts) : '';
  if (name !== undefined) return name;
  throw new FanfoldError('invalid-attribute', 'slot cannot hold merged data.', {
    location: attribute!.location,
  });
}

/** The children that go to one slot, inside the regions and conditions that they stand in. */
export function contentFor(slot: string, nodes: readonly WrittenNode[]): WrittenNode[] {
  const content = nodes.flatMap((node): WrittenNode[] => {
    if (isControl(node)) {
      const [children, otherwise] = [
        contentFor(slot, node.children),
        node.otherwise && contentFor(slot, node.otherwise),
      ];
      return children.length > 0 || otherwise?.length ? [{ ...node, children, otherwise }] : [];
    }
    if (targetOf(node) !== slot) return [];
    return [
      node.kind === 'element'
        ? { ...node, attributes: node.attributes.filter(({ name }) => name !== 'slot') }
        : node,
    ];
  });
  return content.every(isBlank) ? [] : content;
}

/** Throws if a child goes to a slot that the component lacks, since the child would be lost. */
export function checkSlotted(
  component: string,
  nodes: readonly WrittenNode[],
  slots: ReadonlySet<string>,
): void {
  for (const node of nodes) {
    if (isControl(node)) checkSlotted(component, [...node.children, ...(node.otherwise ?? [])], slots);
    if (isControl(node) || isBlank(node) || slots.has(targetOf(node))) continue;
    const name = targetOf(node);
    throw new FanfoldError(
      'invalid-structure',
      name === ''
        ? `<${component}> has no <slot/> for this content.`
        : `<${component}> has no slot named "${name}".`,
      {
        location: node.location,
        hint: suggest(name, [...slots].filter(Boolean)) ?? 'Add one to the component.',
      },
    );
  }
}
