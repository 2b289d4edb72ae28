/** Translates CSS, and the presentational attributes of HTML, into the style attributes of templates. */

import type { CssElement } from '../../base/css.js';
import { symbolFontNamed } from '../../base/symbol-fonts.js';

export type CssDeclaration = readonly [name: string, value: string];

const FONT_SIZES: Readonly<Record<string, string>> = {
  'xx-small': '60%',
  'x-small': '75%',
  small: '89%',
  medium: '100%',
  large: '120%',
  'x-large': '150%',
  'xx-large': '200%',
  'xxx-large': '300%',
  smaller: '83%',
  larger: '120%',
};
/** For `<font size>`, from 1 to 7. */
const SIZE_NAMES = ['x-small', 'small', 'medium', 'large', 'x-large', 'xx-large', 'xxx-large'];
const LINE_WIDTHS: Readonly<Record<string, string>> = { thin: '1px', medium: '3px', thick: '5px' };
const LIST_TYPES: Readonly<Record<string, string>> = {
  '1': 'decimal',
  a: 'lower-alpha',
  A: 'upper-alpha',
  i: 'lower-roman',
  I: 'upper-roman',
};
const QUILL_SIZES: Readonly<Record<string, string>> = { small: '75%', large: '150%', huge: '250%' };
const FONT =
  /^((?:(?:normal|italic|oblique|bold|bolder|lighter|[1-9]00)\s+){0,4})([^\s/]+)(?:\s*\/\s*(\S+))?\s+(\S.*)$/s;
/**
 * Declarations that are dropped without a warning: those for screens, vendors' own, and those that state the
 * default.
 */
const WITHOUT_EFFECT =
  /^((-|mso-)[^:]*|cursor|transition[^:]*|box-sizing|word-wrap|overflow-wrap|word-break|outline[^:]*|user-select):|^[^:]*:(inherit|initial|unset|revert)$|^(max-width:100%|float:none|(font-variant[^:]*|word-spacing):(normal|0px))$/;

const lookUp = (table: Readonly<Record<string, string>>, key: string): string =>
  Object.hasOwn(table, key) ? table[key]! : key;

function fontOf(value: string): CssDeclaration[] | undefined {
  const [, words = '', size, height, family] = FONT.exec(value) ?? [];
  if (!size || !family) return undefined;
  const pairs: CssDeclaration[] = [
    ['font-style', /italic|oblique/.exec(words)?.[0] ?? 'normal'],
    ['font-weight', /bolder|bold|lighter|\d+/.exec(words)?.[0] ?? 'normal'],
    ['font-size', size],
    ...(height ? [['line-height', height] as const] : []),
    ['font-family', family],
  ];
  return pairs.flatMap((pair) => translate(pair, 'span'));
}

/** The first family that a declaration names, if it names any. */
export function firstFamilyOf([written, value]: CssDeclaration): string | undefined {
  const name = written.toLowerCase();
  const list =
    name === 'font-family' ? value : name === 'font' ? FONT.exec(value.slice(0, 500))?.[4] : undefined;
  return list && !/^(inherit|unset)$/i.test(list) ? list.split(',')[0] : undefined;
}

