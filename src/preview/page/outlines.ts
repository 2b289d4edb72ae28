/** Draws the outlines of margins, boxes and regions over the pages. */

import type { Box, PageMap, Pages } from '../protocol.js';
import { boxElement, element } from './dom.js';
import type { Shown } from './viewer.js';

function around(one: Box, other: Box): Box {
  const [x, y] = [Math.min(one.x, other.x), Math.min(one.y, other.y)];
  const right = Math.max(one.x + one.width, other.x + other.width);
  return { x, y, width: right - x, height: Math.max(one.y + one.height, other.y + other.height) - y };
}

/** The space that each record of a region takes on a page, with the records inside it. */
function regionsOn({ spots }: PageMap, { records }: Pages): HTMLElement[] {
  const boxes = new Map<number, Box>();
  for (const spot of spots)
    for (let record = spot.record; record !== undefined; record = records[record]!.parent)
      boxes.set(record, around(boxes.get(record) ?? spot, spot));
  return [...boxes].flatMap(([record, box]) => {
    const { info } = records[record]!;
    if (!info) return [];
    const outline = boxElement(info.parent ? 'outline region' : 'outline region outermost', box);
    outline.append(element('span', {}, `${info.region} ${info.number ?? ''}`));
    return outline;
  });
}

/** Outlines the margins, boxes and regions of every page, or takes the outlines away. */
export function drawOutlines({ pageViews, pages }: Shown, visible: boolean): void {
  for (const { map, overlay } of pageViews) {
    overlay.querySelector('.outlines')?.remove();
    if (!visible) continue;
    const layer = element('div', { className: 'outlines' }, boxElement('outline margins', map.body));
    for (const spot of map.spots) if (spot.kind !== 'text') layer.append(boxElement('outline box', spot));
    layer.append(...regionsOn(map, pages));
    overlay.prepend(layer);
  }
}
