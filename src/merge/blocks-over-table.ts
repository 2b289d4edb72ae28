/** Decides whether `{{#Rows}}` means the data's one table, or a field of each of its rows. */

import type { Columns } from '../data/table.js';
import { argumentsOf, type Expression, type Region, type TemplateNode } from '../template/syntax.js';
import type { MergeContext } from './context.js';
import { outermostBlocks } from './program.js';

/** The first names of the paths that content reads outside its regions, and in their opening markers. */
function namesOutsideRegions(nodes: readonly TemplateNode[]): string[] {
  const namesIn = (expression: Expression): readonly string[] =>
    expression.kind === 'call'
      ? expression.args.flatMap(namesIn)
      : expression.kind === 'path'
        ? expression.parts.slice(0, 1)
        : [];
  return nodes.flatMap((node) => {
    if (node.kind === 'field') return namesIn(node.expression);
    if (node.kind === 'region') return [node.source, ...argumentsOf(node)].flatMap(namesIn);
    if (node.kind === 'if')
      return [...namesIn(node.test), ...namesOutsideRegions([...node.children, ...(node.otherwise ?? [])])];
    return node.kind === 'element' ? namesOutsideRegions(node.children) : [];
  });
}

/** The outermost `{{#name}}` blocks, if they have one name and the template reads no column outside them. */
export function blocksOverTable(
  nodes: readonly TemplateNode[],
  helpers: MergeContext['helpers'] | undefined,
  columns: Columns,
): Region<TemplateNode>[] {
  const blocks = outermostBlocks(nodes, helpers);
  const isColumn = (name: string): boolean => columns.match(name).length > 0;
  const names = new Set(blocks.map(({ block }) => block!.name));
  return names.size !== 1 || namesOutsideRegions(nodes).some(isColumn) ? [] : blocks;
}
