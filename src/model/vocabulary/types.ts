/** How elements and attributes are specified, and the basic types of attribute values. */

import { parseColor, type Color } from '../color.js';
import { parseLength, type Length } from '../units.js';

/** How an attribute's text is read. */
export interface ValueType<T = unknown> {
  /** Completes "must be …" in a message. */
  readonly expected: string;
  /** The allowed words, when there is a fixed set. */
  readonly words?: readonly string[];
  /** Undefined for text that is not a valid value. */
  parse(text: string): T | undefined;
}

export interface AttributeSpec {
  readonly type: ValueType;
  readonly description: string;
  readonly required?: boolean;
  /** The attribute is read when the template is compiled, and so cannot hold merged data. */
  readonly fixed?: boolean;
  /** An empty merged value counts as a value. Otherwise it is the same as leaving the attribute out. */
  readonly emptyCounts?: boolean;
}

/** A kind of content. An element may stand in a parent that `holds` one of the kinds that it `standsIn`. */
export type ContentKind =
  | 'document'
  | 'section'
  /** The children of `<pdf-pages>`. */
  | 'inserted'
  | 'block'
  | 'inline'
  | 'table'
  | 'row'
  | 'list'
  | 'data'
  | 'source'
  | 'shape'
  | 'invoice'
  | 'invoice-line'
  | 'input'
  | 'script'
  /** Text and fields, with no styles. */
  | 'text'
  | 'styles'
  | 'anything';

/** A set of style attributes that an element takes or refuses together. */
export type StyleGroup =
  | 'text'
  | 'background'
  | 'margin'
  | 'padding'
  | 'border'
  | 'radius'
  | 'width'
  | 'height'
  | 'align'
  | 'fit'
  | 'flow'
  | 'numbering';

export interface ElementSpec {
  readonly description: string;
  readonly standsIn: readonly ContentKind[];
  readonly holds: readonly ContentKind[];
  /**
   * Whether the element takes `class`, `id` and style attributes: true for those of any block, or a list of groups.
   */
  readonly styled: boolean | readonly StyleGroup[];
  readonly attributes: Readonly<Record<string, AttributeSpec>>;
  /** Style attributes that it has unless the template says otherwise. */
  readonly defaults?: Readonly<Record<string, string>>;
}

export function attribute(
  type: ValueType,
  description: string,
  flags: Pick<AttributeSpec, 'required' | 'fixed' | 'emptyCounts'> = {},
): AttributeSpec {
  return { type, description, ...flags };
}

export function valueType<T>(expected: string, parse: (text: string) => T | undefined): ValueType<T> {
  return { expected, parse };
}

export function oneOf<const T extends string>(...words: T[]): ValueType<T> {
  return {
    expected: `one of ${words.join(', ')}`,
    words,
    parse: (text) => words.find((word) => word === text.trim()),
  };
}

export function numberFrom(least: number, most: number): ValueType<number> {
  return valueType(`a number from ${least} to ${most}`, (text) => {
    const number = /^\s*[+-]?(\d+\.?\d*|\.\d+)\s*$/.test(text) ? Number(text) : NaN;
    return number >= least && number <= most ? number : undefined;
  });
}

export function integerFrom(least: number, most: number): ValueType<number> {
  const { parse } = numberFrom(least, most);
  return valueType(`a whole number from ${least} to ${most}`, (text) => {
    const number = parse(text);
    return Number.isInteger(number) ? number : undefined;
  });
}

/** Splits at white space, but not inside parentheses. */
export function splitWords(text: string): string[] {
  return text.match(/(?:[^\s(]|\([^)]*\)?)+/g) ?? [];
}

export function listOf<T>(type: ValueType<T>, expected: string): ValueType<T[]> {
  return valueType(expected, (text) => {
    const values = splitWords(text).map((word) => type.parse(word.replace(/,$/, '')));
    return values.length === 0 || values.includes(undefined) ? undefined : (values as T[]);
  });
}

export const TEXT: ValueType<string> = valueType('text', (text) => text);

export const BOOLEAN: ValueType<boolean> = {
  expected: 'true or false',
  words: ['true', 'false'],
  parse: (text) => (text.trim() === 'true' ? true : text.trim() === 'false' ? false : undefined),
};

export const COLOR: ValueType<Color> = valueType(
  'a colour such as navy, #1d4ed8, rgb(29 78 216), cmyk(0% 60% 100% 0%) or gray(40%)',
  parseColor,
);

export const LENGTH: ValueType<Length> = valueType('a length such as 12, 5mm, 1.5em or 50%', parseLength);

/** A length of 0 or more. */
export const EXTENT: ValueType<Length> = valueType(
  'a length of 0 or more, such as 12, 5mm or 50%',
  (text) => {
    const length = parseLength(text);
    return length && length.value >= 0 ? length : undefined;
  },
);

/** An absolute length of 0 or more, as points. */
export const POINTS: ValueType<number> = valueType('a length of 0 or more, such as 12 or 5mm', (text) => {
  const length = EXTENT.parse(text);
  return length?.unit === 'pt' ? length.value : undefined;
});
