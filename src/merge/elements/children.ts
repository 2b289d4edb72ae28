/**
 * Picks out some of an element's children, such as its headers, together with the regions and conditions around
 * them.
 */

import {
  flattenControls,
  isControl,
  isElement,
  type Field,
  type TemplateElement,
  type TemplateNode,
  type Text,
} from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { compileWhole } from '../regions/index.js';
import type { Evaluate, Scope } from '../scope.js';
import { finishBuilder, holdsNoData } from './attributes.js';

/** The nodes that pass `keep`, inside the regions and conditions that they stand in. */
export function filterNodes(
  nodes: readonly TemplateNode[],
  keep: (node: TemplateNode) => boolean,
): TemplateNode[] {
  return nodes.flatMap((node): TemplateNode[] => {
    if (!isControl(node)) return keep(node) ? [node] : [];
    const leaves = flattenControls([node]);
    if (leaves.every(keep) && (leaves.length > 0 || keep(node))) return [node];
    return leaves.some(keep)
      ? [
          {
            ...node,
            children: filterNodes(node.children, keep),
            otherwise: node.otherwise && filterNodes(node.otherwise, keep),
          },
        ]
      : [];
  });
}

/** All the children of `parent` with this name, built as the data decides. */
export function compileChildrenNamed<T>(
  parent: TemplateElement,
  name: string,
  context: MergeContext,
  compile: (element: TemplateElement, context: MergeContext) => Evaluate<T>,
): Evaluate<readonly T[]> {
  const nodes = filterNodes(parent.children, (node) => isElement(node, name));
  const none: readonly T[] = [];
  if (nodes.length === 0) return () => none;
  const emit = compileWhole<Text | Field | TemplateElement, T[]>(nodes, context, (element, inner) => {
    const build = finishBuilder(
      element as TemplateElement,
      inner,
      compile(element as TemplateElement, inner),
    );
    return (scope, out) => void out.push(build(scope));
  });
  const buildAll = (scope: Scope): T[] => {
    const all: T[] = [];
    emit(scope, all);
    return all;
  };
  let shared: T[] | undefined;
  return nodes.every(holdsNoData) ? (scope) => (shared ??= buildAll(scope)) : buildAll;
}
