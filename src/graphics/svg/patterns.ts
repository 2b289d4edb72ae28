/** Draws an SVG `<pattern>` as repeated tiles. */
import type { Rectangle } from '../../model/items.js';
import { IDENTITY, invert, scaling, translation } from '../../model/matrix.js';
import type { PictureShape } from '../../model/picture.js';
import { transformBounds } from '../geometry.js';
import type { SvgNode } from './node.js';
import { parseTransform } from './values.js';
import { areaOf, clippedTo, enterViewport, transformed, type DrawChildren } from './viewports.js';

const MOST_TILES = 10_000;

/** The tiles that cover `area`, for a shape whose bounding box is `box`. */
export function patternTiles(
  node: SvgNode,
  box: Rectangle,
  area: Rectangle,
  drawChildren: DrawChildren,
): PictureShape[] {
  const { patternUnits, patternContentUnits, viewBox } = node.element.attributes;
  const tile = areaOf(node, patternUnits === 'userSpaceOnUse' ? undefined : box, ['0', '0', '0', '0']);
  const transform = node.attribute('patternTransform', parseTransform) ?? IDENTITY;
  const inverse = invert(transform);
  if (tile.width <= 0 || tile.height <= 0 || !inverse) return [];

  const covered = transformBounds(area, inverse)!;
  const range = (start: number, length: number, step: number): [number, number] => {
    const first = Math.floor(start / step + 1e-6);
    return [first, Math.max(1, Math.ceil((start + length) / step - 1e-6) - first)];
  };
  const [left, columns] = range(covered.x - tile.x, covered.width, tile.width);
  const [top, rows] = range(covered.y - tile.y, covered.height, tile.height);
  if (!(columns * rows <= MOST_TILES)) {
    node.scene.unsupported(`a pattern of over ${MOST_TILES} tiles`, node.element);
    return [];
  }

  const cell = { ...tile, x: 0, y: 0 };
  let space = patternContentUnits === 'objectBoundingBox' ? scaling(box.width, box.height) : IDENTITY;
  if (viewBox !== undefined) space = enterViewport(node, cell);
  const content = clippedTo(
    cell,
    transformed(
      node.scene.repeated(columns * rows, () => drawChildren(node)),
      space,
    ),
  );
  const tiles = Array.from({ length: columns * rows }, (_, index) => {
    const [column, row] = [left + (index % columns), top + Math.floor(index / columns)];
    return transformed(content, translation(tile.x + column * tile.width, tile.y + row * tile.height));
  });
  return transformed(tiles.flat(), transform);
}
