/** The style attributes. Each one parses its text into the `Properties` that the cascade reads. */

import type { Properties, Side } from '../cascade.js';
import { TRANSPARENT } from '../color.js';
import { hasCounter } from '../numbering.js';
import { ROLES } from '../tags.js';
import { toSides } from '../units.js';
import * as values from './style-values.js';
import { either, mapped } from './style-values.js';
import {
  BOOLEAN,
  COLOR,
  EXTENT,
  integerFrom,
  LENGTH,
  listOf,
  numberFrom,
  oneOf,
  POINTS,
  valueType,
  type AttributeSpec,
  type StyleGroup,
  type ValueType,
} from './types.js';

export interface StyleSpec extends AttributeSpec {
  readonly type: ValueType<Properties>;
  readonly group: StyleGroup;
}

const SIDES = ['Top', 'Right', 'Bottom', 'Left'] as const;

/** An attribute that sets the one property `name`. */
function style<K extends keyof Properties>(
  group: StyleGroup,
  name: K,
  type: ValueType<Properties[K]>,
  description: string,
): StyleSpec {
  return { group, description, type: mapped(type, (value) => ({ [name]: value })) };
}

/** An attribute that sets all four sides from one to four values, clockwise from the top. */
function shorthand<T>(
  group: StyleGroup,
  type: ValueType<T>,
  set: (side: Side, value: T) => Properties,
  description: string,
): StyleSpec {
  const spread = mapped(listOf(type, `one to four values, each ${type.expected}`), (list) => {
    const sides = toSides(list);
    return (
      sides &&
      Object.assign({}, ...SIDES.map((side) => set(side, sides[side.toLowerCase() as keyof typeof sides])))
    );
  });
  return { group, description, type: spread };
}

/** The sides as attributes name them. `inline-start` and `inline-end` are the names in CSS. */
const NAMED_SIDES: readonly (readonly [name: string, side: Side, description: string])[] = [
  ...SIDES.map((side) => [side.toLowerCase(), side, `on the ${side.toLowerCase()} side`] as const),
  ['inline-start', 'Start', 'on the side where lines start'],
  ['inline-end', 'End', 'on the side where lines end'],
  ['start', 'Start', 'on the side where lines start: the left, or the right under rtl'],
  ['end', 'End', 'on the side where lines end: the right, or the left under rtl'],
];

/** An attribute for each side, named by `pattern` with the side in place of its `*`. */
function eachSide<T>(
  group: StyleGroup,
  pattern: string,
  type: ValueType<T>,
  set: (side: Side, value: T) => Properties,
): Record<string, StyleSpec> {
  return Object.fromEntries(
    NAMED_SIDES.map(([name, side, where]) => {
      const description = `${pattern.replace('-*', '')} ${where}.`;
      return [
        pattern.replace('*', name),
        { group, description, type: mapped(type, (value) => set(side, value)) },
      ];
    }),
  );
}

/** Sets the property that is named by `pattern` with a side in place of its `*`. */
const setter =
  (pattern: string) =>
  (side: Side, value: unknown): Properties => ({ [pattern.replace('*', side)]: value });

const MARGIN = either(oneOf('auto'), LENGTH, 'a length or auto');
const BREAK = oneOf('auto', 'page', 'column', 'odd-page');
const BACKGROUND = either(
  mapped(oneOf('none'), () => TRANSPARENT),
  COLOR,
  COLOR.expected,
);
const NUMBERING = valueType(
  'none, or a pattern with 1, a, A, i or I, such as "1.", "(a)" or "1.1"',
  (text) => (text === 'none' || hasCounter(text) ? text : undefined),
);

