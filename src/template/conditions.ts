import { isNamed, listsOf, type Node, type Pair } from './marked.js';
import type { Marker } from './tokens.js';

/**
 * A condition that starts or ends inside a row or paragraph leaves out only what lies between its markers.
 * Each stretch of that gets a copy of the condition. Cells stay, empty, so that the columns do.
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
    let stretch: Node[] = [];
    const result: Node[] = [];
    for (const node of list) {
      const inside = branch >= 0 && branch < markers.length - 1;
      const divides = holdsMarker(node) || isNamed(node, ['cell']);
      if (inside && !divides) {
        stretch.push(node);
        continue;
      }
      result.push(...conditional(stretch), node);
      stretch = [];
      if (markers.includes(node)) branch++;
      else if (divides) listsOf(node).forEach(visit);
    }
    list.splice(0, list.length, ...result, ...conditional(stretch));
  };
  listsOf(container).forEach(visit);
}
