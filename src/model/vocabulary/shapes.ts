/** The elements inside a `<drawing>`, which follow SVG in their names and attributes. */

import {
  attribute,
  COLOR,
  EXTENT,
  LENGTH,
  numberFrom,
  oneOf,
  TEXT,
  valueType,
  type AttributeSpec,
  type ContentKind,
  type ElementSpec,
} from './types.js';

type Attributes = Readonly<Record<string, AttributeSpec>>;

const REFERENCE = /^\s*(none|url\(\s*['"]?#[^)]+\))\s*$/;
const matching = (pattern: RegExp, text: string): string | undefined =>
  pattern.test(text) ? text : undefined;
const SOLID_COLOR = valueType(
  `${COLOR.expected}, or currentColor`,
  (text) => COLOR.parse(text) ?? matching(/^\s*currentColor\s*$/i, text),
);
const PAINT = valueType(
  `${COLOR.expected}; or none, currentColor or url(#gradient)`,
  (text) => SOLID_COLOR.parse(text) ?? matching(REFERENCE, text),
);
const FRACTION = valueType('a number from 0 to 1, or a percentage', (text) =>
  text.trim().endsWith('%')
    ? numberFrom(0, 100).parse(text.trim().slice(0, -1))
    : numberFrom(0, 1).parse(text),
);
const ANGLE = numberFrom(-3600, 3600);
const RULE = oneOf('nonzero', 'evenodd');
const UNITS = oneOf('userSpaceOnUse', 'objectBoundingBox');
const required = { required: true };

const id = attribute(TEXT, 'The name by which others refer to it.');
const transform = attribute(TEXT, 'A list of translate(), rotate(), scale(), skewX(), skewY() and matrix().');

const PLACEMENT: Attributes = {
  id,
  transform,
  opacity: attribute(FRACTION, 'The opacity of the element as a whole.'),
  'clip-path': attribute(
    valueType('none or url(#id)', (text) => matching(REFERENCE, text)),
    'The clipPath outside which nothing shows.',
  ),
};

const FILL: Attributes = {
  fill: attribute(PAINT, 'The paint inside. Defaults to the text colour.'),
  'fill-opacity': attribute(FRACTION, 'The opacity of the fill.'),
  color: attribute(COLOR, 'What currentColor stands for.'),
};

const PAINTING: Attributes = {
  ...PLACEMENT,
  ...FILL,
  'fill-rule': attribute(RULE, 'Which parts of a path that crosses itself are inside.'),
  'clip-rule': attribute(RULE, 'The same, inside a clipPath.'),
  stroke: attribute(PAINT, 'The paint of the outline. Lines, polylines and arcs default to the text colour.'),
  'stroke-width': attribute(EXTENT, 'The width of the outline. Defaults to 1.'),
  'stroke-opacity': attribute(FRACTION, 'The opacity of the outline.'),
  'stroke-dasharray': attribute(TEXT, 'The lengths of dashes and gaps, or none.'),
  'stroke-dashoffset': attribute(LENGTH, 'How far into the dashes the outline starts.'),
  'stroke-linecap': attribute(oneOf('butt', 'round', 'square'), 'The shape of line ends.'),
  'stroke-linejoin': attribute(oneOf('miter', 'round', 'bevel'), 'The shape of corners.'),
  'stroke-miterlimit': attribute(numberFrom(1, 1000), 'How many line widths long a pointed corner may be.'),
};

const FONT: Attributes = {
  'font-family': attribute(TEXT, 'Font families, separated by commas.'),
  'font-size': attribute(EXTENT, 'The size of the text.'),
  'font-weight': attribute(
    valueType(
      'normal, bold or a number from 1 to 1000',
      (text) => matching(/^\s*(normal|bold)\s*$/, text) ?? numberFrom(1, 1000).parse(text),
    ),
    'The weight of the text.',
  ),
  'font-style': attribute(oneOf('normal', 'italic', 'oblique'), 'The slant of the text.'),
  'letter-spacing': attribute(LENGTH, 'Extra space after each character.'),
  'text-anchor': attribute(oneOf('start', 'middle', 'end'), 'Which part of the text lies at x.'),
  'dominant-baseline': attribute(
    oneOf('auto', 'alphabetic', 'middle', 'central', 'hanging'),
    'Which height of the text lies at y.',
  ),
};

const at = (description: string): AttributeSpec => attribute(LENGTH, description);
const CORNER: Attributes = { x: at('The left edge.'), y: at('The top edge.') };
const CENTER: Attributes = { cx: at('The centre, from the left.'), cy: at('The centre, from the top.') };
const radii = (flags = {}): Attributes => ({
  rx: attribute(EXTENT, 'The radius across.', flags),
  ry: attribute(EXTENT, 'The radius down.', flags),
});
const size = (flags = {}): Attributes => ({
  width: attribute(EXTENT, 'Its width.', flags),
  height: attribute(EXTENT, 'Its height.', flags),
});
const ENDS: Attributes = {
  x1: at('The start, from the left.'),
  y1: at('The start, from the top.'),
  x2: at('The end, from the left.'),
  y2: at('The end, from the top.'),
};
const SWEEP: Attributes = {
  ...CENTER,
  ...radii(),
  r: attribute(EXTENT, 'The radius, in place of rx and ry.'),
  'start-angle': attribute(ANGLE, "Where it starts, in degrees clockwise from three o'clock. Defaults to 0."),
  'end-angle': attribute(ANGLE, 'Where it ends. Below start-angle, it runs anticlockwise.', required),
};
const POINTS: Attributes = { points: attribute(TEXT, 'The x and y of each corner.', required) };
const TEXT_RUN: Attributes = {
  ...FILL,
  ...FONT,
  x: at('Where it is anchored, from the left.'),
  y: at('Its baseline, from the top.'),
  dx: at('A shift to the right.'),
  dy: at('A shift down.'),
};
const GRADIENT: Attributes = {
  id: { ...id, ...required },
  gradientUnits: attribute(UNITS, "Whether lengths are the drawing's, or parts of the shape (the default)."),
  gradientTransform: transform,
  spreadMethod: attribute(oneOf('pad', 'reflect', 'repeat'), 'What lies beyond its ends.'),
};

function element(
  description: string,
  attributes: Attributes,
  holds: readonly ContentKind[] = [],
): ElementSpec {
  return { description, standsIn: ['shape'], holds, styled: false, attributes };
}

const painted = (description: string, attributes: Attributes): ElementSpec =>
  element(description, { ...attributes, ...PAINTING });

/** Their attributes are only checked here. The graphics code gets them as text, and parses them as it does SVG. */
export const SHAPE_ELEMENTS: Readonly<Record<string, ElementSpec>> = {
  g: element('A group, whose paint and font pass to what it holds.', { ...PAINTING, ...FONT }, ['shape']),
  line: painted('A straight line.', ENDS),
  rect: painted('A rectangle, with corners rounded by rx and ry.', {
    ...CORNER,
    ...size(required),
    ...radii(),
  }),
  circle: painted('A circle.', { ...CENTER, r: attribute(EXTENT, 'The radius.', required) }),
  ellipse: painted('An ellipse.', { ...CENTER, ...radii(required) }),
  arc: painted('A part of the outline of a circle or an ellipse.', SWEEP),
  pie: painted('A slice of a circle or an ellipse.', SWEEP),
  path: painted('Lines, Bézier curves and arcs.', { d: attribute(TEXT, 'SVG path data.', required) }),
  polygon: painted('A closed shape with straight sides.', POINTS),
  polyline: painted('Straight lines from point to point.', POINTS),
  text: element('One line of text.', { ...TEXT_RUN, ...PLACEMENT }, ['inline']),
  tspan: {
    ...element('A part of a text, with its own font or place.', TEXT_RUN, ['inline']),
    standsIn: ['inline'],
  },
  image: element('A picture. A width or height that is left out follows from its shape.', {
    ...PLACEMENT,
    ...CORNER,
    ...size(),
    href: attribute(TEXT, 'A path, URL, data URL, base64 text or a field that holds bytes.', required),
    preserveAspectRatio: attribute(TEXT, 'How it fills its box: none, or such as "xMidYMid slice".'),
  }),
  defs: element('Shapes that are drawn only where a use names them.', {}, ['shape']),
  use: element('Draws another shape again.', {
    ...PAINTING,
    ...FONT,
    x: at('A shift to the right.'),
    y: at('A shift down.'),
    href: attribute(TEXT, 'The shape, as #id.', required),
  }),
  clipPath: element(
    'Shapes outside which nothing shows, for clip-path="url(#id)".',
    {
      id: { ...id, ...required },
      transform,
      clipPathUnits: attribute(
        UNITS,
        "Whether lengths are the drawing's (the default), or parts of the shape.",
      ),
    },
    ['shape'],
  ),
  linearGradient: element('Colours that change along a line, for url(#id).', { ...GRADIENT, ...ENDS }, [
    'shape',
  ]),
  radialGradient: element(
    'Colours that change outward from a point, for url(#id).',
    {
      ...GRADIENT,
      ...CENTER,
      r: attribute(EXTENT, 'The radius at which it ends.'),
      fx: at('Where it starts, from the left.'),
      fy: at('Where it starts, from the top.'),
      fr: attribute(EXTENT, 'The radius at which it starts.'),
    },
    ['shape'],
  ),
  stop: element('One colour of a gradient.', {
    offset: attribute(FRACTION, 'Where along the gradient it lies.', required),
    'stop-color': attribute(SOLID_COLOR, 'Its colour.', required),
    'stop-opacity': attribute(FRACTION, 'Its opacity.'),
  }),
};
