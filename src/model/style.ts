/** Computed styles: the value of every style property of an element, after the cascade. */

import { BLACK, type Color } from './color.js';
import { DEFAULT_LOCALE } from './locale.js';
import type { Role } from './tags.js';
import type { Length } from './units.js';

export type BorderStyle = 'solid' | 'dashed' | 'dotted' | 'double';

export interface Border {
  readonly width: number;
  readonly style: BorderStyle;
  readonly color: Color;
}

export interface Decoration {
  readonly underline: boolean;
  readonly overline: boolean;
  readonly lineThrough: boolean;
  readonly style: BorderStyle;
  readonly color: Color | undefined;
}

export interface TabStop {
  readonly position: number;
  readonly align: 'left' | 'center' | 'right' | 'decimal';
  readonly leader: string | undefined;
}

/** A line height as a multiple of the font's own line height, with a minimum in points. */
export interface FontLines {
  readonly lines: number;
  readonly least: number;
}

/** What an element passes on to its children. Lengths are points. */
export interface InheritedStyle {
  readonly fontFamily: readonly string[];
  readonly fontSize: number;
  readonly fontWeight: number;
  readonly fontStyle: 'normal' | 'italic' | 'oblique';
  readonly fontVariantNumeric: readonly string[];
  readonly fontVariantLigatures: 'none' | 'common-ligatures';
  readonly color: Color;
  /** A length in `em` is a factor of each descendant's own font size. */
  readonly lineHeight: Length | 'normal' | FontLines;
  readonly textAlign: 'start' | 'end' | 'left' | 'right' | 'center' | 'justify';
  readonly textIndent: number;
  readonly hangingIndent: boolean;
  readonly textDecoration: Decoration | undefined;
  readonly textTransform: 'none' | 'uppercase' | 'lowercase' | 'capitalize';
  readonly letterSpacing: number;
  readonly whiteSpace: 'normal' | 'nowrap' | 'pre' | 'pre-wrap' | 'pre-line';
  readonly tabStops: readonly TabStop[];
  readonly hyphens: 'none' | 'manual' | 'auto';
  readonly direction: 'ltr' | 'rtl';
  readonly lang: string;
  /** The nearest `locale`, whose digits number pages, lists and headings. */
  readonly locale: string;
  readonly orphans: number;
  readonly widows: number;
  /** The product of the opacities of the element and those around it. */
  readonly opacity: number;
  /** How far shrink-to-fit has reduced the text. */
  readonly textScale: number;
}

export type BreakKind = 'auto' | 'column' | 'page' | 'odd-page';

/** The properties that children do not inherit. Lengths are points unless their type has a unit. */
export interface BoxStyle {
  readonly marginTop: number;
  readonly marginRight: number;
  readonly marginBottom: number;
  readonly marginLeft: number;
  /** Whether the left or right margin is `auto`. */
  readonly autoLeft: boolean;
  readonly autoRight: boolean;
  readonly paddingTop: number;
  readonly paddingRight: number;
  readonly paddingBottom: number;
  readonly paddingLeft: number;
  readonly borderTop: Border | undefined;
  readonly borderRight: Border | undefined;
  readonly borderBottom: Border | undefined;
  readonly borderLeft: Border | undefined;
  readonly borderRadius: number;
  readonly background: Color | undefined;
  /** Sizes include padding and border. */
  readonly width: Length | 'auto' | undefined;
  readonly height: Length | undefined;
  readonly minHeight: number;
  readonly verticalAlign: 'baseline' | 'top' | 'middle' | 'bottom' | 'sub' | 'super' | undefined;
  readonly textFit: 'none' | 'shrink';
  /** Undefined means the default for the kind of element. */
  readonly keepTogether: boolean | undefined;
  readonly keepWithNext: boolean;
  readonly breakBefore: BreakKind;
  readonly breakAfter: BreakKind;
  /** A pattern such as `1.`, `(a)` or `1.1`, for headings, captions and lists. */
  readonly numbering: string | undefined;
  readonly role: Role | undefined;
}

/** A computed style. Equal inputs give the same object, so it serves as a cache key. */
export interface Style extends InheritedStyle, BoxStyle {}

/** What the document inherits: the default of each inherited property. */
export const ROOT_STYLE: InheritedStyle = {
  fontFamily: [],
  fontSize: 10,
  fontWeight: 400,
  fontStyle: 'normal',
  fontVariantNumeric: [],
  fontVariantLigatures: 'none',
  color: BLACK,
  lineHeight: { value: 1.3, unit: 'em' },
  textAlign: 'start',
  textIndent: 0,
  hangingIndent: false,
  textDecoration: undefined,
  textTransform: 'none',
  letterSpacing: 0,
  whiteSpace: 'normal',
  tabStops: [],
  hyphens: 'manual',
  direction: 'ltr',
  lang: 'en',
  locale: DEFAULT_LOCALE,
  orphans: 2,
  widows: 2,
  opacity: 1,
  textScale: 1,
};
