/** Converts `<ul>` and `<ol>` to list nodes. */

import type { CssElement } from '../../base/css.js';
import { ANONYMOUS, Declarations, type Properties } from '../../model/cascade.js';
import type { Block, Box, List } from '../../model/nodes.js';
import { inheritedInside, type ConvertChildren, type HtmlConversion, type Inherited } from './conversion.js';
import { trimEnd, withoutDefaultMargin } from './edge-margins.js';
import type { HtmlElement } from './parse.js';
import type { ResolvedStyle } from './styles.js';

/** As a browser reads `start` and `value`. */
function numberOf(text = ''): number | undefined {
  const number = parseInt(text, 10);
  return Math.abs(number) <= 1e9 ? number : undefined;
}

const isItem = (node: CssElement | string): node is CssElement =>
  typeof node !== 'string' && node.name === 'li';

/** Each `<li>` with the nodes between it and the next one, where a nested list is often put. */
function itemsOf({
  children,
}: CssElement): { item: CssElement | undefined; nodes: (CssElement | string)[] }[] {
  const items: ReturnType<typeof itemsOf> = [];
  for (const child of children) {
    if (isItem(child)) items.push({ item: child, nodes: [...child.children] });
    else if (items.length > 0) items.at(-1)!.nodes.push(child);
    else if (typeof child !== 'string' || child.trim() !== '')
      items.push({ item: undefined, nodes: [child] });
  }
  return items;
}

/** How an item is marked. Items that differ in this, or whose numbers jump, go into lists of their own. */
interface Marking {
  readonly numbering: string | undefined;
  readonly marker: string | undefined;
  readonly direction: Properties['direction'];
}

const isNumbered = ({ numbering = 'none' }: Marking): boolean => numbering !== 'none';
const isSame = (one: Marking, other: Marking): boolean =>
  one.numbering === other.numbering && one.marker === other.marker && one.direction === other.direction;

function markingOf(
  item: Pick<HtmlElement, 'name' | 'marker'> | undefined,
  own: ResolvedStyle | undefined,
  list: Marking,
): Marking {
  if (!item || !own) return { ...list, numbering: 'none', marker: '' };
  const direction = own.declared.all.direction ?? list.direction;
  if (item.marker !== undefined) return { numbering: 'none', marker: item.marker, direction };
  const { numbering, marker } = own.numbering ? own : list;
  return { numbering, marker, direction };
}

/** Converts one HTML list. It becomes several where its numbers jump or its markers change. */
export function listsOf(
  element: CssElement,
  resolved: ResolvedStyle,
  outer: Inherited,
  conversion: HtmlConversion,
  contents: ConvertChildren,
): Block[] {
  const { name, attributes } = element;
  const inherited = { ...inheritedInside(resolved.declared, outer), inItem: true };
  const { own, defaults, all } = resolved.declared;
  const usual: Marking = {
    // A numbering that the template sets for all lists does not apply to `<ul>`.
    numbering: name === 'ul' && all.numbering && !own.numbering ? 'none' : all.numbering,
    marker: resolved.marker,
    direction: all.direction,
  };
  const items = itemsOf(element).flatMap(({ item, nodes }) => {
    const loose = nodes.some((node) => typeof node !== 'string' && node.name === 'p');
    const resolvedItem = item && conversion.resolveStyle(item, loose ? 'looseItem' : 'plain');
    if (resolvedItem?.display === 'none') return [];
    const itemStyle = resolvedItem?.declared ?? ANONYMOUS;
    const box: Box = {
      kind: 'box',
      ...conversion.styled(itemStyle),
      layout: 'block',
      gap: undefined,
      children: contents(nodes, inheritedInside(itemStyle, inherited)),
    };
    return [{ item, resolvedItem, box }];
  });

  const step = 'reversed' in attributes ? -1 : 1;
  let number = numberOf(attributes.start) ?? (step > 0 ? 1 : items.filter(({ item }) => item).length);
  const parts: { marking: Marking; start: number; boxes: Block[] }[] = [];
  for (const { item, resolvedItem, box } of items) {
    number = numberOf(item?.attributes.value) ?? number;
    const marking = markingOf(item, resolvedItem, usual);
    const last = parts.at(-1);
    const follows = last && (!isNumbered(marking) || last.start + last.boxes.length === number);
    if (follows && isSame(last.marking, marking)) last.boxes.push(box);
    else parts.push({ marking, start: number, boxes: [box] });
    if (item) number += step;
  }
  return parts.map(({ marking: { numbering, marker, direction }, start, boxes }, index): List => {
    const isLast = index === parts.length - 1;
    let declared =
      numbering === all.numbering && direction === all.direction
        ? resolved.declared
        : new Declarations(
            { ...own, ...(numbering && { numbering }), ...(direction && { direction }) },
            defaults,
          );
    if (index > 0) declared = withoutDefaultMargin('marginTop', declared);
    if (!isLast) declared = withoutDefaultMargin('marginBottom', declared);
    return {
      kind: 'list',
      ...conversion.styled(declared),
      marker,
      start,
      children: isLast ? trimEnd(boxes) : boxes,
    };
  });
}
