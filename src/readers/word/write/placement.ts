/** Works out the position and text wrapping of the `<float>` for a floating drawing, frame or table. */

import type { Size } from '../../../model/units.js';
import type { Anchor, Axis } from '../model.js';
import { lengthOf, type XmlAttributes } from '../read/properties.js';
import type { BlockArea } from './context.js';
import { points } from './markup.js';
import { shorthand } from './named-styles.js';

/** A header grows to hold a picture up to this share of the page. A taller one is left to the body's text to avoid. */
const HELD_BY_HEADER = 0.25;
const COVERS_PAGE = 0.8;

/** The anchor of a frame or a floating table. `setting` has its alignments and what it is measured from. */
export function anchorFor(
  { hAnchor = 'text', vAnchor = 'text', xAlign, yAlign }: XmlAttributes,
  {
    x,
    y,
    wrap,
    distance,
  }: { x: string | undefined; y: string | undefined } & Pick<Anchor, 'wrap' | 'distance'>,
): Anchor {
  return {
    across: { from: hAnchor, offset: lengthOf(x), align: xAlign },
    down: { from: vAnchor, offset: lengthOf(y), align: yAlign },
    wrap,
    behind: false,
    distance,
    order: 0,
  };
}

/** Where something of `size` starts, from the page's edge; or undefined if it is measured from the text. */
function onPage(
  { from, ...axis }: Axis,
  size: number,
  page: number,
  before: number,
  after: number,
): number | undefined {
  if (from === 'page') return along(axis, size, 0, page);
  if (from === 'margin') return along(axis, size, before, page - before - after);
  if (/^(left|top|inside|inner)Margin/.test(from)) return along(axis, size, 0, before);
  return /^(right|bottom|outside|outer)Margin/.test(from)
    ? along(axis, size, page - after, after)
    : undefined;
}

function along({ offset, align }: Omit<Axis, 'from'>, size: number, start: number, length: number): number {
  if (!align) return start + offset;
  return (
    start + (length - size) * (align === 'center' ? 0.5 : /^(right|bottom|outside)$/.test(align) ? 1 : 0)
  );
}

/** The attributes that place a `<float>`. `atTop` says that its paragraph is the first of its header. */
export function floatAt(
  anchor: Anchor,
  { width, height }: Size,
  area: BlockArea,
  atTop: boolean,
): Record<string, string | number | false> {
  const { page, part, nested } = area;
  const { margin } = page;
  // In a cell, Word measures from the cell whatever the anchor says.
  const pageX = nested ? undefined : onPage(anchor.across, width, page.width, margin.left, margin.right);
  let pageY = nested ? undefined : onPage(anchor.down, height, page.height, margin.top, margin.bottom);
  const x = pageX ?? along(anchor.across, width, 0, area.width);
  let y = pageY ?? (anchor.down.align ? 0 : anchor.down.offset);
  const covers = width > page.width * COVERS_PAGE && height > page.height * COVERS_PAGE;
  const wrap = covers || height < 1 || (part === 'footer' && !nested) ? 'none' : anchor.wrap;
  if (part === 'header' && atTop && !nested && wrap !== 'none') {
    const top = pageY ?? page.headerDistance + y;
    pageY = top + height > page.height * HELD_BY_HEADER ? top : undefined;
    y = pageY ?? top - page.headerDistance;
  }
  const distance = shorthand(anchor.distance.map(points));
  return {
    x: points(x) !== '0' && x,
    y: points(y) !== '0' && y,
    'x-from': pageX !== undefined && 'page',
    'y-from': pageY !== undefined && 'page',
    wrap: wrap !== 'none' && wrap,
    margin: wrap !== 'none' && distance !== '0' && distance,
    // What is anchored in a header lies under the body.
    layer:
      ((anchor.behind && !nested) ||
        (part !== 'body' && (covers || height > page.height * HELD_BY_HEADER))) &&
      'background',
  };
}
