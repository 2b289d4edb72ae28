/** The form that a template's tree has while its markers are being paired, and functions that walk it. */

import type { Warning } from '../../base/diagnostics.js';
import type { Marker } from '../parse/tokens.js';
import { isBlank, type Field, type Text, type WrittenElement } from '../syntax.js';

/** The elements that a region repeats whole when its markers stand in two of them. */
export const PARAGRAPHS = ['p', 'heading', 'caption', 'item'];

export interface MarkedElement extends Omit<WrittenElement, 'children'> {
  readonly children: Marked[];
}

export type Marked = Text | Field | Marker | MarkedElement;

/** An opening marker with its `else` markers, the `middles`. */
export interface Pair {
  readonly open: Marker;
  readonly middles: Marker[];
  /** Its place among the opening markers. A pair lies inside those that open before it and close after it. */
  readonly order: number;
}

/** The content that a pair encloses, which will become a region or condition. */
export interface Wrapped {
  readonly kind: 'wrapped';
  readonly pair: Pair;
  /** One for the opening marker and for each `else`. */
  readonly branches: Node[][];
  readonly warning?: Warning | undefined;
}

export type Node = Marked | Wrapped;
export type Parent = MarkedElement | Wrapped;

export const isNamed = (node: Node | undefined, names: readonly string[]): node is MarkedElement =>
  node?.kind === 'element' && names.includes(node.name);
/** The lists of children that a node has. */
export const listsOf = (node: Node): Node[][] =>
  node.kind === 'wrapped' ? node.branches : node.kind === 'element' ? [node.children] : [];

/** The nodes without children under a node. An empty cell does not count. */
export function leavesOf(node: Node): Node[] {
  const children = listsOf(node).flat();
  return children.length > 0 ? children.flatMap(leavesOf) : isNamed(node, ['cell']) ? [] : [node];
}

/** The leaves of `node` that print, with `marker` in its position among them. */
export function contentAround(marker: Marker, node: Node): Node[] {
  return leavesOf(node).filter((leaf) => leaf === marker || (leaf.kind !== 'marker' && !isBlank(leaf)));
}
