/** The icons of form fields and notes, drawn as paths so that they need no font. */

import { BoundedCache } from '../../base/cache.js';
import type { Color } from '../../model/color.js';
import type { PictureItem, Rectangle, TextItem } from '../../model/items.js';
import type { Origin } from '../../model/origin.js';
import type { PathShape, Picture, Segment } from '../../model/picture.js';

/** Each icon is drawn in a square of this size. */
const SIDE = 20;
const INK: Color = { components: [0.25, 0.22, 0.15], alpha: 1 };

const polyline = (...points: [number, number][]): Segment[] =>
  points.map(([x, y], index) => [index === 0 ? 'M' : 'L', x, y]);

function line(segments: Segment[], paint: Color, width: number, fill?: Color): PathShape {
  return {
    kind: 'path',
    segments,
    stroke: { paint, width, cap: 'round', join: 'round' },
    ...(fill && { fill }),
  };
}

function disc(radius: number): Segment[] {
  const [low, high, near, far] = [10 - radius, 10 + radius, 10 - 0.5523 * radius, 10 + 0.5523 * radius];
  return [
    ['M', high, 10],
    ['C', high, far, far, high, 10, high],
    ['C', near, high, low, far, low, 10],
    ['C', low, near, near, low, 10, low],
    ['C', far, low, high, near, high, 10],
    ['Z'],
  ];
}

const ICONS = {
  tick: (color) => [line(polyline([5, 10.5], [8.5, 14], [15, 6.2]), color, 2.4)],
  dot: (color) => [{ kind: 'path', segments: disc(5), fill: color }],
  chevron: (color) => [line(polyline([5, 8], [10, 13], [15, 8]), color, 2)],
  cross: (color) => [line([...polyline([5, 5], [15, 15]), ...polyline([15, 5], [5, 15])], color, 1.5)],
  bubble: (color) => [
    line(
      [
        ...polyline([1.5, 2], [18.5, 2], [18.5, 14.5], [10, 14.5], [5.5, 19], [5.5, 14.5], [1.5, 14.5]),
        ['Z'],
      ],
      INK,
      1.2,
      color,
    ),
    line([...polyline([5.5, 6.3], [14.5, 6.3]), ...polyline([5.5, 10.2], [11.5, 10.2])], INK, 1.2),
  ],
} satisfies Record<string, (color: Color) => PathShape[]>;

/** The icons of one document. Each picture is reused, so that the file stores it once. */
export class FormIcons {
  private readonly pictures = new BoundedCache<string, Picture<TextItem>>(100);

  item(name: keyof typeof ICONS, color: Color, box: Rectangle, origin: Origin): PictureItem {
    const key = `${name} ${color.components.join()} ${color.alpha}`;
    const picture =
      this.pictures.get(key) ??
      this.pictures.set(key, { width: SIDE, height: SIDE, shapes: ICONS[name](color) });
    return {
      kind: 'picture',
      ...box,
      picture,
      fit: 'contain',
      opacity: 1,
      radius: 0,
      alt: undefined,
      origin,
    };
  }
}
