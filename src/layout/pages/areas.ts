/** Lays out areas: content at a fixed position on the page, such as an address window or a watermark. */

import type { Item, Rectangle } from '../../model/items.js';
import { physicalSide } from '../../model/logical-sides.js';
import type { Area, PageSetup } from '../../model/nodes.js';
import type { Style } from '../../model/style.js';
import { toPoints } from '../../model/units.js';
import { isAnnotation } from '../canvas.js';
import { formatPoints, type LayoutContext } from '../context.js';
import { declaredWidthOf } from '../frame.js';
import { boundsOf, rotation, turnsOf } from '../rotation.js';
import { layoutRepeated } from './header-footer.js';

/** Roughly what a text or picture covers, to judge whether it leaves the page. */
function inkOf(item: Item): Rectangle | undefined {
  if (item.kind === 'text')
    return { x: item.x, y: item.y - item.size * 0.7, width: item.width, height: item.size * 0.8 };
  return item.kind === 'picture' ? item : undefined;
}

/** Returns the area as a layer. Its marks stay on the canvas. */
export function layoutArea(
  context: LayoutContext,
  area: Area,
  parent: Style,
  page: PageSetup,
  bleed: number,
  first: boolean,
): Item {
  const { canvas } = context;
  const style = area.declared.resolve(parent, page.width);
  const side = physicalSide(area.side, style.direction);
  const [inset, y] = [
    toPoints(area.x, page.width, style.fontSize),
    toPoints(area.y, page.height, style.fontSize),
  ];
  const natural = (): number =>
    context.blocks.measure(context, area.children, style, 'max') + style.paddingLeft + style.paddingRight;
  const farMargin = side === 'left' ? page.margin.right : page.margin.left;
  const width =
    declaredWidthOf(style, page.width) ??
    (style.width === 'auto' ? natural() : Math.max(0, page.width - inset - (inset > 0 ? farMargin : 0)));
  const x = side === 'left' ? inset : page.width - inset - width;
  const start = canvas.checkpoint();
  context.columnHeight = page.height;
  const tags = context.tagger?.area(context, area, style, y < page.height / 2, first);
  const height = layoutRepeated(context, area, style, x, y, width) - y;
  tags?.close();
  const transform = area.rotate === 0 ? undefined : rotation(area.rotate, { x, y, width, height });
  const items = canvas.items.splice(start.items);
  for (const mark of canvas.marks.slice(start.marks)) {
    if (mark.kind === 'link') Object.assign(mark, boundsOf(mark, transform));
    if (isAnnotation(mark))
      Object.assign(mark, boundsOf(mark, transform), { turns: turnsOf(mark, area.rotate) });
  }

  const outside = items.reduce((most, item) => {
    const ink = inkOf(item);
    const box = ink && boundsOf(ink, transform);
    const slack = item.kind === 'picture' ? bleed : 0;
    return box
      ? Math.max(
          most,
          -box.x - slack,
          -box.y - slack,
          box.x + box.width - page.width - slack,
          box.y + box.height - page.height - slack,
        )
      : most;
  }, 0);
  if (outside > 0.5)
    context.overflow(`The content of this area leaves the page by ${formatPoints(outside)}.`, area);
  return { kind: 'layer', x: 0, y: 0, transform, items };
}
