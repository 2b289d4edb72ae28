/** Parsers for the values of style attributes, such as borders, line heights and tab stops. */

import type { Properties, Side } from '../cascade.js';
import { parseColor, type Color } from '../color.js';
import type { BorderStyle, Decoration, FontLines, TabStop } from '../style.js';
import { parseLength, type Length } from '../units.js';
import {
  EXTENT,
  integerFrom,
  listOf,
  oneOf,
  POINTS,
  splitWords,
  valueType,
  type ValueType,
} from './types.js';

/** A type that tries `first`, and then `second`. */
export function either<A, B>(first: ValueType<A>, second: ValueType<B>, expected: string): ValueType<A | B> {
  return valueType(expected, (text) => first.parse(text) ?? second.parse(text));
}

/** A type that converts what `type` has parsed. `convert` refuses a value by returning undefined. */
export function mapped<A, B>(type: ValueType<A>, convert: (value: A) => B | undefined): ValueType<B> {
  return {
    ...type,
    parse(text) {
      const value = type.parse(text);
      return value === undefined ? undefined : convert(value);
    },
  };
}

export const LANGUAGE_TAG = valueType('a language tag such as en, de-CH or pt-BR', (text) => {
  const tag = text.trim().replaceAll('_', '-');
  return /^[a-z]{2,3}(-[a-z\d]{1,8})*$/i.test(tag) ? tag : undefined;
});