/** Where two attributes of one element set the same thing, the later one in this table wins. */
export const STYLE_ATTRIBUTES: Readonly<Record<string, StyleSpec>> = {
  'font-family': style(
    'text',
    'fontFamily',
    values.FONT_FAMILIES,
    'Font families, in the order in which they are tried.',
  ),
  'font-size': style('text', 'fontSize', values.FONT_SIZE, 'The size of the text.'),
  'font-weight': style(
    'text',
    'fontWeight',
    either(oneOf('bolder', 'lighter'), values.FONT_WEIGHT, values.FONT_WEIGHT.expected),
    'How bold the text is.',
  ),
  'font-style': style('text', 'fontStyle', oneOf('normal', 'italic', 'oblique'), 'Upright or slanted text.'),
  'font-variant-numeric': style(
    'text',
    'fontVariantNumeric',
    values.NUMERIC_VARIANTS,
    'The form of figures, where the font has a choice.',
  ),
  'font-variant-ligatures': style(
    'text',
    'fontVariantLigatures',
    oneOf('none', 'common-ligatures'),
    'Ligatures in Latin, Greek and Cyrillic text.',
  ),
  color: style('text', 'color', COLOR, 'The colour of the text.'),
  'line-height': style('text', 'lineHeight', values.LINE_HEIGHT, 'The distance from line to line.'),
  'text-align': style(
    'text',
    'textAlign',
    oneOf('start', 'end', 'left', 'right', 'center', 'justify'),
    'Where lines and images sit.',
  ),
  'text-indent': {
    group: 'text',
    type: values.TEXT_INDENT,
    description: 'The indent of the first line, or of the others.',
  },
  'text-decoration': {
    group: 'text',
    type: values.DECORATION,
    description: 'Lines under, over or through the text.',
  },
  'text-transform': style(
    'text',
    'textTransform',
    oneOf('none', 'uppercase', 'lowercase', 'capitalize'),
    'Changes the case of the text.',
  ),
  'letter-spacing': style('text', 'letterSpacing', values.LETTER_SPACING, 'Extra space after each letter.'),
  'white-space': {
    ...style(
      'text',
      'whiteSpace',
      oneOf('normal', 'nowrap', 'pre', 'pre-wrap', 'pre-line'),
      'Whether white space is kept, and lines wrap.',
    ),
    fixed: true,
  },
  'tab-stops': style(
    'text',
    'tabStops',
    values.TAB_STOPS,
    'Where tabs lead. Past the last stop there is one every 36 points.',
  ),
  hyphens: style(
    'text',
    'hyphens',
    oneOf('none', 'manual', 'auto'),
    'Hyphenation: never, at soft hyphens, or by the rules of lang.',
  ),
  direction: style(
    'text',
    'direction',
    oneOf('ltr', 'rtl', 'locale'),
    "The direction of text, columns and boxes side by side. With locale, that of the locale's script.",
  ),
  lang: style(
    'text',
    'lang',
    either(oneOf('locale'), values.LANGUAGE_TAG, `${values.LANGUAGE_TAG.expected}, or locale`),
    'The language, for hyphenation, letter forms and screen readers. With locale, that of the locale.',
  ),
  role: style(
    'text',
    'role',
    oneOf(...ROLES),
    'What the element is to a screen reader, under pdf/ua-1. It is not inherited.',
  ),
  orphans: style(
    'text',
    'orphans',
    integerFrom(1, 100),
    'The fewest lines of a paragraph that may end a page.',
  ),
  widows: style(
    'text',
    'widows',
    integerFrom(1, 100),
    'The fewest lines of a paragraph that may start a page.',
  ),
  opacity: style(
    'text',
    'opacity',
    numberFrom(0, 1),
    'From 0 (invisible) to 1, for everything that the element draws.',
  ),

  'background-color': style('background', 'background', BACKGROUND, 'The same as background.'),
  background: style('background', 'background', BACKGROUND, 'The colour behind the element.'),
  margin: shorthand('margin', MARGIN, setter('margin*'), 'Space outside the border.'),
  ...eachSide('margin', 'margin-*', MARGIN, setter('margin*')),
  padding: shorthand('padding', EXTENT, setter('padding*'), 'Space inside the border.'),
  ...eachSide('padding', 'padding-*', EXTENT, setter('padding*')),
  border: {
    group: 'border',
    description: 'A line on all four sides.',
    type: mapped(values.BORDER, (parts) =>
      Object.assign({}, ...SIDES.map((side) => values.borderSide(side, parts))),
    ),
  },
  'border-width': shorthand(
    'border',
    values.BORDER_WIDTH,
    setter('border*Width'),
    'The thickness of the border.',
  ),
  'border-style': shorthand(
    'border',
    values.BORDER_STYLE,
    setter('border*Style'),
    'The pattern of the border.',
  ),
  'border-color': shorthand('border', COLOR, setter('border*Color'), 'The colour of the border.'),
  ...eachSide('border', 'border-*', values.BORDER, values.borderSide),
  ...eachSide('border', 'border-*-width', values.BORDER_WIDTH, setter('border*Width')),
  ...eachSide('border', 'border-*-style', values.BORDER_STYLE, setter('border*Style')),
  ...eachSide('border', 'border-*-color', COLOR, setter('border*Color')),
  'border-radius': style('radius', 'borderRadius', EXTENT, 'Rounds the corners.'),
  width: style('width', 'width', values.WIDTH, 'The width, with padding and border.'),
  height: style(
    'height',
    'height',
    EXTENT,
    'The height, with padding and border. Rows and cells grow past it if they must.',
  ),
  'min-height': style(
    'height',
    'minHeight',
    mapped(POINTS, (value) => ({ value, unit: 'pt' as const })),
    'The least height.',
  ),
  'vertical-align': style(
    'align',
    'verticalAlign',
    oneOf('baseline', 'top', 'middle', 'bottom', 'sub', 'super'),
    'Where content sits in a taller box or cell, or on its line.',
  ),
  'text-fit': style('fit', 'textFit', oneOf('none', 'shrink'), 'Makes text smaller until it fits the box.'),
  'keep-together': style('flow', 'keepTogether', BOOLEAN, 'Keeps the element on one page.'),
  'keep-with-next': style('flow', 'keepWithNext', BOOLEAN, 'Keeps it on the page where the next one starts.'),
  'break-before': style('flow', 'breakBefore', BREAK, 'Starts a page or column before it.'),
  'break-after': style('flow', 'breakAfter', BREAK, 'Starts a page or column after it.'),
  numbering: style('numbering', 'numbering', NUMBERING, 'How a heading, caption or list item is numbered.'),
};
