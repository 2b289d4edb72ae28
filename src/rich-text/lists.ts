import { ANONYMOUS, Declarations } from '../model/cascade.js';
import type { CssElement } from '../model/css.js';
import type { Block, Box, List } from '../model/nodes.js';
import { integerFrom } from '../model/vocabulary/types.js';
import { inside, type Contents, type Conversion, type Inherited } from './conversion.js';
import { trimEnd } from './edges.js';
import type { Look } from './looks.js';

const NUMBER = integerFrom(0, 1e9);

const isItem = (node: CssElement | string): node is CssElement =>
  typeof node !== 'string' && node.name === 'li';

/** Each `<li>` with what stands loose after it, as a nested list often does. */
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

/** A list. It is cut into several where its numbers jump. */
export function listsOf(
  element: CssElement,
  look: Look,
  outer: Inherited,
  conversion: Conversion,
  contents: Contents,
): Block[] {
  const { name, attributes, children } = element;
  const inherited = { ...inside(look.declared, outer), inItem: true };
  const { own, defaults, all } = look.declared;
  // The template's numbering for lists is for those that are numbered.
  const declared =
    name === 'ul' && all.numbering && !own.numbering
      ? new Declarations({ ...own, numbering: 'none' }, defaults)
      : look.declared;
  const step = 'reversed' in attributes ? -1 : 1;
  let number = NUMBER.parse(attributes.start ?? '') ?? (step > 0 ? 1 : children.filter(isItem).length);
  const lists: (List & { children: Block[] })[] = [];
  for (const { item, nodes } of itemsOf(element)) {
    const loose = nodes.some((node) => typeof node !== 'string' && node.name === 'p');
    const itemLook = item && conversion.lookOf(item, loose ? 'looseItem' : 'plain');
    if (itemLook?.display === 'none') continue;
    const itemStyle = itemLook?.declared ?? ANONYMOUS;
    const box: Box = {
      kind: 'box',
      ...conversion.styled(itemStyle),
      layout: 'block',
      gap: undefined,
      children: contents(nodes, inside(itemStyle, inherited)),
    };
    number = NUMBER.parse(item?.attributes.value ?? '') ?? Math.max(0, number);
    const last = lists.at(-1);
    if (last && last.start + last.children.length === number && last.start >= 0) last.children.push(box);
    else {
      const marker = item ? look.marker : '';
      const style = item ? declared : new Declarations({ ...own, numbering: 'none' }, defaults);
      lists.push({
        kind: 'list',
        ...conversion.styled(style),
        marker,
        start: item ? number : -1,
        children: [box],
      });
    }
    if (item) number += step;
  }
  return lists.flatMap((list, index) =>
    index + 1 < lists.length ? trimEnd([list]) : [{ ...list, children: trimEnd(list.children) }],
  );
}