/** Translates one CSS declaration into style attributes. One that has no counterpart is returned unchanged. */
export function translate([written, given]: CssDeclaration, element: string): CssDeclaration[] {
  const name = written.toLowerCase();
  const value = (name === 'font-family' || name === 'font' || name === 'lang' ? given : given.toLowerCase())
    .replace(/(?<![\d.])([\d.]+)rem\b/g, (_, size: string) => `${Number(size) * 12}pt`)
    .replace(/\bwindowtext\b/, 'black');
  if (WITHOUT_EFFECT.test(`${name}:${value}`)) return [];
  if (name === 'font') return fontOf(value) ?? [[name, value]];
  // Text in a symbol font has been replaced by Unicode symbols, which the surrounding font or a fallback draws.
  if (name === 'font-family' && symbolFontNamed(value.split(',')[0]!)) return [];
  // The fonts of the writer's computer may not be on this one.
  if (name === 'font-family') return [[name, `${value}, sans-serif`]];
  if (name === 'font-size') return [[name, lookUp(FONT_SIZES, value)]];
  if (name === 'letter-spacing' && value === 'normal') return [[name, '0']];
  if (name === 'text-decoration-line') return [['text-decoration', value]];
  if (name === 'list-style') return [['list-style-type', value.replace(/ outside\b|\boutside /, '')]];
  // A list has an indent of its own, and Word's tab stop after a marker is part of that.
  if (name === 'padding-inline-start' && element === 'list') return [];
  if (name === 'tab-stops' && value.startsWith('list ')) return [];
  if (name === 'white-space' && value === 'break-spaces') return [[name, 'pre-wrap']];
  if (name === 'height' && value === 'auto') return [];
  // A box of a fixed height could neither hold more text nor split.
  if (name === 'height' && !['image', 'row', 'cell'].includes(element)) return [['min-height', value]];
  if (name.startsWith('border')) {
    const line = value.replace(/\b(thin|medium|thick)\b/g, (word) => LINE_WIDTHS[word]!);
    return [[name, line.replace(/\b(inset|outset|groove|ridge)\b/g, 'solid').replace(/ currentcolor/, '')]];
  }
  const [, side] = /^(?:page-)?break-(before|after|inside)$/.exec(name) ?? [];
  if (side === 'inside') return [['keep-together', String(value.startsWith('avoid'))]];
  if (side === 'after' && value.startsWith('avoid')) return [['keep-with-next', 'true']];
  return side ? [[`break-${side}`, value === 'always' ? 'page' : value]] : [[name, value]];
}

const pixels = (size: string): string => (/^[\d.]+$/.test(size.trim()) ? `${size.trim()}px` : size);

function fontSizeOf(size: string): string {
  const number = /^\s*[+-]/.test(size) ? 3 + Number(size) : Number(size);
  return SIZE_NAMES[Math.min(7, Math.max(1, number)) - 1] ?? size;
}

/** Quill saves these styles as classes, and keeps their rules in its own style sheet. */
function quillStylesOf(classes = ''): Record<string, string | undefined> {
  if (!classes.includes('ql-')) return {};
  const valueOf = (name: string): string | undefined => new RegExp(`\\bql-${name}-(\\w+)`).exec(classes)?.[1];
  const [indent, size] = [Number(valueOf('indent')), valueOf('size')];
  const isRtl = valueOf('direction') === 'rtl';
  const styles = {
    'text-align': valueOf('align'),
    direction: isRtl && 'rtl',
    [isRtl ? 'margin-right' : 'margin-left']: indent > 0 && `${3 * indent}em`,
    'font-size': size && Object.hasOwn(QUILL_SIZES, size) && QUILL_SIZES[size],
  };
  return Object.fromEntries(
    Object.entries(styles).filter((pair): pair is [string, string] => Boolean(pair[1])),
  );
}

/** The CSS that attributes such as `align` and `bgcolor` stand for. For a cell, `table` is its table. */
export function presentationalHintsOf(
  { name, attributes }: CssElement,
  table: CssElement | undefined,
): CssDeclaration[] {
  const { align, valign, bgcolor, width, height, dir, lang, color, face, size, type } = attributes;
  const { border, cellpadding } = table?.attributes ?? {};
  const centred = align?.toLowerCase() === 'center' ? '0 auto' : undefined;
  const aligned: Record<string, string | undefined> =
    name === 'table'
      ? { 'margin-left': centred && 'auto', 'margin-right': centred && 'auto' }
      : name === 'img'
        ? {}
        : { 'text-align': align };
  const hints = {
    ...aligned,
    display: 'hidden' in attributes ? 'none' : undefined,
    'vertical-align': valign,
    background: bgcolor,
    width: width && pixels(width),
    height: height && pixels(height),
    direction: dir === 'auto' ? undefined : dir,
    lang,
    role:
      name === 'table' && /^(presentation|none)$/.test(attributes.role ?? '') ? 'presentation' : undefined,
    border: border !== undefined && border !== '0' ? '0.5 solid #8a9099' : undefined,
    padding: cellpadding && pixels(cellpadding),
    ...(name === 'font' && { color, 'font-family': face, 'font-size': size && fontSizeOf(size) }),
    ...quillStylesOf(attributes.class),
    ...(['ol', 'ul', 'li'].includes(name) && { 'list-style-type': type && lookUp(LIST_TYPES, type) }),
  };
  return Object.entries(hints).filter((pair): pair is [string, string] => Boolean(pair[1]));
}
