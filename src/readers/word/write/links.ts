/** Removes the links and page references whose target is not in the generated template. */

import type { Location } from '../../../base/diagnostics.js';
import type { ConversionReport } from '../report.js';
import { isElement, type MarkupElement, type MarkupNode } from './markup.js';

function* elementsIn(
  nodes: readonly MarkupNode[],
  outer?: Location,
): Generator<[MarkupElement, Location | undefined]> {
  for (const node of nodes.filter(isElement)) {
    yield [node, node.location ?? outer];
    yield* elementsIn(node.children, node.location ?? outer);
  }
}

/** A bookmark may be gone, or stand in something that does not print. What points to it stays as text. */
export function dropDeadLinks(nodes: readonly MarkupNode[], report: ConversionReport): void {
  const all = [...elementsIn(nodes)];
  const ids = new Set(all.map(([{ attributes }]) => attributes.id));
  for (const [node, location] of all) {
    const { href = '', to, ...others } = node.attributes;
    const target = node.name === 'ref' ? to : node.name === 'link' ? /^#(.*)/.exec(href)?.[1] : undefined;
    if (target === undefined || ids.has(target)) continue;
    if (target !== '_top')
      report.warn(
        `The bookmark "${target}" is in nothing that prints, so no link or page number points to it.`,
        location,
      );
    Object.assign(node, { name: 'span', attributes: others });
  }
}
