/** Handles a condition that starts or ends in the middle of a row or paragraph, and so cannot enclose whole nodes. */

import type { Marker } from '../parse/tokens.js';
import { isNamed, listsOf, type Node, type Pair } from './tree.js';

/**
 * Wraps each run of siblings between the markers in its own copy of the condition, so that only what lies between
 * them is left out. Cells stay, empty, so that the columns keep their places.
 */
export function spreadCondition(pair: Pair, close: Marker, container: Node): void {
  const markers: readonly Node[] = [pair.open, ...pair.middles, close];
  const holdsMarker = (node: Node): boolean =>
    markers.includes(node) || listsOf(node).some((list) => list.some(holdsMarker));
  let branch = -1;
  const conditional = (nodes: Node[]): Node[] => {
    if (nodes.every((node) => node.kind === 'marker')) return nodes;
    const branches = markers.slice(1).map((_, index) => (index === branch ? nodes : []));
    return [{ kind: 'wrapped', pair, branches }];
  };
  const visit = (list: Node[]): void => {
    let run: Node[] = [];
    const result: Node[] = [];
    for (const node of list) {
      const inside = branch >= 0 && branch < markers.length - 1;
      const divides = holdsMarker(node) || isNamed(node, ['cell']);
      if (inside && !divides) {
        run.push(node);
        continue;
      }
      result.push(...conditional(run), node);
      run = [];
      if (markers.includes(node)) branch++;
      else if (divides) listsOf(node).forEach(visit);
    }
    list.splice(0, list.length, ...result, ...conditional(run));
  };
  listsOf(container).forEach(visit);
}
