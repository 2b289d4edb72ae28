/**
 * Pairs markers such as `{{#each Line}}` and `{{/each}}`, and replaces each pair by a region or condition around its
 * content. As in a word processor's mail merge, the markers need not be siblings: a region whose markers stand in
 * different cells or paragraphs widens to repeat those whole rows or paragraphs. Start at `resolveMarkers`.
 */

import { describePlace, FanfoldError, type ErrorReporter } from '../../base/diagnostics.js';
import { looseName } from '../../base/names.js';
import type { Marker } from '../parse/tokens.js';
import { isBlank, type WrittenElement, type WrittenNode } from '../syntax.js';
import { spreadCondition } from './conditions.js';
import {
  contentAround,
  isNamed,
  leavesOf,
  PARAGRAPHS,
  type MarkedElement,
  type Node,
  type Pair,
  type Parent,
  type Wrapped,
} from './tree.js';
import { checkOutside } from './widened-regions.js';

const MAX_NESTING = 100;

const mention = (marker: Marker): string => `${marker.written} at ${describePlace(marker.location)}`;
const regionError = (message: string, marker: Marker, hint?: string): FanfoldError =>
  new FanfoldError('invalid-region', message, { location: marker.location, hint });

/** The tag that would close an opening marker, for a hint. */
function closerOf({ pair, written }: Marker): string {
  if (written.startsWith('{{{{')) return `{{{{/${pair}}}}}`;
  return `{{${pair.includes(':') ? pair.replace('table:', 'TableEnd:').replace('group:', 'GroupEnd:') : `/${pair}`}}}`;
}

/**
 * Turns all the markers under `root` into regions and conditions. With `report`, the first error is reported and not
 * thrown, and the markers that are left are dropped.
 */
export function resolveMarkers(root: MarkedElement, report?: ErrorReporter): WrittenElement {
  try {
    pairMarkers(root);
  } catch (error) {
    if (!report || !(error instanceof FanfoldError)) throw error;
    report(error);
  }
  return finish(root) as WrittenElement;
}

function pairMarkers(root: MarkedElement): void {
  const parents = new Map<Node, Parent>();
  const markers: Marker[] = [];
  const visit = (element: MarkedElement): void => {
    for (const child of element.children) {
      parents.set(child, element);
      if (child.kind === 'marker') markers.push(child);
      if (child.kind === 'element') visit(child);
    }
  };
  visit(root);

  const closed: [Pair, Marker][] = [];
  const open: Pair[] = [];
  markers.forEach((marker, order) => {
    const pair = open.at(-1);
    if (marker.role === 'open') {
      open.push({ open: marker, middles: [], order });
    } else if (!pair) {
      throw regionError(`${marker.written} has no opening marker.`, marker);
    } else if (marker.role === 'else') {
      if (pair.middles.some((middle) => !middle.head))
        throw regionError(`${mention(pair.open)} already has an {{else}}.`, marker);
      pair.middles.push(marker);
    } else if (looseName(marker.pair) !== looseName(pair.open.pair)) {
      throw regionError(
        `${marker.written} does not match ${mention(pair.open)}.`,
        marker,
        `Close that one first, with ${closerOf(pair.open)}.`,
      );
    } else {
      closed.push([open.pop()!, marker]);
    }
    if (open.length + (pair?.middles.length ?? 0) > MAX_NESTING) {
      throw new FanfoldError('limit', `Regions and blocks may nest ${MAX_NESTING} deep.`, {
        location: marker.location,
      });
    }
  });
  const unclosed = open.at(-1)?.open;
  if (unclosed)
    throw regionError(`${unclosed.written} is never closed.`, unclosed, `Add ${closerOf(unclosed)}.`);

  for (const [pair, close] of closed) wrap(pair, close, parents);
}

