/** Crop marks, which show a print shop where to trim the page. */

import type { Item } from '../../model/items.js';
import type { PageSetup, Section } from '../../model/nodes.js';
import type { Border } from '../../model/style.js';

const MARK_LENGTH = 14;
const MARK_GAP = 3;
/** Registration colour: full ink on every printing plate. */
const REGISTRATION: Border = { width: 0.25, style: 'solid', color: { components: [1, 1, 1, 1], alpha: 1 } };

/** The width of the paper around the trimmed page, for its bleed and crop marks. */
export function surroundOf({ bleed, cropMarks }: Section): number {
  return bleed + (cropMarks ? MARK_GAP + MARK_LENGTH : 0);
}

export function cropMarks({ width, height }: PageSetup, bleed: number): Item[] {
  const away = bleed + MARK_GAP;
  const mark = (x: number, y: number, across: number, down: number): Item => ({
    kind: 'stroke',
    x,
    y,
    width: across,
    height: down,
    border: REGISTRATION,
    radius: 0,
  });
  return [
    ...[0, height].flatMap((y) => [
      mark(-away - MARK_LENGTH, y, MARK_LENGTH, 0),
      mark(width + away, y, MARK_LENGTH, 0),
    ]),
    ...[0, width].flatMap((x) => [
      mark(x, -away - MARK_LENGTH, 0, MARK_LENGTH),
      mark(x, height + away, 0, MARK_LENGTH),
    ]),
  ];
}
