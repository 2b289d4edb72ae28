/**
 * Warns when a region of an XML template, widened to whole rows or paragraphs, repeats content outside its markers.
 */

import type { Warning } from '../../base/diagnostics.js';
import type { Marker } from '../parse/tokens.js';
import { isBlank, isControl, type TemplateNode } from '../syntax.js';
import { outsideWarning, seemsNotPerRecord, type OutsideContent } from './outside-markers.js';
import { isNamed, listsOf, PARAGRAPHS, type MarkedElement, type Node } from './tree.js';

/** Whether a node prints something from the data. A tally does not: it prints nothing, and counts for its row. */
const readsData = (node: Node): boolean =>
  node.kind === 'field' ||
  node.kind === 'marker' ||
  node.kind === 'wrapped' ||
  (node.kind === 'element' &&
    node.name !== 'tally' &&
    node.name !== 'cell' &&
    node.children.length === 0 &&
    node.attributes.some(({ parts }) => parts.some(({ kind }) => kind !== 'text')));

const holds = (node: Node, marker: Marker): boolean =>
  node === marker || listsOf(node).some((list) => list.some((inner) => holds(inner, marker)));

/** Warns of the first thing that the rows or paragraphs of a region hold before `open` or after `close`. */
export function checkOutside(units: readonly Node[], open: Marker, close: Marker): Warning | undefined {
  const found = new Map<Node | undefined, OutsideContent>();
  let side: 'before' | 'inside' | 'after' = 'before';
  const visit = (node: Node, holder: MarkedElement | undefined, inMarkedCell: boolean): void => {
    if (node === open || node === close) side = node === open ? 'inside' : 'after';
    // A pair that lies before this one is wrapped already, and one that lies after it is not yet.
    if (isBlank(node) || (node.kind === 'marker' && (side !== 'after' || node.role !== 'open'))) return;
    const isMarked = holds(node, open) || holds(node, close);
    if (side === 'inside' && !isMarked) return;
    if (node.kind === 'text' || (!isMarked && readsData(node))) {
      const known = found.get(holder);
      if (known?.hasField) return;
      const text = (known?.text ?? '') + (node.kind === 'text' ? node.text : '');
      const { location } =
        node.kind === 'wrapped' ? node.pair.open : node.kind === 'text' ? (known ?? node) : node;
      found.set(holder, { text, hasField: node.kind !== 'text', inMarkedCell, location });
      return;
    }
    const inner = isNamed(node, [...PARAGRAPHS, 'cell']) ? node : holder;
    const inCell = node.kind === 'element' && node.name === 'cell' ? isMarked : inMarkedCell;
    for (const child of listsOf(node).flat()) visit(child, inner, inCell);
  };
  for (const unit of units) visit(unit, undefined, false);
  const all = [...found.values()];
  const first = all.find(({ hasField }) => hasField) ?? all.find(seemsNotPerRecord);
  return first && outsideWarning(open.written, first);
}

/** The warnings that `checkOutside` has left on the regions of a template. */
export function regionWarnings(nodes: readonly TemplateNode[]): Warning[] {
  return nodes.flatMap((node) => {
    if (!isControl(node)) return node.kind === 'element' ? regionWarnings(node.children) : [];
    const inner = regionWarnings([...node.children, ...(node.otherwise ?? [])]);
    return node.warning ? [node.warning, ...inner] : inner;
  });
}
