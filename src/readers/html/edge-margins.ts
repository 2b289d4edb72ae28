/** Removes the default margins at the top and bottom of a list of blocks. Margins that were asked for stay. */

import { Declarations } from '../../model/cascade.js';
import type { Block } from '../../model/nodes.js';

type Margin = 'marginTop' | 'marginBottom';

/** Caches the results, so that equal styles stay one object. */
const trimmedStyles = {
  marginTop: new WeakMap<Declarations, Declarations>(),
  marginBottom: new WeakMap<Declarations, Declarations>(),
};

export function withoutDefaultMargin(margin: Margin, declared: Declarations): Declarations {
  if (!declared.defaults[margin]) return declared;
  let result = trimmedStyles[margin].get(declared);
  if (!result) {
    result = new Declarations(declared.own, { ...declared.defaults, [margin]: { value: 0, unit: 'pt' } });
    trimmedStyles[margin].set(declared, result);
  }
  return result;
}

function trim(blocks: readonly Block[], margin: Margin): Block[] {
  const index = margin === 'marginTop' ? 0 : blocks.length - 1;
  const block = blocks[index];
  if (!block || !('declared' in block)) return blocks as Block[];
  const declared = withoutDefaultMargin(margin, block.declared);
  return blocks.with(
    index,
    block.kind === 'box' || block.kind === 'list'
      ? { ...block, declared, children: trim(block.children as readonly Block[], margin) }
      : { ...block, declared },
  );
}

/** Default margins separate blocks from each other, not from the edge of the cell, item or quotation around them. */
export function trimEdges(blocks: readonly Block[]): Block[] {
  return trim(trim(blocks, 'marginTop'), 'marginBottom');
}

export function trimEnd(blocks: readonly Block[]): Block[] {
  return trim(blocks, 'marginBottom');
}
