import type { Warning } from '../base/diagnostics.js';
import { isBlank, type Field, type Text, type WrittenElement } from './syntax.js';
import type { Marker } from './tokens.js';

/** A template's tree while its markers are being paired. */

export const PARAGRAPHS = ['p', 'heading', 'caption', 'item'];

export interface MarkedElement extends Omit<WrittenElement, 'children'> {
  readonly children: Marked[];
}

export type Marked = Text | Field | Marker | MarkedElement;

export interface Pair {
  readonly open: Marker;
  readonly middles: Marker[];
  /** Its place among the opening markers. A pair lies inside those that open before it and close after it. */
  readonly order: number;
}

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
export const listsOf = (node: Node): Node[][] =>
  node.kind === 'wrapped' ? node.branches : node.kind === 'element' ? [node.children] : [];

export function leavesOf(node: Node): Node[] {
  const children = listsOf(node).flat();
  return children.length > 0 ? children.flatMap(leavesOf) : isNamed(node, ['cell']) ? [] : [node];
}

/** What a node prints, with `marker` in its place among that. */
export function contentAround(marker: Marker, node: Node): Node[] {
  return leavesOf(node).filter((leaf) => leaf === marker || (leaf.kind !== 'marker' && !isBlank(leaf)));
}