/** Replaces what a pair encloses by one `Wrapped` node. The pairs inside it have been wrapped already. */
function wrap(pair: Pair, close: Marker, parents: Map<Node, Parent>): void {
  const { open, middles } = pair;
  const ancestry = (node: Node): Node[] =>
    parents.has(node) ? [node, ...ancestry(parents.get(node)!)] : [node];
  const [fromOpen, fromClose] = [ancestry(open), ancestry(close)];
  const misplaced = (): FanfoldError =>
    regionError(
      `${open.written} and ${mention(close)} stand where nothing can be repeated.`,
      open,
      'Put both in one element, in cells of one table, or in paragraphs that stand side by side.',
    );

  if (open.head?.kind === 'element') {
    if (middles[0]) throw regionError(`${mention(open)} cannot have an {{else}}.`, middles[0]);
    if (parents.get(open) !== parents.get(close))
      throw regionError(`${open.written} and ${mention(close)} must stand in the same element.`, open);
  }

  let container = fromOpen.find((node) => fromClose.includes(node))!;
  const isCondition = open.head?.kind === 'if' && middles.every(({ head }) => head?.kind !== 'region');
  const spread = spreadCondition.bind(undefined, pair, close, container);
  // Markers with different parents widen to whole "units": the rows or paragraphs that hold them.
  if (parents.get(open) !== parents.get(close)) {
    const below = (path: Node[]): Node[] =>
      path.slice(0, path.indexOf(container)).filter((node) => node.kind === 'element');
    const [openUnit, closeUnit] = [below(fromOpen).at(-1), below(fromClose).at(-1)];
    const both = (names: readonly string[]): boolean => isNamed(openUnit, names) && isNamed(closeUnit, names);
    const inCells =
      both(['row']) && [fromOpen, fromClose].every((path) => isNamed(below(path).at(-2), ['cell']));
    if (both(['cell']))
      container = parents.get(
        fromOpen.slice(fromOpen.indexOf(container)).find((node) => isNamed(node, ['row'])) ?? open,
      )!;
    else if (!inCells && !both(PARAGRAPHS)) {
      if (isCondition) return spread();
      throw misplaced();
    }
    // Rows that an inner pair repeats are repeated together with it.
    while (container.kind === 'wrapped') container = parents.get(container)!;
  }
  // A pair that opened earlier may have taken one of these rows or paragraphs already.
  const shared = [...fromOpen, ...fromClose].find(
    (node) => node.kind === 'wrapped' && node.pair.order < pair.order,
  );
  if (shared?.kind === 'wrapped') {
    if (isCondition) return spread();
    throw regionError(
      `${open.written} shares a row or paragraph with ${mention(shared.pair.open)}.`,
      open,
      'Give each region rows or paragraphs of its own.',
    );
  }

  const siblings = (container as MarkedElement).children as Node[];
  const indexOf = (marker: Marker): number =>
    siblings.indexOf(ancestry(marker).find((node) => parents.get(node) === container)!);
  const [first, last] = [indexOf(open), indexOf(close)];
  // The index at which each branch starts, and the end of the last one.
  const cuts = [first, ...middles.map((middle) => cutAt(middle, indexOf(middle), siblings)), last + 1];
  const divides = (index: number): boolean => cuts[index + 1]! > cuts[index]! && cuts[index + 1]! <= last;
  const takesWholeUnits = (): boolean =>
    contentAround(open, siblings[first]!)[0] === open &&
    contentAround(close, siblings[last]!).at(-1) === close;
  if (isCondition && !(takesWholeUnits() && middles.every((_, index) => divides(index)))) return spread();
  middles.forEach((middle, index) => {
    if (divides(index)) return;
    throw regionError(
      `${middle.written} cannot divide ${mention(open)} here.`,
      middle,
      'Put it beside the markers, or at the very start of a row or paragraph of its own.',
    );
  });

  const wrapped: Wrapped = {
    kind: 'wrapped',
    pair,
    branches: cuts.slice(1).map((end, index) => siblings.slice(cuts[index], end)),
    warning: isCondition ? undefined : checkOutside(siblings.slice(first, last + 1), open, close),
  };
  for (const node of siblings.splice(first, last + 1 - first, wrapped)) parents.set(node, wrapped);
  parents.set(wrapped, container as MarkedElement);
}

/**
 * The index of the sibling at which an `else` starts its branch: the one that it begins, or the one after that which
 * it ends. -1 if it stands anywhere else.
 */
function cutAt(middle: Marker, index: number, siblings: readonly Node[]): number {
  if (index < 0) return -1;
  const leaves = contentAround(middle, siblings[index]!);
  return leaves[0] === middle ? index : leaves.at(-1) === middle ? index + 1 : -1;
}

/** As in Word, a paragraph that only carries a marker leaves no blank line. */
function onlyCarriesMarkers(node: Node): boolean {
  if (!isNamed(node, PARAGRAPHS)) return false;
  const bare = (inner: Node): boolean =>
    inner.kind === 'marker' ||
    isBlank(inner) ||
    (inner.kind === 'element' && inner.children.length > 0 && inner.children.every(bare));
  return bare(node) && leavesOf(node).some((leaf) => leaf.kind === 'marker');
}

function finishAll(nodes: readonly Node[]): WrittenNode[] {
  return nodes.flatMap((node) => (node.kind === 'marker' || onlyCarriesMarkers(node) ? [] : [finish(node)]));
}

/** Converts a node to its written form. Each `else if` becomes a condition in the `otherwise` of the one before. */
function finish(node: Exclude<Node, Marker>): WrittenNode {
  if (node.kind === 'element') return { ...node, children: finishAll(node.children) };
  if (node.kind !== 'wrapped') return node;
  let otherwise: WrittenNode[] | undefined;
  for (const [index, { head, location, inverted }] of [
    ...[node.pair.open, ...node.pair.middles].entries(),
  ].reverse()) {
    const children = finishAll(node.branches[index]!);
    const warning = index === 0 && node.warning && { warning: node.warning };
    if (head?.kind === 'element') return { ...head, children };
    const branches: { children: WrittenNode[]; otherwise: WrittenNode[] | undefined } = inverted
      ? { children: otherwise ?? [], otherwise: children }
      : { children, otherwise };
    otherwise = head ? [{ ...head, ...branches, location, ...warning }] : children;
  }
  return otherwise![0]!;
}