export const FONT_FAMILIES = valueType('family names separated by commas', (text) => {
  const names = text.split(',').map((name) => name.trim().replace(/^(["'])(.*)\1$/, '$2'));
  return names.includes('') ? undefined : names;
});

export const FONT_WEIGHT = either(
  mapped(oneOf('normal', 'bold'), (word) => (word === 'bold' ? 700 : 400)),
  integerFrom(1, 1000),
  'normal, bold or a number from 1 to 1000',
);

export const FONT_SIZE = valueType('a length above 0, such as 10, 12pt or 80%', (text) => {
  const length = parseLength(text);
  return length && length.value > 0 && length.value <= 5000 ? length : undefined;
});

export const LETTER_SPACING = valueType('normal, or a length such as 0.5 or 0.1em', (text) =>
  parseLength(text.trim() === 'normal' ? '0' : text),
);

export const LINE_HEIGHT = valueType<Length | 'normal' | FontLines>(
  'a factor up to 10, such as 1.4, a length with a unit, such as 14pt, normal, "1.5 lines" or "at least 14pt"',
  (text) => {
    if (text.trim() === 'normal') return 'normal';
    const [, lines, least] = /^\s*(?:(\d*\.?\d+) lines?|at least (.+))\s*$/.exec(text) ?? [];
    if (lines)
      return Number(lines) > 0 && Number(lines) <= 200 ? { lines: Number(lines), least: 0 } : undefined;
    if (least)
      return POINTS.parse(least) === undefined ? undefined : { lines: 1, least: POINTS.parse(least)! };
    const length = EXTENT.parse(text);
    if (length?.unit === '%') return { value: length.value / 100, unit: 'em' };
    if (!length || !/[\d.]\s*$/.test(text)) return length;
    return length.value <= 10 ? { value: length.value, unit: 'em' } : undefined;
  },
);

export const WIDTH = valueType<Length | 'auto'>(
  'a length, a percentage, a share such as * or 2*, or auto',
  (text) => {
    if (text.trim() === 'auto') return 'auto';
    const share = /^(\d+(?:\.\d+)?)?\*$/.exec(text.trim());
    if (!share) return EXTENT.parse(text);
    const value = Number(share[1] ?? 1);
    return value > 0 && value <= 1e6 ? { value, unit: '*' } : undefined;
  },
);

export const TEXT_INDENT = valueType<Properties>(
  'a length, with "hanging" to indent all lines but the first',
  (text) => {
    const words = splitWords(text);
    const rest = words.filter((word) => word !== 'hanging');
    const textIndent = rest.length === 1 ? parseLength(rest[0]!) : undefined;
    return textIndent && { textIndent, hangingIndent: rest.length < words.length };
  },
);

const LINE_STYLE = oneOf('solid', 'dashed', 'dotted', 'double');
export const BORDER_STYLE = oneOf('solid', 'dashed', 'dotted', 'double', 'none');

export const DECORATION = valueType<Properties>(
  'none, or underline, overline or line-through, with solid, double, dashed or dotted and a colour if wanted',
  (text) => {
    const words = splitWords(text);
    if (text.trim() === 'none') return { textDecoration: undefined };
    const style = words.map((word) => LINE_STYLE.parse(word)).find(Boolean);
    const color = words.map(parseColor).find(Boolean);
    const lines = words.filter((word) => ['underline', 'overline', 'line-through'].includes(word));
    if (lines.length === 0 || lines.length + Number(!!style) + Number(!!color) !== words.length)
      return undefined;
    const textDecoration: Decoration = {
      underline: lines.includes('underline'),
      overline: lines.includes('overline'),
      lineThrough: lines.includes('line-through'),
      style: style ?? 'solid',
      color,
    };
    return { textDecoration };
  },
);

const NAMED_WIDTHS = { thin: 0.75, medium: 2.25, thick: 3.75 };

export const BORDER_WIDTH = either(
  mapped(oneOf('thin', 'medium', 'thick'), (name) => NAMED_WIDTHS[name]),
  POINTS,
  POINTS.expected,
);

export interface BorderParts {
  readonly width: number;
  readonly style: BorderStyle | 'none';
  readonly color: Color | undefined;
}

export const BORDER = valueType<BorderParts>(
  'a width, a style and a colour, such as "0.5 solid #ccc", or none',
  (text) => {
    const words = splitWords(text);
    const width = words.map((word) => BORDER_WIDTH.parse(word)).find((value) => value !== undefined);
    const style = words.map((word) => BORDER_STYLE.parse(word)).find(Boolean);
    const color = words.map(parseColor).find(Boolean);
    const given = [width, style, color].filter((part) => part !== undefined).length;
    if (given === 0 || given !== words.length) return undefined;
    return { width: width ?? (style === 'double' ? 2.25 : 1), style: style ?? 'solid', color };
  },
);

export function borderSide(side: Side, { width, style, color }: BorderParts): Properties {
  return { [`border${side}Width`]: width, [`border${side}Style`]: style, [`border${side}Color`]: color };
}

/** Stops are measured from where the line starts, so left and right already follow its direction. */
const TAB_ALIGN = mapped(oneOf('left', 'center', 'right', 'decimal', 'start', 'end'), (word) =>
  word === 'start' ? 'left' : word === 'end' ? 'right' : word,
);

/** How many stops a repeating one, such as "20mm every 10mm", stands for. */
const MOST_REPEATS = 100;

function repeatedStops(from: number | undefined, step: number | undefined): TabStop[] | undefined {
  if (from === undefined || !step) return undefined;
  return Array.from({ length: MOST_REPEATS }, (_, index) => ({
    position: from + index * step,
    align: 'left',
    leader: undefined,
  }));
}

export const TAB_STOPS = valueType<TabStop[]>(
  'stops separated by commas, such as "40mm, 120mm right ."',
  (text) => {
    const stops = text.split(',').flatMap((stop): (TabStop | undefined)[] | TabStop | undefined => {
      const [, from, every] = /^(.+)\severy\s(.+)$/.exec(stop) ?? [];
      if (every) return repeatedStops(POINTS.parse(from!), POINTS.parse(every));
      const [first = '', ...rest] = splitWords(stop);
      const position = POINTS.parse(first);
      const align = TAB_ALIGN.parse(rest[0] ?? '');
      const [leader, extra] = align ? rest.slice(1) : rest;
      if (position === undefined || extra || (leader && leader.length > 1)) return undefined;
      return { position, align: align ?? 'left', leader };
    });
    return stops.includes(undefined)
      ? undefined
      : (stops as TabStop[]).sort((a, b) => a.position - b.position);
  },
);

const NUMERIC_WORDS = [
  'normal',
  'tabular-nums',
  'proportional-nums',
  'lining-nums',
  'oldstyle-nums',
  'slashed-zero',
];

export const NUMERIC_VARIANTS = mapped(
  listOf(oneOf(...NUMERIC_WORDS), `some of ${NUMERIC_WORDS.join(', ')}`),
  (words) => words.filter((word) => word !== 'normal'),
);
